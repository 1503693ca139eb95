//! The one document: what Undo covers, and what is kept between two starts or two windows.

use std::fs;

use egui::Modifiers;

use super::*;

#[test]
fn a_state_that_is_partly_bad_keeps_the_rest() {
    let (_folder, path) = scratch("state.toml");
    // Release 3 could store the first of these.
    for fault in [
        "view = crystal\nspecimen = interface\nfineness = 2",
        "level = 99",
        "no value",
        "theme = pink",
        "format_version = 99",
    ] {
        fs::write(&path, format!("delta = 0.01\n{fault}\ntheta = 0.4\nlessons_done = [1, 3]"))
            .unwrap();
        for is_first in [true, false] {
            let Recalled { memory, notice, .. } = Memory::recall(path.clone());
            let Memory { settings, lessons_done, .. } = memory;
            assert_eq!(
                (settings.parameters.delta, settings.parameters.theta),
                (0.01, 0.4),
                "{fault}"
            );
            assert_eq!(lessons_done, ["variants", "laminate"].map(named_lesson).into());
            assert_eq!(
                notice.is_some_and(|notice| notice.starts_with("Part of the saved state")),
                is_first
            );
        }
    }
}

#[test]
fn a_specimen_whose_grid_would_be_too_large_is_refused_and_the_state_reopens() {
    let (_folder, path) = scratch("state.toml");
    fs::write(&path, "view = crystal\ndelta = 0.01\nfineness = 2\nlessons_done = [2]").unwrap();
    let mut app = Driver::remembering(&path);
    let before = app.settings().clone();
    app.click("Interface");
    assert!(app.shows("lower the fineness"));
    let app = app.reopen(&path);
    assert_eq!(
        (app.settings(), &app.window().lessons_done),
        (&before, &[named_lesson("twins")].into())
    );
}

#[test]
fn a_second_window_keeps_the_first_ones_lessons_and_marks() {
    let (_folder, path) = scratch("state.toml");
    let [mut first, mut second] = [(); 2].map(|()| Driver::remembering(&path));
    first.0.state_mut().lessons_done.insert(named_lesson("variants"));
    first.follow("view=trace&picture=example&pixel-size=7+nm");
    second.0.state_mut().lessons_done.insert(named_lesson("bending"));
    first.reopen(&path);
    let mut app = second.reopen(&path);
    assert_eq!(app.window().lessons_done, ["variants", "bending"].map(named_lesson).into());
    app.follow("view=trace&picture=example");
    assert_eq!(app.settings().options.micrograph.pixel_size, Some(7.0));
}

#[test]
fn a_lesson_reopens_at_its_step_and_leaving_it_brings_back_the_settings() {
    let (_folder, path) = scratch("state.toml");
    let mut app = Driver::remembering(&path);
    app.follow("delta=0.07&lesson=3&lesson-step=2");
    assert_eq!(app.window().link().fragment(), "lesson=laminate&lesson-step=2");
    let mut app = app.reopen(&path);
    assert!(app.shows("Step 2 of"));
    app.click("Leave");
    assert_eq!(app.parameters().delta, 0.07);
    assert!(app.reopen(&path).window().lesson.is_none());
}

#[test]
fn each_study_comes_back_with_its_own_range() {
    let mut app = Driver::with("view = theta\nlevel = 2\nfrom = 0.2\nto = 0.4\npoints = 3");
    let range = app.settings().options.needle.sweep;
    for name in ["delta", "needle", "theta"] {
        app.document().show(Choice::parse(name).unwrap());
        assert_eq!(app.settings().options.needle.sweep == range, name == "theta");
    }
}

/// The change must show in the settings, and be one step of Undo and of Redo.
#[track_caller]
fn assert_undone(toml: &str, change: impl FnOnce(&mut Driver)) {
    let mut app = Driver::with(toml);
    let before = app.settings().clone();
    change(&mut app);
    app.ask(Action::Pause);
    app.0.run_steps(2);
    let after = app.settings().clone();
    assert_ne!(after, before);
    app.undo();
    assert_eq!(*app.settings(), before);
    app.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(*app.settings(), after);
}

#[test]
fn undo_covers_every_part_of_the_document() {
    assert_undone("", |app| app.click("Pin"));
    assert_undone("", |app| {
        app.click("Show");
        app.click("Mesh");
    });
    assert_undone("", |app| app.choose("Pattern"));
    assert_undone("view = strip", |app| app.slide("Turn in degrees", &[0.1, 0.6]));
    assert_undone("view = twins", |app| app.drag(&[app.on_screen(0, Vec2::new(0.5, -4.0))]));
    assert_undone("view = habit", |app| app.click("Show its needle"));
    for button in ["Start again", "Grain", "Superelasticity"] {
        assert_undone("view = crystal\nprogramme = -0.3 0 200", |app| app.click(button));
    }
}

#[test]
fn a_change_that_a_file_could_not_hold_is_refused_aloud() {
    let mut app = Driver::with("view = crystal\nspecimen = interface\nfineness = 2\nat_step = 0");
    app.enter("Shear δ value", "0.01");
    assert_eq!(app.parameters().delta, 0.1);
    assert!(app.shows("cells"));
    assert_eq!(Settings::from_toml(&app.settings().to_toml()).as_ref(), Ok(app.settings()));
}

#[test]
fn cancelling_an_export_takes_back_what_it_changed_in_the_picture() {
    let mut app = Driver::open();
    app.click("Export…");
    app.wait_until(|app| {
        app.window().dialog.is_some() && !app.is_disabled(Role::CheckBox, "Lock the axes")
    });
    app.click("Lock the axes");
    app.click("Outline only");
    assert!(app.settings().options.locks.is_zoomed());
    assert_eq!(app.settings().options.colouring.word(), "outline");
    app.click("Cancel");
    assert_eq!(*app.settings(), Settings::default());
}
