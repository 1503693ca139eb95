//! Using the window with keys, and the values on which sliders land.

use egui::Modifiers;

use super::*;

impl Driver {
    fn focused(&self) -> egui::Response {
        let context = &self.0.ctx;
        context.read_response(context.memory(|memory| memory.focused()).unwrap()).unwrap()
    }
}

#[test]
fn tab_never_reaches_a_widget_that_stays_out_of_sight() {
    let mut app = Driver::open();
    for fold in ["Constants, cell and units", "Model and method"] {
        app.click(fold);
    }
    app.resize(vec2(640.0, 480.0));
    for key in [Modifiers::NONE; 60].into_iter().chain([Modifiers::SHIFT; 30]) {
        app.press(key, Key::Tab);
        app.0.run_steps(3);
        if app.0.ctx.memory(|memory| memory.focused().is_some()) {
            let focused = app.focused();
            assert!(
                focused.interact_rect.height() > focused.rect.height() - 1.0,
                "{:?}",
                focused.rect
            );
        }
    }
}

#[test]
fn after_enter_tab_goes_on_from_the_field() {
    let mut app = Driver::open();
    app.enter("Volume fraction θ value", "0.3");
    app.key(Key::Tab);
    assert!(app.find(Role::Slider, "Volume fraction θ").is_focused());
}

#[test]
fn the_glossary_scrolls_by_keys() {
    let mut app = Driver::open();
    for name in ["Help", "Glossary"] {
        app.click(name);
    }
    let top = |app: &Driver| app.0.get_by_label_contains("The symmetric crystal").rect().top();
    let start = top(&app);
    for (key, is_at_start) in
        [(Key::ArrowDown, false), (Key::Home, true), (Key::PageDown, false), (Key::PageUp, true)]
    {
        app.key(key);
        app.0.run_steps(4);
        assert_eq!(top(&app) == start, is_at_start, "{key:?}");
    }
}

#[test]
fn space_plays_after_a_drag_of_the_timeline() {
    let mut app =
        Driver::with("view = crystal\nfineness = 0.25\nprogramme = -1 0 90000\nat_step = 100");
    app.slide("Timeline", &[0.2, 0.01]);
    app.key(Key::Space);
    assert!(app.shows("Pause"));
}

#[test]
fn measuring_the_scale_bar_ends_with_cancel_or_escape_and_changes_nothing() {
    let mut app = Driver::with("view = trace\npicture = example");
    let before = app.settings().clone();
    for (has_dragged, by_key) in [(false, false), (false, true), (true, false), (true, true)] {
        app.click("Measure…");
        if has_dragged {
            app.drag(&[100.0, 150.0, 200.0].map(|x| app.on_screen(0, Vec2::new(x, -100.0))));
            assert!(app.shows("pixels are"));
        }
        if by_key {
            app.key(Key::Escape);
        } else {
            app.click("Cancel");
        }
        assert!(app.shows("Measure…"));
        assert_eq!(*app.settings(), before);
    }
}

#[test]
fn sliders_land_on_round_values_by_pointer_and_by_key() {
    let mut app = Driver::with("level = 2");
    let mut deltas = Vec::new();
    for share in 0..120 {
        app.slide("Shear δ", &[share as f32 / 119.0]);
        deltas.push(app.parameters().delta);
    }
    for round in [0.01, 0.02, 0.05, 0.1, 0.15, 0.2, 0.3] {
        assert!(deltas.contains(&round), "{round} is not among {deltas:?}");
    }
    app.enter("Shear δ value", "0.1");
    app.focus(Role::Slider, "Shear δ");
    for (key, delta) in [(Key::ArrowRight, 0.11), (Key::ArrowLeft, 0.1), (Key::ArrowLeft, 0.098)] {
        app.key(key);
        assert_eq!(app.parameters().delta, delta);
    }
}

#[test]
fn tab_runs_from_left_to_right_in_every_row() {
    for settings in ["level = 2", "view = crystal\nfineness = 0.25"] {
        let mut app = Driver::with(settings);
        app.resize(vec2(1400.0, 900.0));
        let mut places: Vec<egui::Rect> = Vec::new();
        loop {
            app.key(Key::Tab);
            let place = app.focused().rect;
            if places.contains(&place) {
                break;
            }
            places.push(place);
        }
        assert_eq!(places[0], app.find(Role::Button, "File").rect());
        assert!(places.len() > 25);
        for [before, after] in places.array_windows() {
            let shares_row = (before.center().y - after.center().y).abs() < 5.0;
            assert!(!shares_row || before.left() < after.left(), "{before:?} {after:?}");
        }
        app.press(Modifiers::SHIFT, Key::Tab);
        assert_eq!(Some(&app.focused().rect), places.last());
    }
}
