//! A field of colour as filled contours, for vector files.

use std::iter::once;

use ::contour::ContourBuilder;

use super::EncodeError;
use crate::description::textured_grid::FIELD_LEVELS;
use crate::{Levels, PagePoint, PlacedField, PlacedGrid, Rgba, Shading, Vec2, thinned};

/// Closed outlines, and the colour within them.
pub(super) type Band = (Vec<Vec<PagePoint>>, Rgba);

/// For each band of the colour scale, the outlines of where the field is at least that high.
/// Painted in order, each lies on the one before, so no seam can show between them.
pub(super) fn bands(field: &PlacedField) -> Result<Vec<Band>, EncodeError> {
    let values = &field.sheet.values;
    let rows = field.sheet.rows;
    let columns = values.len() / rows;
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    let mut bands: Vec<_> = field.scale.bands(field.sheet.ground, field.theme).collect();
    // Bands that the next one would hide completely are left out, and the first covers everything.
    bands.drain(..bands.partition_point(|&(start, _)| start <= least).saturating_sub(1));
    let (first_start, _) = &mut bands[0];
    *first_start = least - 1.0;

    // The builder puts sample k at k + ½, and closes its rings half a step outside the grid.
    let split = |index: f64, count: usize| {
        let index = (index - 0.5).clamp(0.0, (count - 1) as f64);
        let cell = (index as usize).min(count - 2);
        (cell, (index - cell as f64) as f32)
    };
    let on_page = |row: f64, column: f64| {
        let (row, up) = split(row, rows);
        let (column, right) = split(column, columns);
        let in_column = |column: usize| {
            field.points[column * rows + row].lerp(&field.points[column * rows + row + 1], up)
        };
        in_column(column).lerp(&in_column(column + 1), right)
    };
    let thresholds: Vec<_> = bands.iter().map(|&(start, _)| start).collect();
    let contours = ContourBuilder::new(rows, columns, true).contours(values, &thresholds)?;
    let mut outlined = Vec::new();
    for (contour, (_, colour)) in contours.into_iter().zip(bands) {
        let polygons = contour.geometry().iter();
        let rings =
            polygons.flat_map(|polygon| once(polygon.exterior()).chain(polygon.interiors()));
        let outlines = rings.map(|ring| ring.coords().map(|at| on_page(at.x, at.y)).collect());
        outlined.push((outlines.collect(), colour));
    }
    Ok(outlined)
}

/// A grid as regions, each lying on the one before: the colours of its blend, or bands of its field.
pub(super) fn regions(placed: &PlacedGrid) -> Result<Vec<Band>, EncodeError> {
    /// The levels in one band. A finer step would mostly trace noise, in a file many times as large.
    const BAND: usize = 12;
    const MIDDLE_LEVEL: f64 = 127.5;
    let grid = &placed.grid;
    let palette = &placed.palette;
    let numbers =
        |levels: &Levels| -> Vec<f64> { levels.0.iter().copied().map(f64::from).collect() };
    let above = |values: &[f64], threshold: f64| {
        let lines =
            ContourBuilder::new(grid.size[0], grid.size[1], true).lines(values, &[threshold])?;
        let on_page = |x, y| placed.project(grid.position(Vec2::new(x, y)));
        let rings = lines.iter().flat_map(|line| line.geometry().iter());
        let outlines = rings.map(|ring| ring.coords().map(|at| on_page(at.x, at.y)).collect());
        Ok::<_, EncodeError>(outlines.map(thinned).collect())
    };
    let outline = grid.outline().into_iter().map(|point| placed.project(point)).collect();
    let mut regions = vec![(vec![thinned(outline)], palette[0])];
    let Shading { cover, balance, field } = &grid.shading;
    let within = |depth: fn(f64, f64) -> f64| -> Vec<f64> {
        let pairs = numbers(cover).into_iter().zip(numbers(balance));
        pairs.map(|(cover, balance)| depth(cover, balance)).collect()
    };
    // Each phase reaches 30 levels under the next, so that no seam shows between them.
    let grey = within(|cover, _| 285.0 - cover);
    let blue = within(|cover, balance| cover.min(285.0 - balance));
    let green = within(f64::min);
    let Some((levels, _)) = field else {
        regions.push((above(&blue, MIDDLE_LEVEL)?, palette[0xf0]));
        regions.push((above(&green, MIDDLE_LEVEL)?, palette[0xff]));
        return Ok(regions);
    };
    let values = numbers(levels);
    let phases = if placed.glows { vec![grey, blue, green] } else { vec![within(|_, _| 255.0)] };
    for (phase, colours) in phases.iter().zip(palette.chunks(FIELD_LEVELS)) {
        regions.push((above(phase, MIDDLE_LEVEL)?, colours[0]));
        // One band is centred on the middle level, which is zero in a signed field.
        for start in (2..256).step_by(BAND) {
            let colour = colours[(start + BAND / 2).min(255) * FIELD_LEVELS / 256];
            let depth = |(value, depth): (&f64, &f64)| {
                (value - start as f64 + 0.5).min(depth - MIDDLE_LEVEL)
            };
            let depths: Vec<_> = values.iter().zip(phase).map(depth).collect();
            regions.push((above(&depths, 0.0)?, colour));
        }
    }
    Ok(regions)
}
