//! A textured grid on the screen: one texture, on a coarse mesh.

use std::sync::Arc;

use egui::epaint::{Mesh, Vertex};
use egui::{Color32, ColorImage, Pos2, TextureHandle, TextureOptions, pos2, vec2};
use figure::{PlacedGrid, Rgba, TexturedGrid};

use super::style::convert;

/// The texture of the last frame, and what it was made from.
#[derive(Clone)]
struct Cache(TextureHandle, Arc<TexturedGrid>, Vec<Rgba>);

pub fn mesh(context: &egui::Context, origin: Pos2, placed: &PlacedGrid) -> Mesh {
    let TexturedGrid { size, stops: [columns, rows], mesh: points, .. } = &*placed.grid;
    let mut mesh = Mesh::with_texture(texture(context, placed));
    let width = columns.len() as u32;
    mesh.reserve_vertices(points.len());
    mesh.reserve_triangles(2 * points.len());
    for (&row, points) in rows.iter().zip(points.chunks_exact(columns.len())) {
        mesh.vertices.extend(columns.iter().zip(points).map(|(&column, &point)| {
            let at = placed.project(point);
            let uv = pos2(column as f32 / size[0] as f32, row as f32 / size[1] as f32);
            Vertex { pos: origin + vec2(at.x, at.y), uv, color: Color32::WHITE }
        }));
    }
    for row in 0..rows.len() as u32 - 1 {
        let corners = row * width..(row + 1) * width - 1;
        let offsets = [0, 1, width, 1, width + 1, width];
        mesh.indices.extend(corners.flat_map(|corner| offsets.map(|offset| corner + offset)));
    }
    mesh
}

fn texture(
    context: &egui::Context,
    PlacedGrid { grid, palette, .. }: &PlacedGrid,
) -> egui::TextureId {
    let id = egui::Id::unique("grid");
    let cache: Option<Cache> = context.data(|data| data.get_temp(id));
    if let Some(Cache(texture, ..)) =
        cache.as_ref().filter(|cache| Arc::ptr_eq(&cache.1, grid) && cache.2 == *palette)
    {
        return texture.id();
    }
    let colours: [Color32; 256] = std::array::from_fn(|level| convert(palette[level]));
    let image = ColorImage::new(
        grid.texture_size,
        grid.texels.0.iter().map(|&level| colours[usize::from(level)]).collect(),
    );
    let texture = match cache {
        Some(Cache(mut texture, ..)) => {
            texture.set(image, TextureOptions::LINEAR);
            texture
        }
        None => context.load_texture("grid", image, TextureOptions::LINEAR),
    };
    context.data_mut(|data| {
        data.insert_temp(id, Cache(texture.clone(), Arc::clone(grid), palette.clone()))
    });
    texture.id()
}
