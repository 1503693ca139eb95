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

/// The footer's parts, without the parameters that the view varies itself.
pub(crate) fn all_but(scene: &Scene<'_>, varied: &[Given]) -> Vec<String> {
    parts(scene.parameters, &scene.options.units, |given| !varied.contains(&given))
}

/// The footer's parts for a view that depends on few parameters.
pub(crate) fn only(scene: &Scene<'_>, used: &[Given]) -> Vec<String> {
    parts(scene.parameters, &scene.options.units, |given| used.contains(&given))
}

/// The footer's parts for a view that draws a fork among other kinds, whichever kind is chosen.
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

/// The wanted parameters in words. What is at its default, and so says nothing, is left out.
fn parts(p: &Parameters, units: &Units, is_wanted: impl Fn(Given) -> bool) -> Vec<String> {
    let material = p.material.values().map(format::short).join(", ");
    let axes = if p.is_alloy() { " in the cube's axes" } else { "" };
    let mesh = match p.element {
        Element::Cubic => format!("cubic elements at level {}", p.level),
        Element::Triangles => format!("triangles ({}) at level {}", p.diagonal.word(), p.level),
    };
    let fork_length = p.blueprint().crotch().and(p.fork_length);
    let mut parts = Vec::new();
    let mut state = |given, text: String| {
        if is_wanted(given) {
            parts.push(text);
        }
    };
    state(Given::Delta, equation("δ", p.delta));
    state(Given::Theta, equation("θ", p.theta));
    if p.needle != Parameters::default().needle {
        state(Given::Kind, kind_name(p.needle));
    }
    if let Some(length) = fork_length {
        state(Given::ForkLength, equation("Lᶠ", length));
    }
    if let Some(period) = units.period {
        state(Given::Period, format!("H = {}", length_text(period)));
    }
    state(Given::Material, format!("(c₁₁, c₁₂, c₄₄) = ({material}) GPa{axes}"));
    if p.model == Model::Linear {
        state(Given::Model, "linearised elasticity".to_owned());
    }
    if let Some(length) = p.held_length() {
        state(Given::Model, format!("Lⁿ held at {}", format::short(length)));
    }
    if let Some(length) = p.cell_length {
        state(Given::Cell, equation("L", length));
    }
    if let Some(length) = p.left_length {
        state(Given::Cell, equation("Lˡ", length));
    }
    state(Given::Mesh, mesh);
    parts
}

/// The legend of a pinned needle: its name, δ, θ, and all else that sets it apart.
pub(crate) fn pinned_name(name: &str, pinned: &SampledNeedle, current: &Parameters) -> String {
    let p = &pinned.deformation.parameters;
    let mut parts = vec![equation("δ", p.delta), equation("θ", p.theta)];
    parts.extend(differences(p, current));
    parts.extend(pinned.failure().map(|failed| failed.status.label().to_lowercase()));
    format!("{}: {}", if name.is_empty() { "pinned" } else { name }, parts.join(", "))
}

fn differences(p: &Parameters, current: &Parameters) -> Vec<String> {
    let mut parts = Vec::new();
    if p.needle != current.kind() {
        parts.push(p.needle.word().to_owned());
    }
    if p.model != current.model {
        parts.push(p.model.label().to_lowercase());
    }
    if p.held_length() != current.held_length() {
        parts.push(
            p.held_length().map_or("free length".to_owned(), |length| equation("Lⁿ", length)),
        );
    }
    if p.blueprint().crotch().is_some() && p.fork_length != current.fork_length {
        parts.push(equation("Lᶠ", p.shaped_lengths()[0]));
    }
    parts.extend(other_material(p, current));
    if p.element != current.element || p.level != current.level {
        parts.push(format!("{} {}", p.element.label().to_lowercase(), p.level));
    }
    if p.element == Element::Triangles && p.diagonal != current.diagonal {
        parts.push(format!("diagonal {}", p.diagonal.word()));
    }
    if p.cell_length != current.cell_length {
        parts.push(equation("L", p.right_end()));
    }
    if p.left_length != current.left_length {
        parts.push(equation("Lˡ", p.left()));
    }
    parts
}

fn other_material(pinned: &Parameters, current: &Parameters) -> Option<String> {
    let constants = format!("({}) GPa", pinned.material.values().map(format::short).join(", "));
    let differ = pinned.material != current.material;
    let kind = match (pinned.axes, current.axes) {
        (None, Some(_)) => "the paper's material",
        (Some(_), None) => "an alloy",
        (Some(own), Some(other)) if own != other => "another twin",
        _ => return differ.then(|| format!("c = {constants}")),
    };
    Some(if differ { format!("{kind} with c = {constants}") } else { kind.to_owned() })
}

fn equation(symbol: &str, value: f64) -> String {
    format!("{symbol} = {}", format::short(value))
}

/// The name of a kind, such as "reverse needle".
pub(crate) fn kind_name(needle: Needle) -> String {
    needle.phrase().split_once(' ').map_or("", |(_, rest)| rest).to_owned()
}
