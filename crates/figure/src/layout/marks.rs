//! Turning the marks of a panel into shapes.

use std::sync::Arc;

use base::notation::format;
use base::notation::unit::rough_length;
use base::picture::{Picture, Tone};

use super::font;
use super::labels::Labels;
use super::ticks::round_up;
use crate::{
    Align, ColourScale, Ink, Item, Mark, MarkLayer, PagePoint, Pen, Photo, PlacedField, PlacedGrid,
    Rect, Repeat, Style, Symbol, TexturedGrid, Vec2, Viewport,
};

/// How far a tile reaches under its neighbours, in points. That is a pixel at 100 dpi.
const OVERLAP: f32 = 0.72;

pub(super) fn draw(
    layer: &MarkLayer,
    frame: &Viewport,
    labels: &mut Labels,
    style: &Style,
) -> Vec<Item> {
    // A log axis has no place for zero, and a computed value may be no number.
    let on_page = frame.projector();
    let project = |points: &[Vec2]| {
        let mut projected: Vec<_> = points.iter().copied().map(on_page).collect();
        projected.retain(|point| point.x.is_finite() && point.y.is_finite());
        projected
    };
    let symbols = |points: &[Vec2], ink, kind| {
        project(points).into_iter().map(move |centre| symbol(centre, ink, kind, style))
    };
    match &layer.mark {
        Mark::Fill(outline, ink) => {
            let outline = thinned(project(outline));
            let offsets = offsets(layer.repeat, frame, &outline);
            vec![Item::Fill { outline, offsets, colour: style.colour(*ink) }]
        }
        Mark::Field(sheet, scale) => {
            let points: Vec<_> = sheet.points.iter().copied().map(on_page).collect();
            let offsets = offsets(layer.repeat, frame, &points);
            let sheet = Arc::clone(sheet);
            let field = PlacedField { sheet, points, scale: *scale, theme: style.theme, offsets };
            vec![Item::PlacedField(field)]
        }
        Mark::TexturedGrid(grid, scale) => {
            let offsets = offsets(layer.repeat, frame, &project(&grid.outline()));
            vec![Item::TexturedGrid(place_grid(grid, *scale, offsets, frame, style))]
        }
        Mark::Tiles(tiles) => {
            tiles.iter().map(|&(corners, ink)| tile(corners, ink, frame, style)).collect()
        }
        Mark::Lines(paths, pen) => {
            let mut copies = Vec::with_capacity(paths.len());
            for path in paths.iter().map(|path| project(path)) {
                let offsets = offsets(layer.repeat, frame, &path);
                if !offsets.is_empty() {
                    let path = thinned(path);
                    let moved = |offset| path.iter().map(|point| point + offset).collect();
                    copies.extend(offsets.iter().map(moved));
                }
            }
            vec![stroke(copies, pen, style)]
        }
        Mark::Curve(points, pen, kind) => {
            let mut items = vec![stroke(vec![project(points)], pen, style)];
            if let Some(kind) = *kind {
                items.extend(symbols(points, pen.ink, kind));
            }
            items
        }
        Mark::Points(points, ink, kind) => symbols(points, *ink, *kind).collect(),
        Mark::Bars(bars, ink) => {
            let ends = bars.iter().map(|ends| ends.map(on_page));
            vec![error_bars(ends.filter(|[a, b]| (a + b).sum().is_finite()), *ink, style)]
        }
        Mark::Rule(x, pen) => {
            let ends =
                [frame.rect.min.y, frame.rect.max.y].map(|y| PagePoint::new(frame.at_x(*x), y));
            vec![stroke(vec![ends.to_vec()], pen, style)]
        }
        Mark::Arrow { from, to, ink, has_two_heads } => {
            arrow(frame.project(*from), frame.project(*to), *ink, *has_two_heads, style)
        }
        Mark::Headings(headings, ink) => {
            let head = |ends: &[Vec2; 2]| arrowhead(ends.map(on_page), 0.62 * style.font_size);
            headings
                .iter()
                .filter_map(head)
                .map(|corners| Item::fill(corners, style.colour(*ink)))
                .collect()
        }
        Mark::Photo(picture, tone) => vec![Item::Photo(place_photo(picture, *tone, frame))],
        Mark::Grain => vec![Item::Grain(frame.rect)],
        Mark::ScaleBar { photo_size, unit_length } => {
            scale_bar(*photo_size, *unit_length, frame, style)
        }
        Mark::Grip(_) | Mark::GripLine(_) => Vec::new(),
        Mark::Table(rows, chosen) => table(rows, *chosen, frame, style),
        Mark::Caption(text) => {
            let top = PagePoint::new(frame.rect.min.x.midpoint(frame.rect.max.x), frame.rect.min.y);
            labels.add(top, text, Align::Middle, -0.8, style)
        }
        Mark::Callout(at, text) => callout(frame.project(*at), text, &frame.rect, labels, style),
        Mark::Label { at, text, align, lift } => {
            labels.add(frame.project(*at), text, *align, *lift, style)
        }
    }
}

