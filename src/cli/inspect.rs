//! The subcommand `inspect`.

use std::path::PathBuf;

use base::notation::format;
use base::notation::unit::length_text;
use micrograph::Micrograph;
use serde_json::{Value, json};

use super::Failure;
use super::output::Output;
use super::report::aligned;
use crate::settings::Settings;
use crate::subject::micrograph::{Source, describe_picture, open_picture};

/// Of several files, one that cannot be read does not stop the others. It fails the run at the end.
pub(super) fn run(settings: &Settings, files: &[PathBuf], as_json: bool) -> Result<(), Failure> {
    let page = settings.options.micrograph.picture().page;
    let open = |file: &PathBuf| {
        open_picture(&Source::File(file.clone()), page).map_err(|error| error.to_string())
    };
    if let [file] = files {
        let micrograph = open(file).map_err(Failure::BadInput)?;
        return Output::Standard.write(match as_json {
            true => format!("{:#}\n", describe_picture(&micrograph)),
            false => report(&micrograph),
        });
    }
    let (mut objects, mut reports, mut errors) = (Vec::new(), Vec::new(), Vec::new());
    for file in files {
        let name = file.display().to_string();
        let mut object = match open(file) {
            Ok(micrograph) => {
                reports.push(aligned([("File", name.clone())]) + &report(&micrograph));
                describe_picture(&micrograph)
            }
            Err(error) => {
                errors.push(error.clone());
                json!({ "error": error })
            }
        };
        object["file"] = name.into();
        objects.push(object);
    }
    Output::Standard.write(match as_json {
        true => format!("{:#}\n", Value::from(objects)),
        false => reports.join("\n"),
    })?;
    if errors.is_empty() { Ok(()) } else { Err(Failure::BadInput(errors.join("\nerror: "))) }
}

fn report(Micrograph { picture, scale, pages, .. }: &Micrograph) -> String {
    let scale = match scale.pixel_size {
        Some(size) => format!("{}, from {}", length_text(format::rounded(size, 5)), scale.source),
        None => format!("unknown: {}", scale.source),
    };
    let size = format!("{} × {} pixels", picture.width, picture.height);
    aligned([("Size", size), ("Pixel size", scale), ("Pages", pages.to_string())])
}
