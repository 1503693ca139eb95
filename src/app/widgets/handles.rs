//! Taking hold of a mark that can be dragged, on the canvas or in a live plot.

use egui::{CursorIcon, Pos2, Response, Ui, vec2};
use figure::{Drag, Freedom, Ink, Mark, MarkLayer, PagePoint, Panel, Viewport};

use super::{on_page, style};
use crate::subject::{Change, Control, Handle, Motion};

/// How near a mouse must come to a mark, in font sizes.
const MOUSE_REACH: f32 = 0.8;
const FINGER_REACH: f32 = 1.6;

/// A grip begins to show when the pointer is this many font sizes away.
const SIGHT: f32 = 28.0;

/// What the pointer has to do with the handles.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Grasp {
    #[default]
    Away,
    /// It is on a handle. One that is not part of the picture comes with its control.
    Near(Option<Control>),
    Held,
}

/// The handles of some panels. The frames are measured from the corner of the `response`.
pub struct Handles<'a> {
    pub ui: &'a Ui,
    pub response: &'a Response,
    pub panels: Vec<(&'a Panel, &'a Viewport)>,
}

/// A mark within reach, and its nearest point.
struct Found<'a> {
    layer: &'a MarkLayer,
    frame: &'a Viewport,
    at: PagePoint,
}

/// A drag as it began. The picture changes under the hand, and the drag must not feed on that.
#[derive(Clone)]
struct Hold {
    drag: Drag,
    frame: Viewport,
    from: PagePoint,
    pressed: Pos2,
    is_grip: bool,
}

impl Hold {
    fn new(Found { layer, frame, at }: Found<'_>, pressed: Pos2) -> Option<Self> {
        let drag = layer.drag.clone()?;
        Some(Self { drag, frame: frame.clone(), from: at, pressed, is_grip: is_grip(layer) })
    }

    fn follow(&self, pointer: Pos2) -> PagePoint {
        let way = pointer - self.pressed;
        self.from
            + match self.drag.freedom {
                Freedom::Sideways => PagePoint::new(way.x, 0.0),
                Freedom::Upward => PagePoint::new(0.0, way.y),
                Freedom::Both | Freedom::WholePanel => PagePoint::new(way.x, way.y),
            }
    }

    fn change(&self, pointer: Pos2) -> Option<Change> {
        let [from, to] = [self.from, self.follow(pointer)].map(|at| self.frame.unproject(at));
        Some((Handle::of(&self.drag)?.change)(Motion { from, to }))
    }
}

impl<'a> Handles<'a> {
    /// Shows the grips and the pointer's shape. Returns what a drag asks for in this frame.
    pub fn interact(&self) -> (Grasp, Option<Change>) {
        let response = self.response;
        let id = response.id.with("hold");
        let stored = self.ui.data_mut(|data| data.remove_temp::<Option<Hold>>(id)).flatten();
        let hold = if self.ui.input(|input| input.multi_touch().is_some()) {
            None
        } else if response.drag_started_by(egui::PointerButton::Primary) {
            self.begin()
        } else if response.clicked() {
            self.jump()
        } else {
            stored.filter(|_| response.dragged() || response.drag_stopped())
        };
        let Some((hold, pointer)) = hold.zip(response.interact_pointer_pos()) else {
            return (self.hover(), None);
        };
        self.ui.ctx().set_cursor_icon(cursor(hold.drag.freedom, CursorIcon::Grabbing));
        if hold.is_grip {
            self.paint_dot(hold.follow(pointer), 1.25, 1.0);
        }
        let change = hold.change(pointer);
        if response.dragged() {
            self.ui.data_mut(|data| data.insert_temp(id, Some(hold)));
        }
        (Grasp::Held, change)
    }

    fn begin(&self) -> Option<Hold> {
        let pressed = self.ui.input(|input| input.pointer.press_origin())?;
        let hold = Hold::new(self.find(pressed)?, pressed)?;
        // A finger that swipes across a mark's direction means to scroll.
        let way = (self.response.interact_pointer_pos()? - pressed).abs();
        let is_swipe = self.ui.input(|input| input.any_touches()) && way.y > 2.0 * way.x;
        (!is_swipe || hold.drag.freedom != Freedom::Sideways).then_some(hold)
    }

