//! The left panel beside a micrograph: the picture, and then what the view does with it.

use egui::{RichText, Ui};
use figure::Ink;

use super::drawing::Tool;
use super::fitting::{self, FitControls};
use super::measuring;
use crate::app::widgets::{Field, button, coloured, one_line};
use crate::app::{Action, Document, Shared};
use crate::settings::keys;
use crate::subject::micrograph::views::trace;
use crate::subject::micrograph::{PictureError, Source};

pub fn show(ui: &mut Ui, fit: &mut FitControls, tool: &mut Tool, shared: &mut Shared) {
    ui.horizontal(|ui| {
        Action::Open.button(ui, false, &mut shared.actions);
        Action::TryExample.button(ui, false, &mut shared.actions);
    });
    let (is_opening, document) = (shared.is_opening, &mut shared.document);
    let found = match shared.results.micrograph.clone().filter(|_| !is_opening) {
        Some(Ok(found)) => found,
        failed => return waiting(ui, document, failed.and_then(Result::err), is_opening),
    };
    let picture = &found.micrograph.picture;
    let name = document.options.micrograph.source.name();
    let about = format!("{name}, {} × {}", picture.width, picture.height);
    one_line(ui, RichText::new(about).small().weak());
    let tip =
        "A file or a link has replaced marks that you had on this picture. This exchanges the two.";
    let shown = document.options.micrograph.clone();
    if document.shelf.has_other_marks(&shown) && button(ui, "Bring back your other marks", tip) {
        let other = document.shelf.exchange(&shown);
        document.edit(|draft| draft.options.micrograph = other);
    }
    if found.micrograph.pages > 1 {
        Field::of(&keys::PAGE).automatic(1.0).row(ui, document);
    }
    if shared.document.view == trace::VIEW {
        measuring::show(ui, &found, tool, shared);
    } else {
        fitting::show(ui, fit, &found, shared);
    }
    found.micrograph.flaw().into_iter().for_each(|flaw| _ = coloured(ui, flaw, Ink::Warning));
}

/// While there is no picture to show.
fn waiting(ui: &mut Ui, document: &mut Document, failure: Option<PictureError>, is_opening: bool) {
    let options = &document.options.micrograph;
    if let Some(failure) = failure {
        coloured(ui, format!("{failure}."), Ink::Warning);
        ui.label(
            "If the picture has moved, open it from its new place. Its lines, marks and scale then come back.",
        );
        if options.page.is_some() && button(ui, "Show page 1", "Go to the file's first picture.") {
            document.edit(|draft| draft.options.micrograph.page = None);
        }
    } else if is_opening || options.source != Source::None {
        ui.weak("Reading the picture…");
    } else {
        ui.label("Open a picture of your own, or try the example.");
    }
}
