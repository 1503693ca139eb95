//! The words that go with a figure.

use super::fit;
use crate::figure::content::results::Content;
use crate::figure::content::specimen::Specimen;
use crate::figure::description::framing::Framing;
use crate::figure::description::kind::{Demand, ViewKind};
use crate::figure::description::micrograph::Outlined;
use crate::figure::description::view::{Colouring, View};
use crate::model::{Element, Model, Needle, Parameters, Units};
use crate::notation::unit::length_text;
use crate::notation::{Choice, format};
use crate::solve::Solution;
use crate::study::paper;

/// The parameters that a view holds fixed. Spaces within one of them do not break.
pub(crate) fn parameter_line(kind: ViewKind, p: &Parameters, units: &Units) -> String {
    let parts = parameter_parts(kind, p, units, true);
    parts.iter().map(|part| part.replace(' ', "\u{a0}")).collect::<Vec<_>>().join("; ")
}

/// What sets one point of a study apart from the others.
pub(crate) fn point_line(p: &Parameters, units: &Units) -> String {
    parameter_parts(ViewKind::Needle, p, units, false).join(", ")
}

fn parameter_parts(
    kind: ViewKind,
    p: &Parameters,
    units: &Units,
    names_material: bool,
) -> Vec<String> {
    use ViewKind::{Convergence, Delta, Fork, Lattice, Length, Map, Rivals, Theta};
    let material = [p.material.c11, p.material.c12, p.material.c44].map(format::short).join(", ");
    let mesh = match p.element {
        Element::Cubic => format!("cubics at level {}", p.level),
        Element::Triangles => format!("triangles ({}) at level {}", p.diagonal.word(), p.level),
    };
    let sets_length = matches!(kind, Delta | Length);
    let has_fork = (p.needle == Needle::Forked && kind != Fork)
        || matches!(kind, Rivals | ViewKind::Branching);
    let names_kind = p.needle != Needle::Paper && kind.demand().is_none();
    // Its δ and θ may be fitted ones, and stand in its title.
    if kind == ViewKind::Micrograph {
        return vec![format!("(c₁₁, c₁₂, c₄₄) = ({material}) GPa")];
    }
    let parts = [
        (!matches!(kind, Delta | Map)).then(|| equation("δ", p.delta)),
        (!matches!(kind, Theta | Map)).then(|| equation("θ", p.theta)),
        names_kind.then(|| kind_name(p.needle)),
        p.fork_length.filter(|_| has_fork).map(|length| equation("Lᶠ", length)),
        units.period.map(|period| format!("H = {}", length_text(period))),
        names_material.then(|| format!("(c₁₁, c₁₂, c₄₄) = ({material}) GPa")),
        (p.model == Model::Linear && !sets_length).then(|| "linearised elasticity".to_owned()),
        p.held_length()
            .filter(|_| !sets_length)
            .map(|length| equation("Lⁿ held", length).replace('=', "at")),
        p.cell_length.map(|length| equation("L", length)),
        p.left_length.map(|length| equation("Lˡ", length)),
        (kind != Convergence).then_some(mesh),
    ];
    parts
        .into_iter()
        .take(match kind {
            Lattice => 1,
            ViewKind::Laminate | ViewKind::Strip => 2,
            _ => usize::MAX,
        })
        .flatten()
        .collect()
}

/// The legend of a pinned needle: δ, θ, and the first other thing that sets it apart.
pub(crate) fn pinned_name(pinned: &Specimen, current: &Parameters) -> String {
    let p = &pinned.deformation.parameters;
    let length = |length| equation("Lⁿ", length);
    let cell = |p: &Parameters| (p.cell_length, p.left_length);
    let differences = [
        pinned.failure().map(|solution| solution.status.label().to_lowercase()),
        (p.needle != current.kind()).then(|| p.needle.word().to_owned()),
        (p.model != current.model).then(|| p.model.label().to_lowercase()),
        (p.held_length() != current.held_length())
            .then(|| p.held_length().map_or("free length".to_owned(), length)),
        (p.needle == Needle::Forked && p.fork_length != current.fork_length)
            .then(|| equation("Lᶠ", p.shaped_lengths()[0])),
        (p.material != current.material).then(|| "other material".to_owned()),
        ((p.element, p.level) != (current.element, current.level))
            .then(|| format!("{} {}", p.element.label().to_lowercase(), p.level)),
        (cell(p) != cell(current)).then(|| "other cell".to_owned()),
    ];
    let mut parts = vec![equation("δ", p.delta), equation("θ", p.theta)];
    parts.extend(differences.into_iter().flatten().next());
    format!("pinned: {}", parts.join(", "))
}

