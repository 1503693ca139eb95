//! The Alloy screen, with its front with austenite.

use physics::solve::{Front, FrontStatus};

use super::*;
use crate::export;

fn title(app: &Driver) -> &str {
    &app.panel(0).title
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
        let alloy = options.lattice.analyse().unwrap();
        let (_, twin) = options.twin(&alloy).unwrap();
        options.plate_theta(twin)
    };
    app.slide("Lattice parameter b", &[0.5, 0.6, 0.68]);
    assert!(fitting(&app) < 0.1);
    assert!(title(&app).starts_with("The plate fits"));
    assert!(!app.shows("Source:"));
    app.undo();
    assert_close(fitting(&app), 0.29202, 1e-3);
}

#[test]
fn a_shear_beyond_the_sliders_is_refused_aloud_and_a_bad_cell_is_explained() {
    let mut app = Driver::with("view = habit\nstretch = 1.002 1.002 0.996");
    app.click("Show its needle");
    assert!(app.shows("needles are computed only from δ = 0.01"));
    assert_eq!(app.parameters().delta, 0.1);
    app.click("Ni-Ti");
    app.click_and_settle("Type your own alloy");
    app.enter("Cube a₀ value", "0.3015");
    assert!(app.shows("the parent seems to be in nm"));
}

#[test]
fn a_drag_turns_the_solids_and_does_not_pan() {
    let mut app = Driver::with("view = cells");
    let start = app.on_screen(1, Vec2::zeros());
    app.drag(&[start, start + vec2(10.0, 0.0), start + vec2(60.0, 40.0)]);
    let options = &app.settings().options;
    assert!(options.alloy.azimuth < 5.0);
    assert!(options.alloy.elevation > 35.0);
    assert!(!options.locks.is_zoomed());
}

#[test]
fn a_refused_cell_stays_in_its_field_and_a_typed_one_beats_the_stretch() {
    let mut app = Driver::with("view = cells\nstretch = 1.05 1.05 0.91");
    app.click_and_settle("Type your own alloy");
    app.enter("Cell value", "2.9 4.1 4.6 x");
    assert_eq!(app.typed("Cell value"), "2.9 4.1 4.6 x");
    app.enter_and_settle("Cell value", "2.9 4.1 4.6 97");
    assert_eq!(app.results().alloy().unwrap().variant_count(), 12);
    assert!(app.shows("a₀ = 3.015 Å is taken from Ni-Ti"));
    app.enter("Stretch U value", "1.05 1.05 0.91");
    assert!(app.shows("the lattice parameters are not used"));
}

fn middle_stretch(app: &Driver) -> f64 {
    app.results().alloy().unwrap().stretches()[1]
}

#[test]
fn a_lattice_slider_catches_where_the_twins_vanish() {
    let mut app = Driver::with("view = habit");
    app.slide_and_settle("Lattice parameter b", &[0.5, 0.6, 0.715]);
    assert_close(middle_stretch(&app), 1.0, 1e-10);
}

#[test]
fn one_click_takes_the_angle_as_gamma() {
    let mut app = Driver::with("view = habit\nparent = 3.014\ncell = 2.893 4.633 4.134 96.96");
    app.click_and_settle("Take the angle as γ");
    assert_close(middle_stretch(&app), 0.9699, 1e-4);
    assert!(!app.shows("fits better as γ"));
}

#[test]
fn a_dropped_cif_is_the_martensite_and_a_click_loads_an_alloy_of_a_dropped_table() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = Driver::open();
    let mut drop = |name: &str, text: &str| {
        std::fs::write(folder.path().join(name), text).unwrap();
        app.drop_file(&folder.path().join(name));
        middle_stretch(&app)
    };
    let middle = drop("m.cif", "_cell_length_a 2.85\n_cell_length_b 4.2\n_cell_length_c 4.6\n");
    assert_close(middle, 4.2 / 3.015 / 2_f64.sqrt(), 1e-12);
    drop("t.csv", "name,a0,a,b,c,hysteresis\nfirst,3,2.8,4.15,4.6,40\nsecond,3,2.8,4.26,4.5,12\n");
    let second = 4.26 / 18_f64.sqrt();
    app.drag_and_settle(&[app.on_screen(0, Vec2::new(second, 12.0))]);
    assert_close(middle_stretch(&app), second, 1e-12);
    assert_eq!(app.settings().options.alloy.name, "second");
}

