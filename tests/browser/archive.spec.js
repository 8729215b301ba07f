// The packed site, unpacked away from the project.
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";

import { serve } from "../../scripts/static-server.js";
import { App, TEXTBOOK, example } from "./support/app.js";
import { SITE, expect, test } from "./support/fixtures.js";

let folder;

test.beforeAll(() => {
  folder = mkdtempSync(path.join(tmpdir(), "pfail-"));
  const archive = execFileSync("scripts/pack", [SITE, folder], { encoding: "utf8" }).trim();
  execFileSync("tar", ["-xzf", archive, "-C", folder]);
});

test.afterAll(() => rmSync(folder, { recursive: true }));

for (const base of ["/", "/~lecturer/me301/pfail/"]) {
  test(`the archive solves the textbook problems under ${base}`, async ({ page, watch }) => {
    const server = await serve(path.join(folder, "pfail"), { base });
    watch.allowOrigin(server.url);
    try {
      const app = new App(page, server.url);
      for (const [id, phrases] of Object.entries(TEXTBOOK)) {
        await app.openSheet(example(id));
        for (const phrase of phrases) await expect(app.answer).toContainText(phrase);
      }
      await expect(app.sampling).toContainText("10 million samples in");
    } finally {
      await page.close();
      await server.close();
    }
  });
}
