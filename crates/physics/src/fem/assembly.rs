//! One assembler for both elements, every density and every blueprint.

use std::marker::PhantomData;

use nalgebra::{DMatrix, DVector};
use pulp::{Simd, WithSimd};

use super::arithmetic::{Arithmetic, BATCH};
use super::element::{Cubic, Reference, Triangle};
use super::integrand::{Local, Nodes, QuadraturePoint};
use super::mesh::{Placement, at_node};
use super::second_order::{Load, Motion, SecondOrder};
use super::topology::{Corner, Patch};
use super::{Mesh, Stiffness};
use crate::model::{
    ByFace, Cell, Curves, Density, Direction, Element, MAX_BLOCKS, Mat2, Phases, Tangent, Well,
    follows_front,
};

/// A step or a gradient in the displacement u and the design z together.
#[derive(Clone, Debug)]
pub struct JointVector {
    pub displacement: DVector<f64>,
    pub design: DVector<f64>,
}

impl JointVector {
    pub fn dot(&self, other: &Self) -> f64 {
        self.displacement.dot(&other.displacement) + self.design.dot(&other.design)
    }

    pub fn add_scaled(&mut self, scale: f64, other: &Self) {
        self.displacement.axpy(scale, &other.displacement, 1.0);
        self.design.axpy(scale, &other.design, 1.0);
    }
}

/// The energy E(u, z) and its gradient at one state.
#[derive(Clone, Debug)]
pub struct Evaluation {
    pub energy: f64,
    pub gradient: JointVector,
}

/// The second derivatives of E that involve the design.
#[derive(Clone, Debug)]
pub struct DesignHessian {
    /// ∂²E/∂u∂z.
    pub coupling: DMatrix<f64>,
    /// ∂²E/∂z².
    pub design: DMatrix<f64>,
}

/// A state whose energy is to be integrated. Each method gives `None` for an inverted element.
#[derive(Clone, Copy)]
pub struct Assembler<'a> {
    pub mesh: &'a Mesh,
    pub cell: &'a Cell,
    pub phases: &'a Phases,
    pub displacement: &'a DVector<f64>,
}

/// Where second derivatives go.
struct Target<'a> {
    tangent: Tangent,
    stiffness: &'a mut Stiffness,
    hessian: &'a mut DesignHessian,
    /// The speeds of the faces, for each column of grid points and each mode.
    speeds: Vec<ByFace>,
    /// The speed of the front, for each row of grid points and each mode. It is empty if no mode moves it.
    front_speeds: Vec<f64>,
}

/// One pass over the elements, which pulp compiles for each set of vector instructions.
struct Integration<'a, 'b, const N: usize, E, const D: usize, W> {
    assembler: &'a Assembler<'a>,
    element: PhantomData<E>,
    wells: &'a [Well<D, W>],
    target: Option<Target<'b>>,
}

impl<const N: usize, E: Reference<N>, const D: usize, W: Density<D>> WithSimd
    for Integration<'_, '_, N, E, D, W>
{
    type Output = Option<Evaluation>;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> Self::Output {
        self.assembler.sum::<N, E, D>(Arithmetic::of::<S>(), self.wells, self.target)
    }
}

