//! The measured hysteresis of many alloys against their middle stretch.

use base::notation::format;
use figure::{Axis, Figure, Ink, Mark, Panel, Pen, Span, Symbol, Vec2};
use physics::alloy::{Alloy, AlloyPreset, LIBRARY_CREDIT};

use super::common::{self, Pick};
use crate::subject::alloy::{AlloyTable, Lattice, tables};
use crate::subject::{Control, Need, Part, Scene, View};

pub(crate) const VIEW: View = View {
    name: "hysteresis",
    title: "Hysteresis against λ₂",
    search_words: "lambda middle stretch library spreadsheet table",
    summary: "The measured thermal hysteresis of alloys against the middle stretch λ₂ of their martensite",
    sentence: |_| "Each point is a measured alloy. The hysteresis tends to fall as λ₂ nears 1, but alloys with the same λ₂ differ widely. Click a point to load it.",
    controls: &[Control::ALLOY, Control::TABLE],
    needs: &[Need::Alloy, Need::AlloyTable],
    given,
    details: |scene| match scene.options.alloy.table {
        Some(_) => Vec::new(),
        None => vec![format!("The points are from {LIBRARY_CREDIT}.")],
    },
    draw: |scene| {
        if scene.hides(Part::Markers) {
            figure(scene, None)
        } else {
            common::with_alloy(scene, |alloy| Some(figure(scene, Some(alloy))))
        }
    },
    tables: &[tables::MANY, tables::MANY_JSON],
    ..common::VIEW
};

/// The most points on the chart. More could be neither told apart nor drawn in a frame's time.
const MAX_POINTS: usize = 3000;

fn given(scene: &Scene<'_>) -> Vec<String> {
    let file = scene.options.alloy.table.as_ref().and_then(|path| path.file_name());
    let origin = file.map_or("Hossein Zadeh et al. (2024)".into(), |name| name.to_string_lossy());
    let mut parts =
        if scene.hides(Part::Markers) { Vec::new() } else { common::given_of_lattice(scene) };
    parts.push(format!("data from {origin}"));
    parts
}

fn figure(scene: &Scene<'_>, marked: Option<&Alloy>) -> Figure {
    let mut panel =
        Panel::chart("", Axis::linear("middle stretch λ₂"), Axis::linear("hysteresis / K"));
    panel.aspect = if scene.format.is_narrow { 0.85 } else { 0.5 };
    panel.add("fit", Mark::Rule(1.0, Pen::dashed(Ink::Muted, 1.0)));
    let notice = match &scene.results.alloy_table {
        Some(Ok(table)) => add_points(&mut panel, scene, table),
        Some(Err(why)) => Some(format!("{why}.")),
        None => None,
    };
    let marked = marked.map(|alloy| alloy.stretches()[1]);
    let points = || panel.targets.iter().map(|target| target.at);
    let x = Span::around(points().map(|at| at.x).chain([0.99, 1.01]).chain(marked))
        .unwrap_or(Span(0.9, 1.1));
    let y = Span::around(points().map(|at| at.y).chain([0.0, 10.0])).unwrap_or(Span(0.0, 1.0));
    panel.x.span = x.scaled(1.08, x.at(0.5));
    panel.y.span = y.scaled(1.08, y.at(0.3));
    if let Some(own) = marked {
        let name = format!("{}, λ₂ = {}", scene.options.alloy.name(), format::fixed(own, 4));
        panel.add_pointer("current", Mark::Rule(own, Pen::new(Ink::Highlight, 1.2))).named(name);
    }
    Figure { notice, ..Figure::stack(vec![panel]) }
}

/// Draws the table's alloys. Returns a sentence if the table has flaws, or rows are left out that
/// have both numbers.
fn add_points(panel: &mut Panel, scene: &Scene<'_>, table: &AlloyTable) -> Option<String> {
    let options = &scene.options.alloy;
    let (mut sound, mut doubtful) = (Vec::new(), Vec::new());
    let mut count = 0;
    for (index, (row, found)) in table.sheet.rows.iter().zip(&table.findings).enumerate() {
        let (Some(x), Some(y), &Ok((parent, cell))) =
            (found.lambda_2, row.hysteresis, &row.lattice)
        else {
            continue;
        };
        count += 1;
        if count > MAX_POINTS {
            continue;
        }
        let at = Vec2::new(x, y);
        if found.warning.is_empty() {
            sound.push(at);
        } else {
            doubtful.push(at);
        }
        let (lattice, name) = match options.table {
            Some(_) => (Lattice::typed(parent, cell), row.name.clone()),
            None => (Lattice::of(AlloyPreset::measured(index)), String::new()),
        };
        if lattice == options.lattice {
            common::mark_current(panel, Some(at));
        }
        let numbers =
            format!("λ₂ = {}, hysteresis {} K", format::fixed(at.x, 4), format::short(at.y));
        let mut lines = vec![row.name.as_str(), &numbers, &row.reference, &found.warning];
        lines.retain(|line| !line.is_empty());
        let pick = Pick::Alloy { lattice: lattice.into(), name, tooltip: lines.join("\n") };
        panel.targets.push(pick.at(at));
    }
    panel.points("alloys", sound, Ink::Series(0), Symbol::Dot);
    if !doubtful.is_empty() {
        panel.points("doubtful", doubtful, Ink::Series(1), Symbol::Ring).named("doubtful lattice");
    }
    panel.title = format!(
        "{} of {} alloys have a measured lattice and hysteresis",
        format::count(count),
        format::count(table.findings.len())
    );
    let cut = (count > MAX_POINTS)
        .then(|| format!("Only the first {} are drawn.", format::count(MAX_POINTS)));
    format::paragraph(table.sheet.warnings.iter().cloned().chain(cut))
}
