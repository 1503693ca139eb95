//! The one font: how wide text is in it, and which letters print sets in italics.

use std::sync::LazyLock;

use ttf_parser::Face;

pub const FONT_FAMILY: &str = "DejaVu Sans";

// Inlining would put another copy of the font into the program for each caller.
#[inline(never)]
pub fn font_bytes() -> &'static [u8] {
    dejavu::sans::regular()
}

/// The slanted face, for symbols. Its letters are as wide as the upright ones.
#[inline(never)]
pub(crate) fn italic_font_bytes() -> &'static [u8] {
    dejavu::sans::oblique()
}

static FACE: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(font_bytes(), 0).expect("the embedded font is valid"));

fn letter_width(letter: char) -> f32 {
    FACE.glyph_index(letter).and_then(|glyph| FACE.glyph_hor_advance(glyph)).map_or(0.0, f32::from)
}

pub fn text_width(text: &str, size: f32) -> f32 {
    // Looking up each letter in the font would take a twentieth of a frame.
    static LATIN: LazyLock<[f32; 256]> =
        LazyLock::new(|| std::array::from_fn(|code| letter_width(char::from(code as u8))));
    let cached_width =
        |letter: char| LATIN.get(letter as usize).copied().unwrap_or_else(|| letter_width(letter));
    let units: f32 = text.chars().map(cached_width).sum();
    units * size / f32::from(FACE.units_per_em())
}

/// `text` broken at its line breaks, and at its spaces into lines no wider than `room`.
pub fn wrap(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines = Vec::new();
    for line in text.lines() {
        let wrapped = wrap_line(line, size, room);
        if wrapped.is_empty() {
            lines.push(String::new());
        }
        lines.extend(wrapped);
    }
    lines
}

fn wrap_line(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        let fits = |line: &str| {
            text_width(line, size) + text_width(" ", size) + text_width(word, size) <= room
        };
        match lines.last_mut() {
            Some(line) if fits(line) => {
                line.push(' ');
                line.push_str(word);
            }
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

/// The first few characters of `text` that the font cannot draw, if there are any.
pub fn missing_glyphs(text: &str) -> Option<String> {
    let mut missing: Vec<_> =
        text.chars().filter(|&c| !c.is_whitespace() && FACE.glyph_index(c).is_none()).collect();
    missing.dedup();
    (!missing.is_empty()).then(|| missing.into_iter().take(8).collect())
}

/// The Latin letters that are symbols wherever they stand alone. Units such as m and s are not.
const LONE_SYMBOLS: &str = "EFHLQTUVchxy";

/// The pieces of `text`, each with whether it is a symbol.
pub(super) fn runs(text: &str) -> Vec<(&str, bool)> {
    let mut runs: Vec<(std::ops::Range<usize>, bool)> = Vec::new();
    for (at, letter) in text.char_indices() {
        let end = at + letter.len_utf8();
        let is_symbol = is_symbol(text, at, letter);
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
