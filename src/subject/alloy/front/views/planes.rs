//! The front's energy for every kind of habit plane, and against the middle stretch.

use base::notation::{Choice, format};
use figure::{Align, Axis, Figure, Ink, Mark, Panel, Pen, Span, Symbol, Vec2};
use physics::solve::{Front, FrontStatus};

use super::common;
use crate::subject::alloy::front::results::{Curve, CurvePoint};
use crate::subject::alloy::front::tables;
use crate::subject::alloy::front::words::front_warnings;
use crate::subject::alloy::views::Pick;
use crate::subject::alloy::views::common::mark_current;
use crate::subject::{Control, Need, Part, Scene, View};

pub(crate) const VIEW: View = View {
    name: "fronts",
    title: "Which habit plane?",
    search_words: "lambda energy interface",
    thumbnail: "panels = 1",
    summary: "The elastic energy Γ of the front with austenite, for each kind of habit plane and against the middle stretch λ₂",
    sentence: |_| "Every habit plane fits on average, but their fronts store different energies. All fall to zero as λ₂ reaches 1. Click a bar to choose its plane.",
    controls: &[
        Control::ALLOY,
        Control::TWIN,
        Control::HABIT,
        Control::VARIED,
        Control::CELL,
        Control::CONSTANTS,
    ],
    needs: &[Need::Alloy, Need::Front, Need::FrontSurvey],
    details: |scene| {
        let warnings = [front_warnings(scene), survey_warnings(scene)].concat();
        common::details(scene, Some(REMARK.to_owned()), warnings)
    },
    draw: |scene| {
        let warnings = [front_warnings(scene), survey_warnings(scene)].concat();
        common::with_warnings(scene, warnings, figure)
    },
    tables: &[tables::PLANES, tables::CURVE],
    ..common::VIEW
};

const REMARK: &str = "Γ is the elastic energy of the front alone. It does not predict which plane forms, or the hysteresis.";

/// The most kinds of habit plane that the bar chart shows. The names of more would not fit.
const MAX_ROWS: usize = 16;

fn survey_warnings(scene: &Scene<'_>) -> Vec<String> {
    let planes = scene.results.front.planes.as_deref().unwrap_or_default();
    let mut sentences = Vec::new();
    if planes.iter().any(|(_, front)| front.is_doubtful()) {
        let sentence = "A front that is marked “doubtful” has a warning. Choose it to read why.";
        sentences.push(sentence.to_owned());
    }
    if planes.len() > MAX_ROWS {
        sentences.push(format!(
            "Only the {MAX_ROWS} cheapest of {} fronts are drawn. The exported table has all.",
            planes.len()
        ));
    }
    sentences.extend(scene.results.front.curve.as_ref().and_then(|curve| curve.remark.clone()));
    sentences
}

fn figure(scene: &Scene<'_>) -> Figure {
    let bars = bars(scene);
    let curve = curve(scene);
    let figure = if scene.format.is_narrow {
        Figure::stack(vec![bars, Panel { aspect: 0.6, ..curve }])
    } else {
        Figure::side_by_side([
            (1.0, vec![Panel { aspect: bars.aspect.max(0.8), ..bars }]),
            (1.0, vec![curve]),
        ])
    };
    Figure { remark: REMARK, ..figure }
}

fn bars(scene: &Scene<'_>) -> Panel {
    let mut planes = scene.results.front.planes.clone().unwrap_or_default();
    if planes.len() > MAX_ROWS {
        let cost = |front: &Front| front.energy.or(front.flat_energy).unwrap_or(f64::INFINITY);
        planes.sort_by(|(_, a), (_, b)| cost(a).total_cmp(&cost(b)));
        planes.truncate(MAX_ROWS);
    }
    let most = planes.iter().filter_map(|(_, front)| front.flat_energy).fold(0.0, f64::max);
    let rows = planes.len().max(4);
    let title = match &scene.results.front.planes {
        None => "Computing every habit plane…",
        Some(planes) if planes.is_empty() => "This alloy has no habit plane",
        Some(_) => "Each kind of habit plane",
    };
    let mut panel = common::bar_chart(title, most, rows);
    panel.aspect = 0.125 * rows as f32;
    panel.is_tiled = true;
    panel.about = "Γ for each kind of habit plane";
    let options = &scene.options.alloy;
    let chosen = if scene.hides(Part::Markers) { None } else { scene.twin() };
    let chosen = chosen.map(|(number, twin)| (number, options.habit_index(twin) as u8 + 1));
    for (row, (name, front)) in planes.iter().enumerate() {
        let value = match front.energy {
            Some(energy) if front.is_doubtful() => {
                format!("{}, doubtful", format::significant(energy, 2))
            }
            Some(energy) => format::significant(energy, 3),
            None => front.status.label().to_lowercase(),
        };
        let words =
            format!("twin {} ({}), plane {}: {value}", name.twin, name.kind.label(), name.habit);
        let ink =
            if chosen == Some((name.twin, name.habit)) { Ink::Highlight } else { Ink::Series(0) };
        let bars = [(front.flat_energy, Ink::Control), (front.energy, ink)];
        common::add_row(&mut panel, row, words, &bars);
        let pick = Pick::Plane { twin: name.twin, habit: name.habit };
        panel.targets.push(pick.at(Vec2::new(0.0, -(row as f64))));
    }
    panel.fill("bars", Vec::new(), Ink::Series(0)).named("shaped");
    panel.fill("bars", Vec::new(), Ink::Control).named("flat");
    panel
}

