//! The left panel beside a micrograph: the picture, and then what the view does with it.

use egui::{RichText, Ui};
use figure::Ink;

use super::drawing::{self, Tool};
use super::fitting::{self, FitControls};
use super::readout;
use crate::app::screens::controls;
use crate::app::widgets::{Field, aside, button, coloured, field, one_line};
use crate::app::{Action, Document, Shared};
use crate::settings::{Draft, keys};
use crate::subject::Control;
use crate::subject::micrograph::views::trace;
use crate::subject::micrograph::{MicrographResults, PictureError, Source};

pub fn show(ui: &mut Ui, fit: &mut FitControls, tool: &mut Tool, shared: &mut Shared) {
    ui.horizontal(|ui| {
        Action::Open.button(ui, &mut shared.actions);
        Action::TryExample.button(ui, &mut shared.actions);
    });
    let is_opening = shared.is_opening;
    let document = &mut shared.document;
    let found = match shared.results.micrograph.clone() {
        Some(Ok(found)) if !is_opening => found,
        Some(Err(failure)) if !is_opening => {
            show_failure(ui, document, &failure);
            return;
        }
        _ if is_opening || document.options.micrograph.source != Source::None => {
            ui.weak("Reading the picture…");
            return;
        }
        _ => {
            ui.label("Open a picture of your own, or try the example.");
            return;
        }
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
        measuring(ui, &found, tool, shared);
    } else {
        fitting::show(ui, fit, &found, shared);
    }
    if let Some(flaw) = found.micrograph.flaw() {
        coloured(ui, flaw, Ink::Warning);
    }
}

fn show_failure(ui: &mut Ui, document: &mut Document, failure: &PictureError) {
    coloured(ui, format!("{failure}."), Ink::Warning);
    ui.label("If the picture has moved, open it from its new place. Its lines, marks and scale then come back.");
    let has_page = document.options.micrograph.page.is_some();
    if has_page && button(ui, "Show page 1", "Go to the file's first picture.") {
        document.edit(|draft| draft.options.micrograph.page = None);
    }
}

/// While needles are traced: the tools, the measurements, and the needle to compare.
fn measuring(ui: &mut Ui, found: &MicrographResults, tool: &mut Tool, shared: &mut Shared) {
    let tip = "A mask is a disc that tracing leaves out. Drag from its centre to its rim.";
    *tool = field::buttons(ui, "A drag", tip, *tool).unwrap_or(*tool);
    let options = &shared.document.options.micrograph.clone();
    if options.lines.is_empty() {
        let task = "Drag from the tip of a needle to well past where it stops widening. Scroll or pinch to zoom in.";
        coloured(ui, task, Ink::Accent);
    } else {
        readout::survey(ui, &found.survey, options.pixel_size(&found.micrograph));
        for warning in &found.survey.warnings {
            coloured(ui, warning, Ink::Warning);
        }
    }
    ui.horizontal_wrapped(|ui| {
        let name =
            if found.offered.len() == 1 { "Add the neighbour" } else { "Add the neighbours" };
        if !found.offered.is_empty()
            && button(ui, name, "Trace the needles under the dashed lines. You can also click one.")
        {
            shared
                .document
                .edit(|draft| drawing::accept(&found.offered, &mut draft.options.micrograph));
        }
        if options.lines.len() + options.masks.len() > 0
            && button(ui, "Clear", "Remove all lines and masks. Undo brings them back.")
        {
            shared.document.edit(|Draft { options, .. }| {
                options.micrograph.lines.clear();
                options.micrograph.masks.clear();
            });
        }
    });
    if !options.lines.is_empty() {
        let hint =
            "Drag a ring to move it. A right click or a long touch on it removes its line or mask.";
        aside(ui, hint);
        ui.separator();
        ui.strong("The computed needle to compare");
        for control in [Control::DELTA, Control::THETA, Control::NEEDLE] {
            controls::show(ui, control, shared);
        }
    }
    let fields = [Field::of(&keys::LINES), Field::of(&keys::MASKS)];
    let about = ("Lines as numbers", "Type the lines and the masks, in place of dragging.");
    field::folded(ui, about, fields.map(|field| field.wide(15.0)), &mut shared.document);
}
