//! Opening the user's picture, and keeping it from being written over.

use std::path::Path;

use micrograph::{Micrograph, Simulation};
use serde_json::{Value, json};

use super::Source;
use crate::enclosure::{carried_picture, is_damaged_figure};
use crate::platform::{LocalFiles, files};
use crate::subject::WorkError;

pub(crate) fn open_picture(source: &Source, page: usize) -> Result<Micrograph, String> {
    let path = match source {
        Source::None => return Err("there is no picture; open one, or give --picture".to_owned()),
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
    read.map_err(|error| format!("{} {error}", path.display()))
}

/// Refuses to write over the user's picture or the microscope's note on it, under any of their names.
/// A figure of ours may be renewed.
pub(crate) fn spare_picture(source: &Source, destination: &Path) -> Result<(), WorkError> {
    let is_note_of = |picture| {
        let notes = micrograph::note_files(&LocalFiles, picture);
        notes.iter().any(|note| files::is_same(note, destination))
    };
    match source {
        Source::File(path)
            if files::is_same(path, destination) && carried_picture(path).is_none() =>
        {
            Err(WorkError::BadInput(format!(
                "{} is your picture, which is never written to; choose another name",
                destination.display()
            )))
        }
        Source::File(path) if is_note_of(path) => Err(WorkError::BadInput(format!(
            "{} holds the microscope's notes on your picture, and is never written to; choose another name",
            destination.display()
        ))),
        Source::File(_) | Source::None | Source::Example => Ok(()),
    }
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
