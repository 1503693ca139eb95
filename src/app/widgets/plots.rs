//! A row of live plots under the canvas. Their panels are described like any figure's, and drawn by egui_plot.

use base::notation::format;
use egui::{Align2, RichText, Ui};
use egui_plot::{
    AxisHints, GridMark, HoverPosition, Line, LineStyle, Plot, PlotBounds, PlotPoint, PlotPoints,
    PlotUi, Points, Polygon, VLine,
};
use figure::{Align, Axis, Ink, Mark, PagePoint, Panel, Theme, Ticks, Viewport, arrowhead};
use physics::model::Vec2;

use super::{Handles, coloured, style};
use crate::subject::Change;

/// The least width of a plot, in font sizes.
const MIN_PLOT_WIDTH: f32 = 13.5;

/// A name in a legend that has no more letters than this is never cut short.
const MAX_SHORT_NAME: usize = 8;

/// The room for the y labels, in font sizes.
const GUTTER: f32 = 3.4;

/// How many plots fit into a width in font sizes.
pub fn room(width: f32) -> usize {
    ((width / MIN_PLOT_WIDTH) as usize).max(2)
}

/// Shows the plots in a row, each with its tooltip. A legend that stands further left is not repeated.
/// Returns what a drag of a dot asks for.
pub fn show(ui: &mut Ui, plots: &[(Panel, &str)]) -> Option<Change> {
    let mut change = None;
    let legend = |panel: &Panel| {
        panel.layers.iter().filter_map(|layer| layer.legend.clone()).collect::<Vec<_>>()
    };
    ui.columns(plots.len(), |columns| {
        for (index, (ui, (panel, tip))) in columns.iter_mut().zip(plots).enumerate() {
            let is_repeated =
                plots[..index].iter().any(|(other, _)| legend(other) == legend(panel));
            let response = chart(ui, index, panel, tip, !is_repeated);
            change = dragged(ui, &response, panel).or(change.take());
        }
    });
    change
}

fn dragged(ui: &Ui, response: &egui::Response, panel: &Panel) -> Option<Change> {
    let max = PagePoint::new(response.rect.width(), response.rect.height());
    let rect = figure::Rect { min: PagePoint::zeros(), max };
    let frame = Viewport { rect, x: panel.x.clone(), y: panel.y.clone() };
    let (_, change) = Handles { ui, response, panels: vec![(panel, &frame)] }.interact();
    change
}

fn chart(ui: &mut Ui, index: usize, panel: &Panel, tip: &str, has_legend: bool) -> egui::Response {
    let em = style::em(ui);
    let theme = style::theme(ui);
    let x_ticks = Ticks::of(&panel.x, ui.available_width() / (4.0 * em));
    // On a log axis, the labels between decades are wide, and would move the frame.
    let y_tick_count =
        (ui.available_height() / (2.4 * em)).min(if panel.y.scale.is_log() { 3.5 } else { 12.0 });
    let y_ticks = Ticks::of(&panel.y, y_tick_count);
    ui.style_mut().override_text_style = Some(egui::TextStyle::Small);
    ui.spacing_mut().interact_size.y = em;
    ui.horizontal(|ui| {
        // The title stands over the frame, as far as its legend leaves room.
        let mut named = panel.layers.iter().filter(|layer| layer.legend.is_some());
        let shows_legend = has_legend && named.any(|layer| matches!(layer.mark, Mark::Curve(..)));
        let spare = if shows_legend { ui.available_width() - 15.0 * em } else { f32::INFINITY };
        ui.spacing_mut().item_spacing.x = 0.4 * em;
        ui.add_space(spare.clamp(0.0, GUTTER * em));
        ui.label(y_ticks.scaled_title(&panel.title)).on_hover_text(tip);
        if !has_legend {
            return;
        }
        let entries: Vec<_> = panel
            .layers
            .iter()
            .filter_map(|layer| match (&layer.legend, &layer.mark) {
                (Some(name), Mark::Curve(_, pen, _)) => Some((name, pen.ink)),
                _ => None,
            })
            .collect();
        ui.spacing_mut().item_spacing.x = 0.2 * em;
        for (left, (name, ink)) in (1..=entries.len()).rev().zip(&entries) {
            // Long names share the room, and show whole under the pointer.
            let room = ui.available_width() / left as f32;
            ui.scope(|ui| {
                if name.chars().count() > MAX_SHORT_NAME {
                    ui.set_max_width(room);
                    ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Truncate);
                }
                coloured(ui, format!("●{name}"), *ink).on_hover_text(tip);
            });
        }
    });
    let corner = |x: f64, y: f64| [panel.x.scale.forward(x), panel.y.scale.forward(y)];
    let bounds = PlotBounds::from_min_max(
        corner(panel.x.span.0, panel.y.span.0),
        corner(panel.x.span.1, panel.y.span.1),
    );
    let x_axis = labelled(ui, AxisHints::new_x(), &panel.x, &x_ticks)
        .label(RichText::new(&panel.x.title).small().weak());
    let y_axis = labelled(ui, AxisHints::new_y(), &panel.y, &y_ticks).min_thickness(GUTTER * em);
    let plot = Plot::new(index)
        .min_size(egui::Vec2::ZERO)
        .custom_x_axes(vec![x_axis])
        .custom_y_axes(vec![y_axis])
        .x_grid_spacer(|_| grid_marks(&panel.x, &x_ticks))
        .y_grid_spacer(|_| grid_marks(&panel.y, &y_ticks))
        .grid_color(style::colour(ui, Ink::Grid))
        .sense(egui::Sense::CLICK | egui::Sense::DRAG)
        .allow_zoom(false)
        .allow_scroll(false)
        .allow_drag(false)
        .allow_axis_zoom_drag(false)
        .allow_boxed_zoom(false)
        .show_crosshair(false)
        .label_formatter(|hover| match hover {
            HoverPosition::NearDataPoint { position, .. } => {
                let read = |axis: &Axis, at| format::short(axis.factor * axis.scale.backward(at));
                let (x, y) = (read(&panel.x, position.x), read(&panel.y, position.y));
                Some(format!("{y} at {} {x}", panel.x.title))
            }
            HoverPosition::Elsewhere { .. } => None,
        });
    let response = plot.show(ui, |plot| {
        plot.set_plot_bounds(bounds);
        for layer in &panel.layers {
            draw(plot, panel, &layer.mark, theme, em);
        }
    });
    let name = || format!("Plot of {}", panel.title);
    response.response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, name()));
    response.response
}

