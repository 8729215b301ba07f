// Starts the app from the programs that are packed inside pfail.html.
/* global startPfail -- from support.js */

const DAMAGED = "This copy of Pfail is cut short or damaged. Download it again.";

/** Gzipped bytes in base64, as a response. Workers get this function's source, so it must use nothing else here. */
function unpack(base64, type) {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
  // In WebKit, a worker of a page on a disk cannot read a blob.
  const stream = new Response(bytes).body.pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream, { headers: { "Content-Type": type } });
}

const packed = (name) => document.getElementById(name).textContent;
const unpackScript = (name) => unpack(packed(name), "text/javascript").text();
const scriptAddress = (...parts) => URL.createObjectURL(new Blob(parts, { type: "text/javascript" }));

/** A worker of a page on a disk can fetch nothing, so its script carries its program. */
async function workerAddress(name) {
  const program = `(${unpack})("${packed(`${name}.wasm`)}", "application/wasm")`;
  return scriptAddress(await unpackScript(`${name}.js`), `\nwasm_bindgen({ module_or_path: ${program} }).catch((error) => reportError(error));`);
}

async function load() {
  const problem = document.getElementById("packed-problem");
  problem?.remove();
  // A page on a disk cannot read its own file, so Export uses this copy, taken before the app changes anything.
  const blank = document.documentElement.cloneNode(true);
  blank.removeAttribute("data-theme");

  const workers = { worker: await workerAddress("worker"), files: await workerAddress("files") };
  // What the program asks of the page that holds it: see src/worker/host.rs.
  globalThis.pfailHost = {
    isSingleFile: () => true,
    workerAddress: (name) => workers[name],
    blankSingleFile: async () => `<!doctype html>\n${blank.outerHTML}`,
    packedProblem: () => (problem ? [problem.textContent, problem.dataset.settings] : undefined),
  };
  const script = await import(scriptAddress(await unpackScript("page.js")));
  await script.default({ module_or_path: unpack(packed("page.wasm"), "application/wasm") });
}

startPfail(load, DAMAGED);
