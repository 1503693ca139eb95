//! What a fork saves in elastic energy, against what its two extra interfaces cost.

use base::notation::format;
use base::notation::unit::{Unit, length_text, rough_length};
use figure::{Align, Axis, Figure, Ink, Mark, Panel, Pen, Span, Symbol, shares};
use physics::model::{Needle, Parameters, Vec2};
use physics::solve::Solution;
use physics::study::{Balance, Study};

use crate::subject::needle::{Given, chains, chart, given};
use crate::subject::{Control, Need, Restriction, Scene, View};

pub(crate) const VIEW: View = View {
    name: "fork",
    title: "When a fork pays",
    search_words: "fork split branch period surface energy study",
    thumbnail: "panels = 2",
    summary: "The elastic, surface and total energy against the length of a fork",
    sentence,
    controls: &[Control::DELTA, Control::THETA, Control::PERIOD, Control::LEVEL, Control::MATERIAL],
    needs: &[Need::Needle, Need::Study(Study::Fork)],
    restriction: Some(Restriction::CommonMethod),
    given: |scene| given::all_but(scene, &[Given::Kind, Given::ForkLength]),
    is_papers: false,
    draw: figure,
    ignored: &["fork-length"],
    ..super::USUAL
};

const TOTAL: Ink = Ink::Series(1);

/// One of the energies of a point.
type Energy = fn(&Balance, &Solution) -> f64;

fn figure(scene: &Scene<'_>) -> Figure {
    let points: Vec<_> = [scene.chain(chains::UNFORKED), scene.chain(chains::FORKS)].concat();
    let balance = Balance::new(&points, &scene.options.units);
    let mut parts = parts(scene, &points, &balance);
    let mut total = total(scene, &points, &balance);
    let mut periods = periods(&balance, rival(scene));
    if scene.format.is_narrow {
        total.shares_x = true;
        return Figure::stack(vec![parts, total, periods]);
    }
    parts.aspect = 1.0;
    total.aspect = 0.42;
    periods.aspect = 0.42;
    Figure::side_by_side([(1.0, vec![parts]), (1.0, vec![total, periods])])
}

/// The single needle that a fork has to beat. The study itself knows only the free one.
fn rival(scene: &Scene<'_>) -> Needle {
    scene.parameters.with_needle(Needle::Best).kind()
}

fn sentence(scene: &Scene<'_>) -> &'static str {
    if rival(scene) == Needle::Free {
        "A longer fork can save more strain energy, but costs more surface energy. The period H decides which counts for more."
    } else {
        "These forks are set against a free needle. At this θ a reverse needle has less energy than the free one, and may beat them all."
    }
}

fn against_length(scene: &Scene<'_>, title: String) -> Panel {
    let x = Axis::linear("fork length Lᶠ").in_unit(scene.options.units.length());
    Panel::chart(title, x, Axis::linear("E").in_unit(scene.energy().unit))
}

fn planned_length(case: &Parameters) -> Option<f64> {
    let is_forked = case.blueprint().crotch().is_some();
    // A single needle stands on the chart as a fork of no length.
    Some(if is_forked { case.fork_length.unwrap_or(0.0) } else { 0.0 })
}

/// The current needle, if it is one of those on the chart.
fn current<'a>(scene: &'a Scene<'_>) -> Option<&'a Solution> {
    scene.current().filter(|point| matches!(point.needle, Needle::Free | Needle::Forked))
}

fn parts(scene: &Scene<'_>, points: &[Solution], balance: &Balance) -> Panel {
    let units = scene.options.units;
    let example = |set: Option<f64>| if set.is_none() { " (example)" } else { "" };
    let title = format!(
        "H\u{a0}=\u{a0}{}{}, σ\u{a0}=\u{a0}{}\u{a0}mJ/m²{}",
        length_text(balance.period),
        example(units.period),
        format::short(balance.twin_energy),
        example(units.twin_energy),
    );
    let mut panel = against_length(scene, title);
    let curves: [(_, _, Energy); 2] = [
        ("elastic", Ink::Series(0), |_, point| point.energy),
        ("surface", Ink::Series(2), Balance::surface),
    ];
    for (name, ink, energy) in curves {
        let plot = |point: &Solution| Vec2::new(Balance::length(point), energy(balance, point));
        chart::draw_series(&mut panel, Some(name), Pen::new(ink, 1.3), points, &plot);
    }
    chart::fit_and_mark_failures(&mut panel, scene, &planned_length);
    panel
}

/// The sum of the two, in which the shallow minimum can be seen.
fn total(scene: &Scene<'_>, points: &[Solution], balance: &Balance) -> Panel {
    let is_complete = scene.findings().is_some_and(|found| found.is_complete());
    let best = if is_complete { balance.best() } else { None };
    let title = match best {
        None => "The sum of the two".to_owned(),
        Some(best) if best.length == 0.0 => "Here no fork pays".to_owned(),
        Some(best) => format!(
            "Best length: {}{}",
            scene.options.units.length().write(best.length, 2),
            if best.is_longest_tried { " or more" } else { "" },
        ),
    };
    let mut panel = against_length(scene, title);
    let plot = |point: &Solution| Vec2::new(Balance::length(point), balance.total(point));
    chart::draw_error_bars(&mut panel, points, &plot, chart::energy_error);
    chart::draw_series(&mut panel, Some("sum"), Pen::new(TOTAL, 1.3), points, &plot);
    chart::mark_current(&mut panel, current(scene).map(plot), Control::FORK_LENGTH.drag_along_x());
    chart::fit_and_mark_failures(&mut panel, scene, &planned_length);
    mark_best(&mut panel, balance);
    panel
}

fn mark_best(panel: &mut Panel, balance: &Balance) {
    if let Some(best) = balance.best() {
        panel
            .add("best", Mark::Rule(best.length, Pen::dashed(Ink::Muted, 0.9)))
            .named("best length");
    }
}

/// The best length against the period, for the same σ.
fn periods(balance: &Balance, rival: Needle) -> Panel {
    let threshold = balance.least_period();
    let title = threshold.map_or("Best length against the period".to_owned(), |period| {
        let period = format!("H = {}", rough_length(period)).replace(' ', "\u{a0}");
        if rival == Needle::Free {
            format!("A fork pays above {period}")
        } else {
            format!("A fork beats a free needle above {period}")
        }
    });
    let around = threshold.unwrap_or(balance.period);
    let decades = Span((around / 3.0).min(balance.period), (around * 5.0).max(balance.period))
        .map(f64::log10);
    let unit =
        if around < 300.0 { Unit::plain("nm") } else { Unit { symbol: "µm", factor: 1e-3 } };
    let mut panel =
        Panel::chart(title, Axis::log("period H").in_unit(unit), Axis::linear("best Lᶠ / H"));
    let best_at = |period: f64| Some(Vec2::new(period, balance.at_period(period).best()?.length));
    let curve = shares(160).filter_map(|t| best_at(10_f64.powf(decades.at(t))));
    panel.line("series", curve.collect(), Pen::new(TOTAL, 1.3));
    let here = best_at(balance.period);
    let dot = Mark::Points(here.as_slice().to_vec(), Ink::Highlight, Symbol::Handle);
    panel.add("period", dot).draggable(Control::PERIOD.drag_along_x());
    panel.fit();
    if let Some(at) = here {
        panel.label("labels", at, length_text(balance.period), Align::End, 0.9);
    }
    panel
}
