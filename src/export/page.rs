//! The current view, as it goes on a page.

use super::error::ExportError;
use super::gather::gather;
use super::raster::Bitmap;
use crate::figure::{self, Content, Figure, Format, Framing, Layout, Style, Theme};
use crate::platform::Watch;
use crate::settings::Settings;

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
pub(super) fn describe_over(
    window: Option<Framing>,
    settings: &Settings,
    content: &Content,
) -> Figure {
    let format = Format {
        is_narrow: settings.page.size.is_narrow(),
        window,
        hides_markers: !settings.page.shows_markers,
    };
    let Settings { view, parameters, page, .. } = settings;
    let footer =
        page.has_footer.then(|| figure::parameter_line(view.kind, parameters, &view.units));
    Figure {
        heading: page.title.clone(),
        footnote: footer.unwrap_or_default(),
        ..figure::describe(&settings.view, &settings.parameters, content, format)
    }
}

pub(super) fn lay_out(settings: &Settings, figure: &Figure, height: Option<f32>) -> Layout {
    let width = settings.page.extent().0;
    figure.lay_out(width, height, &Style::new(Theme::Light, settings.page.font_points() as f32))
}
