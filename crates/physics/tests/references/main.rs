//! The library against reference results, through its public names.

mod accuracy;
mod alloy_needle;
mod front;
mod kinds;
mod transform;

use needles_physics::{Inputs, Needle, Parameters, Solution, solve};
use serde::de::DeserializeOwned;

type Row = std::collections::HashMap<String, String>;

fn rows<T: DeserializeOwned>(table: &str) -> Vec<T> {
    let rows: Result<_, _> = csv::Reader::from_reader(table.as_bytes()).deserialize().collect();
    rows.expect("the table is CSV")
}

fn number(row: &Row, column: &str) -> f64 {
    row[column].parse().expect("the column holds a number")
}

fn numbers(text: &str) -> Vec<f64> {
    text.split(' ').map(|number| number.parse().expect("it is a number")).collect()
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

fn relative_error(value: f64, expected: f64) -> f64 {
    (value / expected - 1.0).abs()
}

/// The manual states errors to two digits, so they are compared to two digits.
fn two_digits(value: f64) -> f64 {
    format!("{value:.1e}").parse().expect("a number was just written")
}
