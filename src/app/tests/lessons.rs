//! The lessons, as a student goes through them.

use egui::{Key, Role};
use egui_kittest::kittest::Queryable;
use physics::transform::Lag;

use super::{Driver, named_lesson, scratch};
use crate::app::{Action, Memory};
use crate::lesson::{LessonName, LessonStep};
use crate::subject::Control;
use crate::subject::needle::Slider;

fn sentences(text: &str) -> usize {
    text.match_indices(['.', '?'])
        .filter(|(at, _)| text[at + 1..].chars().next().is_none_or(|c| c == ' '))
        .count()
}

#[track_caller]
fn assert_no_lag(app: &Driver) {
    if let Some(snapshot) = &app.results().transform.snapshot {
        assert_eq!(snapshot.lag, Lag::default(), "{}", snapshot.request.programme);
    }
}

fn play(app: &mut Driver, step: &LessonStep) {
    app.assert_solved();
    assert!(!step.state.name.is_empty());
    if step.is_bare() {
        assert!(app.shows(&step.state.text));
        assert_no_lag(app);
        return;
    }
    assert_no_lag(app);
    let progress = app.window().lesson.as_ref().unwrap();
    let evidence = progress.evidence().unwrap().clone();
    // The numbers must be this step's, and not left over from the last one.
    assert_eq!(evidence.scene.settings, *step.scene());
    assert!(step.lets_go || evidence.then.settings == step.then);
    let text = |prose: &crate::lesson::Prose| prose.fill(Some(&evidence));
    let ask = text(&step.ask);
    let attempt = text(&step.attempt);
    let explain = text(&step.explain);
    assert!(sentences(&ask) + sentences(&attempt) <= 3, "{ask}");
    assert!(sentences(&explain) <= 3, "{ask}");
    assert!(![&ask, &attempt, &explain].iter().any(|text| text.contains("no value")), "{explain}");
    assert!(!step.claims.is_empty());
    for claim in &step.claims {
        assert_eq!(claim.check(&evidence), Ok(()));
    }

    assert!(app.shows(&ask));
    assert!(!app.shows(&attempt));
    assert_eq!(*app.settings(), *step.scene());
    assert!(app.is_disabled(Role::Button, "Explain"));
    let places = |app: &Driver| {
        app.0.query_all_by_role(Role::Slider).map(|slider| slider.rect()).collect::<Vec<_>>()
    };
    let before = places(app);
    app.click(&text(&step.choices[step.answer.unwrap()]));
    assert_eq!(places(app), before, "{ask}");
    assert!(app.shows(&attempt));
    app.0.check_accessibility();

    let names = |control: &Control| {
        app.0.query_by_role_and_label(Role::Slider, control.label()).map(|_| control.label())
    };
    let mut sliders: Vec<_> =
        step.state.controls.iter().filter_map(names).map(String::from).collect();
    if step.state.controls.contains(&Control::CELL) {
        sliders.extend(["a₀", "a", "b", "c", "β"].map(|name| format!("Lattice parameter {name}")));
    }
    assert_eq!(app.0.query_all_by_role(Role::Slider).count(), sliders.len());
    for slider in sliders {
        app.slide(&slider, &[0.1, 0.3]);
    }
    app.settle();

    app.click("Explain");
    app.assert_solved();
    assert!(app.shows(&explain));
    assert!(app.shows(&ask));
    assert!(app.shows("As you predicted"));
    assert_no_lag(app);
    assert!(!app.shows("The lesson claims"));
    assert_eq!(app.parameters(), step.then.parameters);
}

