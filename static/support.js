// What the site and the single file share: saying why the page cannot start. Old browsers must be able to run this.

/** Replaces the progress bar with a message. It does nothing once the app has started. */
function showLoadingFailure(message) {
  var status = document.getElementById("splash-status");
  if (status) status.textContent = message;
}

var isSupported = false;

/** Runs `load`, unless the page has been refused. `failure` says what it means if that fails. */
// eslint-disable-next-line no-unused-vars -- The loaders call it.
function startPfail(load, failure) {
  if (!isSupported) return;
  load().catch(function (error) {
    console.error(error);
    var hasCrashed = error instanceof WebAssembly.RuntimeError;
    showLoadingFailure(hasCrashed ? "Pfail crashed while starting. Please reload the page." : failure);
  });
}

var NOT_LOADED = "Pfail could not be loaded. Check the connection, and reload the page.";

(function () {
  // The page takes this over once it runs. Until then, a dark screen must not flash white.
  if (matchMedia("(prefers-color-scheme: dark)").matches) document.documentElement.setAttribute("data-theme", "dark");

  // The smallest module that uses SIMD: one function, which returns i8x16.splat(0).
  var probe = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];
  var isSite = !document.documentElement.hasAttribute("data-single-file");

  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(probe))) {
    showLoadingFailure("Pfail needs WebAssembly with SIMD, which this browser lacks. Please use Chrome or Edge 114, Firefox 125, Safari 17, or a later one.");
  } else if (isSite && location.protocol === "file:") {
    showLoadingFailure("This page needs a web server. To run Pfail from a disk, open pfail.html in the same folder.");
  } else if (isSite && self.origin === "null") {
    showLoadingFailure("The page around this frame blocks Pfail. Its author must add allow-same-origin to the frame's sandbox, or give a link in place of the frame.");
  } else {
    isSupported = true;
    // A loader reports its own failures. This is for a loader that never arrives.
    addEventListener("error", function (event) {
      if (event.target.tagName === "SCRIPT") showLoadingFailure(NOT_LOADED);
    }, true);
  }
})();
