//! The needle's sliders and fields, and the solver that follows them.

use egui::{Key, Modifiers, Role};
use egui_kittest::kittest::Queryable;
use figure::Mark;
use physics::model::Parameters;
use physics::solve::Solver;

use super::Driver;
use crate::platform::Ticket;
use crate::subject::View;
use crate::subject::needle::{History, SampledNeedle, Slider};
use crate::testing::case;
use crate::worker::{Job, SolverMessage};

const DELTA: &str = "Shear δ";
const THETA: &str = "Volume fraction θ";
const LEVEL: &str = "Mesh level";

#[test]
fn it_opens_on_the_papers_needle_with_three_sliders_beside_it() {
    let mut app = Driver::open();
    app.assert_solved();
    assert!(app.shows("Converged at level 4"));
    assert!(app.shows("6.712 H"));
    assert_eq!(
        app.0.get_all_by_role(Role::Slider).filter(|slider| slider.rect().left() < 100.0).count(),
        3
    );
}

#[test]
fn each_slider_ends_in_the_result_for_its_new_value() {
    let mut app = Driver::open();
    for (slider, path) in
        [(DELTA, [0.68, 0.6, 0.4]), (THETA, [0.2, 0.5, 0.7]), (LEVEL, [0.4, 0.6, 0.8])]
    {
        let before = app.parameters();
        app.slide(slider, &path);
        assert_ne!(app.parameters(), before);
        app.assert_solved();
    }
}

#[test]
fn several_iterates_are_shown_before_the_last() {
    let mut app = Driver::with("element = triangles");
    app.enter("Mesh level value", "6");
    let seen = std::cell::RefCell::new(Vec::new());
    app.wait_until(|app| {
        let needle = app.session().needle.as_ref().unwrap();
        seen.borrow_mut().extend(needle.solution.is_none().then_some(needle.energy));
        assert!(needle.solution.is_some() || !app.shows("Converged"));
        !app.window().is_busy()
    });
    seen.borrow_mut().dedup();
    assert!(seen.borrow().len() >= 3, "{seen:?}");
    app.assert_solved();
}

#[test]
fn a_drag_shows_a_coarser_level_and_refines_on_release() {
    let mut app = Driver::with("element = triangles\nlevel = 6");
    let path = app.along(DELTA, &[0.68, 0.7, 0.72]);
    app.hold(&path);
    app.settle();
    let level = app.solution().parameters.level;
    let preview = format!("Preview at level {level} of 6");
    assert!(level < 6);
    assert!(app.shows(&preview));
    assert!(!app.shows("Converged"));
    app.0.drop_at(path[2]);
    app.assert_solved();
}

#[test]
fn the_plots_keep_the_iterates_of_a_jump_after_the_release() {
    let mut app = Driver::open();
    let path = app.along(DELTA, &[0.3]);
    app.hold(&path);
    app.settle();
    app.0.drop_at(path[0]);
    app.assert_solved();
    let steps = app.session().history.as_ref().unwrap().steps.len();
    assert!(steps > 3, "{steps} iterates on three levels");
}

#[test]
fn a_stale_result_never_replaces_a_newer_one() {
    let mut app = Driver::open();
    let parameters = case(|p| p.delta = 0.2);
    let stale = SampledNeedle::finished(Solver::default().solve(&parameters, &()).unwrap());
    let news = SolverMessage::Solved(stale, History { parameters, steps: Vec::new() });
    app.0.state_mut().screens.needle.session.receive(Ticket::default(), news);
    app.0.step();
    assert_eq!(app.solution().parameters, Parameters::default());

    // And the same with a real race: a slow solve, overtaken at once.
    app.document().edit(|draft| {
        draft.inputs = *case(|p| {
            p.element = physics::model::Element::Triangles;
            p.level = 7;
        });
    });
    app.0.step();
    app.document().edit(|draft| draft.inputs = *parameters);
    app.assert_solved();
}

