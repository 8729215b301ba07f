// Opening sheets, and every export.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";

import jsQR from "jsqr";

import { example } from "./support/app.js";
import { drop, exported, pick } from "./support/files.js";
import { expect, test } from "./support/fixtures.js";

// `cargo test` builds this one.
const CLI = process.env.PFAIL_CLI ?? `${process.env.CARGO_TARGET_DIR ?? "target"}/debug/pfail`;
const COVER = example("cylinder-cover");
const HOSTILE = `title: <img src=x> & 100% \\input{x}
R ~ Normal(80, 6) MPa
S ~ Normal(50, 8) MPa
fail "=1+1 <script>x</script>" when S > R
`;

/** The pixels of an image file, as the browser decodes it. */
const pixels = (app, bytes) =>
  app.page.evaluate(async (encoded) => {
    const bitmap = await globalThis.createImageBitmap(new Blob([Uint8Array.from(atob(encoded), (c) => c.charCodeAt(0))]));
    const context = new globalThis.OffscreenCanvas(bitmap.width, bitmap.height).getContext("2d");
    context.drawImage(bitmap, 0, 0);
    const { data, width, height } = context.getImageData(0, 0, bitmap.width, bitmap.height);
    const grey = Array.from({ length: width * height }, (_, index) => String.fromCharCode(data[4 * index + 1]));
    return { width, height, grey: btoa(grey.join("")) };
  }, bytes.toString("base64")).then((image) => ({ ...image, grey: Buffer.from(image.grey, "base64") }));

test("the sheet is saved as it is, without loading the files worker, and opens again", async ({ app, freshApp }) => {
  await app.openSheet(COVER);
  const { name, bytes, text } = await exported(app, "Sheet as .pf");
  expect([name, text]).toEqual(["bolts-of-a-cylinder-cover.pf", COVER]);
  expect(app.page.workers().filter((worker) => worker.url().includes("files"))).toEqual([]);

  const other = await freshApp();
  await other.open();
  await pick(other, { name, mimeType: "text/plain", buffer: bytes });
  await expect(other.answer).toContainText("8.91×10⁻⁵");
  expect(await other.text()).toBe(COVER);
});

test("a dropped sheet in UTF-16 with Windows line ends opens, and Back returns", async ({ app }) => {
  await app.openSheet(HOSTILE);
  await drop(app, "cover.txt", Buffer.from(`\ufeff${COVER.replaceAll("\n", "\r\n")}`, "utf16le"));
  await expect(app.answer).toContainText("8.91×10⁻⁵");
  expect(await app.text()).toBe(COVER);
  await app.page.goBack();
  await expect(app.editor).toHaveValue(HOSTILE);
});

test("a file that is no sheet is refused, and the problem stays", async ({ app }) => {
  await app.openSheet(COVER);
  await drop(app, "report.pf", Buffer.from("%PDF-1.7"));
  await expect(app.notices).toContainText("report.pf cannot be opened. This is a PDF");
  await drop(app, "long.pf", Buffer.from("# padding\n".repeat(27000)));
  await expect(app.notices).toContainText("the limit is 256 kB");
  expect(await app.text()).toBe(COVER);
});

test("results are saved as JSON and CSV", async ({ app }) => {
  await app.openSheet(COVER);
  const results = JSON.parse((await exported(app, "Results as JSON")).text);
  expect(results).toMatchObject({ version: 1, design: { name: "n", value: 11 }, system: { trust: "exact" } });
  expect(results.system.pf / 8.912e-5).toBeCloseTo(1, 3);

  const rows = (await exported(app, "Results as CSV")).text.trim().split("\r\n");
  const last = rows.at(-1).split(",");
  expect(rows[0]).toContain("name,pf,beta");
  expect([last[0], Number(last[2]), Number(last[6])]).toEqual(["design", 11, results.design.system.pf]);
});

