// Downloads the page's program behind a progress bar, and starts it.
/* global NOT_LOADED, startPfail -- from support.js */

// Long enough for a slow phone connection to deliver something.
const STALL_MILLISECONDS = 20_000;

const meta = (name) => document.querySelector(`meta[name=${name}]`).content;
const bar = document.getElementById("splash-progress");
const stalled = document.getElementById("splash-stalled");

/** Moves the bar as the body arrives, and says so while nothing does. */
async function showProgress(pendingBody) {
  const warn = () => (stalled.hidden = false);
  let stall = setTimeout(warn, STALL_MILLISECONDS);
  try {
    const reader = (await pendingBody).getReader();
    // Content-Length will not do: it counts compressed bytes, and the reader gives uncompressed ones.
    bar.max = Number(meta("program-size"));
    for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
      bar.value += chunk.value.length;
      clearTimeout(stall);
      stall = setTimeout(warn, STALL_MILLISECONDS);
      stalled.hidden = true;
    }
  } finally {
    clearTimeout(stall);
  }
}

async function download(url) {
  const response = await fetch(url);
  if (!response.ok) throw new Error(`${url}: ${response.status} ${response.statusText}`);
  return response;
}

async function load() {
  // This is the only request for the program. Safari would not reuse a <link rel="preload"> for it.
  const response = download(meta("program"));
  const progress = showProgress(response.then((response) => response.clone().body));
  const script = import(document.getElementById("program-script").href);
  // The browser compiles the response while it arrives.
  const started = Promise.all([script, response]).then(([script, response]) => script.default({ module_or_path: response }));
  await Promise.all([progress, started]);
}

// What the program asks of the page that holds it: see src/worker/host.rs.
globalThis.pfailHost = {
  isSingleFile: () => false,
  // The folder is named after its contents, so a page gets the workers that were built with it or none.
  workerAddress: (name) => `${meta("workers")}${name}_loader.js`,
  blankSingleFile: async () => (await download("pfail.html")).text(),
  packedProblem: () => undefined,
};

startPfail(load, NOT_LOADED);