/// Such as "reverse needle".
fn kind_name(needle: Needle) -> String {
    needle.phrase().split_once(' ').map_or("", |(_, rest)| rest).to_owned()
}

fn equation(symbol: &str, value: f64) -> String {
    format!("{symbol} = {}", format::short(value))
}

pub(crate) fn caption(view: &View, parameters: &Parameters, content: &Content) -> String {
    let line = parameter_line(view.kind, parameters, &view.units).replace('\u{a0}', " ");
    let mut sentences = vec![format!("{}: {line}.", view.kind.summary())];
    if view.kind.shows_crystal() {
        match view.colouring.field() {
            Some((name, _)) => sentences.push(format!("Colour shows the {name}.")),
            None if view.colouring == Colouring::Variant => {
                sentences.push("Variant 1 is green and variant 2 is blue.".to_owned());
            }
            None => {}
        }
        let drawn =
            content.needle.as_ref().map_or(parameters, |needle| &needle.deformation.parameters);
        let stretch = Framing::of(drawn).stretch(view.vertical_scale);
        if view.kind != ViewKind::Pattern && stretch != 1.0 {
            let factor = format::short(stretch);
            sentences.push(format!("The picture is stretched vertically by a factor of {factor}."));
        }
        if let Some(solution) = content.needle.as_ref().and_then(|needle| needle.solution) {
            sentences.extend(solution.is_converged().then(|| result(&solution, &view.units)));
            sentences.extend(solution.caveat());
        }
    }
    if let Some(examined) = content.examined.as_ref().filter(|_| view.kind == ViewKind::Micrograph)
    {
        let pixel_size = view.micrograph.pixel_size(&examined.micrograph);
        sentences.extend(
            examined.micrograph.is_simulated.then(|| "The picture is simulated.".to_owned()),
        );
        sentences.extend(examined.fit().and_then(|fit| fit::sentence(fit, pixel_size)));
        if examined.fit().is_none_or(|fit| fit.summary.is_none())
            || view.micrograph.outlined == Outlined::Sliders
        {
            sentences.push(format!(
                "The outlines are for {}.",
                point_line(parameters, &Units::default())
            ));
        }
    }
    sentences.extend(
        content
            .findings
            .iter()
            .filter(|_| view.kind.study().is_some())
            .filter_map(|found| found.warning()),
    );
    let version = env!("CARGO_PKG_VERSION");
    let is_papers = parameters.needle == Needle::Paper
        && view.kind.demand() != Some(Demand::CommonMethod)
        && !matches!(view.kind, ViewKind::Costs | ViewKind::Micrograph);
    let debt =
        if is_papers { "after" } else { "which adds further kinds of needle to the model of" };
    sentences.push(format!("Computed with needles {version}, {debt} {}.", paper::CITATION));
    sentences.join(" ")
}

fn result(solution: &Solution, units: &Units) -> String {
    let p = &solution.parameters;
    let length = units.length().write(solution.length(), 3);
    let subject = match solution.needle {
        Needle::Paper if p.held_length().is_some() => {
            format!("best such needle has Lⁿ = {length} and")
        }
        Needle::Paper => format!("optimal needle has Lⁿ = {length} and"),
        Needle::Blunt => "blunt end has".to_owned(),
        kind => format!("optimal {} has a taper length of {length} and", kind_name(kind)),
    };
    let aside = if units.shown_period().is_none() { ", where H is the period" } else { "" };
    format!("The {subject} E = {}{aside}.", units.energy(p.model).write(solution.energy, 3))
}
