//! Changes after which something else must give way. Each returns sentences on what did.

use physics::fem::Topology;
use physics::model::{Element, Needle, PaperOnly, Parameters};
use physics::study::Study;

use super::{Conflict, Draft, Given, Settings};
use crate::subject::alloy::SelectionError;
use crate::subject::needle::{NeedleMaterial, PaperFigure};
use crate::subject::{Need, Subject, View};

impl Draft {
    /// Finishes a draft whose view has just been chosen. Whatever that view cannot take gives way.
    pub fn finish_for_view(mut self) -> Result<(Settings, Vec<String>), Conflict> {
        let name = self.view.title;
        let parameters = self.parameters()?;
        let mut remarks = Vec::new();
        loop {
            let outcome = self.clone().finish();
            let experiment = &mut self.options.experiment;
            let remark = match outcome {
                Err(Conflict::NeedsPapersNeedle(_)) => {
                    self.inputs = *parameters.with_needle(Needle::Paper);
                    format!("“{name}” is about the paper's needle, so that is now chosen.")
                }
                Err(conflict @ Conflict::NeedsPapersMaterial(_)) => {
                    self.take_papers_material();
                    format!("{conflict}. That is now chosen.")
                }
                Err(Conflict::NeedsCommonMethod(_, choice)) => {
                    self.inputs = *parameters.for_every_kind();
                    format!("“{name}” cannot take {}, so that is now off.", choice.name())
                }
                Err(conflict @ Conflict::AlloyConstants(_)) => {
                    self.options.alloy.constants = [None; 3];
                    format!("The alloy has its usual constants again, because {conflict}.")
                }
                Err(Conflict::Grid(_)) if experiment.fineness > 1.0 => {
                    experiment.fineness = 1.0;
                    "At this δ the grid would be too large, so the fineness is now 1.".to_owned()
                }
                Err(Conflict::Programme(error))
                    if experiment.step != Some(0) || !experiment.programme.0.is_empty() =>
                {
                    *experiment = experiment.fresh(experiment.specimen);
                    format!("The crystal starts afresh, because {error}.")
                }
                outcome => return outcome.map(|settings| (settings, remarks)),
            };
            remarks.push(remark);
        }
    }

    /// Finishes a draft whose problem has just been changed. A view that cannot take it gives way.
    pub fn finish_for_problem(mut self) -> Result<(Settings, Vec<String>), Conflict> {
        if self.inputs.needle != Needle::Paper {
            self.options.needle.compares_optimizers = false;
        }
        match self.clone().finish() {
            Err(
                conflict @ (Conflict::NeedsPapersNeedle(_)
                | Conflict::NeedsPapersMaterial(_)
                | Conflict::NeedsCommonMethod(..)),
            ) => {
                self.show(View::default());
                Ok((self.finish()?, vec![format!("{conflict}.")]))
            }
            outcome => Ok((outcome?, Vec::new())),
        }
    }

    /// Two of the paper's figures fix the cell. It follows δ again once another view shows the needle,
    /// or the needle no longer fits.
    pub fn release_papers_cell(&mut self) -> Option<String> {
        const ROOM: f64 = 1.25;
        let cell = (self.inputs.cell_length, self.inputs.left_length);
        let figures = [PaperFigure::Lengths, PaperFigure::Linear].map(PaperFigure::view_and_inputs);
        let (view, _) =
            figures.into_iter().find(|(_, own)| (own.cell_length, own.left_length) == cell)?;
        let parameters = self.parameters().ok()?;
        let is_outgrown = parameters.held_length().is_none()
            && ROOM * parameters.nominal_length() > parameters.longest_needle();
        let is_elsewhere = self.view != view
            && (self.view.subject() == Subject::Needle || self.view.needs(Need::Needle));
        if !is_outgrown && !is_elsewhere {
            return None;
        }
        self.inputs.cell_length = None;
        self.inputs.left_length = None;
        Some(
            "The cell no longer has the length of the paper's figure. It follows δ again."
                .to_owned(),
        )
    }

    /// Makes the needle of the current alloy and twin, with their δ and θ. Fails if the twin has none.
    pub fn take_alloy(&mut self) -> Result<Vec<String>, SelectionError> {
        let mut draft = self.clone();
        draft.options.material.kind = NeedleMaterial::Alloy;
        let mut remarks = Vec::new();
        remarks.extend(draft.take_twin(&Given::default())?);
        for choice in PaperOnly::among(draft.inputs) {
            if choice.reason_against_alloy().is_some() {
                choice.withdraw(&mut draft.inputs);
                remarks
                    .push(format!("An alloy cannot take {}, so that is now off.", choice.name()));
            }
        }
        *self = draft;
        Ok(remarks)
    }

    /// To be called when the alloy's lattice or twin has been changed. Choices that it lacks are
    /// dropped. A needle that is made of it follows it, or else returns to the paper's material.
    pub fn follow_alloy(&mut self) -> Option<String> {
        if let Ok(alloy) = self.options.alloy.lattice.analyse() {
            self.options.alloy.drop_missing_choices(&alloy);
        }
        if !self.options.has_alloy_needle() {
            return None;
        }
        let why = self.take_twin(&Given::default()).err()?;
        self.take_papers_material();
        Some(format!("The needle has the paper's material again, because {why}."))
    }
}

impl Settings {
    /// A copy without the choices that rule out a kind of needle or a method.
    pub fn unrestricted(&self) -> Result<Self, Conflict> {
        self.with(|draft| {
            draft.inputs = *self.parameters.for_every_kind().with_needle(Needle::Paper);
            draft.options.needle.compares_optimizers = false;
            if self.parameters.is_alloy() {
                draft.take_papers_material();
            }
            if draft.view.restriction.is_some() {
                draft.show(View::default());
            }
        })
    }

    /// If any mesh has more unknowns than `most`: a draft in which none has, and the highest level
    /// that was too fine.
    pub fn coarsened_to(&self, most: usize) -> Option<(Draft, u8)> {
        let mut draft = self.draft();
        let mut refused = None;
        let mut lowered = |mut parameters: Parameters| {
            while Topology::unknowns_for(&parameters) > most {
                refused = refused.max(Some(parameters.level));
                parameters = parameters.at_level(parameters.level - 1);
            }
            *parameters
        };
        draft.inputs = lowered(self.parameters);
        for (index, state) in self.tray.iter().enumerate() {
            let inputs = lowered(state.settings.parameters);
            if inputs != *state.settings.parameters
                && let Ok(coarser) = state.settings.with(|draft| draft.inputs = inputs)
            {
                draft.tray.edit(index, |state| state.settings = coarser);
            }
        }
        if self.view.study() == Some(Study::Convergence)
            && let Ok(triangles) = self.parameters.with(|p| p.element = Element::Triangles)
        {
            let sweep = &mut draft.options.needle.sweep;
            for end in [&mut sweep.from, &mut sweep.to].into_iter().flatten() {
                *end = lowered(triangles.at_level(*end as u8)).level.into();
            }
            // Both ends may have come down to the same level.
            sweep.from = sweep.from.zip(sweep.to).map(|(from, to)| from.min(to - 1.0));
        }
        refused.map(|level| (draft, level))
    }
}
