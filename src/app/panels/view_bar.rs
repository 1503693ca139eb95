//! The controls under the canvas that belong to one view.

use eframe::egui::{self, RichText, Ui};

use crate::app::action::Action;
use crate::app::state::playback;
use crate::app::state::view_results::ViewResults;
use crate::app::widgets::field::Field;
use crate::app::widgets::{controls, field, style};
use crate::figure::ViewKind;
use crate::lesson::Control;
use crate::model::Needle;
use crate::settings::Settings;
use crate::study::Study;
use crate::worker::StudyRun;

/// The width, in font sizes, that the longest row of controls needs.
const ROOM_FOR_ONE_ROW: f32 = 53.0;

/// Returns whether the user asks to run the study.
pub fn show(
    ui: &mut Ui,
    settings: &mut Settings,
    view_results: &mut ViewResults,
    actions: &mut Vec<Action>,
) -> bool {
    use Control::{
        CursorAcross, CursorAlong, InterfaceAngle, LetGo, PsiStage, ShapeBottom, ShapeLength,
        ShapeOffset, ShapeTop,
    };
    let kind = settings.view.kind;
    let own_controls: &[Control] = match kind {
        ViewKind::Lattice => &[InterfaceAngle],
        ViewKind::Matrix => &[CursorAlong, CursorAcross],
        ViewKind::Psi => &[PsiStage],
        ViewKind::Profile => &[CursorAlong],
        ViewKind::Strip => &[Control::StripShare, Control::StripTurn],
        ViewKind::Narrowing => &[Control::TipWidth],
        ViewKind::Costs => &[ShapeLength],
        ViewKind::Branching => &[Control::ForkLength, Control::Period],
        ViewKind::Shape => &[ShapeLength, ShapeOffset, ShapeTop, ShapeBottom, LetGo],
        _ => &[],
    };
    // Four sliders and a button take two rows in a narrow window.
    let is_cramped =
        own_controls.len() > 2 && ui.available_width() < ROOM_FOR_ONE_ROW * style::em(ui);
    let (first, second) = own_controls.split_at(if is_cramped { 2 } else { 0 });
    for row in [first, second] {
        side_by_side(ui, row, own_controls.contains(&LetGo), settings, actions);
    }
    if kind == ViewKind::History {
        ui.horizontal(|ui| {
            playback::compare_switch(ui, settings);
            let state = if view_results.histories.task.is_some() {
                "Optimising…"
            } else {
                "From a straight wedge, as in the replay."
            };
            ui.label(RichText::new(state).weak());
        });
    }
    let Some(study) = kind.study() else { return false };
    if study != Study::Convergence || settings.parameters.needle == Needle::Paper {
        range(ui, study, settings);
    }
    let is_behind = view_results.is_study_behind;
    view_results
        .study
        .as_mut()
        .is_some_and(|run| ui.horizontal(|ui| progress(ui, run, settings, is_behind)).inner)
}

/// Sliders in equal columns, and then any button.
fn side_by_side(
    ui: &mut Ui,
    row: &[Control],
    leaves_room_for_button: bool,
    settings: &mut Settings,
    actions: &mut Vec<Action>,
) {
    if row.is_empty() {
        return;
    }
    let is_slider = |control: &&Control| **control != Control::LetGo;
    let em = style::em(ui);
    let room = ui.available_width() - if leaves_room_for_button { 5.0 * em } else { -em };
    let width = (room / row.iter().filter(is_slider).count() as f32 - em).min(28.0 * em);
    ui.horizontal_top(|ui| {
        let spacing = std::mem::replace(&mut ui.spacing_mut().item_spacing.x, em);
        for control in row {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.x = spacing / 2.0;
                if is_slider(&control) {
                    ui.set_width(width);
                }
                controls::show(ui, *control, settings, actions);
            });
        }
    });
}

fn range(ui: &mut Ui, study: Study, settings: &mut Settings) {
    let Ok(ranges) = settings.sweep.resolve(study, &settings.parameters) else { return };
    let [from, to] = match study {
        Study::Delta | Study::Map => ["δ from", "δ to"],
        Study::Length => ["Lⁿ / H from", "to"],
        Study::Theta | Study::Rivals => ["θ from", "θ to"],
        Study::Fork => ["Lᶠ / H from", "to"],
        Study::Convergence => ["Triangles from level", "to level"],
    };
    let field = |key, name, tip, value| Field::new(key, name, tip).automatic(value).wide(3.4);
    let mut fields = vec![
        field("from", from, "Where the study starts.", ranges.main[0]),
        field("to", to, "Where the study ends.", ranges.main[1]),
    ];
    if study == Study::Map {
        fields.push(field("theta-from", "θ from", "The least θ of the map.", ranges.thetas[0]));
        fields.push(field("theta-to", "θ to", "The greatest θ of the map.", ranges.thetas[1]));
    }
    if study != Study::Convergence {
        fields.push(field(
            "points",
            "Points",
            "The number of points along each axis.",
            ranges.points.into(),
        ));
    }
    if study == Study::Fork {
        fields.extend([
            controls::period("H").wide(4.6),
            controls::twin_energy("σ / mJ/m²").wide(3.4),
        ]);
    }
    let widest = if study == Study::Convergence { 13.0 } else { 10.4 };
    let per_row = ((ui.available_width() / (widest * style::em(ui))) as usize).max(1);
    for row in fields.chunks(per_row) {
        ui.horizontal_top(|ui| {
            for field in row {
                ui.vertical(|ui| field.snug_row(ui, settings));
                ui.add_space(0.5 * style::em(ui));
            }
        });
    }
}

fn progress(ui: &mut Ui, run: &mut StudyRun, settings: &mut Settings, is_behind: bool) -> bool {
    if settings.view.kind == ViewKind::Map
        && let Some(quantity) = ui
            .scope(|ui| {
                ui.set_max_width(19.0 * style::em(ui));
                field::buttons(
                    ui,
                    "",
                    "What the colour of the map shows.",
                    settings.view.map_quantity,
                )
            })
            .inner
    {
        (settings.view.map_quantity, settings.view.colour_range) = (quantity, None);
    }
    let (count, size) = (run.findings.count(), run.findings.plan.size());
    let mut should_start = false;
    let state = if is_behind {
        "The study follows when you let go.".to_owned()
    } else if run.is_running() {
        if ui
            .button("Cancel")
            .on_hover_text("Stop the study, and keep the points so far.")
            .clicked()
        {
            run.cancel();
        }
        let width = (0.3 * ui.available_width()).min(12.0 * style::em(ui));
        let bar = egui::ProgressBar::new(count as f32 / size as f32).desired_width(width);
        ui.add(bar.desired_height(0.5 * style::em(ui))).accessible_name("Progress of the study");
        format!("{count} of {size} points")
    } else if run.findings.is_complete() {
        "Click a point to load it.".to_owned()
    } else {
        should_start = ui
            .add(style::primary_button(ui, "Run"))
            .on_hover_text("Solve every point of the study.")
            .clicked();
        match count {
            0 => "This study may take a while, so it waits for you.".to_owned(),
            _ => format!("Stopped after {count} of {size} points."),
        }
    };
    ui.add(egui::Label::new(RichText::new(state).weak()).truncate());
    should_start
}
