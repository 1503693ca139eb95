//! Work in a Web Worker. `assets/web/lanes.js` starts the workers, and stops those that are overtaken.

use std::cell::Cell;
use std::marker::PhantomData;

use js_sys::Uint8Array;
use wasm_bindgen::prelude::*;

use super::host::{self, Lane};
use crate::platform::background::{Report, Ticket, Transferable, Work, perform};

/// Does one kind of work, one request at a time. Dropping it cancels the work, without waiting.
pub(crate) struct Runner<I> {
    lane: Lane,
    newest: Cell<u32>,
    /// The lane calls this until it is closed.
    _receive: Closure<dyn Fn(u32, JsValue)>,
    input: PhantomData<I>,
}

impl<I: Transferable> Runner<I> {
    pub fn new<P: Transferable, T: Transferable, E: ToString + 'static>(
        work: Work<I, P, T, E>,
        deliver: impl Fn(Ticket, Report<P, T>) + Send + Sync + 'static,
    ) -> Self {
        // A worker sends bytes. If it has died, the lane sends the reason.
        let receive = Closure::new(move |ticket, message: JsValue| {
            let unpack = || {
                let bytes = message.unchecked_ref::<Uint8Array>().to_vec();
                postcard::from_bytes(&bytes).map_err(|error| error.to_string())
            };
            let report = message.as_string().map_or_else(unpack, Err);
            deliver(Ticket(ticket), report.unwrap_or_else(|reason| Report::Ended(Err(reason))));
        });
        // Every worker runs the page's own module, so a function has the same address in both.
        let entry: extern "C" fn(_) = serve::<I, P, T, E>;
        let lane = Lane::new(entry as usize, work as usize, receive.as_ref());
        Self { lane, newest: Cell::new(0), _receive: receive, input: PhantomData }
    }

    /// Starts work on `input`, which overtakes whatever is running or waiting.
    pub fn ask(&self, input: I) -> Ticket {
        self.newest.update(|newest| newest + 1);
        self.lane.ask(self.newest.get(), pack(&input));
        Ticket(self.newest.get())
    }
}

impl<I> Drop for Runner<I> {
    fn drop(&mut self) {
        self.lane.close();
    }
}

/// The worker's end. It cannot hear the page while it computes, so it is never told to stop.
#[expect(improper_ctypes_definitions, reason = "JavaScript only hands the address on")]
extern "C" fn serve<I: Transferable, P: Transferable, T: Transferable, E: ToString>(
    work: Work<I, P, T, E>,
) {
    let report = |report: Report<P, T>| host::report(pack(&report));
    match postcard::from_bytes(&host::input()) {
        Ok(input) => perform(work, input, &|| false, &report),
        Err(error) => report(Report::Ended(Err(error.to_string()))),
    }
}

fn pack(value: &impl Transferable) -> Vec<u8> {
    postcard::to_stdvec(value)
        .expect("every list that is sent knows its length, and every path is text")
}

/// Does work that would wait on a desktop. In a page nothing waits, so it is done at once.
pub(crate) fn spawn(work: impl FnOnce() + Send + 'static) {
    work();
}
