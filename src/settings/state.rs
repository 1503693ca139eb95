//! The settings as one checked value, and the way to change them.

use serde::{Deserialize, Serialize};

use super::conflict::Conflict;
use super::page::Page;
use crate::fem::Topology;
use crate::figure::{View, ViewKind};
use crate::model::{Element, Inputs, Needle, Parameters};
use crate::notation::Choice;
use crate::study::{Plan, Study, Sweep};

/// A checked state of the program.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings {
    pub parameters: Parameters,
    /// The problem whose needle is drawn as an outline, for comparison.
    pub pinned: Option<Parameters>,
    pub view: View,
    /// The range of the study that is in view.
    pub sweep: Sweep,
    pub page: Page,
}

/// Settings while they are being changed, when they need not fit together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Draft {
    pub inputs: Inputs,
    pub pinned: Option<Inputs>,
    pub view: View,
    pub sweep: Sweep,
    pub page: Page,
}

impl Settings {
    pub fn draft(&self) -> Draft {
        Draft {
            inputs: *self.parameters,
            pinned: self.pinned.map(|pinned| *pinned),
            view: self.view.clone(),
            sweep: self.sweep,
            page: self.page.clone(),
        }
    }

    /// Applies `change`, or leaves everything as it was.
    pub fn edit(&mut self, change: impl FnOnce(&mut Draft)) -> Result<(), Conflict> {
        let mut draft = self.draft();
        change(&mut draft);
        *self = draft.finish()?;
        Ok(())
    }

    /// Goes to another view. Ranges and staging that belong to the old one stay behind.
    pub fn show(&mut self, kind: ViewKind) {
        if self.view.kind != kind {
            self.view.kind = kind;
            self.view.unlock_axes();
            self.view.colour_range = None;
            self.view.staging = Default::default();
            self.sweep = Sweep::default();
        }
    }

    /// The study that is in view.
    pub fn plan(&self) -> Option<Plan> {
        Plan::new(self.view.kind.study()?, &self.parameters, &self.sweep).ok()
    }

    /// A copy without the choices that rule out a kind of needle or a method.
    pub fn undemanding(&self) -> Self {
        let parameters = self.parameters.for_every_kind().with_needle(Needle::Paper);
        let mut settings = Self { parameters, ..self.clone() };
        settings.view.compares_optimizers = false;
        if self.view.kind.demand().is_some() {
            settings.show(ViewKind::Needle);
        }
        settings
    }

    /// Lowers each mesh level that has more unknowns than `most`. Returns the highest that had.
    pub fn coarsen_to(&mut self, most: usize) -> Option<u8> {
        let mut refused = None;
        let mut lowered = |mut parameters: Parameters| {
            while Topology::unknowns_for(&parameters) > most {
                refused = refused.max(Some(parameters.level));
                parameters = parameters.at_level(parameters.level - 1);
            }
            parameters
        };
        self.parameters = lowered(self.parameters);
        self.pinned = self.pinned.map(&mut lowered);
        if self.view.kind.study() == Some(Study::Convergence)
            && let Ok(triangles) = self.parameters.with(|p| p.element = Element::Triangles)
        {
            for end in [&mut self.sweep.from, &mut self.sweep.to].into_iter().flatten() {
                *end = lowered(triangles.at_level(*end as u8)).level.into();
            }
        }
        refused
    }

    /// Makes the view and the problem agree. Whichever was just changed stays, and the other gives
    /// way. Returns a sentence on what was done, if the user would wonder.
    pub fn reconcile(&mut self, has_view_changed: bool) -> Option<String> {
        let (name, conflict) =
            (self.view.kind.label(), Conflict::between(&self.view, &self.parameters));
        let sentence = match (conflict?, has_view_changed) {
            (Conflict::NeedsPapersNeedle(_), true) => {
                self.parameters = self.parameters.with_needle(Needle::Paper);
                Some(format!("“{name}” is about the paper's needle, so that is now chosen."))
            }
            (Conflict::NeedsCommonMethod(_, choice), true) => {
                self.parameters = self.parameters.for_every_kind();
                Some(format!("“{name}” cannot take {}, so that is now off.", choice.name()))
            }
            (Conflict::NothingToCompare(_), _) => None,
            (conflict, _) => {
                self.show(ViewKind::Needle);
                Some(format!("{conflict}."))
            }
        };
        self.view.compares_optimizers &= self.parameters.needle == Needle::Paper;
        sentence
    }
}

impl Draft {
    pub fn finish(self) -> Result<Settings, Conflict> {
        let Self { inputs, pinned, view, mut sweep, page } = self;
        let parameters = Parameters::new(inputs)?;
        Conflict::between(&view, &parameters).map_or(Ok(()), Err)?;
        if let Some(study) = view.kind.study() {
            // A default end may move with δ, and must not then cross the end that the user set.
            if sweep.from.is_some() != sweep.to.is_some() {
                let (from, to, _) = study.usual(&parameters);
                (sweep.from, sweep.to) = (sweep.from.or(Some(from)), sweep.to.or(Some(to)));
            }
            sweep.resolve(study, &parameters)?;
        }
        Ok(Settings {
            parameters,
            pinned: pinned.map(Parameters::new).transpose()?,
            view,
            sweep,
            page,
        })
    }
}