/// A tile that is a little too large. Its neighbours cover the excess, so no seam shows.
fn tile(corners: [Vec2; 2], ink: Ink, frame: &Viewport, style: &Style) -> Item {
    let [a, b] = corners.map(|corner| frame.project(corner));
    let min = a.inf(&b) - OVERLAP * PagePoint::y();
    let max = a.sup(&b) + OVERLAP * PagePoint::x();
    Item::Tile(Rect { min, max }, style.colour(ink))
}

fn place_grid(
    grid: &Arc<TexturedGrid>,
    scale: Option<ColourScale>,
    offsets: Vec<PagePoint>,
    frame: &Viewport,
    style: &Style,
) -> PlacedGrid {
    let origin = frame.project(Vec2::zeros());
    // A long way, since one unit may be too few points for an `f32` to measure.
    let unit = (frame.project(Vec2::repeat(1024.0)) - origin) / 1024.0;
    let palette = grid.shading.palette(scale, style.theme);
    let glows = scale.is_some_and(|scale| scale.glows);
    PlacedGrid { grid: Arc::clone(grid), origin, unit, palette, glows, offsets }
}

/// The small picture of a mark beside its name in the legend.
pub(crate) fn swatch(mark: &Mark, room: Rect, style: &Style) -> Vec<Item> {
    let centre = (room.min + room.max) / 2.0;
    let across =
        vec![vec![PagePoint::new(room.min.x, centre.y), PagePoint::new(room.max.x, centre.y)]];
    let patch = |ink| vec![Item::fill(room.corners(), style.colour(ink))];
    match mark {
        Mark::Fill(_, ink) => patch(*ink),
        Mark::Tiles(tiles) => tiles.first().map_or_else(Vec::new, |&(_, ink)| patch(ink)),
        Mark::Lines(_, pen) | Mark::Rule(_, pen) | Mark::Curve(_, pen, None) => {
            vec![stroke(across, pen, style)]
        }
        Mark::Curve(_, pen, Some(kind)) => {
            vec![stroke(across, pen, style), symbol(centre, pen.ink, *kind, style)]
        }
        Mark::Points(_, ink, kind) => vec![symbol(centre, *ink, *kind, style)],
        Mark::Bars(_, ink) => {
            let ends = [room.min.y, room.max.y].map(|y| PagePoint::new(centre.x, y));
            vec![error_bars([ends].into_iter(), *ink, style)]
        }
        _ => Vec::new(),
    }
}

/// Where those copies of a shape go that are level with the frame.
fn offsets(repeat: Repeat, frame: &Viewport, points: &[PagePoint]) -> Vec<PagePoint> {
    let (mut top, mut bottom) = (f32::INFINITY, f32::NEG_INFINITY);
    for point in points {
        top = top.min(point.y);
        bottom = bottom.max(point.y);
    }
    let (first, last, step) = match repeat {
        Repeat::Once if bottom < frame.rect.min.y || top > frame.rect.max.y => return Vec::new(),
        Repeat::Once => return vec![PagePoint::zeros()],
        Repeat::Times(count, step) => (0, count as i32 - 1, step),
        Repeat::Endless(step) => (-Repeat::MAX_NEIGHBOURS, Repeat::MAX_NEIGHBOURS, step),
        Repeat::Everywhere(step) => (i32::MIN, i32::MAX, step),
    };
    if points.is_empty() {
        return Vec::new();
    }
    // A step leads up the page, which is toward smaller y.
    let step = frame.project(step) - frame.project(Vec2::zeros());
    let lowest = ((frame.rect.max.y - top) / step.y).ceil() as i32;
    let highest = ((frame.rect.min.y - bottom) / step.y).floor() as i32;
    (lowest.max(first)..=highest.min(last)).map(|k| k as f32 * step).collect()
}