#[test]
fn every_step_of_every_lesson_says_what_the_solver_finds() {
    let mut app = Driver::with("delta = 0.07\nview = pattern");
    let before = app.settings().clone();
    app.resize(egui::vec2(1440.0, 900.0));
    app.click("Start lesson 1");
    for name in LessonName::all() {
        let lesson = name.lesson();
        // The course has ended, and an extra is opened by hand.
        if app.window().lesson.is_none() {
            assert!(app.shows("What the lessons show"));
            app.click("Close");
            app.follow(&format!("lesson={name}"));
        }
        for step in &lesson.steps {
            assert!(app.shows(&lesson.title));
            play(&mut app, step);
            let mut buttons = ["Next", "Next lesson", "Finish"].into_iter();
            app.click(buttons.find(|name| app.0.query_by_label(name).is_some()).unwrap());
        }
    }
    assert_eq!(*app.settings(), before);
    app.assert_solved();
    assert!(app.shows("What the lessons show"));
    assert!(!app.shows("no value"));
    assert!(!app.shows("that you missed"));
    assert_eq!(app.results().needle.live.curve.slider, Slider::Delta);
    assert_eq!(app.window().lessons_done.len(), LessonName::all().count());
}

#[test]
fn a_teachers_lesson_opens_works_from_the_keyboard_and_can_be_left() {
    let (_folder, path) = scratch("mine.toml");
    std::fs::write(&path, "[[step]]\ndelta = 20%\nask = Long?\nchoices = Yes | No\nanswer = 2\nexplain = It is {needle_length}.").unwrap();
    let mut app = Driver::with("theta = 0.4");
    let before = app.settings().clone();
    app.drop_file(&path);
    for (name, then_shows) in
        [("Yes", "Long?"), ("Explain", "It is 3.25\u{a0}H."), ("Leave", "Volume fraction θ")]
    {
        let is_reached = (0..30).any(|_| {
            app.key(Key::Tab);
            app.0.get_by_label(name).is_focused()
        });
        app.key(Key::Enter);
        assert!(is_reached, "{name}");
        assert!(app.shows(then_shows), "{name}");
    }
    assert_eq!(*app.settings(), before);
}

fn start(name: &str) -> Driver {
    let mut app = Driver::open();
    app.follow(&format!("lesson={name}"));
    app
}

#[test]
fn a_prediction_is_locked_once_the_student_tries_and_stays_so_on_the_way_back() {
    let mut app = start("variants");
    app.click("It stays the same");
    app.click("It grows");
    app.slide("Shear δ", &[0.7, 0.9]);
    for then in [["Next", "Back"], ["Next", "Leave"]] {
        app.click("It stays the same");
        app.click("Explain");
        assert!(app.shows("Not as you predicted"));
        for name in then {
            app.click_and_settle(name);
        }
    }
}

#[test]
fn what_is_concealed_shows_only_after_the_try_and_a_scene_glides() {
    let mut app = start("which-variant");
    let has_bars = |app: &Driver| {
        app.figure().panels().flat_map(|panel| &panel.layers).any(|layer| layer.name == "bars")
    };
    app.click("Blue tapers");
    assert!(!has_bars(&app));
    app.click("Uncover");
    assert!(has_bars(&app));

    app.follow("lesson=length&lesson-step=4");
    app.click("At twice the length");
    app.0.get_by_label("Explain").click();
    let mut passed = Vec::new();
    for _ in 0..12 {
        app.0.step();
        passed.push(app.parameters().delta);
    }
    assert!(passed.iter().any(|delta| (0.11..0.19).contains(delta)), "{passed:?}");
    assert_eq!(passed[11], 0.1, "{passed:?}");
}

#[test]
fn let_go_runs_the_optimiser_from_the_students_own_shape() {
    let (_folder, path) = scratch("mine.toml");
    let step = "[[step]]\nview = shape\nshape_length = 0.4\nshape_offset = 0.9\nshape_top = -0.3\ncontrols = shape_length, let_go";
    std::fs::write(&path, format!("{step}\nask = Where does it go?")).unwrap();
    let mut app = Driver::open();
    app.drop_file(&path);
    app.slide("Relative length", &[0.2, 0.8]);
    let own = app.settings().options.needle.own_shape.parabolas(&app.parameters());
    app.0.get_by_label("Let go").click();
    app.wait_until(|app| app.session().springing.is_some());
    let iterates = &app.session().springing.as_ref().unwrap().spring.history.steps;
    let (first, last) = (iterates[0], iterates[iterates.len() - 1]);
    assert!(iterates.len() > 3);
    assert!(last.energy < 0.8 * first.energy);
    assert!(last.gradient < 1e-5);
    test_support::assert_close(first.shape.needle_length, own.length, 1e-9);
    test_support::assert_close(last.shape.needle_length, 6.712, 1e-3);
}

