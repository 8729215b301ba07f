import { example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

test("an exercise link hides the results, refuses a wrong answer and accepts a right one", async ({ app, freshApp }) => {
  await app.openSheet(example("shaft"));
  const student = await freshApp();
  await student.follow(await app.link("Exercise link"));
  for (const [entry, verdict] of [
    ["1.56 in", "another governs"],
    ["1.66", "Give the unit"],
    ["1.66 kN", "a force"],
    ["42.1 mm", "Correct"],
  ]) {
    await expect(student.page.locator("body")).not.toContainText(/1\.65|1\.7 in/);
    await student.field("Your answer").fill(entry);
    await student.field("Your answer").press("Enter");
    await expect(student.page.locator(".ask")).toContainText(verdict);
  }
  await expect(student.headline).toContainText("1.659 in");
});

test("the lecturer sets an exercise's question and tolerance", async ({ app, page }) => {
  await app.openSheet(example("cylinder-cover"));
  await app.button("Share").click();
  await app.field("Question").selectOption("β");
  await page.getByRole("spinbutton").fill("10");
  await app.follow(await app.field("Exercise link").inputValue());
  await expect(page.locator(".ask")).toContainText("reliability index");
  await app.field("Your answer").fill("3.5");
  await app.button("Check").click();
  await expect(page.locator(".ask")).toContainText("Correct");
});

test("an exercise gives its solution one step at a time", async ({ app, page }) => {
  await app.openSheet(example("shaft"), "&view=exercise");
  await app.button("Show the solution step by step").click();
  const [solution, next] = [page.getByRole("region", { name: "Solution", exact: true }), page.getByRole("button", { name: "Next step" })];
  await expect(next).toBeVisible();
  await expect(solution).not.toContainText("1.659");
  while ((await next.isVisible()) && (await next.isEnabled())) await next.click();
  await expect(solution).toContainText("1.659");
});
