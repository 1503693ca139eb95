//! The left panel beside a micrograph: open, mark, fit, and read the result.

use eframe::egui::{self, Align, CollapsingHeader, Layout, RichText, Ui};

use crate::app::action::Action;
use crate::app::state::examination::Examination;
use crate::app::widgets::field::{self, Field};
use crate::app::widgets::{controls, needle_picker, style};
use crate::figure::{Examined, Fitting, Ink, Source, fit_lines, fit_table};
use crate::lesson::Control;
use crate::micrograph::{Fit, Marks, Summary};
use crate::notation::format;
use crate::settings::Settings;

pub fn show(
    ui: &mut Ui,
    settings: &mut Settings,
    examination: &mut Examination,
    is_opening: bool,
    actions: &mut Vec<Action>,
) {
    ui.horizontal(|ui| {
        Action::Open.button(ui, false, actions);
        Action::TryExample.button(ui, false, actions);
    });
    let source = &settings.view.micrograph.source;
    let Some(examined) = examination.examined().filter(|_| !is_opening) else {
        return waiting(ui, settings, examination.failure().filter(|_| !is_opening), is_opening);
    };
    let picture = &examined.micrograph.picture;
    let name = match source {
        Source::File(path) => path.file_name().unwrap_or_default().to_string_lossy(),
        _ => "A simulated example".into(),
    };
    ui.add(
        egui::Label::new(
            RichText::new(format!("{name}, {} × {}", picture.width, picture.height)).small().weak(),
        )
        .truncate(),
    );
    if examined.micrograph.pages > 1 {
        Field::new("page", "Page", "Which of the file's pictures to show.")
            .automatic(1.0)
            .row(ui, settings);
    }
    let is_marked = settings.view.micrograph.marks.row().is_ok();
    if is_marked {
        controls::show(ui, Control::Delta, settings, actions);
        controls::show(ui, Control::Theta, settings, actions);
        needle_picker::show(ui, settings.parameters.needle, actions);
        ui.horizontal(|ui| fit_buttons(ui, settings, examination, actions));
    }
    match (examined.fit(), examination.fit_failure()) {
        (Some(fit @ Fit { summary: Some(summary), .. }), _) => {
            results(ui, settings, &examined, (fit, summary))
        }
        (Some(fit), _) => {
            _ = coloured(ui, fit.verdict.sentence().unwrap_or_default(), Ink::Warning)
        }
        (None, Some(failure)) => _ = coloured(ui, failure, Ink::Warning),
        (None, None) if examination.is_busy() => {}
        (None, None) => _ = coloured(ui, guidance(&settings.view.micrograph.marks), Ink::Accent),
    }
    marks(ui, settings);
}

fn coloured(ui: &mut Ui, text: impl Into<String>, ink: Ink) -> egui::Response {
    ui.label(RichText::new(text).color(style::colour(ui, ink)))
}

/// While there is no picture to show.
fn waiting(ui: &mut Ui, settings: &mut Settings, failure: Option<&String>, is_opening: bool) {
    let view = &mut settings.view.micrograph;
    if let Some(failure) = failure {
        coloured(ui, format!("{failure}."), Ink::Warning);
        ui.label(
            "If the picture has moved, open it where it is now. The marks and the scale are kept.",
        );
        if view.page.is_some()
            && ui.button("Show page 1").on_hover_text("Go to the file's first picture.").clicked()
        {
            view.page = None;
        }
    } else if is_opening || view.source != Source::None {
        ui.weak("Reading the picture…");
    } else {
        ui.label(
            "Lay the computed needles over a picture of real ones, and measure δ and θ from it.",
        );
    }
}

fn guidance(marks: &Marks) -> String {
    match (marks.tips.len(), marks.toward, marks.row()) {
        (0, ..) => "Click the tip of a needle. Scroll or pinch to zoom in.".to_owned(),
        (1, ..) => "Click the tip of its neighbour.".to_owned(),
        (_, None, _) => "Click more neighbouring tips if you like. Then click a point far along the first needle.".to_owned(),
        (.., Err(lack)) => format!("{}.", format::capitalised(&lack.to_string())),
        (.., Ok(_)) => "Match the outlines with the sliders, or press Fit.".to_owned(),
    }
}

