//! The real window, driven as a user would drive it. The harness itself fails on a missing glyph
//! and on a control with no accessible name.

mod alloy;
mod document;
mod files;
mod finding;
mod forms;
mod handles;
mod keyboard;
mod kinds;
mod lessons;
mod links;
mod loading;
mod material;
mod micrograph;
mod random;
mod screens;
mod sliders;
mod small;
mod touch;
mod transform;
mod tray;
mod views;

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::{Duration, Instant};

use base::notation::Choice;
use egui::{Key, Pos2, Role, vec2};
use egui_kittest::kittest::{NodeT, Queryable};
use egui_kittest::{Harness, Node};
use figure::{Figure, Panel};
use physics::model::{Needle, Parameters, Vec2};
use physics::solve::{Solution, solve};
use test_support::assert_close;

use crate::app::screens::needle::Session;
use crate::app::shell::{Drawn, Window};
use crate::app::{Action, Document, Launch, Memory, Recalled};
use crate::lesson::LessonName;
use crate::settings::{Carrier, Settings};
use crate::subject::{Need, Results};

struct Driver(Harness<'static, Window>);

/// The place and the solved point of one of a chart's targets.
fn target(target: &figure::ClickTarget) -> (Vec2, Solution) {
    (target.at, *target.value().unwrap())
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

    /// The window that keeps its state in this file.
    fn remembering(state: &Path) -> Self {
        Self::recalling(Memory::recall(state.to_owned()))
    }

    fn recalling(recalled: Recalled) -> Self {
        let builder = Harness::builder().with_size(vec2(1024.0, 640.0));
        let launch = Launch { recalled, ..Launch::default() };
        let mut driver =
            Self(builder.build_eframe(|context| Window::new(&context.egui_ctx, launch)));
        driver.settle();
        driver
    }

    fn window(&self) -> &Window {
        self.0.state()
    }

    fn settings(&self) -> &Settings {
        &self.window().shared.document
    }

    fn document(&mut self) -> &mut Document {
        &mut self.0.state_mut().shared.document
    }

    fn results(&self) -> &Results {
        &self.window().shared.results
    }

    fn ask(&mut self, action: Action) {
        self.0.state_mut().shared.actions.push(action);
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
        Self::remembering(state)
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
        let words = if title.starts_with("Fig") { "paper's figures" } else { title };
        self.find(Role::TextInput, "Search the views").type_text(words);
        self.0.run_steps(2);
        self.0.get_all_by_role_and_label(Role::Button, title).last().unwrap().click();
        self.0.run_steps(3);
    }

    fn parameters(&self) -> Parameters {
        self.settings().parameters
    }

    fn drawn(&self) -> &Drawn {
        self.window().canvas.drawn.as_ref().unwrap()
    }

    fn figure(&self) -> &Figure {
        &self.drawn().figure
    }

    fn panel(&self, index: usize) -> &Panel {
        self.figure().panels().nth(index).unwrap()
    }

    /// Where a point of one panel is on the screen.
    fn on_screen(&self, panel: usize, point: Vec2) -> Pos2 {
        let Drawn { origin, frames, .. } = self.drawn();
        let at = frames[panel].project(point);
        *origin + vec2(at.x, at.y)
    }

    #[track_caller]
    fn wait_until(&mut self, condition: impl Fn(&Self) -> bool) {
        let began = Instant::now();
        while !condition(self) {
            assert!(began.elapsed() < Duration::from_secs(120), "the window never got there");
            // In a long wait, frames would take the cores from the work that is waited for.
            let pause =
                (began.elapsed() / 10).clamp(Duration::from_millis(1), Duration::from_millis(30));
            std::thread::sleep(pause);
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

    #[track_caller]
    fn click_and_settle(&mut self, name: &str) {
        self.click(name);
        self.settle();
    }

    #[track_caller]
    fn is_disabled(&self, role: Role, name: &str) -> bool {
        self.find(role, name).accesskit_node().is_disabled()
    }

    #[track_caller]
    fn focus(&mut self, role: Role, name: &str) {
        self.find(role, name).focus();
        self.0.run_steps(2);
    }

    fn key(&mut self, key: Key) {
        self.press(egui::Modifiers::NONE, key);
    }

    fn undo(&mut self) {
        self.press(egui::Modifiers::COMMAND, Key::Z);
    }

    fn press(&mut self, modifiers: egui::Modifiers, key: Key) {
        self.0.key_press_modifiers(modifiers, key);
        self.0.run_steps(2);
    }

    /// Types over the text of a field, and ends with a key.
    #[track_caller]
    fn type_in(&mut self, name: &str, text: &str, end: Key) {
        self.focus(Role::TextInput, name);
        self.press(egui::Modifiers::COMMAND, Key::A);
        self.find(Role::TextInput, name).type_text(text);
        self.0.step();
        self.press(egui::Modifiers::NONE, end);
    }

    #[track_caller]
    fn enter(&mut self, name: &str, text: &str) {
        self.type_in(name, text, Key::Enter);
    }

    #[track_caller]
    fn enter_and_settle(&mut self, name: &str, text: &str) {
        self.enter(name, text);
        self.settle();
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

    fn drag_and_settle(&mut self, path: &[Pos2]) {
        self.drag(path);
        self.settle();
    }

    #[track_caller]
    fn slide_and_settle(&mut self, slider: &str, shares: &[f32]) {
        self.drag_and_settle(&self.along(slider, shares));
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
        let shown = self.solution();
        let cold = solve(&self.parameters());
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

/// A path in a new folder, which is deleted when it is dropped.
fn scratch(name: &str) -> (tempfile::TempDir, PathBuf) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    (folder, path)
}

fn named_lesson(name: &str) -> LessonName {
    LessonName::parse(name).unwrap()
}
