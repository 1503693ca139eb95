//! The needles of one fit, which take their periods from each other.

use std::ops::Range;
use std::sync::Arc;

use base::picture::Picture;
use base::watch::Cancelled;
use physics::model::{Needle, Vec2};

use super::band::Band;
use super::least_squares::{self, Fitted, Period};
use super::search;
use crate::PlacedNeedle;
use crate::marks::MarkedRow;
use crate::placed::Optics;
use crate::template::Shapes;

/// A callback that gets the kind that is being tried, and its needles as they stand.
pub(super) type ShowNeedles<'a> = &'a dyn Fn(Needle, Vec<PlacedNeedle>);

/// The level of the mesh. This is the default one, whose lengths are within 0.4 %.
const LEVEL: u8 = 4;

/// If the fitted needle explains less than this share of a band's variance, the band has no needle.
pub(super) const MIN_EXPLAINED: f64 = 0.15;

/// An unmarked neighbour is dropped if it explains less than this share of what the marked needles do.
const MIN_NEIGHBOUR_SHARE: f64 = 0.5;
/// The contrast that an unmarked neighbour may have, as a multiple of that of the needle beside it.
const NEIGHBOUR_CONTRASTS: Range<f64> = 0.4..2.5;
/// How far an unmarked neighbour may lie from the needle beside it, in periods.
const NEIGHBOUR_GAPS: Range<f64> = 0.5..1.7;

/// A needle keeps its band of pixels if δ and its thickness changed by less than this share. A new
/// band has other noise and moves the fit again, so the share doubles each time, to let it settle.
const SMALL_MOVE: f64 = 0.015;

#[derive(Clone, Debug)]
pub(super) struct Member {
    /// The user's mark, or `None` for the needle beyond each end of the marked row. Those two are
    /// fitted only to give the outermost marked needles their periods.
    pub mark: Option<Vec2>,
    pub band: Band,
    pub fitted: Fitted,
    /// How far δ and the thickness moved in the last round, as a share. Infinite before the first.
    moved: f64,
    /// The largest move after which it keeps its band. See [`SMALL_MOVE`].
    small_move: f64,
    /// Whether the solver found the shape for the last round.
    is_solved: bool,
    /// How far from the mark the user has pointed, which the band must hold.
    length: f64,
}

#[derive(Clone, Debug)]
pub(super) struct Row(Vec<Member>);

impl Member {
    fn new(
        picture: &Picture,
        needle: &PlacedNeedle,
        neighbours: &[&PlacedNeedle],
        mark: Option<Vec2>,
        length: f64,
    ) -> Self {
        let band = Band::gather(picture, needle, neighbours, span(needle, mark, length));
        let optics = Optics { blur: 0.08 * needle.period, swelling: 0.0 };
        let fitted = least_squares::fit(&band, needle, optics, Period::Free);
        Self {
            mark,
            band,
            fitted,
            moved: f64::INFINITY,
            small_move: SMALL_MOVE,
            is_solved: false,
            length,
        }
    }

    pub fn needle(&self) -> &PlacedNeedle {
        &self.fitted.model.needle
    }

    /// Whether the picture shows its middle at both of these u.
    pub fn is_in_sight(&self, picture: &Picture, places: [f64; 2]) -> bool {
        places.iter().all(|&u| picture.shows_specimen_at(self.needle().geometry().on_middle(u)))
    }

    /// A needle like this one that lies next to it. `side` is 1 for the next in the row, and −1 for the one before.
    fn neighbour(&self, picture: &Picture, side: f64) -> Option<Self> {
        let needle = self.needle();
        let contrast = self.fitted.model.contrast();
        let step = side * needle.hand * needle.to_next();
        let guess = search::neighbour(picture, needle, step, contrast.signum());
        let found = Self::new(picture, &guess, &[needle], None, 0.0);
        let gap = spacing(needle, found.needle()) / needle.period;
        let [start, end] = found.needle().taper();
        let is_in_sight = found.is_in_sight(picture, [start, start.midpoint(end)]);
        let is_alike = found.fitted.explained() > MIN_NEIGHBOUR_SHARE * self.fitted.explained()
            && NEIGHBOUR_CONTRASTS.contains(&(found.fitted.model.contrast() / contrast));
        (is_in_sight && is_alike && NEIGHBOUR_GAPS.contains(&gap)).then_some(found)
    }

