import { defineConfig } from "@playwright/test";

import { findBrowser } from "./tests/browser/support/browsers.js";

export default defineConfig({
  testDir: "tests/browser",
  // Each page starts a pool of workers as large as the machine.
  workers: 1,
  timeout: 120_000,
  expect: { timeout: 20_000 },
  forbidOnly: true,
  reporter: "list",
  use: {
    viewport: { width: 1360, height: 900 },
    // A service worker would fetch the whole site for each test. The offline tests allow it.
    serviceWorkers: "block",
    screenshot: "only-on-failure",
    launchOptions: { executablePath: findBrowser("chromium") },
  },
});
