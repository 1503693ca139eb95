//! Settings given as flags.

use std::path::Path;

use super::{Conflict, Key, Settings, keys};
use crate::notation::{Choice, ValueError};
use crate::subject::View;
use crate::subject::micrograph::views::{overlay, trace};

#[derive(Debug, thiserror::Error)]
pub(crate) enum FlagError {
    #[error("--{0}: {1}")]
    Value(&'static str, ValueError),
    #[error("--{flags}: {0}", flags = .0.keys().join(", --"))]
    Conflict(#[from] Conflict),
}

impl Settings {
    /// A copy with each key set from its text. A later flag overrides an earlier one.
    pub fn with_flags(&self, flags: &[(&'static Key, String)]) -> Result<Self, FlagError> {
        let mut draft = self.draft();
        let given = |wanted: &Key| flags.iter().rfind(|(key, _)| *key == wanted);
        // The view comes first, since changing it drops the ranges of the old one.
        if let Some((key, text)) = given(&keys::VIEW) {
            draft.show(View::parse(text).map_err(|error| FlagError::Value(key.name, error))?);
        } else if given(&keys::LINES).is_some() {
            draft.show(trace::VIEW);
        } else if given(&keys::PICTURE).is_some() {
            draft.show(overlay::VIEW);
        }

        for (key, text) in flags {
            key.set(&mut draft, text).map_err(|error| FlagError::Value(key.name, error))?;
        }
        draft.give_constants_to_front(|key| given(key).is_some());
        Ok(draft.finish()?.anchored_in(Path::new("")))
    }
}
