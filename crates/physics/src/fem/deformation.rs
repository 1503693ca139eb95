//! A needle's computed deformation φ, to be read at any point.

use std::sync::{Arc, OnceLock};

use nalgebra::DVector;

use super::Mesh;
use super::arithmetic::Arithmetic;
use super::assembly::gather;
use super::element::{Cubic, GAUSS, Reference, Triangle};
use super::facets::Facets;
use super::integrand::{Nodes, QuadraturePoint, Strained};
use super::mesh::{Local, Placement, at_node};
use super::topology::Corner;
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
    pub(super) phases: Phases,
    /// The mean displacement. Only pictures need it, so it is computed on first use.
    pub(super) drift: OnceLock<Vec3>,
}

impl Deformation {
    pub fn new(
        parameters: Parameters,
        mesh: Arc<Mesh>,
        design: Design,
        displacement: DVector<f64>,
    ) -> Self {
        let cell = Cell::new(&parameters, &design);
        let (placement, phases, drift) =
            (mesh.placement(&cell), parameters.phases(), OnceLock::new());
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
        let Local { element, at } = self.mesh.locate(self.region_at(place), place);
        let (reference, deformed) = match self.parameters.element {
            Element::Cubic => self.blend(&self.nodes(element), &Cubic::basis(at).values),
            Element::Triangles => self.blend(&self.nodes(element), &Triangle::basis(at).values),
        };
        (reference, (deformed - self.drift()).xy())
    }

    /// The place that a point of the reference configuration is, and in which period, if it lies
    /// in the crystal.
    pub fn find_reference(&self, point: Vec2) -> Option<(Place, f64)> {
        Some(self.cell.place(point)).filter(|(place, _)| (-1.0..=2.0).contains(&place.along))
    }

    /// The same for a point of the deformed configuration.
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
            for (t, weight) in GAUSS.into_iter().filter(|_| height > 1e-14) {
                let place = Place { along, across: row[0] + t * (row[1] - row[0]) };
                let sample = self.read(self.mesh.locate(self.region_at(place), place));
                mean.rotation += weight * height * sample.rotation;
                mean.energy_density += weight * height * sample.energy_density;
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

    fn read(&self, local: Local) -> Sample {
        match &self.phases {
            Phases::Finite(wells) => self.read_with(wells, local),
            Phases::Linear(wells) => self.read_with(wells, local),
            Phases::Cubic(wells) => self.read_with(wells, local),
        }
    }

    fn read_with<const D: usize>(
        &self,
        wells: &[Well<D, impl Density<D>>],
        local: Local,
    ) -> Sample {
        match self.parameters.element {
            Element::Cubic => self.read_in::<16, Cubic, D>(wells, local),
            Element::Triangles => self.read_in::<3, Triangle, D>(wells, local),
        }
    }

    fn read_in<const N: usize, E: Reference<N>, const D: usize>(
        &self,
        wells: &[Well<D, impl Density<D>>],
        Local { element, at }: Local,
    ) -> Sample {
        let phase = self.mesh.topology.patch(element).phase;
        let variant = phase.variant().expect("a needle's cell has no austenite");
        let (nodes, well) = (self.nodes(element), &wells[phase.index()]);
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

    pub(super) fn nodes<const N: usize>(&self, element: usize) -> Nodes<N> {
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
        let (density, quadrature) =
            (LinearDensity::new(&self.parameters.material), E::quadrature());
        let well = Well { lattice: Mat2::identity(), misfit: Mat2::zeros(), density };
        let (mut sum, mut volume) = (Vec3::zeros(), 0.0);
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
}
