//! One number for the stress of a needle.
//!
//! At a tip or a corner the stress grows without bound as the mesh is refined. Its mean over a square
//! of one period does not, so that mean is what can be quoted.

use super::Deformation;
use super::element::{Cubic, Reference, Triangle};
use super::integrand::Strained;
use crate::model::{Density, Element, Phases, Well};

/// A slice across the whole period.
#[derive(Clone, Copy, Default)]
struct Slice {
    area: f64,
    /// The integral of the stress over it.
    load: f64,
}

impl Deformation {
    /// The greatest mean of the von Mises stress over a piece of the cell that is one period long, in GPa.
    /// A mesh that is folded all over has none.
    pub fn greatest_mean_stress(&self) -> Option<f64> {
        let slices = match &self.phases {
            Phases::Finite(wells) => self.slices(wells),
            Phases::Linear(wells) => self.slices(wells),
            Phases::Cubic(wells) => self.slices(wells),
        };
        Some(greatest_mean(&slices, self.cell.period.y)).filter(|stress| stress.is_finite())
    }

    fn slices<const D: usize>(&self, wells: &[Well<D, impl Density<D>>]) -> Vec<Slice> {
        match self.parameters.element {
            Element::Cubic => self.slices_of::<16, Cubic, D>(wells),
            Element::Triangles => self.slices_of::<3, Triangle, D>(wells),
        }
    }

    /// From left to right, one for each column of quadrature points.
    fn slices_of<const N: usize, E: Reference<N>, const D: usize>(
        &self,
        wells: &[Well<D, impl Density<D>>],
    ) -> Vec<Slice> {
        let (topology, quadrature) = (&self.mesh.topology, E::quadrature());
        let (columns, rows) = topology.cells();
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

/// The greatest mean stress in a run of slices that has this `area`. It is constant within a slice,
/// so the best run starts or ends where a slice does.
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
