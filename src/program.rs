//! The program: the command line first, and then the window if it asks for one.

use std::process::ExitCode;

use crate::app::{self, Memory};
use crate::cli::{self, Failure, WindowRequest};
use crate::platform::{desktop, terminal};

/// The `needles` program. It is public only so that the binary can call it.
pub fn run() -> ExitCode {
    let outcome = cli::run().and_then(|request| request.map_or(Ok(()), open_window));
    outcome.map_or_else(|failure| failure.report(), |()| ExitCode::SUCCESS)
}

fn open_window(request: WindowRequest) -> Result<(), Failure> {
    let mut recalled = Memory::usual_path().map(Memory::recall).unwrap_or_default();
    recalled.notice.iter().for_each(terminal::warn);
    let memory = &mut recalled.memory;
    memory.settings = request.settings(&memory.settings)?;
    memory.theme = request.theme.or(memory.theme);
    // A copy would not know that the saved state has just been set aside.
    if recalled.notice.is_none() {
        match desktop::hand_over_to_a_copy_without_console() {
            Ok(true) => return Ok(()),
            Ok(false) => {}
            Err(error) => terminal::warn(format_args!("the console stays open: {error}")),
        }
    }
    app::open(recalled, request.lesson, request.is_presenting)
        .map_err(|error| Failure::Other(error.to_string()))
}
