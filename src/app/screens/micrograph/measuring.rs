//! The left panel while needles are traced: the tools, the measurements, and the needle to compare.

use egui::Ui;
use figure::Ink;

use super::drawing::{self, Tool};
use super::readout;
use crate::app::Shared;
use crate::app::screens::controls;
use crate::app::widgets::{Field, aside, button, coloured, field};
use crate::settings::{Draft, keys};
use crate::subject::Control;
use crate::subject::micrograph::MicrographResults;

pub fn show(ui: &mut Ui, found: &MicrographResults, tool: &mut Tool, shared: &mut Shared) {
    let tip = "A mask is a disc that tracing leaves out. Drag from its centre to its rim.";
    *tool = field::buttons(ui, "A drag", tip, *tool).unwrap_or(*tool);
    let options = &shared.document.options.micrograph.clone();
    if options.lines.is_empty() {
        let task = "Drag from the tip of a needle to well past where it stops widening. Scroll or pinch to zoom in.";
        coloured(ui, task, Ink::Accent);
    } else {
        readout::survey(ui, &found.survey, options.pixel_size(&found.micrograph));
        found.survey.warnings.iter().for_each(|warning| _ = coloured(ui, warning, Ink::Warning));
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
                (options.micrograph.lines, options.micrograph.masks) = Default::default()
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
