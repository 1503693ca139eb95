//! Ctrl+C and a request to terminate, as something to wind down for.

use std::io;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

/// A shell reports death by a signal as this plus the signal's number.
const SIGNALLED: usize = 128;

#[derive(Default)]
pub(crate) struct Interrupt {
    exit_code: Arc<AtomicUsize>,
}

impl Interrupt {
    /// From now on a signal is only noted. A second Ctrl+C ends the program at once.
    pub fn catch() -> io::Result<Self> {
        let (interrupt, is_impatient) = (Self::default(), Arc::new(AtomicBool::new(false)));
        flag::register_conditional_default(SIGINT, Arc::clone(&is_impatient))?;
        for signal in [SIGINT, SIGTERM] {
            let code = SIGNALLED + signal as usize;
            flag::register_usize(signal, Arc::clone(&interrupt.exit_code), code)?;
        }
        // `timeout` and some shells send one signal twice, so only a later one counts as a second.
        let noted = Arc::clone(&interrupt.exit_code);
        std::thread::spawn(move || {
            while noted.load(Ordering::Relaxed) == 0 {
                std::thread::sleep(std::time::Duration::from_millis(100));
            }
            std::thread::sleep(std::time::Duration::from_millis(300));
            is_impatient.store(true, Ordering::Relaxed);
        });
        Ok(interrupt)
    }

    /// The exit code that goes with the signal, once one has come.
    pub fn exit_code(&self) -> Option<u8> {
        Some(self.exit_code.load(Ordering::Relaxed) as u8).filter(|&code| code != 0)
    }
}
