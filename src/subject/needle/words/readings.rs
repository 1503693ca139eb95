//! The numbers of a solution, in words.

use super::given::kind_name;
use crate::model::{Blueprint, Model, Units};
use crate::notation::format;
use crate::solve::Solution;

pub(crate) struct Reading {
    pub name: &'static str,
    pub symbol: &'static str,
    /// With its unit.
    pub value: String,
    pub error: Option<String>,
    pub meaning: &'static str,
    /// Whether it belongs in even the shortest summary.
    pub is_headline: bool,
}

impl Reading {
    fn new(name: &'static str, symbol: &'static str, value: String, meaning: &'static str) -> Self {
        Self { name, symbol, value, error: None, meaning, is_headline: false }
    }

    fn headline(self, error: Option<String>) -> Self {
        Self { error, is_headline: true, ..self }
    }
}

/// What there is to measure on a needle.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum NeedleForm {
    /// Nothing, since the layers do not taper.
    Flat,
    /// The length Lⁿ, the offset and two curvatures.
    Parabolas,
    /// The length of the taper, and where it lies.
    Taper,
    /// The same, and the two prongs.
    Fork,
}

impl NeedleForm {
    pub fn of(blueprint: &Blueprint) -> Self {
        match (blueprint.tapers(), blueprint.length_mode(), blueprint.crotch()) {
            (false, ..) => Self::Flat,
            (true, Some(_), _) => Self::Parabolas,
            (true, None, None) => Self::Taper,
            (true, None, Some(_)) => Self::Fork,
        }
    }
}

/// The length and the energy, as a sentence of a caption.
pub(crate) fn result_sentence(solution: &Solution, units: &Units) -> String {
    let (p, name) = (&solution.parameters, kind_name(solution.needle));
    let length = units.length().write(solution.length(), 3);
    let subject = match NeedleForm::of(solution.needle.blueprint()) {
        NeedleForm::Parabolas if p.held_length().is_some() => {
            format!("best such needle has the length Lⁿ = {length} and")
        }
        NeedleForm::Parabolas => format!("optimal needle has the length Lⁿ = {length} and"),
        NeedleForm::Flat => format!("{name} has"),
        NeedleForm::Taper | NeedleForm::Fork => {
            format!("optimal {name} has a taper length of {length} and")
        }
    };
    let energy = units.energy(p.model).write(solution.energy, 3);
    let aside = match (units.shown_period(), p.model) {
        (Some(_), _) => "",
        (None, Model::Linear) => " H is the twin period.",
        (None, Model::Finite) => {
            " H is the twin period. As in Conti et al., E is half the physical energy."
        }
    };
    format!("The {subject} the elastic energy E = {energy}.{aside}")
}

/// Those that the kind of needle has, with the most important first.
pub(crate) fn readings(solution: &Solution, units: &Units) -> Vec<Reading> {
    let energy = units.energy(solution.parameters.model).write(solution.energy, 4);
    let meaning = match units.shown_period() {
        None => "The elastic energy of one period, per unit of depth.",
        Some(_) => "The true elastic energy of one period, for each metre of depth.",
    };
    let error = solution.error.map(|error| estimate(error.energy));
    let mut readings = Vec::from_iter(length(solution, units));
    readings.push(Reading::new("Energy", "E", energy, meaning).headline(error));
    readings.extend(shape(solution, units));
    readings.extend([
        Reading::new(
            "Bending",
            "",
            format::quantity(solution.bending_degrees, "°"),
            "How far the lattice turns at the tip, on average across the period.",
        ),
        Reading::new(
            "Unknowns",
            "",
            format::count(solution.unknowns),
            "The number of displacements that the mesh solves for.",
        ),
        Reading::new(
            "Time",
            "",
            format::duration(solution.seconds),
            "The time that meshing and the whole solve took.",
        ),
    ]);
    readings
}

