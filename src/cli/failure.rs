//! How a run can end badly, and the exit code of each way.

use std::process::ExitCode;

use crate::platform::{WriteError, terminal};
use crate::settings::{Conflict, FlagError, InputError};
use crate::subject::WorkError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error("{0}")]
    BadInput(String),
    #[error("{0}")]
    Other(String),
    /// A signal came, whose exit code this is.
    #[error("{1}")]
    Interrupted(u8, String),
}

impl Failure {
    pub fn bad_input(error: impl std::fmt::Display) -> Self {
        Self::BadInput(error.to_string())
    }

    /// Prints the message, and gives the exit code that goes with it.
    pub fn report(&self) -> ExitCode {
        let (word, code) = match self {
            Self::BadInput(_) => ("error", 2),
            Self::Other(_) => ("error", 1),
            Self::Interrupted(code, _) => ("interrupted", *code),
        };
        terminal::remark(format_args!("{word}: {self}"));
        ExitCode::from(code)
    }
}

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<Conflict> for Failure {
    fn from(conflict: Conflict) -> Self {
        FlagError::from(conflict).into()
    }
}

impl From<FlagError> for Failure {
    fn from(error: FlagError) -> Self {
        Self::BadInput(error.to_string())
    }
}

impl From<WorkError> for Failure {
    fn from(error: WorkError) -> Self {
        match error {
            WorkError::BadInput(_) => Self::BadInput(error.to_string()),
            WorkError::Cancelled | WorkError::Write(_) | WorkError::Encode(_) => {
                Self::Other(error.to_string())
            }
        }
    }
}

impl From<WriteError> for Failure {
    fn from(error: WriteError) -> Self {
        Self::Other(error.to_string())
    }
}