#[test]
fn a_panic_becomes_a_message_and_the_next_request_works() {
    let mut app = Driver::open();
    app.0.state_mut().screens.needle.session.ask(Job::Panic);
    app.settle();
    assert!(app.shows("The solver failed"));
    assert!(app.shows("asked to"));
    assert!(!app.shows("Converged"));
    app.slide(DELTA, &[0.68, 0.5]);
    app.assert_solved();
    assert!(app.shows("Converged"));
}

#[test]
fn a_collapse_is_explained_and_recovers() {
    let mut app = Driver::with("delta = 0.3\ntheta = 0.9");
    assert!(app.shows("Collapsed"));
    assert_eq!(app.0.query_all_by_label_contains("no slender needle").count(), 1);
    let top = |app: &Driver| app.drawn().origin.y + app.drawn().frames[0].rect.min.y;
    let with_warning = top(&app);
    app.slide(THETA, &[0.9, 0.6, 0.3]);
    app.assert_solved();
    assert!(app.shows("Converged"));
    assert!(!app.shows("no slender needle"));
    assert_eq!(top(&app), with_warning);
    assert!(Driver::with("element = triangles\nlevel = 2\ndelta = 0.02").shows("too coarse"));
    assert!(Driver::with("cell_length = 8").shows("Use a cell length of 12"));
}

#[test]
fn typed_values_are_read_leniently_or_refused_aloud() {
    let mut app = Driver::open();
    let field = "Volume fraction θ value";
    for (text, theta) in
        [("0,5", 0.5), ("1/4", 0.25), ("31%", 0.31), ("0.123456789", 0.123_456_789)]
    {
        app.enter(field, text);
        assert_eq!(app.parameters().theta, theta);
    }
    for (text, message) in [("99", "out of range"), ("NaN", "undefined"), ("half", "not a number")]
    {
        app.enter(field, text);
        assert!(app.shows(message));
    }
    app.type_in(field, "0.7", Key::Escape);
    app.find(Role::TextInput, field).focus();
    app.key(Key::Tab);
    assert_eq!(app.parameters().theta, 0.123_456_789);

    app.click("Constants, cell and units");
    app.enter("c₁₂ / GPa value", "250");
    assert!(app.shows("c11 > c12 must hold"));
    assert_eq!(app.parameters().material.c12, 130.0);
}

#[test]
fn the_keyboard_moves_each_slider() {
    let mut app = Driver::open();
    for slider in [DELTA, THETA, LEVEL] {
        app.focus(Role::Slider, slider);
        app.key(Key::ArrowRight);
    }
    let parameters = app.parameters();
    assert!(parameters.delta > 0.1, "{parameters:?}");
    assert!(parameters.theta > 0.25, "{parameters:?}");
    assert_eq!(parameters.level, 5, "{parameters:?}");
    app.assert_solved();
}

#[test]
fn a_whole_drag_is_one_step_of_undo() {
    let mut app = Driver::open();
    app.slide(DELTA, &[0.68, 0.6, 0.5, 0.4]);
    let first = app.parameters();
    app.slide(THETA, &[0.2, 0.4, 0.6]);
    for (modifiers, expected) in [
        (Modifiers::COMMAND, first),
        (Modifiers::COMMAND, Parameters::default()),
        (Modifiers::COMMAND | Modifiers::SHIFT, first),
    ] {
        app.press(modifiers, Key::Z);
        assert_eq!(app.parameters(), expected);
    }
    app.click("Edit");
    app.click("Reset to the paper's case");
    assert_eq!(app.parameters(), Parameters::default());
}

#[test]
fn the_linear_model_brings_a_length_slider_and_says_why() {
    let mut app = Driver::open();
    app.click_and_settle("Model and method");
    let place = app.find(Role::Button, "Linearised").rect();
    app.click("Linearised");
    assert_eq!(app.find(Role::Button, "Linearised").rect().top(), place.top());
    assert!(app.shows("a longer needle always has less energy"));
    app.click_and_settle("Model and method");
    app.slide("Needle length Lⁿ", &[0.6, 0.3]);
    app.assert_solved();
    assert!(app.solution().shape.needle_length < 3.0);
}

