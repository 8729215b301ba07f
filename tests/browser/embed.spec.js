// Embed, in a page of another site.
import { example } from "./support/app.js";
import { test } from "./support/course.js";
import { expect } from "./support/fixtures.js";

async function embedCode(app, id, sandbox) {
  await app.openSheet(example(id));
  const code = await app.link("Embed code");
  return sandbox === undefined ? code : code.replace("<iframe", `<iframe sandbox="${sandbox}"`);
}

test("the embed code works in a sandbox with what the manual lists", async ({ app, course, context }) => {
  const frame = await course.visit(await embedCode(app, "cylinder-cover", "allow-scripts allow-same-origin allow-popups"));
  await expect(frame.locator(".figures")).toContainText("8.91×10⁻⁵");
  await frame.getByLabel("Slider for n").press("ArrowLeft");
  await expect(frame.locator(".figures")).not.toContainText("8.91×10⁻⁵");
  const [tab] = await Promise.all([context.waitForEvent("page"), frame.getByRole("link", { name: "Open in Pfail" }).click()]);
  await expect(tab.getByLabel("Value of n", { exact: true })).toHaveValue("10");
});

for (const id of ["shaft", "lap-joint"]) {
  test(`${id}: at the frame's own height, the answer and a slider show without scrolling, at any width`, async ({ app, page, course }) => {
    const frame = await course.visit(await embedCode(app, id));
    for (const width of [390, 640, 800, 1200]) {
      await page.setViewportSize({ width, height: 900 });
      await expect(frame.locator(".headline")).toBeInViewport({ ratio: 1 });
      await expect(frame.getByRole("slider").first()).toBeInViewport({ ratio: 1 });
      await expect(frame.locator(".chart.densities")).toBeInViewport();
    }
  });
}

for (const [sandbox, missing] of [["", "allow-scripts"], ["allow-scripts", "allow-same-origin"]]) {
  test(`a sandbox without ${missing} is told so`, async ({ app, course, watch }) => {
    watch.allow(/sandbox|CORS|Failed to load/);
    const frame = await course.visit(await embedCode(app, "shaft", sandbox));
    await expect.poll(() => frame.getByRole("status").innerText()).toContain(missing);
    await expect(frame.getByText("Loading Pfail")).toBeHidden();
  });
}

test("a sandbox without allow-popups is told so when the link is pressed", async ({ app, course, watch }) => {
  watch.allow(/allow-popups/);
  const frame = await course.visit(await embedCode(app, "shaft", "allow-scripts allow-same-origin"));
  await frame.getByRole("link", { name: "Open in Pfail" }).click();
  await expect(frame.locator(".notices")).toContainText("allow-popups");
});
