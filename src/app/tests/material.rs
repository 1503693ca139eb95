//! The needle of an alloy, and the values that belong to one alloy.

use physics::alloy::{Alloy, Material};
use physics::model::Element;

use super::*;
use crate::export;

fn caption(app: &Driver) -> String {
    export::caption(app.settings(), app.results())
}

/// Opens the list whose button has this name, and chooses an entry.
fn choose_material(app: &mut Driver, current: &str, wanted: &str) {
    app.resize(vec2(1280.0, 1000.0));
    app.click(current);
    app.click_and_settle(wanted);
}

#[test]
fn a_twin_shows_its_needle_whose_caption_says_when_delta_is_no_longer_its_own() {
    let mut app = Driver::with("view = twins\nalloy_c44 = 40");
    app.drag(&[app.on_screen(0, Vec2::new(0.5, -4.0))]);
    app.click("Show its needle");
    app.assert_solved();
    let twin = Alloy::preset("ni-ti").unwrap().twins()[3].clone();
    let expected = Parameters::of_twin(&twin, Material::preset("ni-ti").unwrap())
        .and_then(|own| {
            own.with(|p| {
                p.delta = 0.1402;
                p.theta = 0.271;
                p.material.c44 = 40.0;
            })
        })
        .unwrap();
    assert_eq!(app.parameters(), expected);
    assert!(app.shows("Ni-Ti, twin 4 (type II)"));
    assert!(!caption(&app).contains("its own δ"));

    app.slide("Shear δ", &[0.7, 0.5]);
    app.assert_solved();
    assert!(caption(&app).contains("but not at its own δ = 0.1402"));
    app.click("Its own δ");
    assert_eq!(app.parameters(), expected);
}

#[test]
fn an_alloy_and_its_twin_are_chosen_on_the_needle_screen_and_undone_in_one_step_each() {
    let mut app = Driver::with("element = triangles\nlevel = 2\nc44 = 90\nalloy_c44 = auto");
    let before = app.settings().clone();
    choose_material(&mut app, "The paper's", "Ni-Ti");
    app.assert_solved();
    assert_eq!(app.parameters().material, Material::preset("ni-ti").unwrap());
    assert_eq!(app.parameters().element, Element::Cubic);
    assert!(app.shows("An alloy cannot take triangles"));
    app.click("Twin");
    app.click("Twin 7: type I, δ = 0.155");
    app.assert_solved();
    assert_eq!((app.parameters().delta, app.parameters().theta), (0.1548, 0.3201));
    for _ in 0..2 {
        app.undo();
    }
    assert_eq!(app.settings(), &before);
}

#[test]
fn example_constants_are_called_so_on_screen_until_the_user_types_all_three() {
    let mut app = Driver::with("alloy = cu-al-ni\ncolour = stress");
    app.resize(vec2(1280.0, 1000.0));
    app.click_and_settle("Constants, cell and units");
    for (field, value) in [("c₁₁", "142.8"), ("c₁₂", "126.8"), ("c₄₄", "95.9")] {
        let bar = &app.figure().colour_bar.as_ref().unwrap().title;
        assert!(app.shows("* From example constants"));
        assert!(app.figure().remark.contains("example"));
        assert!(bar.contains("example"));
        app.enter_and_settle(&format!("{field} / GPa value"), value);
    }
    assert!(!app.shows("example"));
    assert!(app.figure().remark.is_empty());
    assert_eq!(app.settings().options.alloy.material().values(), [142.8, 126.8, 95.9]);
}

#[test]
fn a_pin_keeps_its_own_alloy() {
    let mut app = Driver::with("twin = 4\nc44 = 40");
    let pinned = app.parameters();
    app.click("Pin");
    choose_material(&mut app, "Ni-Ti", "Fe₇Pd₃");
    app.assert_solved();
    let saved = Settings::from_toml(&app.settings().to_toml()).unwrap();
    assert_eq!(saved, *app.settings());
    assert_eq!(saved.options.pinned_needles().next().map(|pin| pin.parameters), Some(pinned));
    let link = saved.to_link();
    app.follow("");
    app.follow(&link);
    assert_eq!(app.settings(), &saved);
}

#[test]
fn the_needle_follows_a_nudged_lattice_and_a_typed_alloy_starts_with_its_own_values() {
    let mut app = Driver::with("view = habit\nmaterial = alloy\ntwin = 4\nms = 10");
    app.resize(vec2(1280.0, 1000.0));
    app.slide("Lattice parameter b", &[0.5, 0.6]);
    let nudged = app.parameters();
    assert!(nudged.delta < 0.14);
    assert_eq!(nudged.material, Material::preset("ni-ti").unwrap());

    app.click_and_settle("Type your own alloy");
    app.enter("Cube a₀ value", "5.836");
    app.enter("Cell value", "4.38212 5.35628 4.222");
    assert!(app.shows("without the old one's twin, elastic constants and measured values"));
    let alloy = &app.settings().options.alloy;
    assert!(alloy.has_example_constants());
    assert!(alloy.analyse().is_ok());
    assert_eq!(alloy.load.measured, Default::default());
}

#[test]
fn a_twin_with_no_habit_plane_drops_the_choice_of_one() {
    let mut app = Driver::with("view = twins\ntwin = 4\nhabit = 2");
    app.drag(&[app.on_screen(0, Vec2::new(0.5, -1.0))]);
    assert_eq!(app.settings().options.alloy.twin, Some(1));
    assert!(app.settings().options.alloy.analyse().is_ok());
}

#[test]
fn the_verdict_on_forks_is_against_the_best_single_needle() {
    let mut app =
        Driver::with("alloy = fe7pd3\nneedle = best\ntheta = 0.25\nperiod = 1 µm\ntwin_energy = 5");
    app.resize(vec2(1280.0, 1000.0));
    assert!(app.shows("if σ <"));
    assert!(app.shows("a fork has less total energy than any single needle"));
    app.enter_and_settle("Volume fraction θ value", "0.6");
    assert!(app.shows("for no σ"));
    assert!(app.shows("the best single needle has less total energy"));
}
