//! From a cell in any setting to its stretches, and to their uncertainties.

use proptest::prelude::*;

use super::assert_sound;
use crate::alloy::geometry::ORDERS;
use crate::alloy::*;
use crate::testing::{assert_close, seeded};

fn typed(parent: &str, cell: &str) -> Alloy {
    Alloy::from_cell(
        Edge::parse(parent).unwrap(),
        UnitCell::parse(cell).unwrap(),
        Wish::LeastStrain,
    )
    .unwrap()
}

/// As after the button that the warning about γ offers.
fn mended(parent: Edge, cell: UnitCell) -> Alloy {
    let alloy = Alloy::from_cell(parent, cell, Wish::LeastStrain).unwrap();
    if !alloy.fits_better_as_gamma {
        return alloy;
    }
    assert!(alloy.warnings().iter().any(|warning| warning.contains("fits better as γ")));
    Alloy::from_cell(parent, cell.with_beta_as_gamma(), Wish::LeastStrain).unwrap()
}

#[test]
fn cells_of_every_kind_give_their_stretches() {
    let mut table = csv::Reader::from_reader(&include_bytes!("../../../tests/data/cells.csv")[..]);
    let rows: Vec<(String, f64, String, String, usize)> =
        table.deserialize().map(Result::unwrap).collect();
    assert_eq!(rows.len(), 13);
    for (what, parent, cell, stretches, variants) in rows {
        let alloy = mended(Edge::exact(parent), UnitCell::parse(&cell).unwrap());
        let ours = alloy.stretches().map(|stretch| format!("{stretch:.4}")).join(" ");
        assert_eq!((ours, alloy.variant_count()), (stretches, variants), "{what}");
        assert_sound(&alloy);
    }
}

#[test]
fn each_measured_alloy_gives_the_published_middle_stretch_even_with_its_angle_unnamed() {
    let published =
        LIBRARY.header.iter().position(|heading| heading == "published lambda2").unwrap();
    let mut warned = 0;
    for row in &LIBRARY.rows {
        let (parent, cell) = row.lattice.clone().unwrap();
        let is_gamma = cell.values[5] != 90.0;
        let unnamed = if is_gamma { cell.with_beta_as_gamma() } else { cell };
        let first = Alloy::from_cell(parent, unnamed, Wish::LeastStrain).unwrap();
        assert_eq!(first.fits_better_as_gamma, is_gamma, "{}", row.name);
        warned += usize::from(is_gamma);
        let miss =
            mended(parent, unnamed).stretches()[1] - row.cells[published].parse::<f64>().unwrap();
        assert!(miss.abs() < 1e-4, "{}: {miss}", row.name);
    }
    assert_eq!((LIBRARY.rows.len(), warned), (127, 7));
}

#[test]
fn the_library_is_searched_by_composition() {
    let names = |query| {
        Vec::from_iter(
            AlloyPreset::search(query).iter().map(|preset| preset.record().name.as_str()),
        )
    };
    assert_eq!([names("Ti₅₀Ni₅₀")[0], names("ti ni")[0]], ["Ni50Ti50"; 2]);
    assert!(names("hf").len() > 5 && names("hf").iter().all(|name| name.contains("Hf")));
    assert!(names("Xe").is_empty());
}

#[test]
fn uncertainties_carry_through_as_the_tetragonal_formulas_say() {
    let uncertainty = typed("3.756(3)", "3.822(2) 3.630(4)").uncertainty.unwrap();
    assert_close(
        uncertainty.middle_stretch,
        3.822 / 3.756 * (0.003 / 3.756_f64).hypot(0.002 / 3.822),
        1e-4,
    );
    // δ = (r − 1/r)/2, where r = a/c.
    let ratio = 3.822 / 3.63;
    let expected = (ratio + 1.0 / ratio) / 2.0 * (0.002 / 3.822_f64).hypot(0.004 / 3.63);
    assert_close(uncertainty.twins[0].delta, expected, 1e-4);
    assert!(!uncertainty.twins[0].decides_fit && uncertainty.twins[0].fraction.unwrap() > 0.01);
    assert!(typed("3.756", "3.822 3.630").uncertainty.is_none());
    assert!(
        typed("3.756(3)", "3.757(2) 3.630").warnings()[0].contains("decides whether twin 1 fits")
    );
}

#[test]
fn a_typed_correspondence_beats_the_one_of_least_strain() {
    let (parent, cell) = (Edge::exact(3.0), UnitCell::exact([3.0, 3.9, 4.1, 90.0, 90.0, 90.0]));
    let own = Alloy::from_cell(parent, cell, Wish::Edges(Mat3::identity())).unwrap();
    assert_close(own.stretches()[1], 1.3, 1e-12);
    assert_close(own.rivals[0].stretches[1], 4.1 / 18_f64.sqrt(), 1e-12);
}

/// Ni-Ti, Fe-Pd, bcc iron, the R-phase, hcp titanium, and 10M and 6M martensites.
const KINDS: [(f64, [f64; 6]); 7] = [
    (3.015, [2.889, 4.12, 4.622, 90.0, 96.8, 90.0]),
    (3.756, [3.822, 3.822, 3.63, 90.0, 90.0, 90.0]),
    (3.591, [2.875, 2.875, 2.875, 90.0, 90.0, 90.0]),
    (3.015, [7.358, 7.358, 5.2855, 90.0, 90.0, 120.0]),
    (3.283, [2.951, 2.951, 4.684, 90.0, 90.0, 120.0]),
    (5.825, [4.228, 5.575, 21.03, 90.0, 90.3, 90.0]),
    (5.836, [4.43, 5.33, 12.79, 90.0, 95.68, 90.0]),
];

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_cell_in_any_setting_gives_the_same_stretches(
        kind in 0..KINDS.len(), order in 0..6_usize, flip in 0..4_usize, shear in 0..6_usize, times in -1..=1, size in 0.99..1.01,
    ) {
        let (parent, values) = KINDS[kind];
        let mut edges = Mat3::from_fn(|i, j| if i != ORDERS[order][j] { 0.0 } else if j == flip { -1.0 } else { 1.0 });
        let [to, from, _] = ORDERS[shear];
        edges.set_column(to, &(edges.column(to) + f64::from(times) * edges.column(from)));
        let metric = edges.transpose() * UnitCell::exact(values).metric() * edges;
        let length = |k: usize| metric[(k % 3, k % 3)].sqrt();
        let angle = |k: usize| (metric[((k + 1) % 3, (k + 2) % 3)] / length(k + 1) / length(k + 2)).acos().to_degrees();
        let other = std::array::from_fn(|k| if k < 3 { length(k) } else { angle(k) });
        let [usual, other] = [values, other].map(|cell| Vec3::from(Alloy::from_lattice(size * parent, cell).unwrap().stretches()));
        prop_assert!((usual - other).amax() < 1e-9, "{usual:?} against {other:?}");
    }
}
