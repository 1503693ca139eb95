//! From a cell in any setting to its stretches, and to their uncertainties.

use proptest::prelude::*;
use test_support::{assert_close, seeded};

use super::{NI_TI, assert_sound, least_strained};
use crate::alloy::geometry::ORDERS;
use crate::alloy::*;
use crate::testing::rows;

fn typed(parent: &str, cell: &str) -> Alloy {
    least_strained(Edge::parse(parent).unwrap(), UnitCell::parse(cell).unwrap()).unwrap()
}

/// The alloy, with β taken as γ where the warning about that angle offers it.
fn mended(parent: Edge, cell: UnitCell) -> Alloy {
    let alloy = least_strained(parent, cell).unwrap();
    if !alloy.fits_better_as_gamma {
        return alloy;
    }
    assert!(alloy.warnings().iter().any(|warning| warning.contains("fits better as γ")));
    least_strained(parent, cell.with_beta_as_gamma()).unwrap()
}

#[test]
fn cells_of_every_kind_give_their_stretches() {
    let rows: Vec<(String, f64, String, String, usize)> =
        rows(include_str!("../../../../../tests/data/cells.csv"));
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
        let first = least_strained(parent, unnamed).unwrap();
        assert_eq!(first.fits_better_as_gamma, is_gamma, "{}", row.name);
        warned += usize::from(is_gamma);
        let miss = mended(parent, unnamed).stretches()[1]
            - row.record.cells().nth(published).unwrap().parse::<f64>().unwrap();
        assert!(miss.abs() < 1e-4, "{}: {miss}", row.name);
    }
    assert_eq!((LIBRARY.rows.len(), warned), (127, 7));
}

#[test]
fn the_library_is_searched_by_composition() {
    let names = |query| -> Vec<_> {
        AlloyPreset::search(query).iter().map(|preset| preset.record().name.as_str()).collect()
    };
    assert_eq!([names("Ti₅₀Ni₅₀")[0], names("ti ni")[0]], ["Ni50Ti50"; 2]);
    assert!(names("hf").len() > 5);
    assert!(names("hf").iter().all(|name| name.contains("Hf")));
    assert!(names("Xe").is_empty());
}

#[test]
fn uncertainties_carry_through_as_the_tetragonal_formulas_say() {
    let uncertainty = typed("3.756(3)", "3.822(2) 3.630(4)").uncertainty.unwrap();
    let expected = 3.822 / 3.756 * (0.003 / 3.756_f64).hypot(0.002 / 3.822);
    assert_close(uncertainty.middle_stretch, expected, 1e-4);
    // δ = (r − 1/r)/2, where r = a/c.
    let ratio = 3.822 / 3.63;
    let expected = (ratio + 1.0 / ratio) / 2.0 * (0.002 / 3.822_f64).hypot(0.004 / 3.63);
    assert_close(uncertainty.twins[0].delta, expected, 1e-4);
    assert!(!uncertainty.twins[0].decides_fit);
    assert!(uncertainty.twins[0].fraction.unwrap() > 0.01);
    assert!(typed("3.756", "3.822 3.630").uncertainty.is_none());
    let undecided = typed("3.756(3)", "3.757(2) 3.630");
    assert!(undecided.warnings()[0].contains("decides whether twin 1 fits"));
}

#[test]
fn a_typed_correspondence_beats_the_one_of_least_strain() {
    let parent = Edge::exact(3.0);
    let cell = UnitCell::exact([3.0, 3.9, 4.1, 90.0, 90.0, 90.0]);
    let own =
        Alloy::from_cell(parent, cell, CorrespondenceChoice::Edges(Mat3::identity())).unwrap();
    assert_close(own.stretches()[1], 1.3, 1e-12);
    assert_close(own.rivals[0].stretches[1], 4.1 / 18_f64.sqrt(), 1e-12);
}

#[test]
fn rounding_keeps_the_symmetry_unless_the_uncertainty_is_smaller() {
    for (cell, variants) in [
        ("3.8220 3.8221 3.630", 3),
        ("3.822 3.825 3.630", 3),
        ("3.822 3.827 3.630", 6),
        ("3.822(2) 3.823(2) 3.630(2)", 3),
        ("3.8220(1) 3.8230(1) 3.6300(1)", 6),
        ("3.822 3.822 3.630 90.04", 3),
        ("3.822 3.822 3.630 90.040(5)", 12),
    ] {
        let alloy = typed("3.756", cell);
        assert_eq!(alloy.variant_count(), variants, "{cell}");
        let is_warned = alloy.warnings().concat().contains("taken as tetragonal");
        assert_eq!(is_warned, variants == 3, "{cell}");
        assert_sound(&alloy);
    }
    assert_close(typed("3.756", "3.8220 3.8222 3.630").stretches()[1], 3.8221 / 3.756, 1e-9);
}

