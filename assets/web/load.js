// Unpacks the program and starts it, with a cover over the page until it is up.
// It keeps to old syntax, so that a browser which cannot run the rest still says why.

var loader = (function () {
  "use strict";
  var cover = document.getElementById("cover");
  var status = document.getElementById("status");
  var bar = cover.querySelector("progress");
  var parts = [];
  var hasFailed = false;

  // The first reason is the true one.
  function fail(sentence) {
    if (hasFailed) return;
    hasFailed = true;
    status.textContent = sentence;
    bar.hidden = true;
    cover.hidden = false;
  }

  function hasSimd() {
    // A module whose one function returns a vector of zeros.
    var head = [0, 97, 115, 109, 1, 0, 0, 0, 1, 5, 1, 96, 0, 1, 123, 3, 2, 1, 0];
    return WebAssembly.validate(new Uint8Array(head.concat([10, 8, 1, 6, 0, 65, 0, 253, 15, 11])));
  }

  function hasWebGl() {
    return ["webgl2", "webgl"].some(function (kind) {
      return document.createElement("canvas").getContext(kind);
    });
  }

  function lack() {
    if (typeof WebAssembly !== "object") return "needs WebAssembly, which this browser lacks or has turned off";
    if (!hasWebGl()) return "needs WebGL, which this browser lacks or has turned off";
    if (!hasSimd() || !window.DecompressionStream) return "needs a browser from 2023 or later";
  }

  var lacking = lack();
  if (lacking) fail("This page " + lacking + ". Try another browser, or the desktop program.");

  // The bar moves as the parts come over a slow line.
  function add(count, base64) {
    var text = atob(base64);
    var bytes = new Uint8Array(text.length);
    for (var index = 0; index < text.length; index++) bytes[index] = text.charCodeAt(index);
    bar.value = (0.9 * parts.push(bytes)) / count;
    loader.isWhole = parts.length === count;
  }

  function start() {
    if (!loader.isWhole) fail("This file is cut off. Copy or download it again.");
    if (hasFailed) return;
    status.textContent = "Starting…";
    var unpacked = new Blob(parts.splice(0)).stream().pipeThrough(new DecompressionStream("gzip"));
    new Response(unpacked)
      .arrayBuffer()
      .then(function (bytes) { return WebAssembly.compile(bytes); })
      .then(function (module) {
        Lane.prepare(module);
        return wasm_bindgen({ module_or_path: module });
      })
      .catch(function (error) { fail("The program could not start: " + error.message); });
  }

  document.addEventListener("DOMContentLoaded", start);
  return { add: add, fail: fail, finish: function () { cover.hidden = !hasFailed; } };
})();
