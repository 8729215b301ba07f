// The two main charts and the diagrams. Expected values are from tests/reference/gallery.py.
import { PHONE, example } from "./support/app.js";
import { chart, colours, pixels } from "./support/charts.js";
import { expect, test } from "./support/fixtures.js";

const [STRESS, STRENGTH, MARGIN] = ["184,72,10", "11,102,179", "10,122,98"];

test("the densities and the convergence are drawn, and say what they show", async ({ app, page }) => {
  await app.openSheet(example("overlap"));
  const densities = chart(page, "Stress and strength");
  await expect(densities).toHaveAccessibleName(/about 8\.6×10⁻⁴, which is not the chance of failure.*below zero is pf = 1\.21×10⁻⁶/);
  await expect.poll(() => colours(densities)).toEqual(expect.arrayContaining([STRESS, STRENGTH, MARGIN]));

  const convergence = chart(page, "Monte Carlo");
  await expect(convergence).toHaveAccessibleName(/After 1×10⁷ samples the estimate is .* Exact: pf = 1\.21×10⁻⁶/);
  expect(await colours(convergence)).toContain(MARGIN);

  const linear = await pixels(densities);
  await app.button("Log scale").click();
  await expect.poll(() => pixels(densities)).not.toBe(linear);
});

test("a slider moves the densities, and the diagrams follow an edit", async ({ app, page }) => {
  await app.openSheet(example("shaft"));
  const [densities, moment] = [chart(page, "Stress and strength"), chart(page, "Bending moment")];
  await expect(moment).toHaveAccessibleName(/at 40 in: 14,200 lb·in/);
  await expect(chart(page, "Shear force")).toHaveAccessibleName(/581 lb, with 95% of cases from 503 lb to 658 lb/);
  const before = await pixels(densities);
  await page.getByRole("slider", { name: "Slider for d", exact: true }).press("PageDown");
  await expect.poll(() => pixels(densities)).not.toBe(before);

  await app.write(example("shaft").replace("N(700,", "N(1350,"));
  await expect(moment).toHaveAccessibleName(/at 40 in: 24,200 lb·in/);
});

test("the Monte Carlo chart follows a slider without going blank, and the worked solution catches up", async ({ app, page }) => {
  await app.openSheet(example("cylinder-cover").replace(/^find .*$/m, ""));
  await expect(app.sampling).toContainText("10 million samples in");
  await chart(page, "Monte Carlo").evaluate((canvas) => {
    globalThis.said = [];
    new MutationObserver(() => globalThis.said.push(canvas.ariaLabel)).observe(canvas, { attributeFilter: ["aria-label"] });
  });
  for (let step = 0; step < 3; step++) await app.field("Slider for n").press("ArrowLeft");
  // At 8 bolts the margin is 15000 − 9844 with an sd of √(2000² + 843.75²), so pf = Φ(−2.375).
  await expect(chart(page, "Monte Carlo")).toHaveAccessibleName(/After 1×10⁷ samples .* Exact: pf = 0\.00877/);
  expect((await page.evaluate(() => globalThis.said)).filter((words) => !words.includes("After"))).toEqual([]);
  await app.tab("Worked solution");
  await expect(page.locator(".solution:not(.pending)")).toContainText("0.00877");
});

test("densities with no formula come from samples", async ({ app, page }) => {
  await app.openSheet(example("combined-loading"));
  await expect(chart(page, "Stress and strength")).toHaveAccessibleName(/pf = 7(\.\d+)?×10⁻⁴.*estimated from samples/);
  await app.openSheet(example("hanger"));
  await page.getByRole("radio", { name: /The load falls/ }).check();
  await expect(chart(page, "Margin: The load falls")).toHaveAccessibleName(/pf = 2(\.\d+)?×10⁻⁴/);
});

test("a mode that never fails in the samples gets an upper bound", async ({ app, page }) => {
  await app.openSheet(example("lap-joint"));
  await page.getByRole("radio", { name: /Bolt bearing/ }).check();
  await expect(chart(page, "Monte Carlo")).toHaveAccessibleName(/none has failed, so pf < 3×10⁻⁷/);
  await app.button("All modes").click();
  await expect(chart(page, "Monte Carlo: System")).toHaveAccessibleName(/the estimate is 0\.0012/);
});

test("the run can be stopped and continued", async ({ app, page }) => {
  await app.openSheet(`${example("overlap")}samples: 1e11`);
  const card = page.getByRole("region", { name: "Monte Carlo" });
  await expect(card).toContainText("million of 100 billion samples");
  await card.getByRole("button", { name: "Stop" }).click();
  await expect(card).toContainText("Stopped at");
  const stopped = await chart(page, "Monte Carlo").getAttribute("aria-label");
  await card.getByRole("button", { name: "Continue" }).click();
  await expect(chart(page, "Monte Carlo")).not.toHaveAccessibleName(stopped);
});

test("the read-out follows the pointer and the arrow keys", async ({ app, page }) => {
  await app.openSheet(example("shaft"));
  const shear = chart(page, "Shear force");
  const tip = page.locator(".chart-tip");
  const { width, height } = await shear.boundingBox();
  await shear.hover({ position: { x: 0.9 * width, y: 0.4 * height } });
  await expect(tip).toContainText("Mean: −569 lb");
  await page.mouse.move(0, 0);
  await expect(tip).toHaveCount(0);

  await shear.press("ArrowLeft");
  await expect(tip).toContainText(/x: 32\.5 in\s+Mean: 131 lb/);
  for (let press = 0; press < 12; press += 1) await shear.press("ArrowLeft");
  await expect(page.locator(".diagram [aria-live]").first()).toContainText("Mean: 581 lb");
  await shear.press("Escape");
  await expect(tip).toHaveCount(0);
});

test("a canvas has the screen's own pixels, and follows its size and the theme", async ({ freshApp }) => {
  const app = await freshApp({ ...PHONE, deviceScaleFactor: 3, colorScheme: "dark" });
  await app.openSheet(example("overlap"));
  await app.tab("Charts");
  const densities = chart(app.page, "Stress and strength");
  const ratio = () => densities.evaluate((canvas) => canvas.width / canvas.getBoundingClientRect().width);
  await expect.poll(ratio).toBeCloseTo(3, 2);
  expect(await colours(densities)).toContain("245,154,86");
  await app.page.setViewportSize({ width: 700, height: 390 });
  await expect.poll(async () => (await densities.boundingBox()).width).toBeGreaterThan(280);
  await expect.poll(ratio).toBeCloseTo(3, 2);
  await app.page.emulateMedia({ colorScheme: "light" });
  await expect.poll(() => colours(densities)).toContain(STRESS);
});

test("while the sheet has an error, the last charts stay and are dimmed", async ({ app, page }) => {
  await app.openSheet(example("overlap"));
  await app.write(`${example("overlap")}oops = `);
  await expect(page.locator(".chart.stale")).toHaveCount(2);
  expect(await colours(chart(page, "Stress and strength"))).toContain(STRESS);
});
