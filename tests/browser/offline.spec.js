// Offline, installable, and a new release in place of the cached one. Each test has a server of its own, to stop.
import { execFileSync } from "node:child_process";
import { appendFileSync, cpSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";

import { serve } from "../../scripts/static-server.js";
import { App, NEEDS_WORKER, TEXTBOOK, example } from "./support/app.js";
import { SITE, test as base, expect } from "./support/fixtures.js";

const test = base.extend({
  serviceWorkers: "allow",
  host: async ({ watch }, use, testInfo) => {
    const folder = testInfo.outputPath("site");
    cpSync(SITE, folder, { recursive: true });
    const requests = [];
    const server = await serve(folder, { base: "/course/pfail/", onRequest: (name) => requests.push(name) });
    watch.allowOrigin(server.url);
    await use({ ...server, folder, requests });
    await server.close();
    rmSync(folder, { recursive: true });
  },
  app: ({ page, host }, use) => use(new App(page, host.url)),
});

const releaseOf = (page) => page.locator("meta[name=release]").getAttribute("content");
const update = (page) => page.evaluate(async () => void (await (await navigator.serviceWorker.ready).update()));

async function firstVisit(app) {
  await app.open();
  await app.page.waitForFunction(() => navigator.serviceWorker.controller);
}

/** Replaces the site with a release whose workers know their `name`. The old workers leave the server. */
function publish(folder, name) {
  const inSite = (...names) => path.join(folder, ...names);
  const workers = readdirSync(folder).find((entry) => entry.startsWith("workers-"));
  for (const file of readdirSync(inSite(workers))) renameSync(inSite(workers, file), inSite(file));
  for (const old of [workers, "service-worker.js"]) rmSync(inSite(old), { recursive: true });
  appendFileSync(inSite("worker.js"), `\nself.releaseName = "${name}";`);
  const added = /<meta (http-equiv="Content-Security-Policy"|name="(workers|program|program-size|release)")[^>]*>/g;
  writeFileSync(inSite("index.html"), readFileSync(inSite("index.html"), "utf8").replace(added, ""));
  execFileSync("node", ["scripts/finish-site.js", folder]);
}

/** Solves a problem in workers, and gives the name of their release. */
async function solveInWorkers(app) {
  await app.write(NEEDS_WORKER.text);
  await expect(app.headline).toContainText(NEEDS_WORKER.answer);
  return app.page.workers().at(-1).evaluate(() => self.releaseName ?? "first");
}

test("after one visit, everything works with the server gone", async ({ app, page, host, context }) => {
  await firstVisit(app);
  await page.close();
  await host.close();
  await expect(fetch(host.url)).rejects.toThrow();

  const hall = new App(await context.newPage(), host.url);
  for (const [id, phrases] of Object.entries(TEXTBOOK)) {
    await hall.openSheet(example(id));
    for (const phrase of phrases) await expect(hall.answer).toContainText(phrase);
  }
  await hall.open("index.html?from=notes");
  await solveInWorkers(hall);
  await expect(hall.sampling).toContainText("10 million samples in");
  // Those that the first visit never asked for too, such as the reader of data files.
  const files = readdirSync(host.folder, { recursive: true }).filter((name) => name.includes(".") && !["service-worker.js", "pfail.html"].includes(name));
  const statuses = await hall.page.evaluate((files) => Promise.all(files.map(async (name) => (await fetch(name)).status)), files);
  expect(statuses).toEqual(files.map(() => 200));
});

test("the single file is neither fetched nor kept for the offline copy", async ({ app, page, host }) => {
  await firstVisit(app);
  expect(host.requests.filter((name) => name.endsWith(".wasm")).length).toBeGreaterThanOrEqual(3);
  expect(host.requests.filter((name) => name.endsWith("pfail.html"))).toEqual([]);
  expect(await page.evaluate(async () => Boolean(await caches.match("pfail.html")))).toBe(false);
});

test("an offline copy that the browser has cleared is filled again at the next visit", async ({ app, page, host }) => {
  const countKept = () => page.evaluate(async () => (await (await caches.open((await caches.keys())[0])).keys()).length);
  await firstVisit(app);
  const whole = await countKept();
  await page.evaluate(async () => Promise.all((await caches.keys()).map((name) => caches.delete(name))));
  await page.reload();
  await expect.poll(countKept).toBe(whole);
  await host.close();
  await page.reload();
  expect(await solveInWorkers(app)).toBe("first");
});

test("the first edit, and nothing before it, asks the browser to keep its storage", async ({ app, page }) => {
  await page.addInitScript(() => {
    globalThis.asked = 0;
    navigator.storage.persist = async () => Boolean(++globalThis.asked);
  });
  await app.open();
  await app.openSheet(example("lap-joint"));
  expect(await page.evaluate(() => globalThis.asked)).toBe(0);
  await app.write(example("shaft"));
  await app.write(example("bell-crank"));
  expect(await page.evaluate(() => globalThis.asked)).toBe(1);
});

test("the browser finds the app installable", async ({ playwright, launchOptions, host }, testInfo) => {
  // The usual context is a private window, where nothing can be installed.
  const context = await playwright.chromium.launchPersistentContext(testInfo.outputPath("profile"), launchOptions);
  const app = new App(await context.newPage(), host.url);
  await firstVisit(app);
  const session = await context.newCDPSession(app.page);
  expect(await session.send("Page.getAppManifest")).toMatchObject({ url: `${host.url}manifest.webmanifest`, errors: [] });
  expect(await session.send("Page.getInstallabilityErrors")).toEqual({ installabilityErrors: [] });
  await context.close();
});

test("a new release replaces the old, and each page keeps the workers of its own", async ({ app, page, host }) => {
  await firstVisit(app);
  const first = await releaseOf(page);
  publish(host.folder, "second");
  await update(page);
  await expect(app.notices).toContainText("A new release of Pfail is ready");

  // The open page may have to start a worker, and the server no longer has its own.
  const loader = `${await page.locator("meta[name=workers]").getAttribute("content")}worker_loader.js`;
  expect((await fetch(host.url + loader)).status).toBe(404);
  const started = (loader) => new Promise((onmessage, onerror) => Object.assign(new Worker(loader), { onmessage, onerror })).then(() => true);
  expect(await page.evaluate(started, loader)).toBe(true);
  expect(await solveInWorkers(app)).toBe("first");

  await page.reload();
  expect(await app.text()).toBe(NEEDS_WORKER.text);
  expect(await releaseOf(page)).not.toBe(first);
  expect(await solveInWorkers(app)).toBe("second");

  publish(host.folder, "third");
  await update(page);
  await expect(app.notices).toContainText("A new release of Pfail is ready");
  await expect.poll(() => page.evaluate(async () => (await caches.keys()).join())).not.toContain(first);
  await host.close();
  await page.reload();
  expect(await solveInWorkers(app)).toBe("third");
});

for (const [fault, spoil] of [
  ["a file is cut short", (folder) => writeFileSync(path.join(folder, "manifest.webmanifest"), "{")],
  ["the page is still the old one", (folder) => cpSync(path.join(SITE, "index.html"), path.join(folder, "index.html"))],
]) {
  test(`a release is not taken while ${fault}`, async ({ app, page, host, watch }) => {
    watch.allow(/integrity|digest|Failed to fetch|another release/);
    await firstVisit(app);
    publish(host.folder, "second");
    spoil(host.folder);
    const outcome = await page.evaluate(async () => {
      const registration = await navigator.serviceWorker.ready;
      const ended = new Promise((resolve) => {
        registration.onupdatefound = () => (registration.installing.onstatechange = (event) => resolve(event.target.state));
      });
      await registration.update();
      return ended;
    });
    expect(outcome).toBe("redundant");
    await host.close();
    await page.reload();
    expect(await solveInWorkers(app)).toBe("first");
  });
}

test("other pages in the same folder are left to the server", async ({ app, page, host, watch }) => {
  watch.allow(/404/);
  await firstVisit(app);
  writeFileSync(path.join(host.folder, "notes.html"), "<h1>Lecture notes</h1>");
  await page.goto(`${host.url}notes.html`);
  await expect(page.getByRole("heading")).toHaveText("Lecture notes");
});
