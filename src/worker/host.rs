//! The page that holds the program: the site's `index.html`, or the single file `pfail.html`.
//! Their loaders, in `static/`, each define these functions.

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = pfailHost, js_name = isSingleFile)]
    pub fn is_single_file() -> bool;

    /// The address of the script that starts this worker.
    #[wasm_bindgen(js_namespace = pfailHost, js_name = workerAddress)]
    pub fn worker_address(name: &str) -> String;

    /// Resolves to the text of the single file, with no problem inside.
    #[wasm_bindgen(js_namespace = pfailHost, js_name = blankSingleFile)]
    pub fn blank_single_file() -> js_sys::Promise;

    /// The sheet that was exported in this file, and then the settings of its view as a link writes them.
    #[wasm_bindgen(js_namespace = pfailHost, js_name = packedProblem)]
    pub fn packed_problem() -> Option<Vec<String>>;
}
