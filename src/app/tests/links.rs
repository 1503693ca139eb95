//! A link shows one picture, whoever opens it and whatever they saw before.

use super::*;
use crate::subject::needle::Slider;

#[test]
fn a_link_holds_the_plots_slider_and_the_presentation() {
    let mut app = Driver::with("view = plots");
    app.slide("Volume fraction θ", &[0.4]);
    app.key(Key::F5);
    let mut other = Driver::open();
    other.follow(&app.window().link().fragment());
    let shared = &other.window().shared;
    assert_eq!(
        (shared.is_presenting, shared.results.needle.live.curve.slider),
        (true, Slider::Theta)
    );
    other.follow("delta=0.2");
    assert!(!other.window().shared.is_presenting);
}

#[test]
fn a_link_to_a_slow_study_starts_it() {
    let mut app = Driver::open();
    app.0.state_mut().follow_link("view=map&points=100");
    app.wait_until(|app| {
        app.figure().panels().any(|panel| panel.targets.len() > 3) || app.shows("takes a while")
    });
    assert!(app.shows("of 10000 points"));
}

#[test]
fn a_link_to_a_crystal_does_not_depend_on_the_link_before() {
    let martensite = |temperatures: &[f64]| {
        let mut app = Driver::open();
        for at in temperatures {
            app.follow(&format!("view=crystal&fineness=0.3&temperature={at}"));
        }
        app.snapshot().now.martensite
    };
    assert_eq!(martensite(&[-1.0, 0.0]), martensite(&[0.0]));
}

#[test]
fn a_lesson_leaves_no_trace_on_the_crystal_or_on_its_own_next_start() {
    let mut app = Driver::with("view = crystal\nfineness = 0.3");
    let martensite = |app: &Driver| app.snapshot().now.martensite;
    app.follow("lesson=10&lesson-step=2");
    let opening = martensite(&app);
    for _ in 0..2 {
        assert_eq!(martensite(&app), opening);
        app.0.query_all_by_role(Role::RadioButton).next().unwrap().click();
        app.settle();
        app.click_and_settle("Explain");
        assert!(martensite(&app) > 0.9);
        app.click_and_settle("Leave");
        assert_eq!(martensite(&app), 0.0);
        app.follow("lesson=10&lesson-step=2");
    }
}

#[test]
fn undo_takes_back_a_whole_link_and_a_twin_in_a_link_gives_its_needle() {
    let mut app = Driver::with("colour = stress\npinned.delta = 0.2");
    let before = app.settings().clone();
    app.follow("twin=4&view=pattern&theta=0.3");
    assert_eq!((app.parameters().delta, app.parameters().theta), (0.1402, 0.3));
    app.undo();
    assert_eq!(*app.settings(), before);
}

const PRIVATE: &str =
    "level = 2\nmaterial = paper\ntheta = 0.25\npicture = /home/me/secret/unpublished.tif\ntips = 1 2; 3 4\npixel_size = 3 nm
alloy_name = Secret\nparent = 3.02\ncell = 2.9 4.11 4.63 97\nms = 31\nseed = 7\ndelta = 0.07";

#[test]
fn a_link_holds_only_its_view_and_leaves_the_receivers_other_work() {
    let link =
        |view: &str| Settings::from_toml(&format!("{PRIVATE}\nview = {view}")).unwrap().to_link();
    assert_eq!(link("needle"), "delta=0.07&theta=0.25&level=2&material=paper");
    assert_eq!(link("trace"), "view=trace&picture=unpublished.tif&pixel-size=3+nm");

    let mut app = Driver::with(PRIVATE);
    let before = app.settings().clone();
    // The second is as version 0.4 wrote it, with all that its sender had.
    for link in
        ["delta=0.2&level=2", "delta=0.2&theta=0.25&level=2&picture=theirs.png&alloy=steel&seed=3"]
    {
        app.follow(link);
        assert_eq!(*app.settings(), before.with(|draft| draft.inputs.delta = 0.2).unwrap());
    }
    app.follow("view=habit&alloy=fe7pd3");
    assert_eq!(
        (app.parameters().delta, app.settings().options.alloy.name()),
        (0.2, "Fe₇Pd₃".to_owned())
    );
    assert_eq!(app.settings().options.micrograph, before.options.micrograph);
    app.follow("present");
    assert_eq!((app.settings().view, app.parameters()), Default::default());
}

#[test]
fn an_older_bookmark_erases_no_newer_mark() {
    let (_folder, path) = scratch("state.toml");
    let mut app = Driver::remembering(&path);
    app.follow("view=trace&picture=example&lines=82+217+673+134");
    let bookmark = app.window().link().fragment();
    let size = |app: &Driver| app.settings().options.micrograph.pixel_size;
    app.enter("Pixel size value", "7 nm");
    app.follow(&bookmark);
    assert_eq!(size(&app), Some(7.0));

    app.follow(&format!("{bookmark}&pixel-size=3+nm"));
    let mut app = app.reopen(&path);
    for (shown, other) in [(3.0, 7.0), (7.0, 3.0)] {
        assert_eq!(size(&app), Some(shown));
        app.click("Bring back your other marks");
        assert_eq!(size(&app), Some(other));
    }
}
