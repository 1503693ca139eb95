//! The energy of every kind against θ, and the kinds side by side.

use base::notation::{Choice, format};
use figure::{Align, Axis, ClickTarget, Figure, Ink, Mark, Panel, Pen, Span, shares};
use physics::model::slender::{self, Taper};
use physics::model::{Needle, Twinning, Variant, Vec2};
use physics::solve::{Solution, Solved};
use physics::study::{Study, fit};

use crate::subject::needle::{THETA, chart, crystal, given};
use crate::subject::{Control, Need, Numbers, Restriction, Scene, View};

pub(crate) const VIEW: View = View {
    name: "rivals",
    title: "Rival needles",
    search_words: "fork free reverse blunt compare study",
    thumbnail: "panels = 1",
    summary: "The energy of every kind of needle against the volume fraction θ",
    sentence: |_| "Five ways for the layers to end at the block, and what each costs. Click a point or a picture to load it.",
    controls: &[Control::DELTA, Control::THETA, Control::LEVEL, Control::NEEDLE, Control::MATERIAL],
    numbers: Numbers::Headlines,
    needs: &[Need::Needle, Need::Study(Study::Rivals)],
    restriction: Some(Restriction::CommonMethod),
    given: given::with_fork,
    is_papers: false,
    draw: figure,
    also_uses: &["fork-length"],
    ..super::USUAL
};

/// Each kind with its colour, from the most energy to the least where variant 1 is the thinner.
const KINDS: [(Needle, Ink); 5] = [
    (Needle::Blunt, Ink::Muted),
    (Needle::Paper, Ink::Series(1)),
    (Needle::Free, Ink::Series(2)),
    (Needle::Forked, Ink::Series(3)),
    (Needle::Reverse, Ink::Series(0)),
];

fn figure(scene: &Scene<'_>) -> Figure {
    let pictures = KINDS.map(|(kind, ink)| {
        let mut panel = picture(scene, kind);
        panel.line("key", Vec::new(), Pen::new(ink, 2.4)).named(kind.word());
        panel
    });
    if scene.format.is_narrow {
        Figure::stack([energies(scene)].into_iter().chain(pictures).collect())
    } else {
        Figure::side_by_side([(1.15, vec![energies(scene)]), (1.0, pictures.to_vec())])
    }
}

fn energies(scene: &Scene<'_>) -> Panel {
    let x = Axis::linear(THETA);
    let y = scene.energy().log_axis();
    let mut panel = Panel { aspect: 0.9, ..Panel::chart("Energy of each kind", x, y) };
    let plot = |point: &Solution| Vec2::new(point.parameters.theta, point.energy);
    let chain = |kind| scene.findings().map_or(&[][..], |found| found.chain_of(kind));
    for (kind, ink) in KINDS {
        // The paper's curve lies almost on the free one, and must show from under it.
        let pen = Pen::new(ink, if kind == Needle::Paper { 2.4 } else { 1.2 });
        chart::draw_error_bars(&mut panel, chain(kind), &plot, chart::energy_error);
        // The pictures have the key to the colours, unless some are left out.
        let name = (!scene.options.staging.panels.is_empty()).then(|| kind.word());
        chart::draw_series(&mut panel, name, pen, chain(kind), &plot);
    }
    let planned = scene.findings().into_iter().flat_map(|findings| findings.plan.cases());
    let thetas = Span::around(planned.map(|case| case.theta)).unwrap_or(Span(0.05, 0.95));
    let moduli = scene.parameters.slender_moduli();
    for variant in [Variant::One, Variant::Two] {
        let law = shares(60).map(|t| thetas.at(t)).map(|theta| {
            let twinning = Twinning { theta, ..scene.parameters.twinning() };
            Vec2::new(theta, Taper { twinning, variant }.energy(&moduli))
        });
        panel.line("law", law.collect(), Pen::dashed(Ink::Text, 0.8)).named("slender law");
    }
    chart::mark_current(&mut panel, scene.current().map(plot), Control::THETA.drag_along_x());
    chart::fit_and_mark_failures(&mut panel, scene, &|case| Some(case.theta));

    let [free, reverse] = [Needle::Free, Needle::Reverse].map(chain);
    let (theta, source) =
        fit::crossing(free, reverse).map_or((slender::crossing(), "the law's "), |at| (at, ""));
    if thetas.contains(theta) {
        panel.add("crossing", Mark::Rule(theta, Pen::dashed(Ink::Muted, 0.9)));
        let text = format!("{source}crossing: θ = {}", format::fixed(theta, 3));
        let foot = Vec2::new(theta, panel.y.span.map(f64::ln).at(0.14).exp());
        panel.label("crossing", foot, text, Align::Start, 0.0);
    }
    panel
}

/// One period in the reference configuration. Only the reverse needle, which is far longer, has an
/// x range of its own.
fn picture(scene: &Scene<'_>, kind: Needle) -> Panel {
    let mut shapes = scene.findings().into_iter().flat_map(|findings| &findings.shapes);
    let solved = shapes.find(|solved| solved.solution.needle == kind);
    let parameters = solved.map_or(scene.parameters, |solved| &solved.solution.parameters);
    let longest = if kind.blueprint().swings() { kind } else { Needle::Forked };
    let length = parameters.with_needle(longest).nominal_length();
    let x = Span(-parameters.left().min(0.1 * length), length);
    let x = Axis::linear("x").in_unit(scene.options.units.length()).over(x);
    let y = Span(-0.5, 0.5);
    let mut panel = Panel::filling(title(scene, kind, solved), x, y, 0.11);
    let [(top_kind, _), ..] = KINDS;
    panel.shares_x = kind != top_kind && !kind.blueprint().swings();
    if let Some(Solved { solution, deformation }) = solved {
        crystal::paint_endless(&mut panel, &deformation.cell);
        panel.targets.push(ClickTarget::new(Vec2::zeros(), *solution));
        panel.is_tiled = true;
    }
    panel
}

fn title(scene: &Scene<'_>, kind: Needle, solved: Option<&Solved>) -> String {
    let result = match solved.map(|solved| solved.solution) {
        None => return kind.label().to_owned(),
        Some(solution) if solution.is_converged() => {
            let unit = scene.energy().unit;
            match papers_energy(scene).filter(|_| kind != Needle::Paper) {
                Some(papers) => {
                    format!("{} × Paper", format::significant(solution.energy / papers, 2))
                }
                None => unit.write(solution.energy, 3),
            }
        }
        Some(solution) => solution.status.label().to_lowercase(),
    };
    format!("{}: {result}", kind.label())
}

fn papers_energy(scene: &Scene<'_>) -> Option<f64> {
    let mut solutions = scene.findings()?.shapes.iter().map(|solved| solved.solution);
    Some(solutions.find(|found| found.needle == Needle::Paper && found.is_converged())?.energy)
}
