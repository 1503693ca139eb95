//! Settings that were stored in format 5 or earlier.
//!
//! Their needle always had the paper's material, and its finite energies and stresses were half of the
//! true ones. Their pinned runs named only what was not at its default.
//! Every other difference between the formats is a key that was added.

use physics::alloy::Material;
use physics::model::{Inputs, Model, Needle};

use super::{Draft, Entry, FormatVersion, Given, keys};
use crate::subject::needle::MapQuantity;
use crate::subject::{Need, Subject};

impl FormatVersion {
    /// Whether a needle can be made of an alloy in this version, and its energies are true.
    pub fn has_alloy_needles(self) -> bool {
        self >= Self(6)
    }

    /// Guesses the version of a link, which names none. A link that the program has written starts with δ
    /// and θ, and since format 6 it also has the material.
    pub fn of_link(entries: &[Entry]) -> Self {
        let names: Vec<_> = entries.iter().map(|entry| entry.key.as_str()).collect();
        let is_old = names.starts_with(&[keys::DELTA.info.name, keys::THETA.info.name])
            && !names.contains(&keys::MATERIAL.info.name);
        if is_old { Self(5) } else { Self::CURRENT }
    }
}

/// What a finite needle's stored energy or stress must be multiplied by.
const TO_TRUE: f64 = 2.0;

/// The same for a needle of either model.
pub(crate) fn to_true_energy(model: Model) -> f64 {
    match model {
        Model::Finite => TO_TRUE,
        Model::Linear => 1.0,
    }
}

impl Draft {
    /// The constants were the needle's. Only a file of the front that a person had written gave them
    /// to the alloy too.
    pub(super) fn share_constants_as_in_format_5(&mut self, given: &Given) {
        if self.view.needs(Need::Front) && !given.has_delta_and_theta() {
            self.share_constants(given);
        }
    }

    pub(super) fn upgrade_from_format_5(&mut self) {
        self.leave_papers_constants_automatic();
        // A pinned run took the program's defaults for what it did not name, and not the figure's values.
        for run in &mut self.given_runs.0 {
            run.name_everything();
        }
        // An alloy with no constants of its own took the needle's.
        let alloy = &mut self.options.alloy;
        let uses_constants = self.view.needs(Need::Front) || alloy.constants != [None; 3];
        if uses_constants && alloy.lattice.elasticity().is_none() {
            for (own, of_needle) in alloy.constants.iter_mut().zip(self.options.material.constants)
            {
                *own = own.or(of_needle);
            }
        }
        if self.view.subject() == Subject::Needle {
            self.rescale_colour_range();
            self.rescale_energy_axes();
        }
    }

    pub(super) fn leave_papers_constants_automatic(&mut self) {
        let papers = Material::default().values();
        for (typed, papers) in self.options.material.constants.iter_mut().zip(papers) {
            typed.take_if(|value| *value == papers);
        }
    }

    fn rescale_colour_range(&mut self) {
        let factor = to_true_energy(self.inputs.model);
        let options = &mut self.options;
        let Some(range) = &mut options.locks.colour else { return };
        if self.view.name == "map" {
            let shows_energy = match options.needle.map_quantity {
                MapQuantity::Energy => true,
                MapQuantity::Length => self.inputs.needle == Needle::Blunt,
                MapQuantity::Bending => false,
            };
            // Its colours are logarithms of the energy as shown, and in real units that was true.
            if shows_energy && options.units.shown_period().is_none() {
                *range = range.map(|end| end + factor.log10());
            }
        } else if self.view.name == "narrowing" || options.colouring.rests_on_constants() {
            *range = range.map(|end| factor * end);
        }
    }

    fn rescale_energy_axes(&mut self) {
        let (energy_panels, factor) = energy_panels(self.view.name, &self.inputs);
        // Ranges count only the panels that are kept.
        let mut kept: Vec<_> = self.options.staging.panels.iter().map(|panel| panel.0).collect();
        kept.sort_unstable();
        kept.dedup();
        for (index, range) in self.options.locks.y.iter_mut().enumerate() {
            let panel = if kept.is_empty() { Some(index + 1) } else { kept.get(index).copied() };
            if panel.is_some_and(|panel| energy_panels.contains(&panel)) {
                *range = range.map(|range| range.map(|end| factor * end));
            }
        }
    }
}

/// The panels of a view, counted from 1, whose y axis is an energy, and the factor for that energy.
fn energy_panels(view: &str, inputs: &Inputs) -> (&'static [usize], f64) {
    let factor = to_true_energy(inputs.model);
    let is_blunt = inputs.needle == Needle::Blunt;
    match view {
        "profile" => (&[4], factor),
        // A blunt end has no length to show first.
        "plots" | "theta" => (if is_blunt { &[1] } else { &[2] }, factor),
        "delta" if is_blunt => (&[1], factor),
        "history" | "rivals" => (&[1], factor),
        "fork" => (&[1, 2], factor),
        // The paper's needle keeps the paper's energy there.
        "convergence" if inputs.needle != Needle::Paper => (&[1], factor),
        // These drew both models at the finite one's scale.
        "length" => (&[1], TO_TRUE),
        "costs" => (&[2], TO_TRUE),
        _ => (&[], 1.0),
    }
}

#[cfg(test)]
mod tests {
    use base::notation::Choice;
    use figure::Span;