/// Such as "length +12 %, energy ×0.13".
pub(crate) fn comparison(shown: &Solution, pinned: &Solution) -> String {
    let lengths = match [shown, pinned]
        .iter()
        .all(|one| NeedleForm::of(one.needle.blueprint()) == NeedleForm::Parabolas)
    {
        true => ("length", Some(shown.length() / pinned.length())),
        false => (
            "taper",
            shown.measures.taper_length.zip(pinned.measures.taper_length).map(|(a, b)| a / b),
        ),
    };
    let true_energy =
        |solution: &Solution| solution.parameters.model.true_energy() * solution.energy;
    let ratios = [lengths, ("energy", Some(true_energy(shown) / true_energy(pinned)))];
    let change = |(name, ratio): (&str, Option<f64>)| {
        Some(match ratio? {
            ratio if (ratio - 1.0).abs() < 5e-4 => format!("same {name}"),
            ratio @ 1.0..1.5 => format!("{name} +{}", format::percent(ratio - 1.0)),
            ratio @ 0.5..1.0 => format!("{name} {}", format::percent(ratio - 1.0)),
            ratio => format!("{name} ×{}", format::significant(ratio, 2)),
        })
    };
    ratios.into_iter().filter_map(change).collect::<Vec<_>>().join(", ")
}

fn length(solution: &Solution, units: &Units) -> Option<Reading> {
    let (value, error) = (units.length().write(solution.length(), 4), solution.error);
    match NeedleForm::of(solution.needle.blueprint()) {
        NeedleForm::Flat => None,
        NeedleForm::Parabolas => {
            let error = match solution.parameters.held_length() {
                Some(_) => Some("held".to_owned()),
                None => error.map(|error| estimate(error.needle_length)),
            };
            let meaning = "The length over which the needle tapers. H is the laminate's period.";
            Some(Reading::new("Length", "Lⁿ", value, meaning).headline(error))
        }
        NeedleForm::Taper | NeedleForm::Fork => {
            let meaning = "The distance from 10 % to 90 % of the needle's thickness. For the \
                paper's needle it is about 0.63 Lⁿ.";
            let error = error.map(|error| estimate(error.taper_length));
            Some(Reading::new("Taper length", "", value, meaning).headline(error))
        }
    }
}

fn shape(solution: &Solution, units: &Units) -> Vec<Reading> {
    let Solution { shape, measures, .. } = solution;
    let length = |value: Option<f64>| units.length().write(value.unwrap_or(f64::NAN), 4);
    let curvature = |value| units.curvature().write(value, 4);
    let meaning = "How far the top of the layer lies above the tip. In a symmetric needle it is half the layer.";
    let offset = Reading::new("Offset", "Δ", length(Some(shape.tip_offset)), meaning);
    let meaning = "The distance from the block at which the needle has half its thickness.";
    let halfway = Reading::new("Halfway", "", length(measures.halfway), meaning);
    match NeedleForm::of(solution.needle.blueprint()) {
        NeedleForm::Flat => Vec::new(),
        NeedleForm::Parabolas => vec![
            offset,
            Reading::new(
                "Top face",
                "aᵗ",
                curvature(shape.curvature_top),
                "The curvature of the top face: its coefficient of x².",
            ),
            Reading::new(
                "Bottom face",
                "aᵇ",
                curvature(shape.curvature_bottom),
                "The curvature of the bottom face: its coefficient of x².",
            ),
        ],
        NeedleForm::Fork => vec![
            halfway,
            Reading::new(
                "Fork",
                "Lᶠ",
                length(measures.fork_length),
                "The distance from the block at which the prongs join.",
            ),
            Reading::new(
                "Tip gap",
                "",
                length(measures.tip_gap),
                "The distance between the two tips.",
            ),
        ],
        NeedleForm::Taper => vec![halfway, offset],
    }
}

fn estimate(error: f64) -> String {
    let digits = if error < 0.01 { 1 } else { 2 };
    format!("±{} %", format::short(format::rounded(100.0 * error, digits)))
}
