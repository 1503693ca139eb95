//! Cutting off what lies far outside a frame.
//!
//! A zoomed picture reaches many pages past its frame. Renderers make room for all of it before
//! they clip, and so do the editors that open a vector file.

use crate::{PagePoint, Rect};

/// How far outside the frame the cut runs, in points. It is more than any line or dot is wide, so
/// the frame's own clipping hides it.
const MARGIN: f32 = 20.0;

/// The rectangle that is kept, if there is a frame at all.
#[derive(Clone, Copy)]
pub(super) struct Crop(Option<Rect>);

impl Crop {
    pub fn around(frame: Option<Rect>) -> Self {
        let margin = PagePoint::repeat(MARGIN);
        Self(frame.map(|frame| Rect { min: frame.min - margin, max: frame.max + margin }))
    }

    pub fn keeps(self, point: PagePoint) -> bool {
        self.0.is_none_or(|kept| kept.contains(point))
    }

    pub fn rect(self, rect: &Rect) -> Rect {
        let inside =
            |point: PagePoint| self.0.map_or(point, |kept| point.sup(&kept.min).inf(&kept.max));
        Rect { min: inside(rect.min), max: inside(rect.max) }
    }

    /// The path with each stretch outside replaced by one along the edge.
    pub fn path(self, points: Vec<PagePoint>) -> Vec<PagePoint> {
        self.cut_each_side(points, |open| open)
    }

    /// The same for a polygon, whose last side leads back to its start.
    pub fn ring(self, points: Vec<PagePoint>) -> Vec<PagePoint> {
        self.cut_each_side(points, closed)
    }

    /// After Sutherland and Hodgman. A cut may open a ring, so `mend` comes before each.
    fn cut_each_side(
        self,
        mut points: Vec<PagePoint>,
        mend: fn(Vec<PagePoint>) -> Vec<PagePoint>,
    ) -> Vec<PagePoint> {
        let Some(Rect { min, max }) = self.0 else { return points };
        for axis in 0..2 {
            points = cut(&mend(points), |point| point[axis] - min[axis]);
            points = cut(&mend(points), |point| max[axis] - point[axis]);
        }
        points
    }
}

fn closed(mut points: Vec<PagePoint>) -> Vec<PagePoint> {
    points.extend(points.first().filter(|&first| Some(first) != points.last()).copied());
    points
}

/// The part of a path on which `depth` is not negative.
fn cut(points: &[PagePoint], depth: impl Fn(&PagePoint) -> f32) -> Vec<PagePoint> {
    let mut kept: Vec<_> =
        points.first().filter(|first| depth(first) >= 0.0).into_iter().copied().collect();
    for [from, to] in points.array_windows() {
        let (before, after) = (depth(from), depth(to));
        if (before < 0.0) != (after < 0.0) {
            kept.push(from.lerp(to, before / (before - after)));
        }
        kept.extend((after >= 0.0).then_some(to));
    }
    kept
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_huge_polygon_keeps_its_area_within_the_cut() {
        let crop = Crop::around(Some(Rect::new(MARGIN, MARGIN, 60.0, 60.0)));
        let corners = [(-900.0, -900.0), (1000.0, -900.0), (1000.0, 1000.0)];
        let ring = closed(crop.ring(corners.map(|(x, y)| PagePoint::new(x, y)).to_vec()));
        let area: f32 = ring.array_windows().map(|[a, b]| a.perp(b) / 2.0).sum();
        assert!((area - 5000.0).abs() < 0.1, "{ring:?}");
        assert!(
            ring.iter().all(|point| (-0.01..100.01).contains(&point.min()) && point.max() < 100.01)
        );
    }
}
