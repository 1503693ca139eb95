//! Typing into the window's fields, and what must not get lost on the way.

use egui_kittest::kittest::NodeT;

use super::*;
use crate::settings::keys;
use crate::subject::Colouring;

impl Driver {
    /// The name of the text field that has the keyboard, if one has.
    fn focused_field(&self) -> Option<String> {
        let focused = self
            .0
            .query_all_by_role(Role::TextInput)
            .chain(self.0.query_all_by_role(Role::MultilineTextInput))
            .find(Node::is_focused)?;
        focused.accesskit_node().label()
    }

    /// Reaches each field with Tab alone, and types over what that has selected.
    #[track_caller]
    fn fill_by_tab(&mut self, fields: &[(&str, &str)]) {
        for (name, text) in fields {
            let wanted = Some(format!("{name} value"));
            let is_reached = (0..120).any(|_| {
                self.key(Key::Tab);
                self.focused_field() == wanted
            });
            assert!(is_reached, "Tab never reaches {name}");
            self.0.event(egui::Event::Text((*text).to_owned()));
            self.0.step();
        }
        self.key(Key::Tab);
        self.settle();
    }
}

/// The settings to start from, a fold or a menu item to click, and each field with its key and its text.
type Form =
    (&'static str, &'static [&'static str], &'static [(&'static str, &'static str, &'static str)]);

const FORMS: [Form; 10] = [
    (
        "view = trace\npicture = example",
        &["Lines as numbers"],
        &[
            ("Lines", "lines", "90 257 681 174"),
            ("Masks", "masks", "300 200 20"),
            ("Pixel size", "pixel-size", "3 nm"),
        ],
    ),
    (
        "view = micrograph\npicture = example\nlevel = 2",
        &["Marks as numbers"],
        &[("Tips", "tips", "82 217; 90 257"), ("Toward", "toward", "600 100")],
    ),
    (
        "view = loops",
        &["Type measured values"],
        &[
            ("Ms / °C", "ms", "25"),
            ("Mf / °C", "mf", "-5"),
            ("As / °C", "as", "33"),
            ("Af / °C", "af", "48"),
            ("Strain / %", "measured-strain", "6"),
            ("Slope / MPa/K", "measured-slope", "7"),
            ("Modulus / GPa", "measured-modulus", "60"),
            ("Orienting σ₀ / MPa", "orienting-stress", "80"),
            ("Latent heat", "latent-heat", "24 J/g"),
            ("Density / g/cm³", "density", "6.5"),
        ],
    ),
    // The first values put the four temperatures out of order for a while.
    (
        "view = loops\nalloy = measured-29",
        &["Type measured values"],
        &[
            ("Ms / °C", "ms", "125"),
            ("Mf / °C", "mf", "105"),
            ("As / °C", "as", "133"),
            ("Af / °C", "af", "148"),
        ],
    ),
    (
        "view = cells",
        &["Type your own alloy"],
        &[
            ("Name", "alloy-name", "Mine"),
            ("Cube a₀", "parent", "3.756"),
            ("Cell", "cell", "3.822 3.822 3.63"),
            ("Vectors", "correspondence", "cube-axes"),
        ],
    ),
    (
        "level = 2",
        &["Constants, cell and units"],
        &[
            ("Shear δ", "delta", "0.12"),
            ("Volume fraction θ", "theta", "0.3"),
            ("Mesh level", "level", "3"),
            ("c₁₁ / GPa", "c11", "210"),
            ("c₁₂ / GPa", "c12", "120"),
            ("c₄₄ / GPa", "c44", "90"),
            ("Real period H", "period", "2 µm"),
            ("Twin energy σ / mJ/m²", "twin-energy", "20"),
            ("Cell length L / H", "cell-length", "18"),
            ("Left block Lˡ / H", "left-length", "3"),
        ],
    ),
    (
        "view = spacing\nlevel = 2",
        &["Elastic constants and mesh"],
        &[
            ("Layer length L", "layer-length", "20 µm"),
            ("c₁₁ / GPa", "alloy-c11", "190"),
            ("c₁₂ / GPa", "alloy-c12", "120"),
            ("c₄₄ / GPa", "alloy-c44", "40"),
        ],
    ),
    (
        "view = crystal\nfineness = 0.25",
        &["Seed, friction and grid"],
        &[("Seed", "seed", "4"), ("Friction", "friction", "0.02"), ("Fineness", "fineness", "0.3")],
    ),
    (
        "view = theta\nlevel = 2\npoints = 2",
        &["Range of the study"],
        &[("θ from", "from", "0.2"), ("θ to", "to", "0.4"), ("Points", "points", "3")],
    ),
    (
        "level = 2",
        &["File", "Export…"],
        &[
            ("Width", "size", "90 mm"),
            ("Font size / pt", "font-size", "7"),
            ("Title", "title", "Mine"),
        ],
    ),
];

#[test]
fn every_form_is_filled_by_tab_alone() {
    for (toml, clicks, fields) in FORMS {
        let mut app = Driver::with(toml);
        app.resize(vec2(1280.0, 1400.0));
        for name in clicks {
            app.click_and_settle(name);
        }
        app.fill_by_tab(&fields.iter().map(|&(name, _, text)| (name, text)).collect::<Vec<_>>());
        for (_, key, text) in fields {
            assert_eq!(app.settings().text(keys::find(key).unwrap()), *text, "{key}");
        }
    }
}

#[test]
fn the_form_holds_still_while_the_temperatures_are_out_of_order() {
    let mut app = Driver::with("view = loops\nalloy = measured-29");
    app.click_and_settle("Type measured values");
    let place = |app: &Driver| app.find(Role::TextInput, "Af / °C value").rect();
    app.enter_and_settle("Mf / °C value", "10");
    let before = place(&app);
    app.enter_and_settle("Ms / °C value", "125");
    assert!(app.shows("lies above"));
    assert_eq!(place(&app), before);
    // The alloy is chosen already, so choosing it again changes nothing.
    app.click("Fully measured alloys");
    app.click("Ni45Ti50Cu5  (29)");
    assert_eq!(app.settings().text(&keys::MS), "125");
}

#[test]
fn a_value_that_is_typed_before_the_export_outlasts_its_cancelling() {
    let mut app = Driver::with("level = 2\ncolour = stress");
    app.focus(Role::TextInput, "Shear δ value");
    app.0.event(egui::Event::Text("0.2".to_owned()));
    app.0.step();
    app.press(egui::Modifiers::COMMAND, Key::E);
    app.settle();
    for colouring in [Colouring::Outline, Colouring::Stress] {
        app.click("Outline only");
        assert_eq!(app.settings().options.colouring, colouring);
    }
    app.key(Key::Escape);
    assert!(app.window().dialog.is_none());
    assert_eq!(app.parameters().delta, 0.2);
}

#[test]
fn reset_clears_a_refused_value_and_an_open_menu_keeps_the_letters() {
    let mut app = Driver::with("level = 2");
    app.enter("Shear δ value", "7");
    assert!(app.shows("is out of range"));
    app.ask(Action::Reset);
    app.settle();
    assert!(!app.shows("is out of range"));
    assert_eq!(app.typed("Shear δ value"), "0.1");

    app.click("Lessons");
    for key in [Key::P, Key::S] {
        app.key(key);
    }
    assert!(app.settings().tray.is_empty());
    assert!(app.window().screenshot_time.is_none());
}

#[test]
fn a_pasted_cif_keeps_its_lines() {
    let mut app = Driver::with("view = cells");
    app.resize(vec2(1280.0, 1400.0));
    app.click_and_settle("Type your own alloy");
    app.focus(Role::TextInput, "Cell value");
    let text = include_str!("../../../tests/data/awkward-alloys/paste-comment-between.cif");
    app.0.event(egui::Event::Paste(format!("# {}\r\n{text}", "long ".repeat(2000))));
    app.0.step();
    app.key(Key::Enter);
    assert_eq!(app.settings().text(&keys::CELL), "2.898 4.108 4.646 97.78");
}

#[test]
fn the_cell_of_the_papers_figure_3_gives_way_to_a_weak_shear_and_to_another_view() {
    use crate::subject::needle::PaperFigure;
    let document = &mut crate::app::Document::default();
    let changes: [fn(&mut crate::app::Document); 2] = [
        |document| document.set(&keys::DELTA, "0.02", |_| ()).unwrap(),
        |document| document.show(Default::default()),
    ];
    for change in changes {
        document.edit(|draft| draft.reproduce(PaperFigure::Lengths));
        document.set(&keys::DELTA, "0.05", |_| ()).unwrap();
        assert_eq!(document.parameters.cell_length, Some(22.5));
        change(document);
        assert_eq!(document.parameters.cell_length, None);
    }
}
