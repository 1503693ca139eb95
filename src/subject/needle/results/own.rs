//! A needle of the user's making: shaped or pulled by hand, and then let go.

use std::sync::Arc;

use base::watch::{Cancelled, Watch};
use nalgebra::DVector;
use physics::fem::Deformation;
use physics::model::{Cell, Design, Direction, Parabolas, Parameters, Vec2};
use physics::solve::{Method, Solver};
use serde::{Deserialize, Serialize};

use crate::subject::needle::{History, Recording, SampledNeedle};

/// The finest mesh whose solves keep up with a handle or a slider.
const MAX_QUICK_LEVEL: u8 = 4;

/// How a hand holds the needle away from its optimum. All distances are in periods.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Pull {
    /// The thick end is moved to the right by this much.
    Length(f64),
    /// The tip is moved, and the laminate stays where it is.
    Tip(Vec2),
    /// One face is lifted at one place.
    Face { face: usize, along: f64, lift: f64 },
}

/// The shape of a needle of the user's making.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum OwnFaces {
    Parabolas(Parabolas),
    Pulled(Pull),
}

impl OwnFaces {
    fn design(self, optimum: &Deformation) -> Design {
        match self {
            Self::Parabolas(parabolas) => parabolas.design(),
            Self::Pulled(pull) => pull.design(optimum),
        }
    }
}

impl Pull {
    /// The `along` of a cut through the laminate.
    const IN_LAMINATE: f64 = 1.5;
    /// The most by which a pull moves anything up or down, in periods.
    const MAX_LIFT: f64 = 0.5;
    /// The share of its thinnest opening that each layer keeps, so that no element is crushed.
    const MARGIN: f64 = 0.3;

    /// The optimum's design, pulled as far as it stays a valid needle.
    fn design(self, optimum: &Deformation) -> Design {
        let Deformation { parameters, design, cell, .. } = optimum;
        let wanted = match self {
            Self::Length(shift) => lengthening(optimum, shift),
            Self::Tip(shift) => {
                lengthening(optimum, -shift.x) + lifting(optimum, 0, Self::IN_LAMINATE, -shift.y)
            }
            Self::Face { face, along, lift } => lifting(optimum, face, along, lift),
        };
        let least = Self::MARGIN * cell.narrowest().opening.min(1.0);
        let shares = (0..=100).rev().map(|step| f64::from(step) / 100.0);
        let mut pulled = shares.map(|share| Design(&design.0 + share * &wanted));
        let is_valid = |pulled: &Design| Cell::new(parameters, pulled).narrowest().opening >= least;
        pulled.find(is_valid).unwrap_or_else(|| design.clone())
    }
}

/// The change of the design that makes the needle longer by `shift`, if its length is free.
fn lengthening(
    Deformation { parameters, design, cell, .. }: &Deformation,
    shift: f64,
) -> DVector<f64> {
    let mut change = DVector::zeros(design.0.len());
    if let Some(mode) = cell.blueprint.length_mode()
        && parameters.held_length().is_none()
    {
        let length = cell.shaped_length();
        let longest = parameters.longest_needle().max(length);
        change[mode] = ((length + shift).clamp(0.25 * length, longest) / length).ln();
    }
    change
}

/// The least change of the design that lifts a face at `along`. The bulges' slopes are orthogonal and
/// equally large, so the face then bends as a plucked string does.
fn lifting(optimum: &Deformation, face: usize, along: f64, lift: f64) -> DVector<f64> {
    let Deformation { parameters, design, cell, .. } = optimum;
    let speed = |mode: usize, _| {
        if cell.blueprint.modes[mode].direction != Direction::Across {
            return 0.0;
        }
        let mut moved = design.clone();
        moved.0[mode] += 1.0;
        let moved = Cell::new(parameters, &moved);
        let rise = |along| moved.section(along).faces[face] - cell.section(along).faces[face];
        // The ends of the face stay where they are, unless the laminate itself is lifted.
        let moves_ends = rise(0.0).abs() + rise(Pull::IN_LAMINATE).abs() > 1e-9;
        if moves_ends && along < 1.0 { 0.0 } else { rise(along) }
    };
    let speeds = DVector::from_fn(design.0.len(), speed);
    let lift = lift.clamp(-Pull::MAX_LIFT, Pull::MAX_LIFT);
    lift / speeds.norm_squared().max(1e-12) * speeds
}

/// A needle of the user's making, and the optimum on the same mesh.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct OwnNeedle {
    pub faces: OwnFaces,
    pub sampled: Arc<SampledNeedle>,
    pub optimum: Arc<SampledNeedle>,
}

impl OwnNeedle {
    /// The equilibrium of one shape. A `known` optimum is not solved again, if it is the right one.
    pub fn solve(
        solver: &mut Solver,
        parameters: &Parameters,
        faces: OwnFaces,
        known: Option<&Self>,
        watch: &dyn Watch,
    ) -> Result<Self, Cancelled> {
        let optimum = match known.filter(|known| known.optimum.answers(parameters)) {
            Some(known) => Arc::clone(&known.optimum),
            None => SampledNeedle::finished(solver.solve_quickly(parameters, watch)?),
        };
        let best = &optimum.deformation;
        let held = solver.hold(&best.parameters, faces.design(best), watch)?;
        Ok(Self { faces, sampled: SampledNeedle::finished(held), optimum })
    }

