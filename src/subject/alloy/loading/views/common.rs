//! What the views of an alloy under load share.

use base::notation::format;
use figure::Figure;

use crate::subject::alloy::loading::words::{law_in_words, load_in_words};
use crate::subject::alloy::loading::{FittedLaw, Trials};
use crate::subject::alloy::views::common as alloy;
use crate::subject::{Scene, Subject, Topic, View};

pub(super) const VIEW: View = View {
    topic: Topic { subject: Subject::Alloy, question: "What does it do under load?" },
    given: |scene| {
        let law = FittedLaw::of(scene).and_then(Result::ok).map(|fitted| law_in_words(&fitted));
        [given(scene, true), law.unwrap_or_default()].concat()
    },
    refusal: |options| FittedLaw::refusal(&options.alloy).map(|error| error.to_string()),
    ..alloy::VIEW
};

const REMARK: &str = "A law fitted to measured temperatures, with no slip. It is not a simulation.";

pub(super) fn given(scene: &Scene<'_>, is_law: bool) -> Vec<String> {
    let options = &scene.options.alloy;
    let load = load_in_words(&options.load, is_law);
    options.own_name().into_iter().chain(options.lattice.in_words()).chain([load]).collect()
}

/// A figure, and the sentences that must stand above it.
pub(super) type Drawn = (Figure, Vec<String>);
pub(super) type Draw = fn(&Scene<'_>, &FittedLaw, &Trials<'_>) -> Drawn;

/// The figure with its warnings, or a blank one that says why there is no law.
pub(super) fn with_law(scene: &Scene<'_>, draw: Draw) -> Figure {
    alloy::with_alloy(scene, |_| {
        let (figure, warnings) = drawn(scene, draw)?;
        Some(Figure { notice: format::paragraph(warnings), remark: REMARK, ..figure })
    })
}

/// For the caption, which has the figure's remark and warnings too.
pub(super) fn details(scene: &Scene<'_>, draw: Draw) -> Vec<String> {
    let warnings = drawn(scene, draw).map(|(_, warnings)| warnings).unwrap_or_default();
    let lattice = &scene.options.alloy.lattice;
    let sources =
        lattice.preset.record().thermal_sources().into_iter().filter(|_| lattice.is_preset());
    let sources = sources.map(|source| format!("Source of the alloy's thermal data: {source}"));
    [REMARK.to_owned()]
        .into_iter()
        .chain(warnings)
        .chain(alloy::source(scene))
        .chain(sources)
        .collect()
}

fn drawn(scene: &Scene<'_>, draw: Draw) -> Option<Drawn> {
    Some(match FittedLaw::of(scene)? {
        Ok(fitted) => {
            draw(scene, &fitted, &Trials { law: &fitted.law, options: &scene.options.alloy.load })
        }
        Err(error) => (alloy::blank(), vec![format::sentence(error)]),
    })
}
