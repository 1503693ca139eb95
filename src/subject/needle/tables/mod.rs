//! The files of numbers that needles and studies give.

pub(crate) mod json;
mod record;

use base::notation::Choice;
use physics::fem::Sample;
use physics::study::Findings;
use serde::Serialize;

use self::record::{Origin, Record};
use crate::subject::needle::SampledNeedle;
use crate::subject::{Need, Scene, Table, WorkError, csv_bytes, json_bytes, ready, vtu};

pub(crate) const PROFILES: Table = Table {
    name: "Profiles as CSV",
    extension: "csv",
    needs: &[Need::Needle],
    write: |scene| profiles(scene, ready(scene.optimum())?),
};

pub(crate) const HISTORY: Table = Table {
    name: "History from a wedge as CSV",
    extension: "csv",
    needs: &[Need::Histories],
    write: histories,
};

pub(crate) const MESH: Table = Table {
    name: "Mesh and fields as VTU",
    extension: "vtu",
    needs: &[Need::Needle],
    write: |scene| {
        let facets = ready(scene.optimum())?.deformation.facets();
        let variant = |sample: &Sample| sample.variant.number().into();
        Ok(vtu::mesh(&facets, "variant", variant, |at| at.rotation, |at| at.stress))
    },
};

pub(crate) const STUDY: Table = Table {
    name: "This study as CSV",
    extension: "csv",
    needs: &[],
    write: |scene| study_csv(scene, ready(scene.findings())?),
};

pub(crate) const STUDY_JSON: Table = Table {
    name: "This study as JSON",
    extension: "json",
    needs: &[],
    write: |scene| json_bytes(json::study(scene, ready(scene.findings())?)),
};

fn study_csv(scene: &Scene<'_>, findings: &Findings) -> Result<Vec<u8>, WorkError> {
    let origin = Origin::of(scene);
    csv_bytes(Record::of_study(scene, findings).map(|record| {
        let origin = origin.columns(record.message.clone());
        (record, origin)
    }))
}

fn profiles(scene: &Scene<'_>, sampled: &SampledNeedle) -> Result<Vec<u8>, WorkError> {
    #[derive(Serialize)]
    struct Row {
        x: f64,
        bottom: f64,
        top: f64,
        thickness: f64,
        rotation_degrees: f64,
        energy_per_length: f64,
        status: Option<&'static str>,
        needle: &'static str,
        share: f64,
        inner_bottom: Option<f64>,
        inner_top: Option<f64>,
    }
    let origin = Origin::of(scene).columns(sampled.solution.and_then(|solution| solution.caveat()));
    let rows = sampled.profile().iter().map(|cut| Row {
        x: cut.section.x,
        bottom: cut.section.bottom(),
        top: cut.section.top(),
        thickness: cut.section.thickness(),
        rotation_degrees: cut.mean.rotation.to_degrees(),
        energy_per_length: cut.mean.energy_density,
        status: sampled.solution.map(|solution| solution.status.word()),
        needle: sampled.deformation.parameters.needle.word(),
        share: cut.section.share(),
        inner_bottom: cut.section.inner_faces().map(|[bottom, _]| bottom),
        inner_top: cut.section.inner_faces().map(|[_, top]| top),
    });
    csv_bytes(rows.map(|row| (row, &origin)))
}

fn histories(scene: &Scene<'_>) -> Result<Vec<u8>, WorkError> {
    #[derive(Serialize)]
    struct Row {
        optimizer: &'static str,
        iteration: usize,
        level: u8,
        energy: f64,
        relative_gradient: f64,
        tip_offset: Option<f64>,
        needle_length: Option<f64>,
        curvature_bottom: Option<f64>,
        curvature_top: Option<f64>,
        taper_length: Option<f64>,
        halfway: Option<f64>,
        tip_gap: Option<f64>,
        paper_energy: Option<f64>,
    }
    let origin = Origin::of(scene).columns(None);
    let rows = scene.results.needle.histories.iter().flat_map(|history| {
        history.steps.iter().enumerate().map(|(iteration, step)| Row {
            optimizer: history.parameters.optimizer.word(),
            iteration,
            level: step.level,
            energy: step.energy,
            relative_gradient: step.gradient,
            tip_offset: step.shape.tip_offset,
            needle_length: step.shape.length(),
            curvature_bottom: step.shape.curvature_bottom,
            curvature_top: step.shape.curvature_top,
            taper_length: step.measures.taper_length,
            halfway: step.measures.halfway,
            tip_gap: step.measures.tip_gap,
            paper_energy: history.parameters.paper_energy(step.energy),
        })
    });
    csv_bytes(rows.map(|row| (row, &origin)))
}