fn curve(scene: &Scene<'_>) -> Panel {
    let unknown = Curve { reach: 0.04, ..Curve::default() };
    let curve = scene.results.front.curve.as_ref().unwrap_or(&unknown);
    let title = match &scene.results.front.curve {
        None => "Computing the curve…".to_owned(),
        Some(curve) => format!("The chosen plane, as {} varies", curve.parameter),
    };
    let x = Axis::linear("middle stretch λ₂")
        .over(Span(1.0 - 1.06 * curve.reach, 1.0 + 1.06 * curve.reach));
    let mut panel = Panel::chart(title, x, Axis::log("Γ / MJ/m³").over(Span(1e-2, 1e2)));
    panel.aspect = 0.8;
    panel.about = "Γ against λ₂ as one lattice parameter varies";
    panel.add("fit", Mark::Rule(1.0, Pen::dashed(Ink::Muted, 1.0)));
    let kinds = [
        (true, Pen::dashed(Ink::Muted, 1.2), "flat"),
        (false, Pen::new(Ink::Series(0), 1.6), "shaped"),
    ];
    let mut heights = Vec::new();
    let mut without_plane = Vec::new();
    for (is_flat, pen, name) in kinds {
        let energy = |front: &Front| if is_flat { front.flat_energy } else { front.energy };
        let point =
            |(at, front): &(CurvePoint, Front)| Some(Vec2::new(at.middle_stretch, energy(front)?));
        let points: Vec<_> = curve.points.iter().map(point).collect();
        heights.extend(points.iter().flatten().map(|point| point.y));
        // A curve has a gap where a front is missing, and at λ₂ = 1, where Γ is zero.
        for run in
            points.chunk_by(|a, b| a.zip(*b).is_some_and(|(a, b)| (a.x < 1.0) == (b.x < 1.0)))
        {
            let symbol = (!is_flat).then_some(Symbol::Dot);
            panel
                .add("curve", Mark::Curve(run.iter().flatten().copied().collect(), pen, symbol))
                .named(name);
        }
    }
    for side in [-1.0, 1.0] {
        let on_side: Vec<_> =
            curve.points.iter().filter(|(at, _)| side * (at.middle_stretch - 1.0) > 0.0).collect();
        let has_no_plane =
            on_side.iter().all(|(_, front)| front.status == FrontStatus::NoHabitPlane);
        if !on_side.is_empty() && has_no_plane {
            without_plane.push(1.0 + 0.53 * side * curve.reach);
        }
    }
    let own = scene.results.alloy().zip(scene.results.front.front().and_then(|front| front.energy));
    let own = own
        .map(|(alloy, energy)| Vec2::new(alloy.stretches()[1], energy))
        .filter(|own| own.y > 0.0);
    if let Some(decades) =
        Span::around(heights.into_iter().chain(own.map(|own| own.y)).map(f64::log10))
    {
        panel.y.span =
            Span(decades.0.floor(), decades.1.floor() + 1.0).map(|power| 10_f64.powf(power));
    }
    let middle = (panel.y.span.0 * panel.y.span.1).sqrt();
    for x in without_plane {
        panel.label("labels", Vec2::new(x, middle), "no habit plane", Align::Middle, 0.0);
    }
    mark_current(&mut panel, own);
    panel
}
