//! What follows from the keys that were given. It is the same for flags, files, links and lessons.

use super::{Conflict, Draft, Key, Settings, keys};
use crate::subject::alloy::{SelectionError, TwinValues, lack_of_theta};
use crate::subject::needle::NeedleMaterial;
use crate::subject::{KeyGroup, Need, Subject};

/// The keys that name an alloy or one of its twins.
pub(crate) const TWIN_KEYS: [&Key; 7] = [
    &keys::ALLOY,
    &keys::PARENT,
    &keys::CELL,
    &keys::STRETCH,
    &keys::CORRESPONDENCE,
    &keys::TWIN,
    &keys::HABIT,
];

/// Each elastic constant, and the key that sets it for the alloy alone.
pub(super) const CONSTANT_KEYS: [(&Key, &Key); 3] = [
    (&keys::C11, &keys::ALLOY_C11),
    (&keys::C12, &keys::ALLOY_C12),
    (&keys::C44, &keys::ALLOY_C44),
];

impl Key {
    /// Whether the key belongs to a needle's problem, or names its twin.
    pub fn describes_needle(&self) -> bool {
        let names_twin = self.is_among(&TWIN_KEYS) && !self.is(&keys::HABIT);
        self.group == KeyGroup::Problem || names_twin
    }
}

/// The keys that the user has given.
#[derive(Clone, Default)]
pub(crate) struct Given(pub Vec<&'static Key>);

impl Given {
    pub fn has(&self, key: &Key) -> bool {
        key.is_among(&self.0)
    }

    pub fn names_a_twin(&self) -> bool {
        TWIN_KEYS.into_iter().any(|key| self.has(key))
    }

    /// Whether both are given, as they are in whatever the program writes.
    pub fn has_delta_and_theta(&self) -> bool {
        self.has(&keys::DELTA) && self.has(&keys::THETA)
    }
}

impl Draft {
    /// A constant holds for the alloy too, unless that is given one of its own.
    pub(super) fn share_constants(&mut self, given: &Given) {
        for (index, (common, of_alloy)) in CONSTANT_KEYS.into_iter().enumerate() {
            if given.has(common) && !given.has(of_alloy) {
                self.options.alloy.constants[index] = self.options.material.constants[index];
            }
        }
    }

    /// In a view of the needle, naming an alloy or a twin makes that the material.
    pub(super) fn imply_material(&mut self, given: &Given) {
        let is_of_needle = self.view.subject() == Subject::Needle;
        if is_of_needle && given.names_a_twin() && !given.has(&keys::MATERIAL) {
            self.options.material.kind = NeedleMaterial::Alloy;
        }
    }

    /// Gives the needle the δ and θ of the alloy's twin, except for those that are `given`. Returns a
    /// sentence if θ is wanted and the twin has none.
    pub fn take_twin(&mut self, given: &Given) -> Result<Option<String>, SelectionError> {
        let (number, twin) = self.options.alloy.chosen_twin()?;
        let values = if self.options.has_alloy_needle() {
            TwinValues::for_alloy(&twin)
        } else {
            TwinValues::for_paper(&twin)
        };
        if !given.has(&keys::DELTA) {
            if let Some(refusal) = self.options.alloy.refusal_of_twin(number, &twin) {
                return Err(refusal);
            }
            self.inputs.delta = values.delta;
        }
        self.options.alloy.twin = Some(number);
        if given.has(&keys::THETA) {
            return Ok(None);
        }
        self.inputs.theta = values.theta.unwrap_or(self.inputs.theta);
        Ok(values.theta.is_none().then(|| lack_of_theta(number, &twin)))
    }
}

impl Settings {
    /// A sentence on each value that the view assumes, or that it is given and cannot use.
    pub fn remarks(&self) -> Vec<String> {
        let view = self.view;
        let options = &self.options;
        let uses_alloy = options.depends_on_alloy(view.needs) || options.alloy.twin.is_some();
        let mut remarks = Vec::new();
        if uses_alloy && let Ok(alloy) = options.alloy.lattice.analyse() {
            remarks.extend_from_slice(alloy.warnings());
        }
        if view.needs(Need::Crystal) {
            remarks.extend(options.experiment.remark());
        }
        remarks
    }

    /// A copy whose doubts include the remarks and the warning on example constants.
    pub fn with_own_doubts(&self) -> Self {
        self.clone().with_doubts(self.remarks().into_iter().chain(self.example_warning()))
    }

    /// A warning, if the view's energies and stresses rest on constants that are only an example.
    pub fn example_warning(&self) -> Option<String> {
        if self.view.needs(Need::Front) {
            self.options.alloy.example_warning()
        } else if self.view.uses_material() {
            self.options.example_warning()
        } else {
            None
        }
    }

    /// A copy with the δ and θ of the twin, if the `given` keys name one, and a sentence if the twin has
    /// no θ to give. The alloy's own views and its plate leave the paper's needle as it is.
    pub fn with_twin(&self, given: &Given) -> Result<(Self, Option<String>), Conflict> {
        let is_made_of_alloy = self.options.has_alloy_needle();
        let is_named = given.names_a_twin() || (is_made_of_alloy && given.has(&keys::MATERIAL));
        if !is_named {
            return Ok((self.clone(), None));
        }
        self.options.alloy.analyse()?;
        if !is_made_of_alloy && self.options.uses_alloy_for(self.view.needs) {
            return Ok((self.clone(), None));
        }
        let mut draft = self.draft();
        let warning = draft.take_twin(given)?;
        Ok((draft.finish()?, warning))
    }
}
