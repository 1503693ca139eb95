//! The current view, as it goes on a page.

use figure::write::{Bitmap, EncodeError, Output};
use figure::{Figure, Layout, Style, Theme};

use crate::settings::Settings;
use crate::subject::{Format, FrameRule, Results, Scene, WorkError};

/// The figure in pixels.
pub(crate) fn bitmap(
    settings: &Settings,
    results: &Results,
    dpi: f64,
) -> Result<Bitmap, WorkError> {
    Ok(Bitmap::of(&page(settings, results).drawing, Output { dpi, ..settings.page.output() })?)
}

/// The program's icon, at a width in pixels.
pub(crate) fn icon(width: u32) -> Result<Bitmap, EncodeError> {
    Bitmap::from_svg(include_str!("../../assets/icon.svg"), width)
}

pub(crate) fn page(settings: &Settings, results: &Results) -> Layout {
    let (width, height) = settings.page.extent();
    describe(settings, results).lay_out(width, height, &style(settings))
}

pub(crate) fn describe(settings: &Settings, results: &Results) -> Figure {
    describe_scene(settings, &scene(settings, results))
}

pub(super) fn describe_scene(settings: &Settings, scene: &Scene<'_>) -> Figure {
    let (view, page) = (settings.view, &settings.page);
    let footnote = if page.lists_parameters() { view.footer(scene) } else { String::new() };
    let mut figure = Figure { heading: page.title.clone(), footnote, ..view.describe(scene) };
    if page.is_for_journal {
        figure.letter_panels();
    }
    figure
}

/// A caption to suggest, which names the panels if they have letters.
pub(crate) fn caption(settings: &Settings, results: &Results) -> String {
    let figure = describe(settings, results);
    let has_letters = settings.page.is_for_journal && figure.panels().count() > 1;
    let titles =
        figure.panels().filter(|_| has_letters).map(|panel| panel.title.replace('\u{a0}', " "));
    let panels = titles.map(|title| format!("{}.", title.trim_end_matches(['.', ' '])));
    settings.view.caption(&scene(settings, results), panels.collect())
}

pub(super) fn scene<'a>(settings: &'a Settings, results: &'a Results) -> Scene<'a> {
    let (is_narrow, hidden) = (settings.page.size.is_narrow(), settings.page.hidden());
    settings
        .scene(results, Format { is_narrow, is_on_screen: false, framed: FrameRule::Cell, hidden })
}

pub(super) fn style(settings: &Settings) -> Style {
    Style::new(Theme::Light, settings.page.font_points() as f32)
}
