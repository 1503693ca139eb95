//! Results in the left panel: named values, and tables.

use egui::{Color32, Ui};
use figure::Ink;
use micrograph::Survey;

use crate::app::widgets::{named_values, style};
use crate::subject::micrograph::{survey_lines, survey_table};

pub fn survey(ui: &mut Ui, survey: &Survey, pixel_size: Option<f64>) {
    const MEANINGS: [&str; 2] = [
        "The mean distance between neighbouring needles, at right angles to the layers. Its ± includes their scatter.",
        "The mean width as a share of the spacing.",
    ];
    let tip = "The taper runs from a tenth of the full width to nine tenths. The bend is the turn from the thick end to the tip, clockwise. Three shapes are fitted to the tip, and one is named only if it fits clearly best. Each ± is one standard uncertainty.";
    table(ui, &survey_table(survey, pixel_size), tip);
    named_values(ui, survey_lines(survey, pixel_size), &MEANINGS);
}

const HEADING_ROWS: usize = 2;

/// Shows a table whose first [`HEADING_ROWS`] are headings.
pub fn table<const N: usize>(ui: &mut Ui, rows: &[[String; N]], tip: &str) {
    let line = 1.07 * style::em(ui);
    let mut font = egui::TextStyle::Small.resolve(ui.style());
    let size = egui::vec2(ui.available_width(), line * rows.len() as f32);
    let (rect, response) = ui.allocate_exact_size(size, egui::Sense::hover());
    let text = || rows.iter().map(|row| row.join(" ")).collect::<Vec<_>>().join("\n");
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Label, true, text()));
    response.on_hover_text(tip);

    let width = |cell: &String| {
        ui.painter().layout_no_wrap(cell.clone(), font.clone(), Color32::PLACEHOLDER).size().x
    };
    let widest = |column: usize| rows.iter().map(|row| width(&row[column])).fold(0.0, f32::max);
    let columns = Columns::<N>::fit(std::array::from_fn(widest), 0.6 * font.size, rect.width());
    font.size *= columns.text_scale;
    for (index, row) in rows.iter().enumerate() {
        for (column, (cell, edge)) in row.iter().zip(columns.right_edges).enumerate() {
            let ink = if index < HEADING_ROWS || column == 0 { Ink::Muted } else { Ink::Text };
            let place = rect.left_top() + egui::vec2(edge, (index as f32 + 0.5) * line);
            let colour = style::colour(ui, ink);
            ui.painter().text(place, egui::Align2::RIGHT_CENTER, cell, font.clone(), colour);
        }
    }
}

struct Columns<const N: usize> {
    right_edges: [f32; N],
    text_scale: f32,
}

impl<const N: usize> Columns<N> {
    /// Spreads the columns over `room` with equal gaps. The text shrinks if it would not fit.
    fn fit(widths: [f32; N], least_gap: f32, room: f32) -> Self {
        let text = widths.iter().sum::<f32>();
        let gap_count = (N - 1) as f32;
        let text_scale = (room / (text + gap_count * least_gap)).min(1.0);
        let gap = (room - text_scale * text) / gap_count;
        let mut edge = -gap;
        let right_edges = widths.map(|width| {
            edge += gap + text_scale * width;
            edge
        });
        Self { right_edges, text_scale }
    }
}

#[cfg(test)]
mod tests {
    use super::Columns;

    #[test]
    fn columns_fill_the_width_and_shrink_before_they_touch() {
        let fit = |room| {
            let columns = Columns::fit([10.0, 50.0, 20.0], 10.0, room);
            (columns.right_edges, columns.text_scale)
        };
        assert_eq!(fit(120.0), ([10.0, 80.0, 120.0], 1.0));
        assert_eq!(fit(50.0), ([5.0, 35.0, 50.0], 0.5));
    }
}
