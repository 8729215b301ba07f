// Says why the page cannot start, where it cannot. Old browsers must be able to run this, unlike loader.js.

/** Replaces the progress bar with a message. It does nothing once the app has started. */
function showLoadingFailure(message) {
  var status = document.getElementById("splash-status");
  if (status) status.textContent = message || "Pfail could not be loaded. Check the connection, and reload the page.";
}

(function () {
  function refuse(reason) {
    document.getElementById("splash").setAttribute("data-unsupported", "");
    showLoadingFailure(reason);
  }

  // The page takes this over once it runs. Until then, a dark screen must not flash white.
  if (matchMedia("(prefers-color-scheme: dark)").matches) document.documentElement.setAttribute("data-theme", "dark");

  // The smallest module that uses SIMD: one function, which returns i8x16.splat(0).
  var probe = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(probe))) {
    refuse("Pfail needs WebAssembly with SIMD, which this browser lacks. Please use Chrome or Edge 114, Firefox 125, Safari 17, or a later one.");
  } else if (location.protocol === "file:") {
    refuse("Browsers do not run Pfail from a file. Put this folder on a web server, and open it from there.");
  } else {
    // The loader reports its own failures. This is for a loader that never arrives.
    addEventListener("error", function (event) {
      if (event.target.tagName === "SCRIPT") showLoadingFailure();
    }, true);
  }
})();
