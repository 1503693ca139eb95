//! A field of colour as filled contours, for vector files.

use ::contour::ContourBuilder;

use super::error::ExportError;
use crate::figure::{PagePoint, Rgba, Shade};

/// Closed outlines, and the colour within them.
type Band = (Vec<Vec<PagePoint>>, Rgba);

/// For each band of the colour scale, the outlines of where the field is at least that high.
/// Painted in order, each lies on the one before, so no seam can show between them.
pub(super) fn bands(shade: &Shade) -> Result<Vec<Band>, ExportError> {
    let (values, rows) = (&shade.sheet.values, shade.sheet.rows);
    let columns = values.len() / rows;
    let least = values.iter().copied().fold(f64::INFINITY, f64::min);
    let mut bands: Vec<_> = shade.scale.bands().collect();
    // Bands that the next one would hide completely are left out, and the first covers everything.
    bands.drain(..bands.partition_point(|band| band.0 <= least).saturating_sub(1));
    bands[0].0 = least - 1.0;

    // The builder puts sample k at k + ½, and closes its rings half a step outside the grid.
    let split = |index: f64, count: usize| {
        let index = (index - 0.5).clamp(0.0, (count - 1) as f64);
        let cell = (index as usize).min(count - 2);
        (cell, (index - cell as f64) as f32)
    };
    let on_page = |row: f64, column: f64| {
        let ((row, up), (column, right)) = (split(row, rows), split(column, columns));
        let in_column = |column: usize| {
            shade.points[column * rows + row].lerp(&shade.points[column * rows + row + 1], up)
        };
        in_column(column).lerp(&in_column(column + 1), right)
    };
    let thresholds: Vec<_> = bands.iter().map(|band| band.0).collect();
    let contours = ContourBuilder::new(rows, columns, true).contours(values, &thresholds);
    Ok((contours.map_err(ExportError::encode)?.into_iter().zip(bands))
        .map(|(contour, (_, colour))| {
            let polygons = contour.geometry().iter();
            let rings = polygons
                .flat_map(|polygon| [polygon.exterior()].into_iter().chain(polygon.interiors()));
            (
                rings.map(|ring| ring.coords().map(|at| on_page(at.x, at.y)).collect()).collect(),
                colour,
            )
        })
        .collect())
}
