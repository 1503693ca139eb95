//! The pointer on the canvas: where it is within the figure, and how it zooms and pans a panel.

use egui::{Key, Pos2, Response, Ui};
use figure::{Axis, Figure, PagePoint, Panel, RangeLocks, Role, Scale, Span, Viewport};
use physics::model::Vec2;

use super::Grasp;
use crate::subject::needle::SampledNeedle;

/// The pointer within one panel. During a drag, this is where the drag began.
pub struct Pointer<'a> {
    pub at: PagePoint,
    pub index: usize,
    pub panel: &'a Panel,
    pub frame: &'a Viewport,
    /// How near counts as on something.
    pub reach: f32,
}

pub struct Pointing<'a> {
    pub response: &'a Response,
    pub frames: &'a [Viewport],
    /// It is `None` while a handle is held.
    pub pointer: Option<Pointer<'a>>,
    pub grasp: Grasp,
}

/// How much of the pointer a screen takes for itself. What it leaves zooms and pans.
#[derive(Clone, Copy, PartialEq)]
pub enum PointerUse {
    Nothing,
    Clicks,
    /// The screen takes clicks, and a drag must not pan its picture.
    Still,
    Drag,
}

pub fn on_page(response: &Response, position: Pos2) -> PagePoint {
    let offset = position - response.rect.min;
    PagePoint::new(offset.x, offset.y)
}

impl<'p> Pointer<'p> {
    /// The panel's target under the pointer, if that is a `T`.
    pub fn target<T: 'static>(&self) -> Option<&'p T> {
        let reach = if self.panel.is_tiled { f32::INFINITY } else { self.reach };
        let targets = self.panel.targets.iter().map(|target| (target.at, target));
        self.nearest(targets, reach)?.value()
    }

    pub fn nearest<T>(&self, things: impl IntoIterator<Item = (Vec2, T)>, reach: f32) -> Option<T> {
        let distances = things
            .into_iter()
            .map(|(at, thing)| ((self.frame.project(at) - self.at).norm(), thing));
        let near = distances.filter(|(distance, _)| *distance < reach);
        near.min_by(|(a, _), (b, _)| a.total_cmp(b)).map(|(_, thing)| thing)
    }
}

impl Pointing<'_> {
    /// A tooltip that follows the pointer at once. It gives way to that of a grip.
    pub fn tell(&self, text: &str) {
        if !matches!(self.grasp, Grasp::Near(Some(_))) {
            self.show_tooltip(text);
        }
    }

    /// Names what the grip under the pointer does.
    pub fn tell_of_grip(&self) {
        if let Grasp::Near(Some(control)) = self.grasp {
            self.show_tooltip(control.label());
        }
    }

    fn show_tooltip(&self, text: &str) {
        let context = self.response.ctx.clone();
        let layer = self.response.layer_id;
        egui::Tooltip::always_open(context, layer, self.response.id, egui::PopupAnchor::Pointer)
            .gap(16.0)
            .show(|ui| {
                // The text changes as the pointer moves, and must not wrap at the width of the last one.
                ui.set_max_width(ui.spacing().tooltip_width);
                ui.label(text)
            });
    }
}

/// One frame's worth of zoom and pan, in points.
pub struct Gesture {
    /// The factor by which the range in view grows.
    widening: f32,
    shift: egui::Vec2,
}

/// The centre of a pinch on the canvas. This does not ask for a drag or a hover, because egui ends both
/// if the fingers rest before they pinch.
pub fn pinch_centre(ui: &Ui, response: &Response) -> Option<egui::Pos2> {
    let touch = ui.input(|input| input.multi_touch())?;
    response.contains_pointer().then_some(touch.center_pos)
}

impl Gesture {
    /// This frame's gesture, if any. Where the wheel scrolls the figure, it zooms only with Ctrl.
    /// `pan` is what a drag asks for.
    pub fn read(ui: &Ui, response: &Response, pan: egui::Vec2, wheel_zooms: bool) -> Option<Self> {
        let two_fingers =
            ui.input(|input| input.multi_touch()).filter(|_| response.contains_pointer());
        let shift = two_fingers.map_or(pan, |touch| touch.translation_delta);
        let mut gesture = Self { widening: 1.0, shift };
        if response.hovered() || pinch_centre(ui, response).is_some() {
            let rate = if wheel_zooms { -0.003 } else { 0.0 };
            gesture.widening =
                ui.input(|input| (rate * input.smooth_scroll_delta.y).exp() / input.zoom_delta());
        }
        if response.has_focus() {
            let arrows = egui::EventFilter {
                horizontal_arrows: true,
                vertical_arrows: true,
                ..Default::default()
            };
            ui.memory_mut(|memory| memory.set_focus_lock_filter(response.id, arrows));
            let presses = |key| {
                ui.input(|input| if input.modifiers.command { 0 } else { input.num_presses(key) })
                    as f32
            };
            gesture.widening *=
                1.25_f32.powf(presses(Key::Minus) - presses(Key::Plus) - presses(Key::Equals));
            gesture.shift.x += 40.0 * (presses(Key::ArrowLeft) - presses(Key::ArrowRight));
            gesture.shift.y += 40.0 * (presses(Key::ArrowUp) - presses(Key::ArrowDown));
        }
        (gesture.widening != 1.0 || gesture.shift != egui::Vec2::ZERO).then_some(gesture)
    }

