//! The tray as one figure: lettered panels in rows and columns, on common scales.

use base::notation::format;
use base::watch::{Quiet, Watch};
use figure::{ColourBar, Figure, Layout, PagePoint, Panel, Proportions, Ranges, Span, Viewport};
use serde::{Deserialize, Serialize};

use super::page;
use crate::settings::{Kept, Settings};
use crate::subject::needle::Framing;
use crate::subject::{Format, FrameRule, Options, Results, Scene, WorkError};

/// The most panels in one figure, since each takes a letter.
const MAX_PANELS: usize = 26;

/// The smallest frame that can be read, in font sizes.
const MIN_FRAME: PagePoint = PagePoint::new(7.0, 1.8);

/// The states of a tray, with the results of those that the figure takes.
#[derive(Clone, Default, Serialize, Deserialize)]
pub(crate) struct Composition {
    /// Only their tray and their page count.
    pub settings: Settings,
    pub results: Vec<Option<Results>>,
}

/// One state's share of the figure.
pub(super) struct Piece<'a> {
    pub state: &'a Kept,
    pub scene: Scene<'a>,
    /// The parameters that it holds fixed.
    pub given: Vec<String>,
    /// The letters of its panels.
    pub letters: Vec<char>,
    figure: Figure,
}

impl Kept {
    pub fn is_in_figure(&self) -> bool {
        self.panels.as_ref().is_none_or(|panels| !panels.is_empty())
    }

    pub fn has_panel(&self, number: usize) -> bool {
        self.panels.as_ref().is_none_or(|panels| panels.iter().any(|panel| panel.0 == number))
    }
}

impl Composition {
    /// Computes what is not among the `known` results.
    pub fn compute(settings: &Settings, known: Self, watch: &dyn Watch) -> Result<Self, WorkError> {
        let count = settings.tray.len();
        let mut known = known.results.into_iter();
        let mut results = Vec::new();
        for (index, state) in settings.tray.iter().enumerate() {
            watch.progress(
                index as f32 / count as f32,
                format_args!("state {} of {count}", index + 1),
            );
            let known = known.next().flatten().unwrap_or_default();
            let compute = || match (state.settings.view.refusal)(&state.settings.options) {
                Some(why) => Err(WorkError::BadInput(why)),
                None => state.settings.compute(known, &Quiet(watch)),
            };
            let named = |error| match error {
                WorkError::BadInput(why) => {
                    WorkError::BadInput(format!("state {}, “{}”: {why}", index + 1, state.label()))
                }
                other => other,
            };
            results.push(state.is_in_figure().then(compute).transpose().map_err(named)?);
        }
        Ok(Self { settings: settings.clone(), results })
    }

    /// The figure at the size of its page, or why there is none.
    pub fn lay_out(&self) -> Result<Layout, String> {
        for ((number, state), titles) in
            (1..).zip(self.settings.tray.iter()).zip(self.offered_titles())
        {
            if let Some(missing) =
                state.panels.iter().flatten().find(|panel| panel.0 > titles.len())
            {
                return Err(format!("state {number} has no panel {}", missing.0));
            }
        }
        let figure = self.figure();
        let count = figure.panels().filter(|panel| !panel.title.is_empty()).count();
        if count == 0 {
            return Err("the figure has no panel; choose one at least".to_owned());
        } else if count > MAX_PANELS {
            return Err(format!(
                "a figure takes at most {MAX_PANELS} panels, and this one has {count}; leave some out"
            ));
        }
        let (layout, roominess) = self.on_page(&figure);
        if roominess < 1.0 {
            return Err("the panels would be too small to read; leave some out, or choose other columns, a wider page or a smaller font".to_owned());
        }
        Ok(layout)
    }

