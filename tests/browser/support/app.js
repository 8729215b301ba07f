// The page, as a user sees it.
import { readFileSync } from "node:fs";

import { expect } from "@playwright/test";

export const PHONE = { viewport: { width: 390, height: 844 }, hasTouch: true, isMobile: true };

/** The text of one of the gallery's sheets. */
export const example = (id) => readFileSync(`src/gallery/sheets/${id}.pf`, "utf8");

export class App {
  constructor(page, site) {
    this.page = page;
    this.site = site;
    this.answer = page.getByRole("region", { name: "Answer" });
    this.editor = page.getByRole("textbox", { name: "Sheet" });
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

  /** Chooses an item of a header menu. */
  async choose(menu, item) {
    await this.page.getByRole("banner").getByRole("button", { name: menu, exact: true }).click();
    await this.page.locator(".menu-items:visible").getByRole("button", { name: item }).click();
  }

  /** Shows a tab: "Form", "Sheet", "Worked solution", "Methods" and so on. */
  async tab(name) {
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
