//! A picture, at its own size and at each half of that.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use nalgebra::{Vector2, Vector3};
use serde::{Deserialize, Serialize};

use super::Raster;
use super::raster::{ends, sorted_sample};

type Point = Vector2<f64>;

#[derive(Debug, Serialize, Deserialize)]
pub struct Picture {
    /// No two pictures have the same.
    #[serde(skip, default = "fresh_id")]
    pub id: u64,
    pub width: usize,
    pub height: usize,
    /// The rows that show the specimen. The microscope's data bar lies below them.
    pub specimen_rows: usize,
    /// How often the finest raster has been halved. It is 0, except in the reduced copy that a figure carries.
    pub halvings: usize,
    rasters: Vec<Raster>,
    /// The darkest and the lightest grey.
    range: [f64; 2],
    /// The automatic black and white, as shares of that range.
    pub usual_levels: [f64; 2],
}

/// How greys are shown. It has no part in a fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tone {
    /// Black and white, as shares of the picture's range.
    pub levels: [f64; 2],
    pub is_inverted: bool,
}

/// A rectangle of one raster.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Excerpt {
    pub halvings: usize,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Picture {
    pub fn new(raster: Raster, specimen_rows: Option<usize>) -> Self {
        let size = [raster.width, raster.height];
        Self::reduced(raster, 0, size, specimen_rows.unwrap_or(usize::MAX))
    }

    /// From a raster that has been halved so many times from `size`.
    pub fn reduced(
        raster: Raster,
        halvings: usize,
        size: [usize; 2],
        specimen_rows: usize,
    ) -> Self {
        let specimen_rows = specimen_rows.clamp(1, size[1]);
        let specimen = (specimen_rows >> halvings).clamp(1, raster.height) * raster.width;
        let sample = sorted_sample(specimen, |at| raster.greys[at].into());
        let [darkest, lightest] = ends(&sample, 0.0);
        let range = [darkest, lightest.max(darkest + 1.0)];
        let usual = ends(&sample, 0.004).map(|grey| (grey - darkest) / (range[1] - darkest));
        let halve =
            |raster: &Raster| (raster.width.min(raster.height) >= 8).then(|| raster.halved());
        Self {
            id: fresh_id(),
            width: size[0],
            height: size[1],
            specimen_rows,
            halvings,
            rasters: std::iter::successors(Some(raster), halve).collect(),
            range,
            usual_levels: if usual[1] > usual[0] { usual } else { [0.0, 1.0] },
        }
    }

    /// The halvings of the coarsest raster whose pixels are at most `step` wide, or of the finest.
    pub fn halvings_for(&self, step: f64) -> usize {
        (step.log2() as usize).clamp(self.halvings, self.halvings + self.rasters.len() - 1)
    }

    pub fn raster(&self, halvings: usize) -> &Raster {
        &self.rasters[halvings - self.halvings]
    }

    pub fn shows_specimen_at(&self, point: Point) -> bool {
        (0.0..=self.width as f64).contains(&point.x)
            && (0.0..=self.specimen_rows as f64).contains(&point.y)
    }

    /// The pixels that touch the rectangle between two corners.
    pub fn excerpt(&self, halvings: usize, [min, max]: [Point; 2]) -> Excerpt {
        let (raster, step) = (self.raster(halvings), (1 << halvings) as f64);
        let range = |from: f64, to: f64, size: usize| {
            ((from / step) as usize).min(size)..((to / step).ceil() as usize).min(size)
        };
        let columns = range(min.x, max.x, raster.width);
        Excerpt { halvings, columns, rows: range(min.y, max.y, raster.height) }
    }

    /// The centre and the signal of each pixel of the specimen in an excerpt.
    pub fn pixels(&self, excerpt: Excerpt) -> impl Iterator<Item = (Point, f64)> {
        let (raster, step) = (self.raster(excerpt.halvings), excerpt.step());
        let rows = excerpt.rows.start..excerpt.rows.end.min(self.specimen_rows >> excerpt.halvings);
        rows.flat_map(move |row| {
            excerpt.columns.clone().map(move |column| {
                let centre = step * Point::new(column as f64 + 0.5, row as f64 + 0.5);
                (centre, raster.signal(column, row))
            })
        })
    }

    /// The signal between the pixels of the specimen.
    pub fn signal_at(&self, halvings: usize, point: Point) -> Option<f64> {
        let raster = self.raster(halvings);
        let at = point / (1 << halvings) as f64 - Point::repeat(0.5);
        let (column, row) = (at.x as usize, at.y as usize);
        let rows = raster.height.min(self.specimen_rows >> halvings);
        let is_inside =
            at.min() >= 0.0 && column < raster.width - 1 && row < rows.saturating_sub(1);
        is_inside.then(|| {
            let mix = |a: f64, b: f64, share: f64| a + share * (b - a);
            let along =
                |row| mix(raster.signal(column, row), raster.signal(column + 1, row), at.x.fract());
            mix(along(row), along(row + 1), at.y.fract())
        })
    }

    /// The grey and two hues of one pixel, if it shows the specimen.
    pub fn colour(&self, column: usize, row: usize) -> Option<Vector3<f64>> {
        let (raster, is_specimen) = (&self.rasters[0], row < self.specimen_rows);
        let (column, row) = (column >> self.halvings, row >> self.halvings);
        (is_specimen && column < raster.width && row < raster.height).then(|| {
            // With the hues at half their size, a step in any one of the three is about as visible.
            let tint = raster.tint(row * raster.width + column) / 2.0;
            Vector3::new(raster.signal(column, row), tint.z, tint.x)
        })
    }

    pub fn is_coloured(&self) -> bool {
        self.rasters[0].hues.is_some()
    }

    /// An excerpt as it is shown, row by row: greys, or else red, green and blue.
    pub fn shown(&self, excerpt: &Excerpt, tone: Tone) -> Vec<u8> {
        let raster = self.raster(excerpt.halvings);
        let [black, white] = tone
            .levels
            .map(|share| (self.range[0] + share * (self.range[1] - self.range[0])) as f32);
        let (gain, flip) = (255.0 / (white - black).max(1e-3), 255 * u8::from(tone.is_inverted));
        let mut shown = Vec::with_capacity(excerpt.rows.len() * excerpt.columns.len());
        for row in excerpt.rows.clone() {
            let places = excerpt.columns.clone().map(|column| row * raster.width + column);
            let level = |at: usize, tint: f64| {
                (gain * (f32::from(raster.greys[at]) + tint as f32 - black)) as u8 ^ flip
            };
            if self.is_coloured() {
                let tinted = |at| <[f64; 3]>::from(raster.tint(at)).map(|tint| level(at, tint));
                shown.extend(places.flat_map(tinted));
            } else {
                shown.extend(places.map(|at| level(at, 0.0)));
            }
        }
        shown
    }
}

impl Excerpt {
    /// The width of its pixels.
    pub fn step(&self) -> f64 {
        (1 << self.halvings) as f64
    }

    pub fn corners(&self) -> [Point; 2] {
        [(self.columns.start, self.rows.start), (self.columns.end, self.rows.end)]
            .map(|(column, row)| self.step() * Point::new(column as f64, row as f64))
    }
}

fn fresh_id() -> u64 {
    static COUNT: AtomicU64 = AtomicU64::new(0);
    COUNT.fetch_add(1, Ordering::Relaxed)
}
