//! A lesson and its steps.

use base::watch::Watch;
use physics::model::Parabolas;
use physics::solve::{Method, Solver};
use serde::{Deserialize, Serialize};

use super::prose::Claim;
use super::scene::SolvedScene;
use super::{Prose, StepResults};
use crate::settings::Settings;
use crate::subject::needle::{OwnNeedle, OwnShape};
use crate::subject::{Control, Need, Part, WorkError};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Lesson {
    pub title: String,
    /// Never empty.
    pub steps: Vec<LessonStep>,
    /// The sentence that it ends on.
    pub remember: Prose,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct LessonStep {
    /// The scene that the step opens on, and the one that its explanation is about.
    pub scene: Settings,
    pub then: Settings,
    /// Whether the second scene has the student's needle where the optimiser takes it.
    pub lets_go: bool,
    /// What stays hidden until the student has tried.
    pub concealed: Vec<Part>,
    /// Whether both scenes share one set of axes.
    pub holds_axes: bool,
    pub shows_results: bool,
    pub controls: Vec<Control>,
    pub ask: Prose,
    pub choices: Vec<Prose>,
    /// The index of the right choice.
    pub answer: Option<usize>,
    pub attempt: Prose,
    pub explain: Prose,
    pub claims: Vec<Claim>,
}

impl LessonStep {
    pub fn evidence(&self, watch: &dyn Watch) -> Result<StepResults, WorkError> {
        let scene = SolvedScene::compute(&self.scene, Default::default(), watch)?;
        let mut then = self.then.clone();
        if self.lets_go && then.view.needs(Need::OwnNeedle) {
            let quick = OwnNeedle::quick(&then.parameters);
            let start = then.options.needle.own_shape.parabolas(&then.parameters);
            let method = Method::FromShape(start.design());
            let end = Solver::default().run(&quick, method, watch, &mut |_| ())?;
            let shape = OwnShape::of(
                &Parabolas::of(&end.deformation.design).unwrap_or(start),
                &then.parameters,
            );
            then = then
                .with(|draft| draft.options.needle.own_shape = shape)
                .map_err(WorkError::bad_input)?;
        }
        Ok(StepResults { then: SolvedScene::compute(&then, scene.results.clone(), watch)?, scene })
    }
}
