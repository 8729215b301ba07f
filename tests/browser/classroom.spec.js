// Present and Help.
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

for (const viewport of [{ width: 1024, height: 768 }, { width: 1920, height: 1080 }]) {
  test(`Present shows the drawing, statement, modes, a slider and the charts at ${viewport.width} px`, async ({ app, page }) => {
    await page.setViewportSize(viewport);
    await app.openSheet(example("shaft"), "&view=present");
    const firstNote = example("shaft").match(/^note: (.*)/m)[1];
    for (const part of [page.locator(".drawing"), app.headline, app.answer.getByRole("radio").last(), page.getByRole("slider").first()]) {
      await expect(part).toBeInViewport({ ratio: 1 });
    }
    await expect(page.getByText(firstNote)).toBeInViewport();
    await expect(page.locator(".chart.densities")).toBeInViewport({ ratio: 0.9 });
    await app.answer.getByRole("radio", { name: "Bending at the first load" }).check();
    await expect(page.getByRole("region", { name: "Stress and strength" })).toContainText("Bending at the first load");
    expect(await app.violations()).toEqual([]);
  });
}

test("Help has the syntax, and what each trust level means", async ({ app, page }) => {
  await app.open();
  await app.button("Help").click();
  await expect(page.getByRole("dialog")).toContainText("Normal(420, 25) MPa");
  await app.tab("Reading the results");
  await expect(page.getByRole("dialog").locator(".badge")).toHaveText(["exact", "verified", "estimate", "bound"]);
});
