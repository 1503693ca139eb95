//! The solved mesh as flat facets, for programs that read neither cubic elements nor periodic meshes.

use super::mesh::{Local, at_node};
use super::{Deformation, Sample};
use crate::model::{Element, Vec2};

impl Deformation {
    /// The mesh as flat facets, with each cubic cut into nine quadrilaterals.
    pub fn facets(&self) -> Facets {
        let topology = &self.mesh.topology;
        let (height, merges) = (self.mesh.rows.len(), topology.merges());
        let mut index_of = vec![None; self.mesh.columns.len() * height];
        let mut facets = Facets::default();
        let parts: Vec<(Vec<usize>, [f64; 2])> = match self.parameters.element {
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
                        let x = self.mesh.position(&self.cell, &self.sections, corner);
                        let u = at_node(&self.displacement, corner);
                        facets
                            .points
                            .push((x, self.cell.twinning.average() * x + u - self.drift()));
                        facets.points.len() - 1
                    }));
                }
                points.dedup();
                if points.first() == points.last() {
                    points.pop();
                }
                facets.cells.push((points, self.read(Local { element, at: *at })));
            }
        }
        facets
    }
}

/// A mesh of triangles and quadrilaterals.
#[derive(Debug, Default)]
pub(crate) struct Facets {
    /// The reference and the deformed position of each point.
    pub points: Vec<(Vec2, Vec2)>,
    /// The corners of each facet, anticlockwise, and the state at its centre.
    pub cells: Vec<(Vec<usize>, Sample)>,
}
