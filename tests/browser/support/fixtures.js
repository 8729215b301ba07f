// What every browser test starts from: the built site under a sub-path of a plain static server, and
// a watch that fails the test on a console error or a request to another origin.
// PFAIL_SITE names the site's folder (default: dist), and PFAIL_PORT its port (default: any free one).
import { test as base, expect } from "@playwright/test";

import { serve } from "../../../scripts/static-server.js";
import { App } from "./app.js";

export const SITE = process.env.PFAIL_SITE ?? "dist";

class Watch {
  faults = [];
  #origins = [];
  #allowed = [];

  /** Accepts requests to a further server that the test itself has started. */
  allowOrigin(url) {
    this.#origins.push(new URL(url).origin);
  }

  /** Accepts the console errors that a test provokes on purpose. */
  allow(pattern) {
    this.#allowed.push(pattern);
  }

  observe(context) {
    context.on("console", (message) => message.type() === "error" && this.#note(message.text()));
    context.on("weberror", (error) => this.#note(String(error.error())));
    context.on("request", (request) => {
      const url = new URL(request.url());
      if (!["data:", "blob:", "file:"].includes(url.protocol) && !this.#origins.includes(url.origin)) this.#note(`request to ${url}`);
    });
  }

  #note(fault) {
    if (!this.#allowed.some((pattern) => pattern.test(fault))) this.faults.push(fault);
  }
}

export const test = base.extend({
  /** The site's address. */
  site: [
    // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
    async ({}, use) => {
      const server = await serve(SITE, { port: Number(process.env.PFAIL_PORT ?? 0), base: "/course/pfail/" });
      await use(server.url);
      await server.close();
    },
    { scope: "worker" },
  ],

  watch: [
    async ({ context, site }, use) => {
      const watch = new Watch();
      watch.allowOrigin(site);
      watch.observe(context);
      await use(watch);
      expect(watch.faults).toEqual([]);
    },
    { auto: true },
  ],

  /** The page object, not yet opened. */
  app: async ({ page, site }, use) => {
    await use(new App(page, site));
  },

  /** Makes a page object in a browser context of its own: another person's machine. */
  freshApp: async ({ browser, site, watch }, use) => {
    const contexts = [];
    await use(async (options = {}) => {
      const context = await browser.newContext(options);
      contexts.push(context);
      watch.observe(context);
      return new App(await context.newPage(), site);
    });
    await Promise.all(contexts.map((context) => context.close()));
  },
});

export { expect };
