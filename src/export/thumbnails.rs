//! The gallery's small pictures. They are made beforehand, since some views take seconds to compute.

use std::error::Error;
use std::iter::repeat;

use base::notation::Choice;
use base::watch::Watch;
use figure::write::{Background, Bitmap, Output};
use figure::{Figure, Mark, Style, Theme};

use crate::settings::Settings;
use crate::subject::{Format, FrameRule, Part, Results, View};

/// The width and the height of one picture, in pixels.
pub(crate) const THUMBNAIL_SIZE: [usize; 2] = [208, 124];

/// The pictures in one row of the sheet that holds them all, in the order of the views.
pub(crate) const THUMBNAIL_COLUMNS: usize = 8;

/// The name of the sheet's text chunk, which lists the views that it holds.
const NAMES_KEYWORD: &str = "views";

/// The sheet that `scripts/pictures` has stored, as a PNG.
fn stored_thumbnails(theme: Theme) -> &'static [u8] {
    match theme {
        Theme::Light => include_bytes!("../../assets/views-light.png"),
        Theme::Dark => include_bytes!("../../assets/views-dark.png"),
    }
}

/// The size of the stored sheet, and its pixels as RGBA.
pub(crate) fn stored_sheet(theme: Theme) -> ([usize; 2], Vec<u8>) {
    const VALID: &str = "a test reads the stored sheets";
    let file = std::io::Cursor::new(stored_thumbnails(theme));
    let mut reader = png::Decoder::new(file).read_info().expect(VALID);
    let mut pixels = vec![0; reader.output_buffer_size().expect(VALID)];
    let frame = reader.next_frame(&mut pixels).expect(VALID);
    ([frame.width as usize, frame.height as usize], pixels)
}

/// The top left pixel of the picture of the view with this index.
fn corner_in_sheet(index: usize) -> [usize; 2] {
    let [width, height] = THUMBNAIL_SIZE;
    [index % THUMBNAIL_COLUMNS * width, index / THUMBNAIL_COLUMNS * height]
}

fn names() -> String {
    View::ALL.iter().map(|view| view.name).collect::<Vec<_>>().join(" ")
}

/// Computes every view, and returns the light and the dark sheet as PNGs.
pub fn thumbnail_sheets() -> Result<Vec<Vec<u8>>, Box<dyn Error>> {
    let [width, height] = THUMBNAIL_SIZE;
    let size = [THUMBNAIL_COLUMNS * width, View::ALL.len().div_ceil(THUMBNAIL_COLUMNS) * height];
    let figures = View::ALL.iter().map(bare_figure).collect::<Result<Vec<_>, _>>()?;
    let mut sheets = Vec::new();
    for theme in [Theme::Light, Theme::Dark] {
        let mut pixels = vec![0; 4 * size[0] * size[1]];
        for (index, figure) in figures.iter().enumerate() {
            let [left, top] = corner_in_sheet(index);
            for (row, line) in thumbnail(figure, theme)?.iter().enumerate() {
                pixels[4 * ((top + row) * size[0] + left)..][..line.len()].copy_from_slice(line);
            }
        }
        let mut bytes = Vec::new();
        let mut encoder = png::Encoder::new(&mut bytes, size[0] as u32, size[1] as u32);
        encoder.set_color(png::ColorType::Rgba);
        encoder.set_compression(png::Compression::High);
        encoder.add_text_chunk(NAMES_KEYWORD.to_owned(), names())?;
        encoder.write_header()?.write_image_data(&pixels)?;
        sheets.push(bytes);
    }
    Ok(sheets)
}

