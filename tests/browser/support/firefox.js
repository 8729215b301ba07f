// Firefox. Playwright drives only its own build of it, so Puppeteer does here.
import puppeteer from "puppeteer-core";

import { findBrowser } from "./browsers.js";

export const launchFirefox = (options = {}) =>
  puppeteer.launch({ browser: "firefox", executablePath: findBrowser("firefox"), timeout: 100_000, ...options });

/** A function that reads an element's text, for `expect.poll`. WebKit's page takes it too. */
export const textOf = (page, selector) => () => page.evaluate((selector) => document.querySelector(selector)?.textContent ?? "", selector);

/** Chooses an item of a header menu, with the mouse. */
export async function choose(page, menu, item) {
  await page.locator(`header button::-p-text(${menu})`).click();
  await page.locator(`.menu-items button::-p-text("${item}")`).click();
}
