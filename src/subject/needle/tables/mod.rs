//! The files of numbers that needles and studies give.

pub(crate) mod json;
mod record;
mod rows;

use physics::fem::Sample;
use physics::model::Variant;

use crate::subject::{Need, Table, json_bytes, ready, vtu};

pub(crate) const PROFILES: Table = Table {
    name: "Profiles as CSV",
    extension: "csv",
    needs: &[Need::Needle],
    write: |scene| rows::profiles(scene, ready(scene.results.needle.optimum.as_deref())?),
};

pub(crate) const HISTORY: Table = Table {
    name: "History from a wedge as CSV",
    extension: "csv",
    needs: &[Need::Histories],
    write: rows::histories,
};

pub(crate) const MESH: Table = Table {
    name: "Mesh and fields as VTU",
    extension: "vtu",
    needs: &[Need::Needle],
    write: |scene| {
        let facets = ready(scene.results.needle.optimum.as_deref())?.deformation.facets();
        let variant = |sample: &Sample| if sample.variant == Variant::One { 1 } else { 2 };
        Ok(vtu::mesh(&facets, "variant", variant, |at| at.rotation, |at| at.stress))
    },
};

pub(crate) const STUDY: Table = Table {
    name: "This study as CSV",
    extension: "csv",
    needs: &[],
    write: |scene| rows::study_csv(scene, ready(scene.results.needle.findings.as_deref())?),
};

pub(crate) const STUDY_JSON: Table = Table {
    name: "This study as JSON",
    extension: "json",
    needs: &[],
    write: |scene| json_bytes(json::study(scene, ready(scene.results.needle.findings.as_deref())?)),
};