/// The same lattice with other `edges`, rounded to four decimals.
fn rounded_setting(values: [f64; 6], edges: Mat3) -> UnitCell {
    let cell = UnitCell::exact(values);
    let other = cell.with_metric(&(edges.transpose() * cell.metric() * edges));
    UnitCell::exact(other.values.map(|value| (1e4 * value).round() / 1e4))
}

/// Matrices of whole numbers that lead from one primitive cell to another.
fn any_setting() -> impl Strategy<Value = Mat3> {
    prop::collection::vec((0..6_usize, -1..=1), 0..5).prop_map(|shears| {
        shears.into_iter().fold(Mat3::identity(), |mut edges, (order, times)| {
            let [to, from, other] = ORDERS[order];
            edges.set_column(to, &(edges.column(to) + f64::from(times) * edges.column(from)));
            edges.swap_columns(to, other);
            edges
        })
    })
}

/// The edges of a primitive cell, in terms of those of a centred one.
const BODY: [[f64; 3]; 3] = [[-0.5, 0.5, 0.5], [0.5, -0.5, 0.5], [0.5, 0.5, -0.5]];
const FACES: [[f64; 3]; 3] = [[0.0, 0.5, 0.5], [0.5, 0.0, 0.5], [0.5, 0.5, 0.0]];
const BASE: [[f64; 3]; 3] = [[0.5, 0.5, 0.0], [-0.5, 0.5, 0.0], [0.0, 0.0, 1.0]];
const PLAIN: [[f64; 3]; 3] = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];

/// A cube's edge, the martensite's conventional cell, its primitive cell, and the number of variants.
type Centred = (f64, [f64; 6], [[f64; 3]; 3], usize);

/// Ni-Ti, B19, fct Fe-Pd, bct Ni-Mn-Ga, bcc iron, α″, hcp titanium and cobalt, the R-phase, and a rhombohedron.
const LATTICES: [Centred; 10] = [
    (3.015, NI_TI, PLAIN, 12),
    (3.03, [2.881, 4.279, 4.514, 90.0, 90.0, 90.0], PLAIN, 6),
    (3.756, [3.822, 3.822, 3.63, 90.0, 90.0, 90.0], FACES, 3),
    (5.825, [3.88, 3.88, 6.48, 90.0, 90.0, 90.0], BODY, 3),
    (3.591, [2.875, 2.875, 2.875, 90.0, 90.0, 90.0], BODY, 3),
    (3.286, [3.126, 4.87, 4.645, 90.0, 90.0, 90.0], BASE, 6),
    (3.283, [2.951, 2.951, 4.684, 90.0, 90.0, 120.0], PLAIN, 6),
    (3.548, [2.507, 2.507, 4.069, 90.0, 90.0, 120.0], PLAIN, 12),
    (3.015, [7.358, 7.358, 5.2855, 90.0, 90.0, 120.0], PLAIN, 4),
    (3.02, [3.02, 3.02, 3.02, 89.4, 89.4, 89.4], PLAIN, 4),
];

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn a_rounded_cell_in_any_primitive_setting_gives_the_same_variants_and_stretches(
        kind in 0..LATTICES.len(), setting in any_setting(), size in 0.995..1.005,
    ) {
        let (parent, values, primitive, variants) = LATTICES[kind];
        let other = rounded_setting(values, Mat3::from(primitive) * setting).values;
        let [usual, found] = [values, other].map(|cell| Alloy::from_lattice(size * parent, cell).unwrap());
        prop_assert_eq!([usual.variant_count(), found.variant_count()], [variants; 2], "{:?}", other);
        let miss = Vec3::from(usual.stretches()) - Vec3::from(found.stretches());
        prop_assert!(miss.amax() < 2e-4, "{other:?} gives {:?}", found.stretches());
    }

    #[test]
    fn a_rounded_cube_in_any_primitive_setting_gives_its_edge(
        centring in 0..3_usize, setting in any_setting(), edge in 2.8..6.0,
    ) {
        let edges = Mat3::from([PLAIN, BODY, FACES][centring]) * setting;
        let cell = |c| rounded_setting([edge, edge, c, 90.0, 90.0, 90.0], edges);
        prop_assert!(cell(edge).cube().is_some_and(|cube| (cube.length / edge - 1.0).abs() < 1e-4));
        prop_assert_eq!(cell(1.002 * edge).cube(), None);
    }
}

/// Ni-Ti, Fe-Pd, bcc iron, the R-phase, hcp titanium, and 10M and 6M martensites.
const KINDS: [(f64, [f64; 6]); 7] = [
    (3.015, NI_TI),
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
