// Fails if what a browser must download before the first answer is over the limit, gzipped.
// Usage: node scripts/download-size.js FOLDER
import { readFileSync } from "node:fs";
import path from "node:path";
import { gzipSync } from "node:zlib";

const LIMIT = 1_000_000;

const read = (name) => readFileSync(path.join(process.argv[2], name));
const named = read("index.html").toString().matchAll(/(?:href|src|content)=["']?\.?\/?([^"'\s>]+\.(?:wasm|js|css))\b/g);
const files = new Set(["index.html", ...Array.from(named, (match) => match[1])]);
if (![...files].some((name) => name.endsWith(".wasm"))) throw new Error("index.html names no wasm file");

let total = 0;
for (const name of files) {
  const size = gzipSync(read(name)).length;
  total += size;
  console.log(`${(size / 1000).toFixed(1).padStart(7)} kB  ${name}`);
}
console.log(`${(total / 1000).toFixed(1).padStart(7)} kB  in all; the limit is ${LIMIT / 1000} kB`);
process.exitCode = total < LIMIT ? 0 : 1;
