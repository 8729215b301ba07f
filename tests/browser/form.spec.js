// The form and its sliders.
import { PHONE, example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

test("the cylinder cover is built from New with the form alone, and needs 11 bolts", async ({ app, page }) => {
  const rename = async (field, name) => {
    await field.fill(name);
    await field.press("Enter");
  };
  const add = async (kind, name) => {
    await app.button(`Add ${kind}`).click();
    await expect(page.locator("input.name:focus")).toBeVisible();
    await page.keyboard.type(`${name}\n`);
  };
  await app.open();
  await app.choose("New", "Blank");

  for (const [old, name, mean, sd] of [["S", "P", "350", "30"], ["R", "Sa", "15000", "2000"]]) {
    await rename(app.field(`Name of ${old}`), name);
    await app.field(`mean of ${name}`).fill(mean);
    await app.field(`sd of ${name}`).fill(sd);
    await app.field(`Unit of ${name}`).selectOption("psi");
  }
  for (const [name, value, unit] of [["D", "12", "in"], ["dB", "0.8", "in"], ["n", "8", ""]]) {
    await add("constant", name);
    await app.field(`Value of ${name}`).fill(value);
    await app.field(`Unit of ${name}`).selectOption(unit);
  }
  await add("formula", "S");
  await app.field("Formula of S").clear();
  await app.field("Formula of S").pressSequentially("P * (pi * D^2 / 4) / (n * pi * dB^2 / 4)");
  await app.field("Left side of Overload").fill("S");
  await app.button("Add goal").click();
  await app.field("Constant to find").selectOption("n");
  await app.field("Allowed values").selectOption("a whole number");
  await app.field("Measure").selectOption("reliability ≥");
  await expect(app.field("Target")).toHaveValue("99.99%");

  await expect(app.headline).toContainText("n = 11");
  await app.button("Use").click();
  await expect(app.field("Value of n")).toHaveValue("11");
  await expect(app.answer.locator(".figures")).toContainText("8.91×10⁻⁵");
});

test("edits keep the sheet's comments and layout", async ({ app }) => {
  const sheet = example("cylinder-cover");
  await app.openSheet(sheet);
  await app.field("sd of P").fill("45");
  await app.field("Description of D").fill("bore");
  await app.field("Family of Sa").selectOption("Lognormal");
  await app.button("Remove the goal").click();
  expect(await app.text()).toBe(
    sheet
      .replace("30^2", "45^2")
      .replace("inner diameter", "bore")
      .replace("N(15000, 2000^2)", "Lognormal(mean=15000, sd=2000)")
      .replace(/^find .*\n/m, ""),
  );
});

test("a field keeps its focus and its text while the line is unreadable", async ({ app, page }) => {
  await app.openSheet(example("cylinder-cover"));
  const field = app.field("mean of P");
  await field.clear();
  await page.keyboard.type("(3 + ");
  await expect(page.locator(".entry .error")).toBeVisible();
  await expect(field).toHaveValue("(3 + ");
  await page.keyboard.type("4) * 50");
  await expect(field).toBeFocused();
  await expect(app.answer.locator(".summary:not(.stale)")).toContainText("8.91×10⁻⁵");
});

test("a name that is taken or malformed is refused, with the reason", async ({ app }) => {
  await app.openSheet(example("cylinder-cover"));
  for (const [name, reason] of [["dB", "already uses"], ["2 D", "starts with a letter"]]) {
    await app.field("Name of D").fill(name);
    await app.field("Name of D").press("Enter");
    await expect(app.notices).toContainText(reason);
    await expect(app.field("Name of D")).toHaveValue("D");
  }
});

test("dragging the shaft's diameter changes pf, the charts and the solution, as one step to undo", async ({ app, page }) => {
  // A design's solution does not depend on the value that is written.
  await app.openSheet(example("shaft").replace(/^find .*$/m, ""));
  const [figures, solution] = [app.answer.locator(".figures"), page.getByRole("tabpanel", { name: "Worked solution" })];
  await app.tab("Worked solution");
  await expect.poll(async () => (await app.charts())[0]?.coloured).toBeGreaterThan(300);
  const before = { figures: await figures.textContent(), solution: await solution.textContent(), charts: await app.charts() };

  await app.field("Slider for d").hover();
  const box = await app.field("Slider for d").boundingBox();
  await page.mouse.down();
  await page.mouse.move(box.x + 0.4 * box.width, box.y + box.height / 2, { steps: 3 });
  await expect(figures).not.toHaveText(before.figures);
  await expect(solution).not.toHaveText(before.solution);
  for (const chart of [0, 1]) {
    await expect.poll(async () => (await app.charts())[chart].digest).not.toBe(before.charts[chart].digest);
  }
  await page.mouse.up();
  expect(Number(await app.field("Value of d").inputValue())).toBeLessThan(1.6);

  await app.button("Undo").click();
  await expect(figures).toHaveText(before.figures);
});

test("sliders move by key, in whole numbers for a count, and go on past their end", async ({ app }) => {
  await app.openSheet(example("cylinder-cover"));
  const slider = app.field("Slider for n");
  await slider.press("ArrowLeft");
  await expect(app.field("Value of n")).toHaveValue("10");
  await slider.press("End");
  await expect(app.field("Value of n")).toHaveValue("17");
  await slider.press("ArrowRight");
  await expect(app.field("Value of n")).toHaveValue("18");
  await app.field("Slider for sd of P").press("ArrowRight");
  expect(await app.text()).toContain("N(350, 31^2) psi");
});

test("sliders move by touch", async ({ freshApp }) => {
  const phone = await freshApp(PHONE);
  await phone.openSheet(example("shaft"));
  const slider = phone.field("Slider for d");
  await slider.evaluate((element) => element.scrollIntoView({ block: "center" }));
  const { x, y, width, height } = await slider.boundingBox();
  const screen = await phone.page.context().newCDPSession(phone.page);
  for (const [type, share] of [["touchStart", 0.5], ["touchMove", 0.65], ["touchMove", 0.8], ["touchEnd"]]) {
    const touchPoints = share ? [{ x: x + share * width, y: y + height / 2 }] : [];
    await screen.send("Input.dispatchTouchEvent", { type, touchPoints });
  }
  await expect(phone.field("Value of d")).toHaveValue(/^2\.\d/);
  await expect(phone.headline).toBeInViewport();
});

test("a sheet of 1,000 variables is shown in pages, and can be edited in both views", async ({ app, page }) => {
  const names = Array.from({ length: 1000 }, (_, index) => `X${index}`);
  await app.openSheet(`${names.map((name) => `${name} ~ Normal(1, 1)\n`).join("")}fail when ${names.join(" + ")} > 1100`);
  // β = 100 / √1000
  await expect(app.answer).toContainText("3.162");
  expect(await page.locator(".entry").count()).toBeLessThan(50);
  await app.button("Previous").click();
  await app.field("mean of X999").fill("11");
  await expect(app.answer).toContainText("2.846");
  expect(await app.text()).toContain("X999 ~ Normal(11, 1)");
});
