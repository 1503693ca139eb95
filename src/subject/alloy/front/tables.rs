//! The files of numbers that fronts give.

use base::notation::Choice;
use physics::alloy::{Alloy, Material};
use physics::fem::FrontSample;
use physics::solve::Front;
use serde::Serialize;

use super::pattern::lengths;
use super::results::PlaneName;
use super::words::{constants_in_words, spacing_warnings};
use crate::subject::alloy::tables::{Identity, IdentityColumns};
use crate::subject::{
    Need, Scene, Table, WorkError, csv_bytes, json_bytes, json_warnings, ready, vtu,
};

const NEEDS: &[Need] = &[Need::Alloy, Need::Front];
const SURVEY: &[Need] = &[Need::Alloy, Need::Front, Need::FrontSurvey];

pub(crate) const JSON: Table = Table {
    name: "The front as JSON",
    extension: "json",
    needs: NEEDS,
    write: |scene| {
        let alloy = ready(scene.results.alloy())?;
        let front = ready(scene.results.front.front())?;
        let warnings = [shared_warnings(scene, alloy), spacing_warnings(scene)].concat();
        json_bytes(FrontObject {
            numbers: Numbers::of(front),
            spacing: Spacing::of(scene, front),
            unknowns: front.unknowns,
            seconds: front.seconds,
            constants: Constants::of(scene),
            alloy: Identity::of(&scene.options.alloy, alloy),
            warnings: json_warnings(scene, warnings),
        })
    },
};

pub(crate) const CSV: Table = Table {
    name: "The front as CSV",
    extension: "csv",
    needs: NEEDS,
    write: |scene| {
        let front = ready(scene.results.front.front())?;
        let Front { unknowns, seconds, .. } = *front;
        let spacing = Spacing::of(scene, front);
        let row = FrontRow { numbers: Numbers::of(front), spacing, unknowns, seconds };
        csv(scene, [(row, spacing_warnings(scene))])
    },
};

pub(crate) const MESH: Table = Table {
    name: "The front's mesh as VTU",
    extension: "vtu",
    needs: &[Need::Alloy, Need::Front, Need::FrontShape],
    write: |scene| {
        let chosen = ready(scene.results.front.chosen.as_ref())?;
        let Some(shape) = &chosen.shape else {
            let why = format!("there is no mesh to write. {}", chosen.front.warnings().join(" "));
            return Err(WorkError::bad_input(why.trim_end_matches('.')));
        };
        let facets = shape.field().facets();
        // Austenite is phase 0, the minor variant 1 and the major one 2.
        let phase = |sample: &FrontSample| (sample.phase.index() as i32 + 1) % 3;
        Ok(vtu::mesh(&facets, "phase", phase, |at| at.rotation, |at| at.stress))
    },
};

pub(crate) const SPACING: Table = Table {
    name: "The spacing against the length as CSV",
    extension: "csv",
    needs: NEEDS,
    write: |scene| {
        let front = ready(scene.results.front.front())?;
        let row = |length| {
            let mut options = scene.options.clone();
            options.alloy.front.layer_length = length;
            let scene = Scene { options: &options, ..*scene };
            (Spacing::of(&scene, front), spacing_warnings(&scene))
        };
        csv(scene, lengths().map(row))
    },
};

pub(crate) const PLANES: Table = Table {
    name: "The front of each habit plane as CSV",
    extension: "csv",
    needs: SURVEY,
    write: |scene| {
        let rows = ready(scene.results.front.planes.as_ref())?.iter().map(|(name, front)| {
            let PlaneName { twin, kind, habit } = *name;
            let row = PlaneRow { twin, r#type: kind.word(), habit, numbers: Numbers::of(front) };
            (row, front.warnings())
        });
        csv(scene, rows)
    },
};

pub(crate) const CURVE: Table = Table {
    name: "Γ against λ₂ as CSV",
    extension: "csv",
    needs: SURVEY,
    write: |scene| {
        let curve = ready(scene.results.front.curve.as_ref())?;
        let rows = curve.points.iter().map(|(point, front)| {
            let row = CurveRow {
                lambda_2: point.middle_stretch,
                varied: &curve.parameter,
                value: point.value,
                numbers: Numbers::of(front),
            };
            (row, front.warnings())
        });
        csv(scene, rows)
    },
};

#[derive(Serialize)]
struct FrontObject {
    #[serde(flatten)]
    numbers: Numbers,
    #[serde(flatten)]
    spacing: Spacing,
    unknowns: usize,
    seconds: f64,
    #[serde(flatten)]
    constants: Constants,
    alloy: Identity,
    warnings: Vec<String>,
}

#[derive(Serialize)]
struct FrontRow {
    numbers: Numbers,
    spacing: Spacing,
    unknowns: usize,
    seconds: f64,
}

#[derive(Serialize)]
struct PlaneRow {
    twin: u32,
    r#type: &'static str,
    habit: u8,
    numbers: Numbers,
}

#[derive(Serialize)]
struct CurveRow<'a> {
    lambda_2: f64,
    varied: &'a str,
    value: f64,
    numbers: Numbers,
}

