//! Tables of alloys, as people head and save them.

use test_support::assert_close;

use super::NI_TI;
use crate::alloy::*;

const ROW: &str = "3.015,2.889,4.12,4.622,96.8";

fn named(text: &str, names: &str) -> Result<Sheet, String> {
    let options = SheetOptions { names: ColumnNames::parse(names).unwrap(), density: None };
    Sheet::from_text(text, &options).map_err(|error| error.to_string())
}

fn read(text: &str) -> Sheet {
    named(text, "").unwrap_or_else(|error| panic!("{text}: {error}"))
}

#[test]
fn the_usual_headings_give_the_lattice() {
    for header in [
        "a0,a,b,c,β (°)",
        "a_B2,a_M,b_M,c_M,beta_M",
        "a_A,a_m,b_m,c_m,βm",
        "a (B2),a (B19'),b (B19'),c (B19'),Beta (deg.)",
        "a₀/Å,a/Å,b/Å,c/Å,monoclinic angle",
        "Austenite [Å],lattice parameter a,lattice parameter b,lattice parameter c,angle β / º",
        "a0_A,a_A,b_A,c_A,beta_deg",
        "_a0,_cell_length_a,_cell_length_b,_cell_length_c,_cell_angle_beta",
        "a0 (XRD),a in Å,b (at 300 K),c (M),Angle",
    ] {
        let sheet = read(&format!("{header}\n{ROW}"));
        let lattice = (Edge::exact(3.015), UnitCell::exact(NI_TI));
        assert_eq!(sheet.rows[0].lattice, Ok(lattice), "{header}");
        assert!(sheet.warnings.is_empty(), "{header}: {:?}", sheet.warnings);
    }
    let lattice = |text| {
        let (_, cell) = read(text).rows[0].lattice.clone().unwrap();
        cell.values
    };
    assert_eq!(lattice("a0 (pm),cell (nm)\n301.5,0.2889 0.412 0.4622 96.8"), NI_TI);
    assert_close(lattice("a0,a,b,c,beta (rad)\n3,2.889,4.12,4.622,1.689479")[4], 96.8, 1e-6);
    assert_eq!(lattice("a_bcc,a,b/a,c / a ratio\n3.3,3,1.5,1.4")[..3], [3.0, 4.5, 4.2]);
    assert_eq!(lattice("C,C (wt%),a0,a,c/a\n0.4,0.4,3.6,2.8,1.05")[2], 2.94);
}

#[test]
fn measured_values_come_in_the_unit_of_their_heading_their_row_or_their_cell() {
    for (header, cells) in [
        ("Ms,latent heat,hysteresis", "-10,156.09,20"),
        ("MsK,ΔH (J/g),Density,ΔT (°F)", "263.15,24.2,6.45,36"),
        ("M_s / ºC,Enthalpy [J g⁻¹],ρ (kg m^-3),Hysteresis (K)", "–10,24.2,6450,20"),
        ("T_Ms_degF,dH_J_kg,density_g_cc,thermal hysteresis", "14,24200,6.45,20 °C"),
        ("Martensite start (onset) (K),latent heat,hysteresis", "-10 °C,156.09 MJ/m3,20"),
        ("Ms,latent heat,density,hysteresis\nÅ,Å,Å,Å,deg,(K),J/g,g/cm3,-", "263.15,24.2,6.45,20"),
    ] {
        let sheet = read(&format!("a0,a,b,c,beta,{header}\n{ROW},{cells}"));
        let [row] = &sheet.rows[..] else { panic!("{header}") };
        assert_eq!((row.temperatures.ms, row.hysteresis), (Some(-10.0), Some(20.0)), "{header}");
        assert_close(row.latent_heat.unwrap(), 156.09, 1e-12);
    }
    let options = SheetOptions { density: Some(6.0), ..Default::default() };
    let text = format!("a0,a,b,c,beta,heat (J/g),density\n{ROW},20,\n{ROW},20,7");
    let rows = Sheet::from_text(&text, &options).unwrap().rows;
    assert_eq!([rows[0].latent_heat, rows[1].latent_heat], [Some(120.0), Some(140.0)]);
}

#[test]
fn a_unit_that_the_table_states_anywhere_near_is_not_lost() {
    for text in [
        format!("a0,a,b,c,beta,Ms (K),Af\n{ROW},263.15 ± 2,288.15(10)"),
        format!("a0,a,b,c,beta,Ms,Af\n{ROW},263.15 K,288.15"),
        format!("a0,a,b,c,beta,Ms,Af\n,,,,,,\n,,,,,K,\n{ROW},263.15,288.15"),
        format!("Lattice,,,,,Temperatures (K),\na0,a,b,c,beta,Ms,Af\n{ROW},263.15,288.15"),
    ] {
        let Temperatures { ms, af, .. } = read(&text).rows[0].temperatures;
        assert_eq!((ms, af), (Some(-10.0), Some(15.0)), "{text}");
    }
}

