//! The meanings of the terms that lessons use.

use std::collections::BTreeMap;
use std::sync::LazyLock;

use base::notation::{ValueError, fold, nearest};

/// The built-in terms and their meanings, in alphabetical order.
pub(crate) fn terms() -> &'static BTreeMap<String, String> {
    static TERMS: LazyLock<BTreeMap<String, String>> = LazyLock::new(|| {
        toml::from_str(include_str!("../../assets/glossary.toml"))
            .expect("the embedded glossary is valid")
    });
    &TERMS
}

/// By the folded term.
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
