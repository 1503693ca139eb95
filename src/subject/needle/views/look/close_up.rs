//! One needle close up, before and after the crystal deforms.

use base::notation::format;
use figure::{Figure, Ink, Mark, Panel, Pen, Span};
use physics::model::{Place, Variant, Vec2};

use crate::subject::needle::{
    Configuration, NeedleForm, OwnFaces, OwnNeedle, Pull, SampledNeedle, crystal, dimensions, grips,
};
use crate::subject::{Colouring, Control, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "needle",
    title: "One needle",
    search_words: "stress strain energy tip shape pull drag bend field mesh",
    thumbnail: "panels = 2",
    summary: "A martensite needle in the reference and in the deformed configuration",
    sentence,
    controls: &Control::MACROTWIN.after_problem(),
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
            "Where the layers of a twinned crystal meet a green block, each green layer splits into two needles. Pull one, and let go."
        }
        (NeedleForm::Parabolas | NeedleForm::Taper, Variant::One) => {
            "Where the layers of a twinned crystal meet a green block, each green layer narrows to a needle, in the shape that strains the crystal least. Pull it, and let go."
        }
        (NeedleForm::Parabolas | NeedleForm::Taper, Variant::Two) => {
            "Where the layers of a twinned crystal meet a green block, each blue layer narrows to a needle, in the shape that strains the crystal least. Pull it, and let go."
        }
    }
}

fn figure(scene: &Scene<'_>) -> Figure {
    let pulled = scene.results.needle.own.as_ref().zip(scene.optimum());
    let [mut reference, mut deformed] = match pulled {
        Some((own, optimum)) => pulled_pictures(scene, own, optimum),
        None => pictures(scene, scene.optimum()),
    };
    if scene.format.is_on_screen && !scene.format.is_narrow {
        reference.title += " (drawn straight)";
        deformed.title += " (as it really bends)";
    }
    // A colour bar that came with a pull would move the picture under the hand.
    crystal::with_colours(Figure::stack(vec![reference, deformed]), scene, scene.optimum())
}

const CONFIGURATIONS: [Configuration; 2] = [Configuration::Reference, Configuration::Deformed];

fn pictures(scene: &Scene<'_>, sampled: Option<&SampledNeedle>) -> [Panel; 2] {
    let shows_labels = scene.options.needle.shows_labels;
    let mut panels = crystal::close_ups(scene, sampled);
    let [reference, _] = &mut panels;
    if let Some(sampled) = sampled
        && shows_labels
    {
        dimensions::draw(reference, scene, sampled);
    }
    // The lengths of several would crowd the picture.
    if let [compared] = scene.compared()[..]
        && (shows_labels || !compared.is_ghost)
    {
        dimensions::mark_compared(reference, scene, compared);
    }
    if let Some(sampled) = sampled
        && scene.format.is_on_screen
    {
        for (panel, configuration) in panels.iter_mut().zip(CONFIGURATIONS) {
            grips::add(panel, scene, sampled, configuration);
        }
    }
    panels
}

/// The pulled needle, lit by its stress, with the outline of the optimum.
fn pulled_pictures(scene: &Scene<'_>, own: &OwnNeedle, optimum: &SampledNeedle) -> [Panel; 2] {
    /// The top of the glow's scale, in multiples of the optimum's stress. The optimum glows faintly.
    const HEADROOM: f64 = 2.2;
    let mut lit = scene.options.clone();
    let is_lit = lit.colouring == Colouring::Variant;
    if is_lit {
        lit.colouring = Colouring::Stress;
        lit.locks.colour = Some(Span(0.0, HEADROOM * optimum.bulk_range(Colouring::Stress).1));
    } else {
        lit.locks.colour = crystal::colour_scale(scene, optimum).map(|scale| scale.span());
    }
    let mut panels = pictures(&Scene { options: &lit, ..*scene }, Some(&own.sampled));
    for (panel, configuration) in panels.iter_mut().zip(CONFIGURATIONS) {
        // The tip is the origin. So when the tip is pulled, the frame moves with the laminate.
        let joint = |needle: &SampledNeedle| {
            needle.position(configuration, Place { along: 1.0, across: -0.5 })
        };
        let is_by_tip = matches!(own.faces, OwnFaces::Pulled(Pull::Tip(_)));
        let shift = if is_by_tip { joint(&own.sampled) - joint(optimum) } else { Vec2::zeros() };
        panel.x.span = panel.x.span.map(|end| end + shift.x);
        panel.y.span = panel.y.span.map(|end| end + shift.y);
        let faces = optimum.outlines(configuration).faces.iter();
        let end = joint(optimum).x.max(joint(&own.sampled).x - shift.x);
        let shaped = |face: &Vec<Vec2>| {
            face.iter().take_while(|at| at.x <= end + 1e-6).map(|at| at + shift).collect()
        };
        let faces = faces.map(shaped);
        panel.layers.retain(|layer| layer.drag.is_none());
        panel.lines("optimum", faces.collect(), Pen::dashed(Ink::Text, 1.0));
    }
    let mut verdict = match own.excess() {
        None => "No equilibrium was found for this shape.".to_owned(),
        Some(..-1e-3) => "Less energy than the slender optimum.".to_owned(),
        Some(..1e-3) => "Back at the optimum.".to_owned(),
        Some(excess) => format!("{} more energy than the optimum.", format::percent(excess)),
    };
    if is_lit {
        verdict += " The glow is stress.";
    }
    panels[0].add("excess", Mark::Caption(verdict));
    panels
}
