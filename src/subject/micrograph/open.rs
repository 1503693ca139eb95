//! Opening the user's picture, and keeping it from being written over.

use std::path::{Path, PathBuf};

use micrograph::{Micrograph, ReadError, Simulation};
use serde::{Deserialize, Serialize};
use serde_json::{Value, json};

use super::Source;
use crate::enclosure::{carried_picture, is_damaged_figure};
use crate::platform::{LocalFiles, files};
use crate::subject::WorkError;

#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
pub(crate) enum PictureError {
    #[error("there is no picture; open one, or give --picture")]
    NoneChosen,
    #[error("{} {}", .0.display(), .1)]
    Unreadable(PathBuf, ReadError),
}

pub(crate) fn open_picture(source: &Source, page: usize) -> Result<Micrograph, PictureError> {
    let path = match source {
        Source::None => return Err(PictureError::NoneChosen),
        Source::Example => return Ok(Simulation::example().run().0),
        Source::File(path) => path,
    };
    if is_damaged_figure(path) {
        log::warn!(
            "{} is a figure that needles exported, but its settings or its copy of the picture are damaged",
            path.display()
        );
    }
    let read = carried_picture(path).map_or_else(
        || micrograph::read(&LocalFiles, path, page),
        |copy| micrograph::copy::read(&copy),
    );
    read.map_err(|error| PictureError::Unreadable(path.clone(), error))
}

/// Refuses to write over the user's picture or the microscope's note on it, under any of their names.
/// A figure of ours may be renewed.
pub(crate) fn spare_picture(source: &Source, destination: &Path) -> Result<(), WorkError> {
    let Source::File(path) = source else { return Ok(()) };
    let is_destination = |file: &PathBuf| files::is_same(file, destination);
    let reason = if is_destination(path) && carried_picture(path).is_none() {
        "is your picture, which is never written to"
    } else if micrograph::note_files(&LocalFiles, path).iter().any(is_destination) {
        "holds the microscope's notes on your picture, and is never written to"
    } else {
        return Ok(());
    };
    Err(WorkError::BadInput(format!("{} {reason}; choose another name", destination.display())))
}

pub(crate) fn describe_picture(micrograph: &Micrograph) -> Value {
    let Micrograph { picture, scale, pages, is_simulated, .. } = micrograph;
    json!({
        "width": picture.width,
        "height": picture.height,
        "pixel_size_nm": scale.pixel_size,
        "scale_source": scale.source,
        "pages": pages,
        "specimen_rows": picture.specimen_rows,
        "simulated": is_simulated,
    })
}
