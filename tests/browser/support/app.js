// The page, as a user sees it.
import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** The text of one of the gallery's sheets. */
export const example = (id) => readFileSync(`src/gallery/sheets/${id}.pf`, "utf8");

/** The five textbook problems, each with what its answer must say. The values are from the closed forms. */
export const TEXTBOOK = {
  shaft: ["d ≥ 1.659 in", "“Bending at the second load” governs", "4.49×10⁻⁶", "≥ 1.558 in"],
  "lap-joint": ["Bolt shear most likely", "0.00121", "4.26×10⁻⁴⁸", "1.98×10⁻⁵", "6.88×10⁻¹⁰", "0.00123"],
  "cylinder-cover": ["n = 11", "n ≥ 10.92", "8.91×10⁻⁵", "3.748", "At 10, "],
  "shear-joint": ["P ≤ 4137 N", "“Bolt shear” governs", "3.01×10⁻⁵", "2.15×10⁻¹⁴", "≤ 7725 N"],
  "bell-crank": ["Pin B most likely", "0.00199", "0.979", "−2.029"],
};

/** A sheet with no exact solution. Pr(ABC > t) = 1 − t(1 − ln t + ln²t / 2), which is 0.0333. */
export const NEEDS_WORKER = {
  text: "A ~ Uniform(0, 1)\nB ~ Uniform(0, 1)\nC ~ Uniform(0, 1)\nfail when A * B * C > 0.5",
  answer: /= 0\.03[34]/,
};

const PANE_OF = {
  Form: "Problem",
  Sheet: "Problem",
  Charts: "Charts",
  Design: "Charts",
  "What matters": "Charts",
  Plane: "Charts",
  "Worked solution": "Solution",
  Methods: "Solution",
};

export class App {
  constructor(page, site) {
    this.page = page;
    this.site = site;
    this.answer = page.getByRole("region", { name: "Answer" });
    this.editor = page.getByRole("textbox", { name: "Sheet", exact: true });
    this.headline = this.answer.locator(".headline");
    this.sampling = page.getByRole("region", { name: "Monte Carlo" });
    this.notices = page.locator(".notices");
  }

  /** Opens the site, with a fragment if one is given. */
  async open(fragment = "") {
    await this.page.goto(this.site + fragment);
    await this.page.locator(".app").waitFor();
  }

  /** Opens a sheet by its link, and waits for its answer. `view` is such as "&view=present". */
  async openSheet(text, view = "") {
    await this.open(`#text=${encodeURIComponent(text)}${view}`);
    await this.settled();
  }

  /** Waits until the answer belongs to the sheet as it now stands, or the sheet has an error. */
  async settled() {
    await expect(this.page.locator(".app")).toHaveAttribute("data-busy", "false");
  }

  button(name) {
    return this.page.getByRole("button", { name, exact: true });
  }

  /** A field, list or slider of the form, such as "mean of P". */
  field(name) {
    return this.page.getByLabel(name, { exact: true });
  }

  /** The link that Share gives, or another of its dialog, such as "Exercise link". */
  async link(kind = "Link") {
    await this.button("Share").click();
    const link = await this.field(kind).inputValue();
    await this.page.keyboard.press("Escape");
    return link;
  }

  /** Opens a whole address, and waits for its answer. */
  async follow(link) {
    await this.page.goto(link);
    await this.settled();
  }

  /** For each canvas: how many of its pixels have a strong colour, and a digest of them all. */
  charts(selector = ".chart.densities canvas, .chart.convergence canvas") {
    return this.page.locator(selector).evaluateAll((canvases) =>
      canvases.map((canvas) => {
        const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
        let [coloured, digest] = [0, 0];
        for (let at = 0; at < data.length; at += 4) {
          const pixel = data.subarray(at, at + 3);
          coloured += Math.max(...pixel) - Math.min(...pixel) > 60;
          digest = (Math.imul(digest, 31) + pixel[0]) | 0;
        }
        return { coloured, digest };
      }),
    );
  }

  /** Chooses an item of a header menu. */
  async choose(menu, item) {
    await this.page.getByRole("banner").getByRole("button", { name: menu, exact: true }).click();
    await this.page.locator(".menu-items:visible").getByRole("button", { name: item }).click();
  }

  /** Shows a tab: "Form", "Sheet", "Charts", "Worked solution", "Methods" and so on. On a phone, its pane first. */
  async tab(name) {
    const panes = this.page.getByRole("navigation", { name: "Panes" });
    if (name in PANE_OF && (await panes.isVisible())) await panes.getByRole("button", { name: PANE_OF[name] }).click();
    await this.page.getByRole("tab", { name, exact: true }).click();
  }

  async text() {
    await this.tab("Sheet");
    return this.editor.inputValue();
  }

  /** Replaces the sheet in the text editor. */
  async write(text) {
    await this.tab("Sheet");
    await this.editor.fill(text);
    await this.settled();
  }

  /** What axe-core finds wrong with the page as it stands. */
  async violations() {
    await this.page.evaluate(readFileSync(new URL(import.meta.resolve("axe-core/axe.min.js")), "utf8"));
    const { violations } = await this.page.evaluate(() => globalThis.axe.run());
    return violations.flatMap((rule) => rule.nodes.map((node) => `${rule.id}: ${node.target} ${node.failureSummary}`));
  }
}
