//! The needle's views, and pointing at them.

use base::notation::Choice;
use egui::{Key, Modifiers, Role, vec2};
use figure::Span;
use physics::model::Vec2;
use test_support::assert_close;

use super::Driver;
use crate::subject::View;
use crate::subject::needle::PaperFigure;
use crate::subject::needle::views::reasons::shape::ShapeHandle;

fn x_range(app: &Driver) -> Span {
    app.drawn().frames[0].x.span
}

#[test]
fn every_view_and_dialog_opens_in_both_modes() {
    let mut app = Driver::with("level = 2");
    for &view in View::ALL {
        app.document().show(view);
        for _ in 0..2 {
            app.key(Key::F5);
            app.0.check_accessibility();
            assert!(app.shows(view.summary));
        }
    }
    for (modifiers, key, text) in [
        (Modifiers::COMMAND, Key::E, "Lock the axes"),
        (Modifiers::COMMAND, Key::O, "Open file"),
        (Modifiers::NONE, Key::F1, "Next control"),
    ] {
        app.press(modifiers, key);
        app.0.check_accessibility();
        assert!(app.shows(text));
        app.key(Key::Escape);
        app.key(Key::Escape);
        assert!(!app.shows(text));
    }
}

#[test]
fn dragging_back_gives_the_same_frame_again() {
    let mut app = Driver::open();
    let before = x_range(&app);
    app.enter_and_settle("Shear δ value", "0.01");
    assert!(x_range(&app).contains(app.solution().shape.needle_length));
    app.enter_and_settle("Shear δ value", "0.1");
    assert_close(x_range(&app).length(), before.length(), 1e-4);
}

#[test]
fn zoom_pan_hover_and_fit() {
    let mut app = Driver::open();
    let before = x_range(&app);
    let in_needle = app.on_screen(1, Vec2::new(4.0, 0.0));
    app.0.hover_at(in_needle);
    app.0.run_steps(6);
    assert!(app.shows("Variant 1 at x = 4.0") || app.shows("Variant 1 at x = 3.9"));

    app.0.event(egui::Event::Zoom(2.0));
    app.0.run_steps(2);
    assert_close(x_range(&app).length(), before.length() / 2.0, 1e-3);
    let zoomed = x_range(&app);
    app.drag(&[in_needle, in_needle + vec2(20.0, 0.0), in_needle + vec2(80.0, 0.0)]);
    assert!(x_range(&app).0 < zoomed.0 - 0.5);
    app.click("Show all");
    assert_eq!(x_range(&app), before);
}

#[test]
fn a_replay_steps_through_real_iterates_and_ends_with_a_new_slider_value() {
    let mut app = Driver::open();
    app.click("Replay");
    app.wait_until(|app| app.shows("Pause"));
    app.click("Pause");
    app.slide("Timeline", &[0.1, 0.0]);
    assert!(app.shows("Iterate 0 of"));
    assert!(app.shows("2.000 H"));
    assert!(!app.shows("Converged"));
    app.click("Step forward");
    assert!(app.shows("Iterate 1 of"));
    app.click_and_settle("Compare optimisers");
    assert!(app.shows("●CG"));
    assert!(app.shows("●Newton"));
    app.click("Play");
    app.wait_until(|app| app.shows("Converged") && app.shows("6.712 H"));
    app.slide("Shear δ", &[0.68, 0.5]);
    app.assert_solved();
    assert!(!app.shows("Timeline"));
}

#[test]
fn a_pinned_needle_stays_while_the_sliders_move() {
    let mut app = Driver::open();
    app.click("Pin");
    app.slide_and_settle("Shear δ", &[0.68, 0.9]);
    let layers = app.figure().panels().flat_map(|panel| &panel.layers);
    let mut legends = layers.filter_map(|layer| layer.legend.as_deref());
    assert!(legends.any(|legend| legend == "pinned: δ = 0.1, θ = 0.25"));
    assert!(app.shows("Against the last pin: length ×0.4"));
}

#[test]
fn one_click_gives_the_papers_figure_and_a_click_on_a_point_loads_it() {
    let mut app = Driver::with("theta = 0.6");
    app.choose(PaperFigure::Lengths.label());
    app.settle();
    let chart = app.panel(0);
    assert!(chart.layers.iter().any(|layer| layer.name == "paper"));
    let (at, point) = super::target(&chart.targets[2]);
    app.drag(&[app.on_screen(0, at)]);
    assert_eq!(app.parameters(), point.parameters);
    app.assert_solved();
}

