//! The files of numbers that alloys give.

mod identity;
mod many;
mod solutions;
mod twins;

pub(crate) use identity::{Identity, IdentityColumns};

use crate::subject::{Need, Table, json_bytes, ready};

pub(crate) const TWINS: Table = Table {
    name: "The twins as CSV",
    extension: "csv",
    needs: &[Need::Alloy],
    write: |scene| twins::csv(&scene.options.alloy, ready(scene.results.alloy())?),
};

pub(crate) const SOLUTIONS: Table = Table {
    name: "Every habit plane as CSV",
    extension: "csv",
    needs: &[Need::Alloy],
    write: |scene| solutions::csv(&scene.options.alloy, ready(scene.results.alloy())?),
};

pub(crate) const TWINS_JSON: Table = Table {
    name: "The whole geometry as JSON",
    extension: "json",
    needs: &[Need::Alloy],
    write: |scene| json_bytes(twins::json(scene, ready(scene.results.alloy())?)?),
};

pub(crate) const MANY: Table = Table {
    name: "The table of alloys as CSV",
    extension: "csv",
    needs: &[Need::AlloyTable],
    write: |scene| many::csv(ready(scene.results.alloy_table())?),
};

pub(crate) const MANY_JSON: Table = Table {
    name: "The table of alloys as JSON",
    extension: "json",
    needs: &[Need::AlloyTable],
    write: |scene| many::json(ready(scene.results.alloy_table())?, &scene.options.doubts),
};
