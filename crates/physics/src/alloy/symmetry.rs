//! Giving a stretch back the symmetry that the rounding of its cell has broken.

use std::sync::LazyLock;

use base::notation::format;

use super::correspondence::Correspondence;
use super::geometry::{ROUNDING, SAME, Spectrum};
use super::{Mat3, UnitCell, turns};

/// A higher symmetry may move no parameter by more than this many of its typed standard uncertainties.
const MAX_DEVIATIONS: f64 = 2.0;

/// A cell that has been made more symmetric.
pub(super) struct Symmetrised {
    pub cell: UnitCell,
    pub correspondence: Correspondence,
    /// The most by which the stretch of any line has changed.
    pub change: f64,
}

/// The most symmetric cell that rounding could have turned into this one, unless that is this one.
pub(super) fn symmetrised(
    parent: f64,
    cell: &UnitCell,
    chosen: &Correspondence,
) -> Option<Symmetrised> {
    let Average { square, cell, change, .. } = subgroups()
        .iter()
        .filter_map(|group| Average::over(group, parent, cell, chosen))
        .min_by(|a, b| b.order.cmp(&a.order).then(a.change.total_cmp(&b.change)))?;
    let correspondence = Correspondence::of_square(chosen.family, chosen.edges, square)?;
    (change > SAME / 10.0).then_some(Symmetrised { cell, correspondence, change })
}

/// The mean of U² over a group of rotations.
struct Average {
    /// The number of rotations in the group.
    order: usize,
    square: Mat3,
    cell: UnitCell,
    change: f64,
}

impl Average {
    /// The mean over one group, or `None` if it lies further from the typed cell than rounding
    /// explains.
    fn over(
        group: &[Mat3],
        parent: f64,
        typed: &UnitCell,
        chosen: &Correspondence,
    ) -> Option<Self> {
        let square = chosen.stretch * chosen.stretch;
        let sum: Mat3 = group.iter().map(|turn| turn * square * turn.transpose()).sum();
        let mean = sum / group.len() as f64;
        if (mean - square).amax() > 4.0 * ROUNDING {
            return None;
        }
        let [least, _, most] = Spectrum::of(Spectrum::of(mean).root() - chosen.stretch).values;
        let change = most.max(-least);
        let cell =
            typed.with_metric(&(chosen.edges.transpose() * mean * chosen.edges * parent * parent));
        let is_near = change <= ROUNDING && is_within_uncertainties(&cell, typed);
        is_near.then_some(Self { order: group.len(), square: mean, cell, change })
    }
}

fn is_within_uncertainties(nearby: &UnitCell, typed: &UnitCell) -> bool {
    (0..6).all(|place| {
        let shift = (nearby.values[place] - typed.values[place]).abs();
        typed.errors[place] == 0.0 || shift <= MAX_DEVIATIONS * typed.errors[place]
    })
}

/// The 30 groups of rotations that are part of the cube's. Two rotations generate each.
fn subgroups() -> &'static [Vec<Mat3>] {
    static GROUPS: LazyLock<Vec<Vec<Mat3>>> = LazyLock::new(|| {
        let mut groups: Vec<Vec<Mat3>> = Vec::new();
        for (index, first) in turns().iter().enumerate() {
            for second in &turns()[index..] {
                let group = generated([first, second]);
                let is_same = |known: &Vec<Mat3>| {
                    known.len() == group.len() && known.contains(first) && known.contains(second)
                };
                if !groups.iter().any(is_same) {
                    groups.push(group);
                }
            }
        }
        groups
    });
    &GROUPS
}

fn generated(generators: [&Mat3; 2]) -> Vec<Mat3> {
    let mut group = vec![Mat3::identity()];
    let mut next = 0;
    while let Some(&member) = group.get(next) {
        for generator in generators {
            if !group.contains(&(generator * member)) {
                group.push(generator * member);
            }
        }
        next += 1;
    }
    group
}

impl Symmetrised {
    /// A sentence on the change, unless that is too small to show in any result.
    pub fn remark(&self, symmetry: &str) -> Option<String> {
        (self.change > 1e-6).then(|| {
            format!(
                "The cell is nearly more symmetric, so the stretch is taken as {symmetry}. That changes it by at most {}.",
                format::significant(self.change, 1)
            )
        })
    }
}
