//! Keeping states, presenting them, and laying them out as a figure.

use figure::Mark;

use super::*;
use crate::export::Composition;
use crate::settings::MAX_KEPT;

impl Driver {
    fn names(&self) -> Vec<String> {
        self.settings().tray.iter().map(|state| state.label()).collect()
    }

    fn on_state(&mut self, number: usize, entry: &str) {
        self.click(&format!("More on state {number}"));
        self.click(entry);
    }

    fn legends(&self) -> Vec<String> {
        self.panel(0).layers.iter().filter_map(|layer| layer.legend.clone()).collect()
    }

    /// Puts the dialog's file into this folder. The mouse cannot name a folder without the system's dialog.
    fn saving_in(mut self, folder: &Path) -> Self {
        self.0.state_mut().folder = folder.to_owned();
        self.resize(vec2(1400.0, 900.0));
        self
    }

    /// What the view on show uses of the settings.
    fn state(&self) -> String {
        self.settings().to_link()
    }
}

#[test]
fn six_states_from_three_screens_are_kept_presented_saved_and_opened_again() {
    let (folder, memory) = scratch("state.toml");
    let mut app = Driver::remembering(&memory).saving_in(folder.path());
    assert!(!app.shows("Present"));
    let mut states = Vec::new();
    let gestures: [fn(&mut Driver); 6] = [
        |_| (),
        |app| app.slide("Shear δ", &[0.68, 0.45]),
        |app| {
            app.click("Views");
            app.click("Why 1/δ");
        },
        |app| {
            app.click("Transform");
            app.slide("Temperature", &[0.99, 0.0]);
            app.wait_until(|app| app.settings().options.experiment.position() > 2000);
            app.click("Pause");
        },
        |app| app.click("Alloy"),
        |app| app.click("Cu-Al-Ni"),
    ];
    for gesture in gestures {
        gesture(&mut app);
        app.click_and_settle("Keep");
        states.push(app.state());
    }
    assert_eq!(states.iter().collect::<std::collections::BTreeSet<_>>().len(), 6);

    let own = app.settings().clone();
    app.click_and_settle("Present");
    let end = app.find(Role::Button, "End").rect();
    let onward =
        [Key::PageDown, Key::Space, Key::ArrowRight, Key::PageDown, Key::ArrowDown, Key::PageDown];
    for (index, (state, key)) in states.iter().zip(onward).enumerate() {
        assert_eq!(&app.state(), state);
        assert_eq!(app.find(Role::Button, "End").rect(), end);
        assert!(!app.shows("Mesh level") && !app.shows("Lessons"));
        let canvas = app.find(Role::Image, app.settings().view.summary).rect();
        assert!(canvas.area() > 0.9 * 1400.0 * 900.0, "{canvas:?}");
        if index == 1 {
            app.slide_and_settle("Shear δ", &[0.45, 0.9]);
            app.assert_solved();
        }
        app.key(key);
        if index == 2 {
            let kept = own.tray.get(3).unwrap().settings.options.experiment.position();
            assert!(
                app.settings().options.experiment.position() < kept,
                "the run plays from its start"
            );
        }
        app.settle();
    }
    for key in [Key::PageUp, Key::ArrowLeft, Key::ArrowUp, Key::PageUp] {
        app.key(key);
    }
    app.settle();
    assert_eq!(app.state(), states[1]);
    app.key(Key::Escape);
    assert_eq!(*app.settings(), own);

    app.click("As a lesson…");
    app.click("Save");
    app.wait_until(|app| app.shows("Saved"));
    let mut app = app.reopen(&memory).saving_in(folder.path());
    assert_eq!(app.settings().tray, own.tray);
    app.on_state(1, "Remove all");
    assert!(!app.shows("Present"));
    app.drop_file(&folder.path().join("talk.toml"));
    assert_eq!(app.settings().tray, own.tray);
    for (number, state) in (1..).zip(&states) {
        app.click(&format!("State {number}"));
        assert_eq!(&app.state(), state);
    }
}

