//! The files of numbers that needles and studies give.

pub(crate) mod json;
mod mesh;
mod record;
mod rows;

use crate::subject::{Need, Table, json_bytes, ready};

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
    write: |scene| Ok(mesh::mesh_vtu(&ready(scene.results.needle.optimum.as_deref())?.deformation)),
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
    write: |scene| {
        json_bytes(scene, json::study(scene, ready(scene.results.needle.findings.as_deref())?))
    },
};