#[test]
fn an_unknown_unit_or_a_likely_column_is_named_and_gives_no_number() {
    for (heading, words) in [
        ("Ms (°R)", "“Ms (°R)” (column 6) has the unknown unit “°R”"),
        ("ΔH (J/mol)", "the unknown unit “J/mol”"),
        ("Ms (T)", "the unknown unit “T”"),
        ("Heat", "If it is the latent heat"),
        ("b err", "Give an uncertainty in its number's cell"),
        ("Temperature unit", "Give a unit in its heading"),
        ("Ms (K) (°C)", "both K and °C"),
        ("Ms cycle 2", "If it is Ms, give --columns \"ms = Ms cycle 2\""),
        ("enthalpy_kJ_mol", "If it is the latent heat"),
    ] {
        let sheet = read(&format!("a0,a,b,c,beta,{heading}\n{ROW},100"));
        assert!(sheet.warnings.concat().contains(words), "{:?}", sheet.warnings);
        assert_eq!((sheet.rows[0].temperatures.ms, sheet.rows[0].latent_heat), (None, None));
    }
    for (header, words) in [
        ("a0,a,b,c,beta (grad)", "the unknown unit “grad”"),
        ("a0,a,b,c,alpha (1e-6/K)", "--columns \"alpha = none\""),
        ("a0,a,b,c,beta\n3,3,4,4,97\na0 (nm),a,b,c,gamma", "a second header on line 3"),
        ("a0,a,b,c,beta2", "“beta2” (column 5), which may be β"),
        ("a0,a,b,c,Winkel (°)", "which may be β"),
        ("a0,a,b_x,c,beta", "which may be b"),
        ("a0,a,a (nm),c,beta", "has both"),
        ("cube,p,q,r,s", "--columns"),
    ] {
        assert!(named(&format!("{header}\n{ROW}"), "").unwrap_err().contains(words), "{header}");
    }
    let strange = format!("cube,p,q,r,beta2\n{ROW}");
    let cell = |beta| {
        let sheet = named(&strange, &format!("parent = cube; a = p; b = q; c = r; beta = {beta}"));
        let (_, cell) = sheet.unwrap().rows[0].lattice.clone().unwrap();
        cell.values
    };
    assert_eq!((cell("beta2"), cell("none")[4]), (NI_TI, 90.0));
    assert!(read(&format!("a0,a,b,c,Winkel\n{ROW}")).warnings[0].contains("“Winkel” is not used"));
}

#[test]
fn a_sheet_keeps_its_bad_rows_and_says_how_it_was_read() {
    let sheet = read(
        "Alloys of May\n\nname;a0 (nm);a;b;c;beta;Ms\n\"Ni;\nTi\";0,3015;2,889;4,12;4,622;96,8;1,250\n;0,3;x;4;4;90;\n",
    );
    let [first, second] = &sheet.rows[..] else { panic!() };
    assert_eq!(first.lattice, Ok((Edge::exact(3.015), UnitCell::exact(NI_TI))));
    assert_eq!((&*first.name, first.temperatures.ms), ("Ni; Ti", Some(1.25)));
    let error = second.lattice.as_ref().unwrap_err();
    assert_eq!(error.to_string(), "The a is “x”, which is not one number.");
    assert_eq!(second.name, "Line 6");
    assert!(sheet.warnings[0].contains("header is on line 3"));
    let reading = sheet.column_sentences().join(" ");
    for part in ["“a0 (nm)” is the austenite's edge in nm.", "“Ms” is Ms in °C (assumed)."]
    {
        assert!(reading.contains(part), "{reading}");
    }
    let twice = read("a0,a,hysteresis (K),hysteresis (K) new\n3.6,2.9,20,30");
    assert_eq!(twice.rows[0].hysteresis, Some(20.0));
    assert!(twice.warnings[0].contains("first is used"));
}

#[test]
fn a_table_past_a_limit_is_refused() {
    let (long, wide) = (",\n".repeat(100_001), ",".repeat(500));
    for text in [format!("a0,a\n{long}"), format!("a0,a\n{wide}"), wide.clone()] {
        assert!(named(&text, "").unwrap_err().contains("limit"));
    }
    assert_eq!(read(&format!("a0,a\n{}", &wide[1..])).header.len(), 500);
}
