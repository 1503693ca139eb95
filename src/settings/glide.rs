//! The settings on the way from one scene to another.

use base::notation::format;

use super::Settings;
use super::keys::KEYS;
use crate::subject::KeyGroup;

impl Settings {
    /// `end`, with each number that can glide only `share` of the way there from its value here.
    pub fn toward(&self, end: &Self, share: f64) -> Self {
        let mut draft = end.draft();
        for key in KEYS.iter().copied().filter(|key| {
            !matches!(key.group, KeyGroup::Study | KeyGroup::Page | KeyGroup::Transform)
        }) {
            if let Some(limits) = key.limits().filter(|limits| !limits.whole)
                && let Some((from, to)) =
                    self.number(key).zip(end.number(key)).filter(|(from, to)| from != to)
            {
                // Ranges over decades are travelled as their sliders are.
                let value = match limits.min > 0.0 && limits.max > 25.0 * limits.min {
                    true => from * (to / from).powf(share),
                    false => from + share * (to - from),
                };
                if key
                    .set(&mut draft, &limits.text(limits.clamp(format::rounded(value, 3))))
                    .is_err()
                {
                    return end.clone();
                }
            }
        }
        draft.finish().unwrap_or_else(|_| end.clone())
    }
}