impl Assembler<'_> {
    pub fn energy_and_gradient(&self) -> Option<Evaluation> {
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
        let mut front_speeds = Vec::new();
        if self.cell.blueprint.has_moving_front() {
            for row in &self.mesh.row_blends {
                front_speeds.extend(modes.iter().map(|mode| row.across(&mode.front)));
            }
        }
        stiffness.clear();
        let target = Target { tangent, stiffness, hessian: &mut hessian, speeds, front_speeds };
        let first_order = self.run(Some(target))?;
        stiffness.anchor();
        hessian.design.fill_upper_triangle_with_lower_triangle();
        // The nodes move linearly with Lⁿ, but the design holds its logarithm.
        if let Some(length) = self.cell.blueprint.length_mode() {
            hessian.design[(length, length)] += first_order.gradient.design[length];
        }
        Some(hessian)
    }

    fn run(&self, target: Option<Target<'_>>) -> Option<Evaluation> {
        let is_cubic = self.mesh.topology.grid.element == Element::Cubic;
        let first_order = match self.phases {
            Phases::Finite(wells) if is_cubic => self.integrate::<16, Cubic, 2>(wells, target),
            Phases::Finite(wells) => self.integrate::<3, Triangle, 2>(wells, target),
            Phases::Linear(wells) if is_cubic => self.integrate::<16, Cubic, 2>(wells, target),
            Phases::Linear(wells) => self.integrate::<3, Triangle, 2>(wells, target),
            Phases::Cubic(wells) if is_cubic => self.integrate::<16, Cubic, 3>(wells, target),
            Phases::Cubic(_) => unreachable!("an alloy is meshed with cubics"),
        };
        first_order.filter(|first_order| first_order.energy.is_finite())
    }

    fn integrate<const N: usize, E: Reference<N>, const D: usize>(
        &self,
        wells: &[Well<D, impl Density<D>>],
        target: Option<Target<'_>>,
    ) -> Option<Evaluation> {
        let integration = Integration { assembler: self, element: PhantomData::<E>, wells, target };
        pulp::Arch::new().dispatch(integration)
    }

    #[inline(always)]
    fn sum<const N: usize, E: Reference<N>, const D: usize>(
        &self,
        arithmetic: Arithmetic,
        wells: &[Well<D, impl Density<D>>],
        target: Option<Target<'_>>,
    ) -> Option<Evaluation> {
        let topology = &self.mesh.topology;
        let quadrature = E::quadrature();
        let placement = self.mesh.placement(self.cell);
        let mut energy = 0.0;
        let mut force = DVector::zeros(self.displacement.len());
        let mut shape_force = DVector::zeros(2 * topology.nodes.len());
        let mut second_order = target
            .map(|target| (target, Motion::none(), SecondOrder::new(arithmetic, quadrature.len())));
        let mut locals = vec![Local::default(); quadrature.len()];

        for (element, corners) in topology.corners.as_chunks::<N>().0.iter().enumerate() {
            let patch = topology.patch(element);
            let well = &wells[patch.phase.index()];
            let nodes = gather::<N, D>(self.mesh, &placement, self.displacement, corners);
            // Three short loops over the points keep the processor busier than one long one.
            for (local, (_, basis)) in locals.iter_mut().zip(&quadrature) {
                *local = nodes.slopes::<D>(arithmetic, basis);
            }
            let mut element_energy = 0.0;
            if let Some((target, motion, second)) = &mut second_order {
                self.set_motion(motion, patch, &well.lattice, corners, target);
                for (index, (local, (weight, basis))) in
                    locals.iter_mut().zip(&quadrature).enumerate()
                {
                    let point = QuadraturePoint::new(arithmetic, well, local, *weight)?;
                    element_energy += point.energy();
                    *local = point.flux(&well.lattice);
                    second.set_point(index, &point, basis, motion, &well.density, target.tangent);
                }
                target.add_element(arithmetic, second, element, corners, &patch.modes);
            } else {
                for (local, (weight, _)) in locals.iter_mut().zip(&quadrature) {
                    let point = QuadraturePoint::new(arithmetic, well, local, *weight)?;
                    element_energy += point.energy();
                    *local = point.flux(&well.lattice);
                }
            }
            let mut loads = Nodes::zero();
            for (flux, (_, basis)) in locals.iter().zip(&quadrature) {
                loads.add_loads::<D>(arithmetic, basis, flux);
            }
            energy += element_energy;
            scatter_loads::<N, D>(&loads, corners, &mut shape_force, &mut force);
        }
        let design = self.work_of_modes(&shape_force);
        Some(Evaluation { energy, gradient: JointVector { displacement: force, design } })
    }

    #[inline(always)]
    fn set_motion<const N: usize>(
        &self,
        motion: &mut Motion<N>,
        patch: &Patch,
        lattice: &Mat2,
        corners: &[Corner; N],
        Target { speeds, front_speeds, .. }: &Target<'_>,
    ) {
        let modes = self.cell.blueprint.modes;
        motion.count = patch.modes.len();
        for (k, &mode) in patch.modes.iter().enumerate() {
            let direction = lattice * self.cell.velocity(modes[mode].direction);
            motion.directions[0][k] = direction.x;
            motion.directions[1][k] = direction.y;
        }
        for (at_node, corner) in motion.speeds.iter_mut().zip(corners) {
            let weights = &self.mesh.row_blends[usize::from(corner.row)].weights;
            let in_column = &speeds[usize::from(corner.column) * modes.len()..];
            for (speed, &mode) in at_node.iter_mut().zip(&patch.modes) {
                *speed = in_column[mode].dot(weights);
            }
            if !front_speeds.is_empty() {
                let (block, terms) = &self.mesh.column_terms[usize::from(corner.column)];
                let in_row = &front_speeds[usize::from(corner.row) * modes.len()..];
                for (speed, &mode) in at_node.iter_mut().zip(&patch.modes) {
                    *speed += follows_front(*block, terms) * in_row[mode];
                }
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
                *sum += velocity.dot(&at_node::<2>(shape_force, corner)) * weights;
            }
        }
        let mut on_curves = [[Curves::zeros(); 2]; MAX_BLOCKS];
        for ((block, terms), on_faces) in self.mesh.column_terms.iter().zip(on_faces) {
            for (sum, on_faces) in on_curves[*block].iter_mut().zip(on_faces) {
                *sum += on_faces * terms.transpose();
            }
        }
        let on_front =
            self.cell.blueprint.has_moving_front().then(|| self.force_on_front(shape_force));
        let work = self.cell.blueprint.modes.iter().map(|mode| {
            let on_faces = |way: usize| {
                mode.speeds.iter().zip(&on_curves).map(|(speeds, on)| speeds.dot(&on[way])).sum()
            };
            match mode.direction {
                Direction::Along => on_faces(0),
                Direction::Across => on_faces(1),
                Direction::Forward => on_front.map_or(0.0, |on_front| mode.front.dot(&on_front)),
            }
        });
        DVector::from_vec(work.collect())
    }

    /// The work of each term of each layer's end, if it moves forward at speed one.
    fn force_on_front(&self, shape_force: &DVector<f64>) -> Curves {
        let mesh = self.mesh;
        let velocity = self.cell.velocity(Direction::Forward);
        let mut on_rows = vec![0.0; mesh.rows.len()];
        for corner in &mesh.topology.nodes {
            let (block, terms) = &mesh.column_terms[usize::from(corner.column)];
            on_rows[usize::from(corner.row)] +=
                follows_front(*block, terms) * velocity.dot(&at_node::<2>(shape_force, corner));
        }
        let mut on_front = Curves::zeros();
        for (row, force) in mesh.row_blends.iter().zip(on_rows) {
            let mut of_layer = on_front.row_mut(row.layer);
            of_layer += force * row.terms.transpose();
        }
        on_front
    }
}

