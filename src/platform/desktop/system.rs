//! What the toolkit does not tell us about the desktop, or does not do there, and the signals that
//! ask the program to end.

use std::io;
use std::process::{Command, Stdio};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::flag;

use crate::platform::terminal::write_fully;
use crate::platform::{CopyError, CopyFault};

/// Whether the window runs on Wayland, where the toolkit takes no dropped files and copies no pictures.
fn is_wayland() -> bool {
    let is_set = |name| std::env::var_os(name).is_some_and(|value| !value.is_empty());
    cfg!(target_os = "linux") && ["WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(is_set)
}

pub(crate) fn takes_dropped_files() -> bool {
    !is_wayland()
}

pub(crate) fn has_clipboard() -> bool {
    true
}

/// A way to put a PNG on the clipboard, where the toolkit has none.
pub(crate) fn png_copier() -> Option<impl Fn(&[u8]) -> Result<(), CopyError>> {
    is_wayland().then_some(copy_png_on_wayland)
}

fn copy_png_on_wayland(png: &[u8]) -> Result<(), CopyError> {
    let copy = || -> io::Result<bool> {
        let mut helper = Command::new("wl-copy")
            .args(["--type", "image/png"])
            .stdin(Stdio::piped())
            .stdout(Stdio::null())
            .stderr(Stdio::null())
            .spawn()?;
        if let Some(input) = helper.stdin.take() {
            write_fully(input, png)?;
        }
        Ok(helper.wait()?.success())
    };
    let fault = match copy() {
        Ok(true) => return Ok(()),
        Ok(false) => CopyFault::Refused,
        Err(error) if error.kind() == io::ErrorKind::NotFound => CopyFault::NoHelper,
        Err(error) => CopyFault::Failed(error),
    };
    Err(CopyError(fault))
}

/// Whether the desktop asks for dark windows, on systems where the toolkit cannot tell.
pub(super) fn prefers_dark() -> bool {
    let by_gtk =
        || std::env::var("GTK_THEME").is_ok_and(|name| name.to_lowercase().contains("dark"));
    portal_prefers_dark().unwrap_or_else(by_gtk)
}

/// Whether the desktop's portal asks for dark windows. `None` if no portal answers soon, or it
/// states no preference.
#[cfg(target_os = "linux")]
fn portal_prefers_dark() -> Option<bool> {
    const TIMEOUT: std::time::Duration = std::time::Duration::from_millis(400);
    const PREFERS_DARK: u32 = 1;
    const PREFERS_LIGHT: u32 = 2;
    let ask = async || -> zbus::Result<u32> {
        let portal = "org.freedesktop.portal.Desktop";
        let path = "/org/freedesktop/portal/desktop";
        let settings = "org.freedesktop.portal.Settings";
        let key = ("org.freedesktop.appearance", "color-scheme");
        let bus = zbus::Connection::session().await?;
        let reply = bus.call_method(Some(portal), path, Some(settings), "Read", &key).await?;
        Ok(reply.body().deserialize::<zbus::zvariant::Value<'_>>()?.downcast()?)
    };
    let (sender, answer) = crossbeam_channel::bounded(1);
    std::thread::spawn(move || sender.send(futures_lite::future::block_on(ask())));
    match answer.recv_timeout(TIMEOUT) {
        Ok(Ok(PREFERS_DARK)) => Some(true),
        Ok(Ok(PREFERS_LIGHT)) => Some(false),
        _ => None,
    }
}

#[cfg(not(target_os = "linux"))]
fn portal_prefers_dark() -> Option<bool> {
    None
}

/// The variable that is set for a copy of the program that has no console.
const DETACHED: &str = "NEEDLES_DETACHED";

/// Shows a failure in the system's own dialog, if this copy of the program has no console to print
/// to.
pub(crate) fn tell_without_console(failure: &str) {
    if cfg!(windows) && std::env::var_os(DETACHED).is_some() {
        let dialog = rfd::MessageDialog::new().set_level(rfd::MessageLevel::Error);
        dialog.set_title("Needles cannot show its window").set_description(failure).show();
    }
}

/// Windows gives a program that can print a console, which would stay behind the window. So this
/// starts a copy that has none, and returns whether it did.
#[cfg(windows)]
pub(crate) fn hand_over_to_a_copy_without_console() -> io::Result<bool> {
    use std::os::windows::process::CommandExt;

    const DETACHED_PROCESS: u32 = 0x8;
    if std::env::var_os(DETACHED).is_some() {
        return Ok(false);
    }
    let mut copy = Command::new(std::env::current_exe()?);
    copy.args(std::env::args_os().skip(1)).env(DETACHED, "1").creation_flags(DETACHED_PROCESS);
    copy.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null()).spawn().map(|_| true)
}

#[cfg(not(windows))]
pub(crate) fn hand_over_to_a_copy_without_console() -> io::Result<bool> {
    Ok(false)
}

/// Sends the log to standard error. It has our own warnings, or whatever `NEEDLES_LOG` asks for.
pub(crate) fn start_log() {
    let filter = env_logger::Env::new().filter_or("NEEDLES_LOG", "martensite_needles=warn");
    env_logger::init_from_env(filter);
}

/// A shell reports death by a signal as this plus the signal's number.
const SIGNALLED: usize = 128;

/// Ctrl+C and a request to terminate, as something to wind down for.
#[derive(Default)]
pub(crate) struct Interrupt {
    /// 0 until a signal has come.
    exit_code: Arc<AtomicUsize>,
}

impl Interrupt {
    /// From now on a signal is only noted. A second Ctrl+C ends the program at once.
    pub fn catch() -> io::Result<Self> {
        let interrupt = Self::default();
        let ends_at_once = Arc::new(AtomicBool::new(false));
        flag::register_conditional_default(SIGINT, Arc::clone(&ends_at_once))?;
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
            ends_at_once.store(true, Ordering::Relaxed);
        });
        Ok(interrupt)
    }

    /// The exit code that goes with the signal, once one has come.
    pub fn exit_code(&self) -> Option<u8> {
        let code = self.exit_code.load(Ordering::Relaxed) as u8;
        (code != 0).then_some(code)
    }
}
