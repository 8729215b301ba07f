// Finds the browsers that are installed on this machine. PFAIL_CHROMIUM and PFAIL_FIREFOX name others.
// As a program, prints the path of the browser named, or fails.
import { existsSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

const PROGRAMS = {
  chromium: [
    "chromium",
    "chromium-browser",
    "google-chrome",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ],
  firefox: ["firefox-esr", "firefox", "/Applications/Firefox.app/Contents/MacOS/firefox"],
};

export function findBrowser(name) {
  const setting = `PFAIL_${name.toUpperCase()}`;
  const folders = process.env.PATH.split(path.delimiter);
  const installed = PROGRAMS[name].flatMap((program) => folders.map((folder) => path.resolve(folder, program)));
  const found = process.env[setting] ?? installed.find(existsSync);
  if (!found) throw new Error(`${name} is not on PATH: install it, or set ${setting}`);
  return found;
}

if (process.argv[1] === fileURLToPath(import.meta.url)) console.log(findBrowser(process.argv[2]));
