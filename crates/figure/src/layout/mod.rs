//! Giving a figure its size: frames, axes, legends and text.

pub(super) mod drawing;
pub(super) mod font;
pub(super) mod grain;
mod labels;
pub(super) mod legend;
pub(super) mod marks;
mod stack;
pub(super) mod ticks;
pub(super) mod viewport;

use legend::Legend;
use stack::Stack;

use crate::{Align, Column, Drawing, Figure, Group, Ink, Item, PagePoint, Rect, Style, Viewport};

/// A figure that has been given its size.
pub struct Layout {
    pub drawing: Drawing,
    /// The frame of each panel, in the order of [`Figure::panels`].
    pub frames: Vec<Viewport>,
}

impl Layout {
    /// Adds items to the drawing. Neighbouring layers of the same name share a group.
    fn add(&mut self, name: &str, clip: Option<Rect>, items: Vec<Item>) {
        if items.is_empty() {
            return;
        }
        match self.drawing.groups.last_mut() {
            Some(last) if last.name == name => last.items.extend(items),
            _ => self.drawing.groups.push(Group { name: name.to_owned(), clip, items }),
        }
    }
}

/// The blank border, in font sizes.
const MARGIN: f32 = 0.6;
/// The gap between two columns, in font sizes.
const GAP: f32 = 1.2;

#[derive(Clone, Copy)]
pub enum Height {
    /// The height that suits the panels.
    Natural,
    Exactly(f32),
    /// This height, or more if a panel would otherwise be too low to read.
    AtLeast(f32),
}

/// The heights that a figure's texts take. The frames of an animation all get the greatest, so that
/// their panels hold still.
#[derive(Clone, Default)]
pub struct TextRoom {
    top: f32,
    below: f32,
    /// The height above each panel.
    titles: Vec<f32>,
}

impl TextRoom {
    pub fn union(self, other: Self) -> Self {
        let titles = self.titles.iter().zip(other.titles).map(|(ours, theirs)| ours.max(theirs));
        Self {
            top: self.top.max(other.top),
            below: self.below.max(other.below),
            titles: titles.collect(),
        }
    }
}

/// A figure, with all that can be measured before its height is known.
pub struct Measured<'a> {
    figure: &'a Figure,
    style: &'a Style,
    width: f32,
    heading: Vec<(String, Ink)>,
    footnote: Vec<String>,
    legend: Legend<'a>,
    bar_width: f32,
    stacks: Vec<Stack<'a>>,
    /// The room above the panels, and below them.
    top: f32,
    below: f32,
}

impl Figure {
    /// Gives the figure a size. With no `height`, it takes the one that suits its panels.
    pub fn lay_out(&self, width: f32, height: Option<f32>, style: &Style) -> Layout {
        self.measure(width, style).lay_out(height.map_or(Height::Natural, Height::Exactly))
    }

    pub fn measure<'a>(&'a self, width: f32, style: &'a Style) -> Measured<'a> {
        let em = style.font_size;
        let line = style.line_height();
        let margin = MARGIN * em;
        let room = width - 2.0 * MARGIN * em;
        let above = [
            (&*self.heading, Ink::Text),
            (self.notice.as_deref().unwrap_or_default(), Ink::Warning),
        ];
        let lines =
            |(text, ink)| font::wrap(text, em, room).into_iter().map(move |line| (line, ink));
        let heading: Vec<_> = above.into_iter().flat_map(lines).collect();
        let footnote = [&self.assumptions, self.remark, &self.footnote]
            .map(|text| font::wrap(text, style.small_size(), room))
            .concat();

        let bar_width =
            self.colour_bar.as_ref().map_or(0.4 * em, |bar| legend::bar_width(bar, style));
        let total_share: f32 = self.columns.iter().map(|column| column.share).sum();
        let gaps = GAP * em * self.columns.len().saturating_sub(1) as f32;
        // In a grid, the frames share the room, whatever their axes take.
        let gutter = |column| if self.is_grid { Stack::gutter_of(column, style) } else { 0.0 };
        let shared_room = room - bar_width - gaps - self.columns.iter().map(gutter).sum::<f32>();
        let stack = |column: &'a Column| {
            Stack::new(
                column,
                self,
                gutter(column) + shared_room * column.share / total_share,
                style,
            )
        };
        let mut stacks: Vec<_> = self.columns.iter().map(stack).collect();
        if self.is_grid {
            Stack::level_rows(&mut stacks);
        }

