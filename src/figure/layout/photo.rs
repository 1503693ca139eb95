//! A micrograph's place in a drawing, and its scale bar.

use std::sync::Arc;

use super::drawing::{Item, PagePoint, Photo, Rect};
use super::font;
use super::style::Style;
use super::ticks::round_up_to;
use super::viewport::Viewport;
use crate::figure::description::mark::Align;
use crate::figure::description::palette::Ink;
use crate::micrograph::{Micrograph, Tone};
use crate::model::Vec2;
use crate::notation::format;
use crate::notation::unit::rough_length;

pub(super) fn place(micrograph: &Arc<Micrograph>, tone: Tone, frame: &Viewport) -> Photo {
    let scale = points_per_pixel(frame);
    let origin = frame.rect.min.cast() + scale * Vec2::new(-frame.x.span.0, frame.y.span.1);
    Photo { micrograph: Arc::clone(micrograph), tone, origin, scale }
}

/// It stands in the lower left corner of what can be seen of the specimen.
pub(super) fn scale_bar(
    micrograph: &Micrograph,
    pixel_size: Option<f64>,
    frame: &Viewport,
    style: &Style,
) -> Vec<Item> {
    let (picture, em) = (&micrograph.picture, style.font_size);
    let far = Vec2::new(picture.width as f64, -(picture.specimen_rows as f64));
    let seen = Rect {
        min: frame.project(Vec2::zeros()).sup(&frame.rect.min),
        max: frame.project(far).inf(&frame.rect.max),
    };
    if seen.size().x < 8.0 * em || seen.size().y < 4.0 * em {
        return Vec::new();
    }
    let per_point = pixel_size.unwrap_or(1.0) / points_per_pixel(frame);
    let length = round_up_to(0.1 * f64::from(seen.size().x) * per_point, &[1.0, 2.0, 5.0]);
    let text = match pixel_size {
        Some(_) => rough_length(length),
        None => format!("{} pixels", format::short(length)),
    };
    let bar = (length / per_point) as f32;
    let width = bar.max(font::width(&text, em)) + em;
    let plate = Rect::new(seen.min.x + 0.6 * em, seen.max.y - 2.9 * em, width, 2.3 * em);
    let middle = plate.min.x + width / 2.0;
    let bar = Rect::new(middle - bar / 2.0, plate.max.y - 0.7 * em, bar, 0.3 * em);
    vec![
        Item::fill(plate.corners(), style.colour(Ink::Paper).faded(0.85)),
        Item::fill(bar.corners(), style.colour(Ink::Text)),
        style.text(PagePoint::new(middle, plate.min.y + 0.8 * em), text, Align::Middle, Ink::Text),
    ]
}

fn points_per_pixel(frame: &Viewport) -> f64 {
    f64::from(frame.rect.size().x) / frame.x.span.length()
}
