//! The numbers of a solution, in words.

use base::notation::format;
use base::notation::unit::Unit;
use physics::model::{Blueprint, Units};
use physics::solve::Solution;

use super::given::kind_name;

pub(crate) struct Reading {
    pub name: &'static str,
    pub symbol: &'static str,
    /// The number with its unit.
    pub value: String,
    pub error: Option<String>,
    pub meaning: &'static str,
    /// Whether it belongs in even the shortest summary.
    pub is_headline: bool,
    /// Whether it is an energy or a stress, and so only as good as the elastic constants.
    pub rests_on_constants: bool,
}

impl Reading {
    fn new(name: &'static str, symbol: &'static str, value: String, meaning: &'static str) -> Self {
        Self {
            name,
            symbol,
            value,
            error: None,
            meaning,
            is_headline: false,
            rests_on_constants: false,
        }
    }

    fn elastic(self) -> Self {
        Self { rests_on_constants: true, ..self }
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
    /// The measures of a taper, and the two prongs.
    Fork,
}

impl NeedleForm {
    pub fn of(blueprint: &Blueprint) -> Self {
        if !blueprint.tapers() {
            Self::Flat
        } else if blueprint.length_mode().is_some() {
            Self::Parabolas
        } else if blueprint.crotch().is_some() {
            Self::Fork
        } else {
            Self::Taper
        }
    }
}

/// The length and the energy, as sentences of a caption.
pub(crate) fn result_sentences(solution: &Solution, units: &Units) -> Vec<String> {
    let p = &solution.parameters;
    let name = kind_name(solution.needle);
    let length = written(units.length(), solution.length(), 3);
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
    let energy = units.energy().write(solution.energy, 3);
    let mut sentences = vec![format!("The {subject} the elastic energy E = {energy}.")];
    if units.shown_period().is_none() {
        sentences.push("H is the twin period.".to_owned());
        if let Some(energy) = solution.paper_energy() {
            let energy = units.energy().write(energy, 3);
            sentences.push(format!("In the normalisation of Conti et al., E is {energy}."));
        }
    }
    sentences
}

/// The readings that the kind of needle has, with the most important first.
pub(crate) fn readings(solution: &Solution, units: &Units) -> Vec<Reading> {
    let mut readings = Vec::new();
    readings.extend(length(solution, units));
    readings.extend(energies(solution, units));
    let is_of_real_size = units.shown_period().is_some();
    if is_of_real_size && NeedleForm::of(solution.needle.blueprint()) == NeedleForm::Parabolas {
        readings.push(taper_length(solution, units));
    }
    let bending = format::quantity(solution.bending_degrees, "°");
    let meaning = "How far the lattice turns at the tip, on average across the period.";
    readings.push(Reading::new("Bending", "", bending, meaning));

    let stress = written(Unit { symbol: "MPa", factor: 1e3 }, solution.stress, 3);
    let meaning = "The von Mises stress, averaged over the most stressed square of one period. At a sharp \
        tip itself, the stress grows without bound as the mesh is refined.";
    readings.push(Reading::new("Stress", "", stress, meaning).elastic());
    readings.extend(shape(solution, units));

    let meaning = "The number of displacements that the mesh solves for.";
    readings.push(Reading::new("Unknowns", "", format::count(solution.unknowns), meaning));
    let meaning = "The time that meshing and the whole solve took.";
    readings.push(Reading::new("Time", "", format::duration(solution.seconds), meaning));
    readings
}

/// The twin-boundary energy, in mJ/m², below which a fork pays. It is `None` until it is known.
pub(crate) fn fork_reading(greatest_twin_energy: Option<f64>) -> Reading {
    let value = match greatest_twin_energy {
        None => "–".to_owned(),
        Some(0.0) => "for no σ".to_owned(),
        Some(energy) => format!("if σ < {} mJ/m²", format::short(format::rounded(energy, 2))),
    };
    let meaning = "A fork saves elastic energy, but has two more twin boundaries. Below this energy σ \
        of a twin boundary, it has less total energy than the best single needle.";
    Reading::new("A fork pays", "", value, meaning).elastic()
}

/// A sentence on whether a fork pays at the σ that the user has given.
pub(crate) fn fork_verdict(greatest_twin_energy: f64, units: &Units) -> Option<String> {
    let twin_energy = units.twin_energy?;
    let verdict = if twin_energy < greatest_twin_energy {
        "a fork has less total energy than any single needle"
    } else {
        "the best single needle has less total energy than a fork"
    };
    Some(format!("With σ = {} mJ/m², {verdict}.", format::short(twin_energy)))
}

/// How a needle differs from the pinned one, such as "length +12 %, energy ×0.13".
pub(crate) fn comparison(shown: &Solution, pinned: &Solution) -> String {
    let has_length =
        |one: &Solution| NeedleForm::of(one.needle.blueprint()) == NeedleForm::Parabolas;
    let (name, lengths) = if has_length(shown) && has_length(pinned) {
        ("length", shown.length().zip(pinned.length()))
    } else {
        ("taper", shown.measures.taper_length.zip(pinned.measures.taper_length))
    };
    let ratios =
        [(name, lengths.map(|(a, b)| a / b)), ("energy", Some(shown.energy / pinned.energy))];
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
    let value = written(units.length(), solution.length(), 4);
    let error = solution.error;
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
            Some(Reading { is_headline: true, ..taper_length(solution, units) })
        }
    }
}

