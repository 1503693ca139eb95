//! The window on a phone, and on a small screen.

use figure::{Item, Layout, Proportions, Scale, Style, Theme};

use super::*;
use crate::lesson::LessonName;
use crate::subject::{Colouring, Subject, View};
use crate::testing::{MARKED_EXAMPLE, text_faults};

const PHONE: egui::Vec2 = vec2(390.0, 720.0);
const SMALL: egui::Vec2 = vec2(640.0, 480.0);

/// The settings with which a view is tried.
fn cases(view: View) -> Vec<&'static str> {
    match view.subject() {
        Subject::Needle if view.name == "convergence" => vec!["to = 4"],
        Subject::Needle if view.study().is_some() => vec!["points = 4"],
        Subject::Needle if view.restriction.is_some() => vec![""],
        Subject::Needle => vec!["", "needle = reverse\ntheta = 0.6\ndelta = 0.05\ncolour = stress"],
        Subject::Transform => vec![
            "programme = -1 0 900; -1 0.3 600",
            "specimen = grain\nprogramme = -1 0 900\ncolour = stress",
            "specimen = polycrystal\nprogramme = -1 0 900",
            "specimen = interface\nprogramme = -1 0 900",
            "specimen = macrotwin\nprogramme = -1 0 300",
        ],
        Subject::Alloy => vec![
            "",
            "alloy = cu-al-ni",
            "alloy = fe7pd3",
            "parent = 3\ncell = 2.9 4.1 4.5 88 96 93",
        ],
        Subject::Micrograph => vec![MARKED_EXAMPLE],
    }
}

impl Driver {
    /// What cannot be read in the figure on the canvas.
    fn unreadable(&mut self) -> Vec<String> {
        let canvas = &mut self.0.state_mut().canvas;
        let Drawn { figure, frames, .. } = canvas.drawn.clone().unwrap();
        let layout = Layout { drawing: canvas.last.take().unwrap(), frames };
        let mut faults = text_faults(&layout);
        let style = Style::new(Theme::Light, self.window().font_size.unwrap());
        for (number, (panel, frame)) in (1..).zip(figure.panels().zip(&layout.frames)) {
            let least = if panel.proportions == Proportions::Free && panel.y.scale != Scale::Bare {
                55.0
            } else {
                40.0
            };
            if frame.rect.size().y < least || frame.rect.size().x < 150.0 {
                faults.push(format!("panel {number} has the size {:?}", frame.rect.size()));
            }
            for (axis, ticks) in
                [(&frame.x, frame.x_ticks(&style)), (&frame.y, frame.y_ticks(&style))]
            {
                if axis.scale != Scale::Bare && ticks.major.len() < 2 {
                    faults.push(format!("panel {number} has too few ticks for “{}”", axis.title));
                }
            }
        }
        let items = layout.drawing.groups.iter().flat_map(|group| &group.items);
        let tiny = items.filter_map(|item| match item {
            Item::Text(text) if text.size < 8.0 => {
                Some(format!("“{}” has the size {}", text.text, text.size))
            }
            _ => None,
        });
        faults.into_iter().chain(tiny.take(1)).collect()
    }

    /// Whether a widget is whole on the screen, and is the one that a finger there would hit.
    fn is_in_sight(&self, node: &Node<'_>) -> bool {
        self.0.ctx.interactive_rects_last_pass().iter().any(|rect| {
            rect.expand(1.0).contains_rect(node.rect())
                && rect.height() < node.rect().height() + 2.0
        })
    }
}

