// `method:` and `modes: alternatives`. Expected values are from tests/reference/gallery.py.
import { example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

test("a method that is chosen is written into the sheet, so a link holds it", async ({ app, page, freshApp }) => {
  await app.openSheet(example("form"));
  await app.tab("Methods");
  await page.locator('[data-method="form"]').getByRole("radio").check();
  await app.button("Use for the answer").click();
  const student = await freshApp();
  await student.follow(await app.link());
  await expect(student.headline).toContainText("8.84×10⁻⁵");
  await expect(student.field("Method")).toHaveValue("form");
  await student.button("Choose for me").click();
  // 4.233×10⁻⁴, from samples.
  await expect(student.headline).toContainText(/4\.[23]\d?×10⁻⁴/);
  expect(await student.text()).toBe(example("form"));
});

test("the form sets the method, and makes the modes alternatives", async ({ app }) => {
  await app.openSheet(example("fosm"));
  await app.button("Add method").click();
  await app.field("Method").selectOption("FOSM");
  await app.button("Add alternatives").click();
  await expect(app.headline).toContainText("0.00219");
  expect(await app.text()).toContain("method: fosm\nmodes: alternatives\n");
});

test("with alternatives the headline is the chosen case's, and there is no system", async ({ app, page }) => {
  await app.openSheet(example("tails"));
  await expect(app.headline).toContainText("9.21×10⁻⁴");
  await page.getByRole("radio", { name: "Normal load", exact: true }).check();
  await expect(app.headline).toContainText("4.25×10⁻⁶");
  await expect(app.answer).not.toContainText("System");
  await expect(app.button("All modes")).toHaveCount(0);
});

test("Methods follows the mode that is chosen, and never gives another's reason as its own", async ({ app, page }) => {
  await app.openSheet('x ~ Normal(0, 1)\nfail "Plane" when x > 3\nfail "Flat" when x^2 > 16');
  await app.tab("Methods");
  await page.getByRole("combobox", { name: "Results for" }).selectOption("System: any mode");
  const fosm = page.locator('[data-method="fosm"]');
  await page.getByRole("radio", { name: "Flat" }).check();
  await expect(page.locator('[data-method="auto"]')).toContainText("6.33×10⁻⁵");
  await expect(fosm).toContainText("FOSM does not apply");
  await page.getByRole("radio", { name: /^Plane/ }).check();
  await expect(fosm).toContainText("no result for “Flat”");
});
