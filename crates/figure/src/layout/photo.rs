//! A picture's place in a drawing, and its scale bar.

use std::sync::Arc;

use base::notation::format;
use base::notation::unit::rough_length;
use base::picture::{Picture, Tone};

use super::font;
use super::ticks::round_up;
use crate::{Align, Ink, Item, PagePoint, Photo, Rect, Style, Vec2, Viewport};

pub(super) fn place(picture: &Arc<Picture>, tone: Tone, frame: &Viewport) -> Photo {
    let scale = points_per_pixel(frame);
    let origin = frame.rect.min.cast() + scale * Vec2::new(-frame.x.span.0, frame.y.span.1);
    Photo { picture: Arc::clone(picture), tone, origin, scale }
}

/// It stands below the picture's left corner, or at the foot of the frame if that is out of sight.
pub(super) fn scale_bar(
    picture: &Picture,
    pixel_size: Option<f64>,
    frame: &Viewport,
    style: &Style,
) -> Vec<Item> {
    let em = style.font_size;
    let far = Vec2::new(picture.width as f64, -(picture.height as f64));
    let seen = Rect {
        min: frame.project(Vec2::zeros()).sup(&frame.rect.min),
        max: frame.project(far).inf(&frame.rect.max),
    };
    if seen.size().x < 4.0 * em || seen.size().y < 4.0 * em {
        return Vec::new();
    }
    let per_point = pixel_size.unwrap_or(1.0) / points_per_pixel(frame);
    let length = round_up(0.1 * f64::from(seen.size().x) * per_point);
    let text = match pixel_size {
        Some(_) => rough_length(length),
        None => format!("{} pixels", format::short(length)),
    };
    let bar = (length / per_point) as f32;
    let top = (seen.max.y + 0.1 * em).min(frame.rect.max.y - 1.3 * em);
    let plate = Rect::new(seen.min.x, top, bar + font::text_width(&text, em) + em, 1.3 * em);
    let (bar, middle) = (Rect::new(plate.min.x, top + 0.5 * em, bar, 0.3 * em), top + 0.65 * em);
    vec![
        style.plate(&plate),
        Item::fill(bar.corners(), style.colour(Ink::Text)),
        style.text(PagePoint::new(bar.max.x + 0.5 * em, middle), text, Align::Start, Ink::Text),
    ]
}

fn points_per_pixel(frame: &Viewport) -> f64 {
    f64::from(frame.rect.size().x) / frame.x.span.length()
}
