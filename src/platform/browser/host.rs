//! The object `host`, which `page.js` defines for the page and `worker.js` for a worker.

use std::io;

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = host)]
extern "C" {
    // In both.
    #[wasm_bindgen(js_name = isPage)]
    pub fn is_page() -> bool;
    pub fn panicked(message: &str);
    pub fn size(name: &str) -> Option<f64>;
    #[wasm_bindgen(catch)]
    pub fn read(name: &str, offset: f64, length: usize) -> Result<Vec<u8>, JsValue>;
    pub fn download(name: &str, bytes: Vec<u8>);

    // In a worker.
    pub fn input() -> Vec<u8>;
    pub fn report(bytes: Vec<u8>);

    // In the page.
    pub fn canvas() -> eframe::web_sys::HtmlCanvasElement;
    pub fn opened(failure: Option<String>);
    #[wasm_bindgen(js_name = onArrival)]
    pub fn on_arrival(wake: JsValue);
    #[wasm_bindgen(js_name = pickFile)]
    pub fn pick_file();
    #[wasm_bindgen(js_name = takeFile)]
    pub fn take_file() -> Option<String>;
    #[wasm_bindgen(js_name = takeFragment)]
    pub fn take_fragment() -> Option<String>;
    #[wasm_bindgen(js_name = showFragment)]
    pub fn show_fragment(fragment: &str);
    pub fn address() -> String;
    /// It is false while an embedded figure is scrolled out of sight.
    #[wasm_bindgen(js_name = isInSight)]
    pub fn is_in_sight() -> bool;
    #[wasm_bindgen(js_name = hasClipboard)]
    pub fn has_clipboard() -> bool;
    #[wasm_bindgen(js_name = copyText)]
    pub fn copy_text(text: &str);
    /// Claims the clipboard for a picture that is still to be made. Safari allows that only right after a click.
    #[wasm_bindgen(js_name = promisePicture)]
    pub fn promise_picture();
    #[wasm_bindgen(js_name = deliverPicture)]
    pub fn deliver_picture(png: Vec<u8>);
    /// Whether the last copy was allowed. `None` until the browser has answered.
    #[wasm_bindgen(js_name = wasCopied)]
    pub fn was_copied() -> Option<bool>;
    #[wasm_bindgen(js_name = hasStorage)]
    pub fn has_storage() -> bool;
    #[wasm_bindgen(catch)]
    pub fn store(name: &str, text: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(js_name = probeWants)]
    pub fn probe_wants(topic: &str) -> bool;
    #[wasm_bindgen(js_name = tellProbe)]
    pub fn tell_probe(topic: &str, json: &str);

    pub type Lane;
    #[wasm_bindgen(constructor)]
    pub fn new(serve: usize, work: usize, deliver: &JsValue) -> Lane;
    #[wasm_bindgen(method)]
    pub fn ask(this: &Lane, ticket: u32, input: Vec<u8>);
    #[wasm_bindgen(method)]
    pub fn close(this: &Lane);
}

/// The table that function pointers are indices into.
#[wasm_bindgen(js_name = functionTable)]
pub fn function_table() -> JsValue {
    wasm_bindgen::function_table()
}

/// What JavaScript has thrown.
pub fn error(thrown: JsValue) -> io::Error {
    let message = thrown.dyn_ref::<js_sys::Error>().map(|error| error.message().into());
    io::Error::other(message.or(thrown.as_string()).unwrap_or_else(|| format!("{thrown:?}")))
}