    pub fn zooms(&self) -> bool {
        self.widening != 1.0
    }

    /// The ranges of a frame after the gesture.
    fn moved(&self, frame: &Viewport, pivot: PagePoint) -> (Span, Span) {
        let shift = PagePoint::new(self.shift.x, self.shift.y);
        let [low, high] = [frame.rect.min, frame.rect.max]
            .map(|corner| frame.unproject(pivot + self.widening * (corner - pivot) - shift));
        (Span(low.x, high.x), Span(high.y, low.y))
    }

    /// Locks the new ranges of one panel, and of the panels that must stay in line with it. The
    /// other picture of `sampled` zooms about the same point of the crystal.
    pub fn apply(
        &self,
        locks: &mut RangeLocks,
        (figure, frames): (&Figure, &[Viewport]),
        (panel, pivot): (usize, PagePoint),
        sampled: Option<&SampledNeedle>,
    ) {
        let roles: Vec<_> = figure.panels().map(|panel| panel.role).collect();
        // A picture may be drawn with its neighbour's x range, until the two differ visibly.
        let mut frames = frames.to_vec();
        for ((frame, own), panel) in frames.iter_mut().zip(&locks.x).zip(figure.panels()) {
            if let Some(own) = own
                && panel.shares_x
                && panel.role.shows_body()
            {
                frame.x.span = *own;
            }
        }
        let frame = &frames[panel];
        let (x, y) = self.moved(frame, pivot);
        if !is_sensible(&frame.x, x) || !is_sensible(&frame.y, y) {
            return;
        }
        let is_picture = |index: usize| roles[index].shows_body();
        let is_along = |index: usize| ![Role::Other, Role::Solid].contains(&roles[index]);
        locks.x.resize(roles.len(), None);
        locks.y.resize(roles.len(), None);
        for (other, Viewport { y: theirs, .. }) in frames.iter().enumerate() {
            if other == panel || (is_along(other) && is_along(panel)) {
                locks.x[other] = Some(x);
            }
            let zooms_own_y = other == panel && roles[panel] != Role::Along;
            let are_pictures = is_picture(other) && is_picture(panel);
            if zooms_own_y || are_pictures {
                locks.y[other] = Some(y);
            } else if is_picture(other) && is_along(panel) {
                locks.y[other] =
                    Some(theirs.span.scaled(self.widening.into(), theirs.span.at(0.5)));
            }
        }
        let twin = (0..roles.len())
            .find(|&other| other != panel && is_picture(other) && is_picture(panel));
        if let Some((twin, sampled)) = twin.zip(sampled)
            && let Some(point) =
                counterpart(sampled, roles[panel], frame.unproject(pivot), frames[twin].y.span)
        {
            let (x, y) = self.moved(&frames[twin], frames[twin].project(point));
            locks.x[twin] = Some(x);
            locks.y[twin] = Some(y);
        }
    }
}

/// Where a point of one picture lies in the other, in the period that is nearest to `range`.
fn counterpart(sampled: &SampledNeedle, role: Role, point: Vec2, range: Span) -> Option<Vec2> {
    let deformation = &sampled.deformation;
    let (other, periods, period) = if role == Role::Reference {
        let (place, periods) = deformation.find_reference(point)?;
        let (_, deformed) = deformation.positions(place);
        (deformed, periods, deformation.deformed_period())
    } else {
        let (place, periods) = deformation.find_deformed(point)?;
        let (reference, _) = deformation.positions(place);
        (reference, periods, deformation.cell.period)
    };
    let same = other + periods * period;
    let away =
        if range.contains(same.y) { 0.0 } else { ((range.at(0.5) - same.y) / period.y).round() };
    Some(same + away * period)
}

/// Whether a range is neither so small that rounding shows, nor so large that nothing does.
fn is_sensible(axis: &Axis, span: Span) -> bool {
    let reach = span.0.abs().max(span.1.abs());
    let farthest = match axis.scale {
        Scale::Log | Scale::Halving => 1e8,
        // A micrograph's axes count its pixels.
        Scale::Bare => 5e5,
        Scale::Linear | Scale::Count => 5e4,
    };
    reach < farthest && span.length() > (1e-4 * reach).max(1e-12)
}
