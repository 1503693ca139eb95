//! One column of panels.

use base::notation::format;

use super::labels::Labels;
use super::legend::{self, Legend};
use super::{Height, Layout, font, marks, viewport};
use crate::{
    Align, Column, Figure, Ink, Mark, PagePoint, Panel, Proportions, Rect, Scale, Style, Viewport,
};

/// Holds the place of a stretch that depends on the frame, whose height in turn depends on the title.
const UNKNOWN_STRETCH: &str = "×000";

/// A column, with all that can be measured before its height is known.
pub(super) struct Stack<'a> {
    pub width: f32,
    /// The room to the left of the frames.
    gutter: f32,
    /// The room to their right, for the colour bars of single panels.
    for_bars: f32,
    slots: Vec<Slot<'a>>,
}

struct Slot<'a> {
    panel: &'a Panel,
    title: Vec<String>,
    legend: Legend<'a>,
    /// The lines from the top down to the legend. With none, it stands beside the title.
    legend_line: usize,
    labels_x: bool,
    above: f32,
    below: f32,
}

impl<'a> Stack<'a> {
    pub fn new(column: &'a Column, figure: &Figure, width: f32, style: &Style) -> Self {
        let gutter = Self::gutter_of(column, style);
        let em = style.font_size;
        let lines = |count: usize| count as f32 * style.line_height();
        let mut slots = Vec::new();
        for (index, panel) in column.panels.iter().enumerate() {
            let title = font::wrap(&full_title(panel, style), em, width - gutter);
            let legend = Legend::own(panel, figure, width - em, style);
            let legend_size = legend.size(style);
            let is_beside = title.len() == 1
                && font::text_width(&title[0], em) + legend_size.x < width - gutter;
            let legend_line = if is_beside { 0 } else { title.len() };
            let next = column.panels.get(index + 1);
            let labels_x = panel.x.scale != Scale::Bare && !next.is_some_and(|next| next.shares_x);
            let above = lines(title.len()).max(lines(legend_line) + legend_size.y) + 0.2 * em;
            let below = if labels_x { 3.0 * em } else { 0.6 * em };
            slots.push(Slot { panel, title, legend, legend_line, labels_x, above, below });
        }
        let bars = column.panels.iter().filter_map(|panel| panel.colour_bar.as_ref());
        let for_bars = bars.map(|bar| legend::bar_width(bar, style)).fold(0.0, f32::max);
        Self { width, gutter, for_bars, slots }
    }

    pub fn gutter_of(column: &Column, style: &Style) -> f32 {
        column.panels.iter().map(|panel| gutter(panel, style)).fold(0.0, f32::max)
    }

    /// Gives each row the same room for its texts in all these columns, so that its frames are level.
    pub fn level_rows(stacks: &mut [Self]) {
        let for_bars = stacks.iter().map(|stack| stack.for_bars).fold(0.0, f32::max);
        for row in 0..stacks.iter().map(|stack| stack.slots.len()).min().unwrap_or(0) {
            let most = |of: fn(&Slot<'_>) -> f32| {
                stacks.iter().map(|stack| of(&stack.slots[row])).fold(0.0, f32::max)
            };
            let (above, below) = (most(|slot| slot.above), most(|slot| slot.below));
            for stack in stacks.iter_mut() {
                stack.for_bars = for_bars;
                stack.slots[row].above = above;
                stack.slots[row].below = below;
            }
        }
    }

    fn frame_width(&self) -> f32 {
        (self.width - self.gutter - self.for_bars).max(1.0)
    }

    /// The height of all that stands above and below the frames.
    fn text_height(&self) -> f32 {
        self.slots.iter().map(|slot| slot.above + slot.below).sum()
    }

    fn total_aspect(&self) -> f32 {
        self.slots.iter().map(|slot| slot.panel.aspect).sum()
    }

    /// The height that suits the column, with frames that are together at least `least` high.
    pub fn natural_height(&self, least: f32) -> f32 {
        self.text_height() + (self.total_aspect() * self.frame_width()).max(least)
    }

    /// Like [`Self::natural_height`], but with the lowest frames that can be read.
    pub fn least_height(&self, least: f32, style: &Style) -> f32 {
        let frames = self.slots.iter().map(|slot| self.least_frame(slot.panel, style));
        self.text_height() + frames.sum::<f32>().max(least)
    }

    fn least_frame(&self, panel: &Panel, style: &Style) -> f32 {
        let em = style.font_size;
        let natural = panel.aspect * self.frame_width();
        let is_table = panel.layers.iter().any(|layer| matches!(layer.mark, Mark::Table(..)));
        if is_table {
            return 1.2 * em * panel.y.span.length() as f32;
        }
        match (panel.y.scale, panel.proportions) {
            // Rows of bars, each under its own line of text.
            (Scale::Bare, Proportions::Free) if panel.is_tiled => {
                2.1 * em * panel.y.span.length() as f32
            }
            // A sketch or a photograph shrinks as a whole, and its labels do not.
            (Scale::Bare, _) => (0.8 * natural).clamp(3.6 * em, 13.0 * em),
            (_, Proportions::Free) => {
                let title = viewport::y_ticks(&panel.y, 0.0, style).scaled_title(&panel.y.title);
                (0.7 * natural).clamp(5.0 * em, 9.0 * em).max(font::text_width(&title, em) - em)
            }
            _ => (0.5 * natural).clamp(4.0 * em, 11.0 * em),
        }
    }

