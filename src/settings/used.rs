//! Which settings a view uses. Only those leave the machine in a link or in an exported figure.

use physics::model::{Element, Needle};
use physics::study::Study;
use physics::transform::Specimen;

use super::keys::{self, KEYS};
use super::{Key, Settings};
use crate::subject::micrograph::Fitting;
use crate::subject::micrograph::views::trace;
use crate::subject::{Colouring, Control, KeyGroup, Need, Part, Subject};

/// What carries the settings.
#[derive(Clone, Copy, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) enum Carrier {
    /// A settings file or the saved state, which holds all of the user's work.
    File,
    Figure,
    Link,
}

impl Settings {
    /// The keys that travel in this carrier.
    pub(super) fn carried_keys(&self, carrier: Carrier) -> Vec<&'static Key> {
        if carrier == Carrier::File {
            return KEYS.iter().copied().filter(|key| !key.is(&keys::PINNED_RUNS)).collect();
        }
        let uses_lattice = self.uses_lattice(carrier);
        KEYS.iter().copied().filter(|&key| self.uses(key, carrier, uses_lattice)).collect()
    }

    /// Whether the key's whole group bears on the view. A file lists such a key even at its default.
    pub(super) fn is_in_topic(&self, key: &Key) -> bool {
        match key.group {
            KeyGroup::Detail => self.view.names(key.name),
            KeyGroup::Micrograph => self.view.needs(Need::Micrograph),
            KeyGroup::Transform => self.view.needs(Need::Crystal),
            KeyGroup::Alloy => self.options.depends_on_alloy(self.view.needs),
            KeyGroup::Front => self.view.needs(Need::Front),
            KeyGroup::Load | KeyGroup::Measured => self.view.controls.contains(&Control::DIRECTION),
            KeyGroup::Staging => false,
            KeyGroup::Study => self.view.study().is_some(),
            KeyGroup::Problem | KeyGroup::Units | KeyGroup::Drawing | KeyGroup::Page => true,
        }
    }

    fn uses(&self, key: &Key, carrier: Carrier, uses_lattice: bool) -> bool {
        if self.view.ignored.contains(&key.name) {
            return false;
        }
        if self.view.also_uses.contains(&key.name) {
            return true;
        }
        match key.group {
            KeyGroup::Problem => {
                self.uses_problem_key(key) || (uses_lattice && self.names_material(key))
            }
            KeyGroup::Units => self.uses_units_key(key),
            KeyGroup::Drawing => self.uses_drawing_key(key),
            KeyGroup::Transform => self.uses_experiment_key(key),
            KeyGroup::Alloy if key.is_among(&[&keys::TABLE, &keys::COLUMNS]) => {
                let is_library = self.options.alloy.table.is_none();
                self.view.needs(Need::AlloyTable) && (!is_library || key.is(&keys::TABLE))
            }
            KeyGroup::Alloy => uses_lattice && self.uses_alloy_key(key, carrier),
            KeyGroup::Detail if key.is_among(&[&keys::PLANE_ANGLE, &keys::COARSENESS]) => {
                self.options.staging.shows_why && self.view.names(key.name)
            }
            KeyGroup::Detail | KeyGroup::Front | KeyGroup::Load => self.view.names(key.name),
            KeyGroup::Measured => self.view.offers(Control::MEASURED),
            KeyGroup::Micrograph => self.uses_picture_key(key),
            KeyGroup::Staging if key.is(&keys::TURNS) => self.view.shows_crystal(),
            KeyGroup::Staging if key.is(&keys::GHOST) => {
                self.options.pinned_needles().next().is_some() && self.view.needs(Need::Pinned)
            }
            KeyGroup::Staging => true,
            KeyGroup::Study => self.view.study().is_some_and(|study| {
                study == Study::Map || !key.is_among(&[&keys::THETA_FROM, &keys::THETA_TO])
            }),
            // Only a GIF has a duration, and it carries no settings. The others are for a whole tray.
            KeyGroup::Page => {
                !key.is_among(&[&keys::DURATION, &keys::FIGURE_COLUMNS, &keys::SHARED_SCALES])
            }
        }
    }

    fn shows_markers(&self, carrier: Carrier) -> bool {
        let is_hidden_on_page =
            carrier == Carrier::Figure && self.page.hidden().contains(&Part::Markers);
        !is_hidden_on_page && !self.options.staging.hidden.contains(&Part::Markers)
    }

    /// Whether the receiver sees the parameters written out, in a footer or on screen.
    fn lists_parameters(&self, carrier: Carrier) -> bool {
        carrier == Carrier::Link || self.page.lists_parameters()
    }

    /// Whether the view draws a needle that is solved with the settings' material.
    fn has_needle(&self) -> bool {
        let has_traces = self.view == trace::VIEW && !self.options.micrograph.lines.is_empty();
        self.view.uses_material() || self.view.needs(Need::Fit) || has_traces
    }

    /// Whether the key is δ, θ or the material of a needle. They travel with a twin, which would
    /// otherwise set them.
    fn names_material(&self, key: &Key) -> bool {
        self.view.subject() == Subject::Needle
            && key.is_among(&[&keys::DELTA, &keys::THETA, &keys::MATERIAL])
    }

    fn uses_lattice(&self, carrier: Carrier) -> bool {
        let options = &self.options;
        // On the chart of many alloys, the current one is only a marker.
        let is_hidden = self.view.needs(Need::AlloyTable) && !self.shows_markers(carrier);
        (options.uses_alloy_for(self.view.needs) && !is_hidden)
            || (options.has_alloy_needle() && self.has_needle())
            || self.names_origin(carrier)
    }

    /// Whether the needle's footer names a twin, as the origin of its δ and θ.
    fn names_origin(&self, carrier: Carrier) -> bool {
        let own = &self.options.alloy;
        self.view.subject() == Subject::Needle
            && self.lists_parameters(carrier)
            && (own.twin.is_some() || self.options.has_alloy_needle())
            && own
                .lattice
                .analyse()
                .is_ok_and(|alloy| own.origin(&alloy, &self.parameters).is_some())
    }

    fn uses_problem_key(&self, key: &Key) -> bool {
        let parameters = &self.parameters;
        if self.view.needs(Need::Crystal) {
            return match self.options.experiment.specimen {
                Specimen::Plate => false,
                Specimen::Interface | Specimen::Macrotwin => {
                    key.is_among(&[&keys::DELTA, &keys::THETA])
                }
                _ => key.is(&keys::DELTA),
            };
        }
        if self.view.needs(Need::Front) {
            return key.is(&keys::LEVEL);
        }
        let has_needle = self.has_needle();
        if key.is(&keys::DELTA) {
            has_needle || self.view.offers(Control::DELTA)
        } else if key.is(&keys::THETA) {
            has_needle || self.view.offers(Control::THETA)
        } else if key.is(&keys::FORK_LENGTH) {
            has_needle && parameters.needle == Needle::Forked
        } else if key.is(&keys::DIAGONAL) {
            has_needle && parameters.element == Element::Triangles
        } else {
            has_needle
        }
    }

    fn uses_units_key(&self, key: &Key) -> bool {
        let has_period = self.options.units.period.is_some() || key.is(&keys::PERIOD);
        if key.is(&keys::TWIN_ENERGY) {
            self.view.offers(Control::TWIN_ENERGY) || self.view.offers(Control::PERIOD)
        } else {
            self.view.subject() == Subject::Needle && self.has_needle() && has_period
        }
    }

    fn uses_drawing_key(&self, key: &Key) -> bool {
        let is_coloured = self.view.offers(Control::COLOUR)
            || self.view.offers(Control::SHADING)
            || self.view.also_uses.contains(&keys::COLOUR.info.name);
        let has_field = is_coloured && self.options.colouring.field().is_some();
        let is_needle_without_variants = is_coloured
            && self.options.colouring != Colouring::Variant
            && self.view.subject() == Subject::Needle;
        let conditions: [(&Key, bool); 6] = [
            (&keys::COLOUR, is_coloured),
            (&keys::COLOUR_RANGE, has_field),
            (&keys::VERTICAL_SCALE, self.view.offers(Control::VERTICAL_SCALE)),
            (&keys::MESH, self.view.offers(Control::MESH)),
            (&keys::LABELS, self.view.offers(Control::LABELS)),
            (&keys::LATTICE, self.view.offers(Control::LATTICE) || is_needle_without_variants),
        ];
        is_used(key, &conditions)
    }

    fn uses_experiment_key(&self, key: &Key) -> bool {
        let specimen = self.options.experiment.specimen;
        let conditions: [(&Key, bool); 6] = [
            (&keys::SEED, !specimen.starts_with_layers()),
            (&keys::LEFT_PERIODS, specimen == Specimen::Macrotwin),
            (&keys::TEMPERATURE, specimen.takes_temperature()),
            (&keys::LOAD, specimen.takes_load()),
            (&keys::GRIP, specimen.takes_load()),
            // What it names travels as kept states.
            (&keys::PINNED_RUNS, false),
        ];
        self.view.needs(Need::Crystal) && is_used(key, &conditions)
    }

    fn uses_alloy_key(&self, key: &Key, carrier: Carrier) -> bool {
        let view = self.view;
        let alloy = &self.options.alloy;
        let is_listed = self.lists_parameters(carrier);
        let has_constants = view.needs(Need::Front)
            || (view.offers(Control::MEASURED) && alloy.load.measured.modulus.is_none())
            || (self.options.has_alloy_needle() && self.has_needle());
        let is_of_needle = matches!(view.subject(), Subject::Needle | Subject::Micrograph);
        let has_law = view.offers(Control::DIRECTION);
        let has_marker = view.offers(Control::TABLE);
        let has_plate = view.offers(Control::HABIT);
        // Any other view of the lattice names the twin in its footer, or marks it.
        let names_twin =
            !has_law && (is_listed || (view.offers(Control::TWIN) && self.shows_markers(carrier)));
        let names_habit = names_twin
            && is_listed
            && !is_of_needle
            && (view.offers(Control::TWIN) || alloy.twin.is_some());
        let is_plate = view.needs(Need::Crystal) && self.options.uses_alloy_for(view.needs);
        let has_legend = is_plate && self.options.pinned_runs().next().is_some();
        let is_listed = is_listed && (is_plate || !view.needs(Need::Crystal));
        let has_solids = view.offers(Control::SOLIDS) || view.offers(Control::PLATE_THETA);
        let conditions: [(&[&Key], bool); 10] = [
            (&[&keys::ALLOY_NAME], is_listed || has_marker || has_legend),
            (&[&keys::TWIN], has_plate || is_of_needle || names_twin),
            (&[&keys::HABIT], has_plate || names_habit),
            (&[&keys::SOLUTION], view.offers(Control::SOLUTION)),
            (&[&keys::SURFACE], view.offers(Control::SURFACE)),
            (&[&keys::VARIANT], view.offers(Control::VARIANT)),
            (&[&keys::PLATE_THETA], view.offers(Control::PLATE_THETA)),
            (&[&keys::AZIMUTH, &keys::ELEVATION], has_solids),
            (
                &[&keys::ATOMS, &keys::EXAGGERATION, &keys::TRANSFORMED],
                view.offers(Control::SOLIDS),
            ),
            (&[&keys::ALLOY_C11, &keys::ALLOY_C12, &keys::ALLOY_C44], has_constants),
        ];
        conditions.iter().all(|(keys, is_used)| *is_used || !key.is_among(keys))
    }

    fn uses_picture_key(&self, key: &Key) -> bool {
        let is_tracing = self.view == trace::VIEW;
        let conditions: [(&Key, bool); 6] = [
            (&keys::TIPS, !is_tracing),
            (&keys::TOWARD, !is_tracing),
            (&keys::LINES, is_tracing),
            (&keys::MASKS, is_tracing),
            (&keys::FIT, !is_tracing),
            (&keys::OUTLINES, !is_tracing && self.options.micrograph.fitting != Fitting::None),
        ];
        self.view.needs(Need::Micrograph) && is_used(key, &conditions)
    }
}

/// A key is used unless it is listed with a condition that does not hold.
fn is_used(key: &Key, conditions: &[(&Key, bool)]) -> bool {
    conditions.iter().all(|(listed, holds)| *holds || !key.is(*listed))
}
