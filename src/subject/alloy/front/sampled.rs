//! A computed front, sampled for drawing. The samples are as many on every mesh.

use std::ops::Range;
use std::sync::Arc;

use base::watch::{Cancelled, Watch};
use figure::shares;
use nalgebra::DVector;
use physics::fem::{FrontField, FrontSample};
use physics::model::{Cell, Design, FrontCase, Place, SHAPED_LENGTH, Vec2};
use physics::solve::{Effort, Front, FrontProblem, FrontSolver, SolvedFront};
use serde::{Deserialize, Serialize};

// The number of steps between samples: along the austenite and the shaped block, and across each layer.
const AUSTENITE_STEPS: u32 = 18;
const SHAPED_STEPS: u32 = 28;
const MINOR_STEPS: u32 = 12;
const MAJOR_STEPS: u32 = 20;
const MINOR_ROWS: usize = MINOR_STEPS as usize + 1;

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
    /// The energy Γ of this shape, in MJ/m³.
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
            shares(AUSTENITE_STEPS).rev().map(|t| (-crowded(t, case.outer_length()), -0.5));
        let martensite =
            shares(SHAPED_STEPS).map(|t| crowded(t, SHAPED_LENGTH)).chain([1.1, 1.3, 2.0]);
        let theta = case.section.fraction;
        let layers = [(theta, MINOR_STEPS), (1.0 - theta, MAJOR_STEPS)];
        let rows = layers.into_iter().enumerate().flat_map(|(layer, (thickness, steps))| {
            let [floor, ceiling] = blueprint.layer_range(layer);
            let half = thickness / 2.0;
            shares(steps).map(move |t| {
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

    /// All samples, column by column.
    pub fn samples(&self) -> impl Iterator<Item = &FrontSample> {
        self.columns.iter().flatten()
    }

    /// The number of samples in each column.
    fn rows(&self) -> usize {
        self.columns[0].len()
    }

    /// The columns of samples in the austenite, in the major layer and in the minor layer.
    pub fn phases(&self) -> [Vec<&[FrontSample]>; 3] {
        let (austenite, martensite) =
            self.columns.split_at(self.columns.len() - self.martensite().len());
        [
            (austenite, 0..self.rows()),
            (martensite, MINOR_ROWS..self.rows()),
            (martensite, 0..MINOR_ROWS),
        ]
        .map(|(columns, rows)| columns.iter().map(|column| &column[rows.clone()]).collect())
    }

    /// The martensite's edge against the austenite, over one period from the bottom.
    pub fn front_line(&self) -> &[FrontSample] {
        &self.martensite()[0]
    }

    /// The bottom and the top face of the minor layer, from the front.
    pub fn faces(&self) -> [Vec<&FrontSample>; 2] {
        [0, MINOR_ROWS - 1].map(|row| self.martensite().iter().map(|column| &column[row]).collect())
    }

    pub fn minor_outline(&self) -> Vec<&FrontSample> {
        self.outline(0..MINOR_ROWS)
    }

    pub fn major_outline(&self) -> Vec<&FrontSample> {
        self.outline(MINOR_ROWS..self.rows())
    }

    /// The outline of the layer of martensite that these rows sample.
    fn outline(&self, rows: Range<usize>) -> Vec<&FrontSample> {
        let along = |row: usize| self.martensite()[1..].iter().map(move |column| &column[row]);
        let end = self.front_line()[rows.clone()].iter().rev();
        along(rows.start).chain(along(rows.end - 1).rev()).chain(end).collect()
    }

    fn martensite(&self) -> &[Vec<FrontSample>] {
        // The austenite has one column more than it has steps, and another where it runs on.
        &self.columns[AUSTENITE_STEPS as usize + 2..]
    }
}
