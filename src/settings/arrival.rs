//! Going from one set of settings to another: taking in those that come from elsewhere, without
//! losing the work that they do not touch, and gliding from one scene to the next.

use base::notation::format;

use super::keys::{self, KEYS};
use super::{Carrier, Draft, Key, Settings};
use crate::subject::alloy::AlloyOptions;
use crate::subject::{KeyGroup, Need};

impl Settings {
    /// These settings, which have come in a `carrier`, as they open over the user's `own`.
    pub fn over(&self, own: &Self, carrier: Carrier) -> Self {
        if carrier == Carrier::File {
            return self.clone().replacing(own);
        }
        let used = self.carried_keys(carrier);
        let is_used = |key: &Key| key.is_among(&used);
        let mut draft = own.draft();
        self.fill_blanks(&mut draft, &used);
        draft.return_to(self.bookmark());
        if is_used(&keys::ALLOY) {
            draft.options.alloy.choose(self.options.alloy.lattice, "");
        }
        let picture = &self.options.micrograph;
        let old = &own.options.micrograph;
        let is_other_picture = picture.id.is_none() || picture.id != old.id;
        if self.view.needs(Need::Micrograph) && is_other_picture {
            draft.options.micrograph = picture.clone();
        }
        if self.view.needs(Need::Crystal) {
            draft.options.experiment = self.options.experiment.clone();
        }
        draft.tray = own.tray.joined(self);
        for &key in &used {
            self.copy_key(key, &mut draft);
        }
        let (new, old) = (&draft.options.alloy, &own.options.alloy);
        if (new.lattice, new.twin) != (old.lattice, old.twin) && !is_used(&keys::MATERIAL) {
            draft.follow_alloy();
        }
        // The user's own choices may not go with these, as triangles do not with an alloy.
        draft.finish().unwrap_or_else(|_| self.clone().replacing(own))
    }

    /// Where the user has set nothing, takes even the keys that the view does not use. A link may have
    /// been typed with more than its view needs, and those of version 0.4 and earlier hold everything.
    fn fill_blanks(&self, draft: &mut Draft, used: &[&Key]) {
        let options = &mut draft.options;
        let defaults = Self::default();
        fill_blank(&mut options.micrograph, &self.options.micrograph);
        fill_blank(&mut options.experiment, &self.options.experiment);
        // An alloy that has only constants does not count, since `c11` sets those for the needle too.
        let alloy = AlloyOptions { constants: [None; 3], ..self.options.alloy.clone() };
        if alloy != AlloyOptions::default() && !options.has_alloy_needle() {
            fill_blank(&mut options.alloy, &self.options.alloy);
        }
        let has_own_problem =
            draft.inputs != defaults.draft().inputs || draft.options.has_alloy_needle();
        let has_its_alloy =
            !self.options.has_alloy_needle() || draft.options.alloy == self.options.alloy;
        let takes_problem = !has_own_problem && has_its_alloy;
        for &key in KEYS.iter().filter(|key| !key.is_among(used)) {
            let may_fill = match key.group {
                KeyGroup::Problem => takes_problem,
                KeyGroup::Transform
                | KeyGroup::Alloy
                | KeyGroup::Front
                | KeyGroup::Load
                | KeyGroup::Measured
                | KeyGroup::Micrograph => false,
                _ => true,
            };
            if may_fill && key.slot(draft).text() == defaults.text(key) {
                self.copy_key(key, draft);
            }
        }
    }

    fn copy_key(&self, key: &Key, draft: &mut Draft) {
        if let Err(error) = key.slot(draft).set(&self.text(key)) {
            log::debug!("{key:?} stays as it is: {error}");
        }
    }

    /// `end`, with each number that can glide only `share` of the way there from its value here.
    pub fn toward(&self, end: &Self, share: f64) -> Self {
        let mut draft = end.draft();
        for &key in KEYS.iter() {
            if !matches!(key.group, KeyGroup::Study | KeyGroup::Page | KeyGroup::Transform)
                && let Some(limits) = key.limits().filter(|limits| !limits.whole)
                && let (Some(from), Some(to)) = (self.number(key), end.number(key))
                && from != to
            {
                // Ranges over decades are travelled as their sliders are.
                let is_log = limits.min > 0.0 && limits.max > 25.0 * limits.min;
                let value = if is_log {
                    from * (to / from).powf(share)
                } else {
                    from + share * (to - from)
                };
                let text = limits.text(limits.clamp(format::rounded(value, 3)));
                if key.set(&mut draft, &text).is_err() {
                    return end.clone();
                }
            }
        }
        draft.finish().unwrap_or_else(|_| end.clone())
    }
}

/// Takes `other`, if nothing is set in `value`.
pub(super) fn fill_blank<T: Clone + Default + PartialEq>(value: &mut T, other: &T) {
    if *value == T::default() {
        value.clone_from(other);
    }
}