    /// Lowers the weight of bins whose residual is large against both the noise and the contrast.
    fn discount_dirt(&mut self) {
        let model = &self.fitted.model;
        let bins = self.band.bins.len() as f64;
        let residuals = model.residuals(&self.band);
        for (bin, residual) in self.band.bins.iter_mut().zip(residuals) {
            let noise = (self.fitted.misfit / bins / bin.pixels).sqrt();
            let threshold = (3.0 * noise).max(0.2 * model.contrast().abs());
            bin.robust_weight = (threshold / residual).powi(2).min(1.0);
        }
    }
}

impl Row {
    pub fn new(picture: &Picture, needles: Vec<PlacedNeedle>, marked: &MarkedRow) -> Self {
        let member = |(index, needle)| {
            let neighbours: Vec<_> = beside(&needles, index).collect();
            Member::new(picture, needle, &neighbours, Some(marked.tips[index]), marked.chord.norm())
        };
        Self(needles.iter().enumerate().map(member).collect())
    }

    pub fn marked(&self) -> impl Iterator<Item = &Member> + Clone {
        self.0.iter().filter(|member| member.mark.is_some())
    }

    /// Whether the point along the first needle lies on it, or at least not in the middle half of the gap beside it.
    pub fn lies_on(&self, marked: &MarkedRow) -> bool {
        let first = self.marked().zip(&marked.order).find(|(_, index)| **index == 0);
        let Some((member, _)) = first else { return true };
        let needle = member.needle();
        let place = needle.geometry().straightened(member.mark.unwrap_or_default() + marked.chord);
        let thickness = needle.geometry().thickness(place.x);
        place.y.abs() < thickness / 2.0 + (needle.period - thickness) / 4.0
    }

    pub fn explained(&self) -> f64 {
        mean(self.marked().map(|member| member.fitted.explained()))
    }

    /// Whether the last round moved each needle by less than half its standard error in δ.
    pub fn is_settled(&self) -> bool {
        let is_still = |member: &Member| {
            member.moved < (0.5 * member.fitted.errors.log_delta).clamp(2e-3, 0.1)
        };
        self.marked().all(|member| member.is_solved && is_still(member))
    }

    /// The misfit when the needles of `other` are fitted to the bands of this row.
    pub fn misfit_of(&self, other: &Self) -> f64 {
        let misfit = |(ours, theirs): (&Member, &Member)| {
            let mut band = ours.band.clone();
            for bin in &mut band.bins {
                bin.robust_weight = 1.0;
            }
            least_squares::fit(&band, theirs.needle(), theirs.fitted.model.optics, Period::Held)
                .misfit
        };
        self.marked().zip(other.marked()).map(misfit).sum()
    }

    /// Looks for one more needle beyond each end.
    pub fn add_neighbours(&mut self, picture: &Picture) {
        if let Some(before) = self.0[0].neighbour(picture, -1.0) {
            self.0.insert(0, before);
        }
        if let Some(after) = self.0[self.0.len() - 1].neighbour(picture, 1.0) {
            self.0.push(after);
        }
    }

    /// Gives each marked needle the mean distance to its neighbours for its period.
    pub fn share_out_periods(&mut self) {
        let least = MIN_NEIGHBOUR_SHARE * self.explained();
        self.0.retain(|member| member.mark.is_some() || member.fitted.explained() > least);
        let needles: Vec<_> = self.0.iter().map(|member| member.needle().clone()).collect();
        for (index, member) in self.0.iter_mut().enumerate() {
            if member.mark.is_none() {
                continue;
            }
            let needle = &needles[index];
            let period = mean(beside(&needles, index).map(|other| spacing(needle, other)));
            let period = period.max(0.5 * needle.period).min(2.0 * needle.period);
            member.fitted.model.needle = anchored(needle, needle.with_period(period));
            member.moved = f64::INFINITY;
        }
    }

