//! A drawing on the screen.

use std::collections::HashMap;
use std::ops::Range;
use std::sync::Arc;

use base::picture::{Excerpt, Tone};
use egui::cache::{ComputerMut, FrameCache};
use egui::epaint::{Mesh, TextShape, Vertex};
use egui::text::{LayoutJob, TextFormat};
use egui::{
    Color32, ColorImage, FontId, Painter, Pos2, Shape, Stroke, TextureHandle, TextureOptions, Vec2,
    pos2, vec2,
};
use figure::{
    Drawing, GRAIN_SIDE, Item, PagePoint, Photo, PlacedField, PlacedGrid, Rect, Rgba, Text,
    TexturedGrid, grain, shares,
};

use super::style::convert;

pub fn drawing(painter: &Painter, origin: Pos2, drawing: &Drawing) {
    let brush = |painter| Brush { painter, origin };
    for group in &drawing.groups {
        let clip =
            group.clip.map_or(painter.clip_rect(), |clip| brush(painter.clone()).rect(&clip));
        let brush = brush(painter.with_clip_rect(clip));
        let are_tiles = |a: &Item, b: &Item| matches!((a, b), (Item::Tile(..), Item::Tile(..)));
        for run in group.items.chunk_by(are_tiles) {
            match run {
                [item] => brush.paint_item(item),
                tiles => brush.paint_tiles(tiles),
            }
        }
    }
}

/// Cuts an outline into triangles. It takes the bits of the coordinates, since a cache cannot hash a
/// float.
#[derive(Default)]
struct Triangulator;

impl ComputerMut<&[u32], Vec<u32>> for Triangulator {
    fn compute(&mut self, coordinates: &[u32]) -> Vec<u32> {
        let (outline, _) = coordinates.as_chunks();
        let corners = outline.iter().map(|at| at.map(|bits| f64::from(f32::from_bits(bits))));
        let mut indices = Vec::new();
        earcut::Earcut::new().earcut(corners, &[], &mut indices);
        indices
    }
}

const MAX_DASHES: f32 = 1000.0;

/// A field's points take their colours from the levels 0 to this. Between points the colours blend.
const TOP_LEVEL: u8 = 127;

/// Of a field's samples, those that lie nearer together than so many pixels are left out.
const MIN_FIELD_GAP: f32 = 3.0;

struct Brush {
    painter: Painter,
    origin: Pos2,
}

impl Brush {
    fn at(&self, point: &PagePoint) -> Pos2 {
        self.origin + vec2(point.x, point.y)
    }

    fn vertex(&self, point: &PagePoint, colour: Color32) -> Vertex {
        Vertex::untextured(self.at(point), colour)
    }

    fn rect(&self, rect: &Rect) -> egui::Rect {
        egui::Rect::from_min_max(self.at(&rect.min), self.at(&rect.max))
    }

    fn paint_item(&self, item: &Item) {
        match item {
            Item::Fill { outline, offsets, colour } => {
                let colour = convert(*colour);
                let vertices = outline.iter().map(|point| self.vertex(point, colour)).collect();
                let mesh = Mesh { vertices, indices: self.triangles(outline), ..Mesh::default() };
                self.paint_copies(&mesh, offsets);
            }
            Item::PlacedField(shade) => self.paint_copies(&self.shaded(shade), &shade.offsets),
            Item::TexturedGrid(placed) => {
                self.paint_copies(
                    &grid_mesh(self.painter.ctx(), self.origin, placed),
                    &placed.offsets,
                );
            }
            Item::Photo(photo) => paint_photo(&self.painter, self.origin, photo),
            Item::Grain(rect) => paint_grain(&self.painter, self.rect(rect)),
            Item::Tile(..) => self.paint_tiles(std::slice::from_ref(item)),
            Item::Lines { paths, width, dash, colour } => {
                let stroke = Stroke::new(*width, convert(*colour));
                let mut shapes = Vec::with_capacity(paths.len());
                for path in paths {
                    self.paint_line(path, stroke, *dash, &mut shapes);
                }
                self.painter.extend(shapes);
            }
            Item::Disc { centre, radius, fill, rim } => {
                let rim =
                    rim.map_or(Stroke::NONE, |(width, colour)| Stroke::new(width, convert(colour)));
                let fill = fill.map_or(Color32::TRANSPARENT, convert);
                self.painter.circle(self.at(centre), *radius, fill, rim);
            }
            Item::Text(text) => self.paint_text(text),
        }
    }

