//! The Alloy screen.

use super::*;
use crate::export;

fn title(app: &Driver) -> &str {
    &app.figure().panels().next().unwrap().title
}

#[test]
fn theta_closes_the_gap_and_a_lattice_parameter_makes_the_twins_vanish() {
    let mut app = Driver::open();
    app.click("Alloy");
    app.slide("Volume fraction θ", &[0.3, 0.0]);
    assert_eq!(title(&app), "The plate is 3.37\u{a0}% too short");
    app.slide("Volume fraction θ", &[0.0, 0.2, 0.297]);
    assert!(title(&app).starts_with("The plate fits"), "{}", title(&app));

    let fitting = |app: &Driver| {
        let options = &app.settings().options.alloy;
        options.plate_theta(options.twin(&options.lattice.analyse().unwrap()).unwrap().1)
    };
    app.slide("Lattice parameter b", &[0.5, 0.6, 0.68]);
    assert!(
        fitting(&app) < 0.1 && title(&app).starts_with("The plate fits") && !app.shows("Source:")
    );
    app.press(egui::Modifiers::COMMAND, Key::Z);
    assert_close(fitting(&app), 0.29202, 1e-3);
}

#[test]
fn a_shear_beyond_the_sliders_is_refused_aloud_and_a_bad_cell_is_explained() {
    let mut app = Driver::with("view = habit\nstretch = 1.002 1.002 0.996");
    app.click("Show its needle");
    assert!(app.shows("needles are computed only from δ = 0.01") && app.parameters().delta == 0.1);
    app.click("Ni-Ti");
    app.click("Type your own alloy");
    app.settle();
    app.type_in("Cube a₀ value", "0.3015", Key::Enter);
    assert!(app.shows("the parent seems to be in nm"));
}

#[test]
fn a_drag_turns_the_solids_and_does_not_pan() {
    let mut app = Driver::with("view = cells");
    let start = app.on_screen(1, Vec2::zeros());
    app.drag(&[start, start + vec2(10.0, 0.0), start + vec2(60.0, 40.0)]);
    let options = &app.settings().options;
    assert!(
        options.alloy.azimuth < 5.0 && options.alloy.elevation > 35.0 && !options.locks.is_zoomed()
    );
}

#[test]
fn a_refused_cell_stays_in_its_field_and_a_typed_one_beats_the_stretch() {
    let mut app = Driver::with("view = cells\nstretch = 1.05 1.05 0.91");
    app.click("Type your own alloy");
    app.settle();
    app.type_in("Cell value", "2.9 4.1 4.6 x", Key::Enter);
    assert_eq!(app.typed("Cell value"), "2.9 4.1 4.6 x");
    app.type_in("Cell value", "2.9 4.1 4.6 97", Key::Enter);
    app.settle();
    assert_eq!(app.window().shared.results.alloy().unwrap().variant_count(), 12);
    assert!(app.shows("a₀ = 3.015 Å is taken from Ni-Ti"));
    app.type_in("Stretch U value", "1.05 1.05 0.91", Key::Enter);
    assert!(app.shows("the lattice parameters are not used"));
}

fn middle_stretch(app: &Driver) -> f64 {
    app.window().shared.results.alloy().unwrap().stretches()[1]
}

#[test]
fn a_lattice_slider_catches_where_the_twins_vanish() {
    let mut app = Driver::with("view = habit");
    app.slide("Lattice parameter b", &[0.5, 0.6, 0.715]);
    app.settle();
    assert_close(middle_stretch(&app), 1.0, 1e-10);
}

#[test]
fn one_click_takes_the_angle_as_gamma() {
    let mut app = Driver::with("view = habit\nparent = 3.014\ncell = 2.893 4.633 4.134 96.96");
    app.click("Take the angle as γ");
    app.settle();
    assert_close(middle_stretch(&app), 0.9699, 1e-4);
    assert!(!app.shows("fits better as γ"));
}

#[test]
fn a_dropped_cif_is_the_martensite_and_a_click_loads_an_alloy_of_a_dropped_table() {
    let (folder, mut app) = (tempfile::tempdir().unwrap(), Driver::open());
    let mut drop = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        app.drop_file(&folder.path().join(name));
        app.settle();
        middle_stretch(&app)
    };
    let middle = drop("m.cif", "_cell_length_a 2.85\n_cell_length_b 4.2\n_cell_length_c 4.6\n");
    assert_close(middle, 4.2 / 3.015 / 2_f64.sqrt(), 1e-12);
    drop("t.csv", "name,a0,a,b,c,hysteresis\nfirst,3,2.8,4.15,4.6,40\nsecond,3,2.8,4.26,4.5,12\n");
    let second = 4.26 / 18_f64.sqrt();
    app.drag(&[app.on_screen(0, Vec2::new(second, 12.0))]);
    app.settle();
    assert_close(middle_stretch(&app), second, 1e-12);
    assert_eq!(app.settings().options.alloy.name, "second");
}

#[test]
fn the_user_chooses_among_the_phases_of_a_refinement() {
    let mut app = Driver::with("alloy = fe7pd3\nview = habit");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/awkward-alloys");
    app.drop_file(&folder.join("rietveld-with-ti2ni.cif"));
    app.settle();
    assert!(
        app.shows("Ti2Ni (cubic, a = 11.319") && app.settings().options.alloy.lattice.is_preset()
    );
    app.click("Take these");
    app.settle();
    assert_close(middle_stretch(&app), 0.9663, 1e-4);

    app.drop_file(&folder.join("b2-relaxed.cif"));
    app.drop_file(&folder.join("three-settings-b19p.cif"));
    app.settle();
    assert!(app.window().dialog.is_none());
    assert_close(middle_stretch(&app), 0.9634, 1e-4);
    app.drop_file(&folder.join("table.ods"));
    app.settle();
    assert!(app.shows("“ΔH (J g⁻¹)” is the latent heat in J/g."));
}

#[test]
fn the_caption_of_the_variants_names_the_alloy_and_its_chosen_twin() {
    let app = Driver::with("view = cells\nalloy_name = Wire\ntwin = 4");
    let caption = export::caption(app.settings(), &app.window().shared.results);
    assert!(
        ["Wire", "a₀ = 3.015 Å", "twin 4"].iter().all(|part| caption.contains(part)),
        "{caption}"
    );
}
