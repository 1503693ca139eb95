//! Pictures in pixels, and their greys as they are shown. `micrograph` measures them, and `figure`
//! draws them.

use std::ops::{Range, RangeInclusive};
use std::sync::atomic::{AtomicU64, Ordering};

use nalgebra::{Vector2, Vector3};
use serde::{Deserialize, Serialize};

type Point = Vector2<f64>;

/// The share of the pixels that the automatic levels show as black, and also as white.
const CLIPPED_SHARE: f64 = 0.004;

/// A raster is halved only if both of its sides have this many pixels.
const MIN_SIDE_TO_HALVE: usize = 8;

/// A picture, at its own size and at each half of that.
#[derive(Debug, Serialize, Deserialize)]
pub struct Picture {
    /// A number that no other picture has.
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

    /// The picture of a raster that has been halved so many times from `size`.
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
        let usual =
            ends(&sample, CLIPPED_SHARE).map(|grey| (grey - darkest) / (range[1] - darkest));
        let halve = |raster: &Raster| {
            (raster.width.min(raster.height) >= MIN_SIDE_TO_HALVE).then(|| raster.halved())
        };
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
        let raster = self.raster(halvings);
        let step = (1 << halvings) as f64;
        let range = |from: f64, to: f64, size: usize| {
            ((from / step) as usize).min(size)..((to / step).ceil() as usize).min(size)
        };
        let columns = range(min.x, max.x, raster.width);
        Excerpt { halvings, columns, rows: range(min.y, max.y, raster.height) }
    }

    /// The centre and the signal of each pixel of the specimen in an excerpt.
    pub fn pixels(&self, excerpt: Excerpt) -> impl Iterator<Item = (Point, f64)> {
        let raster = self.raster(excerpt.halvings);
        let step = excerpt.step();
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
        if !is_inside {
            return None;
        }
        let mix = |a: f64, b: f64, share: f64| a + share * (b - a);
        let along =
            |row| mix(raster.signal(column, row), raster.signal(column + 1, row), at.x.fract());
        Some(mix(along(row), along(row + 1), at.y.fract()))
    }

    /// The grey and two hues of one pixel, if it shows the specimen.
    pub fn colour(&self, column: usize, row: usize) -> Option<Vector3<f64>> {
        let raster = &self.rasters[0];
        let is_specimen = row < self.specimen_rows;
        let (column, row) = (column >> self.halvings, row >> self.halvings);
        if !is_specimen || column >= raster.width || row >= raster.height {
            return None;
        }
        // With the hues at half their size, a step in any one of the three is about as visible.
        let tint = raster.tint(row * raster.width + column) / 2.0;
        Some(Vector3::new(raster.signal(column, row), tint.z, tint.x))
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
        let gain = 255.0 / (white - black).max(1e-3);
        let flip = 255 * u8::from(tone.is_inverted);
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

/// The parts of red, green and blue in a colour's brightness, from ITU-R BT.601.
const LUMA: Vector3<f64> = Vector3::new(0.299, 0.587, 0.114);

/// The greys that the bulk of the values is spread over, to within a factor of two.
const SPREAD: f64 = 16_384.0;

/// A picture counts as grey unless some hue is stronger than this many greys.
const MIN_HUE: f64 = SPREAD / 50.0;

/// The pixels of a picture at one size: 16 bits of grey, and the hues if it has any.
#[derive(Debug, Serialize, Deserialize)]
pub struct Raster {
    pub width: usize,
    pub height: usize,
    /// The grey of each pixel, row by row from the top.
    #[serde(with = "in_one_piece")]
    pub greys: Vec<u16>,
    /// The grey that stands for no signal at all. It may lie far below 0.
    pub zero: f64,
    pub hues: Option<Hues>,
}

/// How much bluer and how much redder than its grey each pixel is.
#[derive(Debug, Serialize, Deserialize)]
pub struct Hues {
    /// Two signed bytes for each pixel.
    #[serde(with = "serde_bytes")]
    pub bytes: Vec<u8>,
    /// The greys that one step stands for.
    pub step: f64,
}

pub fn luma(colour: [f64; 3]) -> f64 {
    LUMA.dot(&Vector3::from(colour))
}

impl Raster {
    /// Spreads values of any type over 16 bits. Neither a few hot pixels nor a mask get to set the range.
    pub fn quantised(width: usize, height: usize, value: impl Fn(usize) -> f64) -> Self {
        let (raster, _) = Self::with_gain(width, height, value);
        raster
    }

    /// The raster of red, green and blue values. If the colours are all but grey, it has no hues.
    pub fn coloured(width: usize, height: usize, colour: impl Fn(usize) -> [f64; 3]) -> Self {
        let (raster, gain) = Self::with_gain(width, height, |at| luma(colour(at)));
        let hue = |at| {
            let colour @ [red, _, blue] = colour(at);
            [blue, red].map(|part| gain * (part - luma(colour)))
        };
        let strength = |at| hue(at).into_iter().map(f64::abs).fold(0.0, f64::max);
        let [_, strongest] = ends(&sorted_sample(width * height, strength), 0.0);
        let step = strongest / f64::from(i8::MAX);
        let bytes = (0..width * height).flat_map(hue).map(|part| (part / step).round() as i8 as u8);
        let hues = (strongest > MIN_HUE).then(|| Hues { bytes: bytes.collect(), step });
        Self { hues, ..raster }
    }

    /// The [quantised](Self::quantised) raster, and the greys that one unit of the values has
    /// become.
    fn with_gain(width: usize, height: usize, value: impl Fn(usize) -> f64) -> (Self, f64) {
        let mut sample = sorted_sample(width * height, &value);
        // A thousand spans away lies no signal, but a detector's mark for "no data", such as 2³² − 1.
        let [plausible, measured] = near_the_bulk(&sample, [16.0, 1000.0]);
        sample.retain(|value| plausible.contains(value));
        let median = sample.get(sample.len() / 2).copied().unwrap_or(0.0);
        // A masked line takes its neighbours' grey, so that it makes no edge. A wider mask is flat.
        let filled = |at: usize| {
            let between = |step: usize| {
                if at < step || at + step >= width * height {
                    return None;
                }
                let pair = [at - step, at + step].map(&value);
                pair.iter().all(|value| measured.contains(value)).then(|| pair[0].midpoint(pair[1]))
            };
            between(1).or_else(|| between(width)).unwrap_or(median)
        };
        let unmasked = |at| match value(at) {
            masked if masked < *measured.start() || masked > *measured.end() => filled(at),
            value => value,
        };
        let constant = sample.first().copied().unwrap_or(0.0);
        let mut ranges = [1e-3, 0.0].into_iter().map(|tail| ends(&sample, tail));
        let [low, high] =
            ranges.find(|[low, high]| high > low).unwrap_or([constant, constant + 1.0]);
        // With a power of two, whole numbers stay whole.
        let gain = (SPREAD / (high - low)).log2().floor().exp2();
        let zero = (SPREAD - gain * low).round();
        // What is not a number shows as the darkest of the rest.
        let grey = |value: f64| {
            let value = if value.is_nan() { low } else { value };
            (gain * value + zero + 0.5) as u16
        };
        let greys = (0..width * height).map(|at| grey(unmasked(at))).collect();
        (Self { width, height, greys, zero, hues: None }, gain)
    }

    /// A raster of this size, each of whose pixels is the one of this raster that `origin` names.
    pub fn rearranged(&self, [width, height]: [usize; 2], origin: impl Fn(usize) -> usize) -> Self {
        let origins = || (0..width * height).map(&origin);
        let hues = self.hues.as_ref().map(|Hues { bytes, step }| Hues {
            bytes: origins().flat_map(|at| [bytes[2 * at], bytes[2 * at + 1]]).collect(),
            step: *step,
        });
        let greys = origins().map(|at| self.greys[at]).collect();
        Self { width, height, greys, zero: self.zero, hues }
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
        let hues = self.hues.as_ref().map(|Hues { bytes, step }| {
            let mean = |index: usize| {
                let corner = 4 * (index / 2 / width * self.width + index / 2 % width) + index % 2;
                let square = [0, 2, 2 * self.width, 2 * self.width + 2];
                let sum: i16 =
                    square.map(|offset| i16::from(bytes[corner + offset] as i8)).iter().sum();
                (sum / 4) as u8
            };
            Hues { bytes: (0..2 * width * height).map(mean).collect(), step: *step }
        });
        Self { width, height, greys, zero: self.zero, hues }
    }

    /// How far the red, green and blue of a pixel lie above its grey.
    pub fn tint(&self, at: usize) -> Vector3<f64> {
        let Some(Hues { bytes, step }) = &self.hues else { return Vector3::zeros() };
        let [blue, red] = [0, 1].map(|part| step * f64::from(bytes[2 * at + part] as i8));
        Vector3::new(red, -(LUMA.x * red + LUMA.z * blue) / LUMA.y, blue)
    }

    pub fn signal(&self, column: usize, row: usize) -> f64 {
        f64::from(self.greys[row * self.width + column]) - self.zero
    }
}

/// Stores the greys as one run of bytes. Millions of greys would take too long to pack one by one.
mod in_one_piece {
    pub fn serialize<S: serde::Serializer>(
        greys: &[u16],
        serializer: S,
    ) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(bytemuck::cast_slice(greys))
    }

    pub fn deserialize<'de, D: serde::Deserializer<'de>>(
        deserializer: D,
    ) -> Result<Vec<u16>, D::Error> {
        serde::Deserialize::deserialize(deserializer).map(bytemuck::pod_collect_to_vec::<u8, u16>)
    }
}

