//! The legends. They stand outside the frames, so they never cover data.

use super::{font, marks};
use crate::{Align, Figure, Item, Mark, PagePoint, Panel, Rect, Style};

/// The legend's entries, broken into rows.
pub struct Legend<'a> {
    rows: Vec<Vec<(&'a str, &'a Mark)>>,
}

impl<'a> Legend<'a> {
    /// What several panels draw. A figure with one panel has all its entries here.
    pub fn shared(figure: &'a Figure, room: f32, style: &Style) -> Self {
        let entries = figure.panels().flat_map(entries).filter(|entry| is_shared(entry.0, figure));
        Self::new(entries, room, style)
    }

    /// What only this panel of the figure draws.
    pub fn own(panel: &'a Panel, figure: &Figure, room: f32, style: &Style) -> Self {
        Self::new(entries(panel).filter(|entry| !is_shared(entry.0, figure)), room, style)
    }

    fn new(entries: impl Iterator<Item = (&'a str, &'a Mark)>, room: f32, style: &Style) -> Self {
        let mut rows: Vec<Vec<(&str, &Mark)>> = Vec::new();
        for (name, mark) in entries {
            if rows.iter().flatten().any(|entry| entry.0 == name) {
                continue;
            }
            match rows.last_mut() {
                Some(row) if row_width(row, style) + entry_width(name, style) <= room => {
                    row.push((name, mark));
                }
                _ => rows.push(vec![(name, mark)]),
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
                let swatch = Rect::new(at.x, at.y - 0.35 * em, 1.3 * em, 0.7 * em);
                items.extend(marks::swatch(mark, swatch, style));
                items.push(style.small(at + PagePoint::new(1.7 * em, 0.0), *name, Align::Start));
                at.x += entry_width(name, style);
            }
        }
        items
    }
}

fn entries(panel: &Panel) -> impl Iterator<Item = (&str, &Mark)> {
    panel.layers.iter().filter_map(|layer| Some((layer.legend.as_deref()?, &layer.mark)))
}

fn is_shared(name: &str, figure: &Figure) -> bool {
    let users = figure.panels().filter(|panel| entries(panel).any(|entry| entry.0 == name));
    users.count() > 1 || figure.panels().count() == 1
}

fn entry_width(name: &str, style: &Style) -> f32 {
    2.7 * style.font_size + font::text_width(name, style.small_size())
}

fn row_width(row: &[(&str, &Mark)], style: &Style) -> f32 {
    row.iter().map(|entry| entry_width(entry.0, style)).sum()
}
