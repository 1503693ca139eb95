//! Random use, which Undo must retrace.

use base::notation::Choice;
use egui::{Event, Key, Modifiers, Role, pos2};
use egui_kittest::kittest::Queryable;
use physics::model::{Element, Model, Needle};
use proptest::prelude::*;
use test_support::seeded;

use super::Driver;
use crate::app::Action;
use crate::app::screens::needle::inputs;
use crate::settings::{Carrier, Draft, FormatVersion, Salvaged, Settings, read_link};
use crate::subject::{Colouring, Control, Subject, View};

#[derive(Clone, Debug)]
#[expect(clippy::large_enum_variant, reason = "a test has a few dozen")]
enum Use {
    /// Any slider that is on the screen.
    Slide(prop::sample::Index, [f32; 3]),
    Perform(Action),
    Colour(Colouring, bool),
    Switch(Element, Model),
    OnCanvas([f32; 4], f32),
    Choose(Needle),
    Wait,
}

fn any_use() -> impl Strategy<Value = Use> {
    use Action::{Pin, Present, Redo, Replay, Reset, ResetView, Undo};
    let select = prop::sample::select;
    let share = || 0.0..1.0_f32;
    prop_oneof![
        5 => (any::<prop::sample::Index>(), [share(), share(), share()]).prop_map(|(which, path)| Use::Slide(which, path)),
        2 => prop::sample::select(View::ALL).prop_map(|kind| Use::Perform(Action::Show(kind))),
        3 => select(vec![Replay, Replay, Pin, Undo, Redo, Reset, ResetView, Present, Action::Press(Control::LET_GO)]).prop_map(Use::Perform),
        1 => (prop::sample::select(Colouring::IN_PLANE), any::<bool>()).prop_map(|(colouring, lines)| Use::Colour(colouring, lines)),
        1 => (prop::sample::select(Element::ALL), prop::sample::select(Model::ALL)).prop_map(|(element, model)| Use::Switch(element, model)),
        2 => ([share(), share(), share(), share()], -4.0..4.0_f32).prop_map(|(path, zoom)| Use::OnCanvas(path, zoom)),
        2 => prop::sample::select(Needle::ALL).prop_map(Use::Choose),
        1 => prop::sample::select(Subject::ALL).prop_map(|subject| Use::Perform(Action::GoTo(subject))),
        1 => Just(Use::Wait),
    ]
}

fn perform(app: &mut Driver, action: Use) {
    match action {
        Use::Slide(which, shares) => {
            let sliders: Vec<_> =
                app.0.query_all_by_role(Role::Slider).map(|slider| slider.rect()).collect();
            // The micrograph's view has none until it has a picture.
            if !sliders.is_empty() {
                app.drag(&shares.map(|share| which.get(&sliders).lerp_inside([share, 0.5])));
            }
        }
        Use::Perform(action) => {
            let context = app.0.ctx.clone();
            app.0.state_mut().perform(action, &context);
        }
        Use::Colour(colouring, lines) => {
            app.document().edit(|Draft { options, .. }| {
                options.colouring = colouring;
                options.needle.shows_mesh = lines;
                options.needle.shows_lattice = lines;
            });
        }
        Use::Switch(element, model) => {
            let document = app.document();
            document.receive(&document.unrestricted().unwrap(), Carrier::File);
            document
                .edit(|draft| {
                    draft.inputs.element = element;
                    draft.inputs.model = model;
                })
                .unwrap();
        }
        Use::OnCanvas([a, b, c, d], zoom) => {
            let at = |x: f32, y: f32| pos2(420.0 + 560.0 * x, 90.0 + 300.0 * y);
            app.0.hover_at(at(a, b));
            app.0.event(Event::Zoom(zoom.exp()));
            app.drag(&[at(a, b), at(c, d)]);
        }
        Use::Choose(needle) => inputs::choose_needle(needle, &mut app.0.state_mut().shared),
        Use::Wait => app.0.run_steps(10),
    }
    app.0.step();
    assert_eq!(app.session().failure, None);
}