    /// Paints the tiles among `items` as one mesh, since a map has hundreds.
    fn paint_tiles(&self, items: &[Item]) {
        let mut mesh = Mesh::default();
        for item in items {
            if let Item::Tile(rect, colour) = item {
                mesh.add_colored_rect(self.rect(rect), convert(*colour));
            }
        }
        self.painter.add(mesh);
    }

    /// The triangles of an outline. They are cached, since most outlines are those of the last frame.
    fn triangles(&self, outline: &[PagePoint]) -> Vec<u32> {
        let bits: Vec<_> = outline.iter().map(|at| [at.x, at.y].map(f32::to_bits)).collect();
        self.painter.ctx().memory_mut(|memory| {
            memory
                .caches
                .cache::<FrameCache<Vec<u32>, Triangulator>>()
                .get(bits.as_flattened())
                .clone()
        })
    }

    /// Paints all copies as one mesh, which saves moving its many vertices about.
    fn paint_copies(&self, mesh: &Mesh, offsets: &[PagePoint]) {
        let mut all = Mesh::with_texture(mesh.texture_id);
        all.vertices.reserve(offsets.len() * mesh.vertices.len());
        all.indices.reserve(offsets.len() * mesh.indices.len());
        for offset in offsets {
            let first = all.vertices.len() as u32;
            let moved =
                |vertex: &Vertex| Vertex { pos: vertex.pos + vec2(offset.x, offset.y), ..*vertex };
            all.vertices.extend(mesh.vertices.iter().map(moved));
            all.indices.extend(mesh.indices.iter().map(|index| first + index));
        }
        self.painter.add(all);
    }

    fn shaded(&self, field: &PlacedField) -> Mesh {
        // Computing each point's colour would take several times as long as looking it up.
        let span = field.scale.span();
        let palette: Vec<_> = shares(TOP_LEVEL.into())
            .map(|t| convert(field.scale.colour(span.at(t), field.sheet.ground, field.theme)))
            .collect();
        let levels_per_unit = f64::from(TOP_LEVEL) / span.length();
        let height = field.sheet.rows;
        let width = field.points.len() / height;
        let point = |column: usize, row: usize| field.points[column * height + row];
        let gap = MIN_FIELD_GAP / self.painter.pixels_per_point();
        let columns = spaced(width, gap, |column| [point(column, 0), point(column, height - 1)]);
        let rows = spaced(height, gap, |row| [point(0, row), point(width - 1, row)]);
        let mut vertices = Vec::with_capacity(columns.len() * rows.len());
        for &column in &columns {
            for &row in &rows {
                let value = field.sheet.values[column * height + row];
                let level = ((levels_per_unit * (value - span.0) + 0.5) as u8).min(TOP_LEVEL);
                vertices.push(self.vertex(&point(column, row), palette[usize::from(level)]));
            }
        }
        Mesh { vertices, indices: grid_triangles(columns.len(), rows.len()), ..Mesh::default() }
    }

    fn paint_line(
        &self,
        path: &[PagePoint],
        stroke: Stroke,
        dash: Option<f32>,
        shapes: &mut Vec<Shape>,
    ) {
        let points: Vec<_> = path.iter().map(|point| self.at(point)).collect();
        let Some(dash) = dash else {
            shapes.push(Shape::line(points, stroke));
            return;
        };
        // Zoomed far in, a line could have millions of dashes, nearly all of them off the screen.
        let length: f32 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        let dash = dash.max(length / MAX_DASHES);
        shapes.extend(Shape::dashed_line(&points, stroke, dash, 0.7 * dash));
    }

