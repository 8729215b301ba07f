// WebKitGTK, which has Safari's engine, driven by WebDriver on a screen of its own.
import { spawn } from "node:child_process";
import { once } from "node:events";
import { createServer } from "node:net";

import { expect } from "@playwright/test";

/** The key under which WebDriver gives an element's id. */
const ELEMENT = "element-6066-11e4-a52e-4f735466cecf";

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Resolves to one page: `{ goto, evaluate, type, close }`. */
export async function launchWebKit() {
  const screen = spawn("Xvfb", ["-displayfd", "1", "-screen", "0", "1360x900x24"], { stdio: ["ignore", "pipe", "ignore"] });
  const display = `:${parseInt(await once(screen.stdout, "data"))}`;
  const port = await freePort();
  // Without a graphics card, compositing is slow and needs a driver that may be missing.
  const env = { ...process.env, DISPLAY: display, GDK_BACKEND: "x11", WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  const driver = spawn("WebKitWebDriver", [`--port=${port}`], { env, stdio: "ignore" });
  const stop = () => [driver, screen].forEach((program) => program.kill());

  async function send(method, path, body) {
    const response = await fetch(`http://127.0.0.1:${port}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    if (!response.ok) throw new Error(`WebKit, ${path}: ${value.error}: ${value.message}`);
    return value;
  }

  try {
    await expect(() => send("GET", "/status")).toPass({ timeout: 60_000 });
    const session = `/session/${(await send("POST", "/session", { capabilities: {} })).sessionId}`;
    await send("POST", `${session}/window/rect`, { width: 1360, height: 900 });
    const element = async (value) => `${session}/element/${(await send("POST", `${session}/element`, { using: "css selector", value }))[ELEMENT]}`;
    const evaluate = (action, ...args) => send("POST", `${session}/execute/sync`, { script: `return (${action})(...arguments)`, args });
    return {
      async goto(url) {
        // A change of the fragment alone would not load the page again.
        await send("POST", `${session}/url`, { url: "about:blank" });
        await send("POST", `${session}/url`, { url });
        // WebKit is slow to start a large program, above all that of a quick build.
        await expect.poll(() => evaluate(() => document.body.innerText.includes("Loading Pfail")), { timeout: 90_000 }).toBe(false);
      },
      evaluate,
      type: async (selector, text) => send("POST", `${await element(selector)}/value`, { text }),
      close: () => send("DELETE", session).finally(stop),
    };
  } catch (error) {
    stop();
    throw error;
  }
}
