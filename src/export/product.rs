//! What can be written to a file, and the way to each.

use std::path::Path;

use super::animation::{self, Animation};
use super::error::ExportError;
use super::gather::{self, Watch, gather};
use super::page::{bitmap, page};
use super::{json, pdf, svg, table, vtu};
use crate::figure::{self, Content};
use crate::model::Units;
use crate::notation::{Choice, choice};
use crate::settings::Settings;
use crate::study::Findings;

choice! {
    /// The word of each is its file extension.
    pub(crate) enum PictureFormat {
        Svg = ("svg", "SVG"),
        Pdf = ("pdf", "PDF"),
        Png = ("png", "PNG"),
        Tiff = ("tiff", "TIFF"),
        Gif = ("gif", "Animated GIF"),
    }
}

/// What can be written to a file.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Product {
    Svg,
    Pdf,
    Png,
    Tiff,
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
        Self::ALL.iter().copied().find(|format| extension(path).as_deref() == Some(format.word()))
    }

    pub fn product(self, animation: Animation, frames: u32) -> Product {
        match self {
            Self::Svg => Product::Svg,
            Self::Pdf => Product::Pdf,
            Self::Png => Product::Png,
            Self::Tiff => Product::Tiff,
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
            Self::Tiff => "tiff",
            Self::Gif(..) => "gif",
            Self::Profiles | Self::History | Self::Study => "csv",
            Self::StudyJson => "json",
            Self::Mesh => "vtu",
            Self::Settings => "toml",
        }
    }

    pub fn is_still(self) -> bool {
        matches!(self, Self::Svg | Self::Pdf | Self::Png | Self::Tiff)
    }

    pub fn is_picture(self) -> bool {
        self.is_still() || matches!(self, Self::Gif(..))
    }

    /// What the user should know of the file that these settings give.
    pub fn warning(self, settings: &Settings) -> Option<String> {
        let lacking = figure::missing_glyphs(&settings.page.title).filter(|_| self.is_picture())?;
        let fate = match self {
            Self::Svg => "which the reader of the SVG must find in another",
            _ => "so the title shows boxes. An SVG leaves them to its reader's fonts",
        };
        Some(format!("The font has no “{lacking}”, {fate}."))
    }

    /// The points of a study, whether it is complete or not.
    pub fn tabulate(self, findings: &Findings, units: &Units) -> Result<Vec<u8>, ExportError> {
        match self {
            Self::StudyJson => Ok(format!("{:#}\n", json::study(findings, units)).into_bytes()),
            _ => table::study_csv(findings, units),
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
                Ok(svg::write(&picture(content)?, background, &settings.to_toml())?.into_bytes())
            }
            Self::Pdf => pdf::write(&picture(content)?, settings),
            Self::Png => bitmap(settings, content, settings.page.dpi, watch)?.png(Some(settings)),
            Self::Tiff => bitmap(settings, content, settings.page.dpi, watch)?.tiff(settings),
            Self::Gif(animation, frames) => animation::gif(animation, frames, settings, watch),
            Self::Profiles => table::profiles(&*gather::needle(settings, content, watch)?),
            Self::History => table::histories(gather::histories(settings, content, watch)?),
            Self::Study | Self::StudyJson => {
                gather::findings(settings, content, watch)?;
                let findings = content.findings.as_deref();
                self.tabulate(
                    findings.ok_or_else(|| ExportError::encode("this view is no study"))?,
                    units,
                )
            }
            Self::Mesh => Ok(vtu::write(&gather::needle(settings, content, watch)?.deformation)),
            Self::Settings => Ok(settings.to_toml().into_bytes()),
        }
    }
}

/// The extension of `path`, spelled as [`Product::extension`] would.
pub(crate) fn extension(path: &Path) -> Option<String> {
    let typed = path.extension()?.to_string_lossy().to_lowercase();
    Some(if typed == "tif" { "tiff".to_owned() } else { typed })
}