    fn paint_text(&self, text: &Text) {
        let colour = convert(text.colour);
        let mut job = LayoutJob::default();
        let plain = TextFormat::simple(FontId::proportional(text.size), colour);
        let mut gap = 0.0;
        for (run, italics) in text.runs() {
            job.append(run, gap, TextFormat { italics, ..plain.clone() });
            // A slanted letter would lean into a superscript that follows it.
            gap = if italics { 0.1 * text.size } else { 0.0 };
        }
        let galley = self.painter.layout_job(job);
        let Vec2 { x: along, y: across } = galley.size() * vec2(text.align.share(), 0.5);
        let (offset, angle) = if text.is_vertical {
            (vec2(-across, along), -std::f32::consts::FRAC_PI_2)
        } else {
            (vec2(-along, -across), 0.0)
        };
        self.painter
            .add(TextShape::new(self.at(&text.at) + offset, galley, colour).with_angle(angle));
    }
}

/// Those of a grid's `count` lines that lie a `gap` apart at one of their `ends`, and the last line.
fn spaced(count: usize, gap: f32, ends: impl Fn(usize) -> [PagePoint; 2]) -> Vec<usize> {
    let mut kept: Vec<usize> = Vec::with_capacity(count);
    for line in 0..count {
        let is_apart = |&last: &usize| {
            ends(last).into_iter().zip(ends(line)).any(|(from, to)| (to - from).norm() >= gap)
        };
        if line + 1 == count || kept.last().is_none_or(is_apart) {
            kept.push(line);
        }
    }
    kept
}

/// The texture of the last frame, and what it was made from.
#[derive(Clone)]
struct GridTexture {
    texture: TextureHandle,
    grid: Arc<TexturedGrid>,
    palette: Vec<Rgba>,
}

/// One texture, on a coarse mesh.
fn grid_mesh(context: &egui::Context, origin: Pos2, placed: &PlacedGrid) -> Mesh {
    let TexturedGrid { size, stops: [columns, rows], mesh: points, .. } = &*placed.grid;
    let mut mesh = Mesh::with_texture(grid_texture(context, placed));
    mesh.reserve_vertices(points.len());
    for (&row, points) in rows.iter().zip(points.chunks_exact(columns.len())) {
        mesh.vertices.extend(columns.iter().zip(points).map(|(&column, &point)| {
            let at = placed.project(point);
            let uv = pos2(column as f32 / size[0] as f32, row as f32 / size[1] as f32);
            Vertex { pos: origin + vec2(at.x, at.y), uv, color: Color32::WHITE }
        }));
    }
    mesh.indices = grid_triangles(rows.len(), columns.len());
    mesh
}

/// Two triangles for each cell of a grid, whose points are numbered line by line.
fn grid_triangles(line_count: usize, line_length: usize) -> Vec<u32> {
    let mut triangles = Vec::with_capacity(line_count * line_length);
    for line in 1..line_count {
        for point in line * line_length..(line + 1) * line_length - 1 {
            let here = point as u32;
            let before = here - line_length as u32;
            triangles.push([before, before + 1, here, before + 1, here + 1, here]);
        }
    }
    triangles.into_flattened()
}

fn grid_texture(
    context: &egui::Context,
    PlacedGrid { grid, palette, .. }: &PlacedGrid,
) -> egui::TextureId {
    let id = egui::Id::unique("grid");
    let cache: Option<GridTexture> = context.data(|data| data.get_temp(id));
    if let Some(cache) = &cache
        && Arc::ptr_eq(&cache.grid, grid)
        && cache.palette == *palette
    {
        return cache.texture.id();
    }
    let colours: [Color32; 256] = std::array::from_fn(|level| convert(palette[level]));
    let image = ColorImage::new(
        grid.texture_size,
        grid.texels.0.iter().map(|&level| colours[usize::from(level)]).collect(),
    );
    let texture = match cache {
        Some(GridTexture { mut texture, .. }) => {
            texture.set(image, TextureOptions::LINEAR);
            texture
        }
        None => context.load_texture("grid", image, TextureOptions::LINEAR),
    };
    let cache =
        GridTexture { texture: texture.clone(), grid: Arc::clone(grid), palette: palette.clone() };
    context.data_mut(|data| data.insert_temp(id, cache));
    texture.id()
}

