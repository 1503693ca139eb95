//! A topology laid out on the computational domain, and its flat facets.

use std::sync::Arc;

use nalgebra::{DVector, SVector};

use super::element::{Cubic, GAUSS, Reference, Triangle};
use super::topology::Corner;
use super::{Meshed, Topology};
use crate::alloy::Vec3;
use crate::model::{
    Blueprint, ByFace, Cell, Curves, Diagonal, Element, Place, Region, Section, Terms, Vec2, terms,
};

#[derive(Debug)]
pub struct Mesh {
    pub topology: Arc<Topology>,
    /// The `along` of each column of grid points.
    pub(super) columns: Vec<f64>,
    /// The `across` of each row of grid points.
    pub(super) rows: Vec<f64>,
    /// The block of each column of grid points, and the faces' terms there.
    pub(super) column_terms: Vec<(usize, Terms)>,
    pub(super) row_blends: Vec<Blend>,
}

/// The height of a row of grid points, as a mean of the faces beneath and above it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Blend {
    pub weights: ByFace,
    /// The weight of the period, which the face above the last layer is higher by.
    pub periods: f64,
    /// The row's layer, and the terms of a polynomial across that layer.
    pub layer: usize,
    pub terms: Terms,
}

impl Blend {
    fn new(blueprint: &Blueprint, across: f64) -> Self {
        let (layer, share) = blueprint.layer_at(across);
        let ceiling = blueprint.ceiling(layer);
        let mut weights = ByFace::zeros();
        weights[layer] = 1.0 - share;
        weights[ceiling] = share;
        let periods = if ceiling == 0 { share } else { 0.0 };
        Self { weights, periods, layer, terms: terms(share) }
    }

    /// The value in this row of a polynomial across each layer.
    #[inline(always)]
    pub fn across(&self, curves: &Curves) -> f64 {
        curves.row(self.layer).tr_dot(&self.terms)
    }
}

/// Where the grid points lie in one shape of the cell.
#[derive(Debug)]
pub struct Placement {
    /// The cut through each column of grid points.
    pub sections: Vec<Section>,
    /// How far the front lies ahead in each row.
    fronts: Vec<f64>,
    period: Vec2,
}

/// A point in the local coordinates of its element.
#[derive(Clone, Copy, Debug)]
pub(super) struct ElementPoint {
    pub element: usize,
    pub at: [f64; 2],
}

impl Mesh {
    pub fn new(topology: Arc<Topology>, problem: &impl Meshed) -> Self {
        let degree = topology.degree();
        let subdivide = |edges: Vec<f64>| -> Vec<f64> {
            let inside = edges.windows(2).flat_map(|cell| {
                (0..degree).map(|k| cell[0] + (cell[1] - cell[0]) * k as f64 / degree as f64)
            });
            inside.chain(edges.last().copied()).collect()
        };
        let (along, across) = problem.edges();
        let blueprint = topology.grid.blueprint;
        let columns = subdivide(along);
        let rows = subdivide(across);
        let column_terms = column_terms(blueprint, &columns, degree);
        let row_blends = rows.iter().map(|&across| Blend::new(blueprint, across)).collect();
        Self { column_terms, row_blends, topology, columns, rows }
    }

    /// The `along` of the cells' edges.
    pub fn column_edges(&self) -> Vec<f64> {
        self.columns.iter().copied().step_by(self.topology.degree()).collect()
    }

    /// The `across` of the cells' edges.
    pub fn row_edges(&self) -> Vec<f64> {
        self.rows.iter().copied().step_by(self.topology.degree()).collect()
    }

    pub fn placement(&self, cell: &Cell) -> Placement {
        let sections =
            self.column_terms.iter().map(|(block, terms)| cell.section_in(*block, terms));
        let fronts = self.row_blends.iter().map(|blend| blend.across(&cell.front));
        Placement { sections: sections.collect(), fronts: fronts.collect(), period: cell.period }
    }

