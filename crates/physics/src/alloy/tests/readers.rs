//! Reading typed cells, CIF files and spreadsheets.

use std::cell::RefCell;
use std::collections::HashSet;

use proptest::prelude::*;
use test_support::seeded;

use super::{NI_TI, least_strained};
use crate::alloy::*;

#[test]
fn cells_are_read_as_people_quote_them() {
    let niti = UnitCell::exact(NI_TI);
    for text in [
        "2.889 4.120 4.622 90 96.8 90",
        "2.889,4.120,4.622,96.8",
        "2,889; 4,120; 4,622; 96,8",
        "a = 2.889(3) Å, b = 4.120(12) Å, c = 4.622 ± 0.016 Å, β = 96.8(2)°",
        "0.2889 0.4120 0.4622 nm 96.8 deg",
        "c=462.2pm a=288.9pm b=412pm beta=96.8",
        "(2.889 A, 4.120 A, 4.622 A, 96.8)",
        &niti.to_string(),
    ] {
        assert_eq!(UnitCell::parse(text).unwrap().values, niti.values, "{text}");
    }
    let tetragonal = Ok(UnitCell::exact([3.822, 3.822, 3.63, 90.0, 90.0, 90.0]));
    assert_eq!(UnitCell::parse("3.822, 3.630"), tetragonal);
    assert_eq!(UnitCell::parse("a = b = 3.822, c = 3.63"), tetragonal);
    assert_eq!(UnitCell::parse("3 4 5 γ=97").unwrap().values[3..], [90.0, 90.0, 97.0]);
    let rhombohedral = UnitCell::exact([3.02, 3.02, 3.02, 89.5, 89.5, 89.5]);
    assert_eq!(UnitCell::parse("3.02 89.5"), Ok(rhombohedral));
    assert_eq!(Edge::parse("a₀ = 0,3015(1) nm"), Ok(Edge { length: 3.015, error: 0.001 }));
    let uncertain = UnitCell::parse("a₀ = 2.889 (3), b₀ = 4.12 ± 0.01 and c₀ = 4.622").unwrap();
    assert_eq!(uncertain.errors[..3], [0.003, 0.01, 0.0]);
    assert_eq!(UnitCell::parse("a = 4 Å, c/a = 0.95").unwrap().values[..3], [4.0, 4.0, 3.8]);
    let faulty = ["", "1 2 3 4 5", "3 4 furlongs", "3 4 nan"];
    assert!(faulty.iter().all(|text| UnitCell::parse(text).is_err()));
}

const B19: &str = "data_made_up\n_chemical_formula_sum 'Ti Ni'\n_symmetry_space_group_name_H-M 'P 1 21/m 1'
_cell_length_a 2.889(3)\n_cell_length_b 4.120\n_cell_length_c 4.622 # a comment\n_cell_angle_beta 96.8
_publ_section_title\n;\n_cell_length_a 99\n;\nloop_\n_symmetry_equiv_pos_as_xyz\n'x, y, z'\n'-x, y+1/2, -z'\n";
const SHEET: &str = "Alloys of May\nname;a0 (nm);a;b;c;beta;hysteresis\n\"Ni; Ti\";0,3015;2,889;4,12;4,622;96,8;30\nbad;0,3;x;4;4;90;\n";

fn martensite_in(text: &str) -> Result<Structure, CifError> {
    Structure::of_phase(text, Phase::Martensite, None, "choose")
}

#[test]
fn a_cif_is_read_by_its_specification() {
    let edges = "_cell_length_a 2.889\n_cell_length_b 4.12\n_cell_length_c 4.622\n";
    let read = |rest: &str| martensite_in(&format!("data_x\n{edges}{rest}"));
    for (rest, beta) in [
        ("_cell_angle_beta\n;\n96.8\n;", 96.8),
        ("_CELL_ANGLE_BETA '96.8' # 90", 96.8),
        ("_cell_angle_beta .", 90.0),
        ("_note 'it's _cell_angle_beta 99'\n_other ;not#a\n_cell_angle_beta 96.8", 96.8),
        (
            "loop_ _atom_site_label _atom_site_occupancy Ni ? 'data_y' 1\n_cell_angle_beta 96.8",
            96.8,
        ),
    ] {
        assert_eq!(read(rest).unwrap().cell.values[4], beta, "{rest}");
    }
    for (rest, cause) in [
        ("_cell_angle_beta ?", "unknown"),
        ("_cell_angle_beta\n_cell_angle_gamma 90", "unknown"),
        ("_note\n;\n_cell_angle_beta 96.8", "never closed"),
        ("_cell_length_a 3", "twice"),
        ("loop_ _cell_angle_alpha _cell_angle_beta 90 96.8 90", "too many or too few"),
        ("loop_ _cell_angle_beta 96.8 97.8", "several phases"),
    ] {
        assert!(read(rest).unwrap_err().to_string().contains(cause), "{rest}");
    }
    assert_eq!(read("_chemical_name_common\n;Ni\nTi\n;").unwrap().name.unwrap(), "Ni Ti");
}

