//! Giving a figure its size.

use super::labels::Labels;
use super::legend::Legend;
use super::{colour_bar, font, marks, viewport};
use crate::figure::{
    Align, Column, Drawing, Figure, Group, Ink, Item, PagePoint, Panel, Proportions, Rect, Scale,
    Style, Viewport,
};
use crate::notation::format;

/// The blank border, in font sizes.
const MARGIN: f32 = 0.6;
/// Holds the place of a stretch that depends on the frame, whose height in turn depends on the title.
const UNKNOWN_STRETCH: &str = "×000";

pub(crate) struct Layout {
    pub drawing: Drawing,
    /// The frame of each panel, in the order of [`Figure::panels`].
    pub frames: Vec<Viewport>,
}

impl Figure {
    /// With no `height`, the figure takes the one that suits its panels.
    pub fn lay_out(&self, width: f32, height: Option<f32>, style: &Style) -> Layout {
        let (em, line) = (style.font_size, style.line_height());
        let (margin, room) = (MARGIN * em, width - 2.0 * MARGIN * em);
        let above = [
            (&*self.heading, Ink::Text),
            (self.notice.as_deref().unwrap_or_default(), Ink::Warning),
        ];
        let lines =
            |(text, ink)| font::wrap(text, em, room).into_iter().map(move |line| (line, ink));
        let heading: Vec<_> = above.into_iter().flat_map(lines).collect();
        let footnote = [self.remark, &self.footnote]
            .map(|text| font::wrap(text, style.small_size(), room))
            .concat();
        let bar_width =
            self.colour_bar.as_ref().map_or(0.4 * em, |bar| colour_bar::width(bar, style));
        let total_share: f32 = self.columns.iter().map(|column| column.share).sum();
        let gaps = 1.2 * em * self.columns.len().saturating_sub(1) as f32;
        let room_for = |share| (room - bar_width - gaps) * share / total_share;
        let stacks = Vec::from_iter(
            self.columns
                .iter()
                .map(|column| Stack::new(column, self, room_for(column.share), style)),
        );

        let legend = Legend::shared(self, room, style);
        let legend_size = legend.size(style);
        let is_beside_title =
            matches!(&stacks[..], [only] if only.spare_title_room(style) > legend_size.x);
        let legend_top = margin + heading.len() as f32 * line;
        let top = legend_top + if is_beside_title { 0.0 } else { legend_size.y };
        let below = margin + footnote.len() as f32 * 0.9 * line;
        let least =
            self.colour_bar.as_ref().map_or(0.0, |bar| colour_bar::least_height(bar, style));
        let natural = stacks.iter().map(|stack| stack.natural_height(least)).fold(0.0, f32::max);
        let height = height.unwrap_or(top + natural + below);

        let mut layout = Layout {
            drawing: Drawing { size: PagePoint::new(width, height), groups: Vec::new() },
            frames: Vec::new(),
        };
        let mut left = margin;
        for stack in &stacks {
            stack.draw(Rect::new(left, top, stack.width, height - top - below), style, &mut layout);
            left += stack.width + 1.2 * em;
        }
        let right = width - margin - bar_width;
        if let Some(bar) = &self.colour_bar {
            let edges =
                || layout.frames.iter().flat_map(|frame| [frame.rect.min.y, frame.rect.max.y]);
            let (top, bottom) = (edges().fold(height, f32::min), edges().fold(0.0, f32::max));
            let place = Rect::new(right, top, bar_width, bottom - top);
            layout.add("colour-bar", None, colour_bar::draw(bar, place, style));
        }
        let legend_left = (right - legend_size.x).max(0.0);
        layout.add("legend", None, legend.draw(PagePoint::new(legend_left, legend_top), style));

        let row = |top: f32, index: usize, line: f32| {
            PagePoint::new(margin, top + (index as f32 + 0.5) * line)
        };
        let heading = (heading.into_iter().enumerate()).map(|(index, (text, ink))| {
            style.text(row(margin, index, line), text, Align::Start, ink)
        });
        layout.add("heading", None, heading.collect());
        let footnote = (footnote.into_iter().enumerate()).map(|(index, text)| {
            style.small(row(height - below, index, 0.9 * line), text, Align::Start)
        });
        layout.add("parameters", None, footnote.collect());
        layout
    }
}

impl Layout {
    /// Neighbouring layers of the same name share a group.
    fn add(&mut self, name: &str, clip: Option<Rect>, items: Vec<Item>) {
        match self.drawing.groups.last_mut() {
            _ if items.is_empty() => {}
            Some(last) if last.name == name => last.items.extend(items),
            _ => self.drawing.groups.push(Group { name: name.to_owned(), clip, items }),
        }
    }
}

