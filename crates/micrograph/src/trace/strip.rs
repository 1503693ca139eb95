//! The picture, straightened along a line, in the colour that tells the needle from its surroundings.

use base::picture::Picture;
use nalgebra::Vector3;
use physics::model::Vec2;
use serde::{Deserialize, Serialize};

/// Anything that has a colour at each of its pixels: its brightness, and two parts of its hue.
pub trait Pixels {
    /// The colour of a pixel, or `None` outside the specimen.
    fn colour(&self, column: usize, row: usize) -> Option<Vector3<f64>>;
}

/// The user's line, from a needle's tip into its thick part.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Line(pub [Vec2; 2]);

/// A disc that is left out.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Mask {
    pub centre: Vec2,
    pub radius: f64,
}

impl Line {
    pub fn start(&self) -> Vec2 {
        self.0[0]
    }

    pub fn end(&self) -> Vec2 {
        self.0[1]
    }

    pub fn length(&self) -> f64 {
        (self.end() - self.start()).norm()
    }

    pub fn direction(&self) -> Vec2 {
        (self.end() - self.start()) / self.length()
    }

    pub fn point(&self, along: f64, across: f64) -> Vec2 {
        let direction = self.direction();
        self.start() + along * direction + across * Vec2::new(-direction.y, direction.x)
    }
}

/// The middle value, of those that are numbers.
pub(super) fn median(values: impl IntoIterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<_> = values.into_iter().filter(|value| !value.is_nan()).collect();
    values.sort_unstable_by(f64::total_cmp);
    let count = values.len();
    (count > 0).then(|| values[(count - 1) / 2].midpoint(values[count / 2]))
}

/// Cuts across a line at even steps. The needle is higher than its surroundings in each.
pub(super) struct Strip {
    pub line: Line,
    /// The pixels between two samples of a cut, and between two cuts.
    pub pitch: f64,
    pub step: f64,
    /// The index of the sample that lies on the line.
    pub middle: usize,
    /// The direction in colour in which the needle differs from its surroundings.
    pub colour: Vector3<f64>,
    /// The samples of each cut. One that is masked or outside the picture is `None`.
    pub cuts: Vec<Vec<Option<f64>>>,
}

impl Strip {
    /// The pitch that suits a line, unless its needle is very slender.
    pub fn usual_pitch(line: Line) -> f64 {
        (line.length() / 700.0).max(1.0).min(line.length() / 60.0)
    }

    /// A strip that reaches `reach` pixels to either side of the line.
    pub fn new(pixels: &dyn Pixels, masks: &[Mask], line: Line, reach: f64, pitch: f64) -> Self {
        const SAMPLES_ALONG: usize = 5;
        // A face moves by at most one sample from cut to cut, so a finer pitch needs more cuts.
        let max_cuts = 120.0 * (Self::usual_pitch(line) / pitch).min(4.0);
        let count = (line.length() / (4.0 * pitch)).clamp(12.0, max_cuts).round() as usize;
        let middle = (reach / pitch).ceil() as usize;
        let step = line.length() / count as f64;
        let part_colour = |cut: usize, sample: usize, part: usize| {
            // The parts lie on a diagonal of the sample, so that a sharp face cannot fall between two samples.
            let share = (part as f64 + 0.5) / SAMPLES_ALONG as f64;
            let across =
                pitch * (sample as f64 - middle as f64) + (share - 0.5) * (pitch - 1.0).max(0.0);
            let point = line.point(step * (cut as f64 + share), across);
            let is_clear = masks.iter().all(|mask| (point - mask.centre).norm() > mask.radius);
            if is_clear { interpolated(pixels, point) } else { None }
        };
        let colour = |cut, sample| {
            let found: Vec<_> =
                (0..SAMPLES_ALONG).filter_map(|part| part_colour(cut, sample, part)).collect();
            (!found.is_empty()).then(|| found.iter().sum::<Vector3<f64>>() / found.len() as f64)
        };
        let colours = table(count, 2 * middle + 1, colour);
        let axis = contrast_axis(&colours, middle).unwrap_or_else(Vector3::x);
        // A crack or a drawn line crosses each row within a cut or two, so a median along the row removes it.
        let cleaned = |cut: usize, sample: usize| {
            let near = 2.min(cut).min(count - 1 - cut);
            let row = colours[cut - near..=cut + near].iter().filter_map(|cut| cut[sample]);
            colours[cut][sample].and(median(row.map(|colour| colour.dot(&axis))))
        };
        let cuts = table(count, 2 * middle + 1, cleaned);
        Self { line, pitch, step, middle, colour: axis, cuts }
    }

    /// The median cut between two shares of its length.
    pub fn median_cut(&self, from: f64, to: f64) -> Vec<Option<f64>> {
        let [from, to] = [from, to].map(|share| (share * self.cuts.len() as f64).round() as usize);
        (0..=2 * self.middle)
            .map(|sample| median(self.cuts[from..to].iter().filter_map(|cut| cut[sample])))
            .collect()
    }

    /// How far a sample lies from the line, in pixels.
    pub fn offset(&self, sample: f64) -> f64 {
        self.pitch * (sample - self.middle as f64)
    }
}

fn table<T>(cuts: usize, samples: usize, value: impl Fn(usize, usize) -> T) -> Vec<Vec<T>> {
    (0..cuts).map(|cut| (0..samples).map(|sample| value(cut, sample)).collect()).collect()
}

/// The direction from the usual colour of the strip to that of the line's thick part.
fn contrast_axis(colours: &[Vec<Option<Vector3<f64>>>], middle: usize) -> Option<Vector3<f64>> {
    let thick = &colours[2 * colours.len() / 3..];
    let typical = |sample: usize| median_colour(thick.iter().filter_map(|cut| cut[sample]));
    let profile: Vec<_> = (0..=2 * middle).map(typical).collect();
    let usual = median_colour(profile.iter().flatten().copied())?;
    // The line may have missed a thin needle by a pixel or two.
    let near = profile[middle - 2..=middle + 2].iter().flatten().map(|colour| colour - usual);
    near.sum::<Vector3<f64>>().try_normalize(0.0)
}

fn median_colour(colours: impl Iterator<Item = Vector3<f64>> + Clone) -> Option<Vector3<f64>> {
    let channel = |index: usize| median(colours.clone().map(|colour| colour[index]));
    Some(Vector3::new(channel(0)?, channel(1)?, channel(2)?))
}

fn interpolated(pixels: &dyn Pixels, point: Vec2) -> Option<Vector3<f64>> {
    let at = point.add_scalar(-0.5);
    let is_inside = at.x >= 0.0 && at.y >= 0.0;
    if !is_inside {
        return None;
    }
    let column = at.x as usize;
    let row = at.y as usize;
    let in_row = |row| {
        Some(pixels.colour(column, row)?.lerp(&pixels.colour(column + 1, row)?, at.x.fract()))
    };
    Some(in_row(row)?.lerp(&in_row(row + 1)?, at.y.fract()))
}

impl Pixels for Picture {
    fn colour(&self, column: usize, row: usize) -> Option<Vector3<f64>> {
        Self::colour(self, column, row)
    }
}
