//! The theme and the sizes in which a figure is drawn.

use crate::{Align, Ink, Item, PagePoint, Rect, Rgba, Text, Theme};

#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub theme: Theme,
    pub font_size: f32,
    /// The width of an ordinary line.
    pub line_width: f32,
    /// In a low frame a label shrinks, down to this size.
    pub least_label: f32,
}

impl Style {
    pub fn new(theme: Theme, font_size: f32) -> Self {
        Self { theme, font_size, line_width: 0.085 * font_size, least_label: 0.55 * font_size }
    }

    pub fn colour(&self, ink: Ink) -> Rgba {
        self.theme.colour(ink)
    }

    pub(crate) fn small_size(&self) -> f32 {
        0.9 * self.font_size
    }

    pub(crate) fn line_height(&self) -> f32 {
        1.45 * self.font_size
    }

    /// The fine lines of borders and ticks.
    pub(crate) fn hairlines(&self, paths: Vec<Vec<PagePoint>>, ink: Ink) -> Item {
        Item::lines(paths, 0.6 * self.line_width, self.colour(ink))
    }

    /// What a text lies on, so that it can be read over a picture.
    pub(crate) fn plate(&self, rect: &Rect) -> Item {
        Item::fill(rect.corners(), self.colour(Ink::Paper).faded(0.85))
    }

    pub fn text(&self, at: PagePoint, text: impl Into<String>, align: Align, ink: Ink) -> Item {
        Item::Text(self.plain(at, text.into(), align, ink))
    }

    pub fn small(&self, at: PagePoint, text: impl Into<String>, align: Align) -> Item {
        Item::Text(Text {
            size: self.small_size(),
            ..self.plain(at, text.into(), align, Ink::Text)
        })
    }

    pub fn upright(&self, at: PagePoint, text: String) -> Item {
        Item::Text(Text { is_upright: true, ..self.plain(at, text, Align::Middle, Ink::Text) })
    }

    fn plain(&self, at: PagePoint, text: String, align: Align, ink: Ink) -> Text {
        Text { at, text, size: self.font_size, align, colour: self.colour(ink), is_upright: false }
    }
}
