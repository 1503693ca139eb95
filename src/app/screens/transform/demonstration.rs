//! Starting a demonstration.

use physics::alloy::AlloyPreset;
use physics::transform::Demonstration;

use crate::app::{Action, Shared};
use crate::settings::Draft;
use crate::subject::Control;
use crate::subject::alloy::{AlloyOptions, Lattice};
use crate::subject::transform::{Experiment, PinnedRun};

/// Ni-Ti, and Ti₅₀Ni₃₉Pd₁₁, whose λ₂ is 1.0002. The user's own alloy runs beside them, and stays as it is.
fn rivals(experiment: &Experiment, own: &AlloyOptions) -> Vec<PinnedRun> {
    let rivals = [("ni-ti", None, 1), ("Ti50Ni39Pd11", Some(2), 2)].into_iter().filter_map(
        |(name, twin, habit)| {
            let lattice = Lattice::of(AlloyPreset::named(name).ok()?);
            (lattice != own.lattice).then(|| AlloyOptions {
                lattice,
                twin,
                habit,
                ..AlloyOptions::default()
            })
        },
    );
    let whole = Experiment { step: None, ..experiment.clone() };
    rivals.map(|alloy| PinnedRun::new(&whole, &Default::default(), &alloy)).collect()
}

pub fn start(demonstration: Demonstration, shared: &mut Shared) {
    let (before, pins) = (shared.document.parameters, shared.document.options.pinned_runs.clone());
    let started = shared.document.edit(|Draft { inputs, options, .. }| {
        let fresh = options.experiment.fresh(demonstration.specimen());
        options.experiment = Experiment { programme: demonstration.programme(), ..fresh };
        // At a weaker shear, the energy of the walls keeps the needle short.
        if demonstration == Demonstration::Needle {
            (inputs.delta, inputs.theta) = (0.2, 0.25);
        }
        if demonstration == Demonstration::PlateLoop {
            options.pinned_runs.0 = rivals(&options.experiment, &options.alloy);
        }
    });
    if shared.document.parameters != before {
        shared.notices.tell("This demonstration sets δ to 0.2 and θ to 0.25.");
    }
    if pins.0.iter().any(|pin| !shared.document.options.pinned_runs.0.contains(pin)) {
        shared.notices.tell("This demonstration replaces your pinned runs. Undo brings them back.");
    }
    shared.actions.extend(started.map(|()| Action::Press(Control::PLAY)));
}
