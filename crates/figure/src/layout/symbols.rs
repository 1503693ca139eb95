//! Finding the symbols in a line of text, which print sets in italics.

/// The Latin letters that are symbols wherever they stand alone. Units such as m and s are not.
const LONE_SYMBOLS: &str = "EFHLQTUVchxy";

/// The pieces of `text`, each with whether it is a symbol.
pub(super) fn runs(text: &str) -> Vec<(&str, bool)> {
    let mut runs: Vec<(std::ops::Range<usize>, bool)> = Vec::new();
    for (at, letter) in text.char_indices() {
        let (end, is_symbol) = (at + letter.len_utf8(), is_symbol(text, at, letter));
        match runs.last_mut() {
            Some((range, was_symbol)) if *was_symbol == is_symbol => range.end = end,
            _ => runs.push((at..end, is_symbol)),
        }
    }
    runs.into_iter().map(|(range, is_symbol)| (&text[range], is_symbol)).collect()
}

fn is_symbol(text: &str, at: usize, letter: char) -> bool {
    let (before, after) = (&text[..at], &text[at + letter.len_utf8()..]);
    let is_in_word = |c: char| c.is_ascii_alphabetic() || ('À'..='ſ').contains(&c) || c == '\'';
    let is_alone = !before.ends_with(is_in_word) && !after.starts_with(is_in_word);
    let is_panel_letter = before == "(" && after.starts_with(')');
    match letter {
        // The Greek mu is the prefix of a unit.
        'α'..='ω' => letter != 'μ',
        // With an index or a value, these are symbols, and not the article.
        'a' | 'b' => {
            after.starts_with(['ᵇ', 'ᵗ', '₀'])
                || text.len() == 1
                || (is_alone && after.trim_start().starts_with('='))
        }
        // J is a symbol only beside its derivative J′. Elsewhere it is the unit joule, which stays upright.
        'J' => is_alone && text.contains("J′"),
        // The product QU.
        'Q' if after.starts_with("U¹") => true,
        'U' if after.starts_with(['¹', '²']) => true,
        _ => LONE_SYMBOLS.contains(letter) && is_alone && !is_panel_letter,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn symbols_are_told_from_words_and_units() {
        let marked = |text| {
            let mark = |(run, is_symbol): (&str, bool)| {
                if is_symbol { format!("*{run}*") } else { run.to_owned() }
            };
            runs(text).into_iter().map(mark).collect::<String>()
        };
        assert_eq!(marked("(c) Energy E / GPa·H²"), "(c) Energy *E* / GPa·*H*²");
        assert_eq!(
            marked("a needle, aᵇ, 50 mJ/m², 2 µm, J/m"),
            "a needle, *a*ᵇ, 50 mJ/m², 2 µm, J/m"
        );
        assert_eq!(marked("Lⁿ = c/δ after Lüthen"), "*L*ⁿ = *c*/*δ* after Lüthen");
    }
}
