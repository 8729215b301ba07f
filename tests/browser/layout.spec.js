// What is on one screen, on a laptop and on a phone, and what each number is labelled with.
import { PHONE, example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

test.describe("on a laptop", () => {
  test.use({ viewport: { width: 1366, height: 768 } });

  test("the answer, a slider, both charts and the way to the solution are on the first screen", async ({ app, page }) => {
    await app.open();
    for (const part of [app.headline, app.field("Slider for mean of P1"), page.getByRole("tab", { name: "Worked solution" })]) {
      await expect(part).toBeInViewport({ ratio: 1 });
    }
    for (const chart of ["densities", "convergence"]) await expect(page.locator(`.chart.${chart}`)).toBeInViewport({ ratio: 0.8 });
    await app.tab("Worked solution");
    await expect(page.locator(".solution h3").first()).toBeInViewport();
    await expect(page.locator(".chart.densities")).toBeHidden();
    await app.button("Export").click();
    await expect(page.getByRole("button", { name: /^Stress and strength.* as PNG/ })).toBeVisible();
  });

  test("the answer is said once, and results at the written value say so", async ({ app }) => {
    await app.openSheet(example("cylinder-cover").replace(/^n += 11/m, "n = 8"));
    await expect(app.headline).toContainText("n = 11");
    // Φ(−2.375), as in charts.spec.js.
    await expect(app.answer.locator(".figures > div").filter({ hasText: "0.00877" })).toContainText("at your n = 8");
    await expect(app.answer.locator("thead")).toContainText("at your n = 8");
    await expect(app.page.locator(".strip")).toContainText("At your n = 8, pf = 0.00877");
    await app.openSheet(example("overlap"));
    expect((await app.answer.innerText()).match(/1\.21×10⁻⁶/g)).toHaveLength(1);
  });

  test("a side that is not linear has a mean and an sd, marked as approximate", async ({ app }) => {
    // Rayleigh's: 20 √(π/2) = 25.1, and 20 √(2 − π/2) = 13.1.
    await app.openSheet("x ~ Normal(0, 20) mm\ny ~ Normal(0, 20) mm\nr = sqrt(x^2 + y^2) -> mm\nfail when r > 80 mm");
    await expect(app.answer.getByRole("cell")).toHaveText(["≈ 25 ± 13 mm", "80 mm", "≈ 55 ± 13 mm"]);
    await expect(app.answer.getByText("estimated from samples")).toBeVisible();
  });
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("the answer and small densities stay in view of the last slider, and follow it", async ({ app, page }) => {
    await app.openSheet(example("shaft"));
    const [curves, written] = [page.locator(".small-densities svg"), page.locator(".at-written")];
    const before = await curves.innerHTML();
    await app.field("Slider for d").press("PageDown");
    expect(await page.evaluate(() => scrollY)).toBeGreaterThan(200);
    for (const part of [app.headline, curves, written, app.field("Slider for d")]) await expect(part).toBeInViewport({ ratio: 1 });
    await expect(written).toContainText(`At your d = ${await app.field("Value of d").inputValue()} in`);
    await expect.poll(() => curves.innerHTML()).not.toBe(before);
  });

  test("the charts and the solution are one tap away, and the problem keeps its place", async ({ app, page }) => {
    await app.openSheet(example("shaft"));
    await app.field("Target").scrollIntoViewIfNeeded();
    await app.button("Charts").tap();
    await expect(page.locator(".chart.densities")).toBeInViewport();
    await expect(app.field("Target")).toBeHidden();
    await app.button("Solution").tap();
    await expect(page.locator(".solution h3").first()).toBeInViewport();
    await expect(app.headline).toBeInViewport();
    await app.button("Problem").tap();
    await expect(app.field("Target")).toBeInViewport();
  });
});

for (const width of [390, 800, 1024, 1366]) {
  test(`nothing in the form is clipped at ${width} px`, async ({ app, page }) => {
    await page.setViewportSize({ width, height: 800 });
    for (const id of ["shaft", "fatigue", "beam-deflection", "torsion", "bell-crank"]) {
      await app.openSheet(example(id));
      const clipped = await page.locator(".form").evaluate((form) =>
        [...form.querySelectorAll(".fields, .field, .result, input.value")]
          .filter((part) => part.scrollWidth > part.clientWidth + 1)
          .map((part) => part.value ?? part.textContent),
      );
      expect(clipped, id).toEqual([]);
      expect(await page.evaluate(() => document.documentElement.scrollWidth), id).toBe(width);
    }
  });
}

test("the charts are drawn in each view that follows the full one", async ({ app, page }) => {
  await app.openSheet(example("overlap"));
  for (const button of ["Present", "Exit", "Present"]) {
    await app.button(button).click();
    await expect(page.locator(".chart.densities canvas")).toHaveAccessibleName(/1\.21×10⁻⁶/);
  }
});
