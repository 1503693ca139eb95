//! Dragging the marks of a picture, with a mouse and with a finger.

use egui::CursorIcon;
use figure::{Freedom, Mark, MarkLayer, PagePoint};

use super::*;
use crate::subject::{Control, Handle, View};
use crate::testing::MARKED_EXAMPLE;

const DESK: egui::Vec2 = vec2(1280.0, 900.0);

/// A mark that can be dragged, and where a hand takes it.
#[derive(Clone, Copy, Debug)]
struct Spot {
    control: Control,
    freedom: Freedom,
    at: Pos2,
}

#[derive(Clone, Copy, Debug)]
enum Hand {
    Mouse,
    Finger,
}

impl Driver {
    /// One spot for each control and each direction that the picture offers.
    fn spots(&self) -> Vec<Spot> {
        let Drawn { origin, figure, frames } = self.drawn();
        let mut spots: Vec<Spot> = Vec::new();
        for (panel, frame) in figure.panels().zip(frames) {
            let mut layers: Vec<&MarkLayer> = panel.layers.iter().collect();
            layers.sort_by_key(|layer| !matches!(layer.mark, Mark::Grip(_) | Mark::Points(..)));
            for layer in layers {
                let Some(drag) = &layer.drag else { continue };
                let middle: PagePoint = (frame.rect.min + frame.rect.max) / 2.0;
                let nearest = frame.nearest_on(&layer.mark, middle);
                let at = if drag.freedom == Freedom::WholePanel { Some(middle) } else { nearest };
                let control = Handle::of(drag).unwrap().control;
                let is_new = !spots
                    .iter()
                    .any(|spot| (spot.control, spot.freedom) == (control, drag.freedom));
                if let Some(at) = at.filter(|_| is_new) {
                    spots.push(Spot {
                        control,
                        freedom: drag.freedom,
                        at: *origin + vec2(at.x, at.y),
                    });
                }
            }
        }
        spots
    }

    fn pull(&mut self, hand: Hand, from: Pos2, way: egui::Vec2) {
        let path = [0.0, 0.3, 0.6, 1.0].map(|share| from + share * way);
        match hand {
            Hand::Mouse => self.drag(&path),
            Hand::Finger => self.swipe(&path),
        }
    }

    fn cursor_at(&mut self, at: Pos2) -> CursorIcon {
        self.0.hover_at(at);
        self.0.run_steps(2);
        self.0.output().platform_output.cursor_icon
    }

    fn excess(&self) -> Option<f64> {
        self.results().needle.own.as_ref()?.excess()
    }
}

/// Settings with which the view shows all its handles.
fn case(view: View) -> &'static str {
    match view.name {
        "fork" => "needle = forked\npoints = 4",
        "length" => "needle_length = 6\npoints = 4",
        "convergence" => "to = 4\nelement = triangles\nlevel = 3",
        "crystal" | "experiment" => "programme = -1 0 900; -1 0.3 600",
        "trace" | "micrograph" => MARKED_EXAMPLE,
        _ if view.study().is_some() => "points = 4",
        _ => "",
    }
}

