// Says why the page stays empty, where it cannot start. Written for old browsers too.
(function () {
  function explain(reason) {
    var text = document.getElementById("splash-text");
    if (text) text.textContent = reason;
  }

  // The page takes this over once it runs. Until then, a dark screen must not flash white.
  if (matchMedia("(prefers-color-scheme: dark)").matches) document.documentElement.setAttribute("data-theme", "dark");

  // The smallest module that uses SIMD: one function, which returns i8x16.splat(0).
  var probe = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0, 10, 8, 1, 6, 0, 65, 0, 253, 15, 11];

  if (typeof WebAssembly !== "object" || !WebAssembly.validate(new Uint8Array(probe))) {
    explain("Pfail needs WebAssembly with SIMD, which this browser lacks. Please use Chrome or Edge 114, Firefox 125, Safari 17, or a later one.");
  } else if (location.protocol === "file:") {
    explain("Browsers do not run Pfail from a file. Put this folder on a web server, and open it from there.");
  } else {
    addEventListener("error", function () {
      explain("Pfail could not be loaded. Check the connection, and reload the page.");
    }, true);
  }
})();