    use super::*;
    use crate::settings::{Salvaged, Settings, read_link};
    use crate::subject::{Format, View};
    use crate::testing::gathered;

    fn stored(toml: &str) -> Settings {
        Settings::from_toml(&format!("format_version = 5\n{toml}")).unwrap()
    }

    #[test]
    fn a_locked_colour_range_follows_its_quantity() {
        let log = 2_f64.log10();
        for (toml, expected) in [
            ("colour = stress", Span(2.0, 6.0)),
            ("colour = energy\nview = pattern\nperiod = 1 µm", Span(2.0, 6.0)),
            ("view = narrowing", Span(2.0, 6.0)),
            ("view = map\nmap_quantity = energy", Span(1.0 + log, 3.0 + log)),
            ("view = map\nneedle = blunt", Span(1.0 + log, 3.0 + log)),
            ("view = map\nmap_quantity = energy\nperiod = 1 µm", Span(1.0, 3.0)),
            ("view = map\ncolour = stress", Span(1.0, 3.0)),
            ("colour = rotation", Span(1.0, 3.0)),
            ("colour = stress\nmodel = linear", Span(1.0, 3.0)),
            ("colour = stress\nview = front", Span(1.0, 3.0)),
        ] {
            let settings = stored(&format!("colour_range = 1 to 3\n{toml}"));
            assert_eq!(settings.options.locks.colour, Some(expected), "{toml}");
            assert_eq!(Settings::from_toml(&settings.to_toml()), Ok(settings));
        }
    }

    /// An axis shows an energy if it grows when the elastic constants do.
    #[test]
    fn just_the_locked_axes_that_show_an_energy_are_doubled() {
        let views = View::ALL.iter().filter(|view| view.subject() == Subject::Needle);
        for (view, needle) in
            views.flat_map(|view| ["paper", "free", "blunt"].map(|kind| (view, kind)))
        {
            let is_figure_6 = view.name == "convergence" && needle == "paper";
            if is_figure_6 || (needle != "paper" && view.restriction.is_some()) {
                continue;
            }
            let toml = format!("view = {}\nneedle = {needle}\nlevel = 2\npoints = 3\n", view.name);
            let [usual, stiffer] = ["", "c11 = 2000\nc12 = 1300\nc44 = 1100"].map(|constants| {
                let (settings, results) = gathered(&format!("{toml}{constants}"));
                let figure = view.describe(&settings.scene(&results, Format::default()));
                figure.panels().map(|panel| panel.y.span.1).collect::<Vec<_>>()
            });
            let ranges = vec!["1 to 3"; usual.len()].join("; ");
            let locks = stored(&format!("{toml}y_range = {ranges}")).options.locks.y.clone();
            for ((usual, stiffer), lock) in usual.iter().zip(stiffer).zip(locks) {
                let expected = if stiffer / usual > 5.0 { Span(2.0, 6.0) } else { Span(1.0, 3.0) };
                assert_eq!(lock, Some(expected), "{toml}");
            }
        }
        let staged = stored("view = profile\npanels = 4; 1\ny_range = 1 to 3; 1 to 3");
        assert_eq!(staged.options.locks.y, [Some(Span(1.0, 3.0)), Some(Span(2.0, 6.0))]);
    }

    #[test]
    fn the_needle_keeps_the_papers_material_and_the_front_its_constants() {
        let settings = stored("alloy = fe7pd3\ntwin = 1\nc44 = 50\npinned.c11 = 210");
        let Inputs { delta, material, axes, .. } = *settings.parameters;
        assert_eq!((delta, material.values(), axes), (0.05156, [200.0, 130.0, 50.0], None));
        assert_eq!(settings.options.alloy.material(), Material::preset("fe7pd3").unwrap());
        assert_eq!(
            settings
                .options
                .pinned_needles()
                .next()
                .map(|pin| pin.parameters)
                .unwrap()
                .material
                .c11,
            210.0
        );

        let front =
            |toml| stored(&format!("view = front\nc44 = 50\n{toml}")).options.alloy.material();
        assert_eq!(front("").values(), [184.7, 151.5, 50.0]);
        assert_eq!(front("delta = 0.1\ntheta = 0.25").values(), [184.7, 151.5, 33.98]);
        assert_eq!(
            front("delta = 0.1\ntheta = 0.25\nalloy = cu-al-ni").values(),
            [200.0, 130.0, 50.0]
        );
    }

    #[test]
    fn a_link_of_an_earlier_release_is_told_from_one_of_this_release_and_from_a_typed_one() {
        for (link, is_alloy, most) in [
            ("delta=0.1402&theta=0.271&twin=4", false, 600.0),
            ("delta=0.1402&theta=0.271&material=paper&twin=4", false, 300.0),
            ("delta=0.1402&theta=0.271&material=alloy&twin=4", true, 300.0),
            ("twin=4", true, 300.0),
        ] {
            let mut entries = read_link(&format!("{link}&colour=stress&colour-range=0+to+300"));
            let Salvaged { settings, faults, .. } =
                Settings::salvaged(FormatVersion::of_link(&entries), &mut entries);
            assert_eq!((settings.parameters.is_alloy(), faults), (is_alloy, Vec::new()), "{link}");
            assert_eq!(settings.options.locks.colour, Some(Span(0.0, most)), "{link}");
        }
    }
}