#[test]
fn the_papers_three_needles_become_one_pdf_with_one_colour_bar_which_reopens() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = Driver::open().saving_in(folder.path());
    app.find(Role::ComboBox, "Colour").click();
    app.0.run_steps(3);
    app.click("Stress");
    for delta in [0.05_f64, 0.1, 0.2] {
        let share = (delta / 0.01).ln() / 30_f64.ln();
        let rail = app.find(Role::Slider, "Shear δ").rect();
        app.drag(&[rail.shrink2(vec2(rail.height() / 2.5, 0.0)).lerp_inside([share as f32, 0.5])]);
        assert_eq!(app.parameters().delta, delta);
        app.click_and_settle("Keep");
    }
    app.click("As a figure…");
    app.click("Two columns");
    app.click("Save");
    app.wait_until(|app| app.shows("Saved"));

    let path = folder.path().join("figure.pdf");
    let mut other = Driver::open();
    other.drop_file(&path);
    assert_eq!(other.settings().tray, app.settings().tray);
    let composition = Composition::compute(other.settings(), Default::default(), &()).unwrap();
    let figure = composition.figure();
    let layout = composition.lay_out().unwrap();
    assert_close(layout.drawing.size.x.into(), 175.0 * 72.0 / 25.4, 1e-5);
    let titles: Vec<_> = figure.panels().map(|panel| &panel.title[..]).collect();
    assert_eq!(titles[4..], ["(e) δ = 0.2: Reference", "(f) δ = 0.2: Deformed"]);
    let bar = figure.colour_bar.as_ref().unwrap();
    assert!(bar.scale.max >= 3000.0 && figure.panels().all(|panel| panel.colour_bar.is_none()));
    for (panel, frame) in figure.panels().zip(&layout.frames) {
        let mut scales = panel
            .layers
            .iter()
            .filter_map(
                |layer| if let Mark::Field(_, scale) = layer.mark { Some(scale) } else { None },
            )
            .peekable();
        assert!(scales.peek().is_some() && scales.all(|scale| scale == bar.scale));
        assert_eq!(frame.x.span, layout.frames[0].x.span);
        assert!((frame.rect.size() - layout.frames[0].rect.size()).norm() < 1e-3);
    }
    let caption = composition.caption();
    assert_eq!(caption.matches("θ = 0.25").count(), 1, "{caption}");
    assert!(
        caption.contains("(a), (b) δ = 0.05.") && caption.contains("(e), (f) δ = 0.2."),
        "{caption}"
    );
}

#[test]
fn the_export_takes_the_chosen_panels_with_their_titles_and_holds_no_other_state() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = Driver::with(
        "kept_1 = 'level=2&text=Private+words'\nkept_2 = 'level=2&delta=0.0777'\nkept_3 = 'view=laminate'",
    ).saving_in(folder.path());
    app.resize(vec2(1400.0, 1300.0));
    app.click("As a figure…");
    app.wait_until(|app| app.shows("Take panel 2 of state 1"));
    app.click("Take panel 1 of state 1");
    app.type_in("Title of panel 2 of state 1", "a <b>; c & {d}", Key::Tab);
    app.focus(Role::CheckBox, "2. δ 0.0777, θ 0.25");
    app.key(Key::Space);
    let path = folder.path().join("chosen.svg");
    app.enter("File path", path.to_str().unwrap());
    app.wait_until(|app| app.shows("Saved"));
    let svg = std::fs::read_to_string(&path).unwrap();
    assert!(!svg.contains("0.0777") && !svg.contains("Private"));
    let mut other = Driver::open();
    other.drop_file(&path);
    let figure = Composition::compute(other.settings(), Default::default(), &()).unwrap().figure();
    let titles: Vec<_> = figure.panels().map(|panel| &panel.title[..]).collect();
    assert!(
        matches!(titles[..], ["(a) a <b>; c & {d}", second] if second.starts_with("(b) On average")),
        "{titles:?}"
    );
}

#[test]
fn states_are_named_moved_updated_and_removed_and_undo_takes_each_back() {
    let mut app = Driver::with(
        "level = 2\ntheta = 0.4\nkept_1 = 'name=One&level=2'\nkept_2 = 'name=Two&level=2'",
    );
    let before = app.settings().clone();
    let rename = |app: &mut Driver| {
        app.on_state(2, "Name, text and controls…");
        app.click("Vertical scale");
        app.enter("Name of the state", "50 % & more");
    };
    type Gesture = fn(&mut Driver);
    let changes: [(Gesture, &[&str]); 4] = [
        (rename, &["One", "50 % & more"]),
        (|app| app.on_state(1, "Move right"), &["Two", "One"]),
        (|app| app.on_state(1, "Remove"), &["Two"]),
        (|app| app.on_state(2, "Update"), &["One", "Two"]),
    ];
    for (change, names) in changes {
        change(&mut app);
        assert_eq!(app.names(), names);
        assert_ne!(*app.settings(), before);
        assert_eq!(Settings::from_toml(&app.settings().to_toml()).as_ref(), Ok(app.settings()));
        app.undo();
        assert_eq!(*app.settings(), before);
    }
}