// Exact with a design; crude Monte Carlo; importance sampling, checked by subset simulation.
for (const name of ["textbook/shaft", "benchmark/RP60", "benchmark/RP8"]) {
  test(`the page's JSON is the command line's, byte for byte: ${name}`, async ({ app }) => {
    const path = `tests/cases/${name}.pf`;
    await app.openSheet(readFileSync(path, "utf8"));
    const native = execFileSync(CLI, ["solve", path, "--json"], { encoding: "utf8" });
    expect((await exported(app, "Results as JSON")).text.trim()).toBe(native.trim());
  });
}

test("the solution is saved as Markdown and LaTeX", async ({ app }) => {
  await app.openSheet(COVER);
  const markdown = await exported(app, "Solution as Markdown");
  expect(markdown.name).toBe("bolts-of-a-cylinder-cover.md");
  expect(markdown.text).toMatch(/^# Bolts of a cylinder cover[^]*\\Phi[^]*3\.748/);
  const latex = await exported(app, "Solution as LaTeX");
  expect(latex.text).toMatch(/\\documentclass[^]*3\.748[^]*\\end\{document\}/);
});

test("a chart is saved as PNG and SVG, in light colours from a dark page", async ({ freshApp }) => {
  const app = await freshApp({ colorScheme: "dark" });
  await app.openSheet(COVER);
  const { width, grey } = await pixels(app, (await exported(app, /^Stress.* as PNG/)).bytes);
  expect(width).toBeGreaterThanOrEqual(1920);
  expect(grey[0]).toBe(255);
  expect(grey.filter((level) => level < 150).length / grey.length).toBeGreaterThan(0.005);
  const svg = (await exported(app, /^Stress.* as SVG/)).text;
  expect(svg).toMatch(/^<svg[^]*psi[^]*<\/svg>\s*$/);
});

test("text from the sheet stays text in every export", async ({ app }) => {
  await app.openSheet(HOSTILE);
  expect((await exported(app, "Results as CSV")).text).toContain(",'=1+1");
  expect((await exported(app, "Solution as Markdown")).text).not.toMatch(/[^\\]<(img|script)/);
  expect((await exported(app, "Solution as LaTeX")).text).not.toContain("\\input{");
  const svg = await exported(app, /^Stress.* as SVG/);
  expect(svg.name).toMatch(/^[a-z0-9-]+\.svg$/);
  expect(svg.text).not.toContain("<script");
});

test("an earlier sheet's results are not exported", async ({ app }) => {
  await app.openSheet(COVER);
  await app.write(`${COVER}\nx = (`);
  await app.choose("Export", "Results as JSON");
  await expect(app.notices).toContainText("The sheet has an error");
});

test("a files worker that does not load is reported", async ({ freshApp, watch }) => {
  watch.allow(/files_|Failed to load|Failed to fetch/);
  const app = await freshApp({ serviceWorkers: "block" });
  await app.page.context().route("**/files_bg.wasm", (route) => route.abort());
  await app.openSheet(COVER);
  await app.choose("Export", "Results as JSON");
  await expect(app.notices).toContainText("did not load");
});

test("the QR code reads as the link", async ({ app }) => {
  await app.openSheet(COVER);
  await app.button("Share").click();
  const link = await app.page.getByRole("textbox", { name: "Link", exact: true }).inputValue();
  await app.button("Link as a QR code").click();
  const { width, height, grey } = await pixels(app, await app.page.getByRole("img", { name: "QR code" }).screenshot());
  const rgba = Uint8ClampedArray.from({ length: 4 * grey.length }, (_, index) => grey[index >> 2]);
  expect(jsQR(rgba, width, height)?.data).toBe(link);
});

test("the picker accepts any file, since iOS would grey out .pf", async ({ app, page }) => {
  await app.open();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), app.choose("Open", "Open a file")]);
  expect(await chooser.element().getAttribute("accept")).toBeNull();
});
