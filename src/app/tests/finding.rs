//! Finding a view, and messages and buttons that keep their places.

use egui::Modifiers;

use super::*;
use crate::subject::View;

impl Driver {
    fn search(&mut self, words: &str) -> Vec<&'static str> {
        self.click("Views");
        self.find(Role::TextInput, "Search the views").type_text(words);
        self.0.run_steps(2);
        let is_offered =
            |view: &&View| self.0.query_by_role_and_label(Role::Button, view.title).is_some();
        View::ALL.iter().filter(is_offered).map(|view| view.name).collect()
    }

    fn frames_on_screen(&self) -> Vec<egui::Rect> {
        let Drawn { origin, frames, .. } = self.drawn();
        let on_screen = |at: figure::PagePoint| *origin + vec2(at.x, at.y);
        frames
            .iter()
            .map(|frame| {
                egui::Rect::from_min_max(on_screen(frame.rect.min), on_screen(frame.rect.max))
            })
            .collect()
    }
}

#[test]
fn the_search_knows_what_a_view_is_about_on_any_screen() {
    let mut app = Driver::with("level = 2");
    for (words, found, missed) in [
        ("stress", &["needle", "diagram", "loops"][..], "lattice"),
        ("Forks", &["fork", "branching"], "needle"),
        ("habit pl", &["habit"], "pattern"),
    ] {
        let names = app.search(words);
        assert!(
            found.iter().all(|name| names.contains(name)) && !names.contains(&missed),
            "{names:?}"
        );
        app.click("Close");
    }
    assert!(app.search("zzz").is_empty() && app.shows("No view has these words"));
    app.click("Close");
    app.search("habit plane");
    app.key(Key::Enter);
    assert_eq!(app.settings().view.name, "habit");
}

#[test]
fn back_and_forward_return_to_views_and_leave_the_sliders_alone() {
    let mut app = Driver::with("level = 2");
    assert!(app.is_disabled(Role::Button, "Back"));
    app.choose("Pattern");
    app.click("Alloy");
    app.press(Modifiers::ALT, Key::ArrowLeft);
    app.slide("Shear δ", &[0.68, 0.5]);
    let delta = app.parameters().delta;
    for (key, name) in [
        (Key::ArrowLeft, "needle"),
        (Key::ArrowLeft, "needle"),
        (Key::ArrowRight, "pattern"),
        (Key::ArrowRight, "habit"),
    ] {
        app.press(Modifiers::ALT, key);
        assert_eq!((app.settings().view.name, app.parameters().delta), (name, delta));
    }
    app.click("Back");
    app.choose("Lattice");
    assert!(app.is_disabled(Role::Button, "Forward"));
}

#[test]
fn a_notice_covers_and_moves_nothing_in_any_view_at_any_size() {
    let long = "This warning goes on and on. ".repeat(30);
    let mut app = Driver::with("level = 2\nfineness = 0.3\npicture = example");
    for &view in View::ALL {
        app.document().show(view);
        for size in [vec2(390.0, 720.0), vec2(640.0, 480.0), vec2(1920.0, 1080.0)] {
            app.0.set_size(size);
            app.0.run_steps(3);
            let canvas = app.0.get_by_role_and_label(Role::Image, view.summary).rect().min;
            app.0.state_mut().shared.notices.warn(&long);
            app.0.run_steps(2);
            let notice = app.0.get_by_label_contains("This warning goes on").rect();
            let own =
                ["More of the message", "Dismiss"].map(|name| app.find(Role::Button, name).rect());
            let mut others = app.0.ctx.interactive_rects_last_pass();
            others.retain(|rect| !own.iter().any(|own| own.expand(1.0).contains_rect(*rect)));
            others.retain(|rect| {
                !notice.expand(1.0).contains_rect(*rect) && rect.area() < 0.99 * size.x * size.y
            });
            for other in others.into_iter().chain(app.frames_on_screen()) {
                let is_covered =
                    own.iter().chain([&notice]).any(|rect| rect.shrink(0.5).intersects(other));
                assert!(!is_covered, "{view:?} at {size:?}: {other:?} under {notice:?}");
            }
            assert_eq!(app.0.get_by_role_and_label(Role::Image, view.summary).rect().min, canvas);
            app.click("Dismiss");
            assert!(!app.shows("This warning"));
        }
    }
}

#[test]
fn a_bad_links_warning_ends_with_the_next_link_or_change() {
    let mut app = Driver::with("level = 2");
    for ending in [
        |app: &mut Driver| app.follow("lesson=1"),
        |app: &mut Driver| app.enter("Shear δ value", "0.2"),
    ] {
        app.follow("delta=7&level=2");
        assert!(app.shows("Part of the link was left out"));
        ending(&mut app);
        assert!(!app.shows("Part of the link"));
    }
}

#[test]
fn the_slider_of_delta_has_one_place_in_all_of_the_needles_views() {
    let mut app = Driver::with("level = 2");
    let place = app.find(Role::Slider, "Shear δ").rect().min;
    for view in crate::subject::Subject::Needle.views() {
        app.document().show(view);
        app.0.run_steps(3);
        if let Some(slider) = app.0.query_by_role_and_label(Role::Slider, "Shear δ") {
            assert_eq!(slider.rect().min, place, "{view:?}");
        }
    }
}

#[test]
fn pin_and_a_lessons_buttons_stay_under_the_pointer() {
    let mut app = Driver::with("view = crystal\nfineness = 0.25\nprogramme = -1 0 900");
    let pin = app.find(Role::Button, "Pin").rect();
    app.click_and_settle("Pin");
    assert_eq!(app.find(Role::Button, "Pin").rect(), pin);
    let mut places = Vec::new();
    for link in ["lesson=1", "lesson=1&lesson-step=2", "lesson=5&lesson-step=3"] {
        app.0.state_mut().follow_link(link);
        app.0.run_steps(5);
        places.push(app.find(Role::Button, "Leave").rect());
    }
    assert!(places.iter().all(|place| (place.min - places[0].min).length() < 1.0), "{places:?}");
}

#[test]
fn the_needle_leads_to_the_macrotwin_with_one_click() {
    let mut app = Driver::with("fineness = 0.25\ntheta = 0.3");
    app.click("See it in a whole crystal");
    app.wait_until(|app| {
        app.results().transform.snapshot.as_ref().is_some_and(|shown| shown.now.step > 0)
    });
    let setup = &app.results().transform.snapshot.as_ref().unwrap().request.setup;
    assert_eq!((setup.specimen, setup.theta), (physics::transform::Specimen::Macrotwin, 0.3));
}
