// No lost work: the browser's storage, and the menu of recent problems.
import { App, example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

const sheet = (title, strength = 420) => `title: ${title}\nS ~ Normal(300, 30)\nR ~ Normal(${strength}, 40)\nfail when S > R\n`;

/** The sheets in the browser's storage, in the order of their text. */
const stored = (page) =>
  page.evaluate(() => Object.keys(localStorage).filter((key) => key.includes(".problem.")).map((key) => localStorage[key].replace(/^\d+\n/, "")).sort());

async function newTab({ page, site }, fragment) {
  const tab = new App(await page.context().newPage(), site);
  await tab.open(fragment);
  return tab;
}

test("the last keystroke survives a reload, even before the address has it", async ({ app, page }) => {
  await app.openSheet(sheet("Mine"));
  await page.evaluate(() => (history.replaceState = () => {}));
  await app.write(`${sheet("Mine")}half = (`);
  await page.reload();
  expect(await app.text()).toBe(`${sheet("Mine")}half = (`);
  await app.write(sheet("Mine", 500));
  await expect.poll(() => stored(page)).toEqual([sheet("Mine", 500)]);
});

test("edits survive a closed tab", async ({ app, page }) => {
  await app.open();
  await app.write(sheet("Mine"));
  await page.close();
  expect(await (await newTab(app)).text()).toBe(sheet("Mine"));
});

test("a link or an example never replaces the user's own problem", async ({ app, page }) => {
  await app.open();
  await app.write(sheet("Mine"));
  await app.choose("Examples", example("lap-joint").match(/^title: (.*)/)[1]);
  await app.openSheet(sheet("Mine", 999));
  await expect(app.editor).toHaveValue(sheet("Mine", 999));
  expect(await stored(page)).toEqual([sheet("Mine")]);

  await app.write(sheet("Theirs, changed"));
  await expect.poll(() => stored(page)).toEqual([sheet("Mine"), sheet("Theirs, changed")]);
  await app.button("Recent").click();
  await expect(page.locator(".recent span")).toHaveText(["Theirs, changed", "Mine"]);
  expect((await app.violations()).filter((violation) => /recent|menu/.test(violation))).toEqual([]);
  await page.getByRole("button", { name: /^Mine/ }).click();
  await expect(app.editor).toHaveValue(sheet("Mine"));
  await app.write(sheet("Mine", 450));
  await expect.poll(() => stored(page)).toEqual([sheet("Mine", 450), sheet("Theirs, changed")]);
});

test("two tabs on one problem each keep their own edits", async ({ app, page }) => {
  await app.open();
  await app.write(sheet("Shared"));
  const other = await newTab(app);
  await other.write(sheet("Shared", 500));
  await expect.poll(() => stored(page)).toEqual([sheet("Shared", 500)]);
  await app.write(sheet("Shared", 600));
  await other.write(sheet("Shared", 510));
  await expect.poll(() => stored(page)).toEqual([sheet("Shared", 510), sheet("Shared", 600)]);
  await page.reload();
  expect(await app.text()).toBe(sheet("Shared", 600));
});

test("deleting takes two presses, and clearing the editor deletes nothing", async ({ app, page }) => {
  await app.open();
  await app.write(sheet("Mine"));
  await app.write("");
  await app.button("Recent").click();
  await app.button("Delete Mine").click();
  expect(await stored(page)).toEqual([sheet("Mine")]);
  await app.button("Delete for good").click();
  await expect.poll(() => stored(page)).toEqual([]);
});

test("no problem is dropped however many there are, and data of other versions is left alone", async ({ app, page }) => {
  await app.open();
  await page.evaluate(() => {
    for (let index = 0; index < 100; index++) localStorage[`pfail.v1.problem.${index}`] = `${1000 + index}\nx = ${index}`;
    localStorage["pfail.v2.problem.1"] = "1\nlater";
    localStorage["pfail.v1.problem.odd"] = "unreadable";
  });
  await app.write(sheet("Mine"));
  await expect.poll(() => stored(page)).toContain(sheet("Mine"));
  const texts = await stored(page);
  expect(texts).toHaveLength(103);
  expect(texts).toEqual(expect.arrayContaining(["x = 0", "later", "unreadable"]));
});

test("blocked storage gives one notice, and the app goes on", async ({ app, page }) => {
  await page.addInitScript(() => {
    const get = () => {
      throw new DOMException("Access is denied for this document.", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage"]) Object.defineProperty(window, name, { get });
  });
  await app.open();
  await app.write(sheet("Mine"));
  await expect(app.notices).toContainText("blocks storage");
  await app.button("Dismiss").click();
  await app.write(sheet("Mine", 400));
  await expect(app.answer).toContainText("0.0228");
  expect(await app.notices.textContent()).toBe("");
});

test("full storage gives a notice, loses nothing, and saves again once there is room", async ({ app, page }) => {
  await app.open();
  await app.write(sheet("Mine"));
  await page.evaluate(() => {
    localStorage.filler = "";
    for (let size = 2 ** 24; size >= 1; size /= 2) {
      try {
        localStorage.filler += "x".repeat(size);
      } catch {
        // Too much: try half.
      }
    }
  });
  await app.write(sheet("Mine, and longer"));
  await expect(app.notices).toContainText("storage is full");
  expect(await stored(page)).toEqual([sheet("Mine")]);
  await page.evaluate(() => localStorage.removeItem("filler"));
  await app.write(sheet("Mine, with room"));
  await expect.poll(() => stored(page)).toEqual([sheet("Mine, with room")]);
});