    /// The layout, and how many times larger than it must be its smallest frame is.
    fn on_page(&self, figure: &Figure) -> (Layout, f32) {
        let (width, height) = self.settings.page.extent();
        let style = page::style(&self.settings);
        let layout = figure.lay_out(width, height, &style);
        let roominess = |(panel, frame): (&Panel, &Viewport)| {
            let size = frame.rect.size();
            let mut least = style.font_size * MIN_FRAME;
            // A slide's height is fixed, and may squeeze a panel that needs to be high.
            least.y = least.y.max(0.4 * panel.aspect * size.x * f32::from(height.is_some()));
            size.component_div(&least).min()
        };
        let frames =
            figure.panels().zip(&layout.frames).filter(|(panel, _)| !panel.title.is_empty());
        let roominess = frames.map(roominess).fold(f32::INFINITY, f32::min);
        (layout, roominess)
    }

    fn scenes(&self) -> impl Iterator<Item = Option<(&Kept, Scene<'_>)>> {
        let format = Format { hidden: self.settings.page.hidden(), ..Format::default() };
        let states = self.settings.tray.iter().zip(&self.results);
        states.map(move |(state, results)| {
            Some((state, state.settings.scene(results.as_ref()?, format)))
        })
    }

    /// The titles of all the panels that each state could give.
    pub fn offered_titles(&self) -> Vec<Vec<String>> {
        let titles = |(state, scene): (&Kept, Scene<'_>)| {
            state.settings.view.describe(&scene).panels().map(|panel| panel.title.clone()).collect()
        };
        self.scenes().map(|scene| scene.map(titles).unwrap_or_default()).collect()
    }

    /// The states that give panels, each with just those.
    pub(super) fn pieces(&self) -> Vec<Piece<'_>> {
        let mut pieces: Vec<_> = self.scenes().flatten().map(Piece::new).collect();
        if self.settings.page.shares_scales {
            share_scales(&mut pieces);
        }
        let common = common_given(&pieces);
        let is_one_view =
            pieces.iter().all(|piece| piece.state.settings.view == pieces[0].state.settings.view);
        let mut letters = ('a'..='z').cycle();
        for piece in &mut pieces {
            let own: Vec<_> =
                piece.given.iter().filter(|part| !common.contains(part)).cloned().collect();
            let tells_apart = is_one_view && own.len() <= 2;
            let label = match piece.state.name.trim() {
                "" if tells_apart => own.join(", "),
                name => name.to_owned(),
            };
            piece.choose_panels(&label, &mut letters);
        }
        pieces.retain(|piece| !piece.letters.is_empty());
        pieces
    }

    pub fn figure(&self) -> Figure {
        let page = &self.settings.page;
        let mut pieces = self.pieces();
        let colour_bar = settle_colour_bars(&mut pieces);
        let sentences = |of: fn(&Figure) -> &str| {
            let mut all: Vec<&str> = Vec::new();
            for text in pieces.iter().map(|piece| of(&piece.figure)) {
                if !text.is_empty() && !all.contains(&text) {
                    all.push(text);
                }
            }
            all.into_iter().map(str::to_owned)
        };
        let notice = format::paragraph(pieces.iter().filter_map(|piece| {
            Some(format!("{} {}", piece.letter_list(), piece.figure.notice.as_ref()?))
        }));
        let small_print =
            sentences(|figure| &figure.assumptions).chain(sentences(|figure| figure.remark));
        let around = Figure {
            heading: page.title.clone(),
            notice,
            assumptions: format::paragraph(small_print).unwrap_or_default(),
            footnote: if page.lists_parameters() { footer(&pieces) } else { String::new() },
            colour_bar,
            ..Figure::default()
        };
        let in_columns = |count: usize| {
            let Figure { columns, is_grid, .. } = Figure::grid(cells(&pieces, count), count);
            Figure { columns, is_grid, ..around.clone() }
        };
        let usual = match (page.columns, pieces.len()) {
            (Some(count), _) => return in_columns(count as usize),
            _ if page.size.is_narrow() => 1,
            (None, 4) => 2,
            (None, count) => count.clamp(1, 3),
        };
        let (_, fixed_height) = page.extent();
        let roominess = |figure: &Figure| self.on_page(figure).1;
        let figure = in_columns(usual);
        if fixed_height.is_none() && roominess(&figure) >= 1.0 {
            return figure;
        }
        (1..=4)
            .map(in_columns)
            .max_by(|a, b| roominess(a).total_cmp(&roominess(b)))
            .unwrap_or(figure)
    }
}

