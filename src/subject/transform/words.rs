//! What is said about the transforming crystal.

use crate::notation::{Choice, format};
use crate::subject::Scene;
use crate::transform::{Setup, Specimen};

pub(crate) const MODEL: &str = "A two-dimensional phase field in model units. It is this program's own model, and not that of Conti et al.";

pub(crate) fn sentence(scene: &Scene<'_>) -> &'static str {
    let experiment = &scene.options.experiment;
    let step = scene.results.transform.snapshot.as_ref().map_or(0, |snapshot| snapshot.now.step);
    let known = difference(&experiment.setup(scene.parameters)).filter(|_| step > 3000);
    known.or(experiment.demonstration().map(|shown| shown.line(step))).unwrap_or(match experiment.specimen {
        Specimen::Bar => "Cool the bar, pull it, let go and warm it again. Or press a demonstration, and watch.",
        Specimen::Grain => "Cool this crystal in its rigid frame. It cannot change its shape, so it fills with twins.",
        Specimen::Polycrystal => "Cool these grains in their rigid frame. Each fills with twins along its own axes.",
        Specimen::Interface => "Flat layers narrow to needles by themselves. The red line is the optimal needle, computed with the block's edge fixed.",
    })
}

/// Why the grown needle is unlike the optimiser's, where that is known.
fn difference(setup: &Setup) -> Option<&'static str> {
    match (setup.delta, setup.theta) {
        _ if setup.specimen != Specimen::Interface => None,
        (_, 0.5..) => Some(
            "With this much green, the block grows into the layers and no needles form. The red line assumes a fixed block.",
        ),
        (..0.145, _) => Some(
            "The grown needle is shorter, because its walls have energy. The red line ignores that energy, which matters at a weak shear.",
        ),
        (0.25.., 0.25..) => Some(
            "At this strong shear the grown needle keeps a blunt tip. The red line assumes a sharp one.",
        ),
        _ => None,
    }
}

pub(crate) fn given(scene: &Scene<'_>) -> Vec<String> {
    let (experiment, setup) =
        (&scene.options.experiment, scene.options.experiment.setup(scene.parameters));
    let (specimen, conditions) = (setup.specimen, experiment.conditions());
    let number = |value| format::short(format::rounded(value, 3));
    let parts = [
        Some(specimen.word().to_owned()),
        Some(format!("δ = {}", format::short(setup.delta))),
        Some(if specimen == Specimen::Interface {
            format!("θ = {}", format::short(setup.theta))
        } else {
            format!("seed {}", setup.seed)
        }),
        setup.friction.map(|friction| format!("friction {}", number(friction))),
        (setup.fineness != 1.0).then(|| format!("fineness {}", number(setup.fineness))),
        specimen
            .takes_temperature()
            .then(|| format!("temperature {}", format::fixed(conditions.temperature, 2))),
        specimen.takes_load().then(|| format!("load {}", format::fixed(conditions.load, 2))),
        Some(format!("step {}", format::count(experiment.position() as usize))),
    ];
    parts.into_iter().flatten().collect()
}
