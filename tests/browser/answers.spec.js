// The answer, its charts, and the Monte Carlo run beside it.
import { PHONE, TEXTBOOK, example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

const SIMPLE = "S ~ Normal(300, 30) MPa\nR ~ Normal(420, 40) MPa\nfail when S > R\n";

test("the page opens on a solved example", async ({ app }) => {
  await app.open();
  await expect(app.headline).toContainText("d ≥ 1.659 in");
  await expect(app.page).toHaveTitle(/Diameter of a shaft/);
});

for (const [id, phrases] of Object.entries(TEXTBOOK)) {
  test(`${id}: the answer, both charts, and the same numbers from its link`, async ({ app, freshApp }) => {
    await app.openSheet(SIMPLE);
    await app.choose("Examples", example(id).match(/^title: (.*)/)[1]);
    await app.settled();
    for (const phrase of phrases) await expect(app.answer).toContainText(phrase);
    await expect(app.sampling).toContainText("10 million samples in");
    await expect.poll(async () => (await app.charts()).map((chart) => chart.coloured > 300)).toEqual([true, true]);

    const link = await app.link();
    expect(link.length).toBeLessThan(1000);
    const other = await freshApp();
    await other.follow(link);
    await expect(other.answer).toHaveText(await app.answer.textContent());
    await expect(other.sampling).toContainText("10 million samples in");
    await expect(other.page.locator(".sampling-found")).toHaveText(await app.page.locator(".sampling-found").textContent());
  });
}

test("typing goes on while workers sample, and the run can be stopped", async ({ app }) => {
  await app.openSheet(`samples: 1e11\n${SIMPLE}`);
  await app.tab("Sheet");
  await app.editor.press("Control+End");
  await app.editor.pressSequentially("width = 12 mm");
  await expect(app.page.locator("#line-value")).toContainText("12 mm");
  await expect(app.sampling).toContainText(/[1-9].* of 100 billion samples/);
  expect(app.page.workers().length).toBeGreaterThan(0);
  await app.button("Stop").click();
  await expect(app.sampling).toContainText("Stopped at");
});

test("an answer that awaits a worker is dimmed, and is never the last sheet's", async ({ app }) => {
  const sheet = (mean) => `A ~ Uniform(0, 1)\nB ~ Uniform(0, 1)\nC ~ Uniform(0, 1)\nfail when A * B * C > ${mean}`;
  await app.openSheet(sheet(0.5));
  // Pr(ABC > t) = 1 − t(1 − ln t + ln²t / 2)
  await expect(app.headline).toContainText(/= 0\.03[34]/);
  await app.tab("Sheet");
  await app.page.evaluate(() => {
    globalThis.shownAsCurrent = new Set();
    const note = () => {
      const current = document.querySelector(".summary:not(.stale) .headline");
      if (current && document.querySelector("textarea").value.endsWith("0.2")) globalThis.shownAsCurrent.add(current.textContent);
      requestAnimationFrame(note);
    };
    note();
  });
  await app.editor.fill(sheet(0.2));
  await expect(app.headline).toContainText(/= 0\.2[12]/);
  const shown = () => app.page.evaluate(() => [...globalThis.shownAsCurrent]);
  await expect.poll(shown).toEqual([await app.headline.textContent()]);
});

test("Use writes the design into the sheet, and changes nothing else", async ({ app }) => {
  await app.openSheet(example("shaft"));
  await app.button("Use").click();
  await expect(app.button("In use")).toBeDisabled();
  expect(await app.text()).toBe(example("shaft").replace("d = 1.7 in", "d = 1.659 in"));
});

test("a target out of reach says so", async ({ app }) => {
  await app.openSheet("R ~ Normal(100, 40)\nA = 2\nfail when 50 / A > R\nfind min A for pf <= 1e-4");
  // However large A is, R is below zero with probability Φ(−2.5).
  await expect(app.answer.locator(".error")).toContainText("0.0062");
});

test("picking a mode changes the charts", async ({ app }) => {
  await app.openSheet(example("lap-joint"));
  await expect(app.page.getByRole("radio", { name: "Bolt shear" })).toBeChecked();
  await app.page.getByRole("radio", { name: "Member bearing" }).check();
  await expect(app.page.locator(".chart-pair")).toContainText("Member bearing");
});

test("nothing is wider than a phone", async ({ freshApp }) => {
  const phone = await freshApp(PHONE);
  for (const id of Object.keys(TEXTBOOK)) {
    for (const view of ["", "&view=present", "&view=exercise"]) {
      await phone.openSheet(example(id), view);
      expect(await phone.page.evaluate(() => document.documentElement.scrollWidth), id + view).toBe(PHONE.viewport.width);
    }
  }
});