/// One gesture of a user who may press any button that changes the settings.
fn gesture(app: &mut Driver, random: &mut fastrand::Rng) {
    const BUTTONS: [&str; 24] = [
        "Pin",
        "Keep",
        "State 1",
        "State 2",
        "Show all",
        "Free needle",
        "Forked needle",
        "Paper needle",
        "Show the better needle",
        "Grain",
        "Interface",
        "Bar",
        "Shape memory",
        "A needle forming",
        "Start again",
        "Cu-Al-Ni",
        "Ni-Ti",
        "Show its needle",
        "Try an example",
        "Invert",
        "Clear",
        "Add the neighbours",
        "Clear the marks",
        "Auto",
    ];
    const LINKS: [&str; 5] = [
        "view=pattern&colour=stress&pinned.delta=0.2",
        "view=crystal&fineness=0.3&programme=-1+0+300",
        "view=habit&parent=3&cell=2.9+4.1+4.6+97",
        "view=trace&picture=example&lines=82+217+673+134",
        "view=theta&points=3&from=0.3&level=2",
    ];
    let place = |random: &mut fastrand::Rng| {
        pos2(420.0 + 560.0 * random.f32(), 130.0 + 300.0 * random.f32())
    };
    let any = |app: &Driver, role, random: &mut fastrand::Rng| {
        random.choice(app.0.query_all_by_role(role).map(|node| node.rect()).collect::<Vec<_>>())
    };
    match random.u8(..12) {
        0..3 => {
            if let Some(slider) = any(app, Role::Slider, random) {
                app.drag(&[(); 2].map(|()| slider.lerp_inside([random.f32(), 0.5])));
            }
        }
        3..6 => {
            let offered: Vec<_> = BUTTONS
                .into_iter()
                .filter(|name| app.0.query_all_by_label(name).next().is_some())
                .collect();
            if let Some(name) = random.choice(offered) {
                app.click(name);
            }
        }
        6 | 7 => app.ask(Action::Show(*random.choice(View::ALL).unwrap())),
        8 => app.0.state_mut().follow_link(random.choice(LINKS).unwrap()),
        9 => app.drag(&[place(random), place(random), place(random)]),
        _ => {
            if let Some(field) = any(app, Role::TextInput, random) {
                app.drag(&[field.center()]);
            }
            // The click may have hit something that lies over the field, and was then the whole gesture.
            if app.0.ctx.text_edit_focused() {
                app.press(Modifiers::COMMAND, Key::A);
                app.0.event(Event::Text(
                    random
                        .choice(["0.01", "0.3", "2", "-1", "x", "auto", "5 nm"])
                        .unwrap()
                        .to_owned(),
                ));
                app.key(Key::Enter);
            }
        }
    }
    app.0.event(Event::PointerGone);
    app.0.run_steps(2);
    app.ask(Action::Pause);
    app.0.run_steps(2);
    // A picture gets its marks once it has been read.
    app.wait_until(|app| !app.window().shared.is_opening && !app.shows("Reading the picture"));
    app.0.run_steps(2);
}

#[test]
fn after_any_gestures_the_document_reads_back_and_undo_and_redo_retrace_them() {
    let mut step_count = 0;
    for seed in 0..10 {
        let mut app = Driver::with("level = 2\nfineness = 0.25");
        let mut random = fastrand::Rng::with_seed(seed);
        let mut trail = vec![app.settings().clone()];
        for _ in 0..40 {
            let edits = app.window().shared.document.edit_count();
            gesture(&mut app, &mut random);
            let now = app.settings().clone();
            assert_eq!(Settings::from_toml(&now.to_toml()).as_ref(), Ok(&now), "seed {seed}");
            let mut link = read_link(&now.to_link());
            let Salvaged { settings: linked, warning, faults } =
                Settings::salvaged(FormatVersion::of_link(&link), &mut link);
            assert_eq!(
                (linked.to_link(), warning, faults),
                (now.to_link(), None, Vec::new()),
                "seed {seed}"
            );
            if trail.last() != Some(&now) {
                assert!(app.window().shared.document.edit_count() > edits, "seed {seed}: {now:?}");
                trail.push(now);
            }
        }
        step_count += trail.len();
        let document = app.document();
        for (index, earlier) in trail.iter().enumerate().rev().skip(1) {
            document.undo();
            assert_eq!(document.to_link(), earlier.to_link(), "seed {seed}, undoing step {index}");
        }
        assert!(!document.can_undo());
        for (index, later) in trail.iter().enumerate().skip(1) {
            document.redo();
            assert_eq!(document.to_link(), later.to_link(), "seed {seed}, redoing step {index}");
        }
    }
    assert!(step_count > 200, "{step_count}");
}

proptest! {
    #![proptest_config(ProptestConfig { max_shrink_iters: 20, ..seeded(16) })]

    #[test]
    fn random_use_ends_in_the_result_of_the_last_settings(uses in prop::collection::vec(any_use(), 10..40)) {
        let mut app = Driver::open();
        for action in uses {
            perform(&mut app, action);
        }
        prop_assert_eq!(app.session().failure.clone(), None);
        // The finest triangles and whole studies would only make the test slow.
        let settings = app.document();
        if settings.parameters.element == Element::Triangles && settings.parameters.level > 5 {
            settings.edit(|draft| draft.inputs.level = 4);
        }
        settings.edit(|draft| draft.tray = Default::default());
        if settings.view.study().is_some() {
            settings.show(View::default());
        }
        app.key(Key::Escape);
        app.wait_until(|app| app.window().screens.needle.replay.as_ref().is_none_or(|replay| replay.index == replay.last()));
        app.assert_solved();
        prop_assert_eq!(Settings::from_toml(&app.settings().to_toml()), Ok(app.settings().clone()));
    }
}
