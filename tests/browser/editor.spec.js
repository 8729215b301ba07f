// The text editor.
import { expect, test } from "./support/fixtures.js";

// β = 120 / 50, and Φ(−2.4) = 0.008198.
const SHEET = "Stress ~ N(300, 30^2) MPa\nR ~ Normal(420, 40) MPa\nτ = 2 * 3 kN\nfail when Stress > R\n";

test.beforeEach(async ({ app }) => {
  await app.openSheet(SHEET);
  await app.tab("Sheet");
});

test("each line shows its value, and how its distribution was read", async ({ page }) => {
  const lines = page.locator(".overlay > div");
  await expect(lines.nth(0).locator("i")).toContainText(/mean 300.*sd 30 MPa/);
  await expect(lines.nth(2).locator("i")).toContainText("6 kN");
  await expect(lines.nth(3).locator(".keyword")).toHaveText(["fail", "when"]);
});

test("all errors show at once, the last result is dimmed, and one click mends each", async ({ app, page }) => {
  await app.write(SHEET.replace("30^2", "30").replace("when Stress", "when Stres"));
  const errors = page.locator(".editor .error");
  await expect(errors).toContainText(["Line 1, column", "Line 4, column 11"]);
  await expect(page.locator(".overlay > div").nth(3).locator("span.bad")).toHaveText("Stres");
  await expect(app.answer).toContainText("Out of date: line 1 has an error");
  await expect(app.answer.locator(".stale .headline")).toContainText("0.0082");

  await errors.nth(1).locator(".fixes button").first().click();
  await errors.locator(".fixes button").first().click();
  await expect(errors).toHaveCount(0);
  await expect(app.answer.locator(".stale")).toHaveCount(0);
  await expect(app.editor).toHaveValue(/when Stress > R/);
});

test("names, units and families are completed", async ({ app, page }) => {
  await app.editor.press("Control+End");
  await page.keyboard.type("X ~ gum");
  await expect(page.getByRole("listbox").getByRole("option")).toContainText(["Gumbel", "GumbelMin"]);
  await page.keyboard.press("Tab");
  await page.keyboard.type("5");
  for (let step = 0; step < ", sd=".length; step += 1) await page.keyboard.press("ArrowRight");
  await page.keyboard.type("1");
  await page.keyboard.press("End");
  await page.keyboard.type(" MP");
  await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
  await page.keyboard.type("\nY = X + Str");
  await page.getByRole("listbox").getByRole("option", { name: "Stress" }).click();
  await expect(app.editor).toHaveValue(`${SHEET}X ~ Gumbel(mean=5, sd=1) MPa\nY = X + Stress`);
  await expect(app.editor).toBeFocused();
  await page.keyboard.press("Tab");
  await expect(app.editor).not.toBeFocused();
});

test("the coloured copy keeps to the text through any edit", async ({ app, page }) => {
  const long = `note: ${"a long note that wraps ".repeat(12)}`;
  for (const text of [`${long}\n${SHEET}`, `\n\n${SHEET}\n\t𝜎 <b>&amp; "x`, SHEET.split("\n").reverse().join("\n"), ""]) {
    await app.editor.fill(text);
    const copy = () =>
      page.locator(".overlay > div").evaluateAll((lines) =>
        lines.map((line) => Array.from(line.querySelectorAll("span"), (run) => run.textContent).join("")).join("\n"),
      );
    await expect.poll(copy).toBe(text);
    expect(await app.editor.evaluate((area) => area.scrollHeight - area.clientHeight)).toBe(0);
  }
});

test("undo and redo span both views", async ({ app, page }) => {
  await app.editor.fill(SHEET.replace("420", "450"));
  await app.tab("Form");
  await app.field("sd of R").fill("25");
  await page.keyboard.press("Control+z");
  await expect(app.field("sd of R")).toHaveValue("40");
  await app.button("Undo").click();
  await expect(app.field("mean of R")).toHaveValue("420");
  await expect(app.button("Undo")).toBeDisabled();
  await app.tab("Sheet");
  await app.editor.press("Control+y");
  await app.editor.press("Control+Shift+z");
  await expect(app.editor).toHaveValue(SHEET.replace("420, 40", "450, 25"));
});
