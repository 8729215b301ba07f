// Safari's engine.
import { cpSync, readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

import { serve } from "../../scripts/static-server.js";
import { NEEDS_WORKER, TEXTBOOK, example } from "./support/app.js";
import { textOf } from "./support/firefox.js";
import { SITE, expect, test } from "./support/fixtures.js";
import { launchWebKit } from "./support/webkit.js";

test.skip(process.platform !== "linux", "WebKitGTK runs only on Linux");

const fragment = (sheet) => `#text=${encodeURIComponent(sheet)}`;
const ARROW_RIGHT = "\uE014";

let webkit;
test.beforeAll(async () => (webkit = await launchWebKit()));
test.afterAll(() => webkit?.close());

for (const [id, phrases] of Object.entries(TEXTBOOK)) {
  test(`${id}: WebKit gives the answer`, async ({ site }) => {
    await webkit.goto(site + fragment(example(id)));
    for (const phrase of phrases) await expect.poll(textOf(webkit, ".answer")).toContain(phrase);
  });
}

test("WebKit's workers give the answer, and the same counts as Chromium's", async ({ app, site }) => {
  await app.openSheet(NEEDS_WORKER.text);
  await expect(app.sampling).toContainText("10 million samples in");
  await webkit.goto(site + fragment(NEEDS_WORKER.text));
  await expect.poll(textOf(webkit, ".headline")).toMatch(NEEDS_WORKER.answer);
  await expect.poll(textOf(webkit, ".sampling-found")).toBe(await app.page.locator(".sampling-found").textContent());
});

test("WebKit runs the single file from a disk, with its workers", async () => {
  await webkit.goto(pathToFileURL(path.join(SITE, "pfail.html")) + fragment(NEEDS_WORKER.text));
  await expect.poll(textOf(webkit, ".headline")).toMatch(NEEDS_WORKER.answer);
});

test("WebKit downloads the program once, and says so if it cannot", async () => {
  const folder = test.info().outputPath("site");
  cpSync(SITE, folder, { recursive: true });
  const program = readdirSync(folder).find((name) => name.endsWith(".wasm"));
  const requests = [];
  const server = await serve(folder, { onRequest: (name) => requests.push(name) });
  try {
    rmSync(path.join(folder, program));
    await webkit.goto(server.url);
    await expect.poll(textOf(webkit, "#splash-status")).toContain("could not be loaded");

    cpSync(path.join(SITE, program), path.join(folder, program));
    requests.length = 0;
    // Embed starts no service worker, which would ask for the program again.
    await webkit.goto(`${server.url}${fragment(example("shaft"))}&view=embed`);
    await expect.poll(textOf(webkit, ".answer")).toContain("1.659");
    expect(requests.filter((name) => name.endsWith(program))).toHaveLength(1);
  } finally {
    await server.close();
    rmSync(folder, { recursive: true });
  }
});

test("WebKit says at the first edit, once, that Safari erases storage", async ({ site }) => {
  const edit = async () => {
    await webkit.goto(`${site}${fragment(example("cylinder-cover"))}&view=present`);
    await expect.poll(textOf(webkit, ".answer")).toContain("8.91");
    expect(await textOf(webkit, ".notices")()).toBe("");
    await webkit.type('[aria-label="Slider for n"]', ARROW_RIGHT);
    await expect.poll(textOf(webkit, ".sliders")).toContain("12");
    await expect.poll(textOf(webkit, ".sampling")).toContain("10 million samples in");
    return textOf(webkit, ".notices")();
  };
  expect(await edit()).toContain("Safari erases them after seven days");
  expect(await edit()).toBe("");
});
