//! Files: figures, animations, data and settings, out and back in.

mod animation;
mod contour;
mod crop;
mod gather;
pub(crate) mod json;
mod memory;
mod open;
mod pdf;
mod raster;
mod record;
mod save;
mod svg;
mod table;
#[cfg(test)]
mod tests;
mod vtu;

use std::path::{Path, PathBuf};

pub(crate) use animation::{Animation, FRAMES, USUAL_FRAMES};
pub(crate) use gather::{Watch, Watched, gather, histories, solved};
pub(crate) use memory::{Memory, Recalled, free_name};
pub(crate) use open::open;
pub(crate) use raster::{Bitmap, icon};
pub(crate) use save::{check_destination, save};

use crate::figure::{self, Content, Figure, Format, Framing, Layout, Style, Theme};
use crate::notation::{Choice, choice};
use crate::settings::{PageSize, Settings};
use crate::solve::Cancelled;

#[derive(Debug, thiserror::Error)]
pub(crate) enum ExportError {
    #[error("cancelled")]
    Cancelled,
    #[error(
        "the picture would have {0:.0} million pixels, and the limit is {max}; lower the dpi",
        max = raster::MOST_MEGAPIXELS
    )]
    TooLarge(f32),
    #[error("cannot write {}: {reason}", path.display())]
    Write { path: PathBuf, reason: String },
    #[error("cannot make the file: {0}")]
    Encode(String),
}

impl ExportError {
    fn encode(error: impl std::fmt::Display) -> Self {
        Self::Encode(error.to_string())
    }
}

impl From<Cancelled> for ExportError {
    fn from(_: Cancelled) -> Self {
        Self::Cancelled
    }
}

choice! {
    /// The word of each is its file extension.
    pub(crate) enum PictureFormat {
        Svg = ("svg", "SVG"),
        Pdf = ("pdf", "PDF"),
        Png = ("png", "PNG"),
        Gif = ("gif", "Animated GIF"),
    }
}

/// What can be written to a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Product {
    Svg,
    Pdf,
    Png,
    Gif(Animation, u32),
    Profiles,
    History,
    /// The points of the study that is in view.
    Study,
    StudyJson,
    Mesh,
    Settings,
}

impl PictureFormat {
    pub fn of(path: &Path) -> Option<Self> {
        Self::parse(path.extension()?.to_str()?).ok()
    }

    pub fn product(self, animation: Animation, frames: u32) -> Product {
        match self {
            Self::Svg => Product::Svg,
            Self::Pdf => Product::Pdf,
            Self::Png => Product::Png,
            Self::Gif => Product::Gif(animation, frames),
        }
    }
}

impl Product {
    pub fn extension(self) -> &'static str {
        match self {
            Self::Svg => "svg",
            Self::Pdf => "pdf",
            Self::Png => "png",
            Self::Gif(..) => "gif",
            Self::Profiles | Self::History | Self::Study => "csv",
            Self::StudyJson => "json",
            Self::Mesh => "vtu",
            Self::Settings => "toml",
        }
    }

    /// The file's bytes. Whatever `content` lacks for them is computed, and added to it.
    pub fn make(
        self,
        settings: &Settings,
        content: &mut Content,
        watch: &dyn Watch,
    ) -> Result<Vec<u8>, ExportError> {
        let picture = |content: &mut Content| -> Result<_, ExportError> {
            gather(settings, content, watch)?;
            Ok(page(settings, content).drawing)
        };
        let (background, units) = (settings.page.background, &settings.view.units);
        match self {
            Self::Svg => {
                Ok(svg::write(&picture(content)?, background, &settings.to_toml()).into_bytes())
            }
            Self::Pdf => pdf::write(&picture(content)?, settings),
            Self::Png => bitmap(settings, content, settings.page.dpi, watch)?.png(Some(settings)),
            Self::Gif(animation, frames) => animation::gif(animation, frames, settings, watch),
            Self::Profiles => table::profiles(&*gather::needle(settings, content, watch)?),
            Self::History => table::histories(gather::histories(settings, content, watch)?),
            Self::Study => {
                gather::findings(settings, content, watch)?;
                let table = |findings| table::study_csv(findings, units);
                content.findings.as_deref().map_or(Ok(Vec::new()), table)
            }
            Self::StudyJson => {
                gather::findings(settings, content, watch)?;
                let json = content
                    .findings
                    .as_deref()
                    .map(|found| json::study(found, units))
                    .unwrap_or_default();
                Ok(format!("{json:#}\n").into_bytes())
            }
            Self::Mesh => vtu::write(&gather::needle(settings, content, watch)?.deformation),
            Self::Settings => Ok(settings.to_toml().into_bytes()),
        }
    }
}

/// The figure in pixels.
pub(crate) fn bitmap(
    settings: &Settings,
    content: &mut Content,
    dpi: f64,
    watch: &dyn Watch,
) -> Result<Bitmap, ExportError> {
    gather(settings, content, watch)?;
    Bitmap::of(&page(settings, content).drawing, settings.page.background, dpi)
}

/// The figure of the current view, as it goes on a page.
pub(crate) fn page(settings: &Settings, content: &Content) -> Layout {
    lay_out(settings, &describe(settings, content), settings.page.extent().1)
}

pub(crate) fn describe(settings: &Settings, content: &Content) -> Figure {
    describe_over(None, settings, content)
}

/// The figure with `window` as the part of the crystal to show, in place of its own cell.
fn describe_over(window: Option<Framing>, settings: &Settings, content: &Content) -> Figure {
    let format = Format {
        is_narrow: settings.page.size == PageSize::OneColumn,
        window,
        hides_markers: !settings.page.shows_markers,
    };
    Figure {
        heading: settings.page.title.clone(),
        footnote: figure::parameter_line(
            settings.view.kind,
            &settings.parameters,
            &settings.view.units,
        ),
        ..figure::describe(&settings.view, &settings.parameters, content, format)
    }
}

fn lay_out(settings: &Settings, figure: &Figure, height: Option<f32>) -> Layout {
    let width = settings.page.extent().0;
    figure.lay_out(width, height, &Style::new(Theme::Light, settings.page.font_points() as f32))
}
