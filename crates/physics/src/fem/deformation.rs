//! A needle's computed deformation φ, to be read at any point.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::{Arc, OnceLock};

use nalgebra::DVector;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::arithmetic::Arithmetic;
use super::assembly::gather;
use super::element::{Cubic, GAUSS, Reference, Triangle};
use super::integrand::{Nodes, QuadraturePoint, Strained};
use super::mesh::{ElementPoint, Facets, Placement, at_node};
use super::topology::Corner;
use super::{Mesh, Topology};
use crate::alloy::Vec3;
use crate::model::{
    Cell, Density, Design, Element, LinearDensity, Mat2, Model, Parameters, Phases, Place, Region,
    Variant, Vec2, Well,
};

/// The state of the crystal at one point.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub reference: Vec2,
    pub deformed: Vec2,
    /// The third displacement, which only an alloy has.
    pub out_of_plane: f64,
    pub variant: Variant,
    /// F = Dφ, within the plane.
    pub gradient: Mat2,
    /// W, in GPa.
    pub energy_density: f64,
    /// The angle of the lattice against its variant's well, in radians.
    pub rotation: f64,
    /// The von Mises measure of the true stress, in GPa.
    pub stress: f64,
}

/// The lattice rotation and the energy density, averaged over one cut across the period.
#[derive(Clone, Copy, Debug, Default)]
pub struct SectionMean {
    pub rotation: f64,
    pub energy_density: f64,
}

#[derive(Debug)]
pub struct Deformation {
    pub parameters: Parameters,
    pub design: Design,
    pub cell: Cell,
    pub mesh: Arc<Mesh>,
    pub displacement: DVector<f64>,
    placement: Placement,
    phases: Phases,
    /// The mean displacement. Only pictures need it, so it is computed on first use.
    drift: OnceLock<Vec3>,
}

impl Deformation {
    pub fn new(
        parameters: Parameters,
        mesh: Arc<Mesh>,
        design: Design,
        displacement: DVector<f64>,
    ) -> Self {
        let cell = Cell::new(&parameters, &design);
        let placement = mesh.placement(&cell);
        let phases = parameters.phases();
        let drift = OnceLock::new();
        Self { placement, phases, parameters, design, cell, mesh, displacement, drift }
    }

    /// The deformed period Ve.
    pub fn deformed_period(&self) -> Vec2 {
        self.parameters.twinning().average() * self.cell.period
    }

    pub fn region_at(&self, place: Place) -> Region {
        self.cell.blueprint.region_at(place)
    }

    /// The state at `place`, seen from inside `region`.
    pub fn sample(&self, region: Region, place: Place) -> Sample {
        let mut sample = self.read(self.mesh.locate(region, place));
        sample.deformed -= self.drift().xy();
        sample.out_of_plane -= self.drift().z;
        sample
    }

    /// The state at `place`. On an interface, it is that of the side above or to the right.
    pub fn sample_at(&self, place: Place) -> Sample {
        self.sample(self.region_at(place), place)
    }

    /// The reference and the deformed position of `place`, at less cost than a whole sample.
    pub fn positions(&self, place: Place) -> (Vec2, Vec2) {
        let ElementPoint { element, at } = self.mesh.locate(self.region_at(place), place);
        let (reference, deformed) = match self.parameters.element {
            Element::Cubic => self.blend(&self.nodes(element), &Cubic::basis(at).values),
            Element::Triangles => self.blend(&self.nodes(element), &Triangle::basis(at).values),
        };
        (reference, (deformed - self.drift()).xy())
    }

    /// The place that a point of the reference configuration is, and in which period, if it lies
    /// in the crystal.
    pub fn find_reference(&self, point: Vec2) -> Option<(Place, f64)> {
        let (place, periods) = self.cell.place(point);
        (-1.0..=2.0).contains(&place.along).then_some((place, periods))
    }

    /// As [`Self::find_reference`], for a point of the deformed configuration.
    pub fn find_deformed(&self, point: Vec2) -> Option<(Place, f64)> {
        // φ is close to the identity, so subtracting the displacement converges on its inverse.
        let mut guess = point;
        for _ in 0..20 {
            let (place, periods) = self.cell.place(guess);
            let (reference, deformed) = self.positions(place);
            guess = point
                - (deformed - reference)
                - periods * (self.deformed_period() - self.cell.period);
        }
        self.find_reference(guess)
    }

    /// Averages over the cut at `along`. At the tip, the cut runs on the needle's side.
    pub fn section_mean(&self, along: f64) -> SectionMean {
        let section = self.cell.section(along);
        let mut mean = SectionMean::default();
        for row in self.mesh.row_edges().windows(2) {
            let height = section.y(row[1]) - section.y(row[0]);
            if height > 1e-14 {
                for (t, weight) in GAUSS {
                    let place = Place { along, across: row[0] + t * (row[1] - row[0]) };
                    let sample = self.read(self.mesh.locate(self.region_at(place), place));
                    mean.rotation += weight * height * sample.rotation;
                    mean.energy_density += weight * height * sample.energy_density;
                }
            }
        }
        mean
    }

