//! The current view as it goes on a page, still or animated.

use base::notation::Limits;
use base::watch::Watch;
use figure::write::{Bitmap, EncodeError, Gif, Output};
use figure::{Figure, Height, Layout, Ranges, Style, TextRoom, Theme};
use physics::study::MAX_POINTS;

use crate::settings::Settings;
use crate::subject::needle::Framing;
use crate::subject::{Animation, AnimationFrame, Format, FrameRule, Results, Scene, WorkError};

/// The figure in pixels.
pub(crate) fn bitmap(
    settings: &Settings,
    results: &Results,
    dpi: f64,
) -> Result<Bitmap, WorkError> {
    Ok(Bitmap::of(&lay_out(settings, results).drawing, Output { dpi, ..settings.page.output() })?)
}

/// The program's icon, at a width in pixels.
pub(crate) fn icon(width: u32) -> Result<Bitmap, EncodeError> {
    Bitmap::from_svg(include_str!("../../assets/icon.svg"), width)
}

/// The figure at the size of its page.
pub(crate) fn lay_out(settings: &Settings, results: &Results) -> Layout {
    let (width, height) = settings.page.extent();
    describe(settings, results).lay_out(width, height, &style(settings))
}

pub(crate) fn describe(settings: &Settings, results: &Results) -> Figure {
    describe_scene(settings, &scene(settings, results))
}

fn describe_scene(settings: &Settings, scene: &Scene<'_>) -> Figure {
    let view = settings.view;
    let page = &settings.page;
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
    let mut panels = Vec::new();
    if has_letters {
        for panel in figure.panels() {
            let title = panel.title.replace('\u{a0}', " ");
            panels.push(format!("{}.", title.trim_end_matches(['.', ' '])));
        }
    }
    settings.view.caption(&scene(settings, results), panels)
}

fn scene<'a>(settings: &'a Settings, results: &'a Results) -> Scene<'a> {
    let is_narrow = settings.page.size.is_narrow();
    let hidden = settings.page.hidden();
    settings
        .scene(results, Format { is_narrow, is_on_screen: false, framed: FrameRule::Cell, hidden })
}

pub(super) fn style(settings: &Settings) -> Style {
    Style::new(Theme::Light, settings.page.font_points() as f32)
}

pub(crate) const FRAMES: Limits = Limits::whole(2, MAX_POINTS);
pub(crate) const USUAL_FRAMES: u32 = 40;

/// The shortest time of a frame, in hundredths of a second. Browsers slow down any that is shorter.
const MIN_DELAY: usize = 2;

/// How long the frame at `index` of `count` stays. Like the `duration` of the whole GIF, if one was
/// asked for, that is in hundredths of a second.
fn frame_delay(animation: Animation, duration: Option<usize>, index: usize, count: usize) -> usize {
    if let Some(ticks) = duration {
        return ticks * (index + 1) / count - ticks * index / count;
    }
    match animation {
        Animation::Turn | Animation::Transform => 12,
        Animation::Cycle => 25,
        // The other animations pause on their last frame.
        _ if index + 1 == count => 150,
        Animation::Replay => 35,
        Animation::Delta | Animation::Theta => 8,
        Animation::Run => 20,
    }
}

/// An animated GIF of the view.
pub(super) fn gif(
    animation: Animation,
    most_frames: u32,
    settings: &Settings,
    watch: &dyn Watch,
) -> Result<Vec<u8>, WorkError> {
    let duration = settings.page.gif_ticks();
    let count = duration.map_or(most_frames, |ticks| most_frames.min((ticks / MIN_DELAY) as u32));
    let frames = animation.frames(count, &settings.wanted(settings.view.needs), watch)?;
    if frames.is_empty() {
        return Err(WorkError::encode("the optimiser made no step"));
    }
    let cells = frames.iter().map(|frame| Framing::of_cell(&frame.parameters));
    let framed = cells.reduce(Framing::union).map_or(FrameRule::Cell, FrameRule::Fixed);
    let described = |frame: &AnimationFrame, locked: Option<&Ranges>| {
        let mut options = frame.options.clone();
        if let Some(ranges) = locked {
            ranges.lock(&mut options.locks);
        }
        let usual = scene(settings, &frame.results);
        let format = Format { framed, ..usual.format };
        let scene = Scene { options: &options, parameters: &frame.parameters, format, ..usual };
        let figure = describe_scene(settings, &scene);
        Figure { heading: format!("{} {}", figure.heading, frame.heading), ..figure }
    };
    // A notice that comes and goes would move the panels. A frame's heading names a failure instead.
    let first = described(&frames[0], None).notice;
    let is_steady =
        first.is_some() && frames[1..].iter().all(|frame| described(frame, None).notice == first);
    let notice = if is_steady { first } else { None };
    let figure = |frame, locked| Figure { notice: notice.clone(), ..described(frame, locked) };
    // One scale for all frames, so that only the crystal moves.
    let ranges = frames.iter().map(|frame| Ranges::of(&figure(frame, None))).reduce(Ranges::union);

    let mut gif = Gif::default();
    let (width, mut height) = settings.page.extent();
    let style = &style(settings);
    let rooms =
        frames.iter().map(|frame| figure(frame, ranges.as_ref()).measure(width, style).text_room());
    let text_room = rooms.reduce(TextRoom::union).unwrap_or_default();
    for (index, frame) in frames.iter().enumerate() {
        watch.stop_if_cancelled()?;
        let share = index as f32 / frames.len() as f32;
        watch.progress(share, format_args!("frame {} of {}", index + 1, frames.len()));
        let figure = figure(frame, ranges.as_ref());
        let measured = figure.measure(width, style).reserving(&text_room);
        let drawing = measured.lay_out(height.map_or(Height::Natural, Height::Exactly)).drawing;
        height = Some(drawing.size.y);
        gif.push(&drawing, frame_delay(animation, duration, index, frames.len()) as u16)?;
    }
    Ok(gif.finish()?)
}