/// Gives an axis the labels of its major ticks.
fn labelled(ui: &Ui, hints: AxisHints<'static>, axis: &Axis, ticks: &Ticks) -> AxisHints<'static> {
    let scale = axis.scale;
    let major = ticks.major.clone();
    let label = move |mark: GridMark, _: &_| {
        let tick = major.iter().find(|(value, _)| scale.forward(*value) == mark.value);
        tick.map_or_else(String::new, |(_, label)| label.clone())
    };
    hints
        .formatter(label)
        .tick_label_font(egui::TextStyle::Small.resolve(ui.style()))
        .tick_label_color(style::colour(ui, Ink::Muted))
}

/// A grid line at each major tick. egui_plot fades lines by their step, so each claims the whole axis.
fn grid_marks(axis: &Axis, ticks: &Ticks) -> Vec<GridMark> {
    let step_size = 10.0 * axis.span.map(|end| axis.scale.forward(end)).length();
    let values = ticks.major.iter().map(|(value, _)| axis.scale.forward(*value));
    values.map(|value| GridMark { value, step_size }).collect()
}

fn draw(plot: &mut PlotUi<'_>, panel: &Panel, mark: &Mark, theme: Theme, em: f32) {
    // egui_plot has no log axes, and panics on the logarithm of zero.
    let place = |point: &Vec2| {
        let y = panel.y.scale.forward(point.y);
        y.is_finite().then(|| [panel.x.scale.forward(point.x), y])
    };
    let colour = |ink| style::convert(theme.colour(ink));
    match mark {
        Mark::Curve(points, pen, symbol) => {
            let points: Vec<_> = points.iter().filter_map(place).collect();
            let dashes = if pen.is_dashed { LineStyle::dashed_dense() } else { LineStyle::Solid };
            let line = Line::new("", points.clone()).color(colour(pen.ink));
            plot.line(line.width(0.09 * em * pen.width).style(dashes));
            if symbol.is_some() {
                plot.points(Points::new("", points).color(colour(pen.ink)).radius(0.18 * em));
            }
        }
        Mark::Points(points, ink, _) => {
            let points: Vec<_> = points.iter().filter_map(place).collect();
            let radius = if points.len() == 1 { 0.32 * em } else { 0.14 * em };
            plot.points(Points::new("", points).color(colour(*ink)).radius(radius));
        }
        Mark::Headings(headings, ink) => {
            let on_screen = |point: Vec2| {
                let at = plot.screen_from_plot(PlotPoint::new(point.x, point.y));
                PagePoint::new(at.x, at.y)
            };
            let back = |corner: PagePoint| plot.plot_from_screen(egui::pos2(corner.x, corner.y));
            let heads =
                headings.iter().filter_map(|ends| arrowhead(ends.map(on_screen), 0.55 * em));
            let heads: Vec<Vec<_>> =
                heads.map(|head| head.into_iter().map(back).collect()).collect();
            for corners in heads {
                let head = Polygon::new("", PlotPoints::Owned(corners)).allow_hover(false);
                plot.polygon(head.fill_color(colour(*ink)).stroke((1.0, colour(*ink))));
            }
        }
        Mark::Rule(x, pen) => {
            let dashes = if pen.is_dashed { LineStyle::dashed_dense() } else { LineStyle::Solid };
            let rule = VLine::new("", *x).color(colour(pen.ink)).width(pen.width);
            plot.vline(rule.style(dashes).allow_hover(false));
        }
        Mark::Label { at, text, align, lift } => {
            let text = RichText::new(format!(" {text} ")).size(0.85 * em).color(colour(Ink::Muted));
            let label = egui_plot::Text::new("", PlotPoint::new(at.x, at.y), text);
            let across = if *align == Align::End { egui::Align::Max } else { egui::Align::Min };
            let up = if *lift > 0.0 { egui::Align::Max } else { egui::Align::Min };
            plot.text(label.anchor(Align2([across, up])).allow_hover(false));
        }
        // Live plots have no other marks.
        _ => {}
    }
}
