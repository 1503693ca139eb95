//! The real window, driven as a user would drive it. The harness itself fails on a missing glyph
//! and on a control with no accessible name.

mod alloy;
mod document;
mod files;
mod forms;
mod front;
mod keyboard;
mod kinds;
mod lessons;
mod links;
mod loading;
mod material;
mod memory;
mod micrograph;
mod random;
mod screens;
mod sliders;
mod small;
mod transform;
mod views;

use std::any::Any;
use std::path::Path;
use std::sync::Arc;
use std::time::{Duration, Instant};

use base::notation::Choice;
use egui::{Key, Pos2, Role, vec2};
use egui_kittest::kittest::Queryable;
use egui_kittest::{Harness, Node};
use figure::Figure;
use physics::model::{Needle, Parameters, Vec2};
use physics::solve::{Solution, solve};
use test_support::assert_close;

use crate::app::screens::needle::Session;
use crate::app::shell::Window;
use crate::app::{Memory, Recalled};
use crate::lesson::LessonName;
use crate::settings::{Carrier, Settings};
use crate::subject::Need;

struct Driver(Harness<'static, Window>);

/// The place and the solved point of one of a chart's targets.
fn target((at, point): &(Vec2, Arc<dyn Any + Send + Sync>)) -> (Vec2, Solution) {
    (*at, *point.downcast_ref().unwrap())
}

impl Driver {
    fn open() -> Self {
        Self::recalling(Recalled::default())
    }

    fn with(toml: &str) -> Self {
        let mut recalled = Recalled::default();
        recalled.memory.settings = Settings::from_toml(toml).unwrap();
        Self::recalling(recalled)
    }

    fn recalling(recalled: Recalled) -> Self {
        let builder = Harness::builder().with_size(vec2(1024.0, 640.0));
        let mut driver = Self(
            builder.build_eframe(|context| Window::new(&context.egui_ctx, recalled, None, false)),
        );
        driver.settle();
        driver
    }

    fn window(&self) -> &Window {
        self.0.state()
    }

    fn settings(&self) -> &Settings {
        &self.window().shared.document
    }

    fn resize(&mut self, size: egui::Vec2) {
        self.0.set_size(size);
        self.settle();
    }

    fn follow(&mut self, link: &str) {
        self.0.state_mut().follow_link(link);
        self.settle();
    }

    /// The window as it opens again, after this one has closed.
    fn reopen(mut self, state: &Path) -> Self {
        eframe::App::on_exit(self.0.state_mut(), None);
        Self::recalling(Memory::recall(state.to_owned()))
    }

    #[track_caller]
    fn typed(&self, name: &str) -> String {
        self.find(Role::TextInput, name).value().unwrap()
    }

    fn session(&self) -> &Session {
        &self.window().screens.needle.session
    }

    /// Chooses a view from the gallery.
    fn choose(&mut self, title: &str) {
        self.click("Views");
        self.click(title);
    }

    fn parameters(&self) -> Parameters {
        self.settings().parameters
    }

    fn figure(&self) -> &Figure {
        &self.window().canvas.drawn.as_ref().unwrap().1
    }

    /// Where a point of one panel is on the screen.
    fn on_screen(&self, panel: usize, point: Vec2) -> Pos2 {
        let (origin, _, frames) = self.window().canvas.drawn.as_ref().unwrap();
        let at = frames[panel].project(point);
        *origin + vec2(at.x, at.y)
    }

    #[track_caller]
    fn wait_until(&mut self, condition: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        while !condition(self) {
            assert!(began.elapsed() < Duration::from_secs(120), "the window never got there");
            std::thread::sleep(Duration::from_millis(1));
            self.0.step();
        }
    }

    /// Runs until all background work is in and drawn.
    #[track_caller]
    fn settle(&mut self) {
        for _ in 0..2 {
            self.0.run_steps(2);
            self.wait_until(|driver| !driver.window().is_busy());
        }
        self.0.step();
    }

    fn shows(&self, text: &str) -> bool {
        self.0.query_all_by_label_contains(text).next().is_some()
    }

    #[track_caller]
    fn find<'a>(&'a self, role: Role, name: &'a str) -> Node<'a> {
        self.0.get_by_role_and_label(role, name)
    }

    #[track_caller]
    fn click(&mut self, name: &str) {
        self.0.get_all_by_label(name).last().unwrap().click();
        self.0.run_steps(3);
    }

    fn press(&mut self, modifiers: egui::Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.0.run_steps(2);
    }

    /// Types over the text of a field, and ends with a key.
    #[track_caller]
    fn type_in(&mut self, name: &str, text: &str, end: Key) {
        self.find(Role::TextInput, name).focus();
        self.0.run_steps(2);
        self.press(egui::Modifiers::COMMAND, Key::A);
        self.find(Role::TextInput, name).type_text(text);
        self.0.step();
        self.press(egui::Modifiers::NONE, end);
    }

    /// Presses at the first point, moves through the others, and leaves the button down.
    fn hold(&mut self, path: &[Pos2]) {
        self.0.hover_at(path[0]);
        self.0.drag_at(path[0]);
        self.0.step();
        for &point in path {
            self.0.hover_at(point);
            self.0.step();
        }
    }

    fn drag(&mut self, path: &[Pos2]) {
        self.hold(path);
        self.0.drop_at(path[path.len() - 1]);
        self.0.run_steps(2);
    }

    /// The points at some shares of a slider's length.
    #[track_caller]
    fn along(&self, slider: &str, shares: &[f32]) -> Vec<Pos2> {
        let rect = self.find(Role::Slider, slider).rect().shrink(1.0);
        shares.iter().map(|&share| rect.lerp_inside([share, 0.5])).collect()
    }

    #[track_caller]
    fn slide(&mut self, slider: &str, shares: &[f32]) {
        self.drag(&self.along(slider, shares));
    }

    fn solution(&self) -> Solution {
        self.session().needle.as_ref().unwrap().solution.unwrap()
    }

    /// Checks the result on screen against a cold solve, if the view shows one.
    #[track_caller]
    fn assert_solved(&mut self) {
        self.settle();
        if !self.settings().view.needs(Need::Needle) {
            return;
        }
        let (shown, cold) = (self.solution(), solve(&self.parameters()));
        assert_eq!((shown.parameters, shown.status), (cold.parameters, cold.status));
        assert_eq!(shown.error.is_some(), cold.error.is_some());
        if cold.is_converged() {
            assert_close(shown.energy, cold.energy, 1e-9);
            if cold.needle != Needle::Blunt {
                assert_close(shown.length().unwrap(), cold.length().unwrap(), 1e-5);
            }
        }
    }
}

fn named_lesson(name: &str) -> LessonName {
    LessonName::parse(name).unwrap()
}
