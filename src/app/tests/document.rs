//! The one document: what Undo covers, and that the window reaches no settings that are refused.

use egui::Modifiers;
use egui_kittest::kittest::NodeT;

use super::*;

/// The change must show in the settings, and be one step of Undo and of Redo.
#[track_caller]
fn assert_undone(toml: &str, change: impl FnOnce(&mut Driver)) {
    let mut app = Driver::with(toml);
    let before = app.settings().clone();
    change(&mut app);
    app.0.state_mut().shared.actions.push(crate::app::Action::Pause);
    app.0.run_steps(2);
    let after = app.settings().clone();
    assert_ne!(after, before);
    app.press(Modifiers::COMMAND, Key::Z);
    assert_eq!(*app.settings(), before);
    app.press(Modifiers::COMMAND | Modifiers::SHIFT, Key::Z);
    assert_eq!(*app.settings(), after);
}

#[test]
fn undo_covers_every_part_of_the_document() {
    assert_undone("", |app| app.click("Pin"));
    assert_undone("", |app| ["Show", "Mesh"].into_iter().for_each(|name| app.click(name)));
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
    app.type_in("Shear δ value", "0.01", Key::Enter);
    assert!(app.parameters().delta == 0.1 && app.shows("cells"));
    assert_eq!(Settings::from_toml(&app.settings().to_toml()).as_ref(), Ok(app.settings()));
}

#[test]
fn cancelling_an_export_takes_back_what_it_changed_in_the_picture() {
    let mut app = Driver::open();
    app.click("Export…");
    app.wait_until(|app| {
        app.window().dialog.is_some()
            && !app.find(Role::CheckBox, "Lock the axes").accesskit_node().is_disabled()
    });
    app.click("Lock the axes");
    app.click("Outline only");
    assert!(app.settings().options.locks.is_zoomed());
    assert_eq!(app.settings().options.colouring.word(), "outline");
    app.click("Cancel");
    assert_eq!(*app.settings(), Settings::default());
}
