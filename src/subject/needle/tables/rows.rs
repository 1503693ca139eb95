//! Needles and studies as CSV. Programs depend on the columns' names and order, so new ones go at the end.

use serde::Serialize;

use super::record::{self, Surface, known};
use crate::model::Units;
use crate::notation::Choice;
use crate::study::{Balance, Findings, Study};
use crate::subject::needle::{History, SampledNeedle};
use crate::subject::{WorkError, csv_bytes};

pub(crate) fn study_csv(findings: &Findings, units: &Units) -> Result<Vec<u8>, WorkError> {
    if findings.plan.study != Study::Fork {
        return csv_bytes(findings.solutions().map(record::point));
    }
    let balance = Balance::new(findings.solutions(), units);
    csv_bytes(
        findings.solutions().map(|point| (record::point(point), Surface::new(point, &balance))),
    )
}

pub(crate) fn profiles(sampled: &SampledNeedle) -> Result<Vec<u8>, WorkError> {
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
    csv_bytes(sampled.profile().iter().map(|cut| Row {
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
    }))
}

pub(crate) fn histories(histories: &[History]) -> Result<Vec<u8>, WorkError> {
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
    }
    csv_bytes(histories.iter().flat_map(|history| {
        history.steps.iter().enumerate().map(|(iteration, step)| Row {
            optimizer: history.parameters.optimizer.word(),
            iteration,
            level: step.level,
            energy: step.energy,
            relative_gradient: step.gradient,
            tip_offset: known(step.shape.tip_offset),
            needle_length: known(step.shape.needle_length),
            curvature_bottom: known(step.shape.curvature_bottom),
            curvature_top: known(step.shape.curvature_top),
            taper_length: step.measures.taper_length,
            halfway: step.measures.halfway,
            tip_gap: step.measures.tip_gap,
        })
    }))
}
