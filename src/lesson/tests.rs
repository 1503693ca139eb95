use super::*;
use crate::settings::decode;

const LESSON: &str = "title = \"Mine\"\ntheta = 0.5\n[[step]]\ncontrols = \"delta, theta\"\n\
    ask = \"How long is {needle_length}?\"\nchoices = \"Long | Short\"\nanswer = 2\nthen.delta = 0.2\n\
    check = \"then.needle_length / needle_length is 0.9 to 1.1\"\n";

#[test]
fn an_untidy_lesson_reads_like_the_clean_one() {
    let untidy = "\u{feff}Title = Mine\r\nTHETA = 50%\r\n\r\n [[ Step ]] # one\r\ncontrols = Delta;theta\r\n\
        ask = \"\"\"How long\r\n  is {Needle Length}?\"\"\"\r\nchoices = “Long|Short”\r\nanswer = \"2\"\r\n\
        Then.Delta = 0,2\r\ncheck = then.needle_length / needle_length is 0.9 to 1.1";
    assert!(is_lesson(untidy) && !is_lesson("delta = 0.1"));
    assert_eq!(
        Lesson::from_toml(&decode(untidy.as_bytes())),
        Ok(Lesson::from_toml(LESSON).unwrap())
    );
}

#[test]
fn a_lesson_survives_another_toml_writer_and_takes_arrays() {
    let rewritten = |text: &str| text.parse::<toml::Table>().unwrap().to_string();
    for (text, lesson) in BUILT_IN.iter().zip(Lesson::built_in()) {
        assert!(rewritten(text).contains("[step.then]") && is_lesson(&rewritten(text)));
        assert_eq!(Lesson::from_toml(&rewritten(text)).as_ref(), Ok(lesson));
    }
    let arrays = LESSON
        .replace("\"Long | Short\"", "['Long', 'Short']")
        .replace("\"delta, theta\"", "['δ', 'θ']");
    assert_eq!(Lesson::from_toml(&arrays), Lesson::from_toml(LESSON));
    let inline = "step = [{ ask = 'One?' }, { ask = 'Two?', then = { delta = 0.2 } }]";
    assert!(
        is_lesson(inline)
            && Lesson::from_toml(inline).unwrap().steps[1].then.parameters.delta == 0.2
    );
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
