//! The free, reverse, forked and blunt needles against converged references, and over the sliders.

use martensite_needles::{Inputs, Needle, Parameters, Solution, Status, solve, solve_with_faces};
use serde::Deserialize;

#[derive(Debug, Deserialize)]
struct Reference {
    needle: String,
    delta: f64,
    theta: f64,
    fork_length: Option<f64>,
    c11: f64,
    c12: f64,
    c44: f64,
    energy: f64,
    taper_length: Option<f64>,
    halfway: Option<f64>,
    tip_gap: Option<f64>,
}

impl Reference {
    fn all() -> Vec<Self> {
        let mut table = csv::Reader::from_reader(&include_bytes!("data/ends.csv")[..]);
        table.deserialize().collect::<Result<_, _>>().expect("the table is CSV")
    }

    fn solve(&self, level: u8) -> Solution {
        let solution = solve(&case(|p| {
            p.needle = match &*self.needle {
                "free" => Needle::Free,
                "reverse" => Needle::Reverse,
                "forked" => Needle::Forked,
                _ => Needle::Blunt,
            };
            (p.delta, p.theta, p.fork_length) = (self.delta, self.theta, self.fork_length);
            (p.material.c11, p.material.c12, p.material.c44) = (self.c11, self.c12, self.c44);
            p.level = level;
        }));
        assert_eq!(solution.status, Status::Converged, "level {level}: {self:?}");
        solution
    }
}

fn case(change: impl FnOnce(&mut Inputs)) -> Parameters {
    Parameters::default().with(change).expect("the case is valid")
}

/// The relative error. Both or neither must be there.
fn off(value: Option<f64>, expected: Option<f64>) -> f64 {
    assert_eq!(value.is_some(), expected.is_some());
    value.zip(expected).map_or(0.0, |(value, expected)| (value / expected - 1.0).abs())
}

#[test]
fn every_reference_row_is_met() {
    for row in Reference::all() {
        for (level, tapered, blunt, length) in [(4, 2e-3, 1e-2, 1e-2), (7, 2e-4, 1e-3, 2e-3)] {
            let Solution { energy, measures, .. } = row.solve(level);
            let errors = [
                off(Some(energy), Some(row.energy))
                    / if row.needle == "blunt" { blunt } else { tapered },
                off(measures.taper_length, row.taper_length) / length,
                off(measures.halfway, row.halfway) / length,
                off(measures.tip_gap, row.tip_gap) / length,
            ];
            assert!(
                errors.iter().all(|&share| share < 1.0),
                "{errors:?} at level {level}: {row:?}"
            );
        }
    }
}

#[test]
fn the_error_estimate_is_at_least_the_error() {
    for (row, level) in
        Reference::all().iter().flat_map(|row| (2..=6).map(move |level| (row, level)))
    {
        let solution = row.solve(level);
        let estimate = solution.error.expect("the neighbouring levels converge");
        let energy = off(Some(row.energy), Some(solution.energy));
        let length = off(row.taper_length, solution.measures.taper_length);
        assert!(estimate.energy >= energy, "level {level}: {row:?}");
        assert!(estimate.taper_length >= length, "level {level}: {row:?}");
    }
}

/// Solves 20 × 20 places of the sliders. Wherever the reference program converges, so must ours.
fn check_grid(needle: Needle, is_confirmed: fn(f64, f64) -> bool) {
    for (i, j) in
        (0..20).flat_map(|i| (0..20).map(move |j| (f64::from(i) / 19.0, f64::from(j) / 19.0)))
    {
        let (delta, theta) = ((0.01 * 30_f64.powf(i)).min(0.3), (0.05 + 0.9 * j).min(0.95));
        let parameters = case(|p| (p.needle, p.delta, p.theta) = (needle, delta, theta));
        let (solution, faces) = solve_with_faces(&parameters, 200);
        assert!(solution.energy > 0.0 && solution.bending_degrees.is_finite(), "{solution:?}");
        assert_eq!(
            solution.measures.taper_length.is_some_and(f64::is_finite),
            needle != Needle::Blunt
        );
        assert!(
            solution.status == Status::Converged || !is_confirmed(delta, theta),
            "{solution:?}"
        );

        let (bottom, top) = (&faces[0].reference, &faces[faces.len() - 1].reference);
        for ([_, low], [_, high]) in bottom.iter().zip(top) {
            assert!((-1e-9..1.0).contains(&(high - low)), "faces cross: {solution:?}");
        }
        if let [_, lower, upper, _] = &faces[..] {
            let mut gaps = lower.reference.iter().zip(&upper.reference).map(|(a, b)| b[1] - a[1]);
            assert!(gaps.all(|gap| gap > -1e-9), "prongs cross: {solution:?}");
        }
    }
}

#[test]
fn a_free_needle_converges_over_the_sliders() {
    check_grid(Needle::Free, |_, _| true);
}

#[test]
fn a_reverse_needle_converges_unless_it_is_a_thousand_periods_long() {
    check_grid(Needle::Reverse, |delta, theta| delta * (1.0 - theta) >= 0.002);
}

#[test]
fn a_fork_converges_unless_it_is_thick() {
    check_grid(Needle::Forked, |_, theta| theta <= 0.6);
}

#[test]
fn a_blunt_end_converges_over_the_sliders() {
    check_grid(Needle::Blunt, |_, _| true);
}

#[test]
fn the_best_needle_converges_wherever_both_of_its_kinds_do() {
    check_grid(Needle::Best, |delta, theta| delta * (1.0 - theta) >= 0.002);
}

#[test]
fn a_fork_whose_prongs_would_cross_says_so() {
    let solution = solve(&case(|p| (p.needle, p.delta, p.theta) = (Needle::Forked, 0.3, 0.95)));
    assert_eq!(solution.status, Status::FacesMeet);
}

#[test]
fn a_cell_too_short_for_held_faces_names_a_length_that_does() {
    for needle in [Needle::Free, Needle::Reverse, Needle::Forked] {
        let in_cell = |length| solve(&case(|p| (p.needle, p.cell_length) = (needle, length)));
        let short = in_cell(Some(14.5));
        assert_eq!(short.status, Status::CellTooShort);
        let enough = in_cell(short.sufficient_cell_length);
        assert!(
            enough.status == Status::Converged
                && off(Some(enough.energy), Some(in_cell(None).energy)) < 1e-4
        );
    }
}
