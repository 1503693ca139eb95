//! The Micrograph screen: the user's own picture, the needles traced in it, and the fit.

mod bars;
mod drawing;
mod fitting;
mod marking;
mod readout;
mod side;

use egui::{Context, Panel, Ui};
use figure::Ink;
use micrograph::Micrograph;

use self::drawing::Drawing;
use self::fitting::FitControls;
use self::marking::{Ruler, Surface};
use crate::app::screens::Screen;
use crate::app::widgets::{Grasp, PointerUse, Pointing, scrolling, side_area, style};
use crate::app::{Action, Document, Shared};
use crate::settings::Draft;
use crate::subject::micrograph::views::trace;
use crate::subject::micrograph::{
    Fitting, MicrographOptions, MicrographResults, NeighbourRequest, Outlined, Source, TraceRequest,
};
use crate::subject::{KeyGroup, Need, Supply};

#[derive(Default)]
pub struct MicrographScreen {
    fit: FitControls,
    drawing: Drawing,
    /// Whether a line, a mask or a mark is being dragged.
    is_holding: bool,
    /// The ruler for the scale bar. While there is one, a drag measures with it.
    ruler: Option<Ruler>,
}

impl MicrographScreen {
    /// Shows a picture that has just been read, with its own marks.
    pub fn take_picture(&mut self, opened: MicrographResults, shared: &mut Shared) {
        *self = Self::default();
        let old = shared.document.options.micrograph.clone();
        let id = opened.micrograph.id;
        let source = opened.read_from.source.clone();
        let is_same_file = match old.id.zip(id) {
            Some((old, new)) => old.checksum == new.checksum,
            // Settings that were written by hand, or in format 3, know only the file's name.
            None => old.has_marks() && old.source.name() == source.name(),
        };
        if old.has_marks() && !is_same_file {
            let way_back = if old.id.is_some() { "open it again" } else { "undo" };
            shared.notices.tell(format!("The marks and the scale stay with the other picture. They come back if you {way_back}."));
        }
        let kept = if is_same_file { old } else { shared.document.shelf.options_of(id) };
        shared.document.edit(|draft| {
            if !draft.view.needs(Need::Micrograph) {
                draft.show(trace::VIEW);
            } else if !is_same_file {
                draft.options.locks.unlock_axes();
            }
            draft.options.micrograph = MicrographOptions { source, ..kept };
        });
        shared.results.micrograph = None;
        shared.supply.forget::<TraceRequest>();
        shared.supply.provide(opened.read_from.clone(), Ok(opened));
    }
}

/// Ties the marks to the picture that has been read. If they belong to another, such as the page
/// before, this picture's own take their place.
fn tie_marks(document: &mut Document, micrograph: &Micrograph) {
    let options = document.options.micrograph.clone();
    if micrograph.id.is_some() && options.id != micrograph.id {
        let source = options.source.clone();
        let page = options.page;
        let id = micrograph.id;
        let is_for_any = options.id.is_none()
            && (options.has_marks() || !document.shelf.options_of(id).has_marks());
        let own = if is_for_any { options } else { document.shelf.options_of(id) };
        document.edit_without_undo_step(|draft| {
            draft.options.micrograph = MicrographOptions { source, page, id, ..own };
        });
    }
}

impl Screen for MicrographScreen {
    fn add_results(&mut self, Shared { document, results, supply, .. }: &mut Shared) {
        if document.options.micrograph.source == Source::None {
            results.micrograph = None;
        }
        if let Some(found) = results.micrograph() {
            tie_marks(document, &found.micrograph);
        }
        // Looking for neighbours takes longer than tracing, so it waits for the end of a drag.
        if let Some(Ok(MicrographResults { micrograph, survey, offered, .. })) =
            &mut results.micrograph
            && document.view == trace::VIEW
            && !self.is_holding
            && !survey.traces.is_empty()
        {
            let request =
                NeighbourRequest { micrograph: micrograph.clone(), survey: survey.clone() };
            *offered = supply.get(request, None).unwrap_or_default();
        }
    }

    fn advance(&mut self, _: &Context, shared: &mut Shared) {
        self.fit.move_sliders_when_done(shared);
        if !shared.document.view.needs(Need::Micrograph) {
            self.ruler = None;
        }
    }

    fn pause(&mut self) {
        self.fit.is_asked = false;
        self.ruler = None;
    }

    /// The outlines of a fit give way to the sliders, once those move.
    fn perform(&mut self, action: Action, _: &Context, shared: &mut Shared) {
        let has_fit = shared.document.options.micrograph.fitting != Fitting::None;
        if has_fit && matches!(action, Action::NoteChange(key) if key.group == KeyGroup::Problem) {
            shared.document.edit(|draft| draft.options.micrograph.outlined = Outlined::Sliders);
        }
    }

    fn show_side(&mut self, ui: &mut Ui, shared: &mut Shared) {
        scrolling::show(side_area("micrograph"), ui, |ui| {
            side::show(ui, &mut self.fit, &mut self.drawing.tool, shared);
        });
    }

    fn show_bars(&mut self, ui: &mut Ui, shared: &mut Shared) {
        if shared.is_presenting || shared.is_in_lesson {
            return;
        }
        let Some(found) = shared.results.micrograph() else { return };
        let document = &mut shared.document;
        let micrograph = &found.micrograph;
        let frame = style::panel_frame(ui, Ink::Paper, 0.6, 0.4);
        Panel::top("contrast").show_separator_line(false).frame(frame).show(ui, |ui| {
            let actions = &mut shared.actions;
            document.edit(|draft| {
                bars::contrast(ui, &mut draft.options.micrograph, micrograph, actions);
            })
        });
        Panel::bottom("scale")
            .frame(style::panel_frame(ui, Ink::Surface, 0.9, 0.45))
            .show(ui, |ui| bars::scale(ui, document, micrograph, &mut self.ruler));
    }

    fn has_handles(&self) -> bool {
        self.ruler.is_none()
    }

    fn interact(&mut self, ui: &Ui, pointing: &Pointing<'_>, shared: &mut Shared) -> PointerUse {
        let Some((found, frame)) = shared.results.micrograph().zip(pointing.frames.first()) else {
            return PointerUse::Nothing;
        };

        self.is_holding = pointing.response.dragged();
        if pointing.grasp == Grasp::Held && self.is_holding {
            return PointerUse::Drag;
        }
        let surface =
            Surface { ui, response: pointing.response, frame, picture: &found.micrograph.picture };
        let is_dragging =
            shared.document.edit(|Draft { view, options, .. }| match &mut self.ruler {
                Some(ruler) => {
                    ruler.interact(&surface);
                    true
                }
                None if *view == trace::VIEW => {
                    self.drawing.interact(&surface, &mut options.micrograph, &found.offered)
                }
                None => {
                    let mut marks = options.micrograph.marks.clone();
                    marking::edit_marks(&surface, &mut marks);
                    options.micrograph.set_marks(marks);
                    false
                }
            });

        // Two quick clicks are two marks, and no double click.
        if is_dragging == Some(true) { PointerUse::Drag } else { PointerUse::Clicks }
    }
}
