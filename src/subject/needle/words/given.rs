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

/// The legend of a pinned needle: δ, θ, and the first other thing that sets it apart.
pub(crate) fn pinned_name(pinned: &SampledNeedle, current: &Parameters) -> String {
    let p = &pinned.deformation.parameters;
    let mut parts = vec![equation("δ", p.delta), equation("θ", p.theta)];
    match pinned.failure() {
        Some(failed) => parts.push(failed.status.label().to_lowercase()),
        None => parts.extend(first_difference(p, current)),
    }
    format!("pinned: {}", parts.join(", "))
}

fn first_difference(p: &Parameters, current: &Parameters) -> Option<String> {
    if p.needle != current.kind() {
        Some(p.needle.word().to_owned())
    } else if p.model != current.model {
        Some(p.model.label().to_lowercase())
    } else if p.held_length() != current.held_length() {
        Some(p.held_length().map_or("free length".to_owned(), |length| equation("Lⁿ", length)))
    } else if p.blueprint().crotch().is_some() && p.fork_length != current.fork_length {
        Some(equation("Lᶠ", p.shaped_lengths()[0]))
    } else if let Some(material) = other_material(p, current) {
        Some(material.to_owned())
    } else if p.element != current.element || p.level != current.level {
        Some(format!("{} {}", p.element.label().to_lowercase(), p.level))
    } else if p.cell_length != current.cell_length || p.left_length != current.left_length {
        Some("other cell".to_owned())
    } else {
        None
    }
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

/// The name of a kind, such as "reverse needle".
pub(crate) fn kind_name(needle: Needle) -> String {
    needle.phrase().split_once(' ').map_or("", |(_, rest)| rest).to_owned()
}
