//! A lesson, its steps, and what is computed for the two scenes of a step.

use base::watch::Watch;
use figure::Ranges;
use physics::model::Parabolas;
use physics::solve::{Method, Solver};
use physics::transform::Run;
use serde::{Deserialize, Serialize};

use super::Prose;
use super::prose::Claim;
use crate::settings::{Kept, Settings};
use crate::subject::needle::{OwnNeedle, OwnShape};
use crate::subject::transform::SnapshotRequest;
use crate::subject::{Format, Need, Part, Results, Scene, WorkError};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Lesson {
    pub title: String,
    /// Never empty.
    pub steps: Vec<LessonStep>,
    /// The sentence that the lesson ends on.
    pub remember: Prose,
}

impl Lesson {
    pub const FIRST_STEP: usize = 0;
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct LessonStep {
    /// The state that the step opens on, with its controls.
    pub state: Kept,
    /// The scene that its explanation is about.
    pub then: Settings,
    /// Whether the second scene has the student's needle where the optimiser takes it.
    pub lets_go: bool,
    /// What stays hidden until the student has tried.
    pub concealed: Vec<Part>,
    /// Whether both scenes share one set of axes.
    pub holds_axes: bool,
    pub shows_results: bool,
    pub ask: Prose,
    pub choices: Vec<Prose>,
    /// The index of the right choice.
    pub answer: Option<usize>,
    pub attempt: Prose,
    pub explain: Prose,
    pub claims: Vec<Claim>,
}

impl LessonStep {
    pub fn scene(&self) -> &Settings {
        &self.state.settings
    }

    pub fn evidence(&self, watch: &dyn Watch) -> Result<StepResults, WorkError> {
        let mut run = None;
        let known = with_crystal(Results::default(), self.scene(), &mut run, watch)?;
        let scene = SolvedScene::compute(self.scene(), known, watch)?;
        let mut then = self.then.clone();
        if self.lets_go && then.view.needs(Need::OwnNeedle) {
            let quick = OwnNeedle::quick(&then.parameters);
            let start = then.options.needle.own_shape.parabolas(&then.parameters);
            let method = Method::FromShape(start.design());
            let end = Solver::default().run(&quick, method, watch, &mut |_| ())?;
            let parabolas = Parabolas::of(&end.deformation.design).unwrap_or(start);
            let mut draft = then.draft();
            draft.options.needle.own_shape = OwnShape::of(&parabolas, &then.parameters);
            then = draft.finish().map_err(WorkError::bad_input)?;
        }
        let known = with_crystal(scene.results.clone(), &then, &mut run, watch)?;
        Ok(StepResults { then: SolvedScene::compute(&then, known, watch)?, scene })
    }
}

/// The `results` with the crystal of these settings, if their view has one. The `run` goes on from
/// where it is, since a step's second scene mostly continues its first.
fn with_crystal(
    mut results: Results,
    settings: &Settings,
    run: &mut Option<Run>,
    watch: &dyn Watch,
) -> Result<Results, WorkError> {
    if settings.view.needs(Need::Crystal) {
        let request = SnapshotRequest::of(&settings.options, &settings.parameters);
        // One thread, since the window's own crystal is running beside it.
        results.transform.snapshot =
            Some(request.map_err(WorkError::bad_input)?.resume(run, 1, watch)?);
    }
    Ok(results)
}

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
    fn compute(settings: &Settings, known: Results, watch: &dyn Watch) -> Result<Self, WorkError> {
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
