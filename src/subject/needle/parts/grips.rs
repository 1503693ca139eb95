//! The places at which a hand can take hold of the needle.

use figure::{Freedom, Mark, Panel, shares};
use physics::model::{Place, Variant, Vec2};

use crate::subject::needle::{Configuration, Pull, SampledNeedle};
use crate::subject::{Change, Control, Motion, Scene, add_grip};

/// Adds every grip that this kind of needle has.
pub(crate) fn add(
    panel: &mut Panel,
    scene: &Scene<'_>,
    sampled: &SampledNeedle,
    configuration: Configuration,
) {
    let mut grips = Grips { panel, sampled, configuration };
    grips.add_thickness();
    grips.add_held_length(scene);
    // Without an optimum, the needle would have nothing to spring back to.
    if scene.optimum().is_some_and(|optimum| optimum.converged().is_some()) {
        grips.add_faces();
        grips.add_ends(scene);
    }
}

/// Adds the grips of the laminate's thickness alone.
pub(crate) fn add_thickness(panel: &mut Panel, sampled: &SampledNeedle) {
    Grips { panel, sampled, configuration: Configuration::Reference }.add_thickness();
}

/// The x of the arrow that marks the layer's thickness. It stands in the laminate, and in view.
pub(crate) fn thickness_x(panel: &Panel, sampled: &SampledNeedle) -> f64 {
    let cell = sampled.cell();
    let start = cell.shaped_length();
    start + 0.55 * (panel.x.span.1.min(cell.right_end()) - start)
}

struct Grips<'a> {
    panel: &'a mut Panel,
    sampled: &'a SampledNeedle,
    configuration: Configuration,
}

impl Grips<'_> {
    fn at(&self, along: f64, across: f64) -> Vec2 {
        self.sampled.position(self.configuration, Place { along, across })
    }

    /// Both faces of the flat layer. It grows on both sides, so θ changes by twice the move.
    fn add_thickness(&mut self) {
        let cell = self.sampled.cell();
        let theta = cell.theta;
        let growth = if cell.blueprint.variant == Variant::One { 2.0 } else { -2.0 };
        let along = cell.along(thickness_x(self.panel, self.sampled));
        let middle = self.at(along, -0.5);
        let drag = Control::THETA.drag_to(Freedom::Upward, move |motion| {
            theta + growth * (motion.from.y - middle.y).signum() * motion.shift().y
        });
        let start = cell.along(cell.shaped_length()).midpoint(along);
        let ends = [-1.0, 0.0].map(|across| self.at(along, across));
        add_grip(self.panel, Mark::GripLine(ends.to_vec()), &drag);
        for (across, end) in [-1.0, 0.0].into_iter().zip(ends) {
            let far = end + self.panel.x.span.length() * Vec2::x();
            let face = vec![self.at(start, across), end, far];
            add_grip(self.panel, Mark::GripLine(face), &drag);
            add_grip(self.panel, Mark::Grip(end), &drag);
        }
    }

    /// The length that is a setting: that of a fork, or that of a needle which is held.
    fn add_held_length(&mut self, scene: &Scene<'_>) {
        let cell = self.sampled.cell();
        let (control, along) = match cell.blueprint.crotch() {
            Some(station) => (Control::FORK_LENGTH, cell.blueprint.stations[station].along),
            None if scene.parameters.held_length().is_some() => (Control::NEEDLE_LENGTH, 1.0),
            None => return,
        };
        let length = cell.section(along).x;
        let drag = control.drag_to(Freedom::Sideways, move |motion| length + motion.shift().x);
        self.add_end(along, &drag);
    }

    /// The outer faces, which can be pulled anywhere but at their very ends.
    fn add_faces(&mut self) {
        let blueprint = self.sampled.cell().blueprint;
        if !blueprint.tapers() {
            return;
        }
        // A free face goes on long after it has become level, and a fork is pulled by its prongs.
        let reach = if blueprint.crotch().is_some() { 0.45 } else { 0.85 };
        let middle = if blueprint.has_needle_length() { 0.5 } else { 0.3 };
        let alongs: Vec<_> = shares(24).map(|t| 0.15 + t * (reach - 0.15)).collect();
        for (face, across) in [(0, -1.0), (blueprint.layers.len() - 1, 0.0)] {
            let line: Vec<_> = alongs.iter().map(|&along| self.at(along, across)).collect();
            let stops: Vec<_> = line.iter().map(|at| at.x).zip(alongs.clone()).collect();
            let drag = Control::PULL.drag(Freedom::Upward, move |motion: Motion| {
                let next = stops.partition_point(|&(x, _)| x < motion.from.x - 1e-3);
                let (_, along) = stops[next.min(stops.len() - 1)];
                Change::Pull(Pull::Face { face, along, lift: motion.shift().y })
            });
            let grip = self.at(middle, across);
            add_grip(self.panel, Mark::GripLine(line), &drag);
            add_grip(self.panel, Mark::Grip(grip), &drag);
        }
    }

    /// The tip, and the thick end if the length is free.
    fn add_ends(&mut self, scene: &Scene<'_>) {
        let blueprint = self.sampled.cell().blueprint;
        let has_length = blueprint.has_needle_length() && scene.parameters.held_length().is_none();
        if blueprint.has_single_tip() {
            let freedom = if has_length { Freedom::Both } else { Freedom::Upward };
            let drag =
                Control::PULL.drag(freedom, |motion| Change::Pull(Pull::Tip(motion.shift())));
            let tip = self.at(0.0, 0.0);
            add_grip(self.panel, Mark::Grip(tip), &drag);
        }
        if has_length {
            let pull = |motion: Motion| Change::Pull(Pull::Length(motion.shift().x));
            self.add_end(1.0, &Control::PULL.drag(Freedom::Sideways, pull));
        }
    }

    /// A grip on the cut at `along`. In the reference picture, the mark of the length under the
    /// needle is a grip too.
    fn add_end(&mut self, along: f64, drag: &figure::Drag) {
        let [bottom, middle, top] = [-1.0, -0.5, 0.0].map(|across| self.at(along, across));
        add_grip(self.panel, Mark::Grip(middle), drag);
        add_grip(self.panel, Mark::GripLine(vec![bottom, top]), drag);
        let cell = self.sampled.cell();
        if self.configuration == Configuration::Reference && cell.blueprint.has_needle_length() {
            let end = cell.section(along);
            let below = end.bottom() - super::dimensions::GAP;
            let arrow = [0.0, end.x].map(|x| cell.shear(x, below));
            add_grip(self.panel, Mark::GripLine([&arrow[..], &[bottom]].concat()), drag);
            // Its label hangs under the middle of the arrow.
            let label = [0.42, 0.58].map(|share| cell.shear(share * end.x, below - 0.08));
            add_grip(self.panel, Mark::GripLine(label.to_vec()), drag);
        }
    }
}