#[derive(Serialize)]
struct Numbers {
    status: &'static str,
    fraction: Option<f64>,
    angle_degrees: Option<f64>,
    flat_energy: Option<f64>,
    flat_energy_error: Option<f64>,
    energy: Option<f64>,
    energy_error: Option<f64>,
    opening: Option<f64>,
    tooth: Option<f64>,
    branching_stiffness: Option<f64>,
}

impl Numbers {
    fn of(front: &Front) -> Self {
        Self {
            status: front.status.word(),
            fraction: front.fraction,
            angle_degrees: front.angle_degrees,
            flat_energy: front.flat_energy,
            flat_energy_error: front.flat_energy_error,
            energy: front.energy,
            energy_error: front.energy_error,
            opening: front.opening,
            tooth: front.tooth,
            branching_stiffness: front.branching_stiffness,
        }
    }
}

#[derive(Serialize)]
struct Spacing {
    layer_length_nm: f64,
    period_nm: Option<f64>,
    generations: Option<usize>,
    energy_per_area: Option<f64>,
    finest_period_nm: Option<f64>,
    unbranched_period_nm: Option<f64>,
    unbranched_energy_per_area: Option<f64>,
    twin_energy_mj_per_m2: f64,
    twin_energy_is_example: bool,
}

impl Spacing {
    fn of(scene: &Scene<'_>, front: &Front) -> Self {
        let units = &scene.options.units;
        let length = scene.options.alloy.front.layer_length;
        let law = front.law(units.twin_energy_or_example(), length);
        let (best, plain) = law.map(|law| (law.best(), law.with_generations(0))).unzip();
        Self {
            layer_length_nm: length,
            period_nm: best.as_ref().map(|best| best.period_nm),
            generations: best.as_ref().map(|best| best.generations()),
            energy_per_area: best.as_ref().map(|best| best.energy_per_area),
            finest_period_nm: best.as_ref().map(|best| best.finest_period_nm()),
            unbranched_period_nm: plain.as_ref().map(|plain| plain.period_nm),
            unbranched_energy_per_area: plain.as_ref().map(|plain| plain.energy_per_area),
            twin_energy_mj_per_m2: units.twin_energy_or_example(),
            twin_energy_is_example: units.twin_energy.is_none(),
        }
    }
}

#[derive(Serialize)]
struct Constants {
    level: u8,
    c11: f64,
    c12: f64,
    c44: f64,
    constants: String,
}

impl Constants {
    fn of(scene: &Scene<'_>) -> Self {
        let Material { c11, c12, c44 } = scene.options.alloy.material();
        Self { level: scene.parameters.level, c11, c12, c44, constants: constants_in_words(scene) }
    }
}

/// The warnings that hold for every front of the alloy.
fn shared_warnings(scene: &Scene<'_>, alloy: &Alloy) -> Vec<String> {
    alloy.warnings().iter().cloned().chain(scene.options.alloy.example_warning()).collect()
}

/// The rows as a CSV file. Each row comes with its own warnings, which follow the alloy's.
fn csv(
    scene: &Scene<'_>,
    rows: impl IntoIterator<Item = (impl Serialize, Vec<String>)>,
) -> Result<Vec<u8>, WorkError> {
    let alloy = ready(scene.results.alloy())?;
    let mut rows = rows.into_iter().peekable();
    if rows.peek().is_none() {
        return Err(WorkError::bad_input(
            "there is no front to list, since the alloy or its twin has no habit plane",
        ));
    }
    csv_bytes(rows.map(|(row, warnings)| {
        let mut identity = IdentityColumns::of(&scene.options.alloy, alloy);
        identity.warnings = [shared_warnings(scene, alloy), warnings].concat().join(" ");
        (row, Constants::of(scene), identity)
    }))
}