#[test]
fn every_handle_moves_its_setting_by_mouse_and_by_finger_and_undo_takes_that_back() {
    let mut app = Driver::open();
    app.resize(DESK);
    let mut faults = Vec::new();
    let mut controls = std::collections::HashSet::new();
    for &view in View::ALL {
        let level = if view.name == "convergence" { "" } else { "level = 2" };
        let toml = format!("view = {}\n{level}\nfineness = 0.3\n{}", view.name, case(view));
        app.document().receive(&Settings::from_toml(&toml).unwrap(), Carrier::File);
        app.settle();
        for spot in app.spots().into_iter().filter(|spot| spot.control != Control::PULL) {
            controls.insert(spot.control);
            if app.cursor_at(spot.at) == CursorIcon::Default {
                faults.push(format!("{view:?}: the pointer does not change at {spot:?}"));
            }
            for hand in [Hand::Mouse, Hand::Finger] {
                // In some views, the mere hover moves a cursor.
                app.cursor_at(spot.at);
                let before = app.settings().clone();
                let key = spot.control.key().unwrap();
                let way = match spot.freedom {
                    Freedom::Sideways => {
                        vec2(if spot.control == Control::LEVEL { 140.0 } else { 50.0 }, 0.0)
                    }
                    Freedom::Upward => vec2(0.0, -25.0),
                    Freedom::Both | Freedom::WholePanel => vec2(-40.0, -30.0),
                };
                app.pull(hand, spot.at, way);
                if app.settings().written(key) == before.written(key) {
                    faults.push(format!("{view:?}: the {hand:?} did not move {spot:?}"));
                    continue;
                }
                app.undo();
                if *app.settings() != before {
                    faults.push(format!(
                        "{view:?}: Undo left part of the {hand:?}'s drag of {spot:?}"
                    ));
                }
                app.settle();
            }
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(controls.len() >= 24, "{controls:?}");
}

#[test]
fn the_layer_is_as_thick_as_the_hand_makes_it() {
    let mut app = Driver::open();
    let face = |y| app.on_screen(0, Vec2::new(11.0, y));
    let way = face(0.1) - face(0.0);
    let top = face(app.solution().shape.tip_offset.unwrap());
    app.pull(Hand::Mouse, top, way);
    assert_eq!(app.parameters().theta, 0.45);
    app.assert_solved();
}

#[test]
fn a_pulled_needle_lights_up_and_springs_back_and_no_setting_changes() {
    let mut app = Driver::open();
    app.resize(DESK);
    let before = app.settings().clone();
    let spots: Vec<_> =
        app.spots().into_iter().filter(|spot| spot.control == Control::PULL).collect();
    assert_eq!(spots.len(), 3, "a face, the tip and the length");
    for (spot, hand) in spots.iter().flat_map(|spot| [(spot, Hand::Mouse), (spot, Hand::Finger)]) {
        let way = if spot.freedom == Freedom::Upward { vec2(0.0, 25.0) } else { vec2(120.0, 0.0) };
        let path = [0.0, 0.5, 1.0].map(|share| spot.at + share * way);
        match hand {
            Hand::Mouse => app.hold(&path),
            Hand::Finger => app.touch(&path),
        }
        app.wait_until(|app| app.excess().is_some() && app.session().job().is_none());
        app.0.run_steps(2);
        let held = app.excess().unwrap();
        assert!(held > 0.02, "{spot:?}");
        let marks = || app.panel(0).layers.iter().map(|layer| &layer.mark);
        assert!(marks().any(|mark| matches!(mark, Mark::Field(..))));
        assert!(
            marks().any(|mark| matches!(mark, Mark::Caption(text) if text.contains("more energy")))
        );
        match hand {
            Hand::Mouse => app.0.drop_at(path[2]),
            Hand::Finger => app.lift(path[2]),
        }
        app.wait_until(|app| app.results().needle.live.steps_taken.is_some());
        let mut steps = Vec::new();
        let mut last = held;
        while let Some(excess) = app.excess() {
            steps.extend(app.results().needle.live.steps_taken);
            last = excess;
            app.0.step();
        }
        assert!(
            last.abs() < 1e-7 && steps.is_sorted() && steps.first() < steps.last(),
            "{steps:?}"
        );
        app.assert_solved();
        assert_eq!(*app.settings(), before);
    }
}

#[test]
fn the_red_dot_of_a_live_plot_moves_its_slider() {
    let mut app = Driver::open();
    app.resize(DESK);
    for hand in [Hand::Mouse, Hand::Finger] {
        let plot = app.0.get_by_label_contains("Plot of Needle length").rect();
        let panels = crate::subject::needle::views::look::plots::plots(
            &app.window().shared.scene(Default::default()),
        );
        let (panel, _) = &panels[0];
        let place = |axis: &figure::Axis, value| {
            let span = axis.span.map(f64::ln);
            ((f64::ln(value) - span.0) / span.length()) as f32
        };
        let height = 1.0 - place(&panel.y, app.solution().shape.needle_length);
        let [from, to] =
            [0.1, 0.03].map(|delta| plot.lerp_inside([place(&panel.x, delta), height]));
        assert_eq!(app.cursor_at(from), CursorIcon::ResizeHorizontal);
        app.pull(hand, from, to - from);
        assert_close(app.parameters().delta, 0.03, 0.01);
        app.undo();
        assert_eq!(app.parameters().delta, 0.1);
        app.settle();
    }
}

#[test]
fn a_picture_pans_only_once_it_is_zoomed() {
    let mut app = Driver::open();
    let in_block = app.on_screen(1, Vec2::new(-1.5, 0.3));
    app.pull(Hand::Mouse, in_block, vec2(90.0, 10.0));
    assert!(!app.settings().options.locks.is_zoomed());
}

#[test]
fn a_lesson_has_only_the_grips_of_the_controls_that_it_offers() {
    let mut app = Driver::open();
    for name in LessonName::all() {
        app.0.state_mut().follow_link(&format!("lesson={name}"));
        app.0.run_steps(3);
        let offered = &name.lesson().steps[0].state.controls;
        for layer in app.figure().panels().flat_map(|panel| &panel.layers) {
            let handle = layer.drag.as_ref().and_then(Handle::of);
            assert!(layer.name != "grips" || offered.contains(&handle.unwrap().control), "{name}");
        }
    }
}
