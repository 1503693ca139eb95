//! A picture's grey values, at its own size and at each half of that.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use nalgebra::Vector2;
use serde::{Deserialize, Serialize};

type Point = Vector2<f64>;

/// A picture, and what its file says of it.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Micrograph {
    pub picture: Picture,
    pub scale: Scale,
    /// How many pictures the file holds.
    pub pages: usize,
    pub is_simulated: bool,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Scale {
    /// In nm.
    pub pixel_size: Option<f64>,
    /// Where that comes from, or why there is none.
    pub source: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Raster {
    pub width: usize,
    pub height: usize,
    /// Row by row, from the top.
    #[serde(with = "in_one_piece")]
    pub greys: Vec<u16>,
    /// The grey that stands for no signal at all. It may lie far below 0.
    pub zero: f64,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct Picture {
    /// No two pictures have the same.
    #[serde(skip, default = "fresh_id")]
    pub id: u64,
    pub width: usize,
    pub height: usize,
    /// The rows that show the specimen. The microscope's data bar lies below them.
    pub specimen_rows: usize,
    /// How often the finest raster has been halved. Only a figure's copy lacks the whole one.
    pub halvings: usize,
    rasters: Vec<Raster>,
    /// The darkest and the lightest grey.
    range: [f64; 2],
    /// The automatic black and white, as shares of that range.
    pub usual_levels: [f64; 2],
}

/// How greys are shown. It has no part in a fit.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Tone {
    /// Black and white, as shares of the picture's range.
    pub levels: [f64; 2],
    pub is_inverted: bool,
}

/// A rectangle of one raster.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Excerpt {
    pub halvings: usize,
    pub columns: Range<usize>,
    pub rows: Range<usize>,
}

impl Raster {
    /// Spreads values of any type over 16 bits. A few hot pixels do not get to set the range.
    pub fn quantised(width: usize, height: usize, value: impl Fn(usize) -> f64) -> Self {
        let sample = sorted_sample(width * height, &value);
        let between = |tail| Some(ends(&sample, tail)).filter(|[low, high]| high > low);
        let constant = sample.first().copied().unwrap_or(0.0);
        let [low, high] = between(1e-3).or(between(0.0)).unwrap_or([constant, constant + 1.0]);
        // With a power of two, whole numbers stay whole.
        let gain = (16_384.0 / (high - low)).log2().floor().exp2();
        let zero = (16_384.0 - gain * low).round();
        // What is not a number shows as the darkest of the rest.
        let grey =
            |value: f64| (gain * if value.is_nan() { low } else { value } + zero + 0.5) as u16;
        Self { width, height, greys: (0..width * height).map(|at| grey(value(at))).collect(), zero }
    }

    fn halved(&self) -> Self {
        let (width, height) = (self.width / 2, self.height / 2);
        let mut greys = Vec::with_capacity(width * height);
        for rows in self.greys.chunks_exact(2 * self.width) {
            let (upper, lower) = rows.split_at(self.width);
            let squares = upper.as_chunks().0.iter().zip(lower.as_chunks().0);
            greys.extend(squares.map(|(&[a, b], &[c, d])| {
                (([a, b, c, d].map(u32::from).iter().sum::<u32>() + 2) / 4) as u16
            }));
        }
        Self { width, height, greys, zero: self.zero }
    }

    fn signal(&self, column: usize, row: usize) -> f64 {
        f64::from(self.greys[row * self.width + column]) - self.zero
    }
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
        Excerpt {
            halvings,
            columns: range(min.x, max.x, raster.width),
            rows: range(min.y, max.y, raster.height),
        }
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

    /// An excerpt as it is shown, row by row.
    pub fn shown(&self, excerpt: &Excerpt, tone: Tone) -> Vec<u8> {
        let raster = self.raster(excerpt.halvings);
        let [black, white] = tone
            .levels
            .map(|share| (self.range[0] + share * (self.range[1] - self.range[0])) as f32);
        let (gain, flip) = (255.0 / (white - black).max(1e-3), 255 * u8::from(tone.is_inverted));
        let mut shown = Vec::with_capacity(excerpt.rows.len() * excerpt.columns.len());
        for row in excerpt.rows.clone() {
            let greys = &raster.greys[row * raster.width..][excerpt.columns.clone()];
            shown.extend(greys.iter().map(|&grey| (gain * (f32::from(grey) - black)) as u8 ^ flip));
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

/// Millions of greys would take too long to pack one by one.
mod in_one_piece {
    pub fn serialize<S: serde::Serializer>(greys: &[u16], to: S) -> Result<S::Ok, S::Error> {
        to.serialize_bytes(bytemuck::cast_slice(greys))
    }

    pub fn deserialize<'de, D: serde::Deserializer<'de>>(from: D) -> Result<Vec<u16>, D::Error> {
        serde::Deserialize::deserialize(from).map(bytemuck::pod_collect_to_vec::<u8, u16>)
    }
}

/// Enough of the finite values to tell their spread.
fn sorted_sample(count: usize, value: impl Fn(usize) -> f64) -> Vec<f64> {
    const MOST: usize = 60_000;
    // The golden ratio falls in step with no width of a row.
    let scattered = |k: usize| ((k as f64 * 0.618_033_988_749_895).fract() * count as f64) as usize;
    let places = (0..count.min(MOST)).map(|k| if count > MOST { scattered(k) } else { k });
    let mut sample: Vec<_> = places.map(value).filter(|value| value.is_finite()).collect();
    sample.sort_unstable_by(f64::total_cmp);
    sample
}

/// The values that have the share `tail` of the sample beyond them.
fn ends(sample: &[f64], tail: f64) -> [f64; 2] {
    let skipped = (tail * sample.len() as f64) as usize;
    [sample.get(skipped), sample.iter().nth_back(skipped)].map(|end| end.copied().unwrap_or(0.0))
}
