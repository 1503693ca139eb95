//! Reading a lesson file.

use base::notation::{Limits, ValueError, parse_switch};

use super::prose::{Claim, Glossary};
use super::{Lesson, LessonStep, Prose};
use crate::settings::{
    Entry, EntryFault, FormatVersion, InputError, InputFault, KEPT, KEYS, Kept, Line, Reading,
    keys, read_lines,
};
use crate::subject::{Listed, Part};

const MAX_STEPS: usize = 200;
const THEN: &str = "then.";
const STEP_KEYS: [&str; 10] = [
    "ask",
    "choices",
    "answer",
    "try",
    "explain",
    "check",
    "let-go",
    "conceal",
    "hold-axes",
    "results",
];
const GLOSSARY: &str = "glossary.";

/// Whether `text` is meant as a lesson rather than as settings.
pub(crate) fn is_lesson(text: &str) -> bool {
    if let Ok((_, lines)) = read_lines(text) {
        return lines.iter().any(|line| matches!(line, Line::Step(_)));
    }
    let header =
        |line: &str| line.split('#').next().unwrap_or_default().replace(char::is_whitespace, "");
    text.lines().any(|line| ["[[step]]", "[step]"].contains(&header(line).to_lowercase().as_str()))
}

impl Lesson {
    pub fn from_toml(text: &str) -> Result<Self, InputError> {
        let mut head = Vec::new();
        let mut steps: Vec<Vec<Entry>> = Vec::new();
        let (version, lines) = read_lines(text)?;
        for line in lines {
            match line {
                Line::Step(number) if steps.len() == MAX_STEPS => {
                    return Err(InputError::at(
                        number,
                        InputFault::TooManySteps { limit: MAX_STEPS },
                    ));
                }
                Line::Step(_) => steps.push(Vec::new()),
                Line::Group(number, name) => {
                    return Err(InputError::at(number, InputFault::HeaderInLesson(name)));
                }
                Line::Entry(entry) => match steps.last_mut() {
                    Some(entries) => entries.push(entry),
                    None => head.push(entry),
                },
            }
        }
        if steps.is_empty() {
            return Err(InputError::new(InputFault::NoSteps));
        }
        let mut title = String::new();
        let mut remember = None;
        let mut glossary = Glossary::built_in();
        let mut shared = Vec::new();
        let mut for_steps = Vec::new();
        // A [glossary] table may well come last, and then follows a step.
        let is_term = |entry: &mut Entry| entry.key.starts_with(GLOSSARY);
        let late: Vec<_> =
            steps.iter_mut().flat_map(|entries| entries.extract_if(.., is_term)).collect();
        for entry in head.into_iter().chain(late) {
            if let Some(term) = entry.key.strip_prefix(GLOSSARY) {
                glossary.define(term, &entry.value);
                continue;
            }
            match entry.key.as_str() {
                "title" => title = entry.value.trim().to_owned(),
                "remember" => remember = Some(entry),
                "hold-axes" | "results" => for_steps.push(entry),
                _ => shared.push(entry),
            }
        }
        let base = Reading::new(version).with(&shared)?;
        let step =
            |entries| read_step(version, &base, &glossary, [for_steps.clone(), entries].concat());
        let steps = steps.into_iter().map(step).collect::<Result<_, _>>()?;
        Ok(Self { title, steps, remember: prose(remember.as_ref(), &glossary)? })
    }
}

fn prose(entry: Option<&Entry>, glossary: &Glossary) -> Result<Prose, InputError> {
    entry.map_or(Ok(Prose::default()), |entry| entry.parse(|text| Prose::parse(text, glossary)))
}

fn read_step(
    version: FormatVersion,
    base: &Reading,
    glossary: &Glossary,
    entries: Vec<Entry>,
) -> Result<LessonStep, InputError> {
    let mut own = Vec::new();
    let mut opening = Vec::new();
    let mut later = Vec::new();
    let mut state = Kept::default();
    for entry in entries {
        if state.take(&entry)? {
            continue;
        }
        if let Some(key) = entry.key.strip_prefix(THEN) {
            later.push(Entry { key: key.to_owned(), ..entry });
        } else if STEP_KEYS.contains(&entry.key.as_str()) {
            own.push(entry);
        } else if keys::find(&entry.key).is_some()
            || entry.key.contains('.')
            || entry.key.starts_with(KEPT)
        {
            opening.push(entry);
        } else {
            let known =
                STEP_KEYS.into_iter().chain(Kept::KEYS).chain(KEYS.iter().map(|key| key.name));
            return Err(entry.unknown(known));
        }
    }
    let find = |key: &str| own.iter().rfind(|entry| entry.key == key);
    let prose = |key| prose(find(key), glossary);
    let switch = |key, usual| find(key).map_or(Ok(usual), |entry| entry.parse(parse_switch));

    // In an earlier format, a lesson's twin did not set δ and θ.
    let finish = |reading: &Reading| {
        if version.has_alloy_needles() {
            reading.finish().map(|(settings, _)| settings)
        } else {
            reading.finish_without_twin()
        }
    };
    let mut reading = base.with(&opening)?;
    let mut scene = finish(&reading)?;
    if scene.options.staging.has_ghost {
        reading = reading.or_pinned(&scene);
        scene = finish(&reading)?;
    }
    let then = finish(&reading.with(&later)?)?;
    let mut claims = list(find("check"), &[';', '\n'], Claim::parse)?;
    if !version.has_alloy_needles() {
        for claim in &mut claims {
            claim.upgrade_from_format_5(scene.parameters.model, then.parameters.model);
        }
    }
    let choices = list(find("choices"), &['|'], |text| Prose::parse(text, glossary))?;
    let answer = match (find("answer"), choices.len()) {
        (Some(entry), 0) => return Err(entry.error(EntryFault::NoChoices)),
        (Some(entry), count) => {
            Some(entry.parse(|text| Limits::whole(1, count as u32).parse(text))? as usize - 1)
        }
        (None, _) => None,
    };
    Ok(LessonStep {
        then,
        state: Kept { settings: scene, ..state },
        lets_go: switch("let-go", false)?,
        concealed: list(find("conceal"), Part::SEPARATORS, Part::read)?,
        holds_axes: switch("hold-axes", false)?,
        shows_results: switch("results", true)?,
        ask: prose("ask")?,
        choices,
        answer,
        attempt: prose("try")?,
        explain: prose("explain")?,
        claims,
    })
}

fn list<T>(
    entry: Option<&Entry>,
    separators: &[char],
    parse: impl Fn(&str) -> Result<T, ValueError>,
) -> Result<Vec<T>, InputError> {
    let Some(entry) = entry else { return Ok(Vec::new()) };
    let items: Vec<_> = match &entry.items {
        Some(items) => items.iter().map(String::as_str).collect(),
        None => entry.value.split(separators).filter(|item| !item.trim().is_empty()).collect(),
    };
    entry.parse(|_| items.into_iter().map(parse).collect())
}
