//! Every key: those of the subjects, and those of the view and the page.

use std::sync::LazyLock;

use base::notation::fold;

use super::Key;
use super::key::Section;
use super::page::Page;
pub(crate) use crate::subject::alloy::keys::*;
pub(crate) use crate::subject::alloy::loading::keys::*;
pub(crate) use crate::subject::keys::*;
pub(crate) use crate::subject::micrograph::keys::*;
pub(crate) use crate::subject::needle::keys::*;
pub(crate) use crate::subject::transform::keys::*;
use crate::subject::{KeyOf, View, declare_keys};

declare_keys! {
    VIEW_KEYS: View;
    VIEW = (Drawing, "view", "What is shown", |d| Slot::Word(d)),
}

declare_keys! {
    PAGE_KEYS: Page;
    SIZE = (Page, "size", "The page: 85 mm, 175 mm, 16:9 or any width", |d| Slot::Other(&mut d.size))
        => Widget::new("Width", "Any other width of the page.").wide(8.0),
    DPI = (Page, "dpi", "The resolution of a PNG or TIFF", |d| Slot::Number(&mut d.dpi, Page::DPI))
        => Widget::new("Resolution / dpi", "The pixels per inch."),
    FONT_SIZE = (Page, "font-size", "The font size in points", |d| Slot::Optional(&mut d.font_size, Page::FONT_SIZE))
        => Widget::new("Font size / pt", "The size of the text on the page."),
    BACKGROUND = (Page, "background", "The background", |d| Slot::Word(&mut d.background)),
    MARKERS = (Page, "markers", "Marks the current settings, cursors and handles", |d| Slot::Switch(&mut d.shows_markers)),
    FOOTER = (Page, "footer", "Lists the parameters under the figure", |d| Slot::Switch(&mut d.has_footer)),
    JOURNAL = (Page, "journal", "Letters the panels, and leaves out the footer, markers and remarks", |d| Slot::Switch(&mut d.is_for_journal)),
    DURATION = (Page, "duration", "The length of a GIF in seconds", |d| Slot::Optional(&mut d.duration, Page::DURATION))
        => Widget::new("Duration / s", "How long one loop takes."),
    TITLE = (Page, "title", "A title above the figure", |d| Slot::Text(&mut d.title))
        => Widget::new("Title", "Your own words above the figure. Shift+Enter starts a new line.").wide(15.0),
}

/// In the order in which files and the help list them.
pub(crate) static KEYS: LazyLock<Vec<&Key>> = LazyLock::new(|| {
    fn joined<T: Section>(keys: &'static [KeyOf<T>]) -> Vec<&'static Key> {
        keys.iter().map(|key| key as &Key).collect()
    }
    [
        joined(PROBLEM_KEYS),
        joined(MATERIAL_KEYS),
        joined(UNIT_KEYS),
        joined(VIEW_KEYS),
        joined(COLOUR_KEYS),
        joined(DRAWING_KEYS),
        joined(LOCK_KEYS),
        joined(DETAIL_KEYS),
        joined(TRANSFORM_KEYS),
        joined(PIN_KEYS),
        joined(ALLOY_KEYS),
        joined(LOAD_KEYS),
        joined(MICROGRAPH_KEYS),
        joined(STAGING_KEYS),
        joined(TURN_AND_STUDY_KEYS),
        joined(PAGE_KEYS),
    ]
    .concat()
});

pub(crate) fn find(typed: &str) -> Option<&'static Key> {
    let name = fold(typed);
    KEYS.iter().copied().find(|key| key.name == name)
}