    /// The nodal values of a function of the grid column's index and the place.
    pub fn tabulate<const D: usize>(
        &self,
        mut value: impl FnMut(usize, Place) -> SVector<f64, D>,
    ) -> DVector<f64> {
        let mut values = DVector::zeros(self.topology.unknowns());
        for corner in &self.topology.nodes {
            let (column, row) = (usize::from(corner.column), usize::from(corner.row));
            let at_node =
                value(column, Place { along: self.columns[column], across: self.rows[row] });
            values.fixed_rows_mut::<D>(D * corner.node as usize).copy_from(&at_node);
        }
        values
    }

    /// Carries nodal `values` over from the mesh `source`.
    pub fn interpolate(&self, source: &Mesh, values: &DVector<f64>) -> DVector<f64> {
        if self.topology.grid.displacements == 3 {
            self.interpolate_with::<3>(source, values)
        } else {
            self.interpolate_with::<2>(source, values)
        }
    }

    fn interpolate_with<const D: usize>(
        &self,
        source: &Mesh,
        values: &DVector<f64>,
    ) -> DVector<f64> {
        self.tabulate::<D>(|_, place| {
            let ElementPoint { element, at } =
                source.locate(source.topology.grid.blueprint.region_at(place), place);
            let corners = source.topology.element_corners(element);
            let blend = |weights: &[f64]| {
                corners.iter().zip(weights).map(|(corner, w)| *w * at_node(values, corner)).sum()
            };
            match source.topology.grid.element {
                Element::Cubic => blend(&Cubic::basis(at).values),
                Element::Triangles => blend(&Triangle::basis(at).values),
            }
        })
    }

    /// Where ψ takes a grid point.
    #[inline(always)]
    pub(super) fn position(&self, placement: &Placement, corner: &Corner) -> Vec2 {
        let section = &placement.sections[usize::from(corner.column)];
        let row = usize::from(corner.row);
        let Blend { weights, periods, .. } = &self.row_blends[row];
        let x = section.x + section.follows_front * placement.fronts[row];
        let y = section.faces.dot(weights) + periods;
        Vec2::new(x + y * placement.period.x, y * placement.period.y)
    }

    /// The element of `region` that holds `place`, or the nearest one.
    pub(super) fn locate(&self, region: Region, place: Place) -> ElementPoint {
        let (column, a) = self.find_cell(&self.columns, region.along, place.along);
        let (row, b) = self.find_cell(&self.rows, region.across, place.across);
        let elements = self.topology.elements_in(column, row);
        let (first, last) = (elements.start, elements.end - 1);
        let (element, at) = match (self.topology.grid.element, self.topology.grid.diagonal) {
            (Element::Cubic, _) => (first, [a, b]),
            (Element::Triangles, Diagonal::Down) if first == last => {
                (last, [1.0 - a, a * (1.0 - b)])
            }
            (Element::Triangles, Diagonal::Down) if a + b <= 1.0 => (first, [a, b]),
            (Element::Triangles, Diagonal::Down) => (last, [1.0 - a, 1.0 - b]),
            (Element::Triangles, Diagonal::Up) if first == last => (last, [a * b, 1.0 - a]),
            (Element::Triangles, Diagonal::Up) if a <= b => (first, [1.0 - b, a]),
            (Element::Triangles, Diagonal::Up) => (last, [b, 1.0 - a]),
        };
        ElementPoint { element, at }
    }

    /// The cell within `extent` that holds `value`, and the fraction of it that lies before.
    fn find_cell(&self, points: &[f64], extent: [f64; 2], value: f64) -> (usize, f64) {
        let degree = self.topology.degree();
        let value = value.clamp(extent[0], extent[1]);
        let cell = (points.partition_point(|&p| p <= value && p < extent[1]).max(1) - 1) / degree;
        let (start, end) = (points[degree * cell], points[degree * (cell + 1)]);
        (cell, (value - start) / (end - start))
    }

