//! The pixels of a picture at one size: 16 bits of grey, and the hues if it has any.

use std::ops::RangeInclusive;

use nalgebra::Vector3;
use serde::{Deserialize, Serialize};

/// The parts of red, green and blue in a colour's brightness, from ITU-R BT.601.
const LUMA: Vector3<f64> = Vector3::new(0.299, 0.587, 0.114);

/// The greys that the bulk of the values is spread over, to within a factor of two.
const SPREAD: f64 = 16_384.0;

#[derive(Debug, Serialize, Deserialize)]
pub struct Raster {
    pub width: usize,
    pub height: usize,
    /// Row by row, from the top.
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
        Self::with_gain(width, height, value).0
    }

    /// From red, green and blue. If the colours are all but grey, it has no hues.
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
        let hues = (strongest > SPREAD / 50.0).then(|| Hues { bytes: bytes.collect(), step });
        Self { hues, ..raster }
    }

    /// Also returns the greys that one unit of the values has become.
    fn with_gain(width: usize, height: usize, value: impl Fn(usize) -> f64) -> (Self, f64) {
        let mut sample = sorted_sample(width * height, &value);
        // A thousand spans away lies no signal, but a detector's mark for "no data", such as 2³² − 1.
        let [plausible, measured] = near_the_bulk(&sample, [16.0, 1000.0]);
        sample.retain(|value| plausible.contains(value));
        let median = sample.get(sample.len() / 2).copied().unwrap_or(0.0);
        // A masked line takes its neighbours' grey, so that it makes no edge. A wider mask is flat.
        let filled = |at: usize| {
            let between = |step: usize| {
                let after = Some(at + step).filter(|&after| after < width * height)?;
                let pair = [at.checked_sub(step)?, after].map(&value);
                pair.iter().all(|value| measured.contains(value)).then(|| pair[0].midpoint(pair[1]))
            };
            between(1).or_else(|| between(width)).unwrap_or(median)
        };
        let value = |at| match value(at) {
            masked if masked < *measured.start() || masked > *measured.end() => filled(at),
            value => value,
        };
        let between = |tail| Some(ends(&sample, tail)).filter(|[low, high]| high > low);
        let constant = sample.first().copied().unwrap_or(0.0);
        let [low, high] = between(1e-3).or(between(0.0)).unwrap_or([constant, constant + 1.0]);
        // With a power of two, whole numbers stay whole.
        let gain = (SPREAD / (high - low)).log2().floor().exp2();
        let zero = (SPREAD - gain * low).round();
        // What is not a number shows as the darkest of the rest.
        let grey =
            |value: f64| (gain * if value.is_nan() { low } else { value } + zero + 0.5) as u16;
        let greys = (0..width * height).map(|at| grey(value(at))).collect();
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

    pub(crate) fn halved(&self) -> Self {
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
                (square.map(|offset| i16::from(bytes[corner + offset] as i8)).iter().sum::<i16>()
                    / 4) as u8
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
pub(super) fn sorted_sample(count: usize, value: impl Fn(usize) -> f64) -> Vec<f64> {
    const MOST: usize = 60_000;
    // Steps of the golden ratio cover the picture evenly, and never line up with its columns.
    let scattered = |k: usize| ((k as f64 * 0.618_033_988_749_895).fract() * count as f64) as usize;
    let places = (0..count.min(MOST)).map(|k| if count > MOST { scattered(k) } else { k });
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
    spans.map(|spans| match distinct.len() {
        // A drawing in a few greys has no bulk.
        ..8 => f64::NEG_INFINITY..=f64::INFINITY,
        _ => low - spans * (high - low)..=high + spans * (high - low),
    })
}

/// The values that have the share `tail` of the sample beyond them.
pub(super) fn ends(sample: &[f64], tail: f64) -> [f64; 2] {
    let skipped = (tail * sample.len() as f64) as usize;
    [sample.get(skipped), sample.iter().nth_back(skipped)].map(|end| end.copied().unwrap_or(0.0))
}
