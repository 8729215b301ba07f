// Trunk's last step: joins the styles, names the programs in the page, and adds the security policy, the service worker
// and the single file.
// Usage: node scripts/finish-site.js [FOLDER]   (default: Trunk's staging folder)
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";

import { sha256, singleFile } from "./single-file.js";

const site = process.argv[2] ?? process.env.TRUNK_STAGING_DIR;
const inSite = (...names) => path.join(site, ...names);
const integrityOf = (names) => Object.fromEntries(names.sort().map((name) => [name, sha256(readFileSync(inSite(name)))]));
const shortId = (value) => createHash("sha256").update(JSON.stringify(value)).digest("hex").slice(0, 16);

/** Trunk gives workers no content hash, so a cache could pair an old one with a new page. */
function moveWorkers() {
  const programs = readdirSync(site).flatMap((name) => name.match(/^(.+)_loader\.js$/)?.[1] ?? []);
  const files = programs.flatMap((program) => [`${program}.js`, `${program}_bg.wasm`]);
  const folder = `workers-${shortId(integrityOf(files))}/`;
  mkdirSync(inSite(folder));
  for (const name of files) renameSync(inSite(name), inSite(folder, name));
  for (const program of programs) {
    rmSync(inSite(`${program}_loader.js`));
    // Trunk's own loader drops a failure to load, and the page would never hear of it.
    const start = `wasm_bindgen({ module_or_path: "${program}_bg.wasm" }).catch((error) => reportError(error));`;
    writeFileSync(inSite(folder, `${program}_loader.js`), `importScripts("${program}.js");\n${start}\n`);
  }
  return folder;
}

/** One file is a third smaller than its parts when gzipped, and takes one request. Gives the page that names it. */
function joinStyles(html) {
  const links = html.match(/<link\b[^>]*\brel=["']?stylesheet\b[^>]*>/g);
  const parts = links.map((link) => link.match(/[\w-]+\.css/)[0]);
  const styles = parts.map((name) => readFileSync(inSite(name), "utf8")).join("\n");
  const name = `style-${shortId(styles)}.css`;
  for (const part of parts) rmSync(inSite(part));
  writeFileSync(inSite(name), styles);
  // With a hash to check, a sandboxed frame could not load it, and would say what is wrong without any styles.
  const joined = `<link rel="stylesheet" href="${name}">`;
  return links.reduce((html, link, index) => html.replace(link, index ? "" : joined), html);
}

/** A policy in the page cannot restrict who frames it, which suits the Embed view. */
const SECURITY_POLICY = [
  "default-src 'none'",
  "script-src 'self' 'wasm-unsafe-eval'",
  "style-src 'self'",
  "style-src-attr 'unsafe-inline'",
  "img-src 'self' blob: data:",
  ...["connect-src", "font-src", "manifest-src", "worker-src"].map((kind) => `${kind} 'self'`),
  "base-uri 'none'",
  "form-action 'none'",
].join("; ");

// The single file is written last: it is no part of the offline copy.
rmSync(inSite("pfail.html"), { force: true });
const workers = moveWorkers();
const html = joinStyles(readFileSync(inSite("index.html"), "utf8"));
const names = readdirSync(site, { recursive: true }).filter((name) => statSync(inSite(name)).isFile());
const files = integrityOf(names.map((name) => name.replaceAll(path.sep, "/")).filter((name) => name !== "index.html"));
const serviceWorker = readFileSync(new URL("../static/service-worker.js", import.meta.url), "utf8");
const program = names.find((name) => name.startsWith("page-") && name.endsWith(".wasm"));
const id = shortId([html, SECURITY_POLICY, files, serviceWorker]);

const charset = html.match(/<meta charset[^>]*>/)?.[0];
if (!charset) throw new Error("index.html has no <meta charset> to put the security policy after");
const tags = [
  `<meta http-equiv="Content-Security-Policy" content="${SECURITY_POLICY}">`,
  `<meta name="workers" content="${workers}">`,
  `<meta name="program" content="${program}">`,
  `<meta name="program-size" content="${statSync(inSite(program)).size}">`,
  `<meta name="release" content="${id}">`,
];
writeFileSync(inSite("index.html"), html.replace(charset, charset + tags.join("")));
writeFileSync(inSite("service-worker.js"), `const RELEASE = ${JSON.stringify({ id, files }, null, 2)};\n${serviceWorker}`);

const read = (name) => readFileSync(inSite(name));
const filesOf = (stem) => ({ script: `${stem}.js`, wasm: `${stem}_bg.wasm` });
const programs = { page: filesOf(program.replace("_bg.wasm", "")), worker: filesOf(`${workers}worker`), files: filesOf(`${workers}files`) };
const styles = read(names.find((name) => name.endsWith(".css"))).toString();
writeFileSync(inSite("pfail.html"), singleFile({ styles, programs, read }));
