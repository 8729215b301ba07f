// The page before its program runs: the frame, the progress bar, and what it says if it cannot start.
import { readFileSync, readdirSync } from "node:fs";
import { createServer } from "node:http";
import path from "node:path";
import { gzipSync } from "node:zlib";

import { App, PHONE } from "./support/app.js";
import { SITE, test as base, expect } from "./support/fixtures.js";

const PROGRAM = "**/page-*.wasm";
const NOT_LOADED = "Pfail could not be loaded. Check the connection, and reload the page.";

const test = base.extend({
  /** The page on a host that compresses the program, sends its first half, and then waits for `finish` or `cut`. */
  slow: async ({ page, site, watch }, use) => {
    const name = readdirSync(SITE).find((name) => /^page-.*\.wasm$/.test(name));
    const program = gzipSync(readFileSync(path.join(SITE, name)), { level: 1 });
    const half = Math.floor(program.length / 2);
    let download;
    const server = createServer(async (request, response) => {
      if (request.url.endsWith(name)) {
        const headers = { "Content-Type": "application/wasm", "Content-Encoding": "gzip", "Content-Length": program.length };
        download = response.writeHead(200, headers);
        return download.write(program.subarray(0, half));
      }
      const file = await fetch(site + request.url.slice(1));
      response.writeHead(file.status, { "Content-Type": file.headers.get("Content-Type") });
      response.end(Buffer.from(await file.arrayBuffer()));
    });
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const app = new App(page, `http://127.0.0.1:${server.address().port}/`);
    watch.allowOrigin(app.site);
    const openHalfway = async () => {
      await page.goto(app.site);
      await expect.poll(() => progress(page)).toBeGreaterThan(0.25);
    };
    await use({ app, openHalfway, finish: () => download.end(program.subarray(half)), cut: () => download.destroy() });
    await page.close();
    server.close().closeAllConnections();
  },
});

const progress = (page) => page.getByRole("progressbar", { name: "Download of Pfail" }).evaluate((bar) => bar.position);

for (const [screen, viewport] of [["laptop", { width: 1360, height: 900 }], ["phone", PHONE.viewport]]) {
  test(`on a ${screen}, the frame and the download's progress show until the answer does`, async ({ slow, page }) => {
    await page.setViewportSize(viewport);
    await slow.openHalfway();
    expect(await progress(page)).toBeLessThan(0.8);
    await expect(page.getByRole("banner")).toHaveText("Pfail");
    await expect(page.getByRole("progressbar")).toBeInViewport({ ratio: 1 });
    const frame = await page.locator(".problem").boundingBox();

    slow.finish();
    await expect(slow.app.headline).toContainText("d ≥ 1.659 in");
    await expect(page.getByText("Loading Pfail")).toHaveCount(0);
    expect(await page.locator(".problem").boundingBox()).toMatchObject({ x: frame.x, width: frame.width });
  });
}

test("a stalled download is reported, and may still finish", async ({ slow, page }) => {
  await page.clock.install();
  await slow.openHalfway();
  await expect(page.getByText("has stalled")).toBeHidden();
  // The last bytes of the first half may still be arriving, and each restarts the timer.
  await expect(async () => {
    await page.clock.runFor(21_000);
    await expect(page.getByText("has stalled")).toBeVisible({ timeout: 100 });
  }).toPass();
  slow.finish();
  await expect(slow.app.headline).toContainText("d ≥ 1.659 in");
});

test("a download that breaks off is reported", async ({ slow, page, watch }) => {
  watch.allow(/Failed to (load|fetch)|network error|aborted/i);
  await slow.openHalfway();
  slow.cut();
  await expect(page.getByRole("status")).toHaveText(NOT_LOADED);
});

for (const [fault, file, answer] of [
  ["the program is missing", PROGRAM, (route) => route.fulfill({ status: 404 })],
  ["the program is unreachable", PROGRAM, (route) => route.abort()],
  ["the program is damaged", PROGRAM, (route) => route.fulfill({ contentType: "application/wasm", body: "cut" })],
  ["the program's script is unreachable", "**/page-*.js", (route) => route.abort()],
  ["the loader is unreachable", "**/loader-*.js", (route) => route.abort()],
]) {
  test(`if ${fault}, the page says so, and a reload tries again`, async ({ app, page, watch }) => {
    watch.allow(/Failed to (load|fetch)|404|WebAssembly/);
    await page.route(file, answer);
    await page.goto(app.site);
    await expect(page.getByRole("status")).toHaveText(NOT_LOADED);
    await expect(page.getByRole("progressbar")).toHaveCount(0);

    await page.unroute(file);
    await page.reload();
    await expect(app.headline).toContainText("d ≥ 1.659 in");
  });
}

test("a host that does not know the type of a wasm file still works", async ({ app, page }) => {
  await page.route(PROGRAM, async (route) => route.fulfill({ response: await route.fetch(), contentType: "application/octet-stream" }));
  await app.open();
  await expect(app.headline).toContainText("d ≥ 1.659 in");
});

test("the program is requested once, with no preload, and the files worker not at all", async ({ app, page }) => {
  const programs = [];
  page.on("request", (request) => /(page-|files).*\.wasm$/.test(request.url()) && programs.push(request.url()));
  await app.open();
  await expect(app.sampling).toContainText("10 million samples in");
  expect(programs).toEqual([expect.stringContaining("/page-")]);
  // Chromium would reuse a preload, but Safari downloads the file again.
  await expect(page.locator('link[href$=".wasm"]')).toHaveCount(0);
});

test("a browser without SIMD is told why the page cannot start", async ({ app, page }) => {
  await page.addInitScript(() => (WebAssembly.validate = () => false));
  await page.goto(app.site, { waitUntil: "networkidle" });
  await expect(page.getByRole("status")).toContainText("needs WebAssembly with SIMD");
});

test("the first answer and every part of the page need only the files that the download limit counts", async ({ app, page, watch }) => {
  const index = await (await page.request.get(app.site)).text();
  const isCounted = (url) => url.href === app.site || index.includes(url.href.slice(app.site.length));
  watch.allow(/Failed to (load|fetch)/);
  await page.route((url) => !isCounted(url), (route) => route.abort());
  await app.open();
  await expect(app.headline).toContainText("d ≥ 1.659 in");
  await app.field("Value of d").fill("1.8");
  await expect(app.answer.locator(".figures")).toContainText("1.8 in");
  await expect(page.getByRole("tab", { name: "Worked solution" })).toBeVisible();
  expect(await app.text()).toContain("1.8 in");
});
