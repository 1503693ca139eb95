//! A single needle against a forked one.

use base::notation::format;
use base::notation::unit::length_text;
use figure::{Align, Figure, Ink, Mark, Panel, Pen, Span};
use physics::model::{Needle, Parameters, Vec2};

use crate::subject::needle::{
    Bar, ComparedNeedle, Configuration, SURFACE, bars, given, mark_winner, picture, quick_problem,
};
use crate::subject::{Control, Need, Options, Part, Scene, View};

pub(crate) const VIEW: View = View {
    name: "branching",
    title: "Why needles fork",
    search_words: "fork split prongs surface energy",
    thumbnail: "panels = 1; 2",
    summary: "A single needle against a forked one, with the energy of its surfaces",
    sentence: |_| "A fork can lower the strain energy, but its two extra interfaces cost energy. It wins only in coarse twins.",
    controls: &[
        Control::DELTA,
        Control::THETA,
        Control::PERIOD,
        Control::FORK_LENGTH,
        Control::MATERIAL,
    ],
    needs: &[Need::Comparison(compared)],
    given: given::with_fork,
    draw: figure,
    also_uses: &["colour", "mesh", "fork-length"],
    ignored: &["needle", "real-units"],
    ..super::CONTEST
};

fn compared(_: &Options, parameters: &Parameters) -> Vec<ComparedNeedle> {
    [Needle::Free, Needle::Forked]
        .map(|kind| ComparedNeedle::Optimum(quick_problem(parameters, kind)))
        .to_vec()
}

fn figure(scene: &Scene<'_>) -> Figure {
    let options = scene.options;
    let compared = &scene.results.needle.comparison;
    let [single, forked] = compared.needles()[..] else { return Figure::default() };
    let x = Span(-0.15, 1.6).map(|share| share / scene.parameters.delta);
    let mut single_picture = picture("Single", scene, single, x, 0.55);
    let mut fork_picture = picture("Forked", scene, forked, x, 0.55);
    let counts_surface = !scene.hides(Part::Surface);
    let mut rows = Vec::new();
    for (name, shares) in ["single", "forked"].into_iter().zip(compared.shares(&options.units)) {
        let surface = if counts_surface { 100.0 * shares.surface } else { 0.0 };
        rows.push(Bar { surface, ..Bar::new(name, shares.elastic, Ink::Series(1)) });
    }
    let period = options.units.period_or_example();
    let twin_energy = options.units.twin_energy_or_example();
    let title = if counts_surface {
        format!(
            "Energy, with a period of {} and {} mJ/m² of interface",
            length_text(period),
            format::short(twin_energy)
        )
    } else {
        "Strain energy".to_owned()
    };
    let mut chart = bars(&title, &rows, 2, 175.0);
    let (single_bar, fork_bar) = (&rows[0], &rows[1]);
    let fork_wins = fork_bar.length + fork_bar.surface < single_bar.length;
    mark_winner(&mut chart, scene, usize::from(fork_wins));
    if counts_surface {
        let inner = forked.outlines(Configuration::Reference).faces[1..3].to_vec();
        let pen = Pen::new(SURFACE, 2.6);
        fork_picture.lines("extra", inner, pen);
        mark_period(&mut single_picture, period);
        chart.layers[0].legend = Some("strain energy".to_owned());
    }
    let panels = vec![single_picture, fork_picture, chart];
    Figure { notice: forked.caveat(), ..Figure::stack(panels) }
}

/// Marks the real period. The picture is the same for every period, so only this label shows how large it is.
fn mark_period(panel: &mut Panel, period: f64) {
    let [from, to] = [-0.5, 0.5].map(|y| Vec2::new(panel.x.span.at(0.97), y));
    panel.add("size", Mark::Arrow { from, to, ink: Ink::OnFill, has_two_heads: true });
    let text = format!("H = {}", length_text(period));
    panel.label("size", Vec2::new(from.x, 0.33), text, Align::End, 0.0);
}
