// Giving files to the page, and taking them from it.
import { readFileSync } from "node:fs";

/** Opens a file, given as a path or as Playwright's { name, mimeType, buffer }, with the picker. */
export async function pick(app, file) {
  const chooser = app.page.waitForEvent("filechooser");
  await app.choose("Open", "Open a file");
  await (await chooser).setFiles(file);
}

/** Drops a file on the page. */
export async function drop(app, name, bytes) {
  const dataTransfer = await app.page.evaluateHandle(
    ([name, bytes]) => {
      const carried = new globalThis.DataTransfer();
      carried.items.add(new File([new Uint8Array(bytes)], name));
      return carried;
    },
    [name, [...bytes]],
  );
  await app.page.dispatchEvent("body", "drop", { dataTransfer });
}

/** Chooses an item of the Export menu, and gives the file that it saves. */
export async function exported(app, item) {
  const saved = app.page.waitForEvent("download");
  await app.choose("Export", item);
  const download = await saved;
  const bytes = readFileSync(await download.path());
  return { name: download.suggestedFilename(), bytes, text: bytes.toString() };
}