/// A path without the points that lie on its straight stretches.
pub fn thinned(path: Vec<PagePoint>) -> Vec<PagePoint> {
    const TOLERANCE: f32 = 0.02;
    let mut kept: Vec<PagePoint> = Vec::with_capacity(path.len());
    kept.extend(path.first());
    let mut anchor = 0;
    for next in 2..path.len() {
        let chord = path[next] - path[anchor];
        let strays = |point: &PagePoint| {
            let offset = point - path[anchor];
            let along = (offset.dot(&chord) / chord.norm_squared().max(1e-12)).clamp(0.0, 1.0);
            (offset - along * chord).norm_squared() > TOLERANCE * TOLERANCE
        };
        // Testing the middle as well as the last point stops a slow curve from being cut short.
        if strays(&path[next - 1]) || strays(&path[(anchor + next) / 2]) {
            anchor = next - 1;
            kept.push(path[anchor]);
        }
    }
    if let [_, .., last] = path[..] {
        kept.push(last);
    }
    kept
}

fn stroke(paths: Vec<Vec<PagePoint>>, pen: &Pen, style: &Style) -> Item {
    let dash = pen.is_dashed.then_some(0.4 * style.font_size);
    Item::Lines { paths, width: pen.width * style.line_width, dash, colour: style.colour(pen.ink) }
}

fn symbol(centre: PagePoint, ink: Ink, kind: Symbol, style: &Style) -> Item {
    let em = style.font_size;
    let width = style.line_width;
    let colour = style.colour(ink);
    let disc = |radius: f32, fill, rim| Item::Disc { centre, radius: radius * em, fill, rim };
    match kind {
        Symbol::Dot => disc(0.22, Some(colour), None),
        Symbol::Ring => disc(0.36, None, Some((0.9 * width, colour))),
        Symbol::Marker => disc(0.55, None, Some((1.8 * width, colour))),
        Symbol::Handle => disc(0.5, Some(colour), Some((1.4 * width, style.colour(Ink::Paper)))),
        Symbol::Cross => {
            let arms = [1.0, -1.0].map(|tilt| 0.3 * em * PagePoint::new(1.0, tilt));
            let arms = arms.map(|arm| vec![centre - arm, centre + arm]).to_vec();
            Item::lines(arms, 1.3 * width, colour)
        }
    }
}

fn error_bars(bars: impl Iterator<Item = [PagePoint; 2]>, ink: Ink, style: &Style) -> Item {
    let cap = |end: PagePoint| {
        [-1.0, 1.0].map(|side| end + 0.22 * side * style.font_size * PagePoint::x()).to_vec()
    };
    let paths = bars.flat_map(|[low, high]| [vec![low, high], cap(low), cap(high)]);
    Item::lines(paths.collect(), 0.8 * style.line_width, style.colour(ink))
}

fn arrow(
    from: PagePoint,
    to: PagePoint,
    ink: Ink,
    has_two_heads: bool,
    style: &Style,
) -> Vec<Item> {
    let Some(along) = (to - from).try_normalize(1e-3) else { return Vec::new() };
    let size = (0.45 * style.font_size).min((to - from).norm() / 3.0);
    let head = |tip: PagePoint, along: PagePoint| {
        let side = 0.45 * size * PagePoint::new(-along.y, along.x);
        vec![tip - size * along + side, tip, tip - size * along - side]
    };
    let mut paths = vec![vec![from, to], head(to, along)];
    if has_two_heads {
        paths.push(head(from, -along));
    }
    vec![Item::lines(paths, 0.9 * style.line_width, style.colour(ink))]
}

/// The corners of a head of this length, with its middle at the first point.
pub fn arrowhead([at, toward]: [PagePoint; 2], length: f32) -> Option<Vec<PagePoint>> {
    let along = 0.5 * length * (toward - at).try_normalize(1e-3)?;
    let side = 0.75 * PagePoint::new(-along.y, along.x);
    Some(vec![at + along, at - along + side, at - along - side])
}

