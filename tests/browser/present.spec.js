// Present, on a projector.
import { example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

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
