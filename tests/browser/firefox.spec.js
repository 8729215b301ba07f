// The textbook links in Firefox.
import { TEXTBOOK, example } from "./support/app.js";
import { launchFirefox, textOf } from "./support/firefox.js";
import { expect, test } from "./support/fixtures.js";

let firefox;
test.beforeAll(async () => {
  firefox = await launchFirefox();
});
test.afterAll(() => firefox?.close());

for (const [id, phrases] of Object.entries(TEXTBOOK)) {
  test(`${id}: Firefox gives the answer, and the same counts as Chromium`, async ({ app }) => {
    await app.openSheet(example(id));
    await expect(app.sampling).toContainText("10 million samples in");
    const counts = await app.page.locator(".sampling-found").textContent();

    const page = await firefox.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(String(error)));
    await page.goto(await app.link());
    for (const phrase of phrases) await expect.poll(textOf(page, ".answer")).toContain(phrase);
    await expect.poll(textOf(page, ".sampling")).toContain("10 million samples in");
    await expect.poll(textOf(page, ".sampling-found")).toBe(counts);
    expect(errors).toEqual([]);
    await page.close();
  });
}
