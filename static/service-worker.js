// Keeps one whole release for use offline. The build puts RELEASE, its id and its files' hashes, above this.
/* global RELEASE */

// Other copies of Pfail, and other sites, may share this origin.
const PREFIX = `pfail ${self.registration.scope} `;
const CACHE = PREFIX + RELEASE.id;

const ownCaches = async () => (await caches.keys()).filter((name) => name.startsWith(PREFIX));

/** All or nothing: while a server is half updated, the release that is already here stays in use. */
async function fill() {
  const download = async ([name, integrity]) => {
    const response = await fetch(name, { cache: "no-cache", integrity });
    if (!response.ok) throw new Error(`${name} is missing`);
    // A copy has no record of redirects, which a page may not be served with.
    return [name, new Response(await response.blob(), { headers: response.headers })];
  };
  // Some hosts add to a page, so that is checked by its id and not by its hash.
  const [page, ...files] = await Promise.all([["./", ""], ...Object.entries(RELEASE.files)].map(download));
  if (!(await page[1].clone().text()).includes(RELEASE.id)) throw new Error("the page is of another release");
  const cache = await caches.open(CACHE);
  await Promise.all([page, ...files].map(([name, response]) => cache.put(name, response)));
}

/** A browser may clear the cache and keep this worker, which is then never installed again. */
async function refill() {
  const kept = await (await caches.open(CACHE)).keys();
  // The page is kept beside the release's files. With no network, the next visit tries again.
  if (kept.length < Object.keys(RELEASE.files).length + 1) await fill().catch(() => {});
}

/** The release before this one is kept, since a page of it that is still open will ask for its workers. */
async function activate() {
  const older = (await ownCaches()).filter((name) => name !== CACHE);
  await Promise.all(older.slice(0, -1).map((name) => caches.delete(name)));
  await self.clients.claim();
}

async function respond(request, name) {
  const cacheNames = name === "./" ? [CACHE] : [CACHE, ...(await ownCaches())];
  for (const cacheName of cacheNames) {
    const response = await caches.match(name, { cacheName, ignoreVary: true });
    if (response) return response;
  }
  return fetch(request);
}

self.addEventListener("install", (event) => event.waitUntil(fill().then(() => self.skipWaiting())));
self.addEventListener("activate", (event) => event.waitUntil(activate()));
self.addEventListener("fetch", (event) => {
  const { request } = event;
  const address = request.url.split(/[?#]/)[0];
  if (request.method !== "GET" || !address.startsWith(self.registration.scope)) return;
  const isPage = ["", "index.html"].includes(address.slice(self.registration.scope.length));
  if (isPage) event.waitUntil(refill());
  // Other pages under the same folder are not ours to answer for.
  if (isPage || request.mode !== "navigate") event.respondWith(respond(request, isPage ? "./" : address));
});
