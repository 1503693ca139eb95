//! Where the optimisation of a needle starts.

use std::sync::Arc;

use nalgebra::{DVector, dvector};

use super::problem::{Problem, State};
use super::warm::{Level, Seed, Trend, WarmStart, with_remainder};
use crate::model::{
    Cell, Design, Element, Inputs, MAX_FACES, Mat2, Model, Parameters, Place, Section, Variant,
    Vec2, rotation,
};

/// How deep blunt layers dent the left block, in periods. A load of period one dies away over about 1/π.
const DENT_DEPTH: f64 = 0.3;

impl WarmStart for Parameters {
    /// The elastic remainder goes as δ², so at this distance the old one is off by about half of itself.
    const NEAR: f64 = 0.25;
    const MAX_AHEAD: f64 = 8.0;

    fn level(&self) -> u8 {
        self.level
    }

    fn position(&self) -> DVector<f64> {
        let fork = if self.blueprint().is_forked() { self.fork_length } else { None };
        let held = self.held_length().or(fork.map(|fork| fork * self.delta));
        dvector![self.delta.ln(), self.theta, held.map_or(0.0, f64::ln)]
    }

    fn is_comparable(&self, other: &Self) -> bool {
        let rest = |p: &Self| Inputs {
            delta: 0.0,
            theta: 0.0,
            needle_length: p.held_length().map(|_| 0.0),
            fork_length: None,
            ..**p
        };
        rest(self) == rest(other)
    }

    /// The displacement in which variant 1 is unstrained: turned by Q in the left block, and by the
    /// law of bending along the needle. Variant 2 spans what is left of the period.
    fn rigid(problem: &Problem, design: &Design) -> DVector<f64> {
        let cell = Cell::new(&problem.parameters, design);
        let twinning = problem.parameters.twinning();
        let model = problem.parameters.model;
        let blueprint = cell.blueprint;
        let stretch = twinning.stretch(Variant::One);
        // F − V for variant 1, turned by an angle.
        let excess = |angle: f64| {
            let turned = match model {
                Model::Finite => rotation(angle) * stretch,
                Model::Linear => stretch + Mat2::new(0.0, -angle, angle, 0.0),
            };
            turned - twinning.average()
        };
        let left_turn = match model {
            Model::Finite => twinning.left_rotation(),
            Model::Linear => twinning.bending(1.0),
        };
        let left = excess(left_turn);
        // The law of bending is of first order in δ, and variant 2 takes up its error. At a cusp that
        // layer is too thin to do so, so there the law is scaled to meet the block's exact turn.
        let correction = if blueprint.swings() { left_turn / twinning.bending(1.0) } else { 1.0 };
        let bending = |share: f64| correction * twinning.bending(share);

        // March from the tip along the bottom face, which always borders on variant 1.
        let bottom_of = |section: &Section| cell.shear(section.x, section.bottom());
        let mut last = cell.section(0.0);
        let mut on_bottom = Vec2::zeros();
        // What each face moves by, beyond the bottom one.
        let sawtooth = |section: &Section| {
            let (share, rest) = (section.share(), section.share_of(Variant::Two));
            let across_one = excess(bending(share)) * cell.period;
            let mut faces = [Vec2::zeros(); MAX_FACES + 1];
            for layer in 0..blueprint.layers.len() - 1 {
                let thickness = section.layer_thickness(layer);
                let weight = match blueprint.variant_in(section.block, layer) {
                    Some(Variant::One) => thickness,
                    Some(Variant::Two) | None => -share * thickness / rest.max(f64::MIN_POSITIVE),
                };
                faces[layer + 1] = faces[layer] + weight * across_one;
            }
            faces
        };
        let at_end = sawtooth(&last);
        let sections = problem.mesh.placement(&cell).sections;
        let mut faces = Vec::with_capacity(sections.len());
        for section in sections {
            if section.block == 0 {
                // Layers that end bluntly dent the block, and the dents fade.
                let middle = at_end[1] / 2.0;
                let dent = (section.x / DENT_DEPTH).exp();
                faces.push(
                    at_end.map(|tooth| left.column(0) * section.x + middle.lerp(&tooth, dent)),
                );
            } else {
                let bend = bending((last.share() + section.share()) / 2.0);
                on_bottom += excess(bend) * (bottom_of(&section) - bottom_of(&last));
                last = section;
                faces.push(sawtooth(&section).map(|tooth| on_bottom + tooth));
            }
        }
        let in_plane = |column: usize, Place { across, .. }| {
            let (layer, share) = blueprint.layer_at(across);
            faces[column][layer].lerp(&faces[column][layer + 1], share)
        };
        if problem.parameters.is_alloy() {
            problem.mesh.tabulate(|column, place| in_plane(column, place).push(0.0))
        } else {
            problem.mesh.tabulate(in_plane)
        }
    }

