//! An alloy's twins and numbers as text, for the window, the figures and the command line.

use base::notation::{Choice, format};
use physics::alloy::{
    Alloy, AusteniteFit, Correspondence, Twin, TwinUncertainty, direction_indices, plane_indices,
};

pub(super) type Rows = Vec<Vec<String>>;

/// Numbers as text, each with its name.
pub(super) type Readings = Vec<(&'static str, String)>;

pub(super) fn headed(head: &[&str], rows: impl Iterator<Item = Vec<String>>) -> Rows {
    let mut table = vec![head.iter().map(|&name| name.to_owned()).collect()];
    table.extend(rows);
    table
}

/// Two tables with a head and then one row for each twin: its numbers, and its indices.
pub(crate) fn twin_tables(alloy: &Alloy) -> [Rows; 2] {
    let table = |head: &[&str], row: &dyn Fn(&Twin) -> Vec<String>| {
        let rows = (1..)
            .zip(alloy.twins())
            .map(|(number, twin): (u32, _)| [vec![number.to_string()], row(twin)].concat());
        headed(&[&["twin"], head].concat(), rows)
    };
    let numbers = |twin: &Twin| {
        let errors = errors_of(alloy, twin);
        let delta = with_error(twin.delta(), errors.map(|errors| errors.delta));
        let shear = format::fixed(twin.shear(), 4);
        vec![twin.kind().label().to_owned(), shear, delta, fit(twin, errors)]
    };
    let indices = |twin: &Twin| {
        let mut cells = austenite_indices(twin).to_vec();
        if let Some(in_martensite) = martensite_indices(alloy, twin) {
            cells.extend(in_martensite);
        }
        cells
    };
    let heads: &[_] = if alloy.edges().is_some() {
        &["austenite plane", "direction", "martensite plane", "direction"]
    } else {
        &["austenite plane", "direction"]
    };
    [table(&["type", "shear", "δ", "fits austenite at θ*"], &numbers), table(heads, &indices)]
}

/// The twin's plane and its direction of shear, in the cube.
pub(super) fn austenite_indices(twin: &Twin) -> [String; 2] {
    [plane_indices(&twin.n), direction_indices(&twin.direction())]
}

/// The twin's plane and its direction of shear in the martensite's cell, if the alloy has one.
pub(super) fn martensite_indices(alloy: &Alloy, twin: &Twin) -> Option<[String; 2]> {
    let edges = alloy.edges()?;
    let direction = edges.try_inverse().unwrap_or_default() * twin.direction();
    Some([plane_indices(&(edges.transpose() * twin.n)), direction_indices(&direction)])
}

fn errors_of(alloy: &Alloy, twin: &Twin) -> Option<TwinUncertainty> {
    let index = alloy.twins().iter().position(|own| own == twin)?;
    Some(alloy.uncertainty.as_ref()?.twins[index])
}

fn with_error(value: f64, error: Option<f64>) -> String {
    let value = format::fixed(value, 4);
    match error {
        Some(error) => format!("{value} ± {}", format::fixed(error, 4)),
        None => value,
    }
}

fn fit(twin: &Twin, errors: Option<TwinUncertainty>) -> String {
    let fit = match twin.fit {
        AusteniteFit::At(0.0) => "0, with no twins".to_owned(),
        AusteniteFit::At(theta) => with_error(theta, errors.and_then(|errors| errors.fraction)),
        AusteniteFit::Always => "every θ".to_owned(),
        AusteniteFit::TooLong | AusteniteFit::TooShort => "no habit plane".to_owned(),
    };
    if errors.is_some_and(|errors| errors.decides_fit) { fit + ", in doubt" } else { fit }
}

/// A correspondence as text, such as “Bain: a = ½[1 1 0], b = ½[−1 1 0], c = [0 0 1]”.
pub(crate) fn correspondence_in_words(found: &Correspondence) -> String {
    let [a, b, c] = found.vectors();
    let name = format::capitalised(found.name());
    format!("{name}: a\u{a0}=\u{a0}{a}, b\u{a0}=\u{a0}{b}, c\u{a0}=\u{a0}{c}")
}

/// Named numbers, and a sentence on what they mean. A twin adds its cofactor conditions.
pub(crate) fn alloy_readings(alloy: &Alloy, twin: Option<&Twin>) -> (Readings, &'static str) {
    let [least, _, most] = alloy.stretches().map(|stretch| format::fixed(stretch, 4));
    let error = alloy.uncertainty.as_ref().map(|known| known.middle_stretch);
    let mut rows = vec![
        ("Variants", format!("{}, {}", alloy.variant_count(), alloy.symmetry())),
        ("Habit planes", alloy.habit_plane_count().to_string()),
        ("Stretches λ₁, λ₃", format!("{least}, {most}")),
        ("Middle stretch λ₂", with_error(alloy.stretches()[1], error)),
    ];
    if let Some([second, third]) = twin.map(Twin::cofactor_conditions) {
        rows.extend([
            ("Cofactor II, to be 0", format::fixed(second, 5)),
            ("Cofactor III, to be ≥ 0", format::fixed(third, 5)),
        ]);
    }
    let meaning = match (alloy.stretches()[1] - 1.0).abs() {
        _ if twin.is_some_and(Twin::fits_at_every_fraction) => {
            "The cofactor conditions hold: this twin fits austenite with any volume fraction θ."
        }
        ..1e-9 => {
            "λ₂ is 1, so one variant fits austenite with no twins. Such alloys have little hysteresis."
        }
        ..0.003 => {
            "λ₂ is nearly 1, so one variant almost fits austenite alone. Such alloys have little hysteresis."
        }
        _ => "λ₂ is not 1, so no variant fits austenite without its twin.",
    };
    (rows, meaning)
}

/// A rival correspondence as text, with the middle stretch that it would give.
pub(crate) fn rival_in_words(rival: &Correspondence) -> String {
    format!("{}; λ₂ = {}", correspondence_in_words(rival), format::fixed(rival.stretches[1], 4))
}
