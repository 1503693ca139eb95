//! The two standard streams.

use std::fmt::Display;
use std::io::{self, Write};

/// Writes a line to standard error. If even that fails, there is nowhere left to say so.
pub(crate) fn remark(line: impl Display) {
    _ = writeln!(io::stderr(), "{line}");
}

pub(crate) fn warn(warning: impl Display) {
    remark(format_args!("warning: {warning}"));
}

/// Writes everything. A reader that has seen enough and closed the pipe is no failure.
pub(crate) fn write_fully(mut stream: impl Write, bytes: &[u8]) -> io::Result<()> {
    // Windows has another code for that, which Rust does not count as a broken pipe.
    const PIPE_NOT_CONNECTED: i32 = 233;
    match stream.write_all(bytes).and_then(|()| stream.flush()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        Err(error) if cfg!(windows) && error.raw_os_error() == Some(PIPE_NOT_CONNECTED) => Ok(()),
        outcome => outcome,
    }
}
