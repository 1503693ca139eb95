//! Where the arrowheads of a loop go.

use super::axis::Vec2;

/// A curve must come back by this share of the frame's width to count as having turned.
const TURN: f64 = 0.06;
/// A stretch that is narrower than this share of the frame gets no arrowhead.
const LEAST_WIDTH: f64 = 0.12;

/// For each stretch between two turns, the point halfway along it and one a little further on.
pub(super) fn headings(points: &[Vec2], frame: Vec2) -> Vec<[Vec2; 2]> {
    let (mut stretches, mut start, mut furthest) = (Vec::new(), 0, 0);
    let apart = |a: usize, b: usize| (points[b].x - points[a].x) / frame.x;
    for index in 0..points.len() {
        let (gone, further) = (apart(start, furthest), apart(furthest, index));
        if gone * further >= 0.0 {
            furthest = index;
        } else if further.abs() > TURN {
            stretches.push([start, furthest]);
            (start, furthest) = (furthest, index);
        }
    }
    stretches.extend((start < furthest).then_some([start, furthest]));
    let heading = |[start, end]: [usize; 2]| {
        let steps = points[start..=end]
            .windows(2)
            .map(|pair| (pair[1] - pair[0]).component_div(&frame).norm());
        let lengths = Vec::from_iter(
            steps.scan(0.0, |sum, step| Some(std::mem::replace(sum, *sum + step) + step)),
        );
        let at = |length: f64| {
            let next = lengths.partition_point(|sum| *sum < length).min(lengths.len() - 1);
            let before = next.checked_sub(1).map_or(0.0, |before| lengths[before]);
            points[start + next]
                .lerp(&points[start + next + 1], (length - before) / (lengths[next] - before))
        };
        let half = lengths[lengths.len() - 1] / 2.0;
        [at(half), at(half + 0.02)]
    };
    stretches
        .into_iter()
        .filter(|&[start, end]| apart(start, end).abs() > LEAST_WIDTH)
        .map(heading)
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_loop_gets_one_head_each_way_and_a_ripple_gets_none() {
        let points =
            [(0.0, 0.0), (0.0, 1.0), (4.0, 1.0), (3.9, 1.0), (10.0, 1.0), (10.0, 0.5), (0.0, 0.5)];
        let found = headings(&points.map(|(x, y)| Vec2::new(x, y)), Vec2::new(10.0, 10.0));
        let ways =
            Vec::from_iter(found.iter().map(|[at, toward]| (at.y, (toward.x - at.x).signum())));
        assert_eq!(ways, [(1.0, 1.0), (0.5, -1.0)]);
        assert!(headings(&[], Vec2::repeat(1.0)).is_empty());
    }
}
