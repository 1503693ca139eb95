//! The left panel of the fit: mark, fit, and read the result.

use base::notation::format;
use egui::{RichText, Ui};
use figure::Ink;
use micrograph::{Fit, Line, Marks, Summary};

use super::{drawing, readout};
use crate::app::screens::controls;
use crate::app::widgets::{
    Field, aside, button, coloured, field, named_values, one_line, primary_button, style,
};
use crate::app::{Document, Shared};
use crate::settings::{Draft, keys};
use crate::subject::Control;
use crate::subject::micrograph::views::trace;
use crate::subject::micrograph::{
    Fitting, MicrographResults, Outlined, PictureFitRequest, fit_lines, fit_table,
};

#[derive(Default)]
pub struct FitControls {
    /// Whether the user has asked for the running fit, so that the sliders should go to its result.
    pub is_asked: bool,
    /// Whether Fit keeps to the kind of needle that is chosen.
    keeps_kind: bool,
}

impl FitControls {
    fn ask(&mut self, document: &mut Document) {
        let chosen = if self.keeps_kind { Fitting::of(document.parameters.needle) } else { None };
        document.edit(|draft| {
            let options = &mut draft.options.micrograph;
            options.fitting = chosen.unwrap_or(Fitting::Best);
            options.outlined = Outlined::Fit;
        });
        self.is_asked = true;
    }

    /// Sets δ and θ to the result of the fit. If the fit ends while another view is shown, they move when
    /// the user comes back to it.
    pub fn move_sliders_when_done(&mut self, shared: &mut Shared) {
        let options = &shared.document.options.micrograph;
        self.is_asked &= options.fitting != Fitting::None && options.outlined == Outlined::Fit;
        if !self.is_asked || shared.has_dialog {
            return;
        }
        let Some(fit) = shared.results.micrograph().and_then(MicrographResults::fit) else {
            return;
        };
        self.is_asked = false;
        let Some(summary) = fit.summary else { return };
        let fitted = shared.document.parameters.with_needle(fit.kind).with(|p| {
            p.delta = format::rounded(summary.delta.value, 3);
            p.theta = format::rounded(summary.theta.value, 3);
        });
        match fitted {
            Ok(fitted) => {
                shared.document.edit(|draft| draft.inputs = *fitted);
            }
            Err(error) => {
                shared.notices.warn(format!("The sliders cannot take the fitted values: {error}."));
            }
        }
    }
}

pub fn show(
    ui: &mut Ui,
    fit_controls: &mut FitControls,
    found: &MicrographResults,
    shared: &mut Shared,
) {
    let activity = shared.supply.activity::<PictureFitRequest>();
    let is_marked = shared.document.options.micrograph.marks.row().is_ok();
    if is_marked {
        for control in [Control::DELTA, Control::THETA, Control::NEEDLE] {
            controls::show(ui, control, shared);
        }
        ui.horizontal(|ui| {
            fit_buttons(ui, fit_controls, activity.as_deref(), &mut shared.document);
        });
    }
    let document = &mut shared.document;
    match found.fit() {
        Some(fit @ Fit { summary: Some(summary), .. }) => {
            results(ui, document, found, fit, summary);
        }
        Some(fit) => refusal(ui, document, found, fit),
        None if activity.is_some() => {}
        None => {
            coloured(ui, guidance(&document.options.micrograph.marks), Ink::Accent);
        }
    }
    take_lines(ui, document);
    marks(ui, document);
}

/// Why there is no δ, and what can be measured all the same.
fn refusal(ui: &mut Ui, document: &mut Document, found: &MicrographResults, fit: &Fit) {
    coloured(ui, fit.verdict.sentence().unwrap_or_default(), Ink::Warning);
    let traced = fit.survey.traces.iter().filter(|trace| trace.width().is_some());
    let lines: Vec<_> = traced.map(|trace| trace.line).collect();
    if !lines.is_empty() {
        readout::survey(ui, &fit.survey, document.options.micrograph.pixel_size(&found.micrograph));
        let tip = "Add a line along each marked needle, and see its traced faces.";
        if button(ui, "Show these measurements", tip) {
            document.edit(|draft| drawing::accept(&lines, &mut draft.options.micrograph));
            document.show(trace::VIEW);
        }
    }
}

/// Offers to make the marks from the lines that were drawn for measuring.
fn take_lines(ui: &mut Ui, document: &mut Document) {
    let options = &document.options.micrograph;
    let tip = "Take the start of each line that you drew as the tip of a needle to fit.";
    if let [Line([_, toward]), _, ..] = options.lines[..]
        && options.marks == Marks::default()
        && button(ui, "Use the measured needles", tip)
    {
        let tips = options.lines.iter().map(|&Line([tip, _])| tip).collect();
        let marks = Marks { tips, toward: Some(toward) };
        document.edit(|draft| draft.options.micrograph.set_marks(marks));
    }
}

