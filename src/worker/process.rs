//! A web worker, seen from the page and from inside. Messages are postcard bytes.

use js_sys::Uint8Array;
use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::{DedicatedWorkerGlobalScope, MessageEvent, Worker};

use super::host;

/// A running worker. Dropping it ends the worker.
pub struct Process {
    worker: Worker,
    _handlers: [Closure<dyn FnMut(JsValue)>; 2],
}

impl Process {
    /// Starts the program `name`. `receive` gets each message, or `None` if the worker failed to load or
    /// crashed. The first message is empty: it says that the worker is ready, and any sent before are lost.
    pub fn start(name: &str, receive: impl Fn(Option<Vec<u8>>) + Clone + 'static) -> Option<Self> {
        let worker = Worker::new(&host::worker_address(name)).ok()?;
        let failed = receive.clone();
        let on_message = Closure::new(move |event: JsValue| receive(Some(bytes_of(event))));
        let on_error = Closure::new(move |event: JsValue| {
            event.unchecked_into::<web_sys::Event>().prevent_default();
            failed(None);
        });
        worker.set_onmessage(Some(on_message.as_ref().unchecked_ref()));
        worker.set_onerror(Some(on_error.as_ref().unchecked_ref()));
        Some(Self { worker, _handlers: [on_message, on_error] })
    }

    pub fn send(&self, bytes: &[u8]) {
        self.worker.post_message(&Uint8Array::from(bytes)).expect_throw("bytes can always be posted");
    }
}

impl Drop for Process {
    fn drop(&mut self) {
        self.worker.set_onmessage(None);
        self.worker.set_onerror(None);
        self.worker.terminate();
    }
}

fn bytes_of(event: JsValue) -> Vec<u8> {
    Uint8Array::new(&event.unchecked_into::<MessageEvent>().data()).to_vec()
}

fn scope() -> DedicatedWorkerGlobalScope {
    js_sys::global().unchecked_into()
}

/// Inside a worker: hands each message to `handle`, and tells the page that it is ready.
pub fn listen(mut handle: impl FnMut(&[u8]) + 'static) {
    let on_message = Closure::<dyn FnMut(JsValue)>::new(move |event| handle(&bytes_of(event)));
    scope().set_onmessage(Some(on_message.into_js_value().unchecked_ref()));
    reply(&());
}

/// Inside a worker: sends a message to the page.
pub fn reply(message: &impl Serialize) {
    let bytes = postcard::to_allocvec(message).expect_throw("messages are plain data");
    scope().post_message(&Uint8Array::from(&bytes[..])).expect_throw("bytes can always be posted");
}

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = performance, js_name = now)]
    fn milliseconds() -> f64;
}

/// Seconds on a steady clock, in the page or in a worker.
pub fn now() -> f64 {
    milliseconds() / 1000.0
}

/// In the page: calls `action` once, after `milliseconds`.
pub fn after(milliseconds: i32, action: Box<dyn FnOnce()>) {
    let action = Closure::once_into_js(action);
    if let Some(window) = web_sys::window() {
        window
            .set_timeout_with_callback_and_timeout_and_arguments_0(action.unchecked_ref(), milliseconds)
            .ok();
    }
}