fn taper_length(solution: &Solution, units: &Units) -> Reading {
    let value = written(units.length(), solution.measures.taper_length, 4);
    let meaning = "The distance from 10 % to 90 % of the needle's thickness. For the paper's needle \
        it is about 0.63 Lⁿ.";
    let error = solution.error.map(|error| estimate(error.taper_length));
    Reading { error, ..Reading::new("Taper length", "", value, meaning) }
}

/// E, and then E for each area of a real crystal, and as the paper has it.
fn energies(solution: &Solution, units: &Units) -> Vec<Reading> {
    let value = units.energy().write(solution.energy, 4);
    let meaning = "The elastic energy of one period, per unit of depth.";
    let error = solution.error.map(|error| estimate(error.energy));
    let mut readings = vec![Reading::new("Energy", "E", value, meaning).headline(error)];
    if units.shown_period().is_some() {
        let value = units.energy_per_length().write(solution.energy, 4);
        let meaning =
            "The elastic energy per area of the boundary between the block and the laminate.";
        readings.push(Reading::new("Energy per area", "", value, meaning));
    }
    if let Some(energy) = solution.paper_energy() {
        let value = Units::default().energy().write(energy, 4);
        let meaning = "E as Conti et al. print it. Their energy function is half as stiff as its \
            elastic constants say.";
        readings.push(Reading::new("The paper's", "E", value, meaning));
    }
    readings.into_iter().map(Reading::elastic).collect()
}

fn shape(solution: &Solution, units: &Units) -> Vec<Reading> {
    let Solution { shape, measures, .. } = solution;
    let length = |value| written(units.length(), value, 4);
    let curvature = |value| written(units.curvature(), value, 4);
    let meaning = "How far the top of the layer lies above the tip. In a symmetric needle it is half the layer.";
    let offset = Reading::new("Offset", "Δ", length(shape.tip_offset), meaning);
    let meaning = "The distance from the block at which the needle has half its thickness.";
    let halfway = Reading::new("Halfway", "", length(measures.halfway), meaning);
    match NeedleForm::of(solution.needle.blueprint()) {
        NeedleForm::Flat => Vec::new(),
        NeedleForm::Parabolas => {
            let meaning = "The curvature of the top face: its coefficient of x².";
            let top = Reading::new("Top face", "aᵗ", curvature(shape.curvature_top), meaning);
            let meaning = "The curvature of the bottom face: its coefficient of x².";
            let bottom =
                Reading::new("Bottom face", "aᵇ", curvature(shape.curvature_bottom), meaning);
            vec![offset, top, bottom]
        }
        NeedleForm::Fork => {
            let meaning = "The distance from the block at which the prongs join.";
            let fork = Reading::new("Fork", "Lᶠ", length(measures.fork_length), meaning);
            let meaning = "The distance between the two tips.";
            let gap = Reading::new("Tip gap", "", length(measures.tip_gap), meaning);
            vec![halfway, fork, gap]
        }
        NeedleForm::Taper => vec![halfway, offset],
    }
}

/// The value with its unit. A missing value is passed on as NaN, which `Unit::write` writes as a dash.
fn written(unit: Unit, value: Option<f64>, digits: usize) -> String {
    unit.write(value.unwrap_or(f64::NAN), digits)
}

fn estimate(error: f64) -> String {
    let digits = if error < 0.01 { 1 } else { 2 };
    format!("±{} %", format::short(format::rounded(100.0 * error, digits)))
}
