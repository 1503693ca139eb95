//! A table of alloys with the main results for each, and its files of numbers.

use std::path::PathBuf;
use std::sync::Arc;

use base::notation::{Choice, format};
use base::watch::{Cancelled, Watch};
use physics::alloy::{
    Alloy, CorrespondenceChoice, Dialect, Indices, LIBRARY, Sheet, SheetOptions, SheetRow, Strains,
    kelvins_per_mpa, slope,
};
use serde::ser::Error;
use serde::{Deserialize, Serialize, Serializer};
use serde_json::value::to_raw_value;
use serde_json::{Value, json};

use super::files::{AlloyFileError, read_table};
use crate::subject::{
    Answered, Request, Schedule, WorkError, csv_headings, escape_formula, json_bytes,
    marked_for_excel,
};

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct TableRequest {
    /// The table's file, or `None` for the library.
    pub path: Option<PathBuf>,
    pub options: SheetOptions,
    /// The direction of the load, for the strains and the slope.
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
        let mut findings = Vec::with_capacity(count);
        for (index, row) in sheet.rows.iter().enumerate() {
            if index % 100 == 0 {
                let share = index as f32 / count as f32;
                watch.progress(share, format_args!("alloy {} of {count}", index + 1));
            }
            watch.stop_if_cancelled()?;
            findings.push(RowFindings::of(row, direction));
        }
        Ok(Self { sheet, findings })
    }
}

impl RowFindings {
    /// One cell for each field. The csv crate could write the numbers only with a decimal point.
    fn cells(&self, decimal_mark: &str) -> Vec<String> {
        let cell = |value: &Value| match value {
            Value::Null => String::new(),
            Value::String(text) => escape_formula(text),
            number => number.to_string().replace('.', decimal_mark),
        };
        let row = json!(self);
        row.as_object().expect("a struct becomes an object").values().map(cell).collect()
    }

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
            let (ms, af) = (row.temperatures.ms?, row.temperatures.af?);
            Some(kelvins_per_mpa(ms, af, plate_tension?, row.latent_heat?))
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
            cofactor_2: best.map(|(_, [second, _])| second),
            cofactor_3: best.map(|(_, [_, third])| third),
            correspondence: alloy
                .correspondence
                .map(|found| found.vectors().join(" ").replace('−', "-")),
            warning: [&row.warnings[..], alloy.warnings()].concat().join(" "),
        }
    }
}

/// The table's own headings, and then those of the findings. An own heading that is also one of
/// ours is marked as given.
fn headings(table: &AlloyTable) -> Vec<String> {
    let ours = csv_headings(RowFindings::default());
    let own = table.sheet.header.iter().map(|heading| {
        if ours.contains(heading) { format!("{heading} (given)") } else { heading.clone() }
    });
    own.chain(ours.clone()).map(|heading| escape_formula(&heading)).collect()
}

/// The table and its findings as CSV, with the separator and the decimal mark that the table came with.
pub(super) fn csv(table: &AlloyTable) -> Result<Vec<u8>, WorkError> {
    let sheet = &table.sheet;
    let Dialect { separator, has_decimal_commas } = sheet.dialect;
    let mut writer = csv::WriterBuilder::new().delimiter(separator).from_writer(Vec::new());
    writer.write_record(headings(table)).map_err(WorkError::encode)?;
    let decimal_mark = if has_decimal_commas { "," } else { "." };
    for (row, findings) in sheet.rows.iter().zip(&table.findings) {
        let given = row.record.cells().chain(std::iter::repeat("")).take(sheet.header.len());
        let cells = given.map(escape_formula).chain(findings.cells(decimal_mark));
        writer.write_record(cells).map_err(WorkError::encode)?;
    }
    writer.into_inner().map(marked_for_excel).map_err(WorkError::encode)
}

#[derive(Serialize)]
struct JsonTable<'a> {
    header: &'a [String],
    columns: Vec<Value>,
    #[serde(serialize_with = "json_rows")]
    alloys: &'a AlloyTable,
    warnings: Vec<&'a String>,
}

#[derive(Serialize)]
struct JsonRow<'a> {
    name: &'a str,
    parent: Option<f64>,
    cell: Option<[f64; 6]>,
    #[serde(flatten)]
    findings: &'a RowFindings,
    #[serde(serialize_with = "on_one_line")]
    given: Vec<&'a str>,
}

/// Writes the rows one by one, since all their cells together would not fit in memory.
fn json_rows<S: Serializer>(table: &AlloyTable, serializer: S) -> Result<S::Ok, S::Error> {
    serializer.collect_seq(table.sheet.rows.iter().zip(&table.findings).map(|(row, findings)| {
        let (parent, cell) =
            row.lattice.as_ref().ok().map(|(parent, cell)| (parent.length, cell.values)).unzip();
        JsonRow { name: &row.name, parent, cell, findings, given: row.record.cells().collect() }
    }))
}

fn on_one_line<S: Serializer>(cells: &[&str], serializer: S) -> Result<S::Ok, S::Error> {
    to_raw_value(cells).map_err(S::Error::custom)?.serialize(serializer)
}

/// The table and its findings as JSON. `doubts` are warnings about anything but the table.
pub(super) fn json(table: &AlloyTable, doubts: &[String]) -> Result<Vec<u8>, WorkError> {
    let columns = table.sheet.uses.iter().map(|column| {
        json!({ "heading": column.heading, "role": column.role.word(), "unit": column.unit })
    });
    json_bytes(JsonTable {
        header: &table.sheet.header,
        columns: columns.collect(),
        alloys: table,
        warnings: doubts.iter().chain(&table.sheet.warnings).collect(),
    })
}
