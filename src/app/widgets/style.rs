//! The window's font, sizes and colours.

use std::sync::Arc;

use egui::{Color32, FontFamily, FontId, Stroke, TextStyle, Ui, vec2};
use figure::{FONT_FAMILY, Ink, Rgba, Theme, font_bytes};

/// The least room that the panels need, in font sizes.
const MIN_WINDOW_SIZE: egui::Vec2 = vec2(53.0, 35.0);

/// The least room for a lesson. It needs less height, and on a phone its text needs the larger type.
const MIN_LESSON_SIZE: egui::Vec2 = vec2(58.0, 28.0);

/// The least room for a window that has its controls under the picture.
const MIN_UPRIGHT_SIZE: egui::Vec2 = vec2(27.0, 35.0);

/// The smallest window, in points. It holds the upright layout at the smallest type.
pub const MIN_WINDOW: egui::Vec2 = vec2(340.0, 390.0);

const MIN_FONT_SIZE: f32 = 11.0;

/// Whether the window is too tall or too narrow to have the controls beside the picture.
pub fn is_upright(context: &egui::Context) -> bool {
    let window = context.content_rect().size() * context.zoom_factor();
    window.y > 1.15 * window.x || window.x < MIN_WINDOW_SIZE.x * MIN_FONT_SIZE
}

pub fn install_font(context: &egui::Context) {
    let mut fonts = egui::FontDefinitions::default();
    fonts
        .font_data
        .insert(FONT_FAMILY.to_owned(), Arc::new(egui::FontData::from_static(font_bytes())));
    for family in [FontFamily::Proportional, FontFamily::Monospace] {
        fonts.families.entry(family).or_default().insert(0, FONT_FAMILY.to_owned());
    }
    context.set_fonts(fonts);
}

/// The size of body text, which grows with the window so that a large screen is not all margin.
pub fn fitting_size(context: &egui::Context, is_presenting: bool, is_lesson: bool) -> f32 {
    let window = context.content_rect().size() * context.zoom_factor();
    let fitting = |smallest: egui::Vec2| (window / smallest).min_elem().floor().max(MIN_FONT_SIZE);
    let (size, largest) = if is_upright(context) {
        ((window.y / 80.0).clamp(14.0, 30.0), fitting(MIN_UPRIGHT_SIZE))
    } else {
        let for_lesson = if is_lesson { fitting(MIN_LESSON_SIZE) } else { 0.0 };
        (
            (window.y / 66.0).min(window.x / 104.0).clamp(13.0, 30.0),
            fitting(MIN_WINDOW_SIZE).max(for_lesson),
        )
    };
    (if is_presenting { 1.32 * size } else { size }).round().min(largest)
}

/// Shrinks a window that would not leave the screen room for its title bar and a task bar.
pub fn fit_to_screen(context: &egui::Context) {
    let Some(screen) = context.input(|input| input.viewport().monitor_size) else { return };
    let size = context.content_rect().size();
    let room = (screen - vec2(20.0, 80.0)).max(MIN_WINDOW);
    if size.min(room) != size {
        context.send_viewport_cmd(egui::ViewportCommand::InnerSize(size.min(room)));
    }
}

/// Stops the zoom of Ctrl and + where the controls would no longer fit into the window.
pub fn limit_zoom(context: &egui::Context, em: f32) {
    let smallest = if is_upright(context) { MIN_UPRIGHT_SIZE } else { MIN_WINDOW_SIZE };
    let zoom = context.zoom_factor();
    let room = context.content_rect().size() / (smallest * em);
    let largest = (zoom * room.min_elem()).max(1.0);
    if zoom > largest + 0.01 {
        context.set_zoom_factor(largest);
    }
}

pub fn apply(context: &egui::Context, em: f32) {
    for (side, theme) in [(egui::Theme::Light, Theme::Light), (egui::Theme::Dark, Theme::Dark)] {
        context.style_mut_of(side, |style| {
            set_sizes(style, em);
            set_colours(&mut style.visuals, theme);
        });
    }
}

