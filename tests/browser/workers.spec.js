// The pool of workers: any number of them, and ones that crash, hang or do not load.
import { NEEDS_WORKER, example } from "./support/app.js";
import { expect, test } from "./support/fixtures.js";

const found = (app) => app.page.locator(".sampling-found");

async function withCores(app, value) {
  await app.page.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), value);
  return app;
}

/** In each new worker for which `when()` holds, runs `script` in place of handling any message after the first `sound`. */
function spoilWorkers(page, script, when = () => true, sound = 0) {
  return page.route("**/worker_loader.js", async (route) => {
    const loader = await (await route.fetch()).text();
    const fault = `let heard = 0;
      addEventListener("message", (event) => {
        if (++heard <= ${sound}) return;
        event.stopImmediatePropagation();
        ${script}
      });`;
    await route.fulfill({ contentType: "text/javascript", body: when() ? fault + loader : loader });
  });
}

test("the counts are the same with any number of workers", async ({ freshApp }) => {
  const results = [];
  for (const cores of [1, 3]) {
    const app = await withCores(await freshApp(), cores);
    await app.openSheet(`samples: 12345678\n${example("lap-joint")}`);
    await expect(app.sampling).toContainText("samples in");
    expect(app.page.workers()).toHaveLength(cores);
    results.push(await found(app).textContent());
  }
  expect(results[0]).toMatch(/^1\d,\d{3} failed/);
  expect(results[1]).toBe(results[0]);
});

test("a worker that crashes in mid-run is replaced, and no sample is lost or counted twice", async ({ app, page, freshApp, watch }) => {
  watch.allow(/crash/);
  let started = 0;
  await spoilWorkers(page, 'throw new Error("crash");', () => ++started === 1, 5);
  const sound = await freshApp();
  for (const each of [await withCores(app, 1), sound]) {
    await each.openSheet(NEEDS_WORKER.text);
    await expect(each.headline).toContainText(NEEDS_WORKER.answer);
    await expect(each.sampling).toContainText("10 million samples in");
  }
  expect(started).toBe(2);
  await expect(found(app)).toHaveText(await found(sound).textContent());
});

for (const [fault, message, spoil] of [
  ["always crash", "crashed", (page) => spoilWorkers(page, 'throw new Error("crash");')],
  ["have no script", "could not be loaded", (page) => page.route("**/worker_loader.js", (route) => route.abort())],
  ["have a damaged program", "could not be loaded", (page) => page.route("**/worker_bg.wasm", (route) => route.fulfill({ contentType: "application/wasm", body: "cut" }))],
]) {
  test(`workers that ${fault} are reported, and exact answers go on`, async ({ app, page, watch }) => {
    watch.allow(/crash|ERR_FAILED|WebAssembly/);
    await spoil(page);
    await (await withCores(app, 1)).openSheet(example("cylinder-cover"));
    await expect(app.headline).toContainText("11");
    await expect(app.sampling).toContainText(message);
    await app.write(NEEDS_WORKER.text);
    await expect(app.answer).toContainText(message);

    await page.unrouteAll({ behavior: "ignoreErrors" });
    await app.answer.getByRole("button", { name: "Try again" }).click();
    await expect(app.headline).toContainText(NEEDS_WORKER.answer);
  });
}

test("a worker that is stuck on an abandoned job is replaced", async ({ app, page }) => {
  let started = 0;
  await spoilWorkers(page, 'console.log("stuck"); for (;;);', () => ++started === 1);
  const stuck = page.waitForEvent("console", (message) => message.text() === "stuck");
  await (await withCores(app, 1)).open(`#text=${encodeURIComponent(`${NEEDS_WORKER.text}\n`)}`);
  await stuck;
  await app.write(NEEDS_WORKER.text);
  await expect(app.headline).toContainText(NEEDS_WORKER.answer);
});

test("a solver stops after half a minute unless it is asked to go on, and a silent worker is replaced", async ({ app, page }) => {
  let isSilent = true;
  await spoilWorkers(page, 'console.log("heard");', () => isSilent);
  const heard = () => page.waitForEvent("console", (message) => message.text() === "heard");
  await page.clock.install();
  await Promise.all([heard(), (await withCores(app, 1)).open(`#text=${encodeURIComponent(NEEDS_WORKER.text)}`)]);
  await Promise.all([heard(), page.clock.runFor(31_000)]);
  await expect(app.answer).toContainText("stopped after half a minute");

  await app.button("Run it to the end").click();
  await page.clock.runFor(2000);
  await heard();
  await page.clock.runFor(60_000);
  await expect(app.button("Stop solving")).toBeVisible();
  isSilent = false;
  await page.clock.runFor(61_000);
  await expect(app.headline).toContainText(NEEDS_WORKER.answer);
});

test("the time limit holds when a hidden tab slows the timers, but a computer's sleep does not count", async ({ app, page }) => {
  await spoilWorkers(page, 'console.log("heard");');
  await page.clock.install();
  const heard = page.waitForEvent("console", (message) => message.text() === "heard");
  await Promise.all([heard, (await withCores(app, 1)).open(`#text=${encodeURIComponent(NEEDS_WORKER.text)}`)]);
  // However far this jumps, each timer fires once.
  await page.clock.fastForward("01:00:00");
  await page.clock.runFor(1000);
  await expect(app.button("Stop solving")).toBeVisible();
  await page.clock.pauseAt(await page.evaluate(() => Date.now() + 60_000));
  await expect(app.answer).toContainText("stopped after half a minute");
  // The next worker is still loading.
  await page.unrouteAll({ behavior: "ignoreErrors" });
});

test("a chart of an earlier sheet is dimmed, and is not offered for export", async ({ app, page }) => {
  await (await withCores(app, 1)).openSheet(example("cylinder-cover"));
  await expect(app.sampling).toContainText("10 million samples in");
  await page.workers()[0].evaluate(() => (globalThis.onmessage = null));
  await app.field("Value of n").fill("8");
  await expect(page.locator(".chart.convergence")).toHaveClass(/pending/);
  await app.button("Export").click();
  await expect(page.locator(".menu-chart span")).toHaveText([/^Stress and strength/]);
});

test("a link that asks for minutes of sampling pauses, and goes on when asked", async ({ app }) => {
  const terms = Array.from({ length: 100 }, (_, index) => `exp(x / ${index + 2})`);
  await app.openSheet(`samples: 1e11\nx ~ Normal(0, 1)\nfail when ${terms.join(" + ")} > 110`);
  await expect(app.sampling).toContainText("Paused at 8.98 million of 100 billion");
  await app.button("Continue").click();
  await expect(app.sampling).toContainText(/(?<![\d.])\d\d[\d.]* million of 100 billion/);
  await app.button("Stop").click();
  await expect(app.sampling).toContainText("Stopped at");
});