    /// The height of each frame. They share the `room` as their aspects do, but none gets less than
    /// its `least`.
    fn frame_heights(&self, room: f32, least: impl Fn(&Panel) -> f32) -> Vec<f32> {
        let panels = || self.slots.iter().map(|slot| slot.panel);
        let mut per_aspect = room / self.total_aspect();
        // Each round holds more of the frames at their least, and shares out the rest.
        for _ in panels() {
            let (held, free): (Vec<_>, Vec<_>) =
                panels().partition(|panel| per_aspect * panel.aspect < least(panel));
            let spare = room - held.into_iter().map(&least).sum::<f32>();
            let aspect: f32 = free.iter().map(|panel| panel.aspect).sum();
            per_aspect = if free.is_empty() { 0.0 } else { spare / aspect };
        }
        panels().map(|panel| (per_aspect * panel.aspect).max(least(panel))).collect()
    }

    /// The height of the room above each frame.
    pub fn title_rooms(&mut self) -> impl Iterator<Item = &mut f32> {
        self.slots.iter_mut().map(|slot| &mut slot.above)
    }

    pub fn spare_title_room(&self, style: &Style) -> f32 {
        let first = self.slots.first().filter(|slot| slot.legend.size(style).x == 0.0);
        match first.map(|slot| &slot.title[..]) {
            Some([title]) => self.frame_width() - font::text_width(title, style.font_size),
            _ => 0.0,
        }
    }

    pub fn draw(&self, room: Rect, wanted: Height, style: &Style, layout: &mut Layout) {
        let keeps_readable = matches!(wanted, Height::AtLeast(_));
        let least =
            |panel: &Panel| if keeps_readable { self.least_frame(panel, style) } else { 0.0 };
        let heights = self.frame_heights((room.size().y - self.text_height()).max(1.0), least);
        let left = room.min.x + self.gutter;
        let mut top = room.min.y;
        for (slot, height) in self.slots.iter().zip(heights) {
            let panel = slot.panel;
            let next_top = top + slot.above + height + slot.below;
            // A sketch has no border. So its frame is only as high as it is, and its title stays near.
            let is_bare = panel.x.scale == Scale::Bare && panel.y.scale == Scale::Bare;
            let is_sketch = is_bare && !panel.shows_copy(1.0);
            let needed = panel.stretch().filter(|_| is_sketch).map_or(height, |stretch| {
                (stretch * panel.y.span.length() / panel.x.span.length()) as f32
                    * self.frame_width()
            });
            top += (height - needed).max(0.0) / 2.0;
            let height = height.min(needed);
            let rect = Rect::new(left, top + slot.above, self.frame_width(), height);
            let mut frame = Viewport::new(panel, rect);
            if panel.shares_x
                && let Some(above) = layout.frames.last()
            {
                frame.x.span = above.x.span;
            }
            let number = layout.frames.len() + 1;
            let name = |part: &str| format!("panel-{number}-{part}");
            if panel.proportions == Proportions::Free {
                layout.add(&name("grid"), None, vec![frame.grid(style)]);
            }
            let mut labels = Labels::inside(rect);
            for layer in &panel.layers {
                let items = marks::draw(layer, &frame, &mut labels, style);
                layout.add(&name(layer.name), Some(rect), items);
            }
            let mut axes = frame.axes(style, slot.labels_x, self.gutter);
            let mut title = slot.title.clone();
            if panel.proportions == Proportions::Filling
                && let Some(last) = title.last_mut()
            {
                last.truncate(last.len() - UNKNOWN_STRETCH.len());
                last.push_str(&stretch_text(frame.stretch()));
            }
            for (index, text) in title.into_iter().enumerate() {
                let at = PagePoint::new(left, top + (index as f32 + 0.5) * style.line_height());
                axes.push(style.text(at, text, Align::Start, Ink::Text));
            }
            let corner = PagePoint::new(
                rect.max.x + self.for_bars - slot.legend.size(style).x,
                top + slot.legend_line as f32 * style.line_height(),
            );
            layout.add(&name("legend"), None, slot.legend.draw(corner, style));
            layout.add(&name("axes"), None, axes);
            if let Some(bar) = &panel.colour_bar {
                let place = Rect::new(rect.max.x, rect.min.y, self.for_bars, height);
                layout.add(&name("colour-bar"), None, legend::draw_bar(bar, place, style));
            }
            layout.frames.push(frame);
            top = next_top;
        }
    }
}

/// The room that a panel's y axis needs to the left of its frame.
fn gutter(panel: &Panel, style: &Style) -> f32 {
    if panel.y.scale == Scale::Bare {
        return 0.0;
    }
    let em = style.font_size;
    // A picture's gutter is fixed, so that zooming does not move its frame.
    let labels = if panel.stretch().is_some() {
        2.3 * em
    } else {
        let ticks = viewport::y_ticks(&panel.y, 16.0 * em, style);
        viewport::label_width(&ticks, style).max(2.3 * em)
    };
    let title = if panel.y.title.is_empty() { 0.6 * em } else { 2.0 * em };
    labels + title
}

fn stretch_text(stretch: f64) -> String {
    format!("×{}", format::short(format::rounded(stretch, 2)))
}

/// A panel's title, which ends in its stretch if it has one.
fn full_title(panel: &Panel, style: &Style) -> String {
    // An axis with no title of its own leaves its power of ten to the panel's.
    let title = if panel.y.title.is_empty() {
        viewport::y_ticks(&panel.y, 0.0, style).scaled_title(&panel.title)
    } else {
        panel.title.clone()
    };
    let stretch = match panel.proportions {
        Proportions::Free | Proportions::Fixed(1.0) => return title,
        Proportions::Fixed(stretch) => stretch_text(stretch),
        Proportions::Filling => UNKNOWN_STRETCH.to_owned(),
    };
    match title.trim_end() {
        "" => format!("Vertically {stretch}"),
        title => format!("{title}, vertically {stretch}"),
    }
}