#[test]
fn several_needles_are_pinned_and_each_legend_names_all_that_differs() {
    let mut app = Driver::with("level = 2\nneedle = free\nc44 = 90");
    app.click("Pin");
    app.follow("level=3&delta=0.2");
    app.on_state(1, "Pin over the present state");
    app.click("Pin");
    app.enter_and_settle("Shear δ value", "0.15");
    for legend in [
        "pinned: δ = 0.1, θ = 0.25, free, c = (200, 130, 90) GPa, cubics 2",
        "pinned: δ = 0.2, θ = 0.25",
    ] {
        assert!(app.legends().iter().any(|own| own == legend), "{:?}", app.legends());
    }
    app.click("Pin");
    app.enter("Shear δ value", "0.12");
    app.click("Pin");
    assert!(app.shows("3 needles and 3 runs can be pinned"));
    assert_eq!(app.settings().tray.len(), 3);
}

#[test]
fn a_link_or_a_figure_holds_no_state_that_it_does_not_draw_and_opening_one_loses_none() {
    let mut app = Driver::with(
        "kept_1 = 'view=habit&alloy=steel&name=Secret'\nkept_2 = 'delta=0.2&titles=Secret&text=Secret&drawn'",
    );
    let link = app.state();
    for text in [&link, &app.settings().to_toml_in(Carrier::Figure)] {
        assert!(
            text.contains("0.2") && !text.contains("Secret") && !text.contains("steel"),
            "{text}"
        );
    }
    let before = app.settings().tray.clone();
    app.follow(&link);
    assert_eq!(app.settings().tray, before);
    app.follow("pinned.theta=0.5");
    let pins: Vec<_> = app.settings().tray.iter().map(|state| state.is_pinned).collect();
    assert_eq!(pins, [false, false, true]);
}

#[test]
fn a_stored_pin_of_either_kind_comes_back_as_a_kept_state() {
    let app = Driver::with(
        "format_version = 5\npinned.delta = 0.2\npinned_runs = 'specimen=grain & programme=-1 0 300 & delta=0.15'",
    );
    let states: Vec<_> = app
        .settings()
        .tray
        .iter()
        .map(|state| (state.label(), state.settings.parameters.delta, state.is_pinned))
        .collect();
    assert_eq!(
        states,
        [("δ 0.2, θ 0.25".to_owned(), 0.2, true), ("Grain, T −1.0".to_owned(), 0.15, true)]
    );
    assert!(app.legends().iter().any(|legend| legend.starts_with("pinned: δ = 0.2")));
}

#[test]
fn a_full_tray_refuses_another_state_and_fits_into_a_link() {
    let mut app = Driver::with("level = 2");
    for index in 0..=MAX_KEPT {
        app.document().edit(|draft| draft.inputs.theta = 0.2 + index as f64 / 64.0);
        app.click("Keep");
    }
    assert!(app.shows("The tray is full"));
    assert_eq!(app.settings().tray.len(), MAX_KEPT);
    app.click("File");
    app.click("Share…");
    app.enter("Address of the HTML file", "https://example.org/a\"b.html#old");
    assert!(
        app.typed("The code")
            .starts_with("<iframe src=\"https://example.org/a&quot;b.html#embed&amp;")
    );
    app.click("to the tray");
    let link = app.typed("The link");
    let mut other = Driver::open();
    other.follow(link.split_once('#').unwrap().1);
    assert!(other.shows("1 / 24"));
    other.click("End");
    assert_eq!(other.settings().tray, app.settings().tray);
}

#[test]
fn a_clicker_moves_through_a_lesson_and_a_step_needs_no_text() {
    let (_folder, path) = scratch("mine.toml");
    let text = "level = 2\n[[step]]\ntext = 'Just {look}.'\n[[step]]\nask = 'Longer?'\nchoices = 'Yes|No'\nanswer = 1\nexplain = 'It is.'";
    std::fs::write(&path, text).unwrap();
    let mut app = Driver::open();
    app.drop_file(&path);
    for (key, words) in [
        (Key::F2, "Just {look}."),
        (Key::PageDown, "Longer?"),
        (Key::Space, "The answer: Yes"),
        (Key::PageUp, "Just {look}."),
    ] {
        app.key(key);
        app.settle();
        assert!(app.shows(words), "{words}");
    }
}
