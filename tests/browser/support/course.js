// A course's web space: another site than Pfail's, with pages that frame it.
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";

import { serve } from "../../../scripts/static-server.js";
import { test as base } from "./fixtures.js";

export const test = base.extend({
  /** `upload` puts a file on the site, and `visit` opens a page of this markup and gives its frame. */
  course: async ({ page, watch }, use, testInfo) => {
    const folder = testInfo.outputPath("course");
    mkdirSync(folder, { recursive: true });
    const server = await serve(folder);
    watch.allowOrigin(server.url);
    const upload = (name, content) => writeFileSync(path.join(folder, name), content);
    const visit = async (markup) => {
      upload("index.html", `<!doctype html><link rel="icon" href="data:,">${markup}`);
      await page.goto(server.url);
      return page.frameLocator("iframe");
    };
    await use({ upload, visit });
    await server.close();
  },
});
