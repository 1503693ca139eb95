//! Running the binary, with no display and no saved state.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use serde_json::Value;
use tempfile::TempDir;

pub struct Run {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Run {
    fn of(command: &mut Command) -> Self {
        let Output { status, stdout, stderr } = command.output().expect("the binary runs");
        let text = |bytes| String::from_utf8(bytes).expect("the output is text");
        Self { code: status.code(), out: text(stdout), err: text(stderr) }
    }

    #[track_caller]
    pub fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap_or_else(|error| panic!("{error}: {}", self.err))
    }

    /// Asserts the exit code, and that standard error holds `words`.
    #[track_caller]
    pub fn assert_exit(&self, code: i32, words: &str) {
        assert_eq!(self.code, Some(code), "{}", self.err);
        assert!(self.err.contains(words), "no “{words}”: {}", self.err);
    }

    #[track_caller]
    pub fn assert_success(&self) {
        assert_eq!(self.code, Some(0), "{}", self.err);
    }
}

/// A temporary folder to run the binary in.
pub struct Folder(TempDir);

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().expect("there is a temporary folder"))
    }

    pub fn path(&self) -> &Path {
        self.0.path()
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.path().join(name), contents).expect("the folder takes a file");
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path().join(name)).expect("the file is there")
    }

    pub fn run(&self, arguments: &str) -> Run {
        run_in(self.path(), arguments)
    }

    /// Runs a shell script, in which `$0` is the binary.
    #[cfg(unix)]
    pub fn shell(&self, script: &str) -> Run {
        let arguments = ["-c", script, env!("CARGO_BIN_EXE_needles")];
        Run::of(Command::new("sh").args(arguments).current_dir(self.path()))
    }
}

pub fn data() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data")
}

/// The command that runs the binary in `folder`. The arguments are split at spaces, except between
/// single quotes.
pub fn command(folder: &Path, arguments: &str) -> Command {
    // `scripts/test-windows` names another program.
    let program =
        std::env::var_os("NEEDLES_PROGRAM").unwrap_or_else(|| env!("CARGO_BIN_EXE_needles").into());
    let mut command = Command::new(program);
    for (index, part) in arguments.split('\'').enumerate() {
        let is_quoted = index % 2 == 1;
        if is_quoted {
            command.arg(part);
        } else {
            command.args(part.split_whitespace());
        }
    }
    command.current_dir(folder).env("XDG_STATE_HOME", folder);
    for name in ["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"] {
        command.env_remove(name);
    }
    command
}

pub fn run_in(folder: &Path, arguments: &str) -> Run {
    Run::of(&mut command(folder, arguments))
}

pub fn run(arguments: &str) -> Run {
    Folder::new().run(arguments)
}

pub fn json(arguments: &str) -> Value {
    let run = run(arguments);
    run.assert_success();
    run.json()
}

#[track_caller]
pub fn number(value: &Value) -> f64 {
    value.as_f64().expect("it is a number")
}

/// Asserts that `value` is within the share `tolerance` of `expected`.
#[track_caller]
pub fn assert_relative(value: &Value, expected: f64, tolerance: f64) {
    assert!((number(value) / expected - 1.0).abs() < tolerance, "{value} is not {expected}");
}

/// Asserts that `value` differs from `expected` by less than `tolerance`.
#[track_caller]
pub fn assert_absolute(value: &Value, expected: f64, tolerance: f64) {
    assert!((number(value) - expected).abs() < tolerance, "{value} is not {expected}");
}

#[track_caller]
pub fn assert_contains(text: &str, parts: &[&str]) {
    assert!(parts.iter().all(|part| text.contains(part)), "{text} lacks one of {parts:?}");
}
