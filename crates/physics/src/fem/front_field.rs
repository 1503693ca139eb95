//! A front's computed displacement, to be read at any point.

use std::sync::Arc;

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::assembly::gather;
use super::element::{Cubic, Reference};
use super::integrand::Strained;
use super::mesh::{ElementPoint, Facets, Placement, at_node};
use super::{Mesh, Topology};
use crate::alloy::Vec3;
use crate::model::{Cell, Design, FrontCase, Phase, Phases, Place, Region, Vec2};

/// The state of the crystal at one point. Its lengths are in twin periods.
#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct FrontSample {
    pub reference: Vec2,
    /// The displacement, measured against the austenite's far end.
    pub displacement: Vec3,
    pub phase: Phase,
    /// W, in GPa.
    pub energy_density: f64,
    /// The angle of the lattice against its well, about z and in radians.
    pub rotation: f64,
    /// The von Mises measure of the true stress, in GPa.
    pub stress: f64,
}

#[derive(Debug)]
pub struct FrontField {
    pub case: FrontCase,
    pub design: Design,
    pub cell: Cell,
    pub displacement: DVector<f64>,
    mesh: Arc<Mesh>,
    placement: Placement,
    phases: Phases,
    /// The displacement of the austenite's far end, which every sample leaves out.
    drift: Vec3,
}

impl FrontField {
    /// The field of a solved front. If no `mesh` is given, the case's own is built.
    pub fn new(
        case: FrontCase,
        mesh: Option<Arc<Mesh>>,
        design: Design,
        displacement: DVector<f64>,
    ) -> Self {
        let mesh =
            mesh.unwrap_or_else(|| Arc::new(Mesh::new(Arc::new(Topology::new(&case)), &case)));
        let cell = case.cell(&design);
        let drift = at_node(&displacement, &mesh.topology.corners[0]);
        let placement = mesh.placement(&cell);
        let phases = case.phases();
        Self { case, design, cell, displacement, mesh, placement, phases, drift }
    }

    /// The state at `place`, seen from inside `region`.
    pub fn sample(&self, region: Region, place: Place) -> FrontSample {
        self.read(self.mesh.locate(region, place))
    }

    /// The mesh as flat facets.
    pub fn facets(&self) -> Facets<FrontSample> {
        let displacement = |corner: &_| at_node::<3>(&self.displacement, corner) - self.drift;
        let read = |local| self.read(local);
        self.mesh.facets(&self.placement, displacement, read, |sample| sample.energy_density)
    }

    fn read(&self, ElementPoint { element, at }: ElementPoint) -> FrontSample {
        let Phases::Cubic(wells) = &self.phases else {
            unreachable!("a front has three displacements")
        };
        let topology = &self.mesh.topology;
        let basis = Cubic::basis(at);
        let phase = topology.patch(element).phase;
        let corners = topology.element_corners(element);
        let nodes = gather::<16, 3>(&self.mesh, &self.placement, &self.displacement, corners);
        let (reference, displacement) = nodes.blend(&basis.values);
        let displacement = displacement - self.drift;
        let Strained { energy_density, rotation, stress, .. } =
            Strained::at(&wells[phase.index()], &nodes, &basis);
        FrontSample { reference, displacement, phase, energy_density, rotation, stress }
    }
}
