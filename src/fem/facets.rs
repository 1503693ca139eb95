//! The solved mesh as flat facets, for programs that read neither cubic elements nor periodic meshes.

use super::Mesh;
use super::mesh::Local;
use super::topology::Corner;
use crate::model::Element;

impl Mesh {
    /// Each cubic is cut into nine quadrilaterals. `point` and `centre` give what the facets hold.
    pub(super) fn facets<P, S>(
        &self,
        point: impl Fn(&Corner) -> P,
        centre: impl Fn(Local) -> S,
    ) -> Facets<P, S> {
        let topology = &self.topology;
        let (height, merges) = (self.rows.len(), topology.merges());
        let mut index_of = vec![None; self.columns.len() * height];
        let mut facets = Facets { points: Vec::new(), cells: Vec::new() };
        let parts: Vec<(Vec<usize>, [f64; 2])> = match topology.element {
            Element::Triangles => vec![(vec![0, 1, 2], [1.0 / 3.0; 2])],
            Element::Cubic => (0..9)
                .map(|part| (part / 3, part % 3))
                .map(|(i, j)| {
                    let centre = [i, j].map(|k| (k as f64 + 0.5) / 3.0);
                    ([0, 4, 5, 1].map(|offset| 4 * i + j + offset).to_vec(), centre)
                })
                .collect(),
        };
        for element in 0..topology.elements() {
            let corners = topology.element_corners(element);
            for (part, at) in &parts {
                let mut points = Vec::with_capacity(part.len());
                for corner in part.iter().map(|&n| &corners[n]) {
                    // Where a layer is pinched shut, its rows are one point.
                    let column = usize::from(corner.column);
                    let row = (0..=corner.row.into()).rfind(|&row| !merges(column, row));
                    let index = &mut index_of[column * height + row.unwrap_or(0)];
                    points.push(*index.get_or_insert_with(|| {
                        facets.points.push(point(corner));
                        facets.points.len() - 1
                    }));
                }
                points.dedup();
                if points.first() == points.last() {
                    points.pop();
                }
                facets.cells.push((points, centre(Local { element, at: *at })));
            }
        }
        facets
    }
}

/// A mesh of triangles and quadrilaterals.
#[derive(Debug)]
pub(crate) struct Facets<P, S> {
    pub points: Vec<P>,
    /// The corners of each facet, anticlockwise, and the state at its centre.
    pub cells: Vec<(Vec<usize>, S)>,
}