    fn predicted_design(&self, latest: &Seed, trend: Option<Trend<'_, Self>>) -> Design {
        let mut design = latest.design_for(self);
        if let Some(Trend { earlier, ahead }) = trend {
            design.0 += ahead * (&design.0 - earlier.design_for(self).0);
        }
        constrained(self, design)
    }
}

impl Seed {
    /// The seed's design, with its length scaled by the law Lⁿ ∝ 1/δ.
    fn design_for(&self, parameters: &Parameters) -> Design {
        let scale = parameters.nominal_length() / self.parameters.nominal_length();
        with_log_length(parameters, self.design.clone(), |length| length + scale.ln())
    }

    /// This answer carried to the next finer mesh. Triangles converge at second order, so the design
    /// will change by a quarter of its change since the level `before`. Coarse meshes converge more
    /// slowly, so 0.3 is used.
    pub fn refined(&self, before: Option<&Self>, problem: &Problem) -> Self {
        let mut design = self.design.clone();
        if self.parameters.element == Element::Triangles
            && let Some(before) = before
        {
            design.0 += 0.3 * (&self.design.0 - &before.design.0);
        }
        self.transferred(problem, constrained(&problem.parameters, design))
    }

    fn add_scaled(&mut self, scale: f64, other: &Self) {
        self.design.0.axpy(scale, &other.design.0, 1.0);
        self.remainder.axpy(scale, &other.remainder, 1.0);
    }
}

impl Level {
    /// Notes how far the last answer lies from its start `refined`.
    pub fn remember_correction(&mut self, refined: &Seed) {
        if let Some(mut correction) = self.answers.latest.as_deref().cloned() {
            correction.add_scaled(-1.0, refined);
            self.corrections.push(Arc::new(correction));
        }
    }

    /// The start `refined` with the correction that is to be expected, if a near one is known.
    pub fn corrected(&self, refined: &Seed) -> Option<State> {
        let parameters = &self.problem.parameters;
        let latest = self.corrections.near(parameters)?;
        let mut start = refined.clone();
        start.add_scaled(1.0, latest);
        if let Some(Trend { earlier, ahead }) = self.corrections.trend(parameters) {
            start.add_scaled(ahead, latest);
            start.add_scaled(-ahead, earlier);
        }
        Some(with_remainder(&self.problem, constrained(parameters, start.design), &start.remainder))
    }
}

/// The start of a replay: a straight wedge, far enough from the optimum for the descent to be seen.
///
/// A length that is optimised starts well short of the optimum: at 2 in the standard case. Thick
/// needles start longer, because a short one would slide into the blunt end, which is a minimum too.
pub(super) fn wedge(parameters: &Parameters) -> Design {
    // The nominal length is 6.6 in the standard case, and the start reaches 0.8 of it at θ = 0.95.
    let share = 2.0 / 6.6 + 0.7 * (parameters.theta - 0.25).max(0.0);
    let short =
        with_log_length(parameters, Design::wedge(parameters), |length| length + share.ln());
    constrained(parameters, short)
}

/// `design` with the length that the parameters hold, and no longer than the cell allows.
pub(super) fn constrained(parameters: &Parameters, design: Design) -> Design {
    with_log_length(parameters, design, |length| {
        parameters.held_length().map_or(length, f64::ln).min(parameters.longest_needle().ln())
    })
}

/// Changes ln Lⁿ, if the design has it.
fn with_log_length(
    parameters: &Parameters,
    mut design: Design,
    change: impl Fn(f64) -> f64,
) -> Design {
    if let Some(part) = parameters.blueprint().length_mode() {
        design.0[part] = change(design.0[part]);
    }
    design
}

pub(super) fn from_design<P: WarmStart>(problem: &Problem<P>, design: Design) -> State {
    let mut state = State { displacement: P::rigid(problem, &design), design };
    // Between steep faces the guess can fold a thin layer. The average shear alone never does.
    for _ in 0..6 {
        if problem.value(&state).is_some() {
            break;
        }
        state.displacement /= 2.0;
    }
    state
}
