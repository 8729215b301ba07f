// The stored formats of earlier releases, which every later one must open.
import { readFileSync } from "node:fs";

import { expect, test } from "./support/fixtures.js";

const frozen = (name) => readFileSync(`tests/frozen/${name}`, "utf8");
const [SHEET, LINKS, STORAGE] = [frozen("v1.pf"), JSON.parse(frozen("v1-links.json")), JSON.parse(frozen("v1-storage.json"))];
const BETA = "2.933";

for (const form of ["full", "text"]) {
  test(`a version 1 link: ${form}`, async ({ app }) => {
    await app.open(LINKS[form]);
    await expect(app.answer).toContainText(BETA);
    expect(await app.text()).toBe(SHEET);
  });
}

for (const [view, wayOut] of [["present", "Exit"], ["embed", "Open in Pfail"]]) {
  test(`a version 1 link: ${view}`, async ({ app, page }) => {
    await app.open(LINKS[view]);
    await expect(app.answer).toContainText(BETA);
    await expect(page.getByRole("banner")).toContainText(wayOut);
  });
}

test("a version 1 link: exercise, with its question and tolerance", async ({ app, page }) => {
  await app.open(LINKS.exercise);
  for (const [answer, verdict] of [["2.98", "That is not it"], ["2.95", "Correct"]]) {
    await page.getByRole("textbox", { name: "Your answer" }).fill(answer);
    await app.button("Check").click();
    await expect(page.getByRole("main")).toContainText(verdict);
  }
});

test("a version 1 file", async ({ app, page }) => {
  await app.open();
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), app.choose("Open", "Open a file")]);
  await chooser.setFiles("tests/frozen/v1.pf");
  await expect(app.answer).toContainText(BETA);
});

test("version 1 storage", async ({ app, page }) => {
  await page.addInitScript((entries) => Object.assign(localStorage, entries), STORAGE);
  await app.open();
  await expect(app.answer).toContainText(BETA);
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await app.choose("Recent", /^Unfinished/);
  expect(await app.text()).toBe("title: Unfinished\nR ~ Normal(10, ");
});

test("version 1 storage of a tab that is reloaded", async ({ app, page }) => {
  await app.open();
  await page.addInitScript((sheet) => sessionStorage.setItem("pfail.v1.on-show", sheet), SHEET);
  await page.reload();
  await expect(app.answer).toContainText(BETA);
});
