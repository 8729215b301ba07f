// What must survive a dialog, or the loss of a canvas.
import { example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

test("a notice can be read and dismissed over a dialog, and outlasts it", async ({ app, page, watch }) => {
  watch.allow(/Failed to load/);
  await page.route("**/pfail.html", (route) => route.abort());
  await app.open();
  await app.button("Share").click();
  // A click fails if anything covers its target.
  const [notice, dismiss] = [page.getByText("could not be made"), app.button("Dismiss")];
  await app.button("Link as a file").click();
  await expect(notice).toBeVisible();
  await dismiss.click({ timeout: 5000 });
  await expect(notice).toHaveCount(0);

  await app.button("Link as a file").click();
  await expect(notice).toBeVisible();
  await page.keyboard.press("Escape");
  await expect(page.getByRole("dialog")).toHaveCount(0);
  await expect(notice).toBeVisible();
  await app.button("Help").click();
  await dismiss.click({ timeout: 5000 });
  await expect(notice).toHaveCount(0);
});

for (const [when, event] of [["its context is restored", "contextrestored"], ["the tab is shown again", "visibilitychange"]]) {
  test(`a chart that the browser has cleared is drawn again when ${when}`, async ({ app, page }) => {
    const areDrawn = async () => (await app.charts()).map((chart) => chart.coloured > 300);
    await app.openSheet(example("cylinder-cover"));
    await expect(app.sampling).toContainText("10 million samples in");
    await expect.poll(areDrawn).toEqual([true, true]);
    // No page can make the browser lose a context, so this does what the browser would.
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => requestAnimationFrame(resolve))));
    await page.locator("canvas").evaluateAll((canvases) => canvases.forEach((canvas) => canvas.getContext("2d").reset()));
    expect(await areDrawn()).toEqual([false, false]);
    const target = event === "contextrestored" ? await page.locator("canvas").first().elementHandle() : await page.evaluateHandle("document");
    await target.evaluate((target, event) => target.dispatchEvent(new Event(event)), event);
    await expect.poll(areDrawn).toEqual([true, true]);
  });
}
