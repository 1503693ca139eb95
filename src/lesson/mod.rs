//! Lessons: steps that set a scene, ask for a prediction, and explain with the solver's numbers.

mod fact;
mod file;
mod prose;
#[cfg(test)]
mod tests;

use std::sync::LazyLock;

pub(crate) use fact::Facts;
pub(crate) use file::is_lesson;
pub(crate) use prose::{Claim, Prose};

use crate::export::Watch;
use crate::figure::OwnShape;
use crate::model::Parabolas;
use crate::notation::choice;
use crate::settings::Settings;
use crate::solve::Cancelled;

choice! {
    /// What a step may let the student touch.
    pub(crate) enum Control {
        Delta = ("delta", "Shear δ"),
        Theta = ("theta", "Volume fraction θ"),
        Level = ("level", "Mesh level"),
        Element = ("element", "Element"),
        Model = ("model", "Elasticity"),
        NeedleLength = ("needle-length", "Needle length Lⁿ"),
        Colour = ("colour", "Colour"),
        VerticalScale = ("vertical-scale", "Vertical scale"),
        Mesh = ("mesh", "Mesh"),
        Lattice = ("lattice", "Lattice"),
        InterfaceAngle = ("interface-angle", "Interface angle"),
        PsiStage = ("psi-stage", "Stage of the map"),
        CursorAlong = ("cursor-along", "Cursor along"),
        CursorAcross = ("cursor-across", "Cursor across"),
        ShapeLength = ("shape-length", "Relative length"),
        ShapeOffset = ("shape-offset", "Offset Δ/θ"),
        ShapeTop = ("shape-top", "Top bulge"),
        ShapeBottom = ("shape-bottom", "Bottom bulge"),
        LetGo = ("let-go", "Let go"),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Lesson {
    pub title: String,
    /// Never empty.
    pub steps: Vec<LessonStep>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LessonStep {
    /// The scene that the step opens on, and the one that its explanation is about.
    pub scene: Settings,
    pub then: Settings,
    /// Whether the second scene has the student's needle at the optimum.
    pub lets_go: bool,
    pub controls: Vec<Control>,
    pub ask: Prose,
    pub choices: Vec<Prose>,
    /// The index of the right choice.
    pub answer: Option<usize>,
    pub attempt: Prose,
    pub explain: Prose,
    pub claims: Vec<Claim>,
}

/// The solver's numbers for both scenes of a step.
#[derive(Clone, Debug)]
pub(crate) struct Evidence {
    pub scene: Facts,
    pub then: Facts,
}

const BUILT_IN: [&str; 7] = [
    include_str!("../../assets/lessons/1-variants.toml"),
    include_str!("../../assets/lessons/2-twins.toml"),
    include_str!("../../assets/lessons/3-laminate.toml"),
    include_str!("../../assets/lessons/4-shape.toml"),
    include_str!("../../assets/lessons/5-bending.toml"),
    include_str!("../../assets/lessons/6-length.toml"),
    include_str!("../../assets/lessons/7-trust.toml"),
];

impl Lesson {
    pub fn built_in() -> &'static [Self] {
        static LESSONS: LazyLock<[Lesson; 7]> = LazyLock::new(|| {
            BUILT_IN.map(|text| Lesson::from_toml(text).expect("the embedded lessons are valid"))
        });
        &*LESSONS
    }
}

impl LessonStep {
    pub fn evidence(&self, watch: &dyn Watch) -> Result<Evidence, Cancelled> {
        let scene = Facts::gather(&self.scene, Default::default(), watch)?;
        let mut then = Facts::gather(&self.then, scene.content.clone(), watch)?;
        let optimum = then.content.own.as_ref().filter(|_| self.lets_go).map(|own| &own.optimum);
        if let Some(faces) = optimum.and_then(|optimum| Parabolas::of(&optimum.deformation.design))
        {
            let mut settings = self.then.clone();
            settings.view.own_shape = OwnShape::of(&faces, &settings.parameters);
            then = Facts::gather(&settings, then.content, watch)?;
        }
        Ok(Evidence { scene, then })
    }
}
