//! One traced needle.

use base::notation::{Choice, choice};
use nalgebra::{Matrix3, Vector3};
use physics::model::Vec2;
use serde::{Deserialize, Serialize};

use super::strip::{Pixels, Strip, median};
use super::taper::{self, Taper, TipShape};
use super::thickness::{self, Section, Station};
use crate::{Estimate, Line, Mask};

/// The shortest line that is followed, in pixels.
const MIN_LINE_LENGTH: f64 = 12.0;

/// The fewest stations that make a layer.
const MIN_STATIONS: usize = 8;

/// A layer tapers only if it starts with less than this share of its width.
const MAX_START_SHARE: f64 = 0.7;

/// A line starts late if its needle has more than this share of its width there.
const LATE_START_SHARE: f64 = 0.3;

/// A layer counts only if the uncertainty of its width is below this share of it. A taper may be
/// twice as uncertain, since it depends on a faint tip.
const MAX_DOUBT: f64 = 0.3;

/// A needle is measured with about this many samples across it, if it has that many pixels.
const SAMPLES_ACROSS: f64 = 20.0;

choice! {
    /// What was found along a line. The label of each follows the words “line 3”.
    pub enum Finding {
        Traced = ("traced", "follows a needle"),
        NoTaper = ("no-taper", "follows a layer that does not narrow toward the start of the line"),
        NoNeedle = ("no-needle", "has no layer along it that stands out from its surroundings"),
        TooShort = ("too-short", "is too short to follow"),
        Hidden = ("hidden", "lies mostly outside the picture or under a mask"),
    }
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Trace {
    pub line: Line,
    pub finding: Finding,
    /// The measured places. Like the taper and the bend, they are there only if it follows a layer.
    pub stations: Vec<Station>,
    pub taper: Option<Taper>,
    /// How far its middle line turns from its thick end to its thin one, clockwise in degrees.
    pub bend: Option<Estimate>,
    /// The direction in colour in which it differs from its surroundings.
    colour: Vector3<f64>,
}

impl Trace {
    pub fn new(pixels: &dyn Pixels, masks: &[Mask], line: Line) -> Self {
        if line.length() < MIN_LINE_LENGTH {
            return Self::failed(line, Finding::TooShort);
        }
        let in_strip =
            |reach, pitch| Self::in_strip(&Strip::new(pixels, masks, line, reach, pitch));
        // A narrow strip keeps the neighbours out, but a fat lens fills it from side to side.
        let reach = (0.1 * line.length()).max(14.0);
        let mut pitch = Strip::usual_pitch(line);
        let mut trace = in_strip(reach, pitch);
        if trace.finding == Finding::NoNeedle && reach <= 0.5 * line.length() {
            trace = in_strip(2.2 * reach, pitch);
        }
        // Along a long line, a slender needle falls between the samples. It seems too wide, or is missed.
        while let Some(finer) = trace.finer_pitch(pitch) {
            let sag = trace.stations.iter().map(|station| station.centre.abs()).fold(0.0, f64::max);
            let reach = (sag + 2.0 * SAMPLES_ACROSS * finer).clamp(70.0 * finer, 400.0 * finer);
            trace = in_strip(reach, finer);
            pitch = finer;
        }
        trace
    }

    /// The pitch to try next, if this trace was made with too coarse a one.
    fn finer_pitch(&self, pitch: f64) -> Option<f64> {
        let wanted = self.width().map_or(pitch / 3.0, |width| width.value / SAMPLES_ACROSS);
        let finer = wanted.max(1.0);
        (finer < 0.75 * pitch && self.finding != Finding::Hidden).then_some(finer)
    }

    fn failed(line: Line, finding: Finding) -> Self {
        Self {
            line,
            finding,
            stations: Vec::new(),
            taper: None,
            bend: None,
            colour: Vector3::zeros(),
        }
    }

    fn in_strip(strip: &Strip) -> Self {
        let hidden = strip.cuts.iter().filter(|cut| cut[strip.middle].is_none()).count();
        if 2 * hidden > strip.cuts.len() {
            return Self::failed(strip.line, Finding::Hidden);
        }
        Self::of_layer(strip).unwrap_or_else(|| Self::failed(strip.line, Finding::NoNeedle))
    }

    /// The trace of the layer that runs along the strip, if one does.
    fn of_layer(strip: &Strip) -> Option<Self> {
        let line = strip.line;
        // The line is surest to lie on the needle near its end. A lens is thickest before that.
        let found = [(0.85, 1.0), (0.65, 0.85), (0.45, 0.65)]
            .map(|(from, to)| Section::of(&strip.median_cut(from, to), strip.middle));
        let widest = median(found.iter().flatten().map(|section| section.width))?;
        let section = found.into_iter().flatten().next()?;
        let section = Section { width: section.width.max(widest), ..section };
        let path = thickness::follow_faces(strip, &section);
        let (stations, blur) = thickness::measure(strip, &path, &section)?;
        if stations.len() < MIN_STATIONS || !stands_out(strip, &path) {
            return None;
        }
        let taper = taper::fit(&stations, line.length(), blur);
        if taper.width.error > MAX_DOUBT * taper.width.value {
            return None;
        }
        let tapers = first_thickness(&stations)? < MAX_START_SHARE * taper.width.value
            && taper.length.error < 2.0 * MAX_DOUBT * taper.length.value
            && taper.length.value > 1.2 * taper.width.value.max(strip.step);
        let bend = bend(&stations, taper.width.value);
        let finding = if tapers { Finding::Traced } else { Finding::NoTaper };
        Some(Self { line, finding, stations, taper: Some(taper), bend, colour: strip.colour })
    }

    pub fn width(&self) -> Option<Estimate> {
        self.taper.map(|taper| taper.width)
    }

    /// The taper, if the layer narrows toward the start of the line.
    pub fn tapering(&self) -> Option<&Taper> {
        if self.finding == Finding::Traced { self.taper.as_ref() } else { None }
    }

    /// Whether both differ from their surroundings in the same way, as a needle and a gap do not.
    pub fn resembles(&self, other: &Self) -> bool {
        self.colour.dot(&other.colour) > 0.0
    }

    /// What the user should know of it, after the words “line 3”.
    pub(super) fn flaw(&self) -> Option<&'static str> {
        match self.tapering() {
            None => Some(self.finding.label()),
            // A shorter line cannot show where the needle levels off. The factor is empirical.
            Some(taper) if self.line.length() < 1.5 * taper.end => Some(
                "ends where its needle may still widen, so the width and the taper may be greater",
            ),
            // The taper then spans fewer than three stations.
            Some(taper) if self.line.length() > 12.0 * taper.length.value => Some(
                "is so much longer than the taper that a shorter line would measure that better",
            ),
            Some(_) if self.starts_late() => {
                Some("starts where its needle is already thick, so the taper may be longer")
            }
            Some(_) => None,
        }
    }

    pub(super) fn starts_late(&self) -> bool {
        let first = first_thickness(&self.stations);
        first.zip(self.width()).is_some_and(|(first, width)| first > LATE_START_SHARE * width.value)
    }

    /// The first and the last point of its middle line, if it follows a layer.
    pub(super) fn ends(&self) -> [Vec2; 2] {
        let seen = || self.stations.iter().filter(|station| station.along > self.origin());
        let centres = [seen().next(), seen().next_back()]
            .map(|end| end.map_or(0.0, |station| station.centre));
        [
            self.line.point(self.origin().max(0.0), centres[0]),
            self.line.point(self.line.length(), centres[1]),
        ]
    }

    pub fn tip_shape(&self) -> Option<TipShape> {
        self.tapering()?.shape
    }

    /// How far along its line distances count from: its tip, if it has one.
    pub fn origin(&self) -> f64 {
        self.tapering().map_or(0.0, |taper| taper.tip)
    }

    /// The needle's two faces in the picture, from its tip.
    pub fn faces(&self) -> [Vec<Vec2>; 2] {
        let tip = self.origin();
        let face = |side: f64| {
            let point = |station: &Station| {
                self.line.point(station.along, station.centre + side * station.thickness / 2.0)
            };
            self.stations.iter().filter(|station| station.along > tip).map(point).collect()
        };
        [-1.0, 1.0].map(face)
    }

    /// Points of the middle line in its thick half.
    pub(super) fn thick_middle(&self) -> Vec<Vec2> {
        self.stations[self.stations.len() / 2..]
            .iter()
            .map(|station| self.line.point(station.along, station.centre))
            .collect()
    }
}

