//! Fingers on the screen, with the events that a browser sends for them.

use egui::{Event, TouchPhase};

use super::*;

fn finger(id: u64, phase: TouchPhase, pos: Pos2) -> Event {
    Event::Touch {
        device_id: egui::TouchDeviceId(0),
        id: egui::TouchId(id),
        phase,
        pos,
        force: None,
    }
}

fn button(pressed: bool, pos: Pos2) -> Event {
    Event::PointerButton {
        pos,
        button: egui::PointerButton::Primary,
        pressed,
        modifiers: Default::default(),
    }
}

fn landing(at: Pos2) -> [Event; 2] {
    [button(true, at), finger(0, TouchPhase::Start, at)]
}

fn lifting(at: Pos2) -> [Event; 3] {
    [button(false, at), Event::PointerGone, finger(0, TouchPhase::End, at)]
}

impl Driver {
    fn frame_with(&mut self, events: impl IntoIterator<Item = Event>) {
        self.0.input_mut().events.extend(events);
        self.0.step();
    }

    /// Lands at the first point, moves through the others, and stays down.
    pub(super) fn touch(&mut self, path: &[Pos2]) {
        self.frame_with(landing(path[0]));
        for &at in &path[1..] {
            self.frame_with([Event::PointerMoved(at), finger(0, TouchPhase::Move, at)]);
        }
    }

    pub(super) fn lift(&mut self, at: Pos2) {
        self.frame_with(lifting(at));
    }

    pub(super) fn swipe(&mut self, path: &[Pos2]) {
        self.touch(path);
        self.lift(path[path.len() - 1]);
        self.0.run_steps(2);
    }

    /// A tap that begins and ends between two frames.
    pub(super) fn tap(&mut self, at: Pos2) {
        self.frame_with(landing(at).into_iter().chain(lifting(at)));
        self.0.run_steps(3);
    }

    /// Spreads two fingers.
    pub(super) fn pinch(&mut self, centre: Pos2) {
        let fingers = |gap: f32| [centre - vec2(gap, 0.0), centre + vec2(gap, 0.0)];
        let [first, second] = fingers(15.0);
        self.frame_with(landing(first).into_iter().chain([finger(1, TouchPhase::Start, second)]));
        for [first, second] in [15.0, 20.0, 30.0].map(fingers) {
            let moves = [finger(0, TouchPhase::Move, first), finger(1, TouchPhase::Move, second)];
            self.frame_with([Event::PointerMoved(first)].into_iter().chain(moves));
        }
        let [first, second] = fingers(30.0);
        self.frame_with([finger(1, TouchPhase::End, second)].into_iter().chain(lifting(first)));
        self.0.run_steps(2);
    }
}