pub fn set_sizes(style: &mut egui::Style, em: f32) {
    for (text, scale) in [
        (TextStyle::Small, 0.88),
        (TextStyle::Body, 1.0),
        (TextStyle::Button, 1.0),
        (TextStyle::Monospace, 1.0),
        (TextStyle::Heading, 1.15),
    ] {
        style.text_styles.insert(text, FontId::new(scale * em, FontFamily::Proportional));
    }
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(0.6 * em, 0.35 * em).round();
    spacing.button_padding = vec2(0.6 * em, 0.25 * em).round();
    spacing.interact_size = vec2(2.5 * em, 1.65 * em).round();
    spacing.slider_rail_height = 0.4 * em;
    spacing.icon_width = 1.1 * em;
    spacing.icon_width_inner = 0.6 * em;
    spacing.indent = 1.3 * em;
    spacing.tooltip_width = 24.0 * em;
    spacing.menu_width = 26.0 * em;
    spacing.combo_height = 20.0 * em;
    spacing.scroll = egui::style::ScrollStyle::solid();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.35;
}

fn set_colours(visuals: &mut egui::Visuals, theme: Theme) {
    let colour = |ink| convert(theme.colour(ink));
    visuals.panel_fill = colour(Ink::Surface);
    visuals.window_fill = colour(Ink::Surface);
    visuals.extreme_bg_color = colour(Ink::Paper);
    visuals.weak_text_color = Some(colour(Ink::Muted));
    visuals.warn_fg_color = colour(Ink::Warning);
    visuals.selection.bg_fill = colour(Ink::Selection);
    visuals.selection.stroke = Stroke::new(1.0, colour(Ink::Text));
    visuals.slider_trailing_fill = true;
    visuals.handle_shape = egui::style::HandleShape::Circle;
    visuals.indent_has_left_vline = false;
    let widgets = &mut visuals.widgets;
    widgets.noninteractive.bg_stroke = Stroke::new(1.0, colour(Ink::Control));
    for state in [&mut widgets.noninteractive, &mut widgets.inactive, &mut widgets.open] {
        state.fg_stroke.color = colour(Ink::Text);
    }
    for (state, fill) in [
        (&mut widgets.inactive, Ink::Control),
        (&mut widgets.hovered, Ink::Selection),
        (&mut widgets.active, Ink::Selection),
        (&mut widgets.open, Ink::Control),
    ] {
        state.bg_fill = colour(fill);
        state.weak_bg_fill = colour(fill);
        state.corner_radius = 4.into();
    }
    // egui draws the widget that has the keyboard as active.
    widgets.active.bg_stroke = Stroke::new(2.0, colour(Ink::Accent));
    widgets.hovered.bg_stroke = Stroke::new(1.0, colour(Ink::Accent));
}

pub fn convert(Rgba([r, g, b, a]): Rgba) -> Color32 {
    Color32::from_rgba_unmultiplied(r, g, b, a)
}

pub fn theme(ui: &Ui) -> Theme {
    if ui.visuals().dark_mode { Theme::Dark } else { Theme::Light }
}

pub fn colour(ui: &Ui, ink: Ink) -> Color32 {
    convert(theme(ui).colour(ink))
}

/// The size of body text, in which all other sizes are measured.
pub fn em(ui: &Ui) -> f32 {
    TextStyle::Body.resolve(ui.style()).size
}

/// A panel's background, with margins in font sizes.
pub fn panel_frame(ui: &Ui, ink: Ink, sideways: f32, upward: f32) -> egui::Frame {
    egui::Frame::new().fill(colour(ui, ink)).inner_margin(vec2(sideways, upward) * em(ui))
}

/// The width of a dialog that would like `wanted` font sizes, if the window has them.
pub fn dialog_width(ui: &Ui, wanted: f32) -> f32 {
    (wanted * em(ui)).min(ui.ctx().content_rect().width() - 3.6 * em(ui))
}

/// The width of a button with this text, and of the gap after it.
pub fn button_width(ui: &Ui, text: &str) -> f32 {
    let font = TextStyle::Button.resolve(ui.style());
    let text = ui.painter().layout_no_wrap(text.to_owned(), font, Color32::PLACEHOLDER);
    text.size().x + 2.0 * ui.spacing().button_padding.x + ui.spacing().item_spacing.x
}

pub fn inked(ui: &Ui, text: impl Into<String>, ink: Ink) -> egui::RichText {
    egui::RichText::new(text).color(colour(ui, ink))
}
