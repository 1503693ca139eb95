//! What is said about the transforming crystal.

use base::notation::{Choice, format, listed};
use physics::transform::{Demonstration, Setup, Specimen};

use super::views::runs::charted;
use super::warnings::{coarse_remark, lag_in_words, plate_remark, run_warnings};
use crate::subject::Scene;
use crate::subject::alloy::views::common as alloy;

const MODEL: &str = "A two-dimensional phase field in model units. It is this program's own model, and not that of Conti et al.";

pub(crate) const PLANE_ONLY: &str = "In this plane model one variant fits austenite alone. A real alloy needs twins for that, as the specimen “plate” shows.";

const PLATE_MODEL: &str = "One cut through two of the alloy's variants, as a phase field in model units with isotropic elasticity.";

fn model(scene: &Scene<'_>) -> &'static str {
    if scene.options.experiment.specimen == Specimen::Plate { PLATE_MODEL } else { MODEL }
}

/// The line under the figure. A lag is the first thing that its reader must know.
pub(crate) fn remark(scene: &Scene<'_>) -> &'static str {
    let lag =
        scene.results.transform.snapshot.as_ref().and_then(|snapshot| lag_in_words(snapshot.lag));
    lag.unwrap_or(model(scene))
}

pub(crate) fn details(scene: &Scene<'_>) -> Vec<String> {
    let snapshot = scene.results.transform.snapshot.as_ref();
    let warnings = snapshot
        .map(|snapshot| run_warnings(snapshot.lag, snapshot.plate, &snapshot.request.setup));
    let own = [model(scene)].into_iter().chain(warnings.unwrap_or_default());
    own.map(str::to_owned).chain(pin_warnings(scene)).collect()
}

/// What makes the pinned runs doubtful. A warning that several of them share stands once.
pub(crate) fn pin_warnings(scene: &Scene<'_>) -> Vec<String> {
    let mut all: Vec<(Vec<String>, String)> = Vec::new();
    let Some(snapshot) = &scene.results.transform.snapshot else { return Vec::new() };
    let names = charted(scene, snapshot).into_iter().skip(1).filter_map(|run| run.name);
    for (name, (run, request)) in names.zip(scene.options.charted_pins(scene.parameters).flatten())
    {
        let known = scene.results.transform.pinned.iter().find(|known| known.request == request);
        let is_plate = request.setup.specimen == Specimen::Plate;
        let alloy = is_plate.then(|| run.alloy.lattice.analyse().ok()).flatten();
        let of_alloy = alloy.iter().flat_map(|alloy| alloy.warnings());
        let of_run = known.iter().flat_map(|known| &known.warnings);
        for warning in of_run.chain(of_alloy).cloned().chain(run.experiment.remark()) {
            match all.iter_mut().find(|(_, known)| *known == warning) {
                Some((names, _)) => names.push(format!("“{name}”")),
                None => all.push((vec![format!("“{name}”")], warning)),
            }
        }
    }
    let sentence = |(names, warning): (Vec<String>, String)| {
        let runs = if names.len() == 1 { "run" } else { "runs" };
        format!("Pinned {runs} {}: {warning}", listed(names.iter().map(String::as_str)))
    };
    all.into_iter().map(sentence).collect()
}

pub(crate) fn sentence(scene: &Scene<'_>) -> &'static str {
    let experiment = &scene.options.experiment;
    let step = scene.results.transform.snapshot.as_ref().map_or(0, |snapshot| snapshot.now.step);
    let setup = experiment.plain_setup(scene.parameters);
    let known =
        coarse_remark(&setup).or(difference(&setup).filter(|_| step > 3000)).or_else(|| {
            let snapshot = scene
                .results
                .transform
                .snapshot
                .as_ref()
                .filter(|_| experiment.demonstration() != Some(Demonstration::PlateLoop))?;
            plate_remark(
                snapshot.plate.filter(|plate| plate.measures.is_some())?,
                &snapshot.request.setup,
            )
        });
    known.or(experiment.demonstration().map(|shown| shown.line(step))).unwrap_or(match experiment.specimen {
        Specimen::Bar => "Cool the bar, pull it, let go and warm it again. Or press a demonstration, and watch.",
        Specimen::Grain => "Cool this crystal in its rigid frame. It cannot change its shape, so it fills with twins.",
        Specimen::Polycrystal => "Cool these grains in their rigid frame. Each fills with twins along its own axes.",
        Specimen::Interface => "Flat layers narrow to needles by themselves. The red line is the optimal needle, computed with the block's edge fixed.",
        Specimen::Plate => "Cool your alloy to about −0.3. A twinned plate grows, and finds its habit plane by itself. The red line is the theory's.",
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
        (&scene.options.experiment, scene.options.experiment.plain_setup(scene.parameters));
    let (specimen, conditions) = (setup.specimen, experiment.conditions());
    let number = |value| format::short(format::rounded(value, 3));
    let is_plate = specimen == Specimen::Plate;
    let pull = match conditions.grip {
        Some(grip) => {
            format!("grip at {} % strain", format::fixed(100.0 * grip * setup.full_strain(), 1))
        }
        None => format!("load {}", format::fixed(conditions.load, 2)),
    };
    let parts = [
        (!is_plate).then(|| format!("δ = {}", format::short(setup.delta))),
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
        specimen.takes_load().then_some(pull),
        Some(format!("step {}", format::count(experiment.position() as usize))),
    ];
    let alloy = if is_plate { alloy::given(scene, true) } else { Vec::new() };
    [specimen.word().to_owned()]
        .into_iter()
        .chain(alloy)
        .chain(parts.into_iter().flatten())
        .collect()
}
