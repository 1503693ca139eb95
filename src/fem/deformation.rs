//! A computed deformation φ, to be read at any point.

use std::sync::{Arc, OnceLock};

use nalgebra::DVector;

use super::Mesh;
use super::arithmetic::Arithmetic;
use super::assembly::nodal;
use super::element::{Cubic, GAUSS, Reference, Triangle};
use super::integrand::{Nodal, QuadraturePoint, VariantFrame};
use super::mesh::Local;
use crate::model::{
    Cell, Density, Design, Element, FiniteDensity, LinearDensity, Mat2, Model, Parameters, Place,
    Region, Section, Variant, Vec2, rotation_angle,
};

/// The distortion, energy and stress where an element is folded over, which only a failed solve has.
const UNDEFINED: (Mat2, f64, Mat2) = {
    let unknown = Mat2::new(f64::NAN, f64::NAN, f64::NAN, f64::NAN);
    (unknown, f64::NAN, unknown)
};

/// The state of the crystal at one point.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sample {
    pub reference: Vec2,
    pub deformed: Vec2,
    pub variant: Variant,
    /// F = Dφ.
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
pub(crate) struct SectionMean {
    pub rotation: f64,
    pub energy_density: f64,
}

#[derive(Debug)]
pub(crate) struct Deformation {
    pub parameters: Parameters,
    pub design: Design,
    pub cell: Cell,
    pub mesh: Arc<Mesh>,
    pub displacement: DVector<f64>,
    pub(super) sections: Vec<Section>,
    /// The mean displacement. Only pictures need it, so it is computed on first use.
    pub(super) drift: OnceLock<Vec2>,
}

impl Deformation {
    pub fn new(
        parameters: Parameters,
        mesh: Arc<Mesh>,
        design: Design,
        displacement: DVector<f64>,
    ) -> Self {
        let cell = Cell::new(&parameters, &design);
        let (sections, drift) = (mesh.sections(&cell), OnceLock::new());
        Self { sections, parameters, design, cell, mesh, displacement, drift }
    }

    /// The deformed period Ve.
    pub fn deformed_period(&self) -> Vec2 {
        self.cell.twinning.average() * self.cell.period
    }

    pub fn region_at(&self, place: Place) -> Region {
        self.cell.blueprint.region_at(place)
    }

    /// The state at `place`, seen from inside `region`.
    pub fn sample(&self, region: Region, place: Place) -> Sample {
        let mut sample = self.read(self.mesh.locate(region, place));
        sample.deformed -= self.drift();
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
        (reference, deformed - self.drift())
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

    pub(super) fn read(&self, local: Local) -> Sample {
        let material = &self.parameters.material;
        match self.cell.model {
            Model::Finite => self.read_with(&FiniteDensity::new(material), local),
            Model::Linear => self.read_with(&LinearDensity::new(material), local),
        }
    }

    fn read_with(&self, density: &impl Density, local: Local) -> Sample {
        match self.parameters.element {
            Element::Cubic => self.read_in::<16, Cubic>(density, local),
            Element::Triangles => self.read_in::<3, Triangle>(density, local),
        }
    }

    fn read_in<const N: usize, E: Reference<N>>(
        &self,
        density: &impl Density,
        Local { element, at }: Local,
    ) -> Sample {
        let variant = self.mesh.topology.patch(element).variant;
        let (nodes, frame) = (self.nodes(element), VariantFrame::new(&self.cell, variant));
        let (reference, deformed) = self.blend(&nodes, &E::basis(at).values);
        // A cubic that ends in a tip has no gradient right there.
        let inside = E::basis([at[0].clamp(1e-3, 1.0 - 1e-3), at[1]]);
        let (z, energy_density, stress) =
            QuadraturePoint::new(Arithmetic::Plain, density, &frame, &nodes, 1.0, &inside)
                .map_or(UNDEFINED, |point| (point.z, point.energy, point.stress));
        let s = density.cauchy(&z, &stress);
        let (gradient, rotation) = match self.cell.model {
            Model::Finite => {
                let lattice = Mat2::identity() + z;
                (lattice * self.cell.lattice(variant), rotation_angle(&lattice))
            }
            Model::Linear => (self.cell.twinning.stretch(variant) + z, (z.m21 - z.m12) / 2.0),
        };
        let stress = (s.m11 * s.m11 - s.m11 * s.m22 + s.m22 * s.m22 + 3.0 * s.m12 * s.m12).sqrt();
        Sample { reference, deformed, variant, gradient, energy_density, rotation, stress }
    }

    fn nodes<const N: usize>(&self, element: usize) -> [Nodal; N] {
        let corners = self.mesh.topology.element_corners(element);
        std::array::from_fn(|n| {
            nodal(&self.mesh, &self.cell, &self.sections, &self.displacement, &corners[n])
        })
    }

    /// x and Vx + u, from the weights of the nodes.
    fn blend<const N: usize>(&self, nodes: &[Nodal; N], weights: &[f64; N]) -> (Vec2, Vec2) {
        let sum = |part: usize| nodes.iter().zip(weights).map(|(node, w)| w * node[part]).sum();
        let reference = Vec2::new(sum(0), sum(1));
        (reference, self.cell.twinning.average() * reference + Vec2::new(sum(2), sum(3)))
    }

    /// The mean of Vx + u − x, which every reported position leaves out.
    pub fn drift(&self) -> Vec2 {
        *self.drift.get_or_init(|| match self.parameters.element {
            Element::Cubic => self.mean_displacement::<16, Cubic>(),
            Element::Triangles => self.mean_displacement::<3, Triangle>(),
        })
    }

    fn mean_displacement<const N: usize, E: Reference<N>>(&self) -> Vec2 {
        // Only volumes are needed, so a point is rejected only if it has none.
        let density = LinearDensity::new(&self.parameters.material);
        let (frame, quadrature) = (VariantFrame::new(&self.cell, Variant::One), E::quadrature());
        let (mut sum, mut volume) = (Vec2::zeros(), 0.0);
        for element in 0..self.mesh.topology.elements() {
            let nodes = self.nodes(element);
            for (weight, basis) in &quadrature {
                let plain = Arithmetic::Plain;
                let point = QuadraturePoint::new(plain, &density, &frame, &nodes, *weight, basis);
                let share = point.map_or(0.0, |point| point.volume());
                let (reference, deformed) = self.blend(&nodes, &basis.values);
                sum += share * (deformed - reference);
                volume += share;
            }
        }
        sum / volume
    }
}
