//! What is said about the transforming crystal, and about what makes its numbers doubtful.

use base::notation::{Choice, format, listed};
use physics::transform::{Demonstration, GrownPlate, Lag, PlateKind, Setup, Specimen};

use super::Snapshot;
use super::views::curves::charted;
use crate::subject::Scene;
use crate::subject::alloy::views::common as alloy;

const MODEL: &str = "A simplified simulation, in model units. It is not the model of Conti et al.";

pub(crate) const PLANE_ONLY: &str = "In this plane model one variant fits austenite alone. A real alloy needs twins for that, as the specimen “plate” shows.";

const PLATE_MODEL: &str = "One cut through two of the alloy's variants, as a phase field in model units with isotropic elasticity.";

fn model(scene: &Scene<'_>) -> &'static str {
    if scene.options.experiment.specimen == Specimen::Plate { PLATE_MODEL } else { MODEL }
}

/// The line under the figure. A lag is the first thing that its reader must know.
pub(crate) fn remark(scene: &Scene<'_>) -> &'static str {
    scene.snapshot().and_then(|snapshot| lag_in_words(snapshot.lag)).unwrap_or(model(scene))
}

pub(crate) fn details(scene: &Scene<'_>) -> Vec<String> {
    let warnings = scene.snapshot().map(Snapshot::warnings);
    let own = [model(scene)].into_iter().chain(warnings.unwrap_or_default());
    own.map(str::to_owned).chain(pin_warnings(scene)).collect()
}

/// What makes the pinned runs doubtful. A warning that several of them share stands once.
pub(crate) fn pin_warnings(scene: &Scene<'_>) -> Vec<String> {
    let mut all: Vec<(Vec<String>, String)> = Vec::new();
    let Some(snapshot) = scene.snapshot() else { return Vec::new() };
    let names = charted(scene, snapshot).into_iter().skip(1).filter_map(|run| run.name);
    for (name, (run, request)) in names.zip(scene.options.charted_pins().flatten()) {
        let known = scene.results.transform.pinned.iter().find(|known| known.request == request);
        let is_plate = request.setup.specimen == Specimen::Plate;
        let alloy = if is_plate { run.alloy.lattice.analyse().ok() } else { None };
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

/// The steps that a needle gets to grow, before the sentence says why it is unlike the optimal one.
const GROWING_STEPS: u32 = 3000;

pub(crate) fn sentence(scene: &Scene<'_>) -> &'static str {
    let experiment = &scene.options.experiment;
    let step = scene.snapshot().map_or(0, |snapshot| snapshot.now.step);
    let setup = experiment.plain_setup(scene.parameters);
    let demonstration = experiment.demonstration();
    if let Some(remark) = coarse_remark(&setup) {
        return remark;
    }
    if step > GROWING_STEPS
        && let Some(reason) = reason_for_difference(&setup)
    {
        return reason;
    }
    if demonstration != Some(Demonstration::PlateLoop)
        && let Some(snapshot) = scene.snapshot()
        && let Some(remark) = measured_plate_remark(snapshot.plate, &snapshot.request.setup)
    {
        return remark;
    }
    if let Some(demonstration) = demonstration {
        return demonstration.line(step);
    }
    match experiment.specimen {
        Specimen::Bar => {
            "Cool the bar, pull it, let go and warm it again. Or press a demonstration, and watch."
        }
        Specimen::Grain => {
            "Cool this crystal in its rigid frame. It cannot change its shape, so it fills with twins."
        }
        Specimen::Polycrystal => {
            "Cool these grains in their rigid frame. Each fills with twins along its own axes."
        }
        Specimen::Interface => {
            "Flat layers narrow to needles by themselves. The red line is the optimal needle, computed with the block's edge fixed."
        }
        Specimen::Macrotwin => {
            "Two laminates meet at right angles, and their layers narrow to needles."
        }
        Specimen::Plate => {
            "Cool your alloy to about −0.3. A twinned plate grows, and finds its habit plane by itself. The red line is the theory's."
        }
    }
}

/// Why the grown needle is unlike the optimiser's, where that is known.
fn reason_for_difference(setup: &Setup) -> Option<&'static str> {
    if setup.specimen != Specimen::Interface {
        return None;
    }
    match (setup.delta, setup.theta) {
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
    let experiment = &scene.options.experiment;
    let setup = scene.options.experiment.plain_setup(scene.parameters);
    let specimen = setup.specimen;
    let conditions = experiment.conditions();
    let number = |value| format::short(format::rounded(value, 3));
    let pull = match conditions.grip {
        Some(grip) => {
            format!("grip at {} % strain", format::fixed(100.0 * grip * setup.full_strain(), 1))
        }
        None => format!("load {}", format::fixed(conditions.load, 2)),
    };
    let mut parts = vec![specimen.word().to_owned()];
    if specimen == Specimen::Plate {
        parts.extend(alloy::given(scene));
    } else {
        parts.push(format!("δ = {}", format::short(setup.delta)));
    }
    if specimen.starts_with_layers() {
        parts.push(format!("θ = {}", format::short(setup.theta)));
    } else {
        parts.push(format!("seed {}", setup.seed));
    }
    if specimen == Specimen::Macrotwin {
        parts.push(format!("periods {} and {}", setup.left_periods, Setup::RIGHT_PERIODS));
    }
    parts.extend(setup.friction.map(|friction| format!("friction {}", number(friction))));
    if setup.fineness != 1.0 {
        parts.push(format!("fineness {}", number(setup.fineness)));
    }
    if specimen.takes_temperature() {
        parts.push(format!("temperature {}", format::fixed(conditions.temperature, 2)));
    }
    if specimen.takes_load() {
        parts.push(pull);
    }
    parts.push(format!("step {}", format::count(experiment.position() as usize)));
    parts
}

const BEHIND_LOAD: &str = "The bar lags far behind this fast pull, so its loop is wider than the material's own. A slow pull by the grip avoids that.";
const BEHIND_TEMPERATURE: &str = "The crystal lags far behind this fast change of temperature, so it seems to transform later than it would.";
const BEHIND_BOTH: &str = "The bar lags far behind this fast pull and this fast change of temperature, so its loops are wider than the material's own.";

fn lag_in_words(lag: Lag) -> Option<&'static str> {
    match (lag.behind_load, lag.behind_temperature) {
        (true, true) => Some(BEHIND_BOTH),
        (true, false) => Some(BEHIND_LOAD),
        (false, true) => Some(BEHIND_TEMPERATURE),
        (false, false) => None,
    }
}

/// Why the readings describe no single twinned plate, if they do not.
pub(super) fn plate_remark(plate: GrownPlate, setup: &Setup) -> Option<&'static str> {
    Some(match (plate.kind, setup.section()?.fraction) {
        (PlateKind::Twinned, _) => return None,
        (PlateKind::NotAcross, _) => {
            "No plate reaches across the crystal, so there is nothing to measure."
        }
        (PlateKind::Several, _) => {
            "More than one plate has grown, so the angle and the volume fraction θ describe no single plate."
        }
        (PlateKind::AtEnds, _) => {
            "The martensite touches the held ends, so the angle and the volume fraction θ describe no free plate."
        }
        (PlateKind::Untwinned, ..0.03) => {
            "λ₂ is nearly 1, so this plate fits the austenite with no twins."
        }
        (PlateKind::Untwinned, _) => {
            "This plate has no twins: in a plate so thin, their boundaries would cost more than they save."
        }
    })
}

/// A green layer must be this many cells thick, or the walls take up most of its needle.
const MIN_LAYER_CELLS: f64 = 9.0;

/// The width of a wall between two variants of cold layers, in cells.
const WALL_CELLS: f64 = 4.0;

/// Why a grown needle says nothing about the optimiser's, if its grid is too coarse.
pub(super) fn coarse_remark(setup: &Setup) -> Option<&'static str> {
    match setup.specimen {
        Specimen::Interface if setup.layer_cells() < MIN_LAYER_CELLS => Some(
            "The grid is too coarse for a layer this thin, so the grown needle's taper cannot be trusted. Raise the fineness.",
        ),
        // Either variant may be the thin one.
        Specimen::Macrotwin
            if setup.layer_cells() * (setup.theta.recip() - 1.0).min(1.0) < WALL_CELLS =>
        {
            Some(
                "The thin layers are thinner than a wall, so they may fade instead of narrowing. Raise the fineness.",
            )
        }
        _ => None,
    }
}

/// Sentences on what makes a run's numbers doubtful.
pub(crate) fn run_warnings(
    lag: Lag,
    plate: Option<GrownPlate>,
    setup: &Setup,
) -> Vec<&'static str> {
    let mut warnings = Vec::new();
    warnings.extend(lag_in_words(lag));
    warnings.extend(measured_plate_remark(plate, setup));
    warnings.extend(coarse_remark(setup));
    warnings
}

fn measured_plate_remark(plate: Option<GrownPlate>, setup: &Setup) -> Option<&'static str> {
    plate_remark(plate.filter(|plate| plate.measures.is_some())?, setup)
}
