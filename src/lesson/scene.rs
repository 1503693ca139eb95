//! The scenes of a step, with everything computed for them.

use base::watch::Watch;
use figure::Ranges;
use serde::{Deserialize, Serialize};

use crate::settings::Settings;
use crate::subject::{Format, Need, Results, Scene, WorkError};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct SolvedScene {
    pub settings: Settings,
    pub(super) results: Results,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct StepResults {
    pub scene: SolvedScene,
    pub then: SolvedScene,
}

impl SolvedScene {
    pub(super) fn compute(
        settings: &Settings,
        known: Results,
        watch: &dyn Watch,
    ) -> Result<Self, WorkError> {
        // A lesson may quote the needle's numbers beside any view.
        let more: &[_] = if settings.view.needs(Need::Needle) { &[] } else { &[Need::Needle] };
        let needs = [settings.view.needs, more].concat();
        let results = Results::compute(&settings.wanted(&needs), known, watch)?;
        watch.stop_if_cancelled()?;
        Ok(Self { settings: settings.clone(), results })
    }

    pub(super) fn scene(&self, format: Format) -> Scene<'_> {
        self.settings.scene(&self.results, format)
    }
}

impl StepResults {
    /// The ranges that hold both scenes, if they are of one view.
    pub fn common_ranges(&self, is_narrow: bool) -> Option<Ranges> {
        let [scene, then] = [&self.scene, &self.then].map(|solved| {
            let format = Format { is_narrow, ..Format::default() };
            Ranges::of(&solved.settings.view.describe(&solved.scene(format)))
        });
        (self.scene.settings.view == self.then.settings.view).then(|| scene.union(then))
    }
}
