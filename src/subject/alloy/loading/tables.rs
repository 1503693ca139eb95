//! The curves of an alloy under load, as CSV. Stress and strain are negative in compression.

use base::notation::Choice;
use physics::alloy::{Indices, Response, Strains, Transition, Vec3};
use serde::Serialize;

use super::law::Chart;
use super::trials::{Cycle, CyclePoint, curve_caveats};
use super::{FittedLaw, Trials};
use crate::subject::alloy::tables::IdentityColumns;
use crate::subject::{Need, Scene, Table, WorkError, csv_bytes, ready};

#[derive(Serialize)]
struct StrainRow {
    u: f64,
    v: f64,
    w: f64,
    strains: Strains,
}

#[derive(Serialize)]
struct LineRow {
    curve: &'static str,
    temperature_celsius: f64,
    stress_mpa: f64,
}

#[derive(Serialize)]
struct CurveRow<'a> {
    curve: &'a str,
    temperature_celsius: f64,
    stress_mpa: f64,
    strain: f64,
    martensite: f64,
}

/// What each row repeats: the load's direction, the alloy, and all warnings.
#[derive(Serialize)]
struct OriginColumns {
    direction: String,
    alloy: Option<String>,
    parent: Option<String>,
    cell: String,
    warnings: String,
}

const fn table(name: &'static str, write: fn(&Scene<'_>) -> Result<Vec<u8>, WorkError>) -> Table {
    Table { name, extension: "csv", needs: &[Need::Alloy], write }
}

pub(crate) const STRAINS: Table = table("The strain by direction as CSV", |scene| {
    const STEPS: u32 = 20;
    let alloy = ready(scene.results.alloy())?;
    let grid =
        (0..=STEPS).flat_map(|u| (0..=u).map(move |v| Vec3::new(u.into(), v.into(), STEPS.into())));
    let row = |d: Vec3| StrainRow { u: d.x, v: d.y, w: d.z, strains: Strains::of(alloy, &d) };
    let Indices(chosen) = scene.options.alloy.load.direction;
    csv(scene, [chosen].into_iter().chain(grid).map(row), Vec::new())
});

pub(crate) const LINES: Table = table("The four lines as CSV", |scene| {
    let fitted = fitted(scene)?;
    let top = Trials { law: &fitted.law, options: &scene.options.alloy.load }.stresses().1;
    let rows = Transition::ALL
        .map(Transition::symbol)
        .into_iter()
        .zip(fitted.law.temperatures.all())
        .flat_map(|(name, unloaded)| {
            [0.0, top].map(|stress| LineRow {
                curve: name,
                temperature_celsius: unloaded + fitted.law.kelvins_per_mpa * stress,
                stress_mpa: signed(scene, stress),
            })
        });
    csv(scene, rows, fitted.caveats(Chart::Diagram, None).sentences())
});

pub(crate) const LOOPS: Table = table("The loops as CSV", |scene| {
    curves(scene, |trials| {
        let several = trials.loop_temperatures().into_iter().zip(1..);
        let several = several.map(|(temperature, number): (_, u32)| {
            (format!("loop-{number}"), trials.tensile_test(temperature))
        });
        let own = [
            ("tensile-test", trials.tensile_test(trials.point().temperature)),
            ("thermal-test", trials.thermal_test()),
        ];
        own.map(|(name, curve)| (name.to_owned(), curve)).into_iter().chain(several).collect()
    })
});

pub(crate) const PATH: Table = table("The path as CSV", |scene| {
    curves(scene, |trials| vec![("path".to_owned(), trials.law.follow(&trials.path()))])
});

pub(crate) const CYCLE: Table = table("The cycle as CSV", |scene| {
    let fitted = fitted(scene)?;
    let options = &scene.options.alloy.load;
    let cycle = Cycle::new(&fitted, options);
    let rows = cycle
        .stages
        .iter()
        .flat_map(|(stage, points)| points.iter().map(|point| row(scene, stage.word(), point)));
    csv(scene, rows, cycle.caveats.sentences())
});

fn fitted(scene: &Scene<'_>) -> Result<FittedLaw, WorkError> {
    ready(FittedLaw::of(scene))?.map_err(WorkError::bad_input)
}

fn signed(scene: &Scene<'_>, size: f64) -> f64 {
    scene.options.alloy.load.loading.sign() * size + 0.0
}

fn row<'a>(scene: &Scene<'_>, curve: &'a str, point: &CyclePoint) -> CurveRow<'a> {
    CurveRow {
        curve,
        temperature_celsius: point.at.temperature,
        stress_mpa: signed(scene, point.at.stress),
        strain: signed(scene, point.strain),
        martensite: point.martensite,
    }
}

type NamedCurve = (String, Vec<Response>);

fn curves(
    scene: &Scene<'_>,
    run: fn(&Trials<'_>) -> Vec<NamedCurve>,
) -> Result<Vec<u8>, WorkError> {
    let fitted = fitted(scene)?;
    let curves = run(&Trials { law: &fitted.law, options: &scene.options.alloy.load });
    let rows = curves
        .iter()
        .flat_map(|(name, curve)| curve.iter().map(|point| row(scene, name, &point.into())));
    csv(scene, rows, curve_caveats(&fitted, curves.iter().flat_map(|(_, curve)| curve)).sentences())
}

fn csv(
    scene: &Scene<'_>,
    rows: impl Iterator<Item = impl Serialize>,
    warnings: Vec<String>,
) -> Result<Vec<u8>, WorkError> {
    let options = &scene.options.alloy;
    let alloy = ready(scene.results.alloy())?;
    let warnings = [&warnings, alloy.warnings()].concat().join(" ");
    let IdentityColumns { alloy, parent, cell, .. } = IdentityColumns::of(options, alloy);
    let direction = format!("[{}]", options.load.direction);
    let origin = OriginColumns { direction, alloy, parent, cell, warnings };
    csv_bytes(rows.map(|row| (row, &origin)))
}
