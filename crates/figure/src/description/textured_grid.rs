//! A grid of cells, coloured, and stretched over a deformed mesh.

use serde::{Deserialize, Serialize};

use super::axis::Vec2;
use crate::{ColourScale, Ink, Rgba, Span, Theme};

/// Every graphics card takes a texture with this many texels along a side.
const MAX_TEXELS: usize = 2048;

/// A mesh with about this many corners follows every kink of the outline, and is still quick to
/// draw.
const MESH_CORNERS: f64 = 4000.0;

/// A value for each cell, row by row, in 256 levels.
#[derive(Debug, Serialize, Deserialize)]
pub struct Levels(#[serde(with = "serde_bytes")] pub Vec<u8>);

/// Grey with a colour over it, and perhaps a field over that.
#[derive(Debug, Serialize, Deserialize)]
pub struct Shading {
    /// How much of the grey the colour covers.
    pub cover: Levels,
    /// The colour, from blue to green.
    pub balance: Levels,
    /// A quantity over its range.
    pub field: Option<(Levels, Span)>,
}

/// The levels of a field that one texel tells apart.
pub(crate) const FIELD_LEVELS: usize = 64;

impl Shading {
    /// The colour of each value that a texel can have.
    pub(crate) fn palette(&self, scale: Option<ColourScale>, theme: Theme) -> Vec<Rgba> {
        let phases = [Ink::Grey, Ink::Blue, Ink::Green];
        if let Some(((_, span), scale)) = self.field.as_ref().zip(scale) {
            let colour = |texel: usize| {
                let share = (texel % FIELD_LEVELS) as f64 / (FIELD_LEVELS - 1) as f64;
                let phase = phases[(texel / FIELD_LEVELS).min(2)];
                scale.colour(span.at(share), phase.ground(), theme)
            };
            return (0..256).map(colour).collect();
        }
        let [grey, blue, green] = phases.map(|ink| theme.colour(ink));
        let colour = |texel: u8| {
            let cover = f32::from(texel >> 4) / 15.0;
            let balance = f32::from(texel & 15) / 15.0;
            grey.mixed(blue.mixed(green, balance), cover)
        };
        (0..=u8::MAX).map(colour).collect()
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct TexturedGrid {
    /// The cells across and up.
    pub size: [usize; 2],
    /// The columns and the rows of corners that the mesh has, and where those lie, row by row.
    pub stops: [Vec<usize>; 2],
    pub mesh: Vec<Vec2>,
    pub shading: Shading,
    /// For the screen: the shading on a finer grid, as indices into a palette. The upper four bits
    /// are the cover, and the lower four the balance. With a field, the upper two bits choose grey, blue
    /// or green, and the others hold the field.
    pub texture_size: [usize; 2],
    pub texels: Levels,
}

impl Levels {
    pub fn of(values: impl Iterator<Item = f64>, span: Span) -> Self {
        let scale = 255.0 / span.length();
        Self(values.map(|value| ((value - span.0) * scale + 0.5) as u8).collect())
    }

    /// The levels interpolated to another size, in 256ths of a level.
    fn resampled(&self, from: [usize; 2], to: [usize; 2]) -> Vec<u16> {
        let [across, up] = [0, 1].map(|axis| Between::all(from[axis], to[axis]));
        let widened = |row: &[u8]| -> Vec<u16> {
            across.iter().map(|at| at.mix(row[at.before].into(), row[at.after].into())).collect()
        };
        let rows: Vec<_> = self.0.chunks_exact(from[0]).map(widened).collect();
        let mut values = Vec::with_capacity(to[0] * to[1]);
        for at in up {
            values.extend(rows[at.before].iter().zip(&rows[at.after]).map(|(&a, &b)| at.mix(a, b)));
        }
        values
    }
}

/// A place between two neighbouring cells.
#[derive(Clone, Copy)]
struct Between {
    before: usize,
    after: usize,
    /// The weight of the cell after it.
    sixteenths: u16,
}

impl Between {
    /// Where the centres of `count` new cells lie among `cells` old ones.
    fn all(cells: usize, count: usize) -> Vec<Self> {
        let last = cells - 1;
        let centre = |index: usize| {
            let at =
                ((index as f32 + 0.5) * cells as f32 / count as f32 - 0.5).clamp(0.0, last as f32);
            let before = at as usize;
            Self { before, after: (before + 1).min(last), sixteenths: (16.0 * at.fract()) as u16 }
        };
        (0..count).map(centre).collect()
    }

    /// Sixteen times the value here, from those of the two cells.
    fn mix(self, before: u16, after: u16) -> u16 {
        before * (16 - self.sixteenths) + after * self.sixteenths
    }
}

impl TexturedGrid {
    pub fn new(
        size: [usize; 2],
        position: impl Fn(usize, usize) -> Vec2,
        shading: Shading,
    ) -> Self {
        let stride = ((size[0] * size[1]) as f64 / MESH_CORNERS).sqrt().ceil() as usize;
        let stops: [Vec<usize>; 2] =
            size.map(|count| (0..count).step_by(stride).chain([count]).collect());
        let mesh =
            stops[1].iter().flat_map(|&row| stops[0].iter().map(move |&column| (column, row)));
        let mesh = mesh.map(|(column, row)| position(column, row)).collect();
        let texels_per_cell = if stride > 8 { 1 } else { 2 };
        let texture_size = size.map(|count| (texels_per_cell * count).min(MAX_TEXELS));
        let fine = |levels: &Levels| levels.resampled(size, texture_size).into_iter();
        // A change of colour is several cells wide. Steepening it leaves a crisp edge at its middle.
        let crisp = |value: u16, gain: i32| {
            (((i32::from(value) - 0x7f80) * gain + 0x8000) >> 12).clamp(0, 15) as u8
        };
        let phases = fine(&shading.cover).zip(fine(&shading.balance));
        let with_field = |((cover, balance), value): ((u16, u16), u16)| {
            let phase = if cover < 0x7f80 { 0 } else { 1 + u8::from(balance >= 0x7f80) };
            phase << 6 | (value >> 10) as u8
        };
        let texels = Levels(match &shading.field {
            None => {
                phases.map(|(cover, balance)| crisp(cover, 2) << 4 | crisp(balance, 3)).collect()
            }
            Some((levels, _)) => phases.zip(fine(levels)).map(with_field).collect(),
        });
        Self { size, stops, mesh, shading, texture_size, texels }
    }

    /// Where a point, given in cells, lies on the mesh. A point outside the grid is first moved
    /// into it.
    pub fn position(&self, point: Vec2) -> Vec2 {
        let [(column, right), (row, up)] = [0, 1].map(|axis| {
            let stops = &self.stops[axis];
            let at = point[axis].clamp(0.0, self.size[axis] as f64);
            let index = (at as usize / stops[1]).min(stops.len() - 2);
            (index, (at - stops[index] as f64) / (stops[index + 1] - stops[index]) as f64)
        });
        let in_row = |row: usize| {
            let index = row * self.stops[0].len() + column;
            self.mesh[index].lerp(&self.mesh[index + 1], right)
        };
        in_row(row).lerp(&in_row(row + 1), up)
    }

    /// The mesh's closed outline, anticlockwise.
    pub fn outline(&self) -> Vec<Vec2> {
        let width = self.stops[0].len();
        let top = self.mesh[self.mesh.len() - width..].iter().rev().copied();
        let bottom = self.mesh[..width].iter().copied();
        let right = self.mesh.chunks_exact(width).map(|row| row[width - 1]);
        let left = self.mesh.chunks_exact(width).map(|row| row[0]).rev();
        bottom.chain(right).chain(top).chain(left).collect()
    }
}
