//! The needle's length against δ, after the paper's Figure 3.

use base::notation::format;
use figure::{Axis, Figure, Panel, RangeLocks, Role, Span};
use physics::model::Vec2;
use physics::solve::Solution;
use physics::study::fit::PowerLaw;
use physics::study::{Study, paper};

use crate::subject::needle::{
    ComparedNeedle, Configuration, DELTA, Framing, Given, NeedleOptions, chains, chart, crystal,
    given,
};
use crate::subject::{Control, Format, FrameRule, Need, Numbers, Scene, View};

pub(crate) const VIEW: View = View {
    name: "delta",
    title: "Length against δ",
    search_words: "delta shear law scaling study",
    thumbnail: "panels = 1",
    summary: "The optimal needle length against the shear δ",
    sentence: |_| "The weaker the shear, the longer the needle. Click a point to load it.",
    controls: Control::PROBLEM,
    tools: &[Control::COLOUR, Control::VERTICAL_SCALE],
    ignored: &["lattice"],
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::Study(Study::Delta), Need::Comparison(ComparedNeedle::showcase)],
    given: |scene| given::all_but(scene, &[Given::Delta, Given::Model]),
    draw: figure,
    ..super::USUAL
};

/// The longest x range, in periods, that has the stretch which the user has set.
const USUAL_LENGTH: f64 = 15.0;

fn figure(scene: &Scene<'_>) -> Figure {
    let pictures = pictures(scene);
    let panels = pictures.panels().cloned();
    let arranged = if scene.format.is_narrow {
        Figure::stack([law(scene)].into_iter().chain(panels).collect())
    } else {
        let law = Panel { aspect: 0.8, ..law(scene) };
        Figure::side_by_side([(1.0, vec![law]), (1.0, panels.collect())])
    };
    Figure { columns: arranged.columns, ..pictures }
}

fn law(scene: &Scene<'_>) -> Panel {
    // A blunt end has no length to plot.
    let shown = scene.length().unwrap_or(scene.energy());
    let fit = PowerLaw::fit(scene.chain(chains::ONLY), |point| {
        Some((point.parameters.delta, (shown.value)(point)?))
    });
    let title = fit.map_or("Against the shear".to_owned(), |fit| {
        format!("Fitted exponent {}", format::fixed(fit.exponent, 3))
    });
    let mut panel = Panel::chart(title, Axis::log(DELTA), shown.log_axis());
    let plot = |point: &Solution| Vec2::new(point.parameters.delta, shown.coordinate(point));
    let papers = paper::delta_points(scene.parameters).iter();
    let papers = papers.map(|p| Vec2::new(p.delta, p.needle_length));
    chart::draw_paper_points(&mut panel, "the paper's points", papers);
    chart::draw_computed(&mut panel, scene, &plot, shown);
    let is_on_chart = |point: &&Solution| point.parameters.held_length().is_none();
    chart::mark_current(
        &mut panel,
        scene.current().filter(is_on_chart).map(plot),
        Control::DELTA.drag_along_x(),
    );
    chart::fit_and_mark_failures(&mut panel, scene, &|case| Some(case.delta));
    if let Some(PowerLaw { inverse_factor: c, .. }) = scene.length().and(fit) {
        chart::draw_inverse_law(&mut panel, format!("c/δ with c = {}", shown.unit.write(c, 3)), c);
    }
    panel
}

/// Each needle of the showcase before and after it deforms, all at one scale and in one range of colours.
fn pictures(scene: &Scene<'_>) -> Figure {
    let mut needles = scene.results.needle.comparison.needles();
    needles.retain(|needle| needle.converged().is_some());
    let (Some(longest), Some(shortest)) = (needles.first(), needles.last()) else {
        return Figure::default();
    };
    let mut options = scene.options.clone();
    let NeedleOptions { shows_mesh, shows_lattice, shows_turns, .. } = &mut options.needle;
    [*shows_mesh, *shows_lattice, *shows_turns] = [false; 3];
    options.locks = RangeLocks {
        colour: crystal::colour_scale(scene, shortest).map(|scale| scale.span()),
        ..RangeLocks::default()
    };
    let parameters = &longest.deformation.parameters;
    let length = longest.converged().and_then(Solution::length).unwrap_or_default();
    let length = 1.08 * length.max(parameters.nominal_length());
    let x = Span(-0.06 * length, length);
    let framing = Framing {
        x,
        runs_on: true,
        widening: (length / USUAL_LENGTH).max(1.0),
        ..Framing::of_cell(parameters)
    };
    let format = Format { framed: FrameRule::Fixed(framing), ..scene.format };
    let scene = &Scene { options: &options, format, ..*scene };
    let mut panels = Vec::new();
    for configuration in [Configuration::Reference, Configuration::Deformed] {
        for &needle in &needles {
            let mut panel = crystal::close_up(scene, Some(needle), configuration);
            let delta = format::short(needle.deformation.parameters.delta);
            panel.title = format!("δ = {delta}: {}", panel.title.to_lowercase());
            let y = Axis::bare(panel.y.span);
            let shares_x = !panels.is_empty();
            panels.push(Panel {
                y,
                shares_x,
                keeps_x: true,
                aspect: 0.13,
                role: Role::Other,
                ..panel
            });
        }
    }
    let colour_bar = crystal::colour_bar(scene, Some(shortest));
    Figure { colour_bar, ..Figure::stack(panels) }
}
