//! A drawing as SVG. PDF and PNG are made from this too.

use base::picture::Excerpt;
use base64::prelude::{BASE64_STANDARD, Engine};

use super::{Background, Enclosure, EncodeError, NAMESPACE, Output, contour};
use crate::{
    Align, Drawing, FONT_FAMILY, GRAIN_SIDE, Item, PagePoint, Photo, Rect, Rgba, Text, grain,
};

/// A micrograph keeps at least the pixels that the dpi asks for, and at most twice as many. Below
/// this dpi it keeps more, since a reader may zoom in.
const MIN_PHOTO_DPI: f64 = 300.0;

/// The size of the parts that a picture is cut into. libxml2, which most editors read SVG with,
/// refuses a text or an attribute of over 10 MB.
const MAX_PART_BYTES: usize = 3_000_000;

/// The number of spaces between two parts. libxml2 also refuses to hold 10 MB at once, and lets go
/// of what it has read only between elements.
const PAUSE_BETWEEN_PARTS: usize = 10_000;

pub fn svg(
    drawing: &Drawing,
    Output { background, dpi }: Output,
    enclosure: Option<&Enclosure>,
) -> Result<String, EncodeError> {
    let (width, height) = (number(drawing.size.x), number(drawing.size.y));
    let mut lines = vec![
        r#"<?xml version="1.0" encoding="UTF-8"?>"#.to_owned(),
        format!(
            r#"<svg xmlns="http://www.w3.org/2000/svg" width="{width}pt" height="{height}pt" viewBox="0 0 {width} {height}" font-family="'{FONT_FAMILY}', Verdana, sans-serif" stroke-linejoin="round">"#
        ),
    ];
    if let Some(enclosure) = enclosure {
        let element =
            |name, text: &str| format!(r#"<{name} xmlns="{NAMESPACE}">{}</{name}>"#, escape(text));
        let picture = enclosure.picture_as_text().unwrap_or_default();
        let parts = picture
            .as_bytes()
            .chunks(MAX_PART_BYTES)
            .map(|part| element("picture", &in_lines(part)));
        let settings = element("settings", &enclosure.settings);
        lines.push(format!("<metadata>{settings}{}</metadata>", parts.collect::<String>()));
    }
    if background == Background::White {
        lines.push(format!(
            r#"<rect id="background" width="{width}" height="{height}" fill="white"/>"#
        ));
    }
    let mut clips: Vec<Rect> = Vec::new();
    for (index, group) in drawing.groups.iter().enumerate() {
        let mut clip = String::new();
        if let Some(rect) = group.clip {
            if clips.last() != Some(&rect) {
                clips.push(rect);
                let number = clips.len();
                let place = place(&rect);
                lines.push(format!(r#"<clipPath id="frame-{number}"><rect {place}/></clipPath>"#));
            }
            clip = format!(r#" clip-path="url(#frame-{})""#, clips.len());
        }
        let namesakes =
            drawing.groups[..index].iter().filter(|other| other.name == group.name).count();
        let suffix = if namesakes > 0 { format!("-{}", namesakes + 1) } else { String::new() };
        lines.push(format!(r#"<g id="{}{suffix}"{clip}>"#, group.name));
        for item in &group.items {
            lines.extend(elements(item, group.clip, dpi)?);
        }
        lines.push("</g>".to_owned());
    }
    lines.push("</svg>\n".to_owned());
    Ok(lines.join("\n"))
}

fn elements(item: &Item, clip: Option<Rect>, dpi: f64) -> Result<Vec<String>, EncodeError> {
    let crop = Crop::around(clip);
    let in_bands = |bands: Vec<contour::Band>, offsets: &[PagePoint]| {
        bands.iter().filter_map(|(rings, colour)| filled(rings, offsets, *colour, crop)).collect()
    };
    let element = match item {
        Item::Fill { outline, offsets, colour } => {
            filled(std::slice::from_ref(outline), offsets, *colour, crop)
        }
        Item::PlacedField(field) => return Ok(in_bands(contour::bands(field)?, &field.offsets)),
        Item::TexturedGrid(grid) => return Ok(in_bands(contour::regions(grid)?, &grid.offsets)),
        Item::Photo(photo) => return clip.map_or(Ok(Vec::new()), |clip| images(photo, &clip, dpi)),
        Item::Grain(rect) => Some(grain_element(rect)?),
        Item::Tile(rect, colour) => Some(format!(
            r#"<rect {} {} shape-rendering="crispEdges"/>"#,
            place(&crop.rect(rect)),
            paint("fill", *colour)
        )),
        Item::Lines { paths, width, dash, colour } => {
            let cropped = paths.iter().map(|points| crop.path(points.clone()));
            let data: String =
                cropped.filter(|points| points.len() > 1).map(|points| path(&points)).collect();
            let dash = dash.map_or_else(String::new, |dash| {
                format!(r#" stroke-dasharray="{} {}""#, number(dash), number(0.7 * dash))
            });
            (!data.is_empty()).then(|| {
                format!(r#"<path d="{data}" fill="none" {}{dash}/>"#, stroke(*width, *colour))
            })
        }
        Item::Disc { centre, .. } if !crop.keeps(*centre) => None,
        Item::Disc { centre, radius, fill, rim } => Some(format!(
            r#"<circle cx="{}" cy="{}" r="{}" {} {}/>"#,
            number(centre.x),
            number(centre.y),
            number(*radius),
            fill.map_or(r#"fill="none""#.to_owned(), |colour| paint("fill", colour)),
            rim.map_or_else(String::new, |(width, colour)| stroke(width, colour)),
        )),
        Item::Text(text) => (!text.text.is_empty()).then(|| text_element(text)),
    };
    Ok(element.into_iter().collect())
}

/// The elements of a picture. A large one is cut into strips, each of which reaches under the next,
/// so that no seam shows.
fn images(photo: &Photo, clip: &Rect, dpi: f64) -> Result<Vec<String>, EncodeError> {
    const OVERLAP: usize = 4;
    let whole = photo.excerpt(clip, dpi.max(MIN_PHOTO_DPI) as f32 / 72.0);
    let channels = if photo.picture.is_coloured() { 3 } else { 1 };
    let height = (MAX_PART_BYTES / (channels * whole.columns.len().max(1))).max(1);
    let mut strips = Vec::new();
    for top in whole.rows.clone().step_by(height) {
        let rows = top..whole.rows.end.min(top + height + OVERLAP);
        if !strips.is_empty() {
            strips.push(" ".repeat(PAUSE_BETWEEN_PARTS));
        }
        strips.extend(image(photo, &Excerpt { rows, ..whole.clone() })?);
    }
    Ok(strips)
}

fn image(photo: &Photo, excerpt: &Excerpt) -> Result<Option<String>, EncodeError> {
    let pixels = photo.picture.shown(excerpt, photo.tone);
    let mut png = Vec::new();
    if pixels.is_empty() {
        return Ok(None);
    }
    let mut encoder =
        png::Encoder::new(&mut png, excerpt.columns.len() as u32, excerpt.rows.len() as u32);
    if photo.picture.is_coloured() {
        encoder.set_color(png::ColorType::Rgb);
    }
    encoder.write_header().and_then(|mut writer| writer.write_image_data(&pixels))?;
    Ok(Some(format!(
        r#"<image {} preserveAspectRatio="none" xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="data:image/png;base64,{}"/>"#,
        place(&photo.rect(excerpt)),
        in_lines(BASE64_STANDARD.encode(png).as_bytes())
    )))
}

fn grain_element(rect: &Rect) -> Result<String, EncodeError> {
    let mut png = Vec::new();
    let mut encoder = png::Encoder::new(&mut png, GRAIN_SIDE as u32, GRAIN_SIDE as u32);
    encoder.set_color(png::ColorType::GrayscaleAlpha);
    encoder
        .write_header()
        .and_then(|mut writer| writer.write_image_data(grain().as_flattened()))?;
    // On a page, the grain is finer than on a screen.
    let size = format!(r#"width="{0}" height="{0}""#, GRAIN_SIDE / 2);
    Ok(format!(
        r#"<pattern id="grain-tile" patternUnits="userSpaceOnUse" {size}><image {size} xmlns:xlink="http://www.w3.org/1999/xlink" xlink:href="data:image/png;base64,{}"/></pattern><rect {} fill="url(#grain-tile)"/>"#,
        in_lines(BASE64_STANDARD.encode(png).as_bytes()),
        place(rect),
    ))
}

/// Base64 broken into lines, since some readers of XML choke on a line of megabytes.
fn in_lines(base64: &[u8]) -> String {
    base64.chunks(120).map(String::from_utf8_lossy).collect::<Vec<_>>().join("\n")
}

fn filled(
    rings: &[Vec<PagePoint>],
    offsets: &[PagePoint],
    colour: Rgba,
    crop: Crop,
) -> Option<String> {
    let moved =
        |ring: &[PagePoint], offset| crop.ring(ring.iter().map(|point| point + offset).collect());
    let copies =
        rings.iter().flat_map(|ring| offsets.iter().map(move |offset| moved(ring, offset)));
    let data: String = copies.filter(|ring| ring.len() > 2).map(|ring| path(&ring) + "Z").collect();
    (!data.is_empty()).then(|| format!(r#"<path d="{data}" {}/>"#, paint("fill", colour)))
}

fn text_element(text: &Text) -> String {
    let (x, y) = (number(text.at.x), number(text.at.y));
    let anchor = match text.align {
        Align::Start => "start",
        Align::Middle => "middle",
        Align::End => "end",
    };
    let turn = if text.is_vertical {
        format!(r#" transform="rotate(-90 {x} {y})""#)
    } else {
        String::new()
    };
    let run = |(run, is_symbol)| {
        if is_symbol {
            format!(r#"<tspan font-style="italic">{}</tspan>"#, escape(run))
        } else {
            escape(run)
        }
    };
    // Editors disagree about dominant-baseline, so the baseline is placed by hand.
    format!(
        r#"<text x="{x}" y="{}" font-size="{}" text-anchor="{anchor}" {}{turn}>{}</text>"#,
        number(text.at.y + 0.35 * text.size),
        number(text.size),
        paint("fill", text.colour),
        text.runs().into_iter().map(run).collect::<String>(),
    )
}

fn path(points: &[PagePoint]) -> String {
    let pairs = points.iter().map(|point| format!("{},{}", number(point.x), number(point.y)));
    let mut pairs: Vec<_> = pairs.collect();
    pairs.dedup();
    format!("M{}", pairs.join(" "))
}

fn place(rect: &Rect) -> String {
    let [x, y, width, height] = [rect.min.x, rect.min.y, rect.size().x, rect.size().y].map(number);
    format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
}

fn stroke(width: f32, colour: Rgba) -> String {
    format!(r#"{} stroke-width="{}""#, paint("stroke", colour), number(width))
}

fn paint(attribute: &str, Rgba([r, g, b, a]): Rgba) -> String {
    let colour = format!(r##"{attribute}="#{r:02x}{g:02x}{b:02x}""##);
    match a {
        0xff => colour,
        _ => format!(r#"{colour} {attribute}-opacity="{}""#, number(f32::from(a) / 255.0)),
    }
}

/// `value` rounded to a hundredth of a point, which is finer than any printer. Adding zero turns −0
/// into 0.
fn number(value: f32) -> f32 {
    (value * 100.0).round() / 100.0 + 0.0
}

/// `text` as XML. Most control characters, U+FFFE and U+FFFF are replaced, since XML cannot hold
/// them.
fn escape(text: &str) -> String {
    let is_forbidden = |letter| {
        matches!(letter, '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}') && !"\t\n\r".contains(letter)
    };
    text.replace(is_forbidden, "\u{fffd}")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

/// How far outside the frame the cut runs, in points. It is more than any line or dot is wide, so
/// the frame's own clipping hides it.
const MARGIN: f32 = 20.0;

/// The rectangle that is kept, if there is a frame at all.
///
/// A zoomed picture reaches many pages past its frame. Renderers make room for all of it before
/// they clip, and so do the editors that open a vector file.
#[derive(Clone, Copy)]
struct Crop(Option<Rect>);

impl Crop {
    pub fn around(frame: Option<Rect>) -> Self {
        let margin = PagePoint::repeat(MARGIN);
        Self(frame.map(|frame| Rect { min: frame.min - margin, max: frame.max + margin }))
    }

    pub fn keeps(self, point: PagePoint) -> bool {
        self.0.is_none_or(|kept| kept.contains(point))
    }

    pub fn rect(self, rect: &Rect) -> Rect {
        let inside =
            |point: PagePoint| self.0.map_or(point, |kept| point.sup(&kept.min).inf(&kept.max));
        Rect { min: inside(rect.min), max: inside(rect.max) }
    }

    /// The path with each stretch outside replaced by one along the edge.
    pub fn path(self, points: Vec<PagePoint>) -> Vec<PagePoint> {
        self.cut_each_side(points, |open| open)
    }

    /// Like [`Self::path`] for a polygon, whose last side leads back to its start.
    pub fn ring(self, points: Vec<PagePoint>) -> Vec<PagePoint> {
        self.cut_each_side(points, closed)
    }

    /// Cuts at each side in turn, after Sutherland and Hodgman. A cut may open a ring, so `mend`
    /// comes before each.
    fn cut_each_side(
        self,
        mut points: Vec<PagePoint>,
        mend: fn(Vec<PagePoint>) -> Vec<PagePoint>,
    ) -> Vec<PagePoint> {
        let Some(Rect { min, max }) = self.0 else { return points };
        for axis in 0..2 {
            points = cut(&mend(points), |point| point[axis] - min[axis]);
            points = cut(&mend(points), |point| max[axis] - point[axis]);
        }
        points
    }
}

fn closed(mut points: Vec<PagePoint>) -> Vec<PagePoint> {
    if points.first() != points.last() {
        points.push(points[0]);
    }
    points
}

/// The part of a path on which `depth` is not negative.
fn cut(points: &[PagePoint], depth: impl Fn(&PagePoint) -> f32) -> Vec<PagePoint> {
    let mut kept = Vec::new();
    if let Some(first) = points.first()
        && depth(first) >= 0.0
    {
        kept.push(*first);
    }
    for [from, to] in points.array_windows() {
        let (before, after) = (depth(from), depth(to));
        if (before < 0.0) != (after < 0.0) {
            kept.push(from.lerp(to, before / (before - after)));
        }
        if after >= 0.0 {
            kept.push(*to);
        }
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_polygon_keeps_its_area_within_the_cut() {
        let crop = Crop::around(Some(Rect::new(MARGIN, MARGIN, 60.0, 60.0)));
        let corners = [(-900.0, -900.0), (1000.0, -900.0), (1000.0, 1000.0)];
        let ring = closed(crop.ring(corners.map(|(x, y)| PagePoint::new(x, y)).to_vec()));
        let area: f32 = ring.array_windows().map(|[a, b]| a.perp(b) / 2.0).sum();
        assert!((area - 5000.0).abs() < 0.1, "{ring:?}");
        assert!(ring.iter().flatten().all(|part| (-0.01..100.01).contains(part)), "{ring:?}");
    }
}