    /// Does one round: each needle gets the solver's shape for its δ and θ, and a new fit.
    pub fn refine(
        &mut self,
        picture: &Picture,
        period: Period,
        shapes: &mut Shapes<'_>,
        show: ShowNeedles<'_>,
    ) -> Result<(), Cancelled> {
        for index in 0..self.0.len() {
            if period == Period::Held && self.0[index].mark.is_none() {
                continue;
            }
            shapes.watch.stop_if_cancelled()?;
            let neighbours: Vec<_> =
                beside(&self.0, index).map(|other| other.needle().clone()).collect();
            let neighbours: Vec<_> = neighbours.iter().collect();
            let member = &mut self.0[index];
            let before = member.needle().clone();
            let optics = member.fitted.model.optics;
            let template = shapes.solve(before.twinning, LEVEL)?;
            member.is_solved = template.is_some();
            let template = template.unwrap_or_else(|| Arc::clone(&before.template));
            let needle = anchored(&before, PlacedNeedle { template, ..before.clone() });
            if member.moved > member.small_move {
                member.small_move *= 2.0;
                let span = span(&needle, member.mark, member.length);
                member.band = Band::gather(picture, &needle, &neighbours, span);
            } else {
                member.discount_dirt();
            }
            member.band.cover_with(&neighbours, optics);
            member.fitted = least_squares::fit(&member.band, &needle, optics, period);
            let after = member.needle();
            let ratios =
                [after.twinning.delta / before.twinning.delta, after.share() / before.share()];
            member.moved = ratios.iter().map(|ratio| ratio.ln().abs()).fold(0.0, f64::max);
            show(shapes.kind, self.marked().map(|member| member.needle().clone()).collect());
        }
        Ok(())
    }
}

/// The period H between two needles. It is measured where the taper starts, because they are
/// visible there even if their tips are not, and still as far apart as their tips.
pub(super) fn spacing(needle: &PlacedNeedle, other: &PlacedNeedle) -> f64 {
    let here = needle.geometry().on_middle(needle.taper()[0].midpoint(other.taper()[0]));
    let next = PlacedNeedle { tip: needle.tip + needle.to_next(), ..needle.clone() };
    let [to_other, to_next] = [other, &next].map(|placed| placed.geometry().straightened(here).y);
    needle.period * (to_other / to_next).abs()
}

/// Moves a `renewed` needle so that the middle of its taper stays, since the picture has fixed that.
fn anchored(needle: &PlacedNeedle, renewed: PlacedNeedle) -> PlacedNeedle {
    let anchor = |needle: &PlacedNeedle| {
        let geometry = needle.geometry();
        let [start, end] = needle.taper();
        let u = start.midpoint(end);
        geometry.point(if needle.template.has_edge() { 0.0 } else { u }, geometry.middle(u))
    };
    PlacedNeedle { tip: needle.tip + anchor(needle) - anchor(&renewed), ..renewed }
}

/// The stretch of u from a needle's mark as far as the user has pointed.
fn span(needle: &PlacedNeedle, mark: Option<Vec2>, length: f64) -> [f64; 2] {
    let start = mark.map_or(0.0, |mark| needle.geometry().local(mark).x);
    [start, start + length]
}

fn beside<T>(all: &[T], index: usize) -> impl Iterator<Item = &T> {
    all[..index].last().into_iter().chain(all.get(index + 1))
}

pub(super) fn mean(values: impl Iterator<Item = f64>) -> f64 {
    let (sum, count) = values.fold((0.0, 0.0), |(sum, count), value| (sum + value, count + 1.0));
    sum / count
}
