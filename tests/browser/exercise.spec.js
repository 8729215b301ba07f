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

test("an exercise's steps keep the answer back until the algebra reaches it", async ({ app, page }) => {
  await app.openSheet(example("shaft"), "&view=exercise");
  await app.button("Show the solution step by step").click();
  const solution = page.getByRole("region", { name: "Solution", exact: true });
  const steps = solution.getByRole("heading", { level: 3 });
  for (let count = 1; count <= 6; count++) {
    await expect(steps).toHaveCount(count);
    await expect(solution).not.toContainText(/1\.659|1\.7\sin/);
    await app.button("Next step").click();
  }
  await expect(steps.last()).toHaveText("Solving for the limit");
  await expect(solution).toContainText("1.659");
});

test("an exercise that asks for pf is solved for pf, though its sheet has a find", async ({ app, page }) => {
  await app.openSheet(example("cylinder-cover"), "&view=exercise&ask=pf");
  await app.field("Your answer").fill("8.9e-5");
  await app.button("Check").click();
  await expect(page.locator(".solution .conclusion")).toContainText("The probability of failure is 8.91");
});
