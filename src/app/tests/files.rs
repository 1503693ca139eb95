//! Opening and exporting files.

use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use egui::{Key, Modifiers};
use figure::Theme;

use super::{Driver, scratch};
use crate::export;
use crate::settings::{InputError, Settings};

#[derive(Debug)]
struct Dropped(PathBuf);

impl egui::DroppedFile for Dropped {
    fn path(&self) -> &Path {
        &self.0
    }

    fn bytes(&self) -> Result<Vec<u8>, String> {
        fs::read(&self.0).map_err(|error| error.to_string())
    }
}

impl Driver {
    pub fn drop_file(&mut self, path: &Path) {
        self.0.input_mut().dropped_files.push(Arc::new(Dropped(path.to_owned())));
        self.settle();
    }

    pub fn export_to(&mut self, path: &Path) {
        self.press(Modifiers::COMMAND, Key::E);
        self.enter("File path", path.to_str().unwrap());
    }
}

#[test]
fn an_exported_figure_reopens_by_menu_and_by_dropping() {
    let (_folder, path) = scratch("aiguille à l'échelle.svg");
    let mut app = Driver::with("delta = 0.07\nview = pattern\ncolour = stress\npinned.delta = 0.2");
    app.export_to(&path);
    app.wait_until(|app| app.shows("Saved"));

    let mut other = Driver::open();
    other.drop_file(&path);
    assert_eq!(other.settings(), app.settings());
    let mut other = Driver::open();
    other.press(Modifiers::COMMAND, Key::O);
    other.enter("File path", path.to_str().unwrap());
    other.assert_solved();
    assert_eq!(other.settings(), app.settings());
}

#[test]
fn it_asks_before_overwriting_and_says_why_it_cannot_write() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("old.pdf");
    fs::write(&path, "old").unwrap();
    let mut app = Driver::open();
    app.export_to(&folder.path().join("missing/new.pdf"));
    app.wait_until(|app| app.shows("does not exist"));
    app.enter("File path", path.to_str().unwrap());
    assert!(app.shows("old.pdf already exists"));
    assert_eq!(fs::read(&path).unwrap(), b"old");
    app.click("Replace it");
    app.wait_until(|app| app.shows("Saved"));
    assert_eq!(&open_settings(&path).unwrap(), app.settings());
}

#[test]
fn a_typed_extension_chooses_the_format() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = Driver::open();
    app.press(Modifiers::COMMAND, Key::E);
    for (name, format) in
        [("a.csv", "Profiles as CSV"), ("a.TIFF", "Figure as TIFF"), ("a.png", "Figure as PNG")]
    {
        app.type_in("File path", folder.path().join(name).to_str().unwrap(), Key::End);
        assert_eq!(app.find(egui::Role::ComboBox, "Format").value().as_deref(), Some(format));
    }
    app.click("Save");
    app.wait_until(|app| app.shows("Saved"));
    assert!(fs::read(folder.path().join("a.png")).unwrap().starts_with(b"\x89PNG"));
}

#[test]
fn a_bad_file_leaves_the_state_alone() {
    let (_folder, path) = scratch("bad.toml");
    fs::write(&path, "theta = 0.5\ndelta = 7").unwrap();
    let mut app = Driver::with("delta = 0.2");
    let before = app.settings().clone();
    app.drop_file(&path);
    assert!(app.shows("bad.toml, line 2: delta"));
    assert_eq!(*app.settings(), before);
}

#[test]
fn the_state_is_remembered_and_a_damaged_one_is_set_aside() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("state.toml");
    fs::write(&path, "delta = 0.1\nthe").unwrap();
    let mut app = Driver::remembering(&path);
    assert!(app.shows("could not be read"));
    assert!(app.shows("New to martensite?"));
    assert_eq!(fs::read(folder.path().join("state-damaged.toml")).unwrap(), b"delta = 0.1\nthe");

    app.slide("Shear δ", &[0.68, 0.3]);
    app.click("Window");
    app.click("Light theme");
    eframe::App::on_exit(app.0.state_mut(), None);
    let again = Driver::remembering(&path);
    assert_eq!((again.settings(), again.window().theme), (app.settings(), Some(Theme::Light)));
    assert!(!again.shows("New to martensite?"));
}

#[test]
fn one_key_copies_the_figure() {
    let mut app = Driver::with("size = one-column\ndpi = 100");
    app.0.key_press(Key::C);
    app.wait_until(|app| {
        let commands = &app.0.output().platform_output.commands;
        commands.iter().any(|command| matches!(command, egui::OutputCommand::CopyImage(image) if image.width() == 335))
    });
}

fn open_settings(path: &Path) -> Result<Settings, InputError> {
    Settings::from_toml(&export::open(path)?.text)
}

#[test]
fn nothing_is_saved_while_a_field_is_refused_and_its_text_stays_to_be_corrected() {
    let (_folder, path) = scratch("a.svg");
    let mut app = Driver::open();
    app.press(Modifiers::COMMAND, Key::E);
    app.type_in("File path", path.to_str().unwrap(), Key::End);
    app.type_in("Width value", "90", Key::End);
    app.click_and_settle("Save");
    assert!(app.shows("has no unit"));
    assert!(app.shows("Correct “Width”"));
    assert!(!app.shows("Saved"));
    assert_eq!(app.typed("Width value"), "90");
    app.type_in("Width value", "90 mm", Key::End);
    app.click("Save");
    app.wait_until(|app| app.shows("Saved"));
    assert_eq!(open_settings(&path).unwrap().page.size, crate::settings::PageSize::Width(90.0));

    app.press(Modifiers::COMMAND, Key::E);
    app.type_in("Width value", "7", Key::Tab);
    app.click("Cancel");
    app.press(Modifiers::COMMAND, Key::E);
    assert_eq!(app.typed("Width value"), "90 mm");
}

#[test]
fn typing_replaces_the_files_name_and_a_new_format_keeps_all_of_it() {
    let mut app = Driver::open();
    app.press(Modifiers::COMMAND, Key::E);
    app.0.run_steps(3);
    app.find(egui::Role::TextInput, "File path").type_text("needle-delta0.05");
    app.0.run_steps(2);
    for extension in ["png", "svg"] {
        app.find(egui::Role::ComboBox, "Format").click();
        app.0.run_steps(3);
        app.click(&format!("Figure as {}", extension.to_uppercase()));
        let expected = app.window().folder.join(format!("needle-delta0.05.{extension}"));
        assert_eq!(Path::new(&app.typed("File path")), expected);
    }
}

#[test]
fn an_empty_picture_is_refused() {
    let (_folder, path) = scratch("a.tif");
    let mut app = Driver::with("delta = 0.2");
    fs::write(&path, "").unwrap();
    app.drop_file(&path);
    assert!(app.shows("a.tif: is empty"));
    assert_eq!(app.parameters().delta, 0.2);
}
