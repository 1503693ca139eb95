//! The labels inside one panel, which keep out of each other's way.

use super::font;
use crate::{Align, Ink, Item, PagePoint, Rect, Style};

pub(super) struct Labels {
    frame: Rect,
    /// The room that the texts so far have taken, without the margins of their plates.
    taken: Vec<Rect>,
}

impl Labels {
    pub fn inside(frame: Rect) -> Self {
        Self { frame, taken: Vec::new() }
    }

    /// Places a label and returns its shapes. It slides to stay inside the frame, and is left out if
    /// its point lies outside.
    pub fn add(
        &mut self,
        point: PagePoint,
        text: &str,
        align: Align,
        lift: f32,
        style: &Style,
    ) -> Vec<Item> {
        let frame = self.frame;
        if !frame.contains(point) {
            return Vec::new();
        }
        // In a low frame, labels of the full size would cover what they name.
        let em = (frame.size().y / 7.0).max(style.least_label).min(style.font_size);
        let style = &Style { font_size: em, ..*style };
        let size = PagePoint::new(font::text_width(text, em) + 0.5 * em, 1.3 * em);
        let left = point.x - align.share() * size.x + (0.5 - align.share()) * em;
        let wanted = PagePoint::new(left, point.y - lift * size.y - size.y / 2.0);
        let inset = PagePoint::repeat(0.15 * em);
        let min = wanted.inf(&(frame.max - size - inset)).sup(&(frame.min + inset));
        let plate = self.nearest_free(Rect { min, max: min + size }, 0.01 * em);
        let margin = PagePoint::repeat(0.25 * em);
        self.taken.push(Rect { min: plate.min + margin, max: plate.max - margin });
        vec![
            style.plate(&plate),
            style.text(plate.min + size / 2.0, text, Align::Middle, Ink::Text),
        ]
    }

    /// `plate`, moved up or down as little as keeps it a `gap` away from the earlier texts.
    fn nearest_free(&self, plate: Rect, gap: f32) -> Rect {
        let moved = |down: f32| {
            let shift = down * PagePoint::y();
            Rect { min: plate.min + shift, max: plate.max + shift }
        };
        let is_free = |plate: Rect| {
            let is_inside = self.frame.contains(plate.min) && self.frame.contains(plate.max);
            is_inside && !self.taken.iter().any(|text| text.overlaps(&plate))
        };
        let escapes = (self.taken.iter())
            .flat_map(|text| [text.min.y - gap - plate.max.y, text.max.y + gap - plate.min.y]);
        let free = std::iter::once(0.0).chain(escapes).filter(|&down| is_free(moved(down)));
        free.min_by(|a, b| a.abs().total_cmp(&b.abs())).map_or(plate, moved)
    }
}
