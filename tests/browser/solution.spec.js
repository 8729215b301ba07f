import { readdirSync } from "node:fs";

import { PHONE, example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

const solution = (page) => page.getByRole("tabpanel", { name: "Worked solution" });

async function openSolution(app, sheet) {
  await app.openSheet(sheet);
  await app.tab("Worked solution");
}

test("the worked solution is typeset in the bundled font, from the givens to the answer", async ({ app, page }) => {
  await openSolution(app, example("cylinder-cover"));
  await expect(solution(page).getByRole("heading")).toHaveText([
    "Given",
    "Equilibrium",
    "Derived quantities",
    "Target",
    "Margin: Bolt tension",
    "Solving for the limit",
    "Rounding",
    "Check",
    "Answer",
  ]);
  await expect(solution(page).locator("mfrac", { hasText: /^78,750n$/ }).first()).toBeVisible();
  await expect(solution(page)).toContainText("squaring brought that root in");
  await expect(solution(page).locator(".conclusion")).toContainText("at least 11");
  const fonts = () => page.evaluate(() => [...document.fonts].map((font) => `${font.family} ${font.status}`).join());
  await expect.poll(fonts).toMatch(/Pfail Math"? loaded/);
});

test("a non-linear problem is worked by hand first, and the solver's checks are behind a fold", async ({ app, page }) => {
  await openSolution(app, "F ~ Gumbel(mean=20, sd=3) kN\nR ~ Gamma(mean=50, cov=10%) kN\nfail when F > R");
  await expect(solution(page).getByRole("heading", { level: 4 })).toHaveText([/^By hand/, /the result to use$/]);
  await expect(solution(page)).toContainText("times too low");
  const check = solution(page).getByText("The integral has a relative error");
  await expect(check).toBeHidden();
  await solution(page).getByText("The solver's own checks").click();
  await expect(check).toBeVisible();
});

test("markup in a sheet stays text in the solution", async ({ app, page }) => {
  const markup = "<b>x</b> &amp; <math><mi>";
  await openSolution(app, `S ~ N(0, 1) # ${markup}\nc = 2\nd = 2*c # ${markup}\nfail "${markup}" when S > d\nfail when S < -d`);
  await expect(solution(page).getByRole("cell", { name: markup, exact: true })).toHaveCount(2);
  await expect(solution(page).locator("b")).toHaveCount(0);
  expect(await app.violations()).toEqual([]);
});

test("the deepest formula that is allowed is read, solved and left out of the working", async ({ app, page }) => {
  await openSolution(app, `S ~ N(0, 1)\nc = ${"abs(".repeat(200)}3${")".repeat(200)}\nfail when S > c`);
  await expect(solution(page).locator(".conclusion")).toContainText("0.00135");
});

test.describe("on a phone", () => {
  test.use(PHONE);

  test("every formula of every example fits, or scrolls within its own line", async ({ app, page }) => {
    test.slow();
    for (const file of readdirSync("src/gallery/sheets")) {
      await openSolution(app, example(file.replace(".pf", "")));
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