/// The small picture of a kept state, as RGBA. A study would take too long, and has that of its view.
pub(crate) fn of_state(
    settings: &Settings,
    known: Results,
    theme: Theme,
    watch: &dyn Watch,
) -> Vec<u8> {
    /// So small a picture is the same on any finer mesh.
    const MAX_LEVEL: u8 = 4;
    let own = || -> Result<_, Box<dyn Error>> {
        let coarse =
            settings.with(|draft| draft.inputs.level = draft.inputs.level.min(MAX_LEVEL))?;
        thumbnail(&without_words(&coarse, &coarse.compute(known, watch)?), theme)
    };
    let rows = if settings.view.study().is_some() { None } else { own().ok() };
    rows.unwrap_or_else(|| {
        let ([sheet_width, _], pixels) = stored_sheet(theme);
        let index = View::ALL.iter().take_while(|&&view| view != settings.view).count();
        tile(&pixels, sheet_width, corner_in_sheet(index))
    })
    .concat()
}

/// The rows of one small picture, cut from a wider one. What lies beyond that is transparent.
fn tile(pixels: &[u8], whole_width: usize, [left, top]: [usize; 2]) -> Vec<Vec<u8>> {
    let [width, height] = THUMBNAIL_SIZE;
    let rows = pixels.chunks_exact(4 * whole_width).skip(top).chain(repeat(&[][..])).take(height);
    rows.map(|row| row.iter().copied().skip(4 * left).chain(repeat(0)).take(4 * width).collect())
        .collect()
}

fn bare_figure(view: &View) -> Result<Figure, Box<dyn Error>> {
    let settings = Settings::from_toml(&format!("view = {}\n{}", view.name, view.thumbnail))?;
    Ok(without_words(&settings, &settings.compute(Results::default(), &())?))
}

fn without_words(settings: &Settings, results: &Results) -> Figure {
    let hidden = &[Part::Axes, Part::Titles, Part::Legend, Part::Grips];
    let format = Format { framed: FrameRule::Needle, hidden, ..Format::default() };
    let mut figure = Figure {
        columns: settings.view.describe(&settings.scene(results, format)).columns,
        ..Figure::default()
    };
    for panel in figure.panels_mut() {
        panel
            .layers
            .retain(|layer| !matches!(layer.mark, Mark::Label { .. } | Mark::ScaleBar { .. }));
    }
    figure
}

/// The rows of pixels within the figure's frames.
fn thumbnail(figure: &Figure, theme: Theme) -> Result<Vec<Vec<u8>>, Box<dyn Error>> {
    let style = Style { line_width: 1.0, ..Style::new(theme, 9.0) };
    let [width, height] = THUMBNAIL_SIZE;
    let frames_at = |page: [f32; 2]| {
        let layout = figure.lay_out(page[0], Some(page[1]), &style);
        let rects = || layout.frames.iter().map(|frame| frame.rect);
        let min = rects().map(|rect| rect.min).reduce(|a, b| a.inf(&b)).unwrap_or_default();
        let max = rects().map(|rect| rect.max).reduce(|a, b| a.sup(&b)).unwrap_or_default();
        (layout.drawing, min, max)
    };
    // A first layout tells how much of the page the frames leave.
    let (page, min, max) = frames_at([2.0 * width as f32, 2.0 * height as f32]);
    let margins = page.size - (max - min);
    let (mut drawing, min, max) = frames_at([width as f32 + margins.x, height as f32 + margins.y]);
    drawing.groups.retain(|group| group.clip.is_some());
    let bitmap = Bitmap::of(&drawing, Output { background: Background::Transparent, dpi: 72.0 })?;
    Ok(tile(
        &bitmap.pixels,
        bitmap.width as usize,
        [min.x as usize, ((min.y + max.y - height as f32) / 2.0) as usize],
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_stored_sheets_hold_every_view_in_order() {
        for theme in [Theme::Light, Theme::Dark] {
            let file = std::io::Cursor::new(stored_thumbnails(theme));
            let reader = png::Decoder::new(file).read_info().unwrap();
            let [chunk] = &reader.info().uncompressed_latin1_text[..] else { panic!("no names") };
            assert_eq!(chunk.text, names(), "run scripts/pictures");
            let ([width, height], pixels) = stored_sheet(theme);
            assert_eq!(width, THUMBNAIL_COLUMNS * THUMBNAIL_SIZE[0]);
            assert_eq!(pixels.len(), 4 * width * height);
        }
    }
}
