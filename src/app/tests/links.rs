//! A link shows one picture, whoever opens it and whatever they saw before.

use super::*;
use crate::subject::needle::Slider;

#[test]
fn a_link_holds_the_plots_slider_and_the_presentation() {
    let mut app = Driver::with("view = plots");
    app.slide("Volume fraction θ", &[0.4]);
    app.press(egui::Modifiers::NONE, Key::F5);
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
        temperatures
            .iter()
            .for_each(|at| app.follow(&format!("view=crystal&fineness=0.3&temperature={at}")));
        app.window().shared.results.transform.snapshot.as_ref().unwrap().now.martensite
    };
    assert_eq!(martensite(&[-1.0, 0.0]), martensite(&[0.0]));
}

#[test]
fn a_lesson_leaves_no_trace_on_the_crystal_or_on_its_own_next_start() {
    let mut app = Driver::with("view = crystal\nfineness = 0.3");
    let martensite = |app: &Driver| {
        app.window().shared.results.transform.snapshot.as_ref().unwrap().now.martensite
    };
    app.follow("lesson=10&lesson-step=2");
    let opening = martensite(&app);
    for _ in 0..2 {
        assert_eq!(martensite(&app), opening);
        app.0.query_all_by_role(Role::RadioButton).next().unwrap().click();
        app.settle();
        app.click("Explain");
        app.settle();
        assert!(martensite(&app) > 0.9);
        app.click("Leave");
        app.settle();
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
    app.press(egui::Modifiers::COMMAND, Key::Z);
    assert_eq!(*app.settings(), before);
}
