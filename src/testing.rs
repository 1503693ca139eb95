//! Helpers that the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::model::{Design, Inputs, Parameters};
use crate::settings::Settings;
use crate::subject::Results;

/// The standard case with some inputs changed.
pub fn case(change: impl FnOnce(&mut Inputs)) -> Parameters {
    Parameters::default().with(change).unwrap()
}

/// A valid shape that is neither optimal nor symmetric, and has some of every mode.
pub fn lopsided(parameters: &Parameters) -> Design {
    let wedge = Design::wedge(parameters).0;
    Design(wedge.map_with_location(|mode, _, part| part + 0.03 * (2.0 + 5.0 * mode as f64).sin()))
}

/// A property test that tries the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2020), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub fn assert_close(value: f64, expected: f64, relative: f64) {
    let error = (value / expected - 1.0).abs();
    assert!(error <= relative, "{value} is {error:.1e} from {expected}, over {relative:.1e}");
}

pub type Gathered = (Settings, Results);

/// The settings that `toml` describes, and all that their view needs.
pub fn gathered(toml: &str) -> Gathered {
    let settings = Settings::from_toml(toml).unwrap();
    let results = settings.compute(Results::default(), &()).unwrap();
    (settings, results)
}
