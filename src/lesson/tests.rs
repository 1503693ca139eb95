use base::notation::decode::decode;
use figure::Mark;

use super::*;
use crate::subject::Part;

const LESSON: &str = "title = \"Mine\"\ntheta = 0.5\n[[step]]\ncontrols = \"delta, theta\"\n\
    ask = \"How long is {needle_length}?\"\nchoices = \"Long | Short\"\nanswer = 2\nthen.delta = 0.2\n\
    check = \"then.needle_length / needle_length is 0.9 to 1.1\"\n";

#[test]
fn an_untidy_lesson_reads_like_the_clean_one() {
    let untidy = "\u{feff}Title = Mine\r\nTHETA = 50%\r\n\r\n [[ Step ]] # one\r\ncontrols = Delta;theta\r\n\
        ask = \"\"\"How long\r\n  is {Needle Length}?\"\"\"\r\nchoices = “Long|Short”\r\nanswer = \"2\"\r\n\
        Then.Delta = 0,2\r\ncheck = then.needle_length / needle_length is 0.9 to 1.1";
    assert!(is_lesson(untidy));
    assert!(!is_lesson("delta = 0.1"));
    assert_eq!(
        Lesson::from_toml(&decode(untidy.as_bytes()).text),
        Ok(Lesson::from_toml(LESSON).unwrap())
    );
}

#[test]
fn a_lesson_survives_another_toml_writer_and_takes_arrays() {
    let rewritten = |text: &str| text.parse::<toml::Table>().unwrap().to_string();
    let files = COURSE.iter().flat_map(|chapter| chapter.files);
    for ((_, text), lesson) in files.zip(LessonName::all().map(LessonName::lesson)) {
        assert_eq!(rewritten(text).contains("[step.then]"), text.contains("\nthen."));
        assert!(is_lesson(&rewritten(text)));
        assert_eq!(Lesson::from_toml(&rewritten(text)).as_ref(), Ok(lesson));
    }
    let arrays = LESSON
        .replace("\"Long | Short\"", "['Long', 'Short']")
        .replace("\"delta, theta\"", "['δ', 'θ']");
    assert_eq!(Lesson::from_toml(&arrays), Lesson::from_toml(LESSON));
    let inline = "step = [{ ask = 'One?' }, { ask = 'Two?', then = { delta = 0.2 } }]";
    assert!(is_lesson(inline));
    assert_eq!(Lesson::from_toml(inline).unwrap().steps[1].then.parameters.delta, 0.2);
}

#[test]
fn errors_name_the_line() {
    for (good, bad, expected) in [
        ("answer = 2", "answer = 3", "line 7: answer: “3” is out of range"),
        (
            "{needle_length}",
            "{needle_lenght}",
            "line 5: ask: “needle_lenght” is not a known number; expected one such as “needle_length”",
        ),
        ("choices", "choises", "line 6: “choises” is not a known key; the nearest is “choices”"),
        ("then.delta = 0.2", "then.delta = 2", "line 8: then.delta: “2” is out of range"),
        ("delta, theta", "delta, tetha", "line 4: controls: “tetha”"),
        ("[[step]]", "[[stpe]]", "line 3: “stpe” is not a known header"),
        (" is 0.9", " = 0.9", "line 9: check:"),
    ] {
        let message = Lesson::from_toml(&LESSON.replace(good, bad)).unwrap_err().to_string();
        assert!(message.starts_with(expected), "{message}");
    }
}

#[test]
fn numbers_come_from_the_solver_and_a_false_claim_is_caught() {
    let step = &Lesson::from_toml(LESSON).unwrap().steps[0];
    let evidence = step.evidence(&()).unwrap();
    assert_eq!(step.ask.fill(Some(&evidence)), "How long is 6.25\u{a0}H?");
    assert!(step.claims[0].check(&evidence).unwrap_err().to_string().ends_with("finds 0.4699."));
}

#[test]
fn the_right_answers_are_spread_over_the_places() {
    let answers =
        |lesson: &Lesson| lesson.steps.iter().filter_map(|step| step.answer).collect::<Vec<_>>();
    let all: Vec<_> = LessonName::all().map(LessonName::lesson).flat_map(answers).collect();
    for place in 0..3 {
        let share = all.iter().filter(|&&answer| answer == place).count() as f64 / all.len() as f64;
        assert!((0.28..0.39).contains(&share), "{all:?}");
    }
    assert!(all.array_windows().all(|[a, b, c]| a != b || b != c), "{all:?}");
    assert!(LessonName::all().map(LessonName::lesson).all(|lesson| !lesson.remember.is_empty()));
}

#[test]
fn the_course_has_at_most_59_steps_and_each_chapter_ends_on_a_new_case() {
    assert!(LessonName::all().map(|name| name.lesson().steps.len()).sum::<usize>() <= 59);
    for chapter in &COURSE[..3] {
        assert!(chapter.lessons().last().unwrap().lesson().title.starts_with("A new case"));
    }
}

#[test]
fn a_lesson_of_format_1_opens_as_it_did() {
    let lesson = Lesson::from_toml(include_str!("../../tests/data/lesson-format-1.toml")).unwrap();
    assert_eq!((lesson.title.as_str(), lesson.steps.len()), ("Shape the needle yourself", 4));
    for step in &lesson.steps {
        let evidence = step.evidence(&()).unwrap();
        assert!(step.claims.iter().all(|claim| claim.check(&evidence).is_ok()));
        assert!(step.shows_results);
        assert!(step.answer.is_some());
        assert_eq!(step.scene().options.staging, Default::default());
    }
}

