//! Going between screens, and what stands beside each picture.

use ::micrograph::Simulation;

use super::*;
use crate::subject::micrograph::{FitState, Source};
use crate::subject::needle::PaperFigure;

#[test]
fn nothing_done_on_another_screen_discards_the_micrograph_its_marks_or_its_fit() {
    let (_folder, settings) = scratch("other.toml");
    std::fs::write(&settings, "delta = 0.2").unwrap();
    let mut app = Driver::open();
    app.click("Micrograph");
    app.click_and_settle("Try an example");
    app.choose("Fit δ to the needles");
    let (_, marks, _) = Simulation::example().run();
    app.mark(&marks);
    app.click_and_settle("Fit δ");
    let fit = |app: &Driver| match app.results().micrograph().unwrap().fit.clone() {
        Some(FitState::Finished(_, fit)) => fit,
        other => panic!("{other:?}"),
    };
    let marks = app.marks();
    let fitted = fit(&app);

    app.click("Needle");
    app.choose(PaperFigure::Pattern.label());
    app.drop_file(&settings);
    for name in
        ["Edit", "Reset to the paper's case", "Lessons", "One crystal, two variants", "Micrograph"]
    {
        app.click_and_settle(name);
    }
    assert_eq!((app.marks(), &app.settings().options.micrograph.source), (marks, &Source::Example));
    assert!(std::sync::Arc::ptr_eq(&fit(&app), &fitted));
}

#[test]
fn a_screen_comes_back_as_it_was_left_and_undo_shows_what_it_changes() {
    let mut app = Driver::with("view = theta\npoints = 3\nx_range = 0.2 to 0.7");
    let left = app.settings().clone();
    app.slide("Shear δ", &[0.68, 0.5]);
    app.click("Micrograph");
    assert_eq!(app.settings().view.name, "trace");
    app.undo();
    assert_eq!(*app.settings(), left);
}

#[test]
fn a_side_panel_has_only_what_belongs_to_its_picture() {
    let mut app = Driver::open();
    assert!(app.shows("each green layer narrows to a needle"));
    assert!(app.shows("Converged"));
    app.choose("Error by mesh level");
    app.settle();
    assert!(!app.shows("Converged"));
    assert!(!app.shows("Free needle"));
    assert!(!app.shows("±"));
    app.choose("Lattice");
    assert!(app.shows("Interface angle"));
    assert!(!app.shows("Mesh level"));
    assert!(!app.shows("Volume fraction"));
}

#[test]
fn a_presentation_has_colour_and_pin_but_no_mesh_level() {
    let mut app = Driver::open();
    app.key(Key::F5);
    assert!(app.shows("Colour"));
    assert!(app.shows("Pin"));
    assert!(!app.shows("Mesh level"));
}

#[test]
fn on_a_phone_the_picture_stands_above_the_sliders_at_full_width() {
    let mut app = Driver::open();
    app.resize(vec2(390.0, 844.0));
    let picture = app.find(Role::Image, app.settings().view.summary).rect();
    assert!(picture.width() > 380.0, "{picture:?}");
    assert!(picture.height() > 300.0, "{picture:?}");
    for slider in ["Shear δ", "Volume fraction θ", "Mesh level"] {
        let place = app.find(Role::Slider, slider).rect();
        assert!(place.top() > picture.bottom());
        assert!(place.bottom() < 844.0);
    }
}

#[test]
fn the_help_has_the_glossary_the_keys_the_citation_and_the_version() {
    let mut app = Driver::open();
    app.click("Help");
    for (page, text) in [
        ("Glossary", "The symmetric crystal"),
        ("Keys", "Next control"),
        ("Citation and version", "Lüthen"),
    ] {
        app.click(page);
        app.0.check_accessibility();
        assert!(app.shows(text), "{page}");
    }
    assert!(app.shows(env!("CARGO_PKG_VERSION")));
}

#[test]
fn the_turn_of_the_strip_is_read_and_typed_in_degrees() {
    let mut app = Driver::with("view = strip\nstrip_share = 1\nstrip_turn = 1\ndelta = 0.2");
    assert_eq!(app.typed("Turn in degrees value"), "17.1");
    app.enter("Turn in degrees value", "8.5");
    assert_close(app.settings().options.needle.strip_turn, 0.5, 0.01);
}
