// Fitting a variable to test data. The expected fits are SciPy's.
import { readFileSync } from "node:fs";

import { PHONE } from "./support/app.js";
import { drop, pick } from "./support/files.js";
import { expect, test } from "./support/fixtures.js";

const SHEET = "Sy ~ Normal(350, 20) MPa   # yield strength\nS = 280 MPa\nfail when S > Sy\n";
const COUPONS = "tests/data/coupons.csv";

class Fit {
  constructor(app) {
    this.app = app;
    this.dialog = app.page.getByRole("dialog", { name: "Fit a variable to test data" });
    this.rows = this.dialog.locator("tbody tr");
  }

  async paste(text) {
    await this.app.choose("Open", "Fit a variable");
    await this.dialog.getByRole("textbox", { name: "Test data" }).fill(text);
  }

  row(family) {
    return this.rows.filter({ has: this.app.page.getByRole("button", { name: family, exact: true }) });
  }
}

test("a file is ranked, with pf under each family, and one click writes the line", async ({ app }) => {
  await app.openSheet(SHEET);
  await pick(app, COUPONS);
  const fit = new Fit(app);
  await expect(fit.rows).toHaveCount(5);
  await expect(fit.dialog.getByRole("columnheader")).toContainText(["Family", "Line", "ΔAIC", "A²", "pf"]);
  await expect(fit.rows.first()).toContainText("Sy ~ Weibull(shape=23.554, scale=360.082) MPa");
  // 1 − exp(−(280/360.08)^23.554), and Φ((280 − 351.558)/20.257)
  await expect(fit.row("Weibull")).toContainText("0.00267");
  await expect(fit.row("Normal")).toContainText("2.06×10⁻⁴");
  await expect(fit.dialog.getByRole("img", { name: /^Histogram of Sy.*Weibull/ })).toBeVisible();
  await fit.dialog.getByRole("button", { name: "Gamma", exact: true }).click();
  await expect(fit.dialog.getByRole("img", { name: /^Gamma probability plot of Sy/ })).toBeVisible();
  expect(await app.violations()).toEqual([]);

  await app.button("Use Weibull").click();
  await expect(fit.dialog).toBeHidden();
  await expect(app.answer).toContainText("0.00267");
  expect(await app.text()).toBe(SHEET.replace("Normal(350, 20)", "Weibull(shape=23.554, scale=360.082)"));
});

test("a pasted column with decimal commas becomes a new variable, and a row left out is named", async ({ freshApp }) => {
  const app = await freshApp(PHONE);
  await app.openSheet(SHEET);
  const fit = new Fit(app);
  await fit.paste("Load tests\n\nP [kN]\n10,5\n11,5\n<b>slipped</b>\n12,5\n13,5");
  await expect(fit.dialog).toContainText("row 6 (<b>slipped</b>)");
  await expect(fit.dialog).toContainText("Small sample: with 4 values");
  expect(await fit.dialog.evaluate((dialog) => dialog.scrollWidth - dialog.clientWidth)).toBe(0);
  await app.button("Use Normal").click();
  expect(await app.text()).toContain("P ~ Normal(mean=12, sd=1.118) kN");
});

test("an unclear decimal mark is asked about, and bare numbers take their variable's unit", async ({ app }) => {
  await app.openSheet("Sa ~ Normal(15000, 2000) psi\nfail when 12000 psi > Sa");
  const fit = new Fit(app);
  await fit.paste("14,000\n15,000\n16,000");
  await expect(fit.dialog.getByRole("alert")).toContainText("14,000 in row 1 is 14000 with a decimal point");
  await app.button("It has decimal points").click();
  await expect(fit.rows).toHaveCount(5);
  await fit.dialog.getByRole("combobox", { name: "Use it for" }).selectOption("Sa");
  await expect(fit.row("Normal")).toContainText("Sa ~ Normal(mean=15000, sd=816.5) psi");
  await expect(fit.dialog).toContainText("taken to be in psi");
});

test("a dropped workbook offers the columns of all its worksheets", async ({ app }) => {
  await app.openSheet(SHEET);
  await drop(app, "coupons.xlsx", readFileSync("tests/data/coupons.xlsx"));
  const fit = new Fit(app);
  await expect(fit.dialog).toContainText("5 values from 338.7 to 361.4");
  await fit.dialog.getByRole("combobox", { name: "Column" }).selectOption("Loads: P [kN]");
  await expect(fit.row("Normal")).toContainText("P ~ Normal(mean=12.625, sd=1.2788) kN");
  await fit.dialog.getByRole("combobox", { name: "Use it for" }).selectOption("Sy");
  await expect(fit.dialog.getByRole("alert")).toContainText(/no pf.*force/);
});

test("a damaged file is refused with its cause", async ({ app }) => {
  await app.openSheet(SHEET);
  await drop(app, "cut.xlsx", readFileSync("tests/data/coupons.xlsx").subarray(0, 900));
  await expect(new Fit(app).dialog.getByRole("alert")).toContainText("not an xlsx workbook, or it is damaged");
});
