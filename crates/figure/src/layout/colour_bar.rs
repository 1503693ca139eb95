//! The colour bar, to the right of the frames.

use super::{font, viewport};
use crate::{Align, Axis, ColourBar, Ink, Item, PagePoint, Rect, Scale, Style, Ticks, Viewport};

/// The room that it takes. That is the same for all but very wide ticks, so the picture holds still.
pub fn width(bar: &ColourBar, style: &Style) -> f32 {
    let densest = Ticks::new(Scale::Linear, bar.scale.span(), f32::INFINITY);
    (3.5 * style.font_size + viewport::label_width(&densest, style)).max(6.4 * style.font_size)
}

/// The height that a colour bar needs for its title.
pub fn least_height(bar: &ColourBar, style: &Style) -> f32 {
    let ticks = Ticks::new(Scale::Linear, bar.scale.span(), 2.0);
    font::text_width(&ticks.scaled_title(&bar.title), style.font_size)
}

pub fn draw(bar: &ColourBar, room: Rect, style: &Style) -> Vec<Item> {
    let em = style.font_size;
    let [foot, head] = bar.clipped_ends().map(|is_clipped| if is_clipped { 0.9 * em } else { 0.0 });
    let rect =
        Rect::new(room.min.x + 0.8 * em, room.min.y + head, 0.9 * em, room.size().y - head - foot);
    let y = Axis::linear("").over(bar.scale.span());
    let frame = Viewport { rect, x: Axis::linear(""), y };

    let band = |(start, colour)| {
        Item::Tile(Rect { max: PagePoint::new(rect.max.x, frame.at_y(start)), ..rect }, colour)
    };
    let mut items: Vec<_> = bar.scale.bands().map(band).collect();
    for (base, apex, value) in
        [(rect.max.y, room.max.y, bar.scale.min), (rect.min.y, room.min.y, bar.scale.max)]
    {
        if (base - apex).abs() > 0.5 * em {
            let corners =
                [(rect.min.x, base), (rect.min.x.midpoint(rect.max.x), apex), (rect.max.x, base)];
            let corners = corners.map(|(x, y)| PagePoint::new(x, y)).to_vec();
            items.push(Item::fill(corners.clone(), bar.scale.colour(value)));
            items.push(style.hairlines(vec![corners], Ink::Muted));
        }
    }
    items.push(style.hairlines(vec![rect.border()], Ink::Muted));

    let ticks = viewport::y_ticks(&frame.y, rect.size().y / 1.3, style);
    for (value, label) in &ticks.major {
        let foot = PagePoint::new(rect.max.x, frame.at_y(*value));
        let tick = vec![foot, foot + PagePoint::new(0.3 * em, 0.0)];
        items.push(style.hairlines(vec![tick], Ink::Muted));
        items.push(style.small(foot + PagePoint::new(0.45 * em, 0.0), label, Align::Start));
    }
    let x =
        (rect.max.x + 1.4 * em + viewport::label_width(&ticks, style)).min(room.max.x - 0.3 * em);
    items.push(style.upright(
        PagePoint::new(x, (room.min.y + room.max.y) / 2.0),
        ticks.scaled_title(&bar.title),
    ));
    items
}
