// The content security policy. Every other test also fails if it blocks anything that the page needs.
import { serve } from "../../scripts/static-server.js";
import { expect, test } from "./support/fixtures.js";

for (const name of ["index.html", "pfail.html"]) {
  test(`markup that got into ${name} could run no script, and reach no other site`, async ({ app, page, watch }) => {
    const other = await serve("static");
    watch.allowOrigin(other.url);
    watch.allow(/Content Security Policy/);
    await app.open(name);
    await page.evaluate((other) => {
      globalThis.refused = new Set();
      addEventListener("securitypolicyviolation", (event) => globalThis.refused.add(event.effectiveDirective));
      const markup = `
        <script>globalThis.ran = true</script>
        <img src="${other}icon.svg" onerror="globalThis.ran = true">
        <style>body { display: none }</style>
        <iframe src="${other}"></iframe>
        <base href="${other}">`;
      document.body.append(document.createRange().createContextualFragment(markup));
      fetch(other).catch(() => {});
    }, other.url);
    await expect
      .poll(() => page.evaluate(() => [...globalThis.refused].sort()))
      .toEqual(["base-uri", "connect-src", "frame-src", "img-src", "script-src-attr", "script-src-elem", "style-src-elem"]);
    expect(await page.evaluate(() => globalThis.ran)).toBeUndefined();
    await other.close();
  });
}
