//! The library against reference results, through its public names.

mod accuracy;
mod alloy_needle;
mod front;
mod kinds;
mod range;
mod transform;

use needles_physics::{Inputs, Needle, Parameters, Solution, solve};
use serde::de::DeserializeOwned;

fn rows<T: DeserializeOwned>(table: &str) -> Vec<T> {
    let rows: Result<_, _> = csv::Reader::from_reader(table.as_bytes()).deserialize().collect();
    rows.expect("the table is CSV")
}

/// The kind that a table names.
fn needle(word: &str) -> Needle {
    base::notation::Choice::parse(word).expect("it is a kind of needle")
}

fn case(change: impl FnOnce(&mut Inputs)) -> Parameters {
    Parameters::default().with(change).expect("the case is valid")
}

fn solved(change: impl FnOnce(&mut Inputs)) -> Solution {
    solve(&case(change)).solution
}

/// The relative error.
fn off(value: f64, expected: f64) -> f64 {
    (value / expected - 1.0).abs()
}

/// The manual states errors to two digits, so they are compared to two digits.
fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().expect("a number was just written")
}
