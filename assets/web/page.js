// What the program asks of its page. `src/platform/browser/host.rs` declares the same names.
/* exported host */
"use strict";

const host = (() => {
  const picker = document.getElementById("picker");
  let wake = () => {};
  let arrivedFiles = [];
  let arrivedFragment = location.hash.slice(1);
  let addressTimer;
  let nextFragment;
  let wasCopied;
  let lastCopy;
  let keepPromise;

  // A new copy may make the browser refuse an unfinished one, so only the last one counts.
  async function watchCopy(copy) {
    lastCopy = copy;
    wasCopied = undefined;
    let isAllowed = true;
    try {
      await copy();
    } catch (refusal) {
      console.warn(refusal);
      isAllowed = false;
    }
    if (lastCopy === copy) wasCopied = isAllowed;
    wake();
  }

  // A figure in someone's page leaves the wheel, the focus, the keys and the saved state alone.
  const asksToEmbed = () => /(^#|&)embed(=true)?(&|$)/i.test(location.hash);
  const isEmbedded = asksToEmbed();
  let isInSight = !isEmbedded;
  if (isEmbedded) {
    addEventListener("wheel", (event) => event.stopPropagation(), { capture: true, passive: true });
    for (const element of [document.documentElement, document.body]) element.style.overscrollBehavior = "auto";
    new IntersectionObserver((changes) => {
      isInSight = changes.at(-1).isIntersecting;
      wake();
    }).observe(document.getElementById("window"));
  }

  // A microscope's note, or the picture of a settings file, may come along with the file to open.
  function takeIn(list) {
    const rank = (file) => (/\.toml$/i.test(file.name) ? 0 : /\.(txt|hdr)$/i.test(file.name) ? 2 : 1);
    const sorted = [...list].sort((a, b) => rank(a) - rank(b));
    for (const file of sorted) Lane.files.set(file.name, file);
    // The two phases of an alloy come as two CIF files, and both are opened.
    arrivedFiles = sorted.filter((file, index) => index === 0 || /\.cif$/i.test(file.name)).map((file) => file.name);
    wake();
  }

  picker.addEventListener("change", () => {
    takeIn(picker.files);
    picker.value = "";
  });
  // These come before the toolkit's listeners, which would keep the files from the workers.
  for (const kind of ["dragover", "drop"]) {
    addEventListener(kind, (event) => {
      event.preventDefault();
      event.stopPropagation();
      if (kind === "drop" && !isEmbedded) takeIn(event.dataTransfer.files);
    }, true);
  }
  addEventListener("keydown", (event) => {
    const hasCommand = event.ctrlKey || event.metaKey;
    const isOurs = (hasCommand ? ["e", "o", "s"] : ["F1", "F5"]).includes(event.key);
    if (isOurs && !isEmbedded && document.getElementById("cover").hidden) event.preventDefault();
  }, true);
  addEventListener("hashchange", () => {
    if (asksToEmbed() !== isEmbedded) return location.reload();
    clearTimeout(addressTimer);
    addressTimer = undefined;
    arrivedFragment = location.hash.slice(1);
    wake();
  });

  // The toolkit cannot rebuild its textures, so the page starts again from its saved state.
  const canvas = document.getElementById("window");
  canvas.addEventListener("webglcontextlost", (event) => {
    event.preventDefault();
    loader.fail("The browser has taken the graphics away from this page. Reload it to go on. Your settings are kept.");
  });
  canvas.addEventListener("webglcontextrestored", () => location.reload());

  const storageOf = (name) => (name === "needles-tab.toml" ? sessionStorage : localStorage);

  function stored(name) {
    const text = storageOf(name).getItem(name);
    return text === null ? undefined : new TextEncoder().encode(text);
  }

  return {
    Lane,
    isPage: () => true,
    canvas: () => canvas,
    opened(failure) {
      if (failure) loader.fail(`The window could not open: ${failure}`);
      loader.finish();
      if (!isEmbedded) this.canvas().focus();
    },
    panicked: (message) => loader.fail(`An internal error stopped the page (${message}). Reload it to go on.`),

    onArrival: (callback) => (wake = callback),
    pickFile: () => picker.click(),
    takeFile: () => arrivedFiles.shift(),
    download(name, bytes) {
      const href = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
      Object.assign(document.createElement("a"), { href, download: name }).click();
      setTimeout(() => URL.revokeObjectURL(href), 60_000);
    },

    address: () => location.href.split("#")[0],
    isInSight: () => isInSight,
    takeFragment() {
      const fragment = arrivedFragment || undefined;
      arrivedFragment = undefined;
      return fragment;
    },
    // Browsers limit how often an address may change.
    showFragment(fragment) {
      nextFragment = fragment;
      addressTimer ??= setTimeout(() => {
        addressTimer = undefined;
        history.replaceState(null, "", `${this.address()}#${nextFragment}`);
      }, 350);
    },
    hasClipboard: () => Boolean(navigator.clipboard),
    copyText: (text) => watchCopy(() => navigator.clipboard.writeText(text)),
    promisePicture() {
      const picture = new Promise((resolve) => (keepPromise = resolve));
      watchCopy(() => navigator.clipboard.write([new ClipboardItem({ "image/png": picture })]));
    },
    deliverPicture: (png) => keepPromise(new Blob([png], { type: "image/png" })),
    wasCopied: () => wasCopied,

    // Workers read the user's files. The page itself reads only what it has stored.
    hasStorage() {
      try {
        return !isEmbedded && localStorage.length >= 0;
      } catch {
        return false;
      }
    },
    size: (name) => stored(name)?.length,
    read: (name, offset, length) => stored(name).subarray(offset, offset + length),
    store: (name, text) => storageOf(name).setItem(name, text),

    probeWants: (topic) => topic in (globalThis.needlesProbe ?? {}),
    tellProbe: (topic, json) => (needlesProbe[topic] = JSON.parse(json)),
  };
})();
