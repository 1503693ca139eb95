//! A computed front, sampled for drawing. The samples are as many on every mesh.

use std::sync::Arc;

use base::watch::{Cancelled, Watch};
use figure::shares;
use nalgebra::DVector;
use physics::fem::{FrontField, FrontSample};
use physics::model::{Cell, Design, FrontCase, Place, SHAPED_LENGTH, Vec2};
use physics::solve::{Effort, Front, FrontProblem, FrontSolver, SolvedFront};
use serde::{Deserialize, Serialize};

/// The steps between samples in the austenite and along the shaped block.
const STEPS_ALONG: [u32; 2] = [18, 28];
/// The same across the minor and the major layer.
const STEPS_ACROSS: [u32; 2] = [12, 20];

/// How far the crystal is drawn past each end of its cell, in lengths of the outer blocks. It is
/// unstrained there.
const RUN_ON: f64 = 20.0;

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct SampledFront {
    pub problem: FrontProblem,
    pub front: Front,
    pub shape: Option<SampledShape>,
}

/// One shape of a front in equilibrium.
#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct SampledShape {
    pub case: FrontCase,
    /// Its Γ, in MJ/m³.
    pub energy: f64,
    design: Design,
    displacement: DVector<f64>,
    /// One period, as cuts from left to right. Each interface is sampled from both of its sides.
    columns: Vec<Vec<FrontSample>>,
}

impl SampledFront {
    pub fn solve(
        solver: &mut FrontSolver,
        problem: FrontProblem,
        effort: Effort,
        watch: &dyn Watch,
    ) -> Result<Arc<Self>, Cancelled> {
        let SolvedFront { front, field } = solver.solve(&problem, effort, watch)?;
        let shape = field.map(|(field, energy)| SampledShape::new(field, energy));
        Ok(Arc::new(Self { problem, front, shape }))
    }
}

impl SampledShape {
    fn new(field: FrontField, energy: f64) -> Self {
        let case = field.case;
        let blueprint = field.cell.blueprint;
        // The field changes over a fraction of the minor layer's thickness at the corners.
        let crowded = |share: f64, length: f64| {
            let steepness = 8.0 * length / case.section.fraction;
            ((1.0 + steepness).powf(share) - 1.0) / steepness
        };
        let austenite =
            shares(STEPS_ALONG[0]).rev().map(|t| (-crowded(t, case.outer_length()), -0.5));
        let martensite =
            shares(STEPS_ALONG[1]).map(|t| crowded(t, SHAPED_LENGTH)).chain([1.1, 1.3, 2.0]);
        let rows = [0, 1].into_iter().flat_map(|layer| {
            let [floor, ceiling] = blueprint.layer_range(layer);
            let half = [case.section.fraction, 1.0 - case.section.fraction][layer] / 2.0;
            shares(STEPS_ACROSS[layer]).map(move |t| {
                let from_face = crowded(2.0 * t.min(1.0 - t), half) / 2.0;
                let across = if t < 0.5 { floor + from_face } else { ceiling - from_face };
                (across, floor.midpoint(ceiling))
            })
        });
        let rows: Vec<_> = rows.collect();
        let column = |(along, side): (f64, f64)| {
            let sample = |&(across, layer): &(f64, f64)| {
                let region = blueprint.region_at(Place { along: side, across: layer });
                field.sample(region, Place { along, across })
            };
            rows.iter().map(sample).collect::<Vec<_>>()
        };
        let mut columns: Vec<_> =
            austenite.chain(martensite.map(|along| (along, 0.5))).map(column).collect();
        let run_on = |column: &[FrontSample], side: f64| {
            let distance = side * RUN_ON * case.outer_length();
            let moved = |sample: &FrontSample| FrontSample {
                reference: sample.reference + distance * Vec2::x(),
                displacement: sample.displacement + distance.max(0.0) * case.section.shape_strain,
                ..*sample
            };
            column.iter().map(moved).collect::<Vec<_>>()
        };
        columns.insert(0, run_on(&columns[0], -1.0));
        columns.push(run_on(&columns[columns.len() - 1], 1.0));
        Self { case, energy, design: field.design, displacement: field.displacement, columns }
    }

    pub fn cell(&self) -> Cell {
        self.case.cell(&self.design)
    }

    /// The whole field again, for which the mesh must be built.
    pub fn field(&self) -> FrontField {
        FrontField::new(self.case, None, self.design.clone(), self.displacement.clone())
    }

    /// Column by column.
    pub fn samples(&self) -> impl Iterator<Item = &FrontSample> {
        self.columns.iter().flatten()
    }

    /// The number of samples in each column.
    pub fn rows(&self) -> usize {
        self.columns[0].len()
    }

    /// The martensite's edge against the austenite, over one period from the bottom.
    pub fn front_line(&self) -> &[FrontSample] {
        &self.martensite()[0]
    }

    /// The bottom and the top face of the minor layer, from the front.
    pub fn faces(&self) -> [Vec<&FrontSample>; 2] {
        [0, STEPS_ACROSS[0] as usize]
            .map(|row| self.martensite().iter().map(|column| &column[row]).collect())
    }

    /// The outline of one layer of the martensite, where 0 is the minor one.
    pub fn outline(&self, layer: usize) -> Vec<&FrontSample> {
        let minor_rows = STEPS_ACROSS[0] as usize + 1;
        let rows = if layer == 0 { 0..minor_rows } else { minor_rows..self.columns[0].len() };
        let along = |row: usize| self.martensite()[1..].iter().map(move |column| &column[row]);
        let end = self.front_line()[rows.clone()].iter().rev();
        along(rows.start).chain(along(rows.end - 1).rev()).chain(end).collect()
    }

    fn martensite(&self) -> &[Vec<FrontSample>] {
        &self.columns[STEPS_ALONG[0] as usize + 2..]
    }
}