#[test]
fn a_teacher_can_stage_a_step_and_define_terms() {
    let lesson = Lesson::from_toml(include_str!("../../tests/data/lesson-format-2.toml")).unwrap();
    let step = &lesson.steps[0];
    let evidence = step.evidence(&()).unwrap();
    let meanings: Vec<_> = step.ask.runs(None).filter_map(|(_, meaning)| meaning).collect();
    assert!(meanings[0].starts_with("A layer that narrows"));
    assert_eq!(meanings[1], "How far a cell leans.");
    assert!(step.holds_axes);
    assert!(!step.shows_results);
    assert_eq!(step.concealed, [Part::Curves]);
    assert_eq!(
        step.then.options.pinned_needles().next().map(|pin| pin.parameters),
        Some(step.scene().parameters)
    );

    let figure = crate::export::describe(&evidence.then.settings, &evidence.then.results);
    let [panel] = figure.panels().collect::<Vec<_>>()[..] else { panic!("one panel is chosen") };
    assert!(panel.title.starts_with("Deformed"));
    assert!(panel.x.title.is_empty());
    assert!(panel.layers.iter().any(|layer| layer.legend.as_deref() == Some("before")));
    assert!(panel.layers.iter().any(|layer| matches!(&layer.mark, Mark::Callout(at, text) if text == "look here" && at.x.abs() < 0.1)));
    let unknown = Lesson::from_toml("[[step]]\nask = \"A {?twim}\"").unwrap_err().to_string();
    assert!(unknown.contains("is not in the glossary; expected one such as “twin”"), "{unknown}");
}

#[test]
fn letting_go_ends_where_the_optimiser_does_and_not_at_a_stored_optimum() {
    // From so stubby a start, a thick needle slides into the blunt end.
    let text = "[[step]]\nview = shape\ndelta = 0.25\ntheta = 0.9\nshape_length = 0.2\nlet_go = true\nask = a\n\
        check = then.own_length / needle_length is 0 to 0.4";
    let step = &Lesson::from_toml(text).unwrap().steps[0];
    assert_eq!(step.claims[0].check(&step.evidence(&()).unwrap()), Ok(()));
}

#[test]
fn a_lesson_of_format_3_opens_whole() {
    let lesson = Lesson::from_toml(include_str!("../../tests/data/lesson-format-3.toml")).unwrap();
    let step = &lesson.steps[0];
    assert_eq!(
        (step.then.options.needle.earlier_length, step.state.controls.len()),
        (Some(0.3), 2)
    );
    assert_eq!(step.claims[0].check(&step.evidence(&()).unwrap()), Ok(()));
}

#[test]
fn a_lesson_of_format_5_opens_whole() {
    let lesson = Lesson::from_toml(include_str!("../../tests/data/lesson-format-5.toml")).unwrap();
    let step = &lesson.steps[0];
    assert_eq!(
        (step.then.options.alloy.load.temperature, step.state.controls.len()),
        (Some(80.0), 2)
    );
    assert_eq!(step.claims[0].check(&step.evidence(&()).unwrap()), Ok(()));
}

#[test]
fn a_lesson_of_format_4_opens_whole() {
    let lesson = Lesson::from_toml(include_str!("../../tests/data/lesson-format-4.toml")).unwrap();
    let step = &lesson.steps[0];
    assert_eq!(step.then.options.needle.plotted, crate::subject::needle::Slider::Theta);
    assert_eq!(step.claims[0].check(&step.evidence(&()).unwrap()), Ok(()));
}

#[test]
fn a_lesson_of_format_6_opens_whole() {
    let lesson = Lesson::from_toml(include_str!("../../tests/data/lesson-format-6.toml")).unwrap();
    let step = &lesson.steps[0];
    let evidence = step.evidence(&()).unwrap();
    assert!(step.claims.iter().all(|claim| claim.check(&evidence).is_ok()));
    assert!(step.ask.fill(Some(&evidence)).contains("590\u{a0}MPa"));
}

#[test]
fn an_earlier_lesson_keeps_its_needle_its_colours_and_its_claims_on_energy() {
    let text = "format_version = 5\ntwin = 4\ncolour_range = 0 to 100\n[[step]]\nask = Why?\n\
        colour = stress\nthen.delta = 0.05\ncheck = energy is 0.00143 to 0.00144";
    let step = &Lesson::from_toml(text).unwrap().steps[0];
    assert_eq!(step.claims[0].check(&step.evidence(&()).unwrap()), Ok(()));
    for scene in [step.scene(), &step.then] {
        assert_eq!(scene.options.locks.colour, Some(figure::Span(0.0, 200.0)));
    }
}

#[test]
fn stored_numbers_and_names_open_their_lessons() {
    let titles = [
        "One crystal, two variants",
        "Twins, and which interfaces fit",
        "A laminate meets a single variant",
        "Shape the needle yourself",
        "Tapering causes bending",
        "What sets the length?",
        "Can we trust the numbers?",
        "Which variant tapers?",
        "Why do needles fork?",
        "Cooling a whole crystal",
        "How a stretched metal remembers",
        "Superelasticity",
        "How many variants?",
        "The habit plane, and what sets θ",
        "Ms, Af and hysteresis",
        "The front, and what sets the twin spacing",
        "Why some alloys have little hysteresis",
        "How much strain, and at what stress",
        "Measuring a micrograph",
    ];
    for (title, number) in titles.into_iter().zip(1..) {
        let name = LessonName::parse(&number.to_string()).unwrap();
        assert_eq!(name.lesson().title, title);
        assert_eq!(LessonName::parse(&name.to_string()), Ok(name));
    }
    assert_eq!(LessonName::parse("Habit_Plane"), LessonName::parse("14"));
    assert!(["0", "20", "habit"].into_iter().all(|text| LessonName::parse(text).is_err()));
}
