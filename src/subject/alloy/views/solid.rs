//! Drawing convex solids, in a parallel projection with z upward.

use figure::{Ink, Mark, Panel, Pen, Role, Span, Theme};
use physics::alloy::{Mat3, Vec3};
use physics::model::Vec2;

use crate::subject::alloy::AlloyOptions;

/// A flat, convex polygon. It is anticlockwise when seen from outside its solid.
pub(crate) type Facet = Vec<Vec3>;

/// The rotation into the eye's axes. Its rows point to the right, upward, and toward the eye.
pub(crate) struct Camera(Mat3);

/// The six facets of the cell that has these edges and this centre.
pub(crate) fn cell(edges: &Mat3, centre: Vec3) -> Vec<Facet> {
    let handedness = edges.determinant().signum();
    let facet = |(axis, side): (usize, f64)| {
        let [out, first, second] =
            [0, 1, 2].map(|k| Vec3::from(edges.column((axis + k) % 3)) / 2.0);
        [(1.0, 1.0), (-1.0, 1.0), (-1.0, -1.0), (1.0, -1.0)]
            .map(|(u, v)| centre + side * out + u * first + v * side * handedness * second)
            .to_vec()
    };
    (0..3).flat_map(|axis| [(axis, 1.0), (axis, -1.0)]).map(facet).collect()
}

/// The longest diagonal of the cell that has these edges.
pub(crate) fn diameter(edges: &Mat3) -> f64 {
    [[1.0, 1.0, 1.0], [-1.0, 1.0, 1.0], [1.0, -1.0, 1.0], [1.0, 1.0, -1.0]]
        .map(|signs| (edges * Vec3::from(signs)).norm())
        .into_iter()
        .fold(0.0, f64::max)
}

/// The two ends of each side, in order.
fn sides(facet: &Facet) -> impl Iterator<Item = (&Vec3, &Vec3)> {
    facet.iter().zip(facet.iter().cycle().skip(1))
}

/// The part of a facet where `height` is not negative. The height must be linear.
pub(crate) fn clipped(facet: &Facet, height: impl Fn(&Vec3) -> f64) -> Facet {
    let mut kept = Vec::new();
    for (from, to) in sides(facet) {
        let (first, second) = (height(from), height(to));
        if first >= 0.0 {
            kept.push(*from);
        }
        if first * second < 0.0 {
            kept.push(from.lerp(to, first / (first - second)));
        }
    }
    kept
}

/// The part of a facet whose distance along `normal` lies between `from` and `to`.
pub(crate) fn slice(facet: &Facet, normal: Vec3, from: f64, to: f64) -> Facet {
    let beyond_from = clipped(facet, |point| point.dot(&normal) - from);
    clipped(&beyond_from, |point| to - point.dot(&normal))
}

impl Camera {
    pub fn new(options: &AlloyOptions) -> Self {
        Self::looking_from(options.azimuth, options.elevation)
    }

    /// The camera at these two angles, in degrees.
    pub fn looking_from(azimuth: f64, elevation: f64) -> Self {
        let (sin, cos) = azimuth.to_radians().sin_cos();
        let (rise, level) = elevation.to_radians().sin_cos();
        let right = Vec3::new(cos, sin, 0.0);
        let up = Vec3::new(-rise * sin, rise * cos, level);
        let toward = Vec3::new(level * sin, -level * cos, rise);
        Self(Mat3::from_columns(&[right, up, toward]).transpose())
    }

    /// A panel that holds a ball of this radius, and so holds still while its solids turn.
    pub fn panel(title: String, radius: f64) -> Panel {
        let span = Span(-radius, radius);
        Panel { role: Role::Solid, ..Panel::sketch(title, span, span) }
    }

    pub fn project(&self, point: &Vec3) -> Vec2 {
        (self.0 * point).xy()
    }

    /// A point that is seen at this place.
    pub fn behind(&self, place: Vec2) -> Vec3 {
        self.0.transpose() * place.push(0.0)
    }

    pub fn nearness(&self, point: &Vec3) -> f64 {
        (self.0 * point).z
    }

    /// The facet's unit normal as the eye has it, if the facet faces the eye.
    fn facing(&self, facet: &Facet) -> Option<Vec3> {
        let normal: Vec3 = sides(facet).map(|(from, to)| from.cross(to)).sum();
        (self.0 * normal).try_normalize(1e-12).filter(|normal| normal.z > 0.0)
    }

    /// Fills the facets that face the eye, lit from the upper left.
    pub fn fill(&self, panel: &mut Panel, facets: &[Facet], ink: Ink) {
        for facet in facets {
            let Some(normal) = self.facing(facet) else { continue };
            let shadow = 0.2 * (1.0 - normal.dot(&Vec3::new(-0.35, 0.6, 0.72)));
            let colour =
                Theme::Light.colour(ink).mixed(Theme::Light.colour(Ink::OnFill), shadow as f32);
            let corners = facet.iter().map(|point| self.project(point)).collect();
            panel.fill("solids", corners, Ink::Fixed(colour));
        }
    }

    /// The edges of those facets that face the eye.
    pub fn visible_edges(&self, facets: &[Facet], pen: Pen) -> Mark {
        self.edges(facets.iter().filter(|facet| self.facing(facet).is_some()), pen)
    }

    pub fn edges<'a>(&self, facets: impl IntoIterator<Item = &'a Facet>, pen: Pen) -> Mark {
        let mut edges: Vec<[Vec3; 2]> = Vec::new();
        for facet in facets {
            for (&from, &to) in sides(facet) {
                // Two facets share each edge, and drawing it twice would fill in its dashes.
                let is_same =
                    |[start, end]: &[Vec3; 2]| (start - to).norm() + (end - from).norm() < 1e-9;
                if !edges.iter().any(is_same) {
                    edges.push([from, to]);
                }
            }
        }
        let line = |ends: &[Vec3; 2]| ends.iter().map(|end| self.project(end)).collect();
        Mark::Lines(edges.iter().map(line).collect(), pen)
    }
}
