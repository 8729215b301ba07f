// The Methods, Design, What matters and Plane tabs. Expected values are from tests/reference/gallery.py.
import { PHONE, example } from "./support/app.js";
import { chart, pixels } from "./support/charts.js";
import { expect, test } from "./support/fixtures.js";

const row = (page, method) => page.locator(`[data-method="${method}"]`);
const cell = (page, method, column) => row(page, method).locator(`[data-label="${column}"]`);
const table = (page, name) => page.getByRole("group", { name, exact: true });
const select = (page, method) => row(page, method).getByRole("radio").check();

/** A result such as "4.2×10⁻⁴" as a number. */
async function pf(page, method) {
  await expect(cell(page, method, "pf")).toHaveText(/\d/);
  const text = await cell(page, method, "pf").textContent();
  return Number(text.replace("×10", "e").replace("⁻", "-").replace(/[⁰¹²³⁴-⁹]/g, (c) => "⁰¹²³⁴⁵⁶⁷⁸⁹".indexOf(c)));
}

test("every method runs, and the table says which is trusted and why FORM differs", async ({ app, page }) => {
  await app.openSheet(example("form"));
  await app.tab("Methods");
  await expect(cell(page, "mcs", "Evaluations")).toHaveText("10 million");
  for (const method of ["auto", "mcs", "is", "subset"]) {
    expect(Math.abs((await pf(page, method)) / 4.233096e-4 - 1), method).toBeLessThan(0.1);
  }
  await expect(row(page, "auto")).toContainText(/trusted: (exact|verified)/);
  await expect(cell(page, "form", "β")).toHaveText("3.75");
  await expect(row(page, "form")).toContainText("times too low");
  await expect(cell(page, "subset", "Time")).toHaveText(/\d m?s/);

  await select(page, "subset");
  await expect(chart(page, "Subset simulation")).toHaveAccessibleName(/with a 95% interval from/);
  await select(page, "form");
  await app.button("Use for the answer").click();
  await expect(app.answer).toContainText("8.84×10⁻⁵");
});

test("a method that does not apply gives its reason, and no number", async ({ app, page }) => {
  await app.openSheet("x ~ Normal(0, 1)\ny ~ Normal(0, 1)\nfail when 1 + x^2 + (x - y)^2 < 0");
  await app.tab("Methods");
  await expect(row(page, "form")).toContainText(/design point|converge/);
  await expect(cell(page, "form", "pf")).toHaveText("");
  await expect(cell(page, "mcs", "pf")).toHaveText("< 3×10⁻⁷");
});

test("a method can be stopped and run again, and an edit clears the table", async ({ app, page }) => {
  await app.openSheet(example("lap-joint"));
  await app.tab("Methods");
  await app.button("Stop Subset simulation").dispatchEvent("click");
  await expect(row(page, "subset")).toContainText("Stopped.");
  await app.button("Run Subset simulation").click();
  expect(Math.abs((await pf(page, "subset")) / 1.212648e-3 - 1)).toBeLessThan(0.15);

  await app.write(example("overlap"));
  await expect(cell(page, "exact", "pf")).toHaveText("1.21×10⁻⁶");
});

test("SORM lists its formulas and the design points, and a system its bounds", async ({ app, page }) => {
  // Design points at x = ±√(3/0.5 − 1/(2·0.5²)) = ±2 and y = 1, so β = √5.
  await app.openSheet("x ~ Normal(0, 1)\ny ~ Normal(0, 1)\nfail when y > 3 - 0.5 * x^2");
  await app.tab("Methods");
  await select(page, "sorm");
  await expect(table(page, "Design points").getByRole("cell", { name: "2.236" })).toHaveCount(2);
  // The curvature there is −1/5^1.5, so Breitung's factor is 1/√0.8.
  await expect(table(page, "The three formulas")).toContainText(/Breitung\s*0\.01417.*Hohenbichler.*Tvedt/);

  // Two planes at β = 3 whose normals are 45° apart.
  await app.write("x ~ Normal(0, 1)\ny ~ Normal(0, 1)\nfail when x > 3\nfail when x + y > 3 * sqrt(2)");
  await expect(table(page, "The system fails if any mode does")).toContainText(/Simple bounds\s*0\.00135 to 0\.00(27|2698).*Ditlevsen/);
  await expect(table(page, "Correlation of the modes").getByRole("cell", { name: "0.707" })).toHaveCount(2);
});

test("Design draws pf against the constant of the goal, or any other", async ({ app, page }) => {
  await app.openSheet(example("shaft"));
  await app.tab("Design");
  await expect(chart(page, "pf against d")).toHaveAccessibleName(/target is 1×10⁻⁴\. The answer is d = 1\.659 in/);
  await page.getByRole("combobox", { name: "Vary" }).selectOption({ label: "L: from A to B" });
  await expect(chart(page, "pf against L")).toHaveAccessibleName(/from 52 in to 78 in/);
  await app.openSheet(example("overlap"));
  await app.tab("Design");
  await expect(page.getByRole("tabpanel", { name: "Design" })).toContainText("no constant to vary");
});

test("What matters gives the closed-form importance, design values and sensitivities", async ({ app, page }) => {
  // β = (500 − 300k)/50 = 4, with α = 0.6 and −0.8.
  await app.openSheet("S ~ Normal(300, 30) MPa\nR ~ Normal(500, 40) MPa\nk = 1\nfail when k * S > R");
  await app.tab("What matters");
  await expect(chart(page, "Importance factors")).toHaveAccessibleName(/R: 64%.*resistance.*S: 36%.*load/);
  const cells = table(page, "Variables").getByRole("cell");
  await expect(cells).toHaveText([
    ...["64%", "500 MPa", "372 MPa", "1.34", "+0.02 per MPa", "−0.064 per MPa"],
    ...["36%", "300 MPa", "372 MPa", "1.24", "−0.02 per MPa", "−0.048 per MPa"],
  ]);
  await expect(table(page, "Constants").getByRole("cell")).toHaveText(["1", "−7.44", "−0.0744"]);
});

test("the plane shows the design point in either space, and steps through FORM", async ({ app, page }) => {
  await app.openSheet("S ~ Normal(300, 30) MPa\nR ~ Normal(500, 40) MPa\nfail when S > R");
  await app.tab("Plane");
  const plane = chart(page, "Plane of");
  await expect(plane).toHaveAccessibleName(/\(372 MPa, 372 MPa\), with β = 4\./);
  await app.button("Standard normal space").click();
  await expect(plane).toHaveAccessibleName(/\(2\.4, −3\.2\)/);
  await page.getByRole("combobox", { name: "Across" }).selectOption("R");
  await expect(plane).toHaveAccessibleName(/Plane of R and S.*\(−3\.2, 2\.4\)/);

  const before = await pixels(plane);
  await app.button("Next").click();
  await expect(page.locator(".stepper")).toContainText("Start: 0 from the origin");
  await app.button("Next").click();
  await expect(page.locator(".stepper")).toContainText(/Iteration 1 of \d+: 4 from the origin/);
  expect(await pixels(plane)).not.toBe(before);
});

test("every tab fits a phone and passes axe", async ({ freshApp }) => {
  const app = await freshApp(PHONE);
  await app.openSheet(example("shaft"));
  for (const tab of ["Methods", "Design", "What matters", "Plane"]) {
    await app.tab(tab);
    await expect(app.page.locator(".depth :is(.pending, .blank), .methods button:visible")).toHaveCount(0);
    expect(await app.violations(), tab).toEqual([]);
    expect(await app.page.evaluate(() => document.documentElement.scrollWidth), tab).toBe(PHONE.viewport.width);
  }
});
