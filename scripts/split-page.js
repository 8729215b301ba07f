// A step of Trunk's release build: cuts the page's program in two, at src/app/later.rs, so that the first
// answer need not wait for the rest. The parts take the place of the whole program that Trunk staged.
import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { promisify } from "node:util";

const run = promisify(execFile);
const site = process.env.TRUNK_STAGING_DIR;
const stage = path.join(site, "parts");
const part = (name) => path.join(stage, name);

// Neither inlining nor the usual order of functions suits gzip, which looks for repeats close together.
const SHRINK = [
  "-Oz",
  "--one-caller-inline-max-function-size=0",
  "--skip-pass=merge-similar-functions",
  "--reorder-functions-by-name",
  "--low-memory-unused",
  "--strip-debug",
  "--strip-producers",
];

function rewrite(file, pattern, replacement) {
  const text = readFileSync(file, "utf8");
  if (!pattern.test(text)) throw new Error(`${file} has nothing that matches ${pattern}`);
  writeFileSync(file, text.replace(pattern, replacement));
}

async function makeParts() {
  const metadata = await run("cargo", ["metadata", "--no-deps", "--format-version=1"]);
  const whole = path.join(JSON.parse(metadata.stdout).target_directory, "wasm32-unknown-unknown/page/page.wasm");
  mkdirSync(stage);
  await run("wasm-split-cli", [whole, stage, "--out-name=page"]);
  const binding = ["--target=web", "--no-typescript", "--keep-lld-exports", "--no-demangle"];
  await run("wasm-bindgen", [...binding, `--out-dir=${stage}`, part("page.wasm")]);
  rmSync(part("page.wasm"));
  const programs = readdirSync(stage).filter((name) => name.endsWith(".wasm"));
  await Promise.all(programs.map((name) => run("wasm-opt", [part(name), "-o", part(name), ...SHRINK])));
  // Streaming is refused where a server does not know the type of a wasm file.
  rewrite(part("__wasm_split.js"), /instantiateStreaming\(src,/g, "instantiate(await (await src).arrayBuffer(),");
  writeFileSync(part("start.js"), 'import start from "./page.js";\n\nawait start();\n');
}

function install() {
  for (const name of readdirSync(site)) if (/^page-.*\.(js|wasm)$/.test(name)) rmSync(path.join(site, name));
  // The folder's name changes with its content, so that no cache can pair parts of two releases.
  const hash = createHash("sha256");
  for (const name of readdirSync(stage).sort()) hash.update(readFileSync(part(name)));
  const folder = `page-${hash.digest("hex").slice(0, 16)}`;
  renameSync(stage, path.join(site, folder));

  const index = path.join(site, "index.html");
  rewrite(index, /<link [^>]*href=["']?\.\/page-[^>]*>/g, "");
  const tags = [
    `<link rel="preload" as="fetch" crossorigin href="${folder}/page_bg.wasm">`,
    ...["page.js", "__wasm_split.js"].map((name) => `<link rel="modulepreload" href="${folder}/${name}">`),
    `<script type="module" src="${folder}/start.js"></script>`,
  ];
  rewrite(index, /<script type=["']?module\b[^]*?<\/script>/, tags.join(""));
}

if (process.env.TRUNK_PROFILE === "release") {
  await makeParts();
  install();
}
