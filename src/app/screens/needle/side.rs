//! The side panel: the view's controls, and under them its numbers.

use egui::Ui;

use super::study;
use super::work::NeedleScreen;
use crate::app::Shared;
use crate::app::screens::controls;
use crate::app::widgets::{scrolling, side_area, style};
use crate::subject::Numbers;

impl NeedleScreen {
    pub(super) fn side_panel(&mut self, ui: &mut Ui, shared: &mut Shared) {
        let (em, view) = (style::em(ui), shared.document.view);
        let numbers = match view.numbers {
            Numbers::All if shared.is_presenting => Numbers::Headlines,
            Numbers::None | Numbers::Headlines | Numbers::All => view.numbers,
        };
        // However many folds are open, the result stays in sight: in a low window, at least its head.
        let for_numbers = match numbers {
            Numbers::None => 0.0,
            Numbers::Headlines => 6.0 * em,
            Numbers::All => (ui.available_height() - 29.5 * em).clamp(6.0 * em, 18.0 * em),
        };
        if view.study().is_some() {
            ui.horizontal(|ui| self.study.progress_ui(ui, &self.session.worker, &shared.wake));
            ui.separator();
        }
        let readout = self.readout(&shared.document);
        let has_rival = view.numbers == Numbers::All && readout.has_rival();
        // So does the offer of a better needle, which comes first where the numbers must scroll.
        let is_rival_first = has_rival && ui.available_height() < 44.0 * em;
        let for_rival = if is_rival_first { 2.8 * em } else { 0.0 };
        let area =
            side_area("controls").max_height(ui.available_height() - for_numbers - for_rival);
        scrolling::show(area, ui, |ui| {
            controls::of_view(ui, shared);
            study::range(ui, &mut shared.document);
        });
        if numbers != Numbers::None {
            ui.separator();
            scrolling::show(side_area("results"), ui, |ui| {
                if is_rival_first {
                    readout.rival_ui(ui, shared);
                }
                readout.ui(ui, numbers);
                if has_rival && !is_rival_first {
                    readout.rival_ui(ui, shared);
                }
            });
        }
    }
}