    /// The mesh as flat facets.
    pub fn facets(&self) -> Facets<Sample> {
        let displacement = |corner: &Corner| {
            let reference = self.mesh.position(&self.placement, corner);
            let periodic = if self.parameters.is_alloy() {
                at_node::<3>(&self.displacement, corner)
            } else {
                at_node::<2>(&self.displacement, corner).push(0.0)
            };
            self.deformed(reference, periodic) - reference.push(0.0) - self.drift()
        };
        let read = |local| self.read(local);
        self.mesh.facets(&self.placement, displacement, read, |sample| sample.energy_density)
    }

    fn read(&self, local: ElementPoint) -> Sample {
        match &self.phases {
            Phases::Finite(wells) => self.read_with(wells, local),
            Phases::Linear(wells) => self.read_with(wells, local),
            Phases::Cubic(wells) => self.read_with(wells, local),
        }
    }

    fn read_with<const D: usize>(
        &self,
        wells: &[Well<D, impl Density<D>>],
        local: ElementPoint,
    ) -> Sample {
        match self.parameters.element {
            Element::Cubic => self.read_in::<16, Cubic, D>(wells, local),
            Element::Triangles => self.read_in::<3, Triangle, D>(wells, local),
        }
    }

    fn read_in<const N: usize, E: Reference<N>, const D: usize>(
        &self,
        wells: &[Well<D, impl Density<D>>],
        ElementPoint { element, at }: ElementPoint,
    ) -> Sample {
        let phase = self.mesh.topology.patch(element).phase;
        let variant = phase.variant().expect("a needle's cell has no austenite");
        let nodes = self.nodes(element);
        let well = &wells[phase.index()];
        let (reference, deformed) = self.blend(&nodes, &E::basis(at).values);
        // A cubic that ends in a tip has no gradient right there.
        let inside = E::basis([at[0].clamp(1e-3, 1.0 - 1e-3), at[1]]);
        let Strained { z, energy_density, rotation, stress, .. } =
            Strained::at(well, &nodes, &inside);
        let z = z.fixed_rows::<2>(0);
        let gradient = match self.parameters.model {
            Model::Finite => (Mat2::identity() + z) * well.lattice,
            Model::Linear => self.parameters.twinning().stretch(variant) + z,
        };
        Sample {
            reference,
            deformed: deformed.xy(),
            out_of_plane: deformed.z,
            variant,
            gradient,
            energy_density,
            rotation,
            stress,
        }
    }

    fn nodes<const N: usize>(&self, element: usize) -> Nodes<N> {
        let corners = self.mesh.topology.element_corners(element);
        if self.parameters.is_alloy() {
            gather::<N, 3>(&self.mesh, &self.placement, &self.displacement, corners)
        } else {
            gather::<N, 2>(&self.mesh, &self.placement, &self.displacement, corners)
        }
    }

    /// x and φ(x), from the weights of the nodes.
    fn blend<const N: usize>(&self, nodes: &Nodes<N>, weights: &[f64; N]) -> (Vec2, Vec3) {
        let (reference, periodic) = nodes.blend(weights);
        (reference, self.deformed(reference, periodic))
    }

    /// φ(x) = Vx + u.
    fn deformed(&self, reference: Vec2, periodic: Vec3) -> Vec3 {
        (self.parameters.twinning().average() * reference).push(0.0) + periodic
    }

    /// The mean of Vx + u − x, which every reported position leaves out.
    pub fn drift(&self) -> Vec3 {
        *self.drift.get_or_init(|| match self.parameters.element {
            Element::Cubic => self.mean_displacement::<16, Cubic>(),
            Element::Triangles => self.mean_displacement::<3, Triangle>(),
        })
    }

    fn mean_displacement<const N: usize, E: Reference<N>>(&self) -> Vec3 {
        // Only volumes are needed, so a point is rejected only if it has none.
        let density = LinearDensity::new(&self.parameters.material);
        let quadrature = E::quadrature();
        let well = Well { lattice: Mat2::identity(), misfit: Mat2::zeros(), density };
        let mut sum = Vec3::zeros();
        let mut volume = 0.0;
        for element in 0..self.mesh.topology.elements() {
            let nodes = self.nodes(element);
            for (weight, basis) in &quadrature {
                let plain = Arithmetic::Plain;
                let local = nodes.slopes::<2>(plain, basis);
                let point = QuadraturePoint::new(plain, &well, &local, *weight);
                let share = point.map_or(0.0, |point| point.volume);
                let (reference, deformed) = self.blend(&nodes, &basis.values);
                sum += share * (deformed - reference.push(0.0));
                volume += share;
            }
        }
        sum / volume
    }

    /// The greatest mean of the von Mises stress over a piece of the cell that is one period long, in GPa.
    /// A mesh that is folded all over has none.
    ///
    /// At a tip or a corner the stress grows without bound as the mesh is refined. This mean does
    /// not, so it is what can be quoted.
    pub fn greatest_mean_stress(&self) -> Option<f64> {
        let slices = match &self.phases {
            Phases::Finite(wells) => self.slices(wells),
            Phases::Linear(wells) => self.slices(wells),
            Phases::Cubic(wells) => self.slices(wells),
        };
        let stress = greatest_mean(&slices, self.cell.period.y);
        stress.is_finite().then_some(stress)
    }

