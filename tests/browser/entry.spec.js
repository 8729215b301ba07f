// Entering a problem: by touch, with a decimal comma, from a starter, and after a mistake.
import { PHONE, example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

/** Puts a finger down at a share of the way along `target`, and moves it through offsets in pixels. */
async function swipe(target, share, offsets) {
  const { x, y, width, height } = await target.boundingBox();
  const screen = await target.page().context().newCDPSession(target.page());
  const touch = (type, [dx, dy]) =>
    screen.send("Input.dispatchTouchEvent", { type, touchPoints: [{ x: x + share * width + dx, y: y + height / 2 + dy }] });
  await touch("touchStart", [0, 0]);
  for (const offset of offsets) await touch("touchMove", offset);
  await screen.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
}

const line = (dx, dy) => [0.05, 0.1, 0.2, 0.4, 0.6, 0.8, 1].map((share) => [share * dx, share * dy]);

test.describe("on a phone", () => {
  test.use(PHONE);

  for (const [name, share, dx] of [["track", 0.9, 0], ["track, aslant", 0.2, 50], ["thumb", 0.5, -20]]) {
    test(`a swipe that starts on a slider's ${name} scrolls, and changes nothing`, async ({ app, page }) => {
      await app.open();
      await app.choose("New", "Blank");
      const slider = app.field("Slider for mean of R");
      const position = await slider.inputValue();
      await swipe(slider, share, line(dx, -160));
      await expect.poll(() => page.evaluate(() => scrollY)).toBeGreaterThan(50);
      await expect(app.field("mean of R")).toHaveValue("420");
      await expect(slider).toHaveValue(position);
      await expect(app.button("Undo")).toBeDisabled();
      await slider.press("ArrowRight");
      await expect(app.field("mean of R")).toHaveValue("425");
    });
  }

  test("a drag along a slider moves it", async ({ app }) => {
    await app.open();
    await app.choose("New", "Blank");
    await swipe(app.field("Slider for mean of R"), 0.5, line(40, 4));
    await expect.poll(async () => Number(await app.field("mean of R").inputValue())).toBeGreaterThan(480);
  });

  test("a tap selects a number, and its keypad has a minus, an exponent and a way to letters", async ({ app, page }) => {
    await app.open();
    await app.choose("New", "Blank");
    const field = app.field("mean of S");
    await field.tap();
    await expect(field).toHaveAttribute("inputmode", "decimal");
    await expect(field).toHaveAttribute("autocorrect", "off");
    await app.button("Minus").tap();
    await page.keyboard.type("2");
    await app.button("Exponent").tap();
    await page.keyboard.type("2");
    await expect(field).toHaveValue("-2e2");
    await app.button("abc").tap();
    await expect(field).toHaveAttribute("inputmode", "text");
    await expect(field).toBeFocused();
    expect(await app.text()).toContain("S ~ Normal(-2e2, 30) MPa");
    await expect(app.editor).toHaveAttribute("autocorrect", "off");
  });

  test("an error names its field, and a tap goes there from any pane", async ({ app }) => {
    await app.openSheet(example("cylinder-cover"));
    for (const [name, bad, good] of [["sd of Sa", "(2", "2000"], ["Value of dB", "", "0.8"], ["mean of P", "unheard", "350"]]) {
      await app.field(name).fill(bad);
      await app.button("Charts").tap();
      await app.button(`Out of date: ${name} has an error`).tap();
      await expect(app.field(name)).toBeFocused();
      await expect(app.field(name)).toBeInViewport();
      await app.field(name).fill(good);
    }
  });

  test("a new formula is typed over, a new mode is valid, and each mode shows its own pf", async ({ app, page }) => {
    await app.open();
    await app.choose("New", "Rod");
    await app.button("Add formula").tap();
    await app.field("Formula of Y1").tap();
    await page.keyboard.type("2 * d");
    await expect(app.field("Formula of Y1")).toHaveValue("2 * d");
    await app.button("Add failure mode").tap();
    // Y1 is a length, so the new mode repeats the rod's own.
    await expect(page.locator(".own-pf")).toHaveText(["pf 0.00377", "pf 0.00377"]);
  });

  test("a result that does not fit its unit leads to its formula", async ({ app }) => {
    await app.openSheet("w ~ Normal(10, 1) kN/m\nM = w * (2 m)^2 / 8 -> kN*m\nfail when M > 7 kN*m");
    await app.field("Unit of w").selectOption("kN");
    await app.button("Out of date: Formula of M has an error").tap();
    await expect(app.field("Formula of M")).toBeFocused();
  });

  test("a deflection is not called a stress", async ({ app }) => {
    await app.openSheet("sag ~ Normal(9, 1) mm\nfail when sag > 12 mm");
    await expect(app.answer.locator(".moments")).toContainText("Demand 9 ± 1 mm");
  });

  test("each starter is solved, and can be sized", async ({ app }) => {
    await app.open();
    // β = (350 − 254.65) / √(25² + 25.465²) = 2.672.
    await app.choose("New", "Rod");
    await expect(app.headline).toContainText("0.00377");
    await app.button("Add goal").tap();
    await expect(app.headline).toContainText("d ≥ 10.65 mm");
    // (250 − s)² = 3.719² (20² + 0.15² s²) gives s = 141.53 MPa, and h² = 750,000 / s.
    await app.choose("New", "Beam");
    await expect(app.headline).toContainText("h ≥ 72.8 mm");
    await app.choose("New", "Shaft");
    await app.tab("Charts");
    await expect(app.answer.getByRole("radio")).toHaveCount(2);
  });
});

test("a decimal comma is understood, and one that may part thousands is asked about", async ({ app, page }) => {
  await app.openSheet("X ~ Normal(1, 0.1)\nfail when X < 0.34");
  await app.field("mean of X").click();
  await page.keyboard.type("0,54");
  // Φ(−2)
  await expect(app.answer.locator(".summary:not(.stale)")).toContainText("0.0228");
  await page.keyboard.press("Tab");
  await expect(app.field("mean of X")).toHaveValue("0.54");
  await app.field("mean of X").click();
  await page.keyboard.type("15,000");
  await expect(page.locator(".entry .fixes button")).toHaveText(["Write 15000", "Write 15.000"]);
});

test("an error in the editor is reached from the answer", async ({ app }) => {
  await app.open();
  await app.write("a = 1\nb = unheard\nX ~ Normal(0, 1)\nfail when X > b");
  await app.button("Out of date: line 2 has an error").click();
  await expect(app.editor).toBeFocused();
  expect(await app.editor.evaluate((area) => area.selectionStart)).toBe("a = 1\nb = ".length);
});

test("names and formulas are typeset until they are edited", async ({ app, page }) => {
  await app.openSheet("F ~ Normal(1, 1) # <b>load</b>\nd = 2\nsigma_a = F / (pi * d^2)\nfail when sigma_a > 1");
  const shown = (name) => page.locator(".field").filter({ has: app.field(name) }).locator("> span");
  await expect(shown("Name of sigma_a").locator("sub")).toHaveText("a");
  await expect(shown("Name of sigma_a")).toHaveText("σa");
  await expect(shown("Formula of sigma_a").locator(".fraction > span")).toHaveText(["F", "π · d2"]);
  await expect(shown("Description of F")).toHaveText("<b>load</b>");
  const field = app.field("Formula of sigma_a");
  await expect(field).toHaveCSS("opacity", "0");
  await field.click();
  await expect(field).toHaveCSS("opacity", "1");
  await expect(field).toHaveValue("F / (pi * d^2)");
});

test("a renamed variable loses the blank problem's description, and keeps its user's", async ({ app }) => {
  await app.open();
  await app.choose("New", "Blank");
  await app.field("Description of R").fill("capacity");
  for (const [old, name] of [["S", "P"], ["R", "C"]]) {
    await app.field(`Name of ${old}`).fill(name);
    await app.field(`Name of ${old}`).press("Enter");
  }
  await expect(app.field("Description of P")).toHaveValue("");
  await expect(app.field("Description of C")).toHaveValue("capacity");
});

test("Recent tells problems of one title apart", async ({ app, page }) => {
  await app.open();
  for (const diameter of ["11", "12"]) {
    await app.choose("New", "Rod");
    await app.field("Value of d").fill(diameter);
  }
  await app.button("Recent").click();
  await expect(page.locator(".recent code")).toHaveText(["d = 12 mm", "d = 11 mm"]);
});