impl<'a> Piece<'a> {
    fn new((state, scene): (&'a Kept, Scene<'a>)) -> Self {
        let view = state.settings.view;
        let framed = FrameRule::Fixed(framing(&scene));
        let scene = Scene { format: Format { framed, ..scene.format }, ..scene };
        Self {
            state,
            scene,
            given: view.all_given(&scene),
            letters: Vec::new(),
            figure: view.describe(&scene),
        }
    }

    /// Draws it again, with these options. Its warning stays, since a common scale is no fault of its own.
    fn redraw(&mut self, options: &Options) {
        let figure = self.state.settings.view.describe(&Scene { options, ..self.scene });
        self.figure = Figure { notice: self.figure.notice.take(), ..figure };
    }

    /// Whether the two show the same quantities, in the same units, and neither has been zoomed.
    fn is_like(&self, other: &Self) -> bool {
        let axes = |piece: &Self| {
            let of_panel = |panel: &Panel| {
                [&panel.x, &panel.y].map(|axis| (axis.title.clone(), axis.scale, axis.factor))
            };
            piece.figure.panels().map(of_panel).collect::<Vec<_>>()
        };
        let are_free = [self, other].iter().all(|piece| !piece.scene.options.locks.is_zoomed());
        are_free
            && self.state.settings.view == other.state.settings.view
            && axes(self) == axes(other)
    }

    fn choose_panels(&mut self, label: &str, letters: &mut impl Iterator<Item = char>) {
        let mut chosen = Vec::new();
        for (panel, number) in
            self.figure.panels_mut().zip(1..).filter(|(_, number)| self.state.has_panel(*number))
        {
            let letter = letters.next().unwrap_or_default();
            let usual: Vec<_> =
                [label, &panel.title].into_iter().filter(|part| !part.is_empty()).collect();
            let title = match self.state.titles.get(&number) {
                Some(own) => own.clone(),
                None => usual.join(": "),
            };
            panel.title = format!("({letter}) {title}");
            self.letters.push(letter);
            chosen.push(number);
        }
        self.figure.keep_panels(&chosen);
    }

    /// As in “(a), (b)”.
    pub fn letter_list(&self) -> String {
        let letters: Vec<_> = self.letters.iter().map(char::to_string).collect();
        format!("({})", letters.join("), ("))
    }
}

/// The part of the crystal to show. Panels are small, so that is the needle and not its whole cell.
fn framing(scene: &Scene<'_>) -> Framing {
    const MIN_LENGTH: f64 = 8.0;
    let parameters = scene.drawn_parameters();
    let cell = Framing::of_cell(parameters);
    let end = (1.3 * parameters.nominal_length()).max(MIN_LENGTH).min(cell.x.1);
    Framing { x: Span(cell.x.0, end), runs_on: true, ..cell }
}

/// Gives like panels the same axes, and like fields the same colours.
fn share_scales(pieces: &mut [Piece<'_>]) {
    let alike = |piece: &Piece<'_>| {
        (0..pieces.len()).filter(|&other| pieces[other].is_like(piece)).collect()
    };
    let groups: Vec<Vec<usize>> = pieces.iter().map(alike).collect();
    let cells: Vec<_> = pieces.iter().map(|piece| framing(&piece.scene)).collect();
    for (piece, group) in pieces.iter_mut().zip(&groups).filter(|(_, group)| group.len() > 1) {
        let common = group.iter().map(|&other| cells[other]).reduce(Framing::union);
        piece.scene.format.framed = common.map_or(FrameRule::Cell, FrameRule::Fixed);
        piece.redraw(piece.scene.options);
    }
    let ranges: Vec<_> = pieces.iter().map(|piece| Ranges::of(&piece.figure)).collect();
    let bars: Vec<_> = pieces.iter().filter_map(|piece| piece.figure.colour_bar.clone()).collect();
    for (piece, group) in pieces.iter_mut().zip(&groups) {
        let mut options = piece.scene.options.clone();
        if let Some(common) = group
            .iter()
            .map(|&other| ranges[other].clone())
            .reduce(Ranges::union)
            .filter(|_| group.len() > 1)
        {
            common.lock_axes(&mut options.locks);
        }
        if let Some(own) = &piece.figure.colour_bar {
            let spans =
                bars.iter().filter(|bar| bar.title == own.title).map(|bar| bar.scale.span());
            options.locks.colour = spans.reduce(Span::union);
        }
        piece.redraw(&options);
    }
}