#[test]
fn a_tap_on_a_term_opens_its_meaning_and_a_finished_lesson_is_remembered() {
    let folder = tempfile::tempdir().unwrap();
    let lesson = folder.path().join("mine.toml");
    let state = folder.path().join("state.toml");
    std::fs::write(&lesson, "[[step]]\nask = \"{?Austenite} is square.\"").unwrap();
    std::fs::write(&state, "lessons_done = [2, 4]").unwrap();
    let mut app = Driver::remembering(&state);
    app.drop_file(&lesson);
    let term =
        app.0.get_by_label("Austenite is square.").rect().left_center() + egui::vec2(20.0, 0.0);
    app.drag(&[term]);
    assert!(app.shows("Austenite: The symmetric crystal"));
    app.click("Lessons");
    assert!(app.shows("Shape the needle yourself ✓"));
    assert!(!app.shows("variants ✓"));
    app.ask(Action::Recap);
    app.settle();
    assert!(app.shows("Still to come: Superelasticity"));
    assert!(!app.shows("the load itself makes"));
    assert!(!app.shows("Still to come: Shape the needle"));
    eframe::App::on_exit(app.0.state_mut(), None);
    assert_eq!(
        Memory::recall(state).memory.lessons_done,
        ["twins", "shape"].map(named_lesson).into()
    );
}

#[test]
fn a_missed_prediction_survives_a_restart_and_the_recap_leads_back_to_it() {
    let (_folder, state) = scratch("state.toml");
    let mut app = Driver::remembering(&state);
    app.follow("lesson=variants&lesson-step=2");
    app.click("Blue");
    app.click_and_settle("Explain");
    let mut app = app.reopen(&state);
    app.follow("lesson=variants&lesson-step=2");
    for words in ["which stores more", "You chose: Blue", "The answer: Neither stores any"] {
        assert!(app.shows(words), "{words}");
    }
    app.click_and_settle("Leave");

    let mut app = app.reopen(&state);
    app.ask(Action::Recap);
    app.settle();
    assert!(app.shows("Predictions that you missed: 1 of 1"));
    app.click_and_settle("Try again: Which variant stores more energy");
    app.click("Neither stores any");
    app.click_and_settle("Explain");
    let mut app = app.reopen(&state);
    app.ask(Action::Recap);
    app.settle();
    assert!(app.shows("What the lessons show") && !app.shows("that you missed"));
}

#[test]
fn an_explanation_waits_for_the_crystal_and_play_starts_an_ended_run_again() {
    let mut app = start("cooling");
    app.click("Stripes of both");
    app.0.get_by_label("Explain").click();
    app.wait_until(|app| app.shows("Watch the crystal"));
    app.wait_until(|app| app.shows("It fills with stripes"));
    assert!(app.snapshot().now.martensite > 0.99);

    app.follow("lesson=hysteresis");
    app.click("Nothing");
    app.click_and_settle("Explain");
    let step = |app: &Driver| app.settings().options.experiment.position();
    let end = step(&app);
    app.0.get_by_label("Play").click();
    app.wait_until(|app| step(app) < end);
}

#[test]
fn a_stored_step_that_a_lesson_no_longer_has_opens_its_last_one() {
    let mut app = Driver::open();
    app.follow("lesson=6&lesson-step=5");
    assert!(app.shows("What sets the length?") && app.shows("Step 4 of 4"));
    assert!(!app.shows("left out"));
}
