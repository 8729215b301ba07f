// Measurements of the real page in a Chromium tab.

export class Tab {
  /** Opens a sheet as if the machine had `cores` cores, and waits for its answer. */
  static async open(browser, site, text, cores) {
    const context = await browser.newContext({ viewport: { width: 1360, height: 900 }, serviceWorkers: "block" });
    if (cores) {
      await context.addInitScript((value) => Object.defineProperty(navigator, "hardwareConcurrency", { value }), cores);
    }
    const tab = new Tab(await context.newPage(), site);
    await tab.load(text);
    return tab;
  }

  constructor(page, site) {
    this.page = page;
    this.site = site;
    page.setDefaultTimeout(300_000);
  }

  /** Loads the page afresh. Gives the seconds from the start of loading to the final answer. */
  async load(text) {
    await this.page.goto("about:blank");
    await this.page.goto(`${this.site}#text=${encodeURIComponent(text)}`);
    const settled = () => document.querySelector('.app[data-busy="false"] .figures') && performance.now();
    return (await (await this.page.waitForFunction(settled)).jsonValue()) / 1000;
  }

  /** Lets the run that started by itself finish, which also warms the workers up. */
  async finishRun() {
    const button = this.page.locator(".sampling button").first();
    await button.filter({ hasNotText: "Stop" }).waitFor();
    if ((await button.textContent()) !== "Run again") await this.run();
  }

  /** Presses "Run again". Gives the seconds to the end, and the longest that the page's thread was held. */
  run() {
    return this.page.evaluate(
      () =>
        new Promise((resolve, reject) => {
          const button = document.querySelector(".sampling button");
          const start = performance.now();
          let [last, longest] = [start, 0];
          const pulse = setInterval(() => {
            longest = Math.max(longest, performance.now() - last);
            last = performance.now();
          }, 10);
          const observer = new MutationObserver(() => {
            if (button.textContent === "Stop") return;
            observer.disconnect();
            clearInterval(pulse);
            if (button.textContent !== "Run again") reject(new Error(button.parentElement.textContent));
            resolve({ seconds: (performance.now() - start) / 1000, longest });
          });
          observer.observe(button, { subtree: true, characterData: true, childList: true });
          button.click();
        }),
    );
  }

  /** The largest wasm memory among the workers, in bytes. */
  async memory() {
    const sizes = this.page.workers().map((worker) => worker.evaluate("wasm_bindgen.initSync().memory.buffer.byteLength"));
    return Math.max(...(await Promise.all(sizes)));
  }

  /**
   * Drags the first slider, a step a frame. Gives for each step the milliseconds of work until the frame
   * that shows new numbers and a new chart is painted. The wait for the display's next refresh is left out,
   * since a browser hands over pointer events at the start of a frame. Any later frame counts in full.
   */
  drag(steps) {
    return this.page.evaluate(async (steps) => {
      const slider = [...document.querySelectorAll("input[type=range]")].find((input) => input.offsetParent);
      const numbers = () => [...document.querySelectorAll(".answer .summary, .answer table")].map((part) => part.textContent).join();
      const nextTask = () =>
        new Promise((resolve) => {
          const { port1, port2 } = new MessageChannel();
          port1.onmessage = () => resolve(performance.now());
          port2.postMessage(null);
        });
      const nextFrame = () => new Promise((resolve) => requestAnimationFrame(() => resolve(performance.now())));
      let strokes = 0;
      const { stroke } = CanvasRenderingContext2D.prototype;
      CanvasRenderingContext2D.prototype.stroke = function (...path) {
        strokes += this.canvas.closest('[aria-label="Monte Carlo"]') ? 0 : 1;
        stroke.apply(this, path);
      };

      const times = [];
      for (let step = 0; step < steps; step++) {
        const [numbersBefore, strokesBefore] = [numbers(), strokes];
        let frame = nextFrame();
        const start = performance.now();
        slider.stepUp(step % 20 < 10 ? 1 : -1);
        slider.dispatchEvent(new Event("input", { bubbles: true }));
        for (let turn = 0; turn < 100; turn++) await null;
        const handled = performance.now();
        const frameStart = await frame;
        for (let painted = await nextTask(); ; painted = await nextTask()) {
          if (numbers() !== numbersBefore && strokes > strokesBefore) {
            times.push(handled - start + (painted - frameStart));
            break;
          }
          if (painted - start > 10_000) throw new Error("the slider moved, and the answer or charts did not");
          await nextFrame();
        }
      }
      return times;
    }, steps);
  }

  /** Runs the generator-only module in a worker for about `seconds`. Gives samples a second. */
  ceiling(module, variates, seconds) {
    return this.page.workers()[0].evaluate(
      async ({ bytes, variates, seconds }) => {
        globalThis.generator ??= (await WebAssembly.instantiate(new Uint8Array(bytes))).instance.exports;
        const rate = (seconds) => {
          const start = performance.now();
          let chunks = 0;
          for (; performance.now() - start < 1000 * seconds; chunks++) globalThis.generator.draw(...variates);
          return (65_536_000 * chunks) / (performance.now() - start);
        };
        rate(0.1);
        return rate(seconds);
      },
      { bytes: [...module], variates, seconds },
    );
  }

  close() {
    return this.page.context().close();
  }
}
