// The printed report, by the Export menu and by the browser's own command.
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync } from "node:fs";

import { example } from "./support/app.js";
import { choose, launchFirefox, textOf } from "./support/firefox.js";
import { expect, test } from "./support/fixtures.js";

const COVER = example("cylinder-cover");

const textOfPdf = (pdf) => execFileSync("pdftotext", ["-", "-"], { input: pdf }).toString().replace(/\s+/g, " ");

function expectReport(text) {
  expect(text).toMatch(/Bolts of a cylinder cover.*Answer.*Stress and strength.*Worked solution.*3\.748.*Sheet.*Method.*Seed.*Pfail 0.*#v1\./s);
  expect(text).not.toMatch(/Examples|Share|Undo|Exit/);
}

for (const [name, view] of [["the full view", ""], ["Present", "&view=present"]]) {
  test(`Chromium's own command prints a report of ${name}, and leaves the page as it was`, async ({ app, page }) => {
    await app.openSheet(COVER, view);
    await expect(app.sampling).toContainText("10 million samples in");
    const text = textOfPdf(await page.pdf({ format: "A4" }));
    expectReport(text);
    // Chromium prints a canvas as lines and text.
    expect(text).toContain("(psi)");
    await expect(page.locator(".report")).toHaveCount(0);
    await expect(app.answer).toBeVisible();
  });
}

test("Export's button has the whole report in place when Chromium takes the page", async ({ app, page }) => {
  await app.openSheet(COVER);
  await expect(app.sampling).toContainText("10 million samples in");
  // Chromium has no printer when it is headless. It still sends the event, and this listener is the last to hear it.
  await page.evaluate(() => addEventListener("beforeprint", () => (globalThis.printed = document.querySelector(".report")?.textContent ?? "no report")));
  await app.choose("Export", "Print");
  expectReport(await (await page.waitForFunction(() => globalThis.printed)).jsonValue());
});

test("printing keeps the chosen mode", async ({ app }) => {
  await app.openSheet(example("shaft"));
  const mode = app.answer.getByRole("radio").first();
  await mode.check();
  await app.page.pdf();
  await expect(mode).toBeChecked();
});

test("Firefox prints the report by its own command, and by Export's button", async ({ site }, testInfo) => {
  mkdirSync(testInfo.outputDir, { recursive: true });
  const file = testInfo.outputPath("printed.pdf");
  const firefox = await launchFirefox({
    extraPrefsFirefox: {
      "print.always_print_silent": true,
      print_printer: "Mozilla Save to PDF",
      "print.printer_Mozilla_Save_to_PDF.print_to_file": true,
      "print.printer_Mozilla_Save_to_PDF.print_to_filename": file,
    },
  });
  try {
    const page = await firefox.newPage();
    await page.setViewport(testInfo.project.use.viewport);
    await page.goto(`${site}#text=${encodeURIComponent(COVER)}`);
    await expect.poll(textOf(page, ".sampling")).toContain("10 million samples in");
    expectReport(textOfPdf(await page.pdf()));

    await choose(page, "Export", "Print");
    await expect.poll(() => existsSync(file) && readFileSync(file, "latin1").trimEnd().endsWith("%%EOF")).toBe(true);
    expectReport(textOfPdf(readFileSync(file)));
  } finally {
    await firefox.close();
  }
});
