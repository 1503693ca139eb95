//! One needle close up, before and after the crystal deforms.

use figure::Figure;
use physics::model::Variant;

use crate::subject::needle::{NeedleForm, crystal, dimensions};
use crate::subject::{Control, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "needle",
    title: "One needle",
    summary: "A martensite needle in the reference and in the deformed configuration",
    sentence,
    controls: Control::PROBLEM,
    tools: Control::LABELLED,
    numbers: Numbers::All,
    needs: &[Need::Needle, Need::Pinned],
    has_live_plots: true,
    details: crystal::close_up_details,
    draw: figure,
    ..super::USUAL
};

fn sentence(scene: &Scene<'_>) -> &'static str {
    let blueprint = scene.drawn_parameters().blueprint();
    match (NeedleForm::of(blueprint), blueprint.variant) {
        (NeedleForm::Flat, _) => {
            "Flat layers of the crystal's two variants run into a green block without narrowing, which strains the crystal."
        }
        (NeedleForm::Fork, _) => {
            "Where the layers of a twinned crystal meet a green block, each green layer splits into two needles."
        }
        (NeedleForm::Parabolas | NeedleForm::Taper, Variant::One) => {
            "Where the layers of a twinned crystal meet a green block, each green layer narrows to a needle, in the shape that strains the crystal least."
        }
        (NeedleForm::Parabolas | NeedleForm::Taper, Variant::Two) => {
            "Where the layers of a twinned crystal meet a green block, each blue layer narrows to a needle, in the shape that strains the crystal least."
        }
    }
}

fn figure(scene: &Scene<'_>) -> Figure {
    let sampled = scene.optimum();
    let shows_labels = scene.options.needle.shows_labels;
    let [mut reference, mut deformed] = crystal::close_ups(scene, sampled);
    if let Some(sampled) = sampled
        && shows_labels
    {
        dimensions::draw(&mut reference, scene, sampled);
    }
    if let Some(compared) = scene.compared().filter(|compared| shows_labels || !compared.is_ghost) {
        dimensions::mark_compared(&mut reference, scene, compared);
    }
    if scene.format.is_on_screen && !scene.format.is_narrow {
        reference.title += " (drawn straight)";
        deformed.title += " (as it really bends)";
    }
    crystal::with_colours(Figure::stack(vec![reference, deformed]), scene, sampled)
}
