//! A micrograph on the screen. Only the tiles in view go to the graphics card, at the size at which
//! they are seen, so the cost of a frame does not grow with the picture.

use std::collections::HashMap;

use base::picture::{Excerpt, Tone};
use egui::{self, Color32, ColorImage, Painter, Pos2, TextureHandle, TextureOptions, pos2, vec2};
use figure::{Photo, Rect};

const SIDE: usize = 256;

/// The tiles of the last frame.
#[derive(Clone, Default)]
struct Cache {
    of: Option<(u64, Tone)>,
    tiles: HashMap<Excerpt, TextureHandle>,
}

pub fn paint(painter: &Painter, origin: Pos2, photo: &Photo) {
    let (context, picture, id) = (painter.ctx(), &photo.picture, egui::Id::unique("tiles"));
    let mut last: Cache = context.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
    let mut kept = Cache { of: Some((picture.id, photo.tone)), tiles: HashMap::new() };
    if last.of != kept.of {
        last.tiles.clear();
    }
    let clip = painter.clip_rect().translate(-origin.to_vec2());
    let clip = Rect::new(clip.min.x, clip.min.y, clip.width(), clip.height());
    let seen = photo.excerpt(&clip, 0.8 * context.pixels_per_point());
    let raster = picture.raster(seen.halvings);
    let on_screen = |excerpt: &Excerpt| {
        let Rect { min, max } = photo.rect(excerpt);
        egui::Rect::from_min_max(origin + vec2(min.x, min.y), origin + vec2(max.x, max.y))
    };
    for row in seen.rows.start / SIDE..seen.rows.end.div_ceil(SIDE) {
        for column in seen.columns.start / SIDE..seen.columns.end.div_ceil(SIDE) {
            let tile = |rim: usize| {
                let range = |index: usize, size: usize| {
                    (index * SIDE).saturating_sub(rim)..((index + 1) * SIDE + rim).min(size)
                };
                let (columns, rows) = (range(column, raster.width), range(row, raster.height));
                Excerpt { halvings: seen.halvings, columns, rows }
            };
            // A rim of its neighbours' pixels lets the smoothing run on across the seam.
            let (shown, loaded) = (tile(0), tile(1));
            let texture = last.tiles.remove(&loaded).unwrap_or_else(|| {
                let build = if picture.is_coloured() {
                    ColorImage::from_rgb
                } else {
                    ColorImage::from_gray
                };
                let image = build(
                    [loaded.columns.len(), loaded.rows.len()],
                    &picture.shown(&loaded, photo.tone),
                );
                context.load_texture("tile", image, TextureOptions::LINEAR)
            });
            let within = |at: usize, all: &std::ops::Range<usize>| {
                (at - all.start) as f32 / all.len() as f32
            };
            let share =
                |column, row| pos2(within(column, &loaded.columns), within(row, &loaded.rows));
            let part = egui::Rect::from_min_max(
                share(shown.columns.start, shown.rows.start),
                share(shown.columns.end, shown.rows.end),
            );
            painter.image(texture.id(), on_screen(&shown), part, Color32::WHITE);
            kept.tiles.insert(loaded, texture);
        }
    }
    context.data_mut(|data| data.insert_temp(id, kept));
}
