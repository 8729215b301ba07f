// The whole app as one file, opened from a disk with no network.
import { cpSync, mkdirSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";

import { App, NEEDS_WORKER, TEXTBOOK, example } from "./support/app.js";
import { test as base } from "./support/course.js";
import { exported, pick } from "./support/files.js";
import { choose, launchFirefox, textOf } from "./support/firefox.js";
import { SITE, expect } from "./support/fixtures.js";

const BLANK = readFileSync(path.join(SITE, "pfail.html"));
const AWKWARD_TITLE = `</script></div><body><!-- &amp; "σ" $& <img src=x>`;
const AWKWARD = `\ntitle: ${AWKWARD_TITLE}\n${NEEDS_WORKER.text}\n`;
const EXPORT = "as one .html file";

const test = base.extend({
  /** Writes a file alone in a folder, and gives its address. */
  // eslint-disable-next-line no-empty-pattern -- Playwright reads a fixture's needs from this pattern.
  onDisk: async ({}, use, testInfo) => {
    let count = 0;
    await use((bytes) => {
      const folder = testInfo.outputPath(`memory stick ${++count}`);
      mkdirSync(folder, { recursive: true });
      writeFileSync(path.join(folder, "pfail.html"), bytes);
      return pathToFileURL(path.join(folder, "pfail.html")).href;
    });
  },

  /** Opens a file on another person's machine, which has no network. */
  openFile: async ({ freshApp, onDisk }, use) => {
    await use(async (bytes) => {
      const app = new App((await freshApp({ offline: true })).page, onDisk(bytes));
      await app.open();
      return app;
    });
  },
});

test("the file solves, samples, typesets and fits, and asks for nothing else", async ({ openFile }) => {
  const app = await openFile(BLANK);
  const requests = [];
  app.page.on("request", (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
  await app.page.reload();
  for (const phrase of TEXTBOOK.shaft) await expect(app.answer).toContainText(phrase);
  const fonts = await app.page.evaluate(async () => (await document.fonts.load('1em "Pfail Math"')).map((font) => font.status));
  expect(fonts).toEqual(["loaded"]);

  await app.write(NEEDS_WORKER.text);
  await expect(app.headline).toContainText(NEEDS_WORKER.answer);
  await expect(app.sampling).toContainText("10 million samples in");
  await pick(app, "tests/data/coupons.csv");
  // SciPy's fit.
  await expect(app.page.getByRole("dialog")).toContainText("Weibull(shape=23.554, scale=360.082)");
  expect(requests).toEqual([app.site]);
});

test("Export puts the problem in the file as text, and the file exports itself with another problem and view", async ({ app, openFile }) => {
  await app.openSheet(AWKWARD);
  const first = await exported(app, EXPORT);
  expect(first.text).toContain("fail when A * B * C > 0.5");
  const student = await openFile(first.bytes);
  await expect(student.page).toHaveTitle(`${AWKWARD_TITLE} · Pfail`);
  await expect(student.headline).toContainText(NEEDS_WORKER.answer);
  expect(await student.text()).toBe(AWKWARD);

  await student.write(example("cylinder-cover"));
  await student.button("Present").click();
  const second = await exported(student, EXPORT);
  expect(second.name).toBe("bolts-of-a-cylinder-cover.html");
  expect(second.text).not.toContain("A * B * C");
  const hall = await openFile(second.bytes);
  await expect(hall.button("Exit")).toBeVisible();
  await expect(hall.headline).toContainText("n = 11");
  await expect(hall.sampling).toContainText("10 million samples in");
});

test("a reload keeps the edits, and opening the file again gives its own problem", async ({ app, openFile }) => {
  await app.openSheet(example("cylinder-cover"));
  const student = await openFile((await exported(app, EXPORT)).bytes);
  await student.write(example("lap-joint"));
  await expect(student.page).toHaveURL(/#v1\./);
  await student.page.reload();
  expect(await student.text()).toBe(example("lap-joint"));
  await student.page.goto("about:blank");
  await student.open();
  expect(await student.text()).toBe(example("cylinder-cover"));
});

test("Share says that a file's links work only here, and saves an exercise as a file", async ({ openFile }) => {
  const app = await openFile(BLANK);
  await app.button("Share").click();
  await expect(app.page.getByRole("dialog")).toContainText("work only on this computer");
  await app.field("Question").selectOption("β");
  const [download] = await Promise.all([app.page.waitForEvent("download"), app.button("Exercise link as a file").click()]);
  const student = await openFile(readFileSync(await download.path()));
  await expect(student.page.locator(".ask")).toContainText("reliability index");
});

test("Share has no such warning on a public site", async ({ page, site, watch }) => {
  const address = "https://course.example/";
  watch.allowOrigin(address);
  await page.context().route(`${address}**`, async (route) => route.fulfill({ response: await route.fetch({ url: route.request().url().replace(address, site) }) }));
  const app = new App(page, address);
  await app.open();
  await app.button("Share").click();
  await expect(app.field("Link")).toHaveValue(/^https:\/\/course\.example\/#v1\./);
  await expect(page.getByRole("dialog")).not.toContainText("only on this computer");
});

for (const [fault, answer] of [
  ["is unreachable", (route) => route.abort()],
  ["answers with a login page", (route) => route.fulfill({ contentType: "text/html", body: "<html><body>Log in</body></html>" })],
]) {
  test(`Export says so if the site's copy ${fault}`, async ({ app, page, watch }) => {
    watch.allow(/Failed to load/);
    await page.route("**/pfail.html", answer);
    await app.open();
    await app.choose("Export", EXPORT);
    await expect(app.notices).toContainText("The file could not be made");
  });
}

test("the file runs in a course page that allows only scripts", async ({ app, course }) => {
  await app.openSheet(NEEDS_WORKER.text);
  course.upload("problem.html", (await exported(app, EXPORT)).bytes);
  const frame = await course.visit('<iframe sandbox="allow-scripts" src="problem.html" width="1200" height="800"></iframe>');
  await expect(frame.locator(".headline")).toContainText(NEEDS_WORKER.answer);
});

test("a file that is cut short says so", async ({ page, onDisk, watch }) => {
  watch.allow(/TypeError|InvalidCharacterError/);
  await page.goto(onDisk(BLANK.subarray(0, Math.floor(BLANK.length / 2))));
  await expect(page.getByRole("status")).toContainText("cut short");
});

test("index.html on a disk points to the single file", async ({ page, watch }, testInfo) => {
  watch.allow(/CORS|Failed to load|integrity/);
  cpSync(SITE, testInfo.outputPath("site"), { recursive: true });
  await page.goto(pathToFileURL(testInfo.outputPath("site/index.html")).href);
  await expect(page.getByRole("status")).toContainText("open pfail.html");
});

test("Firefox opens an exported file, runs both workers, and exports it again", async ({ app, onDisk }, testInfo) => {
  await app.openSheet(AWKWARD);
  const address = onDisk((await exported(app, EXPORT)).bytes);
  const downloads = testInfo.outputPath("downloads");
  mkdirSync(downloads);
  const firefox = await launchFirefox({ extraPrefsFirefox: { "browser.download.folderList": 2, "browser.download.dir": downloads } });
  const saved = async (extension, end) => {
    const read = () => readdirSync(downloads).filter((name) => name.endsWith(extension)).map((name) => readFileSync(path.join(downloads, name), "utf8")).join("");
    await expect.poll(() => read().trimEnd().endsWith(end)).toBe(true);
    return read();
  };
  try {
    const page = await firefox.newPage();
    const errors = [];
    page.on("pageerror", (error) => errors.push(String(error)));
    await page.goto(address);
    await expect.poll(textOf(page, ".headline")).toMatch(NEEDS_WORKER.answer);
    await choose(page, "Export", "Results as JSON");
    expect(JSON.parse(await saved(".json", "}")).system.pf / 0.0333).toBeCloseTo(1, 1);

    await choose(page, "Export", EXPORT);
    await page.goto(onDisk(await saved(".html", "</html>")));
    await expect.poll(textOf(page, ".headline")).toMatch(NEEDS_WORKER.answer);
    expect(await page.title()).toBe(`${AWKWARD_TITLE} · Pfail`);
    expect(errors).toEqual([]);
  } finally {
    await firefox.close();
  }
});
