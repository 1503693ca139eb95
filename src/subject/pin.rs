//! What a view knows of the kept states that are drawn over the present one.

use physics::model::Parameters;
use serde::{Deserialize, Serialize};

use super::Options;
use crate::subject::alloy::AlloyOptions;
use crate::subject::transform::Experiment;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum PinKind {
    /// It is drawn as an outline in the needle's pictures.
    Needle,
    /// It is drawn as a curve in the charts of its specimen.
    Run,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pin {
    pub kind: PinKind,
    /// The user's name for it, which may be empty.
    pub name: String,
    pub parameters: Parameters,
    pub experiment: Experiment,
    pub alloy: AlloyOptions,
}

impl Options {
    pub fn pinned_needles(&self) -> impl Iterator<Item = &Pin> {
        self.pins.iter().filter(|pin| pin.kind == PinKind::Needle)
    }

    /// The pinned runs that belong in the charts of the present specimen.
    pub fn pinned_runs(&self) -> impl Iterator<Item = &Pin> {
        let specimen = self.experiment.specimen;
        self.pins
            .iter()
            .filter(move |pin| pin.kind == PinKind::Run && pin.experiment.specimen == specimen)
    }
}