/// One column of panels, with all that can be measured before its height is known.
struct Stack<'a> {
    width: f32,
    /// The room to the left of the frames.
    gutter: f32,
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
    fn new(column: &'a Column, figure: &Figure, width: f32, style: &Style) -> Self {
        let em = style.font_size;
        let gutter = |panel: &Panel| {
            if panel.y.scale == Scale::Bare {
                return 0.0;
            }
            // A picture's gutter is fixed, so that zooming does not move its frame.
            let labels = match panel.stretch() {
                Some(_) => 2.3 * em,
                None => {
                    viewport::label_width(&viewport::y_ticks(&panel.y, 16.0 * em, style), style)
                        .max(2.3 * em)
                }
            };
            labels + if panel.y.title.is_empty() { 0.6 * em } else { 2.0 * em }
        };
        let gutter = column.panels.iter().map(gutter).fold(0.0, f32::max);
        let slots = (column.panels.iter().enumerate())
            .map(|(index, panel)| {
                // An axis with no title of its own leaves its power of ten to the panel's.
                let title = match panel.y.title.is_empty() {
                    true => viewport::y_ticks(&panel.y, 0.0, style).scaled_title(&panel.title),
                    false => panel.title.clone(),
                };
                let title = font::wrap(&with_stretch(title, panel), em, width - gutter);
                let legend = Legend::own(panel, figure, width - em, style);
                let is_beside = matches!(&title[..], [line] if font::text_width(line, em) + legend.size(style).x < width - gutter);
                let legend_line = if is_beside { 0 } else { title.len() };
                let lines = |count: usize| count as f32 * style.line_height();
                let next = column.panels.get(index + 1);
                let labels_x =
                    panel.x.scale != Scale::Bare && !next.is_some_and(|next| next.shares_x);
                let above = lines(title.len()).max(lines(legend_line) + legend.size(style).y) + 0.2 * em;
let below = if labels_x { 3.0 * em } else { 0.6 * em } ;
Slot { panel, title, legend, legend_line, labels_x, above, below}
            })
            .collect();
        Self { width, gutter, slots }
    }

    fn frame_width(&self) -> f32 {
        (self.width - self.gutter).max(1.0)
    }

    fn trimmings(&self) -> f32 {
        self.slots.iter().map(|slot| slot.above + slot.below).sum()
    }

    fn total_aspect(&self) -> f32 {
        self.slots.iter().map(|slot| slot.panel.aspect).sum()
    }

    /// With frames that are together at least `least` high.
    fn natural_height(&self, least: f32) -> f32 {
        self.trimmings() + (self.total_aspect() * self.frame_width()).max(least)
    }

    fn spare_title_room(&self, style: &Style) -> f32 {
        let first = self.slots.first().filter(|slot| slot.legend.size(style).x == 0.0);
        match first.map(|slot| &slot.title[..]) {
            Some([title]) => self.frame_width() - font::text_width(title, style.font_size),
            _ => 0.0,
        }
    }

    fn draw(&self, room: Rect, style: &Style, layout: &mut Layout) {
        let per_aspect = (room.size().y - self.trimmings()).max(1.0) / self.total_aspect();
        let (left, mut top) = (room.min.x + self.gutter, room.min.y);
        for slot in &self.slots {
            let panel = slot.panel;
            let rect =
                Rect::new(left, top + slot.above, self.frame_width(), per_aspect * panel.aspect);
            let mut frame = Viewport::new(panel, rect);
            if let Some(above) = layout.frames.last().filter(|_| panel.shares_x) {
                frame.x.span = above.x.span;
            }
            let name = |part: &str| format!("panel-{}-{part}", layout.frames.len() + 1);
            let mut groups = Vec::new();
            if panel.proportions == Proportions::Free {
                groups.push((name("grid"), None, vec![frame.grid(style)]));
            }
            let mut labels = Labels::inside(rect);
            for layer in &panel.layers {
                let items = marks::draw(layer, &frame, &mut labels, style);
                groups.push((name(layer.name), Some(rect), items));
            }
            let mut axes = frame.axes(style, slot.labels_x, self.gutter);
            axes.extend(slot.title.iter().enumerate().map(|(index, text)| {
                let at = PagePoint::new(left, top + (index as f32 + 0.5) * style.line_height());
                let stretch = format!("×{}", format::short(format::rounded(frame.stretch(), 2)));
                style.text(at, text.replace(UNKNOWN_STRETCH, &stretch), Align::Start, Ink::Text)
            }));
            let corner = PagePoint::new(
                rect.max.x - slot.legend.size(style).x,
                top + slot.legend_line as f32 * style.line_height(),
            );
            groups.push((name("legend"), None, slot.legend.draw(corner, style)));
            groups.push((name("axes"), None, axes));
            for (name, clip, items) in groups {
                layout.add(&name, clip, items);
            }
            layout.frames.push(frame);
            top = rect.max.y + slot.below;
        }
    }
}

/// A panel's title, with its stretch if it has one.
fn with_stretch(title: String, panel: &Panel) -> String {
    let stretch = match panel.proportions {
        Proportions::Free | Proportions::Fixed(1.0) => return title,
        Proportions::Fixed(stretch) => format!("×{}", format::short(format::rounded(stretch, 2))),
        Proportions::Filling => UNKNOWN_STRETCH.to_owned(),
    };
    match title.trim_end() {
        "" => format!("Vertically {stretch}"),
        title => format!("{title}, vertically {stretch}"),
    }
}