#[test]
fn every_view_gives_each_panel_a_readable_size_and_each_axis_two_ticks() {
    let mut app = Driver::open();
    let mut faults = Vec::new();
    for &view in View::ALL {
        for case in cases(view) {
            let toml = format!("view = {}\nlevel = 2\nfineness = 0.3\n{case}", view.name);
            app.document().receive(&Settings::from_toml(&toml).unwrap(), Carrier::File);
            for size in [PHONE, SMALL] {
                app.resize(size);
                faults.extend(
                    app.unreadable()
                        .into_iter()
                        .map(|fault| format!("{view:?}, {case:.30}, {size:?}: {fault}")),
                );
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
fn a_figure_that_outgrows_the_canvas_scrolls_to_its_last_panel_and_does_not_pan() {
    let mut app = Driver::with("view = plots");
    app.resize(PHONE);
    let bottom = |app: &Driver| {
        let Drawn { origin, frames, .. } = app.drawn();
        origin.y + frames.last().unwrap().rect.max.y
    };
    let sliders = app.find(Role::Slider, "Shear δ").rect().top();
    assert!(bottom(&app) > sliders);
    for _ in 0..3 {
        app.swipe(&[360.0, 340.0, 250.0, 150.0].map(|y| Pos2::new(200.0, y)));
    }
    assert!(bottom(&app) < sliders - 40.0);
    assert!(!app.settings().options.locks.is_zoomed());
}

#[test]
fn a_finger_on_a_slider_scrolls_if_it_moves_up_and_slides_if_it_taps_or_moves_sideways() {
    let mut app = Driver::open();
    app.resize(PHONE);
    let start = app.along("Volume fraction θ", &[0.8])[0];
    app.swipe(&[0.0, 3.0, 15.0, 40.0].map(|up| start + vec2(0.2 * up, -up)));
    assert_eq!(app.parameters().theta, 0.25);
    let scrolled = app.along("Volume fraction θ", &[0.8])[0];
    assert!(scrolled.y < start.y - 20.0);
    let start = scrolled;
    app.swipe(&[start]);
    assert!(app.parameters().theta > 0.7);
    app.swipe(&[0.0, 20.0, 150.0].map(|left| start + vec2(-left, 3.0)));
    assert!(app.parameters().theta < 0.5);
}

#[test]
fn the_colours_can_be_chosen_where_the_tools_are_folded() {
    let mut app = Driver::open();
    app.click("Show");
    app.click(Colouring::Stress.label());
    assert_eq!(app.settings().options.colouring, Colouring::Stress);
}

#[test]
fn the_offer_of_a_better_needle_and_the_first_slider_of_each_lesson_are_in_sight() {
    for size in [PHONE, SMALL] {
        let mut app = Driver::with("theta = 0.6");
        app.resize(size);
        assert!(app.is_in_sight(&app.find(Role::Button, "Show the better needle")));
        for name in LessonName::all() {
            app.0.state_mut().follow_link(&format!("lesson={name}"));
            app.0.run_steps(8);
            let slider = app.0.query_all_by_role(Role::Slider).next();
            let leave = app.find(Role::Button, "Leave");
            assert!(app.is_in_sight(&leave), "lesson {name}");
            assert!(leave.rect().bottom() < size.y, "lesson {name}");
            assert!(
                slider.is_none_or(|slider| slider.rect().bottom() < leave.rect().top()),
                "lesson {name}"
            );
        }
    }
}

#[test]
fn a_swipe_still_scrolls_after_a_pinch() {
    let mut app = Driver::with("view = plots");
    app.resize(PHONE);
    app.pinch(app.on_screen(0, Vec2::new(0.03, 10.0)));
    let locks = app.settings().options.locks.clone();
    assert!(locks.is_zoomed());
    let top = app.drawn().origin.y;
    app.swipe(&[360.0, 340.0, 250.0].map(|y| Pos2::new(120.0 + 0.02 * y, y)));
    assert!(app.drawn().origin.y < top - 80.0);
    assert_eq!(app.settings().options.locks, locks);
}

#[test]
fn a_quick_tap_on_a_point_of_a_study_loads_it() {
    let mut app = Driver::with("view = delta\npoints = 4\nlevel = 2");
    app.resize(PHONE);
    let (at, point) = target(&app.panel(0).targets[1]);
    app.tap(app.on_screen(0, at) + vec2(6.0, 6.0));
    assert_eq!(app.parameters(), point.parameters);
}
