//! The user's clicks, and the row of needles that they stand for.

use std::sync::Arc;

use physics::model::{Twinning, Vec2};
use serde::{Deserialize, Serialize};

use super::{PlacedNeedle, Template};

pub const MAX_TIPS: usize = 40;

/// A click this many spacings from every tip marks the direction, and not another tip. It is a
/// little over two, so that skipping one needle is not taken for that.
const FAR: f64 = 2.2;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Marks {
    /// The tips of neighbouring needles, in any order.
    pub tips: Vec<Vec2>,
    /// A point far along the first needle.
    pub toward: Option<Vec2>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum MarkId {
    Tip(usize),
    Toward,
}

/// Why some marks stand for no row of needles.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, thiserror::Error)]
pub enum Flaw {
    #[error("the tips of at least two neighbouring needles must be marked")]
    TooFewTips,
    #[error("a point far along the first needle must be marked")]
    NoDirection,
    #[error("the point along the first needle must lie well away from its tip")]
    VagueDirection,
    #[error("each tip must lie on a needle of its own")]
    SharedNeedle,
    #[error("every mark must lie within the picture")]
    Outside,
}

impl Marks {
    pub fn all(&self) -> Vec<(Vec2, MarkId)> {
        let tips = self.tips.iter().enumerate().map(|(index, &tip)| (tip, MarkId::Tip(index)));
        tips.chain(self.toward.map(|point| (point, MarkId::Toward))).collect()
    }

    /// Takes a click for the next tip, or for the point along the first needle if it is far off.
    pub fn add(&mut self, point: Vec2) {
        let gaps = self.tips.array_windows().map(|[a, b]| (a - b).norm());
        let spacing = gaps.fold(f64::INFINITY, f64::min);
        let is_far =
            self.tips.len() > 1 && self.tips.iter().all(|tip| (tip - point).norm() > FAR * spacing);
        if is_far {
            self.toward.get_or_insert(point);
        } else if self.tips.len() < MAX_TIPS {
            self.tips.push(point);
        }
    }

    pub fn move_to(&mut self, id: MarkId, point: Vec2) {
        match id {
            MarkId::Toward => self.toward = Some(point),
            MarkId::Tip(index) if index < self.tips.len() => self.tips[index] = point,
            MarkId::Tip(_) => {}
        }
    }

    pub fn remove(&mut self, id: MarkId) {
        match id {
            MarkId::Toward => self.toward = None,
            MarkId::Tip(index) if index < self.tips.len() => {
                self.tips.remove(index);
            }
            MarkId::Tip(_) => {}
        }
    }

    /// The row that they mark, or what is missing for one.
    pub fn row(&self) -> Result<MarkedRow, Flaw> {
        let [first, _, ..] = self.tips[..] else {
            return Err(Flaw::TooFewTips);
        };
        let chord = self.toward.ok_or(Flaw::NoDirection)? - first;
        let across = |index: &usize| chord.perp(&self.tips[*index]) / chord.norm();
        let mut order: Vec<_> = (0..self.tips.len()).collect();
        order.sort_by(|a, b| across(a).total_cmp(&across(b)));
        let spacing =
            (across(&order[order.len() - 1]) - across(&order[0])) / (order.len() - 1) as f64;
        if chord.norm() < 1.0 || chord.norm() < spacing {
            return Err(Flaw::VagueDirection);
        }
        let is_crowded = order.array_windows().any(|[a, b]| across(b) - across(a) <= 0.2 * spacing);
        if is_crowded || spacing < 1.0 {
            return Err(Flaw::SharedNeedle);
        }
        let tips = order.iter().map(|&index| self.tips[index]).collect();
        Ok(MarkedRow { tips, order, chord, spacing })
    }
}

#[derive(Debug)]
pub struct MarkedRow {
    /// The tips, from one side of the row to the other.
    pub tips: Vec<Vec2>,
    /// The index of each tip among the marks.
    pub order: Vec<usize>,
    /// The vector from the first tip to the point along its needle.
    pub chord: Vec2,
    /// The mean distance between the tips, across the chord.
    pub spacing: f64,
}

impl MarkedRow {
    /// The needles of a solve, as well as the marks alone can place them.
    pub fn overlay(&self, template: &Arc<Template>) -> Vec<PlacedNeedle> {
        // The line of tips leans back from the layers' normal, and that tells the hand.
        let lean = (self.tips[self.tips.len() - 1] - self.tips[0]).dot(&self.chord);
        let is_hidden = !template.has_edge();
        let hand = if (lean < 0.0) != is_hidden { 1.0 } else { -1.0 };
        // The tip of a reverse needle is too thin to see. It first shows at about a pixel.
        let full = self.spacing * template.twinning.share_of(template.variant);
        let lead = if is_hidden { full.recip().clamp(0.02, 0.2) } else { 0.0 };
        self.place_needles(template, template.twinning, hand, lead, 0.0)
    }

    /// Needles that have the share `lead` of their thickness at the marks. The first runs along the
    /// chord, or misses its end by `miss` periods.
    pub(super) fn place_needles(
        &self,
        template: &Arc<Template>,
        twinning: Twinning,
        hand: f64,
        lead: f64,
        miss: f64,
    ) -> Vec<PlacedNeedle> {
        let template = Arc::clone(template);

        let mut needle = PlacedNeedle {
            template,
            twinning,
            tip: Vec2::zeros(),
            angle: 0.0,
            hand,
            period: self.spacing,
        };
        let geometry = needle.geometry();
        let length = self.chord.norm();
        let u = geometry.along(needle.template.reaches(lead));
        let (v, v_far) = (geometry.middle(u), geometry.middle(u + length));
        needle.angle = self.chord.y.atan2(self.chord.x)
            - hand * (v_far - v + miss * self.spacing).atan2(length);
        let to_mark = needle.geometry().point(u, v);
        self.tips
            .iter()
            .map(|mark| PlacedNeedle { tip: mark - to_mark, ..needle.clone() })
            .collect()
    }
}