    /// The same problem on a mesh coarse enough to follow a handle.
    pub fn quick(parameters: &Parameters) -> Parameters {
        parameters.at_level(parameters.level.min(MAX_QUICK_LEVEL))
    }

    /// The energy above the optimum, as a share of it, if both are known.
    pub fn excess(&self) -> Option<f64> {
        let is_known = self.optimum.converged().is_some() && self.sampled.caveat().is_none();
        is_known.then(|| self.sampled.energy / self.optimum.energy - 1.0)
    }
}

/// The way of a needle that has been let go, back to the optimum.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Spring {
    /// The optimiser's steps.
    pub history: History,
    /// The needles to show, of which there is at least one. Each has the number of steps that lie behind it.
    pub frames: Vec<(usize, Arc<SampledNeedle>)>,
}

impl Spring {
    /// The shapes between the optimiser's iterates, in all. Its first step alone goes most of the way,
    /// and would be seen as a jump.
    const SHAPES_BETWEEN: f64 = 20.0;

    /// Runs the optimiser from a shape. It is `None` if that ends before its first step.
    pub fn of(
        solver: &mut Solver,
        own: &OwnNeedle,
        watch: &dyn Watch,
    ) -> Result<Option<Self>, Cancelled> {
        let Deformation { parameters, design, .. } = &*own.sampled.deformation;
        let method = Method::FromShape(design.clone());
        let Some(recording) = Recording::of(solver, parameters, method, watch)? else {
            return Ok(None);
        };
        let designs: Vec<_> =
            recording.iterates.iter().map(|(_, needle)| &needle.deformation.design.0).collect();
        let way: f64 = designs.array_windows().map(|[from, to]| (*to - *from).norm()).sum();
        let mut frames = Vec::new();
        for (index, (_, iterate)) in recording.iterates.iter().enumerate() {
            frames.push((index, Arc::clone(iterate)));
            let Some(&next) = designs.get(index + 1) else { break };
            let step = next - designs[index];
            let count = (Self::SHAPES_BETWEEN * step.norm() / way).round() as u32;
            for part in 1..count {
                let between = Design(designs[index] + f64::from(part) / f64::from(count) * &step);
                let held = solver.hold(parameters, between, watch)?;
                if held.is_converged() {
                    frames.push((index, SampledNeedle::finished(held)));
                }
            }
        }
        Ok(Some(Self { history: recording.history(), frames }))
    }
}

#[cfg(test)]
mod tests {
    use base::watch::uncancelled;
    use physics::model::Needle;
    use test_support::assert_close;

    use super::*;
    use crate::testing::case;

    fn pulled(needle: Needle, pull: Pull) -> (Solver, OwnNeedle) {
        let parameters = case(|p| (p.needle, p.level) = (needle, 3));
        let mut solver = Solver::default();
        let own = OwnNeedle::solve(&mut solver, &parameters, OwnFaces::Pulled(pull), None, &());
        (solver, uncancelled(own))
    }

    #[test]
    fn a_face_of_every_kind_follows_the_hand_costs_energy_and_springs_back() {
        for needle in [Needle::Paper, Needle::Free, Needle::Reverse, Needle::Forked, Needle::Best] {
            let (mut solver, own) = pulled(needle, Pull::Face { face: 0, along: 0.4, lift: -0.02 });
            let rise = |along| {
                own.sampled.cell().section(along).bottom()
                    - own.optimum.cell().section(along).bottom()
            };
            assert_close(rise(0.4), -0.02, 1e-9);
            assert!(rise(0.0).abs() + rise(1.5).abs() < 1e-12, "{needle:?}");
            assert!(own.excess().unwrap() > 1e-3, "{needle:?}");
            let spring = uncancelled(Spring::of(&mut solver, &own, &())).unwrap();
            assert!(spring.frames.len() > 15, "{needle:?}");
            let (_, last) = spring.frames.last().unwrap();
            assert_close(last.energy, own.optimum.energy, 1e-7);
        }
    }

    #[test]
    fn the_length_and_the_tip_follow_the_hand() {
        let (_, own) = pulled(Needle::Paper, Pull::Length(2.0));
        assert_close(
            own.sampled.cell().shaped_length(),
            own.optimum.cell().shaped_length() + 2.0,
            1e-9,
        );
        let (_, own) = pulled(Needle::Paper, Pull::Tip(Vec2::new(1.0, 0.1)));
        let [held, best] = [&own.sampled, &own.optimum].map(|needle| needle.cell().section(1.0));
        assert_close(held.x, best.x - 1.0, 1e-9);
        assert_close(held.top(), best.top() - 0.1, 1e-9);
    }

    #[test]
    fn a_wild_pull_stops_at_a_valid_needle() {
        for size in [-1e4, 1e4] {
            let face = Pull::Face { face: 1, along: 0.3, lift: size };
            for pull in [Pull::Length(size), Pull::Tip(Vec2::repeat(size)), face] {
                let (_, own) = pulled(Needle::Paper, pull);
                assert!(own.excess().is_some_and(|excess| excess > 0.05), "{pull:?}");
            }
        }
    }
}
