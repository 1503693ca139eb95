//! What can be written to a file, and the way to each.

use std::path::Path;

use serde::{Deserialize, Serialize};

use super::animation::{self, Animation};
use super::error::ExportError;
use super::gather::{self, gather};
use super::page::page;
use super::provenance::Provenance;
use super::raster::Bitmap;
use super::{json, micrograph, pdf, svg, table, vtu};
use crate::figure::{self, Content, ViewKind};
use crate::micrograph::copy;
use crate::model::Units;
use crate::notation::{Choice, choice};
use crate::platform::Watch;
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
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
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
    /// The needles that are fitted to the micrograph.
    Fit,
    FitJson,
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
            Self::Profiles | Self::History | Self::Study | Self::Fit => "csv",
            Self::StudyJson | Self::FitJson => "json",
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

    /// The bytes of the file at `destination`. Whatever `content` lacks for them is computed, and
    /// added to it.
    pub fn make(
        self,
        settings: &Settings,
        destination: Option<&Path>,
        content: &mut Content,
        watch: &dyn Watch,
    ) -> Result<Vec<u8>, ExportError> {
        destination.map_or(Ok(()), |path| micrograph::spare_picture(settings, path))?;
        let folder = destination.and_then(Path::parent);
        let stored = folder.map_or_else(|| settings.clone(), |folder| settings.stored_in(folder));
        let (background, units) = (settings.page.background, &settings.view.units);
        match self {
            Self::Svg | Self::Pdf | Self::Png | Self::Tiff => {
                gather(settings, content, watch)?;
                let shown = content
                    .examined
                    .as_ref()
                    .filter(|_| settings.view.kind == ViewKind::Micrograph);
                let picture = shown.map(|shown| copy::write(&shown.micrograph)).transpose();
                let provenance =
                    Provenance { settings: stored, picture: picture.map_err(ExportError::encode)? };
                let drawing = page(settings, content).drawing;
                let bitmap = || Bitmap::of(&drawing, background, settings.page.dpi);
                match self {
                    Self::Svg => {
                        Ok(svg::write(&drawing, background, Some(&provenance))?.into_bytes())
                    }
                    Self::Pdf => pdf::write(&drawing, &provenance),
                    Self::Png => bitmap()?.png(Some(&provenance)),
                    _ => bitmap()?.tiff(&provenance),
                }
            }
            Self::Fit | Self::FitJson => {
                let examined = micrograph::examine(settings, &mut content.examined, watch)?;
                let fit = examined
                    .fit()
                    .ok_or_else(|| ExportError::Picture("nothing is fitted yet".to_owned()))?;
                let pixel_size = settings.view.micrograph.pixel_size(&examined.micrograph);
                match &fit.summary {
                    _ if self == Self::FitJson => {
                        Ok(format!("{:#}\n", micrograph::describe_fit(fit, pixel_size))
                            .into_bytes())
                    }
                    Some(summary) => table::csv(micrograph::Row::all(fit, summary, pixel_size)),
                    None => Err(ExportError::Picture(fit.verdict.sentence().unwrap_or_default())),
                }
            }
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
            Self::Settings => Ok(stored.to_toml().into_bytes()),
        }
    }
}

/// The extension of `path`, spelled as [`Product::extension`] would.
pub(crate) fn extension(path: &Path) -> Option<String> {
    let typed = path.extension()?.to_string_lossy().to_lowercase();
    Some(if typed == "tif" { "tiff".to_owned() } else { typed })
}
