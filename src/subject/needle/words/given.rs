//! The parameters that a figure holds fixed, in words.

use base::notation::unit::length_text;
use base::notation::{Choice, format};
use physics::model::{Element, Model, Needle, Parameters, Units};

use crate::subject::Scene;
use crate::subject::needle::SampledNeedle;

/// One thing that a footer can state.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Given {
    Delta,
    Theta,
    Kind,
    ForkLength,
    Period,
    Material,
    /// The theory of elasticity, and a held length.
    Model,
    Cell,
    Mesh,
}

/// For a view that varies some parameters itself.
pub(crate) fn all_but(scene: &Scene<'_>, varied: &[Given]) -> Vec<String> {
    parts(scene.parameters, &scene.options.units, |given| !varied.contains(&given))
}

/// For a view that depends on few parameters.
pub(crate) fn only(scene: &Scene<'_>, used: &[Given]) -> Vec<String> {
    parts(scene.parameters, &scene.options.units, |given| used.contains(&given))
}

/// For a view that draws a fork among other kinds, whichever kind is chosen.
pub(crate) fn with_fork(scene: &Scene<'_>) -> Vec<String> {
    let forked = scene.parameters.with_needle(Needle::Forked);
    parts(&forked, &scene.options.units, |given| given != Given::Kind)
}

/// The whole problem.
pub(crate) fn parameter_line(p: &Parameters, units: &Units) -> String {
    parts(p, units, |_| true).join("; ")
}

/// What sets one point of a study apart from the others.
pub(crate) fn point_line(p: &Parameters, units: &Units) -> String {
    parts(p, units, |given| given != Given::Material).join(", ")
}

/// What is at its default, and so says nothing, is left out.
fn parts(p: &Parameters, units: &Units, is_wanted: impl Fn(Given) -> bool) -> Vec<String> {
    let material = p.material.values().map(format::short).join(", ");
    let axes = if p.is_alloy() { " in the cube's axes" } else { "" };
    let mesh = match p.element {
        Element::Cubic => format!("cubic elements at level {}", p.level),
        Element::Triangles => format!("triangles ({}) at level {}", p.diagonal.word(), p.level),
    };
    let fork_length = p.blueprint().crotch().and(p.fork_length);
    let parts = [
        (Given::Delta, Some(equation("δ", p.delta))),
        (Given::Theta, Some(equation("θ", p.theta))),
        (Given::Kind, (p.needle != Parameters::default().needle).then(|| kind_name(p.needle))),
        (Given::ForkLength, fork_length.map(|length| equation("Lᶠ", length))),
        (Given::Period, units.period.map(|period| format!("H = {}", length_text(period)))),
        (Given::Material, Some(format!("(c₁₁, c₁₂, c₄₄) = ({material}) GPa{axes}"))),
        (Given::Model, (p.model == Model::Linear).then(|| "linearised elasticity".to_owned())),
        (
            Given::Model,
            p.held_length().map(|length| format!("Lⁿ held at {}", format::short(length))),
        ),
        (Given::Cell, p.cell_length.map(|length| equation("L", length))),
        (Given::Cell, p.left_length.map(|length| equation("Lˡ", length))),
        (Given::Mesh, Some(mesh)),
    ];
    parts.into_iter().filter_map(|(given, text)| text.filter(|_| is_wanted(given))).collect()
}

/// The legend of a pinned needle: δ, θ, and the first other thing that sets it apart.
pub(crate) fn pinned_name(pinned: &SampledNeedle, current: &Parameters) -> String {
    let p = &pinned.deformation.parameters;
    let length = |length| equation("Lⁿ", length);
    let cell = |p: &Parameters| (p.cell_length, p.left_length);
    let differences = [
        pinned.failure().map(|solution| solution.status.label().to_lowercase()),
        (p.needle != current.kind()).then(|| p.needle.word().to_owned()),
        (p.model != current.model).then(|| p.model.label().to_lowercase()),
        (p.held_length() != current.held_length())
            .then(|| p.held_length().map_or("free length".to_owned(), length)),
        (p.blueprint().crotch().is_some() && p.fork_length != current.fork_length)
            .then(|| equation("Lᶠ", p.shaped_lengths()[0])),
        other_material(p, current).map(str::to_owned),
        ((p.element, p.level) != (current.element, current.level))
            .then(|| format!("{} {}", p.element.label().to_lowercase(), p.level)),
        (cell(p) != cell(current)).then(|| "other cell".to_owned()),
    ];
    let mut parts = vec![equation("δ", p.delta), equation("θ", p.theta)];
    parts.extend(differences.into_iter().flatten().next());
    format!("pinned: {}", parts.join(", "))
}

fn other_material(pinned: &Parameters, current: &Parameters) -> Option<&'static str> {
    match (pinned.axes, current.axes) {
        (None, Some(_)) => Some("the paper's material"),
        (Some(_), None) => Some("an alloy"),
        (Some(own), Some(other)) if own != other => Some("another twin"),
        _ => (pinned.material != current.material).then_some("other constants"),
    }
}

fn equation(symbol: &str, value: f64) -> String {
    format!("{symbol} = {}", format::short(value))
}

/// Such as "reverse needle".
pub(crate) fn kind_name(needle: Needle) -> String {
    needle.phrase().split_once(' ').map_or("", |(_, rest)| rest).to_owned()
}