    /// The mesh as flat facets. Each cubic is cut into nine quadrilaterals.
    pub(super) fn facets<S>(
        &self,
        placement: &Placement,
        displacement: impl Fn(&Corner) -> Vec3,
        read: impl Fn(ElementPoint) -> S,
        energy_density: fn(&S) -> f64,
    ) -> Facets<S> {
        let topology = &self.topology;
        let height = self.rows.len();
        let merges = topology.merges();
        let mut index_of = vec![None; self.columns.len() * height];
        let mut points = Vec::new();
        let mut cells = Vec::new();
        let parts = facets_of(topology.grid.element);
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
                let middle = ElementPoint { element, at: *at };
                let centre = read(middle);
                let energy_density = match topology.grid.element {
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

    /// The integral of `density` over the curved ninth of a cubic that lies around `middle`.
    fn integral_over_facet(
        &self,
        placement: &Placement,
        middle: ElementPoint,
        density: impl Fn(ElementPoint) -> f64,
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
                sum += weight_a
                    * weight_b
                    * along.perp(&across)
                    * density(ElementPoint { at, ..middle });
            }
        }
        THIRD * THIRD * sum
    }
}

/// The block and the faces' terms at each column of grid points. Within one cell, a face is the
/// parabola through its ends and its middle.
///
/// The lattice turns in proportion to the needle's thickness. The turn is a derivative of the cubic
/// displacement, so within a cell it can only be a parabola. Faces of a higher degree would force a
/// false shear on the element, which in a long needle outweighs the true strain.
fn column_terms(blueprint: &Blueprint, columns: &[f64], degree: usize) -> Vec<(usize, Terms)> {
    let at_column = |column: usize| {
        let first = column / degree * degree;
        let share = (column % degree) as f64 / degree as f64;
        let (block, s) = blueprint.block_at(columns[first]);
        if column == first {
            return (block, terms(s));
        }
        let [start, end] = blueprint.block_range(block);
        let width = (columns[first + degree] - columns[first]) / (end - start);
        let [left, middle, right] = [0.0, 0.5, 1.0].map(|part| terms(s + part * width));
        let sag = 4.0 * middle - 2.0 * (left + right);
        (block, left.lerp(&right, share) + share * (1.0 - share) * sag)
    };
    (0..columns.len()).map(at_column).collect()
}

#[inline(always)]
pub(super) fn at_node<const D: usize>(values: &DVector<f64>, corner: &Corner) -> SVector<f64, D> {
    values.as_slice().as_chunks::<D>().0[corner.node as usize].into()
}

/// A solved mesh as triangles and quadrilaterals, for programs that read neither cubic elements nor
/// periodic meshes.
#[derive(Debug)]
pub struct Facets<S> {
    /// The reference position and the displacement of each point.
    pub points: Vec<(Vec2, Vec3)>,
    pub cells: Vec<Facet<S>>,
}

#[derive(Debug)]
pub struct Facet<S> {
    /// Indices into [`Facets::points`], in anticlockwise order.
    pub corners: Vec<usize>,
    /// The state at its centre.
    pub centre: S,
    /// Its energy divided by its area, so that all facets add up to the energy of the cell.
    pub energy_density: f64,
}

/// The width of a cubic's facet, in the element's own coordinates.
const THIRD: f64 = 1.0 / 3.0;

/// The facets of one element: the nodes at the corners of each, and its centre in local coordinates.
fn facets_of(element: Element) -> Vec<(Vec<usize>, [f64; 2])> {
    match element {
        Element::Triangles => vec![(vec![0, 1, 2], [THIRD; 2])],
        Element::Cubic => (0..9)
            .map(|part| (part / 3, part % 3))
            .map(|(i, j)| {
                let centre = [i, j].map(|k| (k as f64 + 0.5) * THIRD);
                ([0, 4, 5, 1].map(|offset| 4 * i + j + offset).to_vec(), centre)
            })
            .collect(),
    }
}

fn area(points: &[(Vec2, Vec3)], corners: &[usize]) -> f64 {
    let position = |corner: usize| {
        let (position, _) = points[corner];
        position
    };
    let from_first = |corner: usize| position(corner) - position(corners[0]);
    corners.array_windows().map(|&[a, b]| from_first(a).perp(&from_first(b)) / 2.0).sum()
}
