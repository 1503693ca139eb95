//! The one font, and how wide text is in it.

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

fn advance(letter: char) -> f32 {
    FACE.glyph_index(letter).and_then(|glyph| FACE.glyph_hor_advance(glyph)).map_or(0.0, f32::from)
}

pub fn text_width(text: &str, size: f32) -> f32 {
    // Looking up each letter in the font would take a twentieth of a frame.
    static LATIN: LazyLock<[f32; 256]> =
        LazyLock::new(|| std::array::from_fn(|code| advance(char::from(code as u8))));
    let quickly =
        |letter: char| LATIN.get(letter as usize).copied().unwrap_or_else(|| advance(letter));
    let units: f32 = text.chars().map(quickly).sum();
    units * size / f32::from(FACE.units_per_em())
}

/// `text` broken at its line breaks, and at its spaces into lines no wider than `room`.
pub fn wrap(text: &str, size: f32, room: f32) -> Vec<String> {
    let or_blank = |lines: Vec<String>| if lines.is_empty() { vec![String::new()] } else { lines };
    text.lines().flat_map(|line| or_blank(wrap_line(line, size, room))).collect()
}

fn wrap_line(text: &str, size: f32, room: f32) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split(' ').filter(|word| !word.is_empty()) {
        match lines.last_mut() {
            Some(line)
                if text_width(line, size) + text_width(" ", size) + text_width(word, size)
                    <= room =>
            {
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
