// The address bar, Share, reload and Back.
import { example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

test("the address follows edits, sparingly, and a reload keeps them", async ({ app, page }) => {
  await page.addInitScript(() => {
    const replace = history.replaceState.bind(history);
    globalThis.writes = [];
    history.replaceState = (...call) => globalThis.writes.push(performance.now()) && replace(...call);
  });
  await app.openSheet(example("cylinder-cover"));
  await app.tab("Sheet");
  await app.editor.press("Control+End");
  await app.editor.pressSequentially("# checked on Tuesday, and again on Wednesday");
  const text = await app.text();
  await expect(page).toHaveURL(await app.link());
  const writes = await page.evaluate(() => globalThis.writes);
  // Safari allows 100 in 30 seconds.
  expect(writes.length).toBeLessThanOrEqual(2 + (writes.at(-1) - writes[0]) / 300);
  await page.reload();
  expect(await app.text()).toBe(text);
});

test("Share copies the link", async ({ app, page, context }) => {
  await context.grantPermissions(["clipboard-read", "clipboard-write"]);
  await app.open();
  await app.button("Share").click();
  await expect(page.getByRole("dialog")).toContainText("The link is copied");
  expect(await page.evaluate(() => navigator.clipboard.readText())).toBe(await app.field("Link").inputValue());
});

test("Back and Forward go between problems, with their edits", async ({ app, page }) => {
  await app.openSheet(example("cylinder-cover"));
  await app.field("Value of n").fill("14");
  await app.choose("New", "Blank");
  await expect(app.answer).toContainText("Stress against strength");
  await page.goBack();
  await expect(app.field("Value of n")).toHaveValue("14");
  await page.goForward();
  await expect(app.answer).toContainText("Stress against strength");
});

test("Back returns to the example that a bare address opened", async ({ app, page }) => {
  await app.open();
  await app.choose("New", "Blank");
  await app.field("mean of S").fill("310");
  await expect(page).toHaveURL(await app.link());
  await page.goBack();
  await expect(app.headline).toContainText("1.659 in");
});

test("a cut or damaged link gets a message, and never another problem", async ({ app, page }) => {
  await app.open();
  const link = await app.link();
  const at = link.length - 40;
  for (const bad of [link.slice(0, at), link.slice(0, at) + (link[at] === "A" ? "B" : "A") + link.slice(at + 1)]) {
    await page.goto(bad);
    await expect(page.getByRole("alert")).toContainText("cut short or damaged");
    await page.reload();
    await expect(page.getByRole("alert")).toContainText("cut short or damaged");
    await expect(app.answer).toHaveCount(0);
    await expect(page).toHaveURL(bad);
  }
  await app.button("Open an example").click();
  await expect(app.headline).toContainText("1.659 in");
});
