//! One assembler for both elements, both densities and every blueprint.

use nalgebra::{DMatrix, DVector};
use pulp::{Simd, WithSimd};

use super::arithmetic::Arithmetic;
use super::element::{Cubic, Reference, Triangle};
use super::integrand::{
    FirstOrder, Load, Motion, Nodal, QuadraturePoint, SecondOrder, VariantFrame,
};
use super::mesh::at_node;
use super::topology::{Corner, Patch};
use super::{Mesh, Stiffness};
use crate::alloy::Material;
use crate::model::{
    ByFace, Cell, Curves, Density, Direction, Element, FiniteDensity, LinearDensity, MOST_BLOCKS,
    Model, Section, Tangent, Variant,
};

/// The energy E(u, z) and its first derivatives.
#[derive(Clone, Debug)]
pub(crate) struct EnergyAndGradient {
    pub energy: f64,
    /// ∂E/∂u.
    pub displacement: DVector<f64>,
    /// ∂E/∂z.
    pub design: DVector<f64>,
}

/// The second derivatives of E that involve the design.
#[derive(Clone, Debug)]
pub(crate) struct DesignHessian {
    /// ∂²E/∂u∂z.
    pub coupling: DMatrix<f64>,
    /// ∂²E/∂z².
    pub design: DMatrix<f64>,
}

/// A state whose energy is to be integrated. Each method gives `None` for an inverted element.
#[derive(Clone, Copy)]
pub(crate) struct Assembler<'a> {
    pub mesh: &'a Mesh,
    pub cell: &'a Cell,
    pub material: &'a Material,
    pub displacement: &'a DVector<f64>,
}

/// Where second derivatives go.
struct Target<'a> {
    tangent: Tangent,
    stiffness: &'a mut Stiffness,
    hessian: &'a mut DesignHessian,
    /// The speeds of the faces, for each column of grid points and each mode.
    speeds: Vec<ByFace>,
}

/// One pass over the elements, which pulp compiles for each set of vector instructions.
struct Integration<'a, 'b, D> {
    assembler: &'a Assembler<'a>,
    density: D,
    target: Option<Target<'b>>,
}

impl<D: Density> WithSimd for Integration<'_, '_, D> {
    type Output = Option<EnergyAndGradient>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        let (Self { assembler, density, target }, arithmetic) = (self, Arithmetic::of::<S>());
        match assembler.mesh.topology.element {
            Element::Cubic => assembler.sum::<16, Cubic>(arithmetic, density, target),
            Element::Triangles => assembler.sum::<3, Triangle>(arithmetic, density, target),
        }
    }
}