        let legend = Legend::shared(self, room, style);
        let legend_size = legend.size(style);
        let is_beside_title =
            matches!(&stacks[..], [only] if only.spare_title_room(style) > legend_size.x);
        let legend_height = if is_beside_title { 0.0 } else { legend_size.y };
        let top = margin + heading.len() as f32 * line + legend_height;
        let below = margin + footnote.len() as f32 * 0.9 * line;
        Measured {
            figure: self,
            style,
            width,
            heading,
            footnote,
            legend,
            bar_width,
            stacks,
            top,
            below,
        }
    }
}

impl Measured<'_> {
    pub fn text_room(mut self) -> TextRoom {
        let titles =
            self.stacks.iter_mut().flat_map(Stack::title_rooms).map(|room| *room).collect();
        TextRoom { top: self.top, below: self.below, titles }
    }

    /// Leaves at least this much room for its texts.
    pub fn reserving(mut self, room: &TextRoom) -> Self {
        self.top = self.top.max(room.top);
        self.below = self.below.max(room.below);
        let titles = self.stacks.iter_mut().flat_map(Stack::title_rooms);
        for (own, reserved) in titles.zip(&room.titles) {
            *own = own.max(*reserved);
        }
        self
    }

    /// The least height at which every panel can be read.
    pub fn least_height(&self) -> f32 {
        self.height_with(|stack, for_bar| stack.least_height(for_bar, self.style))
    }

    /// The height of the whole figure. `of_stack` gives that of a column, and is told the height
    /// that the colour bar needs.
    fn height_with(&self, of_stack: impl Fn(&Stack<'_>, f32) -> f32) -> f32 {
        let bar = self.figure.colour_bar.as_ref();
        let for_bar = bar.map_or(0.0, |bar| legend::least_bar_height(bar, self.style));
        let heights = self.stacks.iter().map(|stack| of_stack(stack, for_bar));
        self.top + heights.fold(0.0, f32::max) + self.below
    }

    pub fn lay_out(self, wanted: Height) -> Layout {
        let height = match wanted {
            Height::Natural => self.height_with(|stack, for_bar| stack.natural_height(for_bar)),
            Height::Exactly(height) => height,
            Height::AtLeast(height) => height.max(self.least_height()),
        };
        let Self { style, width, bar_width, top, below, .. } = self;
        let margin = MARGIN * style.font_size;
        let line = style.line_height();
        let drawing = Drawing { size: PagePoint::new(width, height), groups: Vec::new() };
        let mut layout = Layout { drawing, frames: Vec::new() };
        let mut left = margin;
        for stack in &self.stacks {
            let room = Rect::new(left, top, stack.width, height - top - below);
            stack.draw(room, wanted, style, &mut layout);
            left += stack.width + GAP * style.font_size;
        }
        let right = width - margin - bar_width;
        if let Some(bar) = &self.figure.colour_bar {
            // In a grid, it stands beside the panels that it explains.
            let framed = || {
                self.figure
                    .panels()
                    .zip(&layout.frames)
                    .filter(|(panel, _)| panel.is_coloured() || !self.figure.is_grid)
            };
            let edges = || framed().flat_map(|(_, frame)| [frame.rect.min.y, frame.rect.max.y]);
            let (mut top, mut bottom) =
                (edges().fold(height, f32::min), edges().fold(0.0, f32::max));
            if self.figure.is_grid {
                let least = legend::least_bar_height(bar, style);
                bottom = bottom.max(top + least).min(height - below);
                top = top.min(bottom - least).max(self.top);
            }
            let place = Rect::new(right, top, bar_width, bottom - top);
            layout.add("colour-bar", None, legend::draw_bar(bar, place, style));
        }
        let legend_left = (right - self.legend.size(style).x).max(0.0);
        let legend_top = margin + self.heading.len() as f32 * line;
        let corner = PagePoint::new(legend_left, legend_top);
        layout.add("legend", None, self.legend.draw(corner, style));

        let row = |top: f32, index: usize, line: f32| {
            PagePoint::new(margin, top + (index as f32 + 0.5) * line)
        };
        let heading = (self.heading.into_iter().enumerate()).map(|(index, (text, ink))| {
            style.text(row(margin, index, line), text, Align::Start, ink)
        });
        layout.add("heading", None, heading.collect());
        let footnote = (self.footnote.into_iter().enumerate()).map(|(index, text)| {
            style.small(row(height - below, index, 0.9 * line), text, Align::Start)
        });
        layout.add("parameters", None, footnote.collect());
        layout
    }
}