impl Target<'_> {
    /// Adds one element's derivatives.
    #[inline(always)]
    fn add_element<const N: usize, const D: usize>(
        &mut self,
        arithmetic: Arithmetic,
        second: &mut SecondOrder<N, D>,
        element: usize,
        corners: &[Corner; N],
        modes: &[usize],
    ) {
        self.stiffness.add(arithmetic, element, second.stiffness());
        let DesignHessian { coupling, design } = &mut *self.hessian;
        let unknowns = coupling.nrows();
        for (k, &mode) in modes.iter().enumerate() {
            scatter(&mut coupling.as_mut_slice()[mode * unknowns..], corners, &second.coupling(k));
        }
        // Only the lower triangle has to be complete.
        for (batch, rows) in modes.chunks(BATCH).enumerate() {
            for (other, columns) in modes.chunks(BATCH).enumerate().take(batch + 1) {
                for (&row, values) in rows.iter().zip(second.design(batch, other)) {
                    for (&column, value) in columns.iter().zip(values) {
                        design[(row, column)] += value;
                    }
                }
            }
        }
    }
}

#[inline(always)]
pub(super) fn gather<const N: usize, const D: usize>(
    mesh: &Mesh,
    placement: &Placement,
    displacement: &DVector<f64>,
    corners: &[Corner],
) -> Nodes<N> {
    let mut nodes = Nodes::zero();
    for (n, corner) in corners[..N].iter().enumerate() {
        let x = mesh.position(placement, corner);
        let u = at_node::<D>(displacement, corner);
        nodes.in_plane[n] = [x.x, x.y, u[0], u[1]];
        if D > 2 {
            nodes.out_of_plane[n] = u[2];
        }
    }
    nodes
}

/// Adds an element's derivatives by the nodes' reference positions, and by their displacements.
#[inline(always)]
fn scatter_loads<const N: usize, const D: usize>(
    loads: &Nodes<N>,
    corners: &[Corner; N],
    shape_force: &mut DVector<f64>,
    force: &mut DVector<f64>,
) {
    let shape_force = shape_force.as_mut_slice().as_chunks_mut::<2>().0;
    let force = force.as_mut_slice().as_chunks_mut::<D>().0;
    for (n, corner) in corners.iter().enumerate() {
        let [x, y, u, v] = loads.in_plane[n];
        let node = corner.node as usize;
        shape_force[node] = [shape_force[node][0] + x, shape_force[node][1] + y];
        for (sum, part) in force[node].iter_mut().zip([u, v, loads.out_of_plane[n]]) {
            *sum += part;
        }
    }
}

#[inline(always)]
fn scatter<const N: usize, const D: usize>(
    global: &mut [f64],
    corners: &[Corner; N],
    load: &Load<N, D>,
) {
    let global = global.as_chunks_mut::<D>().0;
    for (n, corner) in corners.iter().enumerate() {
        for (sum, part) in global[corner.node as usize].iter_mut().zip(load) {
            *sum += part[n];
        }
    }
}
