//! The program: the command line first, and then the window if it asks for one. A web page has
//! only the window.

use std::process::ExitCode;

use crate::app::{self, Launch, Memory};
use crate::cli::{self, Failure, WindowRequest};
use crate::platform::{self, Role, page, system, terminal};
use crate::probes;

/// The `needles` program. It is public only so that the binary can call it.
pub fn run() -> ExitCode {
    system::start_log();
    let outcome = match platform::role() {
        Role::Command => cli::run().and_then(|request| request.map_or(Ok(()), open_window)),
        Role::Page => open_page(),
        Role::Helper => Ok(()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(failure) => failure.report(),
    }
}

fn open_page() -> Result<(), Failure> {
    if page::probe_wants("speed") {
        let seconds = probes::solves().map_err(Failure::Window)?;
        page::tell_probe("speed", &format!("{seconds:?}"));
    }
    app::open(Launch { recalled: Memory::recall_usual(), ..Launch::default() })
        .map_err(|error| Failure::Window(error.into()))
}

fn open_window(request: WindowRequest) -> Result<(), Failure> {
    let mut recalled = Memory::recall_usual();
    if let Some(notice) = &recalled.notice {
        terminal::warn(notice);
    }
    let memory = &mut recalled.memory;
    if let Some((arrived, carrier)) = &request.from_file {
        let (settings, _remark) = memory.shelf.receive(&memory.settings, arrived, *carrier);
        memory.settings = settings;
    }
    memory.settings = request.settings(&memory.settings)?;
    memory.theme = request.theme.or(memory.theme);
    if request.has_settings() {
        memory.lesson = None;
    }
    // A copy would not know that the saved state has just been set aside.
    if recalled.notice.is_none() {
        match system::hand_over_to_a_copy_without_console() {
            Ok(true) => return Ok(()),
            Ok(false) => {}
            Err(error) => terminal::warn(format_args!("the console stays open: {error}")),
        }
    }
    let WindowRequest { lesson, is_presenting, file, .. } = request;
    app::open(Launch { recalled, lesson, is_presenting, file }).map_err(|error| {
        system::tell_without_console(&error.to_string());
        Failure::Window(error.into())
    })
}
