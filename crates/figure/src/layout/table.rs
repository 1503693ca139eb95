//! A table of text, in type that is small enough for its frame.

use super::font;
use crate::{Align, Ink, Item, PagePoint, Rect, Style, Vec2, Viewport};

pub(super) fn draw(
    rows: &[Vec<String>],
    chosen: Option<usize>,
    frame: &Viewport,
    style: &Style,
) -> Vec<Item> {
    let level = |row: f64| frame.project(Vec2::new(0.0, -row)).y;
    let (height, room) = (level(1.0) - level(0.0), frame.rect.size().x);
    // In font sizes, with a gap of one.
    let width = |column: usize| {
        rows.iter().map(|row| font::text_width(&row[column], 1.0)).fold(0.0, f32::max) + 1.0
    };
    let widths = Vec::from_iter((0..rows.first().map_or(0, Vec::len)).map(width));
    let unit = room / (widths.iter().sum::<f32>() + 0.5);
    let style = &Style { font_size: style.font_size.min(unit).min(0.8 * height), ..*style };
    let mut items = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let (mut left, middle) = (frame.rect.min.x + 0.5 * unit, level(index as f64));
        let ink = if Some(index) == chosen {
            Some(Ink::Selection)
        } else {
            (index == 0).then_some(Ink::Grid)
        };
        let stripe = Rect::new(frame.rect.min.x, middle - height / 2.0, room, height);
        items.extend(ink.map(|ink| Item::Tile(stripe, style.colour(ink))));
        for (text, width) in row.iter().zip(&widths) {
            items.push(style.text(PagePoint::new(left, middle), text, Align::Start, Ink::Text));
            left += width * unit;
        }
    }
    items
}
