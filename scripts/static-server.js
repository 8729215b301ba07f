// A plain file server on the loopback interface: no special headers, no logic.
// Usage: node scripts/static-server.js FOLDER PORT
import { readFile } from "node:fs/promises";
import { createServer } from "node:http";
import path from "node:path";
import { fileURLToPath } from "node:url";

const TYPES = {
  ".css": "text/css",
  ".html": "text/html; charset=utf-8",
  ".js": "text/javascript",
  ".json": "application/json",
  ".png": "image/png",
  ".svg": "image/svg+xml",
  ".txt": "text/plain; charset=utf-8",
  ".wasm": "application/wasm",
  ".webmanifest": "application/manifest+json",
  ".woff2": "font/woff2",
};

/** Serves `folder` under the path `base`. Port 0 takes any free one. `onRequest` hears each path. Resolves to `{ url, close }`. */
export async function serve(folder, { port = 0, base = "/", onRequest } = {}) {
  const root = path.resolve(folder);
  const server = createServer(async (request, response) => {
    try {
      const name = decodeURIComponent(new URL(request.url, "http://localhost").pathname);
      onRequest?.(name);
      const file = path.join(root, name.slice(base.length), name.endsWith("/") ? "index.html" : "");
      if (!name.startsWith(base) || !file.startsWith(root + path.sep)) throw new Error("outside the site");
      const body = await readFile(file);
      response.writeHead(200, { "Content-Type": TYPES[path.extname(file)] ?? "application/octet-stream" });
      response.end(body);
    } catch {
      response.writeHead(404).end("Not found");
    }
  });
  await new Promise((resolve, reject) => server.once("error", reject).listen(port, "127.0.0.1", resolve));
  return {
    url: `http://127.0.0.1:${server.address().port}${base}`,
    close: () => new Promise((resolve) => server.close(resolve).closeAllConnections()),
  };
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const [folder, port] = process.argv.slice(2);
  try {
    const { url } = await serve(folder, { port: Number(port) });
    console.log(`\nPfail is at ${url}  (Ctrl+C stops it)`);
  } catch (error) {
    console.error(`error: cannot serve on port ${port} (${error.code}). Give another: scripts/serve 8081`);
    process.exitCode = 1;
  }
}
