//! Text with the solver's numbers and the glossary's terms in it, and claims about those numbers.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use base::notation::{ValueError, fold, format, nearest, parse_number};
use physics::model::Model;
use serde::{Deserialize, Serialize};

use super::StepResults;
use crate::settings::to_true_energy;
use crate::subject::{Fact, Format, Scene};

/// A fact of the step's opening scene, or with `then.` of its second scene.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
struct Reference {
    fact: Fact,
    is_later: bool,
}

impl Reference {
    fn parse(text: &str) -> Result<Self, ValueError> {
        let later = text.split_once('.').filter(|(prefix, _)| fold(prefix) == "then");
        let name = later.map_or(text, |(_, name)| name);
        let fact = Fact::all().find(|fact| fact.name == fold(name)).ok_or_else(|| {
            let suggestion = nearest(name, Fact::all().map(|fact| fact.name)).replace('-', "_");
            let expected = format!("one such as “{suggestion}”");
            ValueError::new(text, "is not a known number", expected)
        })?;
        Ok(Self { fact, is_later: later.is_some() })
    }

    fn scene(self, evidence: &StepResults) -> Scene<'_> {
        let solved = if self.is_later { &evidence.then } else { &evidence.scene };
        solved.scene(Format::default())
    }

    fn value(self, evidence: &StepResults) -> Option<f64> {
        self.fact.value(&self.scene(evidence))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
enum Piece {
    Words(String),
    /// `{name}`.
    Number(Reference),
    /// `{?term}`, with its meaning.
    Term(String, String),
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Prose(Vec<Piece>);

impl Prose {
    pub(super) fn parse(text: &str, glossary: &Glossary) -> Result<Self, ValueError> {
        let words: Vec<_> = text.split_ascii_whitespace().collect();
        // An equation should not break across lines.
        let text = words.join(" ").replace(" = ", "\u{a0}=\u{a0}");
        let mut pieces = Vec::new();
        let mut rest = text.as_str();
        while let Some((words, after)) = rest.split_once('{') {
            let unclosed = || ValueError::new(after, "follows a { that is never closed", "a }");
            let (name, after) = after.split_once('}').ok_or_else(unclosed)?;
            let piece = match name.strip_prefix('?') {
                Some(term) => Piece::Term(term.to_owned(), glossary.meaning(term)?.to_owned()),
                None => Piece::Number(Reference::parse(name)?),
            };
            pieces.extend([Piece::Words(words.to_owned()), piece]);
            rest = after;
        }
        if !rest.is_empty() {
            pieces.push(Piece::Words(rest.to_owned()));
        }
        Ok(Self(pieces))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Each run of text, with its meaning if it is a term. Numbers are dots while they are computed.
    pub fn runs(
        &self,
        evidence: Option<&StepResults>,
    ) -> impl Iterator<Item = (String, Option<&str>)> {
        self.0.iter().map(move |piece| match (piece, evidence) {
            (Piece::Words(words), _) => (words.clone(), None),
            (Piece::Term(term, meaning), _) => (term.clone(), Some(meaning.as_str())),
            (Piece::Number(number), Some(evidence)) => {
                (number.fact.text(&number.scene(evidence)), None)
            }
            (Piece::Number(_), None) => ("…".to_owned(), None),
        })
    }

    pub fn fill(&self, evidence: Option<&StepResults>) -> String {
        self.runs(evidence).map(|(text, _)| text).collect()
    }
}

/// "a is 1 to 2", or "a / b is 1 to 2".
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Claim {
    text: String,
    numerator: Reference,
    denominator: Option<Reference>,
    range: std::ops::RangeInclusive<f64>,
}

impl Claim {
    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let lower = text.to_lowercase();
        let parts = lower.split_once(" is ").and_then(|(subject, range)| {
            let (from, to) = range.split_once("to")?;
            Some((subject, parse_number(from)?..=parse_number(to)?))
        });
        let example = "one such as “then.energy / energy is 0.4 to 0.6”";
        let (subject, range) =
            parts.ok_or_else(|| ValueError::new(text, "is not a claim", example))?;
        let (numerator, denominator) =
            subject.split_once('/').map_or((subject, None), |(a, b)| (a, Some(b)));
        Ok(Self {
            text: text.trim().to_owned(),
            numerator: Reference::parse(numerator)?,
            denominator: denominator.map(Reference::parse).transpose()?,
            range,
        })
    }

    /// Moves its range to true energies, given the models of the step's two scenes.
    pub(super) fn upgrade_from_format_5(&mut self, scene: Model, then: Model) {
        let growth = |reference: Reference| match reference.fact.name {
            "energy" => to_true_energy(if reference.is_later { then } else { scene }),
            "sloping-cost" | "missed-cost" => to_true_energy(Model::Finite),
            _ => 1.0,
        };
        let factor = growth(self.numerator) / self.denominator.map_or(1.0, growth);
        self.range = factor * self.range.start()..=factor * self.range.end();
    }

    pub fn check(&self, evidence: &StepResults) -> Result<(), FalseClaim> {
        let denominator = self.denominator.map_or(Some(1.0), |reference| reference.value(evidence));
        let value = self.numerator.value(evidence).zip(denominator).map(|(a, b)| a / b);
        match value {
            Some(value) if self.range.contains(&value) => Ok(()),
            _ => Err(FalseClaim { claim: self.text.clone(), value }),
        }
    }
}

#[derive(Debug, PartialEq, thiserror::Error)]
#[error("The lesson claims “{claim}”, but the solver finds {}.", found(*value))]
pub(crate) struct FalseClaim {
    claim: String,
    value: Option<f64>,
}

fn found(value: Option<f64>) -> String {
    value.map_or("no value".to_owned(), |value| format::significant(value, 4))
}

/// The built-in terms and their meanings, in alphabetical order.
pub(crate) fn terms() -> &'static BTreeMap<String, String> {
    static TERMS: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
        toml::from_str(include_str!("../../assets/glossary.toml"))
            .expect("the embedded glossary is valid")
    });
    &TERMS
}

/// The meanings of the terms that a lesson can use, by the folded term.
#[derive(Clone, Debug)]
pub(super) struct Glossary(BTreeMap<String, String>);

impl Glossary {
    pub fn built_in() -> Self {
        Self(terms().iter().map(|(term, meaning)| (fold(term), meaning.clone())).collect())
    }

    pub fn define(&mut self, term: &str, meaning: &str) {
        self.0.insert(fold(term), meaning.trim().to_owned());
    }

    pub fn meaning(&self, term: &str) -> Result<&str, ValueError> {
        let folded = fold(term);
        let found = self.0.get(&folded).or_else(|| self.0.get(folded.strip_suffix('s')?));
        found.map(String::as_str).ok_or_else(|| {
            let suggestion = nearest(term, self.0.keys().map(String::as_str));
            let expected =
                format!("one such as “{suggestion}”, or an entry of your own under [glossary]");
            ValueError::new(term, "is not in the glossary", expected)
        })
    }
}
