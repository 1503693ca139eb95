//! The outlines of a branched plate, as far as they can be seen through a window. All lengths are in µm.
//!
//! The left front lies at ξ = x − κy = 0, and the right one is its image in the plate's centre. The
//! faces are straight within each doubling, and the finest layers end in the computed shape.

use base::notation::{Limits, format};
use figure::{Span, shares};
use physics::model::{Branching, Cell, Place, SHAPED_LENGTH, Vec2, follows_front, limits, terms};

/// Details that are smaller than the window by this factor are left out.
const FINEST_DETAIL: f64 = 900.0;

/// The lengths of a layer, in nm, over which the spacing is charted.
pub(super) fn lengths() -> impl Iterator<Item = f64> {
    let Limits { min, max, .. } = limits::LAYER_LENGTH;
    shares(72).map(move |share| format::rounded(min * (max / min).powf(share), 4))
}

pub(super) struct Pattern {
    cell: Cell,
    /// The period at the front.
    finest: f64,
    /// The ξ at which the period is that at the front, twice that, and so on.
    stations: Vec<f64>,
    layer_length: f64,
    /// What is drawn, in ξ and in y.
    along: Span,
    across: Span,
}

impl Pattern {
    pub fn new(
        cell: Cell,
        branching: &Branching,
        layer_length_nm: f64,
        (x, y): (Span, Span),
    ) -> Self {
        let mut stations = vec![0.0];
        for zone in branching.zones_nm.iter().rev() {
            stations.push(stations[stations.len() - 1] + zone / 1e3);
        }
        let shifts = Span::around([y.0, y.1].map(|y| cell.period.x * y)).unwrap_or(y);
        let along = Span(x.0 - shifts.1, x.1 - shifts.0);
        let finest = branching.finest_period_nm() / 1e3;
        Self { cell, finest, stations, layer_length: layer_length_nm / 1e3, along, across: y }
    }

    /// The outline of the plate, and its two fronts where they are in view.
    pub fn plate(&self) -> (Vec<Vec2>, Vec<Vec<Vec2>>) {
        let ends = [0.0, 2.0 * self.layer_length];
        let [left, right] = [self.front(ends[0], 1.0), self.front(ends[1], -1.0)];
        let outline = left.iter().chain(right.iter().rev()).copied().collect();
        let fronts =
            [left, right].into_iter().zip(ends).filter(|(_, end)| self.along.contains(*end));
        (outline, fronts.map(|(edge, _)| edge).collect())
    }

    /// The front at ξ = `end`, from the bottom. `side` is 1 for the left front, and −1 for its image.
    fn front(&self, end: f64, side: f64) -> Vec<Vec2> {
        let is_too_fine = self.finest < 4.0 * self.across.length() / FINEST_DETAIL;
        if !self.along.contains(end) || is_too_fine {
            let end = end.clamp(self.along.0, self.along.1);
            return [self.across.0, self.across.1].map(|y| self.cell.shear(end, y)).to_vec();
        }
        let period = self.layer_end(-1.0).chain(self.layer_end(0.0));
        let mut period: Vec<_> = period.map(|point| side * point).collect();
        period.sort_by(|a, b| a.y.total_cmp(&b.y));
        let copy = |index: i64| {
            let centre = self.cell.shear(end, index as f64 * self.finest);
            period.iter().map(move |point| centre + point)
        };
        self.indices(1).flat_map(copy).collect()
    }

    /// The outline of each layer or needle of the minor variant.
    pub fn layers(&self) -> Vec<Vec<Vec2>> {
        let doublings = self.stations.len() - 1;
        let far_end = 2.0 * self.layer_length;
        let is_visible = |rank: &usize| {
            let is_wide =
                self.finest * 2_f64.powi(*rank as i32) > self.across.length() / FINEST_DETAIL;
            let tip = self.stations.get(rank + 1);
            is_wide && tip.is_none_or(|tip| *tip > self.along.length() / FINEST_DETAIL)
        };
        let Some(least_rank) = (0..=doublings).find(is_visible) else { return Vec::new() };
        let of_index = |index: i64| {
            // Every second layer outlasts the first doubling, every fourth the second, and so on.
            let rank = (index.trailing_zeros() as usize).min(doublings);
            let pieces = match self.stations.get(rank + 1) {
                None => vec![Span(0.0, far_end)],
                Some(&tip) => vec![Span(0.0, tip), Span(far_end - tip, far_end)],
            };
            pieces.into_iter().filter_map(move |piece| self.layer(index, rank, piece))
        };
        self.indices(1 << least_rank).flat_map(of_index).collect()
    }

    /// The numbers of the layers at the front that are in view, and are multiples of `stride`.
    fn indices(&self, stride: i64) -> impl Iterator<Item = i64> + use<> {
        let Span(low, high) = self.across.map(|y| y / (self.finest * stride as f64));
        (low.floor() as i64 - 1..=high.ceil() as i64 + 1).map(move |index| stride * index)
    }

