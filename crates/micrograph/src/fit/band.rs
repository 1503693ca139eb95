//! The pixels that belong to one needle, pooled into bins that follow its bend.
//!
//! A needle changes slowly along its length, so long thin bins lose nothing, and the cost of a
//! fit does not grow with the picture.

use base::picture::Picture;
use physics::model::Vec2;

use crate::PlacedNeedle;
use crate::placed::Optics;

/// The most bins along a band.
const COLUMNS: f64 = 56.0;
/// The most bins across a period.
const ROWS: f64 = 28.0;

/// How far the band reaches back into the block, in periods.
const BEHIND: f64 = 0.7;
/// Within this many periods of the tip the bins are square, so that they show the block's edge.
const NEAR_EDGE: f64 = 0.25;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Bin {
    /// The mean place and signal of its pixels, and their number.
    pub at: Vec2,
    pub signal: f64,
    pub pixels: f64,
    /// Its place: from 0 to 1 along the band, and in periods across it.
    pub along: f64,
    pub across: f64,
    pub row: usize,
    /// How much of it the neighbouring needles cover.
    pub others: f64,
    /// A weight from 0 to 1, which is lowered for outliers, such as dirt on the specimen.
    pub robust_weight: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Band {
    pub bins: Vec<Bin>,
    /// The period that it was gathered for, and its length in those.
    pub period: f64,
    pub length: f64,
    /// The blur that the bins themselves bring, in pixels.
    pub least_blur: f64,
}

impl Band {
    /// Gathers a needle's band. It reaches halfway to the `neighbours`, and lengthwise at least over
    /// the whole of `span`.
    pub fn gather(
        picture: &Picture,
        needle: &PlacedNeedle,
        neighbours: &[&PlacedNeedle],
        span: [f64; 2],
    ) -> Self {
        let geometry = needle.geometry();
        let period = needle.period;
        let halvings = picture.halvings_for(period / ROWS);
        let height = (period / ROWS).max((1 << halvings) as f64);
        // No needle can be seen further than the picture is large.
        let diagonal = (picture.width as f64).hypot(picture.height as f64);
        let start = (span[0].min(0.0) - BEHIND * period).max(span[0] - diagonal);
        let end = needle.reach().max(span[1]).min(span[0] + diagonal).max(start + period);
        let near = if needle.template.has_edge() { NEAR_EDGE * period } else { 0.0 };
        let width = ((end - start) / COLUMNS).max(height);
        let column =
            |u: f64| ((u - start) / width + (u.clamp(-near, near) + near) / height) as usize;
        let rows = (2.0 * period / height) as usize + 1;
        let mut bins = vec![Bin::default(); (column(end) + 1) * rows];

        let pieces = ((end - start) / period).ceil();
        for piece in 0..pieces as usize {
            let [from, to] =
                [piece, piece + 1].map(|edge| start + (end - start) * edge as f64 / pieces);
            let [low, high] = sides(needle, neighbours, from.midpoint(to));
            let corners = [(from, low), (from, high), (to, low), (to, high)]
                .map(|(u, w)| geometry.point(u, geometry.middle(u) + w));
            let min = corners.iter().fold(corners[0], |a, b| a.inf(b));
            let max = corners.iter().fold(corners[0], |a, b| a.sup(b));
            for (at, signal) in picture.pixels(picture.excerpt(halvings, [min, max])) {
                let place = geometry.straightened(at);
                if (from..to.min(end)).contains(&place.x) && (low..high).contains(&place.y) {
                    let row = ((place.y + period) / height) as usize;
                    let bin = &mut bins[column(place.x) * rows + row];
                    bin.at += at;
                    bin.signal += signal;
                    bin.pixels += 1.0;
                    bin.row = row;
                }
            }
        }
        bins.retain(|bin| bin.pixels > 0.0);
        for bin in &mut bins {
            bin.at /= bin.pixels;
            bin.signal /= bin.pixels;
            let place = geometry.straightened(bin.at);
            bin.along = place.x;
            bin.across = place.y / period;
            bin.robust_weight = 1.0;
        }
        let alongs = || bins.iter().map(|bin| bin.along);
        let (first, last) = (alongs().fold(end, f64::min), alongs().fold(start, f64::max));
        let length = (last - first).max(1.0);
        for bin in &mut bins {
            bin.along = (bin.along - first) / length;
        }
        // The mean over a bin blurs as a box does, whose deviation is about 0.28 of its height.
        Self { bins, period, length: length / period, least_blur: 0.28 * height }
    }

    pub fn cover_with(&mut self, neighbours: &[&PlacedNeedle], optics: Optics) {
        let geometries: Vec<_> = neighbours.iter().map(|needle| needle.geometry()).collect();
        for bin in &mut self.bins {
            bin.others =
                geometries.iter().map(|other| other.cover(other.local(bin.at), optics)).sum();
        }
    }
}

/// How far the band reaches below and above the needle's middle at `u`.
fn sides(needle: &PlacedNeedle, neighbours: &[&PlacedNeedle], u: f64) -> [f64; 2] {
    let here = needle.geometry().on_middle(u);
    let mut below = -0.5 * needle.period;
    let mut above = 0.5 * needle.period;
    for neighbour in neighbours {
        let halfway = -neighbour.geometry().straightened(here).y / 2.0;
        let reach = halfway.abs().clamp(0.25 * needle.period, 0.99 * needle.period);
        if halfway > 0.0 {
            above = reach;
        } else {
            below = reach.copysign(halfway);
        }
    }
    [below, above]
}