#[test]
fn an_expensive_study_waits_and_can_be_cancelled() {
    let mut app = Driver::with("view = map\npoints = 100");
    assert!(app.shows("takes a while"));
    app.click("Run");
    app.wait_until(|app| app.figure().panels().any(|panel| panel.targets.len() > 3));
    app.slide("Shear δ", &[0.68, 0.5]);
    app.wait_until(|app| app.session().job().is_none());
    assert_eq!(app.solution().parameters, app.parameters());
    app.click("Cancel");
    assert!(app.shows("Stopped after"));
}

#[test]
fn handles_stop_at_a_valid_shape_and_letting_go_finds_the_optimum() {
    let mut app = Driver::with("view = shape\ntheta = 0.9");
    let excess = |app: &Driver| app.session().own.as_ref().unwrap().excess().unwrap();
    for (handle, pull) in [
        (ShapeHandle::Length, vec2(200.0, 0.0)),
        (ShapeHandle::BulgeTop, vec2(0.0, -300.0)),
        (ShapeHandle::BulgeBottom, vec2(0.0, 300.0)),
    ] {
        let before = app.settings().options.needle.own_shape;
        let (at, _) = ShapeHandle::all(&before, &app.parameters())
            .into_iter()
            .find(|found| found.1 == handle)
            .unwrap();
        let start = app.on_screen(0, at);
        app.drag_and_settle(&[start, start + pull / 20.0, start + pull]);
        assert_ne!(app.settings().options.needle.own_shape, before);
        assert!(excess(&app) > 0.0);
    }
    app.click("Let go");
    app.settle();
    assert!(excess(&app).abs() < 1e-9);
}

#[test]
fn pointing_at_the_needle_moves_the_cursor_of_the_charts() {
    let mut app = Driver::with("view = profile");
    for (panel, x) in [(0, 5.0), (2, 1.0)] {
        let y = app.panel(panel).y.span.at(0.5);
        for x in [x - 0.2, x] {
            app.0.hover_at(app.on_screen(panel, Vec2::new(x, y)));
            app.0.step();
        }
        assert_close(app.settings().options.needle.cursor.along, x / 6.712, 0.01);
    }
    app.find(Role::Slider, "Cursor along");
}

#[test]
fn copying_does_not_start_a_study_that_waits() {
    let mut app = Driver::with("view = map\nelement = triangles\nlevel = 5");
    app.key(Key::C);
    assert!(app.shows("Run it, and then copy it"));
    assert!(!app.window().is_busy());
}

#[test]
fn zooming_on_the_tip_keeps_it_in_both_pictures() {
    let mut app = Driver::with("theta = 0.6");
    for _ in 0..12 {
        app.0.hover_at(app.on_screen(0, Vec2::new(1e-4, 0.0)));
        app.0.event(egui::Event::Zoom(1.6));
        app.0.run_steps(2);
    }
    let needle = app.session().needle.as_ref().unwrap();
    let (_, tip) = needle.deformation.positions(physics::model::Place { along: 0.0, across: 0.0 });
    let deformed = &app.drawn().frames[1];
    assert!(deformed.x.span.length() < 0.1);
    assert!(deformed.x.span.contains(tip.x));
    assert!(deformed.y.span.contains(tip.y));
}

#[test]
fn a_locked_colour_range_shows_and_can_be_unlocked() {
    let mut app = Driver::with("colour = energy\ncolour_range = 0 to 500");
    assert!(app.shows("locked at 0 to 500"));
    app.click("Unlock");
    assert!(app.settings().options.locks.colour.is_none());
    assert!(!app.shows("colour range"));
}

#[test]
fn every_button_is_on_a_small_screen() {
    use egui_kittest::kittest::Queryable;
    let mut app = Driver::with("level = 2");
    for size in [vec2(640.0, 480.0), vec2(683.0, 700.0), vec2(390.0, 844.0)] {
        for &view in View::ALL {
            app.0.set_size(size);
            app.document().show(view);
            app.0.run_steps(4);
            let screen = egui::Rect::from_min_size(Default::default(), size);
            let controls =
                [Role::Button, Role::Slider, Role::TextInput, Role::CheckBox].into_iter();
            // The side panel scrolls.
            let is_in_row = |rect: &egui::Rect| {
                let is_outside_panel =
                    if size.x < 400.0 { rect.top() < 0.55 * size.y } else { rect.left() > 270.0 };
                rect.top() < 20.0 || is_outside_panel
            };
            let nodes = controls.flat_map(|role| app.0.query_all_by_role(role));
            let places: Vec<_> = nodes.map(|node| node.rect()).filter(is_in_row).collect();
            assert!(screen.contains_rect(app.find(Role::Button, "Export…").rect()));
            for (index, place) in places.iter().enumerate() {
                assert!(screen.contains_rect(*place), "{view:?}: {place:?}");
                assert!(
                    !places[..index].iter().any(|other| other.shrink(1.0).intersects(*place)),
                    "{view:?}: {place:?}"
                );
            }
        }
    }
}
