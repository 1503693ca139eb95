//! What can be written to a file, and the way to each.

use std::path::Path;

use base::notation::{Choice, choice};
use base::watch::Watch;
use figure::Drawing;
use figure::write::{self, Bitmap, Enclosure, Output};
use micrograph::copy;
use serde::{Deserialize, Serialize};

use super::page::{gif, lay_out};
use crate::platform::files;
use crate::settings::{Carrier, Settings};
use crate::subject::micrograph::check_picture_is_spared;
use crate::subject::{Animation, Format, Need, Results, Table, WorkError, marked_for_excel};

choice! {
    /// The formats of a figure. The word of each is its file extension.
    pub(crate) enum PictureFormat {
        Svg = ("svg", "SVG"),
        Pdf = ("pdf", "PDF"),
        Png = ("png", "PNG"),
        Tiff = ("tiff", "TIFF"),
        Gif = ("gif", "Animated GIF"),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum ExportKind {
    Svg,
    Pdf,
    Png,
    Tiff,
    /// An animation, with the most frames that it may have.
    Gif(Animation, u32),
    Table(Table),
    Settings,
}

impl PictureFormat {
    pub fn of(path: &Path) -> Option<Self> {
        Self::ALL.iter().copied().find(|format| extension(path).as_deref() == Some(format.word()))
    }

    pub fn kind(self, animation: Animation, frames: u32) -> ExportKind {
        match self {
            Self::Svg => ExportKind::Svg,
            Self::Pdf => ExportKind::Pdf,
            Self::Png => ExportKind::Png,
            Self::Tiff => ExportKind::Tiff,
            Self::Gif => ExportKind::Gif(animation, frames),
        }
    }
}

impl ExportKind {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Png => "png",
            Self::Tiff => "tiff",
            Self::Gif(..) => "gif",
            Self::Table(table) => table.extension,
            Self::Settings => "toml",
        }
    }

    pub fn is_picture(self) -> bool {
        !matches!(self, Self::Table(_) | Self::Settings)
    }

    /// What the user should know of the file that these settings give.
    pub fn warning(self, settings: &Settings) -> Option<String> {
        if !self.is_picture() {
            return None;
        }
        let mut typed = settings.page.title.clone() + &settings.options.alloy.name;
        typed.extend(
            settings
                .tray
                .iter()
                .flat_map(|state| state.titles.values().chain([&state.name]))
                .cloned(),
        );
        let lacking = figure::missing_glyphs(&typed)?;
        let consequence = if self == Self::Svg {
            "so the program that shows the SVG must take them from another font"
        } else {
            "so the figure shows boxes. An SVG can take them from the fonts of the program that shows it"
        };
        Some(format!("The font has no “{lacking}”, {consequence}."))
    }

    /// Computes what the file needs, as far as that is not `known`, and returns it with the file's bytes.
    pub fn make(
        self,
        settings: &Settings,
        destination: Option<&Path>,
        known: Results,
        watch: &dyn Watch,
    ) -> Result<(Vec<u8>, Results), WorkError> {
        let results = self.compute(settings, destination, known, watch)?;
        watch.stop_if_cancelled()?;
        Ok((self.write(settings, destination, &results, watch)?, results))
    }

    /// Computes what the file needs. A study or a run that is cancelled keeps the part that it has.
    pub fn compute(
        self,
        settings: &Settings,
        destination: Option<&Path>,
        known: Results,
        watch: &dyn Watch,
    ) -> Result<Results, WorkError> {
        // A name that will be refused should not cost all the work first.
        Self::check_sources_are_spared(settings, destination)?;
        if self.is_picture()
            && let Some(why) = (settings.view.refusal)(&settings.options)
        {
            return Err(WorkError::BadInput(why));
        }
        let study = settings.view.study().map(Need::Study);
        let needs = match self {
            Self::Svg | Self::Pdf | Self::Png | Self::Tiff => settings.view.needs,
            Self::Table(Table { needs: [], .. }) => study.as_slice(),
            Self::Table(table) => table.needs,
            // Each frame of a GIF has its own results.
            Self::Gif(..) | Self::Settings => return Ok(known),
        };
        Results::compute(&settings.wanted(needs), known, watch)
    }

    /// Fails if the destination is the user's picture or table.
    pub(super) fn check_sources_are_spared(
        settings: &Settings,
        destination: Option<&Path>,
    ) -> Result<(), WorkError> {
        if let Some(path) = destination {
            check_picture_is_spared(&settings.options.micrograph.source, path)?;
        }
        if let Some(path) = destination
            && let Some(table) = &settings.options.alloy.table
            && files::is_same(table, path)
        {
            return Err(WorkError::bad_input(format!(
                "{} is your table of alloys, which is never written to; choose another name",
                path.display()
            )));
        }
        Ok(())
    }

    /// A drawing in this format, which must be that of a still picture.
    pub(super) fn encode(
        self,
        drawing: &Drawing,
        output: Output,
        title: &str,
        enclosure: &Enclosure,
    ) -> Result<Vec<u8>, WorkError> {
        match self {
            Self::Svg => Ok(write::svg(drawing, output, Some(enclosure))?.into_bytes()),
            Self::Pdf => Ok(write::pdf(drawing, output, title, enclosure)?),
            Self::Png => Ok(Bitmap::of(drawing, output)?.png(Some((output, enclosure)))?),
            Self::Tiff => Ok(Bitmap::of(drawing, output)?.tiff(output, enclosure)?),
            Self::Gif(..) | Self::Table(_) | Self::Settings => {
                Err(WorkError::bad_input("a composed figure is an SVG, a PDF, a PNG or a TIFF"))
            }
        }
    }

    /// The bytes of the file at `destination`.
    pub fn write(
        self,
        settings: &Settings,
        destination: Option<&Path>,
        results: &Results,
        watch: &dyn Watch,
    ) -> Result<Vec<u8>, WorkError> {
        let folder = destination.and_then(Path::parent);
        match self {
            Self::Svg | Self::Pdf | Self::Png | Self::Tiff => {
                let drawing = lay_out(settings, results).drawing;
                self.encode(
                    &drawing,
                    settings.page.output(),
                    settings.view.summary,
                    &enclosure(settings, folder, results)?,
                )
            }
            Self::Gif(animation, frames) => gif(animation, frames, settings, watch),
            Self::Table(table) => {
                let bytes =
                    (table.write)(&settings.with_own_doubts().scene(results, Format::default()))?;
                // A program that reads a pipe has no use for the mark.
                let is_for_excel = table.extension == "csv" && destination.is_some();
                Ok(if is_for_excel { marked_for_excel(bytes) } else { bytes })
            }
            Self::Settings => {
                let stored =
                    folder.map_or_else(|| settings.clone(), |folder| settings.stored_in(folder));
                Ok(stored.to_toml().into_bytes())
            }
        }
    }
}