    fn slices<const D: usize>(&self, wells: &[Well<D, impl Density<D>>]) -> Vec<Slice> {
        match self.parameters.element {
            Element::Cubic => self.slices_of::<16, Cubic, D>(wells),
            Element::Triangles => self.slices_of::<3, Triangle, D>(wells),
        }
    }

    /// The slices from left to right, one for each column of quadrature points.
    fn slices_of<const N: usize, E: Reference<N>, const D: usize>(
        &self,
        wells: &[Well<D, impl Density<D>>],
    ) -> Vec<Slice> {
        let topology = &self.mesh.topology;
        let quadrature = E::quadrature();
        let (columns, rows) = topology.cell_counts();
        let per_side = quadrature.len().isqrt();
        let mut slices = vec![Slice::default(); columns * per_side];
        for (column, slices) in slices.chunks_mut(per_side).enumerate() {
            for element in (0..rows).flat_map(|row| topology.elements_in(column, row)) {
                let well = &wells[topology.patch(element).phase.index()];
                let nodes = self.nodes(element);
                for (index, (weight, basis)) in quadrature.iter().enumerate() {
                    let Strained { jacobian, stress, .. } = Strained::at(well, &nodes, basis);
                    let slice = &mut slices[index / per_side];
                    slice.area += weight * jacobian;
                    slice.load += weight * jacobian * stress;
                }
            }
        }
        slices
    }
}

/// A deformation on its way between a page and its workers. The mesh depends on the parameters
/// alone, so the receiver builds it again.
#[derive(Serialize, Deserialize)]
struct Packed<'a> {
    parameters: Parameters,
    design: Cow<'a, Design>,
    displacement: Cow<'a, DVector<f64>>,
    drift: Option<Vec3>,
}

impl Serialize for Deformation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let packed = Packed {
            parameters: self.parameters,
            design: Cow::Borrowed(&self.design),
            displacement: Cow::Borrowed(&self.displacement),
            drift: self.drift.get().copied(),
        };
        packed.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Deformation {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Packed { parameters, design, displacement, drift } = Packed::deserialize(deserializer)?;
        let mesh = Arc::new(Mesh::new(topology(&parameters), &parameters));
        let mut deformation =
            Self::new(parameters, mesh, design.into_owned(), displacement.into_owned());
        deformation.drift = drift.map(Into::into).unwrap_or_default();
        Ok(deformation)
    }
}

/// The topology of a problem. The iterates of a solve and the needles of a drag use only a few
/// topologies, so those are cached.
fn topology(parameters: &Parameters) -> Arc<Topology> {
    const MAX_KEPT: usize = 8;
    thread_local!(static KEPT: RefCell<VecDeque<Arc<Topology>>> = RefCell::default());
    KEPT.with_borrow_mut(|kept| {
        let known = kept.iter().position(|topology| topology.fits(parameters));
        let known = known.and_then(|index| kept.remove(index));
        let topology = known.unwrap_or_else(|| Arc::new(Topology::new(parameters)));
        kept.push_front(Arc::clone(&topology));
        kept.truncate(MAX_KEPT);
        topology
    })
}

/// A slice across the whole period.
#[derive(Clone, Copy, Default)]
struct Slice {
    area: f64,
    /// The integral of the stress over it.
    load: f64,
}

/// The greatest mean stress in a run of slices that has this `area`. The stress is constant within
/// a slice, so the best run starts or ends where a slice does. A folded slice has the stress NaN,
/// which `max` skips, so the result is NaN only if every run has such a slice.
fn greatest_mean(slices: &[Slice], area: f64) -> f64 {
    let forward = (0..slices.len()).map(|first| load_on(slices[first..].iter(), area));
    let backward = (0..slices.len()).map(|last| load_on(slices[..=last].iter().rev(), area));
    forward.chain(backward).fold(f64::NAN, f64::max) / area
}

/// The load on the first `area` of some slices.
fn load_on<'a>(slices: impl Iterator<Item = &'a Slice>, mut area: f64) -> f64 {
    let mut load = 0.0;
    for slice in slices {
        if slice.area >= area {
            return load + slice.load * area / slice.area;
        }
        load += slice.load;
        area -= slice.area;
    }
    load
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_best_run_may_end_within_a_slice_on_either_side() {
        let slices = [(2.0, 1.0), (0.25, 8.0), (2.0, 3.0)];
        let mut slices = slices.map(|(area, stress)| Slice { area, load: area * stress });
        assert_eq!(greatest_mean(&slices, 1.0), 0.25 * 8.0 + 0.75 * 3.0);
        slices.reverse();
        assert_eq!(greatest_mean(&slices, 1.0), 0.25 * 8.0 + 0.75 * 3.0);
    }
}