/// The one colour bar that serves all the pieces. If there is none, each coloured panel gets its own.
fn settle_colour_bars(pieces: &mut [Piece<'_>]) -> Option<ColourBar> {
    let bars: Vec<_> = pieces.iter().filter_map(|piece| piece.figure.colour_bar.clone()).collect();
    let first = bars.first()?;
    if bars.iter().all(|bar| (&bar.title, bar.scale) == (&first.title, first.scale)) {
        let values = bars.iter().map(|bar| bar.values).reduce(Span::union)?;
        return Some(ColourBar { values, ..first.clone() });
    }
    let is_one_quantity = bars.iter().all(|bar| bar.title == first.title);
    for piece in pieces {
        let Some(bar) = piece.figure.colour_bar.take() else { continue };
        // A panel may be too low for a title along its bar.
        if is_one_quantity {
            piece.figure.assumptions =
                format!("{} Colour: {}.", piece.figure.assumptions, bar.title).trim().to_owned();
        }
        for panel in piece.figure.panels_mut().filter(|panel| panel.is_coloured()) {
            if !is_one_quantity {
                panel.title += &format!(" ({})", bar.title);
            }
            panel.colour_bar = Some(ColourBar { title: String::new(), ..bar.clone() });
        }
    }
    None
}

/// The panels, row by row. States with equally many panels each get a column, so that like stands
/// beside like.
fn cells(pieces: &[Piece<'_>], columns: usize) -> Vec<Panel> {
    let mut stacks: Vec<Vec<Panel>> = Vec::new();
    for piece in pieces {
        let mut panels: Vec<_> = piece.figure.panels().cloned().collect();
        for panel in &mut panels {
            // A chart that was drawn for the whole width would be too low to read in a part of it.
            let least = if panel.proportions == Proportions::Free { 0.2 } else { 0.09 };
            panel.keeps_x |= panel.role.shows_body();
            panel.aspect = panel.aspect.clamp((least * columns as f32).min(0.8), 1.0);
        }
        stacks.push(panels);
    }
    let height = stacks.first().map_or(0, Vec::len);
    if columns > stacks.len() || (columns > 1 && stacks.iter().any(|stack| stack.len() != height)) {
        return stacks
            .concat()
            .into_iter()
            .map(|panel| Panel { shares_x: false, ..panel })
            .collect();
    }
    let mut cells = Vec::new();
    for row in stacks.chunks(columns) {
        for level in 0..row[0].len() {
            let panel = |column| {
                row.get(column).map_or_else(Panel::blank, |stack: &Vec<Panel>| stack[level].clone())
            };
            cells.extend((0..columns).map(panel));
        }
    }
    cells
}

/// The parameters that all the pieces have in common.
pub(super) fn common_given(pieces: &[Piece<'_>]) -> Vec<String> {
    let first = pieces.first().map(|piece| piece.given.clone()).unwrap_or_default();
    first.into_iter().filter(|part| pieces.iter().all(|piece| piece.given.contains(part))).collect()
}

fn footer(pieces: &[Piece<'_>]) -> String {
    let common = common_given(pieces);
    let list = |parts: Vec<&String>| {
        parts.iter().map(|part| part.replace(' ', "\u{a0}")).collect::<Vec<_>>().join("; ")
    };
    let mut sentences = vec![list(common.iter().collect())];
    for piece in pieces {
        let own = list(piece.given.iter().filter(|part| !common.contains(part)).collect());
        if !own.is_empty() {
            sentences.push(format!("{}\u{a0}{own}", piece.letter_list().replace(' ', "\u{a0}")));
        }
    }
    sentences.retain(|sentence| !sentence.is_empty());
    sentences.join(". ")
}
