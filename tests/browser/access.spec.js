// Accessibility: axe-core on every view, and the page from the keyboard alone.
import { PHONE, example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

for (const [name, options] of [["light, on a desktop", {}], ["dark, on a phone", { ...PHONE, colorScheme: "dark" }]]) {
  test(`axe-core finds no violation: ${name}`, async ({ freshApp }) => {
    test.slow();
    const app = await freshApp(options);
    const check = async (state) => expect.soft(await app.violations(), state).toEqual([]);
    await app.openSheet(example("shaft"));
    await check("the form");
    for (const opener of ["Examples", "Share", "Help"]) {
      await app.button(opener).click();
      await check(opener);
      await app.page.keyboard.press("Escape");
    }
    await app.write(`${example("shaft")}y = sin(45)\nz = F`);
    await app.page.keyboard.type("_");
    await expect(app.page.getByRole("listbox")).toBeVisible();
    await check("the editor, with an error, a warning and suggestions");
    for (const view of ["present", "embed", "exercise"]) {
      await app.openSheet(example("lap-joint"), `&view=${view}`);
      await check(view);
    }
    await app.field("Your answer").fill("0.00123");
    await app.button("Check").click();
    await check("a solved exercise");
    await app.open("#v1.AAAA");
    await check("a damaged link");
  });
}

test("a problem is opened, changed and shared from the keyboard", async ({ app, page }) => {
  const tabTo = async (target) => {
    for (let presses = 0; !(await target.evaluate((element) => element === document.activeElement)); presses += 1) {
      expect(presses, `${target} can be reached`).toBeLessThan(200);
      await page.keyboard.press("Tab");
    }
  };
  await app.open();
  await tabTo(app.button("Examples"));
  for (const key of ["Enter", "ArrowDown", "ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  await expect(app.headline).toContainText("n = 11");
  await expect(app.button("Examples")).toBeFocused();

  await tabTo(app.button("Share"));
  await page.keyboard.press("Enter");
  await tabTo(app.field("Exercise link"));
  await page.keyboard.press("Escape");
  await expect(app.button("Share")).toBeFocused();

  await tabTo(page.getByRole("tab", { name: "Form" }));
  await page.keyboard.press("ArrowRight");
  await expect(app.editor).toBeVisible();
  await page.keyboard.press("ArrowLeft");
  await tabTo(app.field("Slider for n"));
  await page.keyboard.press("ArrowRight");
  await expect(app.field("Value of n")).toHaveValue("12");
  await tabTo(app.button("Use"));
  await page.keyboard.press("Enter");
  await expect(app.field("Value of n")).toHaveValue("11");
});

test("colours follow the system, until the user picks the others", async ({ app, page }) => {
  await app.open();
  await page.emulateMedia({ colorScheme: "dark" });
  await expect(page.locator("html")).toHaveCSS("color-scheme", "dark");
  await app.button("Use light colours").click();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "light");
  for (const colorScheme of ["light", "dark"]) {
    await page.emulateMedia({ colorScheme });
    // The change reaches the page in its next frame.
    await page.evaluate(() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve))));
  }
  await page.reload();
  await expect(page.locator("html")).toHaveCSS("color-scheme", "light");
  await app.button("Use dark colours").click();
  expect(await page.evaluate(() => localStorage.length)).toBe(0);
});
