//! What both views of the user's picture draw.

use std::sync::Arc;

use base::picture::Picture;
use figure::{Align, Figure, Freedom, Ink, Mark, Panel, Pen, Span, Symbol};
use micrograph::{Line, Micrograph, Template};
use physics::model::Vec2;

use crate::subject::micrograph::{MicrographOptions, Source};
use crate::subject::{Change, Control, Scene};

/// Converts a point from the picture's pixels, whose y runs down, to the panel's units, or back.
pub(crate) fn flipped(point: Vec2) -> Vec2 {
    Vec2::new(point.x, -point.y)
}

pub(crate) fn flipped_paths(paths: impl Iterator<Item = Vec<Vec2>>) -> Vec<Vec<Vec2>> {
    paths.map(|path| path.into_iter().map(flipped).collect()).collect()
}

/// The needle of the sliders.
pub(crate) fn template(scene: &Scene<'_>) -> Option<Arc<Template>> {
    Some(Arc::new(Template::of(&scene.optimum()?.deformation)))
}

/// The picture with its scale bar, and whatever `draw` lays over it.
pub(crate) fn panel(
    title: &str,
    micrograph: &Arc<Micrograph>,
    options: &MicrographOptions,
    draw: impl FnOnce(&mut Panel),
) -> Panel {
    let size = Vec2::new(micrograph.picture.width as f64, micrograph.picture.height as f64);
    let title = if micrograph.is_simulated {
        format!("Simulated picture. {title}")
    } else {
        title.to_owned()
    };
    // The scale bar has its own room below, since the picture may have one in any corner.
    let room = 0.08 * size.y.max(0.8 * size.x);
    let mut panel = Panel::sketch(title, Span(0.0, size.x), Span(-size.y - room, 0.0));
    panel.add("micrograph", Mark::Photo(Arc::clone(&micrograph.picture), options.tone(micrograph)));
    draw(&mut panel);
    panel.add(
        "scale-bar",
        Mark::ScaleBar { photo_size: Some(size), unit_length: options.pixel_size(micrograph) },
    );
    panel
}

/// Adds a ring that can be dragged within the specimen. `place` stores its new point, in pixels.
pub(crate) fn add_handle(
    panel: &mut Panel,
    picture: &Picture,
    (control, ink): (Control, Ink),
    at: Vec2,
    place: impl Fn(&mut MicrographOptions, Vec2) + Copy + Send + Sync + 'static,
) {
    let corner = Vec2::new(picture.width as f64, picture.specimen_rows as f64);
    let drag = control.drag(Freedom::Both, move |motion| {
        let point = in_pixels(motion.to).sup(&Vec2::zeros()).inf(&corner);
        Change::options(move |options| place(&mut options.micrograph, point))
    });
    panel.add_pointer("marks", Mark::Points(vec![flipped(at)], ink, Symbol::Ring)).draggable(drag);
}

/// A point of the panel in the picture's pixels. It is rounded to a tenth, which is finer than any
/// click, and reads well in a settings file.
pub(crate) fn in_pixels(point: Vec2) -> Vec2 {
    flipped(point).map(|x| (10.0 * x).round() / 10.0)
}

/// A needle's number, which stands on its thick part, far from its tip. Neighbours take turns at
/// two places, so that theirs do not collide.
pub(crate) fn number_label(index: usize, Line([tip, end]): Line) -> Mark {
    let share = if index.is_multiple_of(2) { 0.88 } else { 0.74 };
    Mark::label(flipped(tip.lerp(&end, share)), (index + 1).to_string(), Align::Middle, 0.0)
}

/// The warnings as one notice. On screen they stand in the side panel instead.
pub(crate) fn notice(
    warnings: impl IntoIterator<Item = String>,
    is_on_screen: bool,
) -> Option<String> {
    let text = warnings.into_iter().collect::<Vec<_>>().join(" ");
    if is_on_screen || text.is_empty() { None } else { Some(text) }
}

pub(crate) fn invitation(source: &Source) -> Figure {
    let mut panel = Panel::sketch("", Span(-1.0, 1.0), Span(-0.5, 0.5));
    let corners = [(-0.9, -0.45), (0.9, -0.45), (0.9, 0.45), (-0.9, 0.45), (-0.9, -0.45)];
    panel.line(
        "invitation",
        corners.map(|(x, y)| Vec2::new(x, y)).to_vec(),
        Pen::dashed(Ink::Muted, 1.0),
    );
    let lines = match source {
        Source::None => {
            ["Drop a micrograph here, or open one.", "PNG, JPEG, BMP, TIFF, DM3 or DM4"]
        }
        Source::Example | Source::File(_) => ["The picture is not here yet.", ""],
    };
    for (text, lift) in lines.into_iter().zip([0.7, -0.7]) {
        panel.label("invitation", Vec2::zeros(), text, Align::Middle, lift);
    }
    Figure::stack(vec![panel])
}