fn first_thickness(stations: &[Station]) -> Option<f64> {
    median(stations.iter().take(3).map(|station| station.thickness))
}

/// Whether the thick half is far higher between the faces than just outside, as noise would not be.
fn stands_out(strip: &Strip, path: &[[usize; 2]]) -> bool {
    let half = path.len() / 2;
    let cuts = &strip.cuts[half..];
    let heights = cuts.iter().zip(&path[half..]).filter_map(|(cut, &[low, high])| {
        let outside = cut[low.saturating_sub(2)]?.midpoint(cut[(high + 2).min(cut.len() - 1)]?);
        let inside = cut[low..=high].iter().copied().sum::<Option<f64>>()?;
        Some(inside / (high - low + 1) as f64 - outside)
    });
    // The cuts were smoothed along the line over five, so the noise shows only between distant ones.
    let pairs = cuts.iter().zip(&cuts[5..]).flat_map(|(here, there)| here.iter().zip(there));
    let changes = pairs.filter_map(|(&a, &b)| Some((a? - b?).abs()));
    median(heights).zip(median(changes)).is_some_and(|(height, noise)| height > 2.0 * noise)
}

/// The bend in degrees, from a parabola through the middle of the needle, where it is thick enough
/// to have one.
fn bend(stations: &[Station], width: f64) -> Option<Estimate> {
    let seen: Vec<_> = stations.iter().filter(|station| station.thickness > 0.25 * width).collect();
    if seen.len() <= 6 {
        return None;
    }
    let start = seen[0].along;
    let span = seen[seen.len() - 1].along - start;
    let powers = |station: &Station| {
        Vector3::from_fn(|power, _| ((station.along - start) / span).powi(power as i32))
    };
    let normal = seen
        .iter()
        .map(|station| powers(station) * powers(station).transpose())
        .sum::<Matrix3<f64>>();
    let inverse = normal.try_inverse()?;
    let parabola =
        inverse * seen.iter().map(|station| station.centre * powers(station)).sum::<Vector3<f64>>();
    let variance = seen
        .iter()
        .map(|station| (station.centre - parabola.dot(&powers(station))).powi(2))
        .sum::<f64>()
        / (seen.len() - 3) as f64;
    // Even in a drawing, a centre is known only to a twentieth of a pixel.
    let variance = variance.max(0.05 * 0.05);
    // Neighbouring stations are not independent, which about doubles the error.
    let [value, error] = [-parabola.z, 2.0 * (variance * inverse.m33).sqrt()]
        .map(|part| (2.0 * part / span).atan().to_degrees());
    Some(Estimate { value, error })
}
