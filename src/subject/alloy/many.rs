//! A table of alloys, with the main results for each.

use std::path::PathBuf;
use std::sync::Arc;

use base::notation::format;
use base::watch::{Cancelled, Watch};
use physics::alloy::{
    Alloy, CorrespondenceChoice, Indices, LIBRARY, Sheet, SheetOptions, SheetRow, Strains,
    kelvins_per_mpa, slope,
};
use serde::{Deserialize, Serialize};

use super::files::{AlloyFileError, read_table};
use crate::subject::{Answered, Request, Schedule};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct TableRequest {
    /// `None` for the library.
    pub path: Option<PathBuf>,
    pub options: SheetOptions,
    /// Of the load, for the strains and the slope.
    pub direction: Indices,
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct AlloyTable {
    pub sheet: Sheet,
    /// One for each row of the sheet.
    pub findings: Vec<RowFindings>,
}

/// The columns that are added to a row of the table.
#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct RowFindings {
    pub lambda_1: Option<f64>,
    pub lambda_2: Option<f64>,
    pub lambda_3: Option<f64>,
    pub lambda_2_error: Option<f64>,
    pub variants: Option<usize>,
    pub habit_planes: Option<usize>,
    /// The twin that comes nearest to the second cofactor condition, and its two values.
    pub cofactor_twin: Option<usize>,
    pub cofactor_2: Option<f64>,
    pub cofactor_3: Option<f64>,
    pub correspondence: Option<String>,
    pub warning: String,
    pub direction: Option<String>,
    pub variant_tension: Option<f64>,
    pub variant_compression: Option<f64>,
    pub plate_tension: Option<f64>,
    pub plate_compression: Option<f64>,
    pub slope_mpa_per_kelvin: Option<f64>,
}

impl Request for TableRequest {
    type Answer = Result<Arc<AlloyTable>, AlloyFileError>;
    const NAME: &str = "The table of alloys";
    const SCHEDULE: Schedule = Schedule::Replace;

    fn answer(self, _: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        let sheet = match &self.path {
            Some(path) => read_table(path, &self.options),
            None => Ok(LIBRARY.clone()),
        };
        Ok(match sheet {
            Ok(sheet) => Ok(Arc::new(AlloyTable::of(sheet, self.direction, watch)?)),
            Err(error) => Err(error),
        })
    }
}

impl AlloyTable {
    pub fn of(sheet: Sheet, direction: Indices, watch: &dyn Watch) -> Result<Self, Cancelled> {
        let count = sheet.rows.len();
        let analyse = |(index, row): (usize, &SheetRow)| {
            if index % 100 == 0 {
                watch.progress(
                    index as f32 / count as f32,
                    format_args!("alloy {} of {count}", index + 1),
                );
            }
            watch.stop_if_cancelled().map(|()| RowFindings::of(row, direction))
        };
        let findings = sheet.rows.iter().enumerate().map(analyse).collect::<Result<_, _>>()?;
        Ok(Self { sheet, findings })
    }
}

impl RowFindings {
    fn of(row: &SheetRow, direction: Indices) -> Self {
        let failed = |why: String| Self {
            warning: [&[why], &row.warnings[..]].concat().join(" "),
            ..Self::default()
        };
        let (parent, cell) = match &row.lattice {
            Ok(lattice) => *lattice,
            Err(error) => return failed(error.to_string()),
        };
        let alloy = match Alloy::from_cell(parent, cell, CorrespondenceChoice::LeastStrain) {
            Ok(alloy) => alloy,
            Err(error) => return failed(format::sentence(error)),
        };
        let conditions =
            (1..).zip(alloy.twins()).map(|(number, twin)| (number, twin.cofactor_conditions()));
        // Of twins that tie up to rounding, the first is taken.
        let best = conditions.min_by_key(|(_, [second, _])| (second.abs() * 1e14).round() as u64);
        let [lambda_1, lambda_2, lambda_3] = alloy.stretches().map(Some);
        let Strains { variant_tension, variant_compression, plate_tension, plate_compression } =
            Strains::of(&alloy, &direction.0);
        let shift = || {
            Some(kelvins_per_mpa(
                row.temperatures.ms?,
                row.temperatures.af?,
                plate_tension?,
                row.latent_heat?,
            ))
        };
        Self {
            direction: Some(format!("[{direction}]")),
            variant_tension,
            variant_compression,
            plate_tension,
            plate_compression,
            slope_mpa_per_kelvin: shift().and_then(slope),
            lambda_1,
            lambda_2,
            lambda_3,
            lambda_2_error: alloy.uncertainty.as_ref().map(|known| known.middle_stretch),
            variants: Some(alloy.variant_count()),
            habit_planes: Some(alloy.habit_plane_count()),
            cofactor_twin: best.map(|(number, _)| number),
            cofactor_2: best.map(|(_, values)| values[0]),
            cofactor_3: best.map(|(_, values)| values[1]),
            correspondence: alloy
                .correspondence
                .map(|found| found.vectors().join(" ").replace('−', "-")),
            warning: [&row.warnings[..], alloy.warnings()].concat().join(" "),
        }
    }
}
