//! A drawing on the screen.

use egui::cache::{ComputerMut, FrameCache};
use egui::epaint::{Mesh, TextShape};
use egui::text::{LayoutJob, TextFormat};
use egui::{Color32, FontId, Painter, Pos2, Shape, Stroke, Vec2, vec2};
use figure::{Drawing, Item, PagePoint, PlacedField, Rect, Text};

use super::style::convert;
use super::{textured_grid, tiles};

pub fn drawing(painter: &Painter, origin: Pos2, drawing: &Drawing) {
    let brush = |painter| Brush { painter, origin };
    for group in &drawing.groups {
        let clip =
            group.clip.map_or(painter.clip_rect(), |clip| brush(painter.clone()).rect(&clip));
        let brush = brush(painter.with_clip_rect(clip));
        group.items.iter().for_each(|item| brush.item(item));
    }
}

/// Takes an outline as the bits of its coordinates, since a cache cannot hash a float.
#[derive(Default)]
struct Triangulator;

impl ComputerMut<&[[u32; 2]], Vec<u32>> for Triangulator {
    fn compute(&mut self, outline: &[[u32; 2]]) -> Vec<u32> {
        let corners = outline.iter().map(|at| at.map(|bits| f64::from(f32::from_bits(bits))));
        let mut indices = Vec::new();
        earcut::Earcut::new().earcut(corners, &[], &mut indices);
        indices
    }
}

struct Brush {
    painter: Painter,
    origin: Pos2,
}

impl Brush {
    fn at(&self, point: &PagePoint) -> Pos2 {
        self.origin + vec2(point.x, point.y)
    }

    fn rect(&self, rect: &Rect) -> egui::Rect {
        egui::Rect::from_min_max(self.at(&rect.min), self.at(&rect.max))
    }

    fn item(&self, item: &Item) {
        match item {
            Item::Fill { outline, offsets, colour } => {
                let mut mesh = Mesh::default();
                outline
                    .iter()
                    .for_each(|point| mesh.colored_vertex(self.at(point), convert(*colour)));
                mesh.indices = self.triangles(outline);
                self.copies(&mesh, offsets);
            }
            Item::PlacedField(shade) => self.copies(&self.shaded(shade), &shade.offsets),
            Item::TexturedGrid(placed) => self.copies(
                &textured_grid::mesh(self.painter.ctx(), self.origin, placed),
                &placed.offsets,
            ),
            Item::Photo(photo) => tiles::paint(&self.painter, self.origin, photo),
            Item::Tile(rect, colour) => {
                let mut mesh = Mesh::default();
                mesh.add_colored_rect(self.rect(rect), convert(*colour));
                self.painter.add(mesh);
            }
            Item::Lines { paths, width, dash, colour } => {
                let stroke = Stroke::new(*width, convert(*colour));
                let mut shapes = Vec::with_capacity(paths.len());
                paths.iter().for_each(|path| self.line(path, stroke, *dash, &mut shapes));
                self.painter.extend(shapes);
            }
            Item::Disc { centre, radius, fill, rim } => {
                let rim =
                    rim.map_or(Stroke::NONE, |(width, colour)| Stroke::new(width, convert(colour)));
                let fill = fill.map_or(Color32::TRANSPARENT, convert);
                self.painter.circle(self.at(centre), *radius, fill, rim);
            }
            Item::Text(text) => self.text(text),
        }
    }

    /// Most outlines are those of the last frame, and cutting one into triangles is slow.
    fn triangles(&self, outline: &[PagePoint]) -> Vec<u32> {
        let bits = Vec::from_iter(outline.iter().map(|at| [at.x, at.y].map(f32::to_bits)));
        self.painter.ctx().memory_mut(|memory| {
            memory.caches.cache::<FrameCache<Vec<u32>, Triangulator>>().get(&bits[..]).clone()
        })
    }

    fn copies(&self, mesh: &Mesh, offsets: &[PagePoint]) {
        for offset in offsets {
            let mut copy = mesh.clone();
            copy.translate(vec2(offset.x, offset.y));
            self.painter.add(copy);
        }
    }

    fn shaded(&self, shade: &PlacedField) -> Mesh {
        let (rows, values) = (shade.sheet.rows, &shade.sheet.values);
        let mut mesh = Mesh::default();
        for (point, &value) in shade.points.iter().zip(values) {
            mesh.colored_vertex(self.at(point), convert(shade.scale.colour(value)));
        }
        for corner in (0..values.len() - rows).filter(|corner| (corner + 1) % rows != 0) {
            let (here, right) = (corner as u32, (corner + rows) as u32);
            mesh.add_triangle(here, right, here + 1);
            mesh.add_triangle(here + 1, right, right + 1);
        }
        mesh
    }

    fn line(&self, path: &[PagePoint], stroke: Stroke, dash: Option<f32>, shapes: &mut Vec<Shape>) {
        let points: Vec<_> = path.iter().map(|point| self.at(point)).collect();
        let Some(dash) = dash else { return shapes.push(Shape::line(points, stroke)) };
        // Zoomed far in, a line could have millions of dashes, nearly all of them off the screen.
        let length: f32 = points.windows(2).map(|pair| pair[0].distance(pair[1])).sum();
        let dash = dash.max(length / 1000.0);
        shapes.extend(Shape::dashed_line(&points, stroke, dash, 0.7 * dash));
    }

    fn text(&self, text: &Text) {
        let colour = convert(text.colour);
        let (mut job, plain) =
            (LayoutJob::default(), TextFormat::simple(FontId::proportional(text.size), colour));
        let mut gap = 0.0;
        for (run, italics) in text.runs() {
            job.append(run, gap, TextFormat { italics, ..plain.clone() });
            // A slanted letter would lean into a superscript that follows it.
            gap = if italics { 0.1 * text.size } else { 0.0 };
        }
        let galley = self.painter.layout_job(job);
        let Vec2 { x: along, y: across } = galley.size() * vec2(text.align.share(), 0.5);
        let (offset, angle) = match text.is_upright {
            true => (vec2(-across, along), -std::f32::consts::FRAC_PI_2),
            false => (vec2(-along, -across), 0.0),
        };
        self.painter
            .add(TextShape::new(self.at(&text.at) + offset, galley, colour).with_angle(angle));
    }
}