fn guidance(marks: &Marks) -> String {
    match (marks.tips.len(), marks.toward, marks.row()) {
        (0, ..) => "Click the tip of a needle. Scroll or pinch to zoom in.".to_owned(),
        (1, ..) => "Click the tip of its neighbour.".to_owned(),
        (_, None, _) => "Click more neighbouring tips if you like. Then click a point far along the first needle.".to_owned(),
        (.., Err(lack)) => format!("{}.", format::capitalised(&lack.to_string())),
        (.., Ok(_)) => "Match the outlines with the sliders, or press “Fit δ”.".to_owned(),
    }
}

fn fit_buttons(
    ui: &mut Ui,
    fit_controls: &mut FitControls,
    activity: Option<&str>,
    document: &mut Document,
) {
    if let Some(activity) = activity {
        if button(ui, "Cancel", "Stop the fit, and keep the marks.") {
            document.edit(|draft| draft.options.micrograph.fitting = Fitting::None);
        }
        one_line(ui, RichText::new(format::capitalised(activity)).weak());
        return;
    }
    let button = primary_button(ui, "Fit δ").min_size(egui::vec2(5.0 * style::em(ui), 0.0));
    let tip = "Adjust the position, angle, δ and θ of the computed needles until they best match the picture's grey values.";
    if ui.add(button).on_hover_text(tip).clicked() {
        fit_controls.ask(document);
    }
    let can_be_fitted = Fitting::of(document.parameters.needle).is_some();
    let mut tries_all = !(fit_controls.keeps_kind && can_be_fitted);
    let switch =
        ui.add_enabled(can_be_fitted, egui::Checkbox::new(&mut tries_all, "Try every kind"));
    let switch = switch.on_disabled_hover_text("Forked and blunt needles cannot be fitted.");
    let tip = "Fit the paper's, the free and the reverse needle, and take the best.";
    if switch.on_hover_text(tip).changed() {
        fit_controls.keeps_kind = !tries_all;
    }
}

fn results(
    ui: &mut Ui,
    document: &mut Document,
    found: &MicrographResults,
    fit: &Fit,
    summary: &Summary,
) {
    const MEANINGS: [&str; 4] = [
        "δ is fitted to the shape of each needle, and this is the mean. The ± is one standard uncertainty, and includes the scatter between needles.",
        "A second value of δ, from the line through the tips. In theory that line is tilted by atan(δ(1 − θ)) from the normal to the layers.",
        "The mean share of variant 1 in the flat layers.",
        "The mean distance between neighbours among the marked needles.",
    ];
    const TABLE: &str = "The period, θ, δ and taper length fitted to each needle. The residual is the mismatch in grey that the fit leaves, as a share of the contrast. File → Export data… saves them.";
    let options = &document.options.micrograph;
    let pixel_size = options.pixel_size(&found.micrograph);
    let (lines, agreement) = fit_lines(summary, pixel_size);
    named_values(ui, lines, &MEANINGS);
    let kind = fit.comparison().unwrap_or_else(|| format!("Only {} was tried.", fit.kind.phrase()));
    aside(ui, format!("{agreement} {kind}"));
    ui.separator();
    readout::table(ui, &fit_table(fit, summary, pixel_size), TABLE);
    let tip = "Draw each needle as it was fitted, or with the sliders' δ and θ.";
    if let Some(outlined) = field::buttons(ui, "Outlines", tip, options.outlined) {
        document.edit(|draft| draft.options.micrograph.outlined = outlined);
    }
}

fn marks(ui: &mut Ui, document: &mut Document) {
    if document.options.micrograph.marks != Marks::default() {
        aside(ui, "Drag a mark to move it. A right click or a long touch removes it.");
        if button(ui, "Clear the marks", "Remove them all. Undo brings them back.") {
            document.edit(|draft| draft.options.micrograph.set_marks(Marks::default()));
        }
    }
    let end_fit: fn(&mut Draft) = |draft| draft.options.micrograph.fitting = Fitting::None;
    let fields = [Field::of(&keys::TIPS), Field::of(&keys::TOWARD)];
    let about = ("Marks as numbers", "Type the marks, in place of clicking.");
    field::folded(ui, about, fields.map(|field| field.wide(15.0).prepared_by(end_fit)), document);
}