#[test]
fn the_user_chooses_among_the_phases_of_a_refinement() {
    let mut app = Driver::with("alloy = fe7pd3\nview = habit");
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/awkward-alloys");
    app.drop_file(&folder.join("rietveld-with-ti2ni.cif"));
    assert!(app.shows("Ti2Ni (cubic, a = 11.319"));
    assert!(app.settings().options.alloy.lattice.is_preset());
    app.click_and_settle("Take these");
    assert_close(middle_stretch(&app), 0.9663, 1e-4);

    app.drop_file(&folder.join("b2-relaxed.cif"));
    app.drop_file(&folder.join("three-settings-b19p.cif"));
    assert!(app.window().dialog.is_none());
    assert_close(middle_stretch(&app), 0.9634, 1e-4);
    app.drop_file(&folder.join("table.ods"));
    assert!(app.shows("“ΔH (J g⁻¹)” is the latent heat in J/g."));
}

#[test]
fn the_caption_of_the_variants_names_the_alloy_and_its_chosen_twin() {
    let app = Driver::with("view = cells\nalloy_name = Wire\ntwin = 4");
    let caption = export::caption(app.settings(), app.results());
    assert!(
        ["Wire", "a₀ = 3.015 Å", "twin 4"].iter().all(|part| caption.contains(part)),
        "{caption}"
    );
}

fn front(app: &Driver) -> Front {
    *app.results().front.front().unwrap()
}

#[test]
fn a_click_on_the_solid_leads_to_the_front_which_follows_a_drag_and_keeps_its_constants() {
    let mut app = Driver::with("view = habit\ntwin = 4\nhabit = 2");
    app.drag_and_settle(&[app.on_screen(0, Vec2::zeros())]);
    assert_close(front(&app).energy.unwrap(), 11.179, 0.01);

    let path = app.along("Lattice parameter b", &[0.5, 0.55, 0.62]);
    app.hold(&path);
    app.wait_until(|app| front(app).energy < Some(5.0));
    assert!(!front(&app).is_checked);
    assert!(app.shows("NiTi (film"));
    app.0.drop_at(path[2]);
    app.settle();
    assert!(front(&app).energy_error.is_some());
    app.undo();
    app.settle();
    assert_close(front(&app).energy.unwrap(), 11.179, 0.01);
}

#[test]
fn the_colour_scale_holds_still_while_the_front_flattens_and_no_other_view_keeps_its_third_colour()
{
    let mut app = Driver::with("view = front\ncolour = stress");
    let state = |app: &Driver| {
        let shape = app.results().front.chosen.as_ref().unwrap().shape.as_ref().unwrap();
        (app.figure().colour_bar.as_ref().unwrap().scale, shape.energy)
    };
    let shaped = state(&app);
    app.slide_and_settle("Flat to shaped", &[0.9, 0.0]);
    assert_eq!(state(&app), (shaped.0, front(&app).flat_energy.unwrap()));
    assert_close(shaped.1, front(&app).energy.unwrap(), 1e-6);

    app.follow("view=front&colour=out-of-plane");
    app.click("Needle");
    app.assert_solved();
    assert_eq!(app.settings().options.colouring, crate::subject::Colouring::Variant);
}

#[test]
fn a_click_on_a_bar_chooses_its_plane_and_a_twin_with_none_says_so() {
    let mut app = Driver::with("view = fronts\nlevel = 2");
    app.drag(&[app.on_screen(0, Vec2::new(1.0, -3.0))]);
    assert_eq!(
        (app.settings().options.alloy.twin, app.settings().options.alloy.habit),
        (Some(4), 2)
    );
    app.follow("view=spacing&twin=1");
    assert_eq!(front(&app).status, FrontStatus::NoHabitPlane);
    assert!(app.shows("no twin spacing"));
}