/// Enough of the finite values to tell their spread.
fn sorted_sample(count: usize, value: impl Fn(usize) -> f64) -> Vec<f64> {
    const MAX_SAMPLES: usize = 60_000;
    // Steps of the golden ratio cover the picture evenly, and never line up with its columns.
    let scattered = |k: usize| ((k as f64 * 0.618_033_988_749_895).fract() * count as f64) as usize;
    let places =
        (0..count.min(MAX_SAMPLES)).map(|k| if count > MAX_SAMPLES { scattered(k) } else { k });
    let mut sample: Vec<_> = places.map(value).filter(|value| value.is_finite()).collect();
    sample.sort_unstable_by(f64::total_cmp);
    sample
}

/// The values within so many spans of the bulk of a sorted sample. Each distinct value counts once
/// toward the bulk, so a mask has little weight however large it is.
fn near_the_bulk(sample: &[f64], spans: [f64; 2]) -> [RangeInclusive<f64>; 2] {
    let mut distinct = sample.to_vec();
    distinct.dedup();
    let [low, high] = ends(&distinct, 0.125);
    // A drawing in a few greys has no bulk.
    if distinct.len() < 8 {
        return spans.map(|_| f64::NEG_INFINITY..=f64::INFINITY);
    }
    spans.map(|spans| low - spans * (high - low)..=high + spans * (high - low))
}

/// The values that have the share `tail` of the sample beyond them.
fn ends(sample: &[f64], tail: f64) -> [f64; 2] {
    let skipped = (tail * sample.len() as f64) as usize;
    [sample.get(skipped), sample.iter().nth_back(skipped)].map(|end| end.copied().unwrap_or(0.0))
}
