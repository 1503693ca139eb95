//! The Alloy screen, as the shell sees it.

use egui::{Context, CursorIcon, Ui};
use figure::Role;

use super::{loading, side};
use crate::app::screens::Screen;
use crate::app::widgets::{PointerUse, Pointing, on_page, scrolling, side_area};
use crate::app::{Action, Document, Shared};
use crate::subject::Request;
use crate::subject::alloy::alloy_limits;
use crate::subject::alloy::front::FrontRequest;
use crate::subject::alloy::front::views::close_up;
use crate::subject::alloy::views::{Pick, habit, twins};
use crate::worker::FrontWorker;

#[derive(Default)]
pub struct AlloyScreen {
    /// It starts when a front is first wanted.
    worker: Option<FrontWorker>,
}

impl Screen for AlloyScreen {
    fn supply(&mut self, shared: &mut Shared) {
        let Some(worker) = &mut self.worker else { return };
        if let Some(message) = worker.collect() {
            shared.notices.warn(format!("{} failed: {message}.", FrontRequest::NAME));
        }
        shared.results.front.chosen =
            shared.supply.wanted::<FrontRequest>().and(worker.latest.clone());
    }

    fn advance(&mut self, _: &Context, shared: &mut Shared) {
        if let Some(&FrontRequest(wanted)) = shared.supply.wanted() {
            let worker = self.worker.get_or_insert_with(|| FrontWorker::start(&shared.wake));
            worker.follow(wanted, shared.is_dragging);
        }
    }

    fn is_busy(&self) -> bool {
        self.worker.as_ref().is_some_and(FrontWorker::is_busy)
    }

    fn side(&mut self, ui: &mut Ui, shared: &mut Shared) {
        scrolling::show(side_area("alloy"), ui, |ui| side::show(ui, shared));
    }

    fn point(&mut self, ui: &Ui, pointing: &Pointing<'_>, shared: &mut Shared) -> PointerUse {
        let (Some(pointer), response) = (&pointing.pointer, pointing.response) else {
            return PointerUse::Nothing;
        };

        if let Some(&Pick::Drag(handle)) =
            pointer.panel.targets.first().and_then(|(_, target)| target.downcast_ref())
        {
            ui.ctx().set_cursor_icon(if response.dragged() {
                CursorIcon::Grabbing
            } else {
                CursorIcon::Grab
            });
            if let Some(position) =
                response.interact_pointer_pos().filter(|_| response.dragged() || response.clicked())
            {
                loading::drag(handle, pointer.frame.unproject(on_page(response, position)), shared);
            }
            return PointerUse::Drag;
        }
        let reach = if pointer.panel.is_tiled { f32::INFINITY } else { pointer.reach };
        if let Some(pick) = pointer
            .nearest(&pointer.panel.targets, reach)
            .and_then(|target| target.downcast_ref())
            .filter(|_| !response.dragged())
        {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            follow_pick(pick, pointing, &mut shared.document);
            return PointerUse::Clicks;
        }
        if pointer.panel.role == Role::Solid {
            let cursor = if response.dragged() { CursorIcon::Grabbing } else { CursorIcon::Grab };
            ui.ctx().set_cursor_icon(cursor);
            if response.dragged() {
                // Half a degree for each point, kept to a tenth so that it reads well in a link.
                let (turn, tidy) =
                    (response.drag_delta() / 2.0, |angle: f64| (10.0 * angle).round() / 10.0);
                shared.document.edit(|draft| {
                    let options = &mut draft.options.alloy;
                    options.azimuth = tidy(
                        (options.azimuth - f64::from(turn.x) + 180.0).rem_euclid(360.0) - 180.0,
                    );
                    options.elevation =
                        tidy(alloy_limits::ELEVATION.clamp(options.elevation + f64::from(turn.y)));
                });
            }
            if response.clicked() && shared.document.view == habit::VIEW && !shared.is_in_lesson {
                shared.actions.push(Action::Show(close_up::VIEW));
            }
            return PointerUse::Drag;
        }
        if shared.document.view != twins::VIEW {
            return PointerUse::Nothing;
        }
        let row = (-pointer.frame.unproject(pointer.at).y).round() as u32;
        if shared
            .results
            .alloy()
            .is_some_and(|alloy| (1..=alloy.twins().len() as u32).contains(&row))
        {
            ui.ctx().set_cursor_icon(CursorIcon::PointingHand);
            if response.clicked() {
                shared.document.edit(|draft| draft.options.alloy.choose_twin(row));
            }
        }
        PointerUse::Still
    }
}

fn follow_pick(pick: &Pick, pointing: &Pointing<'_>, document: &mut Document) {
    if let Pick::Alloy(.., words) = pick {
        pointing.tell(words);
    }
    if pointing.response.clicked() {
        document.edit(|draft| match (pick, &mut draft.options.alloy) {
            (Pick::Variant(number), options) => options.variant = *number as u8,
            (Pick::Solution(habit, number), options) => {
                (options.habit, options.solution) = (*habit as u8, *number as u8)
            }
            (Pick::Plane(twin, habit), options) => {
                options.choose_twin(*twin);
                options.habit = *habit;
            }
            (Pick::Alloy(lattice, name, _), options) => options.choose(**lattice, name),
            (Pick::Drag(_), _) => {}
        });
    }
}
