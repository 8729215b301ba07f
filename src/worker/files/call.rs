//! Asking the files worker. Each request gets a worker of its own, whose memory goes when it has answered.

use std::cell::RefCell;
use std::rc::Rc;

use super::messages::{Reply, Request};
use crate::worker::process::{Process, after};

/// Several times what the largest file allowed needs.
const MOST_MILLISECONDS: i32 = 90_000;

struct Pending {
    process: Option<Process>,
    /// Until the worker is ready for it.
    request: Option<Vec<u8>>,
    on_reply: Box<dyn FnOnce(Reply)>,
}

/// A request under way. It goes on if this is dropped.
#[derive(Clone, Default)]
pub struct Call(Rc<RefCell<Option<Pending>>>);

/// `on_reply` is called once, later, unless the call is cancelled.
pub fn ask(request: &Request, on_reply: Box<dyn FnOnce(Reply)>) -> Call {
    let call = Call::default();
    let listener = call.clone();
    let process = Process::start("files", move |message| listener.receive(message));
    let late = call.clone();
    let wait = if process.is_some() { MOST_MILLISECONDS } else { 0 };
    after(wait, Box::new(move || late.receive(None)));
    call.0.replace(Some(Pending { process, request: postcard::to_allocvec(request).ok(), on_reply }));
    call
}

impl Call {
    pub fn cancel(&self) {
        self.0.take();
    }

    fn receive(&self, message: Option<Vec<u8>>) {
        let Some(mut pending) = self.0.take() else { return };
        match (message, pending.request.take(), &pending.process) {
            (Some(_), Some(request), Some(process)) => {
                process.send(&request);
                self.0.replace(Some(pending));
            }
            (message, unsent, _) => {
                let reply = message.and_then(|bytes| postcard::from_bytes(&bytes).ok());
                let cause = match unsent {
                    Some(_) => {
                        "The part of Pfail that reads and writes files did not load. Check the connection, or reload the page."
                    }
                    None => {
                        "That could not be finished: the file may be damaged, or too large for this device."
                    }
                };
                (pending.on_reply)(reply.unwrap_or_else(|| Reply::Refused(cause.into())));
            }
        }
    }
}
