// The textbook links in Firefox. Playwright drives only its own build of it, so Puppeteer does here.
import puppeteer from "puppeteer-core";

import { TEXTBOOK, example } from "./support/app.js";
import { findBrowser } from "./support/browsers.js";
import { expect, test } from "./support/fixtures.js";

let firefox;
test.beforeAll(async () => {
  firefox = await puppeteer.launch({ browser: "firefox", executablePath: findBrowser("firefox"), timeout: 100_000 });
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
    const textOf = (selector) => () => page.evaluate((selector) => document.querySelector(selector)?.textContent ?? "", selector);
    for (const phrase of phrases) await expect.poll(textOf(".answer")).toContain(phrase);
    await expect.poll(textOf(".sampling")).toContain("10 million samples in");
    await expect.poll(textOf(".sampling-found")).toBe(counts);
    expect(errors).toEqual([]);
    await page.close();
  });
}
