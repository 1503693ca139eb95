//! Why a result or a file could not be made.

use std::fmt;

use base::watch::Cancelled;
use figure::write::EncodeError;

use crate::platform::WriteError;

#[derive(Debug, thiserror::Error)]
pub(crate) enum WorkError {
    #[error("cancelled")]
    Cancelled,
    /// The user can mend it, by giving something else.
    #[error("{0}")]
    BadInput(String),
    #[error(transparent)]
    Write(#[from] WriteError),
    #[error("cannot make the file: {0}")]
    Encode(String),
}

impl WorkError {
    pub fn bad_input(error: impl fmt::Display) -> Self {
        Self::BadInput(error.to_string())
    }

    pub fn encode(error: impl fmt::Display) -> Self {
        Self::Encode(error.to_string())
    }
}

impl From<Cancelled> for WorkError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

impl From<EncodeError> for WorkError {
    fn from(error: EncodeError) -> Self {
        match error {
            EncodeError::TooManyPixels { .. } | EncodeError::GifTooHigh { .. } => {
                Self::bad_input(error)
            }
            _ => Self::encode(error),
        }
    }
}