fn paint_grain(painter: &Painter, rect: egui::Rect) {
    let context = painter.ctx();
    let id = egui::Id::unique("grain");
    let loaded: Option<TextureHandle> = context.data(|data| data.get_temp(id));
    let texture = loaded.unwrap_or_else(|| {
        let pixel =
            |[grey, alpha]: [u8; 2]| Color32::from_rgba_unmultiplied(grey, grey, grey, alpha);
        let image = ColorImage::new([GRAIN_SIDE; 2], grain().into_iter().map(pixel).collect());
        context.load_texture("grain", image, TextureOptions::LINEAR_REPEAT)
    });
    let tiles = egui::Rect::from_min_size(Pos2::ZERO, rect.size() / GRAIN_SIDE as f32);
    painter.image(texture.id(), rect, tiles, Color32::WHITE);
    context.data_mut(|data| data.insert_temp(id, texture));
}

const TILE_SIDE: usize = 256;
const RIM: usize = 1;

/// The tiles of the last frame.
#[derive(Clone, Default)]
struct Tiles {
    /// The id of their picture, and its tone.
    picture: Option<(u64, Tone)>,
    tiles: HashMap<Excerpt, TextureHandle>,
}

/// Paints a micrograph. Only the tiles that are in view go to the graphics card, at the size at which
/// they are seen, so the cost of a frame does not grow with the picture.
fn paint_photo(painter: &Painter, origin: Pos2, photo: &Photo) {
    let context = painter.ctx();
    let picture = &photo.picture;
    let id = egui::Id::unique("tiles");
    let mut last: Tiles = context.data_mut(|data| data.remove_temp(id)).unwrap_or_default();
    let mut kept = Tiles { picture: Some((picture.id, photo.tone)), tiles: HashMap::new() };
    if last.picture != kept.picture {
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
    let tile = |column, row, rim| Excerpt {
        halvings: seen.halvings,
        columns: tile_range(column, rim, raster.width),
        rows: tile_range(row, rim, raster.height),
    };
    for row in seen.rows.start / TILE_SIDE..seen.rows.end.div_ceil(TILE_SIDE) {
        for column in seen.columns.start / TILE_SIDE..seen.columns.end.div_ceil(TILE_SIDE) {
            let shown = tile(column, row, 0);
            // A rim of its neighbours' pixels lets the smoothing run on across the seam.
            let loaded = tile(column, row, RIM);
            let texture =
                last.tiles.remove(&loaded).unwrap_or_else(|| load_tile(context, photo, &loaded));
            let within = |at: usize, all: &Range<usize>| (at - all.start) as f32 / all.len() as f32;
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

/// The pixels of one tile and its `rim`, along a side of the picture that has `size` pixels.
fn tile_range(index: usize, rim: usize, size: usize) -> Range<usize> {
    (index * TILE_SIDE).saturating_sub(rim)..((index + 1) * TILE_SIDE + rim).min(size)
}

fn load_tile(context: &egui::Context, photo: &Photo, tile: &Excerpt) -> TextureHandle {
    let size = [tile.columns.len(), tile.rows.len()];
    let pixels = photo.picture.shown(tile, photo.tone);
    let image = if photo.picture.is_coloured() {
        ColorImage::from_rgb(size, &pixels)
    } else {
        ColorImage::from_gray(size, &pixels)
    };
    context.load_texture("tile", image, TextureOptions::LINEAR)
}
