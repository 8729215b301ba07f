// Doubts about the model, and the other stretches of a design.
import { PHONE } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

const BARE_ANGLE = "a ~ Normal(20, 5) deg\nfail when sin(a) > sin(30)";

test("a doubt stands under the headline in every view, in place of the green badge", async ({ app, page }) => {
  for (const view of ["", "&view=present", "&view=embed"]) {
    await app.openSheet(BARE_ANGLE, view);
    await expect(app.headline.locator(".badge")).toHaveText("check the model");
    await expect(page.locator(".summary + div .model-doubt")).toBeInViewport();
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

test("another stretch that meets the target is a click away", async ({ app }) => {
  // β = 3 where the load, 100 − 20 (|x − 20| − 5)², is at most 20: within 3 of 20, or 7 or more away from it.
  await app.openSheet("R ~ Normal(50, 10)\nx = 30\nfail when 100 - 20 * (abs(x - 20) - 5)^2 > R\nfind min x for beta >= 3");
  await expect(app.headline).toContainText("x ≥ 27");
  await app.answer.getByRole("button", { name: /^17(\.01)? to 2(3|2\.99)$/ }).click();
  await expect(app.headline).toContainText("x ≥ 17");
});