    /// A click brings a mark to it, if that mark has its panel to itself.
    fn jump(&self) -> Option<Hold> {
        let pressed = self.response.interact_pointer_pos()?;
        let hold = Hold::new(self.find(pressed)?, pressed)?;
        (hold.drag.freedom == Freedom::WholePanel).then_some(hold)
    }

    fn find(&self, position: Pos2) -> Option<Found<'a>> {
        let is_finger = self.ui.input(|input| input.any_touches());
        let reach = style::em(self.ui) * if is_finger { FINGER_REACH } else { MOUSE_REACH };
        let pointer = on_page(self.response, position);
        let &(panel, frame) = self.panels.iter().find(|(_, frame)| frame.rect.contains(pointer))?;
        let found = panel.layers.iter().filter_map(|layer| {
            let at = match layer.drag.as_ref()?.freedom {
                Freedom::WholePanel => pointer,
                _ => frame.nearest_on(&layer.mark, pointer)?,
            };
            Some(Found { layer, frame, at })
        });
        let distance = |found: &Found<'_>| (found.at - pointer).norm();
        // A point wins over a line, which can be taken elsewhere.
        let rank = |found: &Found<'_>| match found.layer.mark {
            Mark::Grip(_) | Mark::Points(..) => distance(found),
            _ => distance(found) + reach,
        };
        found.filter(|found| distance(found) < reach).min_by(|a, b| rank(a).total_cmp(&rank(b)))
    }

    fn hover(&self) -> Grasp {
        let pointer = self.response.hover_pos().filter(|_| !self.response.dragged());
        self.paint_grips(pointer.map(|position| on_page(self.response, position)));
        let Some(Found { layer, at, .. }) = pointer.and_then(|position| self.find(position)) else {
            return Grasp::Away;
        };
        let Some(drag) = &layer.drag else { return Grasp::Away };
        self.ui.ctx().set_cursor_icon(cursor(drag.freedom, CursorIcon::Grab));
        if !is_grip(layer) {
            return Grasp::Near(None);
        }
        self.paint_dot(at, 1.25, 1.0);
        Grasp::Near(Handle::of(drag).map(|handle| handle.control))
    }

    /// A finger cannot come near without touching, so on a touch screen the grips always show.
    fn paint_grips(&self, pointer: Option<PagePoint>) {
        let is_touch_screen =
            self.ui.input(|input| input.has_touch_screen()) || style::is_upright(self.ui.ctx());
        let sight = SIGHT * style::em(self.ui);
        for (panel, frame) in &self.panels {
            for layer in &panel.layers {
                let Mark::Grip(point) = layer.mark else { continue };
                let at = frame.project(point);
                let nearness = match pointer {
                    _ if is_touch_screen => 1.0,
                    Some(pointer) => 2.0 * (1.0 - (pointer - at).norm() / sight),
                    None => 0.0,
                };
                if nearness > 0.0 && frame.rect.contains(at) {
                    self.paint_dot(at, 1.0, nearness.min(1.0));
                }
            }
        }
    }

    fn paint_dot(&self, at: PagePoint, size: f32, opacity: f32) {
        let em = style::em(self.ui);
        let [fill, rim] = [Ink::Highlight, Ink::Paper]
            .map(|ink| style::colour(self.ui, ink).gamma_multiply(opacity));
        let centre = self.response.rect.min + vec2(at.x, at.y);
        let painter = self.ui.painter_at(self.response.rect);
        painter.circle(centre, 0.36 * size * em, fill, (0.12 * em, rim));
    }
}

fn is_grip(layer: &MarkLayer) -> bool {
    matches!(layer.mark, Mark::Grip(_) | Mark::GripLine(_))
}

fn cursor(freedom: Freedom, hand: CursorIcon) -> CursorIcon {
    match freedom {
        Freedom::Sideways => CursorIcon::ResizeHorizontal,
        Freedom::Upward => CursorIcon::ResizeVertical,
        Freedom::Both | Freedom::WholePanel => hand,
    }
}
