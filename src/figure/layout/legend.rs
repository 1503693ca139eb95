//! The legend. It stands outside the frames, so it never covers data.

use super::drawing::{Item, PagePoint, Rect};
use super::style::Style;
use super::{font, marks};
use crate::figure::description::mark::{Align, Mark};
use crate::figure::description::panel::Figure;

/// The legend's entries, broken into rows.
pub(crate) struct Legend<'a> {
    rows: Vec<Vec<(&'a str, &'a Mark)>>,
}

impl<'a> Legend<'a> {
    pub fn new(figure: &'a Figure, room: f32, style: &Style) -> Self {
        let mut rows: Vec<Vec<(&str, &Mark)>> = Vec::new();
        for layer in figure.panels().flat_map(|panel| &panel.layers) {
            let Some(name) = layer.legend.as_deref() else { continue };
            if rows.iter().flatten().any(|entry| entry.0 == name) {
                continue;
            }
            match rows.last_mut() {
                Some(row) if row_width(row, style) + entry_width(name, style) <= room => {
                    row.push((name, &layer.mark));
                }
                _ => rows.push(vec![(name, &layer.mark)]),
            }
        }
        Self { rows }
    }

    pub fn size(&self, style: &Style) -> PagePoint {
        let width = self.rows.iter().map(|row| row_width(row, style)).fold(0.0, f32::max);
        PagePoint::new(width, self.rows.len() as f32 * style.line_height())
    }

    pub fn draw(&self, corner: PagePoint, style: &Style) -> Vec<Item> {
        let em = style.font_size;
        let mut items = Vec::new();
        for (index, row) in self.rows.iter().enumerate() {
            let mut at = corner + PagePoint::new(em, (index as f32 + 0.5) * style.line_height());
            for (name, mark) in row {
                items.extend(marks::swatch(
                    mark,
                    Rect::new(at.x, at.y - 0.35 * em, 1.3 * em, 0.7 * em),
                    style,
                ));
                items.push(style.small(at + PagePoint::new(1.7 * em, 0.0), *name, Align::Start));
                at.x += entry_width(name, style);
            }
        }
        items
    }
}

fn entry_width(name: &str, style: &Style) -> f32 {
    2.7 * style.font_size + font::width(name, style.small_size())
}

fn row_width(row: &[(&str, &Mark)], style: &Style) -> f32 {
    row.iter().map(|entry| entry_width(entry.0, style)).sum()
}