    /// The outline of the visible part of one `piece` of a layer, which outlasts `rank` doublings.
    fn layer(&self, index: i64, rank: usize, piece: Span) -> Option<Vec<Vec2>> {
        let far_end = 2.0 * self.layer_length;
        let seen = Span(piece.0.max(self.along.0), piece.1.min(self.along.1));
        let is_close = self.finest > 4.0 * self.along.length() / FINEST_DETAIL;
        let mut from_front = self.stations.clone();
        if is_close {
            from_front.extend(shares(16).map(|t| t * t * SHAPED_LENGTH * self.finest));
        }
        from_front.retain(|stop| *stop <= self.layer_length);
        let mut stops: Vec<_> =
            from_front.iter().flat_map(|&stop| [stop, far_end - stop]).collect();
        stops.retain(|stop| seen.contains(*stop));
        stops.extend([seen.0, seen.1]);
        stops.sort_by(f64::total_cmp);
        stops.dedup();
        let centre = |along: f64| self.cell.shear(along, index as f64 * self.finest);
        let point = |along: f64, face: usize| {
            if along <= self.layer_length {
                centre(along) + self.face(along, rank, face)
            } else {
                centre(along) - self.face(far_end - along, rank, 1 - face)
            }
        };
        let end = |along: f64, side: f64| -> Vec<Vec2> {
            if !is_close || !seen.contains(along) {
                return Vec::new();
            }
            self.layer_end(-1.0).rev().map(|point| centre(along) + side * point).collect()
        };
        let mut outline: Vec<_> = stops.iter().map(|&along| point(along, 0)).collect();
        outline.extend(end(far_end, -1.0));
        outline.extend(stops.iter().rev().map(|&along| point(along, 1)));
        outline.extend(end(0.0, 1.0));
        outline.dedup_by(|a, b| (*a - *b).norm() < 1e-6 * self.finest);
        (seen.length() > 0.0).then_some(outline)
    }

    /// A point of the bottom or top face, against the middle of a plain layer at the same ξ.
    fn face(&self, along: f64, rank: usize, face: usize) -> Vec2 {
        let next = self.stations.partition_point(|station| *station <= along);
        let period_at = |station: usize| {
            if station <= rank { self.finest * 2_f64.powi(station as i32) } else { 0.0 }
        };
        let grown = self.stations.get(next).map_or(0.0, |end| {
            let share = (along - self.stations[next - 1]) / (end - self.stations[next - 1]);
            share * (period_at(next) - period_at(next - 1))
        });
        // The computed shape fades into the plain layer by the plate's middle at the latest.
        let shaped_length = (SHAPED_LENGTH * self.finest).min(self.layer_length);
        let terms = terms((along / shaped_length).min(1.0));
        let ahead = self.finest * follows_front(1, &terms) * self.cell.front_at(face as f64 - 1.0);
        let period = period_at(next - 1) + grown;
        self.cell.shear(ahead, period * self.cell.section_in(1, &terms).faces[face])
    }

    /// The end of the layer that starts at this `across`, from the bottom.
    fn layer_end(&self, floor: f64) -> impl DoubleEndedIterator<Item = Vec2> {
        let place = move |share: f64| Place { along: 0.0, across: floor + share };
        shares(8).map(move |share| self.finest * self.cell.position(place(share)))
    }
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;
    use crate::testing::gathered;

    /// The thickness of a closed outline along the line x − κy = `along`.
    fn thickness(outline: &[Vec2], lean: f64, along: f64) -> f64 {
        let depth = |point: &Vec2| point.x - lean * point.y - along;
        let edges = outline.iter().zip(outline.iter().cycle().skip(1));
        let crossings = edges.filter(|(a, b)| depth(a) * depth(b) < 0.0);
        let heights = crossings.map(|(a, b)| a.y + (b.y - a.y) * depth(a) / (depth(a) - depth(b)));
        Span::around(heights).map_or(0.0, Span::length)
    }

    #[test]
    fn every_cut_through_the_plate_has_the_share_theta_and_the_layers_of_its_zone() {
        let (settings, results) = gathered("view = spacing\nlevel = 2\nlayer_length = 20 µm");
        let cell = results.front.shape().unwrap().cell();
        let branching = results.front.branching(&settings.options).unwrap();
        let period = branching.period_nm / 1e3;
        let window = (Span(-5.0, 45.0), Span(-2.0 * period, 2.0 * period));
        let pattern = Pattern::new(cell, &branching, 2e4, window);
        let doublings = branching.generations();
        let lean = cell.period.x;
        assert!(doublings >= 2);
        let middles =
            pattern.stations[1..].windows(2).map(|zone| zone[0].midpoint(zone[1])).chain([19.0]);
        for (along, count) in middles.zip((0..doublings).rev().map(|g| 1 << g)) {
            for along in [along, 40.0 - along] {
                let is_in_period = |layer: &Vec<Vec2>| {
                    let middle = Span::around(layer.iter().map(|point| point.y)).unwrap().at(0.5);
                    (0.0..1.0).contains(&(middle / period + 0.25 * pattern.finest / period))
                };
                let layers = pattern.layers().into_iter().filter(is_in_period);
                let cut: Vec<_> = layers
                    .map(|layer| thickness(&layer, lean, along))
                    .filter(|t| *t > 0.0)
                    .collect();
                assert_eq!(cut.len(), count);
                assert_close(cut.iter().sum::<f64>() / period, cell.theta, 1e-6);
            }
        }
    }
}
