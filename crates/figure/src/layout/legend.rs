//! The legends and the colour bar. They stand outside the frames, so they never cover data.

use super::{font, marks, viewport};
use crate::{
    Align, Axis, ColourBar, Figure, Ink, Item, Mark, PagePoint, Panel, Rect, Scale, Style, Ticks,
    Viewport,
};

/// The legend's entries, broken into rows.
pub struct Legend<'a> {
    /// An entry that is too long for a row goes on in the next, with no mark.
    rows: Vec<Vec<(String, Option<&'a Mark>)>>,
}

impl<'a> Legend<'a> {
    /// The legend of what several panels draw. A figure with one panel has all its entries here.
    pub fn shared(figure: &'a Figure, room: f32, style: &Style) -> Self {
        let entries = figure.panels().flat_map(entries).filter(|(name, _)| is_shared(name, figure));
        Self::new(entries, room, style)
    }

    /// The legend of what only this panel of the figure draws.
    pub fn own(panel: &'a Panel, figure: &Figure, room: f32, style: &Style) -> Self {
        Self::new(entries(panel).filter(|(name, _)| !is_shared(name, figure)), room, style)
    }

    fn new(entries: impl Iterator<Item = (&'a str, &'a Mark)>, room: f32, style: &Style) -> Self {
        let mut rows: Vec<Vec<(String, Option<&Mark>)>> = Vec::new();
        let mut names = Vec::new();
        for (name, mark) in entries {
            if names.contains(&name) {
                continue;
            }
            names.push(name);
            let entry = (name.to_owned(), Some(mark));
            match rows.last_mut() {
                Some(row) if row_width(row, style) + entry_width(name, style) <= room => {
                    row.push(entry);
                }
                _ if entry_width(name, style) <= room => rows.push(vec![entry]),
                _ => {
                    let lines = font::wrap(name, style.small_size(), room - entry_width("", style));
                    rows.extend(
                        lines
                            .into_iter()
                            .enumerate()
                            .map(|(index, line)| vec![(line, (index == 0).then_some(mark))]),
                    );
                }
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
                items.extend(mark.iter().flat_map(|mark| marks::swatch(mark, swatch, style)));
                items.push(style.small(at + PagePoint::new(1.7 * em, 0.0), name, Align::Start));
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
    let users = figure.panels().filter(|panel| entries(panel).any(|(other, _)| other == name));
    users.count() > 1 || figure.panels().count() == 1
}

fn entry_width(name: &str, style: &Style) -> f32 {
    2.7 * style.font_size + font::text_width(name, style.small_size())
}

fn row_width(row: &[(String, Option<&Mark>)], style: &Style) -> f32 {
    row.iter().map(|(name, _)| entry_width(name, style)).sum()
}

/// The room that a colour bar takes. That is the same for all but very wide ticks, so the picture holds still.
pub fn bar_width(bar: &ColourBar, style: &Style) -> f32 {
    let densest = Ticks::new(Scale::Linear, bar.scale.span(), f32::INFINITY);
    let labels = viewport::label_width(&densest, style);
    if densest.scaled_title(&bar.title).is_empty() {
        return 2.2 * style.font_size + labels;
    }
    (3.5 * style.font_size + labels).max(6.4 * style.font_size)
}

/// The height that a colour bar needs for its title.
pub fn least_bar_height(bar: &ColourBar, style: &Style) -> f32 {
    let ticks = Ticks::new(Scale::Linear, bar.scale.span(), 2.0);
    font::text_width(&ticks.scaled_title(&bar.title), style.font_size)
}

/// The shapes of the colour bar, which stands to the right of the frames.
pub fn draw_bar(bar: &ColourBar, room: Rect, style: &Style) -> Vec<Item> {
    let em = style.font_size;
    let [foot, head] = bar.clipped_ends().map(|is_clipped| if is_clipped { 0.9 * em } else { 0.0 });
    let rect =
        Rect::new(room.min.x + 0.8 * em, room.min.y + head, 0.9 * em, room.size().y - head - foot);
    let y = Axis::linear("").over(bar.scale.span());
    let frame = Viewport { rect, x: Axis::linear(""), y };

    // A glow is shown over each variant, side by side.
    let grounds: &[_] =
        if bar.scale.glows { &[Ink::GreenGround, Ink::BlueGround] } else { &[Ink::Paper] };
    let mut items = Vec::new();
    for (index, &ground) in grounds.iter().enumerate() {
        let left = rect.min.x + rect.size().x * index as f32 / grounds.len() as f32;
        let band = |(start, colour)| {
            let max = PagePoint::new(rect.max.x, frame.at_y(start));
            Item::Tile(Rect { min: PagePoint::new(left, rect.min.y), max }, colour)
        };
        items.extend(bar.scale.bands(ground, style.theme).map(band));
    }
    for (base, apex, value) in
        [(rect.max.y, room.max.y, bar.scale.min), (rect.min.y, room.min.y, bar.scale.max)]
    {
        if (base - apex).abs() > 0.5 * em {
            let corners =
                [(rect.min.x, base), (rect.min.x.midpoint(rect.max.x), apex), (rect.max.x, base)];
            let corners = corners.map(|(x, y)| PagePoint::new(x, y)).to_vec();
            items.push(Item::fill(
                corners.clone(),
                bar.scale.colour(value, grounds[0], style.theme),
            ));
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
    items.push(style.vertical(
        PagePoint::new(x, (room.min.y + room.max.y) / 2.0),
        ticks.scaled_title(&bar.title),
    ));
    items
}
