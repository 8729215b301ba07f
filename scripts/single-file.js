// Packs the whole app into one page, which needs no server and no network.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";

export const sha256 = (data) => `sha256-${createHash("sha256").update(data).digest("base64")}`;

/** A browser reads every line end as a line feed before it checks a hash. */
const normalised = (text) => text.replaceAll("\r\n", "\n");
const source = (name) => normalised(readFileSync(new URL(`../${name}`, import.meta.url), "utf8"));
const dataAddress = (type, data) => `data:${type};base64,${Buffer.from(data).toString("base64")}`;

/** An element whose content is not markup, and so cannot be escaped. */
function rawElement(tag, attributes, content) {
  if ([`</${tag}`, "<!--"].some((end) => content.toLowerCase().includes(end))) throw new Error(`this would end its <${tag}> early: ${content.slice(0, 80)}`);
  return `<${tag}${attributes}>${content}</${tag}>`;
}

/**
 * `styles` is the site's style sheet, `read` gives a file of the site, and `programs` has the files of each
 * program by its name, as `{ script, wasm }`.
 */
export function singleFile({ styles, programs, read }) {
  const style = normalised(styles).replace(/url\("([\w-]+\.woff2)"\)/g, (_, font) => `url("${dataAddress("font/woff2", read(font))}")`);
  const [support, loader] = [source("static/support.js"), source("static/single-file-loader.js")];
  const pack = (id, file) => rawElement("script", ` type="application/gzip" id="${id}"`, gzipSync(read(file)).toString("base64"));
  const packed = Object.entries(programs).flatMap(([name, { script, wasm }]) => [pack(`${name}.js`, script), pack(`${name}.wasm`, wasm)]);
  // Only a script that already runs can make a blob, so markup that got into the page could still run nothing.
  const policy = [
    "default-src 'none'",
    `script-src '${sha256(support)}' '${sha256(loader)}' blob: 'wasm-unsafe-eval'`,
    `style-src '${sha256(style)}'`,
    "style-src-attr 'unsafe-inline'",
    "img-src blob: data:",
    "font-src data:",
    "worker-src blob:",
    "base-uri 'none'",
    "form-action 'none'",
  ].join("; ");
  // The loader comes before the programs, so that it can report a file that is cut short.
  return `<!doctype html>
<html lang="en" data-single-file>
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Pfail</title>
<link rel="icon" href="${dataAddress("image/svg+xml", source("static/icon.svg"))}">
${rawElement("style", "", style)}
</head>
<body>
<main id="splash">
<div id="splash-status" role="status">
<p>Loading Pfail…</p>
<noscript><p>Pfail needs JavaScript, which cannot run here. Save this file, and open it in a web browser.</p></noscript>
</div>
</main>
${rawElement("script", "", support)}
${rawElement("script", ' type="module"', loader)}
${rawElement("script", ' type="text/plain" id="licences"', `\n${source("LICENSE")}\n${source("style/fonts/pfail-math-license.txt")}`)}
${packed.join("\n")}
</body>
</html>
`;
}