#[test]
fn a_cif_gives_its_cell_and_its_centring() {
    let Structure { name, cell, .. } = martensite_in(B19).unwrap();
    assert_eq!((name.as_deref(), cell.values), (Some("Ti Ni"), NI_TI));
    assert_eq!(cell.errors[0], 0.003);
    let error = Structure::of_phase(B19, Phase::Austenite, None, "").unwrap_err();
    assert!(error.to_string().contains("must be cubic"));
    let error = Structure::all_in("_cell_length_a 3").unwrap_err();
    assert!(error.to_string().contains("lacks _cell_length_b"));

    // Taken as primitive, the cell of B33 would be a doubled B19, with six variants.
    let b33 = "_cell_length_a 2.91\n_cell_length_b 9.5\n_cell_length_c 4.02\n";
    let variants = |symmetry: &str| {
        let cell = martensite_in(&format!("{b33}{symmetry}")).unwrap().cell;
        least_strained(Edge::exact(3.01), cell).unwrap().variant_count()
    };
    let listed = "loop_ _symmetry_equiv_pos_as_xyz x,y,z 1/2+x,1/2+y,z";
    assert_eq!(["", "_space_group_name_H-M_alt 'C m c m'", listed].map(variants), [6, 12, 12]);
}

/// The text, with some stretches replaced by pieces that readers stumble over.
fn damaged(text: &'static str) -> impl Strategy<Value = String> {
    let piece = r#"[0-9]{1,25}|1e-?30[0-9]|[-=;,.'"()±°Å₀βγ_#/\n ]{0,3}|nan|inf|loop_|data_|c/a|nm|120|\PC"#;
    let edit = (any::<prop::sample::Index>(), 0..6_usize, piece);
    prop::collection::vec(edit, 1..4).prop_map(move |edits| {
        let mut letters: Vec<_> = text.chars().collect();
        for (place, length, piece) in edits {
            let start = place.index(letters.len() + 1);
            letters.splice(start..letters.len().min(start + length), piece.chars());
        }
        letters.into_iter().collect()
    })
}

fn assert_refused_or_finite(parent: Edge, cell: UnitCell) {
    // Most damage leaves a cell as it was, and each needs to be analysed only once.
    thread_local!(static SEEN: RefCell<HashSet<String>> = RefCell::default());
    if !SEEN.with_borrow_mut(|seen| seen.insert(format!("{parent:?} {cell:?}"))) {
        return;
    }
    if let Ok(alloy) = least_strained(parent, cell) {
        assert!(alloy.stretches().iter().all(|stretch| (0.66..1.51).contains(stretch)), "{cell}");
        assert!(alloy.twins().iter().all(|twin| twin.shear().is_finite()), "{cell}");
    }
}

proptest! {
    #![proptest_config(seeded(3000))]

    #[test]
    fn damaged_input_is_refused_or_gives_finite_numbers(
        typed in damaged("a = 2.889(3) Å, b = 4.12 ± 0.01, c/a = 1.6 and β = 96.8°"), cif in damaged(B19), sheet in damaged(SHEET),
    ) {
        let cells = [UnitCell::parse(&typed).ok(), martensite_in(&cif).ok().map(|found| found.cell)];
        for cell in cells.into_iter().flatten() {
            assert_refused_or_finite(Edge::exact(3.015), cell);
        }
        for row in Sheet::from_text(&sheet, &SheetOptions::default()).into_iter().flat_map(|sheet| sheet.rows) {
            if let Ok((parent, cell)) = row.lattice {
                assert_refused_or_finite(parent, cell);
            }
        }
    }
}