impl Assembler<'_> {
    pub fn energy_and_gradient(&self) -> Option<EnergyAndGradient> {
        self.run(None)
    }

    /// Also fills `stiffness` with ∂²E/∂u².
    pub fn hessian(&self, tangent: Tangent, stiffness: &mut Stiffness) -> Option<DesignHessian> {
        let modes = self.cell.blueprint.modes;
        let mut hessian = DesignHessian {
            coupling: DMatrix::zeros(self.displacement.len(), modes.len()),
            design: DMatrix::zeros(modes.len(), modes.len()),
        };
        let speeds = (self.mesh.column_terms.iter())
            .flat_map(|(block, terms)| modes.iter().map(move |mode| mode.speeds[*block] * terms))
            .collect();
        stiffness.clear();
        let target = Target { tangent, stiffness, hessian: &mut hessian, speeds };
        let first_order = self.run(Some(target))?;
        stiffness.anchor();
        hessian.design.fill_upper_triangle_with_lower_triangle();
        // The nodes move linearly with Lⁿ, but the design holds its logarithm.
        if let Some(length) = self.cell.blueprint.length_mode() {
            hessian.design[(length, length)] += first_order.design[length];
        }
        Some(hessian)
    }

    fn run(&self, target: Option<Target<'_>>) -> Option<EnergyAndGradient> {
        let first_order = match self.cell.model {
            Model::Finite => self.with_density(FiniteDensity::new(self.material), target),
            Model::Linear => self.with_density(LinearDensity::new(self.material), target),
        };
        first_order.filter(|first_order| first_order.energy.is_finite())
    }

    fn with_density(
        &self,
        density: impl Density,
        target: Option<Target<'_>>,
    ) -> Option<EnergyAndGradient> {
        pulp::Arch::new().dispatch(Integration { assembler: self, density, target })
    }

    #[inline(always)]
    fn sum<const N: usize, E: Reference<N>>(
        &self,
        arithmetic: Arithmetic,
        density: impl Density,
        mut target: Option<Target<'_>>,
    ) -> Option<EnergyAndGradient> {
        let topology = &self.mesh.topology;
        let (quadrature, sections) = (E::quadrature(), self.mesh.sections(self.cell));
        let [frame_one, frame_two] =
            [Variant::One, Variant::Two].map(|variant| VariantFrame::new(self.cell, variant));
        let unknowns = self.displacement.len();
        let (mut energy, mut force, mut shape_force) =
            (0.0, DVector::zeros(unknowns), DVector::zeros(unknowns));
        let (mut motion, mut second) = (Motion::none(), SecondOrder::zero());

        for (element, corners) in topology.corners.as_chunks::<N>().0.iter().enumerate() {
            let patch = topology.patch(element);
            let frame = match patch.variant {
                Variant::One => &frame_one,
                Variant::Two => &frame_two,
            };
            let mut nodes = [Nodal::default(); N];
            for (node, corner) in nodes.iter_mut().zip(corners) {
                *node = nodal(self.mesh, self.cell, &sections, self.displacement, corner);
            }
            let mut first = FirstOrder::zero();
            if let Some(target) = &mut target {
                self.find_motion(&mut motion, patch, frame, corners, &target.speeds);
                for (weight, basis) in &quadrature {
                    let point =
                        QuadraturePoint::new(arithmetic, &density, frame, &nodes, *weight, basis)?;
                    first.add(&point, frame);
                    second.add(&point, &motion, &density, target.tangent);
                }
                target.take(&mut second, element, corners, &patch.modes);
            } else {
                for (weight, basis) in &quadrature {
                    let point =
                        QuadraturePoint::new(arithmetic, &density, frame, &nodes, *weight, basis)?;
                    first.add(&point, frame);
                }
            }
            energy += first.energy;
            scatter(force.as_mut_slice(), corners, &first.force);
            scatter(shape_force.as_mut_slice(), corners, &first.shape_force);
        }
        let design = self.work_of_modes(&shape_force);
        Some(EnergyAndGradient { energy, displacement: force, design })
    }

    #[inline(always)]
    fn find_motion<const N: usize>(
        &self,
        motion: &mut Motion<N>,
        patch: &Patch,
        frame: &VariantFrame,
        corners: &[Corner; N],
        speeds: &[ByFace],
    ) {
        let modes = self.cell.blueprint.modes;
        motion.count = patch.modes.len();
        for (direction, &mode) in motion.directions.iter_mut().zip(&patch.modes) {
            *direction = frame.lattice * self.cell.velocity(modes[mode].direction);
        }
        for (at_node, corner) in motion.speeds.iter_mut().zip(corners) {
            let weights = &self.mesh.row_blends[usize::from(corner.row)].weights;
            let in_column = &speeds[usize::from(corner.column) * modes.len()..];
            for (speed, &mode) in at_node.iter_mut().zip(&patch.modes) {
                *speed = in_column[mode].dot(weights);
            }
        }
    }

    /// ∂E/∂z, from ∂E/∂(each node's reference position).
    #[inline(always)]
    fn work_of_modes(&self, shape_force: &DVector<f64>) -> DVector<f64> {
        let velocities = [Direction::Along, Direction::Across].map(|way| self.cell.velocity(way));
        let mut on_faces = vec![[ByFace::zeros(); 2]; self.mesh.columns.len()];
        for corner in &self.mesh.topology.nodes {
            let weights = &self.mesh.row_blends[usize::from(corner.row)].weights;
            for (sum, velocity) in on_faces[usize::from(corner.column)].iter_mut().zip(&velocities)
            {
                *sum += velocity.dot(&at_node(shape_force, corner)) * weights;
            }
        }
        let mut on_curves = [[Curves::zeros(); 2]; MOST_BLOCKS];
        for ((block, terms), on_faces) in self.mesh.column_terms.iter().zip(on_faces) {
            for (sum, on_faces) in on_curves[*block].iter_mut().zip(on_faces) {
                *sum += on_faces * terms.transpose();
            }
        }
        let work = self.cell.blueprint.modes.iter().map(|mode| {
            let blocks = mode.speeds.iter().zip(&on_curves);
            let work = blocks.map(|(speeds, [along, across])| match mode.direction {
                Direction::Along => speeds.dot(along),
                Direction::Across => speeds.dot(across),
            });
            work.sum()
        });
        DVector::from_vec(work.collect())
    }
}

impl Target<'_> {
    /// Moves one element's derivatives in, and leaves zeros for the next.
    #[inline(always)]
    fn take<const N: usize>(
        &mut self,
        second: &mut SecondOrder<N>,
        element: usize,
        corners: &[Corner; N],
        modes: &[usize],
    ) {
        self.stiffness.add(element, corners, &second.stiffness);
        second.stiffness = [[[0.0; N]; N]; 3];
        let DesignHessian { coupling, design } = &mut *self.hessian;
        let unknowns = coupling.nrows();
        for (k, &mode) in modes.iter().enumerate() {
            scatter(&mut coupling.as_mut_slice()[mode * unknowns..], corners, &second.coupling[k]);
            for (&other, value) in modes[..=k].iter().zip(&second.design[k]) {
                design[(mode, other)] += value;
            }
            (second.coupling[k], second.design[k]) = ([[0.0; N]; 2], Default::default());
        }
    }
}

#[inline(always)]
pub(super) fn nodal(
    mesh: &Mesh,
    cell: &Cell,
    sections: &[Section],
    displacement: &DVector<f64>,
    corner: &Corner,
) -> Nodal {
    let (x, u) = (mesh.position(cell, sections, corner), at_node(displacement, corner));
    [x.x, x.y, u.x, u.y]
}

#[inline(always)]
fn scatter<const N: usize>(global: &mut [f64], corners: &[Corner; N], [x, y]: &Load<N>) {
    for (n, corner) in corners.iter().enumerate() {
        global[2 * corner.node as usize] += x[n];
        global[2 * corner.node as usize + 1] += y[n];
    }
}
