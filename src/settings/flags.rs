//! Settings given as flags.

use std::path::Path;

use base::notation::{Choice, ValueError};
use physics::alloy::CorrespondenceChoice;

use super::{Conflict, Draft, Given, Key, Settings, keys};
use crate::subject::View;
use crate::subject::alloy::Lattice;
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

        let set_all = |draft: &mut Draft| {
            flags.iter().try_for_each(|(key, text)| {
                key.set(draft, text).map_err(|error| FlagError::Value(key.name, error))
            })
        };
        // A new alloy starts with its own values, and the other flags then apply to it.
        let mut trial = draft.clone();
        set_all(&mut trial)?;
        if given(&keys::ALLOY).is_some() {
            draft.options.alloy.load(Lattice::default(), "");
        } else if !trial.options.alloy.lattice.is_nudge_of(&self.options.alloy.lattice) {
            let lattice = Lattice {
                correspondence: CorrespondenceChoice::LeastStrain,
                ..self.options.alloy.lattice
            };
            draft.options.alloy.load(lattice, "");
        }
        set_all(&mut draft)?;
        let given = Given(flags.iter().map(|(key, _)| *key).collect());
        draft.share_constants(&given);
        draft.imply_material(&given);
        Ok(draft.finish()?.anchored_in(Path::new("")))
    }
}
