import { readdirSync } from "node:fs";

import { PHONE, example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

const solution = (page) => page.getByRole("tabpanel", { name: "Worked solution" });

test("the worked solution is typeset in the bundled font, from the givens to the answer", async ({ app, page }) => {
  await app.openSheet(example("cylinder-cover"));
  await expect(solution(page).getByRole("heading")).toHaveText([
    "Given",
    "Equilibrium",
    "Derived quantities",
    "Probability of failure: Bolt tension",
    "Design",
    "Answer",
  ]);
  await expect(solution(page).locator("mn", { hasText: "20.45" }).first()).toBeVisible();
  await expect(solution(page).locator(".conclusion")).toContainText("at least 11");
  const fonts = () => page.evaluate(() => [...document.fonts].map((font) => `${font.family} ${font.status}`).join());
  await expect.poll(fonts).toMatch(/Pfail Math"? loaded/);
});

test("markup in a sheet stays text in the solution", async ({ app, page }) => {
  const markup = "<b>x</b> &amp; <math><mi>";
  await app.openSheet(`S ~ N(0, 1) # ${markup}\nc = 2\nd = 2*c # ${markup}\nfail "${markup}" when S > d\nfail when S < -d`);
  await expect(solution(page).getByRole("cell", { name: markup, exact: true })).toHaveCount(2);
  await expect(solution(page).locator("b")).toHaveCount(0);
  expect(await app.violations()).toEqual([]);
});

test("the deepest formula that is allowed is read, solved and left out of the working", async ({ app, page }) => {
  await app.openSheet(`S ~ N(0, 1)\nc = ${"abs(".repeat(200)}3${")".repeat(200)}\nfail when S > c`);
  await expect(solution(page).locator(".conclusion")).toContainText("0.00135");
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("every formula of every example fits, or scrolls within its own line", async ({ app, page }) => {
    test.slow();
    for (const file of readdirSync("src/gallery/sheets")) {
      await app.openSheet(example(file.replace(".pf", "")));
      await expect(solution(page).locator(".conclusion")).toBeAttached();
      const clipped = await solution(page).evaluate(async (panel) => {
        await document.fonts.ready;
        const edge = panel.getBoundingClientRect().right + 1;
        const tooWide = [...panel.querySelectorAll("math")].filter(
          (math) => !math.closest(".solution .scrolls") && math.getBoundingClientRect().right > edge,
        );
        const tooTall = [...panel.querySelectorAll(".equation")].filter((line) => line.scrollHeight > line.clientHeight + 1);
        return [...tooWide, ...tooTall].map((element) => element.textContent);
      });
      expect(clipped, file).toEqual([]);
    }
  });
});