#[test]
fn choosing_a_finer_level_never_shows_a_coarser_one() {
    let mut app = Driver::with("element = triangles");
    let path = app.along(LEVEL, &[0.6, 0.8]);
    let level = |app: &Driver| app.session().needle.as_ref().unwrap().deformation.parameters.level;
    app.hold(&path);
    app.wait_until(|app| {
        assert!(level(app) >= 4);
        !app.window().is_busy()
    });
    assert_eq!(level(&app), 6);
}

#[test]
fn a_clicked_slider_takes_the_arrow_keys() {
    let mut app = Driver::open();
    app.slide(THETA, &[0.5]);
    let before = app.parameters().theta;
    app.key(Key::ArrowRight);
    assert!(app.parameters().theta > before);
}

#[test]
fn the_plots_have_the_whole_curve_of_the_last_slider_and_are_exported_as_shown() {
    let mut app = Driver::open();
    let curve = |app: &Driver| app.results().needle.live.curve.points.clone();
    let opening = curve(&app);
    let ends = [opening.first(), opening.last()].map(|end| end.unwrap().parameters.delta);
    assert_eq!(ends, [0.01, 0.3]);
    app.slide_and_settle(THETA, &[0.4]);
    app.click("File");
    app.click("Export the plots…");
    let energies = app.panel(1);
    assert_eq!((app.figure().panels().count(), &*energies.x.title), (4, "volume fraction θ"));
    let is_whole = |mark: &Mark| matches!(mark, Mark::Curve(points, ..) if points.len() == 15);
    assert!(energies.layers.iter().any(|layer| is_whole(&layer.mark)));
    app.click("Cancel");
    assert_eq!(app.settings().view, View::default());
}

#[test]
fn the_plots_follow_the_slider_that_moved_while_the_needle_has_it() {
    let mut app = Driver::with("needle = forked");
    let mut plotted_after = |change: fn(&mut Driver)| {
        change(&mut app);
        app.settle();
        app.results().needle.live.curve.slider
    };
    assert_eq!(plotted_after(|app| app.slide(THETA, &[0.4])), Slider::Theta);
    assert_eq!(plotted_after(|app| app.slide("Mesh level", &[0.0])), Slider::Theta);
    assert_eq!(plotted_after(|app| app.slide("Fork length Lᶠ", &[0.4])), Slider::ForkLength);
    assert_eq!(plotted_after(|app| app.click("Free needle")), Slider::Delta);
}

#[test]
fn the_curve_catches_up_with_another_input_before_the_drag_ends() {
    let mut app = Driver::open();
    app.hold(&app.along(DELTA, &[0.68, 0.5]));
    app.settle();
    let softer = app.parameters().with(|p| p.material.c44 *= 0.5).unwrap();
    app.document().edit(|draft| draft.options.material.constants[2] = Some(softer.material.c44));
    app.settle();
    assert!(app.window().shared.is_dragging);
    let points = app.results().needle.live.curve.points.clone();
    assert_eq!(points.len(), 15);
    assert!(points.iter().all(|point| point.parameters.material == softer.material));
}

#[test]
fn a_drag_of_delta_leaves_the_old_needle_as_an_outline_for_a_while() {
    let mut app = Driver::open();
    let before = |app: &Driver| {
        let needle = app.results().needle.before_drag.as_ref();
        needle.map(|needle| needle.deformation.parameters.delta)
    };
    let path = app.along(DELTA, &[0.68, 0.5, 0.3]);
    app.hold(&path);
    app.settle();
    assert_eq!(before(&app), Some(0.1));
    app.0.drop_at(path[2]);
    app.wait_until(|app| before(app).is_none());
    app.hold(&app.along(THETA, &[0.2, 0.5]));
    assert_eq!(before(&app), None);
}
