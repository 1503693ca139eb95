//! The solved mesh as flat facets, for programs that read neither cubic elements nor periodic meshes.

use super::Mesh;
use super::element::{Cubic, GAUSS, Reference};
use super::mesh::{Local, Placement};
use super::topology::Corner;
use crate::alloy::Vec3;
use crate::model::{Element, Vec2};

/// A mesh of triangles and quadrilaterals.
#[derive(Debug)]
pub struct Facets<S> {
    /// The reference position and the displacement of each point.
    pub points: Vec<(Vec2, Vec3)>,
    pub cells: Vec<Facet<S>>,
}

#[derive(Debug)]
pub struct Facet<S> {
    /// Anticlockwise.
    pub corners: Vec<usize>,
    /// The state at its centre.
    pub centre: S,
    /// Its energy divided by its area, so that all facets add up to the energy of the cell.
    pub energy_density: f64,
}

/// The width of a cubic's facet, in the element's own coordinates.
const THIRD: f64 = 1.0 / 3.0;

impl Mesh {
    /// Each cubic is cut into nine quadrilaterals.
    pub(super) fn facets<S>(
        &self,
        placement: &Placement,
        displacement: impl Fn(&Corner) -> Vec3,
        read: impl Fn(Local) -> S,
        energy_density: fn(&S) -> f64,
    ) -> Facets<S> {
        let topology = &self.topology;
        let (height, merges) = (self.rows.len(), topology.merges());
        let mut index_of = vec![None; self.columns.len() * height];
        let (mut points, mut cells) = (Vec::new(), Vec::new());
        let parts: Vec<(Vec<usize>, [f64; 2])> = match topology.element {
            Element::Triangles => vec![(vec![0, 1, 2], [THIRD; 2])],
            Element::Cubic => (0..9)
                .map(|part| (part / 3, part % 3))
                .map(|(i, j)| {
                    let centre = [i, j].map(|k| (k as f64 + 0.5) * THIRD);
                    ([0, 4, 5, 1].map(|offset| 4 * i + j + offset).to_vec(), centre)
                })
                .collect(),
        };
        for element in 0..topology.elements() {
            let nodes = topology.element_corners(element);
            for (part, at) in &parts {
                let mut corners = Vec::with_capacity(part.len());
                for node in part.iter().map(|&n| &nodes[n]) {
                    // Where a layer is pinched shut, its rows are one point.
                    let column = usize::from(node.column);
                    let row = (0..=node.row.into()).rfind(|&row| !merges(column, row));
                    let index = &mut index_of[column * height + row.unwrap_or(0)];
                    corners.push(*index.get_or_insert_with(|| {
                        points.push((self.position(placement, node), displacement(node)));
                        points.len() - 1
                    }));
                }
                corners.dedup();
                if corners.first() == corners.last() {
                    corners.pop();
                }
                let middle = Local { element, at: *at };
                let centre = read(middle);
                let energy_density = match topology.element {
                    Element::Triangles => energy_density(&centre),
                    Element::Cubic => {
                        let density = |local| energy_density(&read(local));
                        self.integral_over_facet(placement, middle, density)
                            / area(&points, &corners)
                    }
                };
                cells.push(Facet { corners, centre, energy_density });
            }
        }
        Facets { points, cells }
    }

    /// Over the curved ninth of a cubic that lies around `middle`.
    fn integral_over_facet(
        &self,
        placement: &Placement,
        middle: Local,
        density: impl Fn(Local) -> f64,
    ) -> f64 {
        let nodes = self.topology.element_corners(middle.element);
        let positions: Vec<_> = nodes.iter().map(|node| self.position(placement, node)).collect();
        let mut sum = 0.0;
        for (a, weight_a) in GAUSS {
            for (b, weight_b) in GAUSS {
                let at = [middle.at[0] + THIRD * (a - 0.5), middle.at[1] + THIRD * (b - 0.5)];
                let [along, across] = Cubic::basis(at).slopes.map(|slopes| {
                    slopes.iter().zip(&positions).map(|(&slope, x)| slope * x).sum::<Vec2>()
                });
                sum += weight_a * weight_b * along.perp(&across) * density(Local { at, ..middle });
            }
        }
        THIRD * THIRD * sum
    }
}

fn area(points: &[(Vec2, Vec3)], corners: &[usize]) -> f64 {
    let from_first = |corner: usize| points[corner].0 - points[corners[0]].0;
    corners.array_windows().map(|&[a, b]| from_first(a).perp(&from_first(b)) / 2.0).sum()
}
