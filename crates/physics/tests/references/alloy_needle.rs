//! The needles of real alloys, against NGSolve and over all twins that ship with the program.

use needles_physics::{
    Alloy, Element, Material, Model, Needle, ParameterError, Parameters, Solution, TwinType, solve,
};
use serde::Deserialize;

use crate::{needle, numbers, relative_error, rows, two_digits};

const REFERENCES: &str = include_str!("../../../../tests/data/crystal-needles.csv");
const HELD_OUT: &str = include_str!("../../../../tests/data/crystal-needles-held-out.csv");

#[derive(Debug, Deserialize)]
struct Reference {
    parent: f64,
    cell: String,
    #[serde(rename = "type")]
    kind: String,
    shear: f64,
    plane: String,
    c11: f64,
    c12: f64,
    c44: f64,
    needle: String,
    theta: f64,
    energy: f64,
    taper_length: Option<f64>,
}

impl Reference {
    fn solve(&self, level: u8) -> Solution {
        let cell = numbers(&self.cell).try_into().expect("a cell has six numbers");
        let alloy = Alloy::from_lattice(self.parent, cell).expect("the cell is sound");
        let kind = match &*self.kind {
            "I" => TwinType::One,
            "II" => TwinType::Two,
            _ => TwinType::Compound,
        };
        let twin = alloy.twins().iter().find(|twin| {
            let has_plane = (twin.plane()[0] - numbers(&self.plane)[0]).abs() < 1e-3;
            twin.kind() == kind && (twin.shear() - self.shear).abs() < 1e-4 && has_plane
        });
        let material = Material { c11: self.c11, c12: self.c12, c44: self.c44 };
        let needle = needle(&self.needle);
        let parameters = Parameters::of_twin(twin.expect("the alloy has this twin"), material)
            .and_then(|own| {
                own.with(|p| {
                    p.needle = needle;
                    p.theta = self.theta;
                    p.level = level;
                })
            });
        let solution = solve(&parameters.expect("the case is valid")).solution;
        assert!(solution.is_converged(), "{self:?}");
        solution
    }

    /// The relative errors in E and in the taper length.
    fn errors(&self, solution: &Solution) -> [f64; 2] {
        let lengths = solution.measures.taper_length.zip(self.taper_length);
        [
            relative_error(solution.energy, self.energy),
            lengths.map_or(0.0, |(ours, truth)| relative_error(ours, truth)),
        ]
    }
}

/// The table "Real alloys" of `docs/validation.md`: the worst errors in E of a needle and of a blunt
/// end, and in the taper length.
const STATED: [(&str, [f64; 3]); 2] =
    [(REFERENCES, [1.1e-3, 8.4e-3, 4.3e-4]), (HELD_OUT, [3.2e-4, 2.1e-4, 5.3e-4])];

#[test]
fn the_default_mesh_has_the_errors_that_the_manual_states() {
    for (table, [of_needle, of_blunt_end, of_length]) in STATED {
        for row in rows::<Reference>(table) {
            let solution = row.solve(4);
            let [energy, length] = row.errors(&solution).map(two_digits);
            let stated = if row.needle == "blunt" { of_blunt_end } else { of_needle };
            assert!(energy <= stated && length <= of_length, "{energy:e}, {length:e}: {row:?}");
            assert_eq!(solution.paper_energy(), None);
        }
    }
}

#[test]
fn the_error_estimate_covers_the_errors() {
    for row in [REFERENCES, HELD_OUT].into_iter().flat_map(rows::<Reference>) {
        for level in 2..=5 {
            let solution = row.solve(level);
            let estimate = solution.error.expect("the neighbouring levels converge");
            // The estimate is relative to our value, and the errors to the true one.
            let energy = relative_error(row.energy, solution.energy);
            let length = row.errors(&solution)[1];
            assert!(estimate.energy >= energy, "level {level}, {estimate:?}, {energy:e}: {row:?}");
            assert!(
                estimate.taper_length >= length,
                "level {level}, {estimate:?}, {length:e}: {row:?}"
            );
        }
    }
}

#[test]
fn the_stress_settles_as_the_mesh_is_refined() {
    for row in rows::<Reference>(REFERENCES) {
        let [usual, finer, finest] = [4, 6, 7].map(|level| row.solve(level).stress.unwrap());
        assert!(
            relative_error(usual, finest) < 0.01 && relative_error(finer, finest) < 0.005,
            "{usual}, {finer}, {finest}: {row:?}"
        );
    }
}

#[test]
fn every_twin_of_the_presets_and_the_library_has_a_needle_unless_its_shear_is_out_of_range() {
    let presets =
        ["ni-ti", "cu-al-ni", "fe7pd3", "ni-mn-ga", "cu-zn-al", "steel"].map(String::from);
    let mut converged = 0;
    let mut refused = Vec::new();
    for name in presets.into_iter().chain((1..=127).map(|row| format!("measured-{row}"))) {
        let alloy = Alloy::preset(&name).unwrap();
        for (twin, number) in alloy.twins().iter().zip(1..) {
            match Parameters::of_twin(twin, Material::preset(&name).unwrap_or_default()) {
                Ok(parameters) => {
                    assert!(solve(&parameters).is_converged(), "{name}, twin {number}");
                    converged += 1;
                }
                Err(error) => {
                    assert!(matches!(error, ParameterError::OutOfRange { name: "delta", .. }));
                    refused.push(format!("{name} {number}"));
                }
            }
        }
    }
    assert_eq!(converged, 847);
    assert_eq!(
        refused,
        ["ni-mn-ga 1", "ni-mn-ga 2", "ni-mn-ga 7", "steel 1", "measured-72 7", "measured-72 8"]
    );
}

#[test]
fn a_reverse_needle_converges_where_the_alloy_shortens_its_taper() {
    for (name, number) in [("measured-9", 4), ("measured-44", 1), ("measured-87", 7)] {
        let twin = Alloy::preset(name).unwrap().twins()[number - 1].clone();
        let own = Parameters::of_twin(&twin, Material::default()).unwrap();
        let solution = solve(&own.with(|p| p.needle = Needle::Reverse).unwrap());
        assert!(solution.is_converged(), "{name}");
        assert!(solution.error.is_some(), "{name}");
    }
}

#[test]
fn an_alloy_refuses_what_only_the_papers_material_can_do() {
    let own = rows::<Reference>(REFERENCES)[1].solve(2).parameters;
    for refused in
        [own.with(|p| p.element = Element::Triangles), own.with(|p| p.model = Model::Linear)]
    {
        assert!(matches!(refused, Err(ParameterError::PapersMaterialOnly { .. })));
    }
}
