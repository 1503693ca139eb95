//! What follows from the keys that were given, and what the user should hear of that.

use super::{Draft, Entry, Key, Settings, keys};
use crate::alloy::Material;
use crate::notation::format;
use crate::subject::Need;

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

pub(super) fn is_given(entries: &[Entry], key: &Key) -> bool {
    entries.iter().any(|entry| entry.key == key.name)
}

impl Draft {
    /// In a view of the front, a constant that is `given` for the needle is meant for the front.
    pub(super) fn give_constants_to_front(&mut self, given: impl Fn(&Key) -> bool) {
        let Material { c11, c12, c44 } = self.inputs.material;
        let pairs: [(&Key, &Key, f64); 3] = [
            (&keys::C11, &keys::ALLOY_C11, c11),
            (&keys::C12, &keys::ALLOY_C12, c12),
            (&keys::C44, &keys::ALLOY_C44, c44),
        ];
        for (constant, (needles, fronts, value)) in
            self.options.alloy.front.constants.iter_mut().zip(pairs)
        {
            if self.view.needs(Need::Front) && given(needles) && !given(fronts) {
                *constant = Some(value);
            }
        }
    }
}

impl Settings {
    /// A sentence on each value that the view assumes, or that it is given and cannot use.
    pub fn remarks(&self) -> Vec<String> {
        let (view, options) = (self.view, &self.options);
        let uses_alloy = options.uses_alloy_for(view.needs) || options.alloy.twin.is_some();
        let alloy = uses_alloy.then(|| options.alloy.lattice.analyse().ok()).flatten();
        let experiment = options.experiment.remark().filter(|_| view.needs(Need::Crystal));
        alloy.iter().flat_map(|alloy| alloy.warnings()).cloned().chain(experiment).collect()
    }

    /// Gives the needle the δ and θ of the alloy's twin, except for those that are `given`. Also
    /// returns a sentence if the twin has no θ to give. The alloy's own views and its plate have no needle.
    pub fn with_twin(
        &self,
        given: impl Fn(&Key) -> bool,
    ) -> Result<(Self, Option<String>), String> {
        let alloy = self.options.alloy.analyse()?;
        let (mut draft, mut warning) = (self.draft(), None);
        if !self.options.uses_alloy_for(self.view.needs) {
            warning = draft.options.alloy.give_twin(&alloy, &mut draft.inputs)?;
            if given(&keys::DELTA) {
                draft.inputs.delta = self.parameters.delta;
            }
            if given(&keys::THETA) {
                draft.inputs.theta = self.parameters.theta;
            }
        }
        Ok((draft.finish().map_err(|conflict| conflict.to_string())?, warning))
    }

    /// The same for the entries of a file or a link, which still open if their twin has no needle.
    pub fn with_twin_of(self, entries: &[Entry]) -> (Self, Option<String>) {
        let given = |key: &Key| is_given(entries, key);
        // Whatever the program writes has both δ and θ.
        if !TWIN_KEYS.into_iter().any(given) || (given(&keys::DELTA) && given(&keys::THETA)) {
            return (self, None);
        }
        self.with_twin(given).unwrap_or_else(|why| (self, Some(format::sentence(why))))
    }
}
