// Doubts about the model, and the other stretches of a design.
import { PHONE } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

const BARE_ANGLE = "a ~ Normal(20, 5) deg\nfail when sin(a) > sin(30)";

test("a doubt stands under the headline in every view, in place of the green badge", async ({ app, page }) => {
  for (const view of ["", "&view=present", "&view=embed"]) {
    await app.openSheet(BARE_ANGLE, view);
    await expect(app.headline.locator(".badge")).toHaveText("check the model");
    await expect(page.locator(".summary + div .model-doubt").first()).toBeInViewport();
    expect(await app.violations(), view).toEqual([]);
  }
});

test("on a phone a doubt stays in view, and one tap settles it", async ({ freshApp }) => {
  const app = await freshApp(PHONE);
  await app.openSheet(BARE_ANGLE);
  await app.button("Add method").scrollIntoViewIfNeeded();
  const fix = app.answer.getByRole("button", { name: /deg/ });
  await expect(fix).toBeInViewport();
  await fix.tap();
  // Φ(−2)
  await expect(app.headline).toContainText(/0\.02(28|3)/);
  await expect(app.headline.locator(".badge")).toHaveText(/exact|verified/);
  await expect(app.page.locator(".model-doubt")).toHaveCount(0);
});

test("a pole gives both readings, and its fix makes the other one the answer", async ({ app, page }) => {
  // As written it fails for 0 < t < 0.5, which is Φ(−1.5) − Φ(−2). Failed for all t < 0.5, it is Φ(−1.5).
  await app.openSheet("t ~ Normal(2, 1)\nfail when 1 / t > 2");
  const doubt = page.locator(".model-doubt");
  await expect(app.headline).toContainText(/0\.044.*check the model/);
  await expect(doubt).toContainText(/0\.06[67].*0\.044/);
  await doubt.getByRole("button").first().click();
  await expect(app.headline).toContainText(/0\.06[67]/);
  await expect(doubt).toHaveCount(0);
});

test("printing keeps a doubt", async ({ app, page }) => {
  await app.openSheet(BARE_ANGLE);
  await page.evaluate(() => addEventListener("beforeprint", () => (globalThis.printed = document.querySelector(".report .answer").textContent)));
  await page.pdf();
  expect(await page.evaluate(() => globalThis.printed)).toMatch(/check the model.*30 radians/);
});

test("another stretch that meets the target is a click away", async ({ app }) => {
  // β = 3 where the load, 100 − 20 (|x − 20| − 5)², is at most 20: within 3 of 20, or 7 or more away from it.
  await app.openSheet("R ~ Normal(50, 10)\nx = 30\nfail when 100 - 20 * (abs(x - 20) - 5)^2 > R\nfind min x for beta >= 3");
  await expect(app.headline).toContainText("x ≥ 27");
  await app.answer.getByRole("button", { name: /^17(\.01)? to 2(3|2\.99)$/ }).click();
  await expect(app.headline).toContainText("x ≥ 17");
});
