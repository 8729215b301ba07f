// Present, Embed and Help.
import { mkdirSync, writeFileSync } from "node:fs";

import { serve } from "../../scripts/static-server.js";
import { example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

test("Present keeps the answer, charts and sliders, and has its own link", async ({ app, page, freshApp }) => {
  await app.openSheet(example("cylinder-cover"));
  await app.button("Present").click();
  await expect(page.getByRole("tab")).toHaveCount(0);
  await app.field("Slider for n").press("ArrowRight");
  await expect(page.getByRole("region", { name: "Sliders" })).toContainText("12");
  await expect(page).toHaveURL(/#v1\..*&view=present$/);
  await page.keyboard.press("Escape");
  await expect(app.field("Value of n")).toHaveValue("12");

  const hall = await freshApp();
  await hall.follow(await app.link("Present link"));
  await expect(hall.button("Exit")).toBeVisible();
  await expect.poll(async () => (await hall.charts()).map((chart) => chart.coloured > 300)).toEqual([true, true]);
});

test("the embed code works in a page of another site", async ({ app, page, watch }, testInfo) => {
  await app.openSheet(example("cylinder-cover"));
  const folder = testInfo.outputPath("course");
  mkdirSync(folder, { recursive: true });
  writeFileSync(`${folder}/index.html`, `<link rel="icon" href="data:,">${await app.link("Embed code")}`);
  const course = await serve(folder);
  watch.allowOrigin(course.url);
  try {
    await page.goto(course.url);
    const frame = page.frameLocator("iframe");
    await expect(frame.locator(".figures")).toContainText("8.91×10⁻⁵");
    await frame.getByLabel("Slider for n").press("ArrowLeft");
    await expect(frame.locator(".figures")).not.toContainText("8.91×10⁻⁵");
    await expect(frame.getByRole("link", { name: "Open in Pfail" })).toHaveAttribute("href", /#v1\.[\w-]+$/);
  } finally {
    await course.close();
  }
});

test("Help has the syntax, and what each trust level means", async ({ app, page }) => {
  await app.open();
  await app.button("Help").click();
  await expect(page.getByRole("dialog")).toContainText("Normal(420, 25) MPa");
  await app.tab("Reading the results");
  await expect(page.getByRole("dialog").locator(".badge")).toHaveText(["exact", "verified", "estimate", "bound"]);
});