/// What a figure in `folder` carries: the settings that it uses, and a copy of its micrograph.
fn enclosure(
    settings: &Settings,
    folder: Option<&Path>,
    results: &Results,
) -> Result<Enclosure, WorkError> {
    let shown = if settings.view.needs(Need::Micrograph) { results.micrograph() } else { None };
    let picture = shown.map(|shown| copy::write(&shown.micrograph)).transpose();
    let id = shown.and_then(|shown| shown.micrograph.id).or(settings.options.micrograph.id);
    let carried = settings.for_others(folder).with(|draft| draft.options.micrograph.id = id);
    Ok(Enclosure {
        settings: carried.map_err(WorkError::encode)?.to_toml_in(Carrier::Figure),
        picture: picture.map_err(WorkError::encode)?,
    })
}

/// Whether `path` ends as the files of one of our formats do.
pub(crate) fn has_our_extension(path: &Path) -> bool {
    const OURS: [&str; 9] = ["svg", "pdf", "png", "tiff", "gif", "csv", "json", "vtu", "toml"];
    extension(path).is_some_and(|typed| OURS.contains(&typed.as_str()))
}

/// The extension of `path`, spelled as [`ExportKind::extension`] would.
pub(crate) fn extension(path: &Path) -> Option<String> {
    let typed = path.extension()?.to_string_lossy().to_lowercase();
    Some(if typed == "tif" { "tiff".to_owned() } else { typed })
}