fn fit_buttons(
    ui: &mut Ui,
    settings: &mut Settings,
    examination: &mut Examination,
    actions: &mut Vec<Action>,
) {
    if let Some(activity) = examination.activity() {
        if ui.button("Cancel").on_hover_text("Stop the fit, and keep the marks.").clicked() {
            settings.view.micrograph.fitting = Fitting::None;
        }
        ui.add(egui::Label::new(RichText::new(format::capitalised(&activity)).weak()).truncate());
        return;
    }
    let button = style::primary_button(ui, "Fit").min_size(egui::vec2(5.0 * style::em(ui), 0.0));
    if ui
        .add(button)
        .on_hover_text("Refine position, angle, δ and θ against the picture's greys.")
        .clicked()
    {
        actions.push(Action::FitMicrograph);
    }
    let is_servable = Fitting::of(settings.parameters.needle).is_some();
    let mut tries_all = !(examination.keeps_kind && is_servable);
    let switch = ui.add_enabled(is_servable, egui::Checkbox::new(&mut tries_all, "Try every kind"));
    let switch = switch.on_disabled_hover_text("Forked and blunt needles cannot be fitted.");
    if switch
        .on_hover_text("Fit the paper's, the free and the reverse needle, and take the best.")
        .changed()
    {
        examination.keeps_kind = !tries_all;
    }
}

fn results(
    ui: &mut Ui,
    settings: &mut Settings,
    examined: &Examined,
    (fit, summary): (&Fit, &Summary),
) {
    const MEANINGS: [&str; 4] = [
        "The mean of the needles' own δ. The ± is one standard uncertainty, and includes their scatter.",
        "From the tilt of the line of tips alone, which is atan(δ(1 − θ)) from the layers' normal.",
        "The mean share of variant 1 in the flat layers.",
        "The mean spacing of the marked needles.",
    ];
    let (em, view) = (style::em(ui), &mut settings.view.micrograph);
    let pixel_size = view.pixel_size(&examined.micrograph);
    let (lines, agreement) = fit_lines(summary, pixel_size);
    ui.scope(|ui| {
        let spacing = ui.spacing_mut();
        (spacing.interact_size.y, spacing.item_spacing.y) = (1.1 * em, 0.15 * em);
        for ((name, value), meaning) in lines.into_iter().zip(MEANINGS) {
            ui.horizontal(|ui| {
                ui.weak(name).on_hover_text(meaning);
                ui.with_layout(Layout::right_to_left(Align::Center), |ui| {
                    ui.label(value).on_hover_text(meaning)
                });
            });
        }
        let kind =
            fit.comparison().unwrap_or_else(|| format!("Only {} was tried.", fit.kind.phrase()));
        ui.label(RichText::new(format!("{agreement} {kind}")).small().weak());
        ui.separator();
        table(ui, &fit_table(fit, summary, pixel_size));
    });
    let tip = "Draw each needle as it was fitted, or with the sliders' δ and θ.";
    view.outlined = field::buttons(ui, "Outlines", tip, view.outlined).unwrap_or(view.outlined);
}

fn table(ui: &mut Ui, rows: &[[String; 6]]) {
    const RIGHT_EDGES: [f32; 6] = [0.13, 0.295, 0.485, 0.675, 0.84, 1.0];
    let tip = "Each needle's own period, θ, δ and taper length, and its residual as a share of the contrast. File → Export data… saves them.";
    for (index, row) in rows.iter().enumerate() {
        let (rect, response) = ui.allocate_exact_size(
            egui::vec2(ui.available_width(), 0.92 * style::em(ui)),
            egui::Sense::hover(),
        );
        response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, row.join(" ")));
        response.on_hover_text(tip);
        for (column, (cell, edge)) in row.iter().zip(RIGHT_EDGES).enumerate() {
            let ink = if index < 2 || column == 0 { Ink::Muted } else { Ink::Text };
            let font = egui::TextStyle::Small.resolve(ui.style());
            ui.painter().text(
                rect.lerp_inside([edge, 0.5]),
                egui::Align2::RIGHT_CENTER,
                cell,
                font,
                style::colour(ui, ink),
            );
        }
    }
}

fn marks(ui: &mut Ui, settings: &mut Settings) {
    let marks = &mut settings.view.micrograph.marks;
    if *marks != Marks::default() {
        ui.label(
            RichText::new("Drag a mark to move it. A right click or a long touch removes it.")
                .small()
                .weak(),
        );
        if ui
            .button("Clear the marks")
            .on_hover_text("Remove them all. Undo brings them back.")
            .clicked()
        {
            *marks = Marks::default();
        }
    }
    let fold = CollapsingHeader::new("Marks as numbers").show_unindented(ui, |ui| {
        Field::new("tips", "Tips", "In pixels, right and down from the top left corner.")
            .wide(15.0)
            .row(ui, settings);
        Field::new("toward", "Toward", "A point far along the first needle.")
            .wide(15.0)
            .row(ui, settings);
    });
    fold.header_response.on_hover_text("Type the marks, in place of clicking.");
}
