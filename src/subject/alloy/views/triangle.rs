//! The standard triangle: the stereographic projection of the directions between [001], [101] and [111].

use figure::{Align, Ink, Panel, Pen, Span, Vec2, shares};
use physics::alloy::{Indices, Vec3};

const CORNERS: [(Vec3, &str); 3] = [
    (Vec3::new(0.0, 0.0, 1.0), "001"),
    (Vec3::new(1.0, 0.0, 1.0), "101"),
    (Vec3::new(1.0, 1.0, 1.0), "111"),
];

/// Where a direction lies, once the cube's symmetry has brought it into the triangle.
pub(crate) fn project(direction: &Vec3) -> Vec2 {
    let mut sizes: [f64; 3] = direction.normalize().abs().into();
    sizes.sort_by(f64::total_cmp);
    Vec2::new(sizes[1], sizes[0]) / (1.0 + sizes[2])
}

/// The direction of least indices near this place. From outside, the nearest edge is taken.
pub(crate) fn direction_at(place: Vec2) -> Indices {
    let height = (1.0 - place.norm_squared()).max(0.1);
    let x = (2.0 * place.x / height).clamp(0.0, 1.0);
    let exact = Vec3::new(x, (2.0 * place.y / height).clamp(0.0, x), 1.0);
    let rounded =
        (1..).map(|greatest: u32| (f64::from(greatest) * exact).map(|index| index.round() + 0.0));
    let near = rounded.take(40).find(|indices| (indices / indices.z - exact).amax() < 0.015);
    Indices(near.unwrap_or(exact))
}

/// A panel with the triangle's outline, and the names of its corners.
pub(crate) fn panel(title: String) -> Panel {
    let mut panel = Panel::sketch(title, Span(-0.03, 0.47), Span(-0.06, 0.42));
    let [_, (arc_start, _), (arc_end, _)] = CORNERS;
    let arc = shares(24).map(|share| project(&arc_start.lerp(&arc_end, share)));
    let outline = [Vec2::zeros()].into_iter().chain(arc).chain([Vec2::zeros()]).collect();
    panel.lines("net", vec![outline], Pen::new(Ink::Muted, 1.0));
    for ((corner, name), lift) in CORNERS.into_iter().zip([-0.85, -0.85, 0.85]) {
        panel.label("labels", project(&corner), name, Align::Middle, lift);
    }
    panel
}