/// A label with an arrow. It stands above its point and toward the middle, or below if there is no
/// room above.
fn callout(
    point: PagePoint,
    text: &str,
    frame: &Rect,
    labels: &mut Labels,
    style: &Style,
) -> Vec<Item> {
    let em = style.font_size;
    if !frame.contains(point) {
        return Vec::new();
    }
    let rise = if point.y - frame.min.y > 4.5 * em { 1.0 } else { -1.0 };
    let side = if point.x < frame.min.x.midpoint(frame.max.x) { 1.0 } else { -1.0 };
    let start =
        (point + em * PagePoint::new(3.0 * side, -2.6 * rise)).sup(&frame.min).inf(&frame.max);
    let has_two_heads = false;
    let mut items = Vec::new();
    // A pale rim keeps the arrow visible on any colour.
    for (ink, width) in [(Ink::Paper, 4.0), (Ink::Highlight, 1.8)] {
        let bold = Style { line_width: width * style.line_width, ..*style };
        items.extend(arrow(start, point, ink, has_two_heads, &bold));
    }
    let align = if side > 0.0 { Align::Start } else { Align::End };
    let beside = start - 0.6 * side * em * PagePoint::x();
    items.extend(labels.add(beside, text, align, 0.4 * rise, style));
    items
}

/// A table of text, in type that is small enough for its frame.
fn table(
    rows: &[Vec<String>],
    chosen: Option<usize>,
    frame: &Viewport,
    style: &Style,
) -> Vec<Item> {
    let level = |row: f64| frame.project(Vec2::new(0.0, -row)).y;
    let height = level(1.0) - level(0.0);
    let room = frame.rect.size().x;
    // In font sizes, with a gap of one.
    let width = |column: usize| {
        rows.iter().map(|row| font::text_width(&row[column], 1.0)).fold(0.0, f32::max) + 1.0
    };
    let widths: Vec<_> = (0..rows.first().map_or(0, Vec::len)).map(width).collect();
    let unit = room / (widths.iter().sum::<f32>() + 0.5);
    let style = &Style { font_size: style.font_size.min(unit).min(0.8 * height), ..*style };
    let mut items = Vec::new();
    for (index, row) in rows.iter().enumerate() {
        let mut left = frame.rect.min.x + 0.5 * unit;
        let middle = level(index as f64);
        let stripe = Rect::new(frame.rect.min.x, middle - height / 2.0, room, height);
        if Some(index) == chosen {
            items.push(Item::Tile(stripe, style.colour(Ink::Selection)));
        } else if index == 0 {
            items.push(Item::Tile(stripe, style.colour(Ink::Grid)));
        }
        for (text, width) in row.iter().zip(&widths) {
            items.push(style.text(PagePoint::new(left, middle), text, Align::Start, Ink::Text));
            left += width * unit;
        }
    }
    items
}

fn place_photo(picture: &Arc<Picture>, tone: Tone, frame: &Viewport) -> Photo {
    let scale = points_per_pixel(frame);
    let origin = frame.rect.min.cast() + scale * Vec2::new(-frame.x.span.0, frame.y.span.1);
    Photo { picture: Arc::clone(picture), tone, origin, scale }
}

/// A scale bar below a photo's left corner, or at the foot of the frame if that is out of sight.
fn scale_bar(
    photo_size: Option<Vec2>,
    pixel_size: Option<f64>,
    frame: &Viewport,
    style: &Style,
) -> Vec<Item> {
    let em = style.font_size;
    let seen = match photo_size {
        Some(size) => Rect {
            min: frame.project(Vec2::zeros()).sup(&frame.rect.min),
            max: frame.project(Vec2::new(size.x, -size.y)).inf(&frame.rect.max),
        },
        None => Rect {
            min: frame.rect.min + em * PagePoint::x(),
            max: frame.rect.max - 2.2 * em * PagePoint::y(),
        },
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
    let bar = Rect::new(plate.min.x, top + 0.5 * em, bar, 0.3 * em);
    let middle = top + 0.65 * em;
    let overhang = if photo_size.is_some() { 0.0 } else { 0.4 * em };
    vec![
        style.plate(&Rect { min: plate.min - overhang * PagePoint::x(), ..plate }),
        Item::fill(bar.corners(), style.colour(Ink::Text)),
        style.text(PagePoint::new(bar.max.x + 0.5 * em, middle), text, Align::Start, Ink::Text),
    ]
}

fn points_per_pixel(frame: &Viewport) -> f64 {
    f64::from(frame.rect.size().x) / frame.x.span.length()
}
