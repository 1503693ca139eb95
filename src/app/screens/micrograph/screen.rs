//! The Micrograph screen, as the shell sees it.

use eframe::egui::{Context, Panel, Ui};

use super::drawing::Drawing;
use super::fitting::FitControls;
use super::marking::{Marking, Ruler};
use super::surface::Surface;
use super::{bars, side};
use crate::app::screens::Screen;
use crate::app::widgets::{PointerUse, Pointing, side_area, style};
use crate::app::{Action, Shared};
use crate::figure::Ink;
use crate::settings::Draft;
use crate::subject::micrograph::views::trace;
use crate::subject::micrograph::{
    Fitting, MicrographResults, NeighbourRequest, Outlined, Source, TraceRequest,
};
use crate::subject::{KeyGroup, Need, Supply};

#[derive(Default)]
pub struct MicrographScreen {
    fit: FitControls,
    /// Whether the picture of the settings did not open, when this screen was last in view.
    is_picture_missing: bool,
    drawing: Drawing,
    marking: Marking,
    /// While there is one, a drag measures the scale bar.
    ruler: Option<Ruler>,
}

impl MicrographScreen {
    /// Shows a picture that has just been read. The old marks stay only if their picture had gone
    /// missing, for then this is likely the same one in its new place.
    pub fn take_picture(&mut self, opened: MicrographResults, shared: &mut Shared) {
        let keeps_marks = self.is_picture_missing;
        *self = Self::default();
        shared.document.edit(|draft| {
            if !keeps_marks {
                draft.options.micrograph = Default::default();
                draft.options.locks.unlock_axes();
            }
            if !draft.view.needs(Need::Micrograph) {
                draft.show(trace::VIEW);
            }
            let options = &mut draft.options.micrograph;
            (options.source, options.page) = (opened.read_from.source.clone(), None);
        });
        shared.results.micrograph = None;
        shared.supply.forget::<TraceRequest>();
        shared.supply.provide(opened.read_from.clone(), Ok(opened));
    }
}

impl Screen for MicrographScreen {
    fn supply(&mut self, Shared { document, results, supply, .. }: &mut Shared) {
        let options = &document.options.micrograph;
        results.micrograph.take_if(|_| options.source == Source::None);
        if document.view.needs(Need::Micrograph) {
            self.is_picture_missing = matches!(results.micrograph, Some(Err(_)));
        }
        // Looking for neighbours takes longer than tracing, so it waits for the end of a drag.
        if let Some(Ok(MicrographResults { micrograph, survey, offered, .. })) =
            &mut results.micrograph
            && document.view == trace::VIEW
            && !self.drawing.is_holding()
            && !survey.traces.is_empty()
        {
            *offered = supply
                .get(NeighbourRequest(micrograph.clone(), survey.clone()), None)
                .unwrap_or_default();
        }
    }

    fn advance(&mut self, _: &Context, shared: &mut Shared) {
        self.fit.move_sliders_when_done(shared);
    }

    fn pause(&mut self) {
        self.fit.is_asked = false;
    }

    /// The outlines of a fit give way to the sliders, once those move.
    fn perform(&mut self, action: Action, _: &Context, shared: &mut Shared) {
        let has_fit = shared.document.options.micrograph.fitting != Fitting::None;
        if has_fit && matches!(action, Action::Follow(key) if key.group == KeyGroup::Problem) {
            shared.document.edit(|draft| draft.options.micrograph.outlined = Outlined::Sliders);
        }
    }

    fn side(&mut self, ui: &mut Ui, shared: &mut Shared) {
        side_area("micrograph")
            .show(ui, |ui| side::show(ui, &mut self.fit, &mut self.drawing.tool, shared));
    }

    fn bars(&mut self, ui: &mut Ui, shared: &mut Shared) {
        let Some(found) =
            shared.results.micrograph().filter(|_| !shared.is_presenting && !shared.is_in_lesson)
        else {
            return;
        };
        let (document, micrograph) = (&mut shared.document, &found.micrograph);
        let frame = style::panel_frame(ui, Ink::Paper, 0.6, 0.4);
        Panel::top("contrast").show_separator_line(false).frame(frame).show(ui, |ui| {
            let actions = &mut shared.actions;
            document.edit(|draft| {
                bars::contrast(ui, &mut draft.options.micrograph, micrograph, actions)
            })
        });
        Panel::bottom("scale")
            .frame(style::panel_frame(ui, Ink::Surface, 0.9, 0.45))
            .show(ui, |ui| bars::scale(ui, document, micrograph, &mut self.ruler));
    }

    fn point(&mut self, ui: &Ui, pointing: &Pointing<'_>, shared: &mut Shared) -> PointerUse {
        let Some((found, frame)) = shared.results.micrograph().zip(pointing.frames.first()) else {
            return PointerUse::Nothing;
        };

        let surface =
            Surface { ui, response: pointing.response, frame, picture: &found.micrograph.picture };
        let is_dragging =
            shared.document.edit(|Draft { view, options, .. }| match &mut self.ruler {
                Some(ruler) => {
                    ruler.follow(&surface);
                    true
                }
                None if *view == trace::VIEW => {
                    self.drawing.follow(&surface, &mut options.micrograph, &found.offered)
                }
                None => {
                    let mut marks = options.micrograph.marks.clone();
                    let is_dragging = self.marking.follow(&surface, &mut marks);
                    options.micrograph.set_marks(marks);
                    is_dragging
                }
            });

        // Two quick clicks are two marks, and no double click.
        if is_dragging == Some(true) { PointerUse::Drag } else { PointerUse::Clicks }
    }
}
