//! The gallery of all views, with a small picture of each, and its search.

use base::notation::Choice;
use egui::{Align2, Rect, TextureHandle, Ui, pos2, vec2};
use figure::{Ink, Theme};

use crate::app::widgets::{aside, button, from_left, from_right, scrolling, style};
use crate::app::{Action, Shared};
use crate::export::thumbnails::{self, THUMBNAIL_COLUMNS, THUMBNAIL_SIZE};
use crate::subject::View;
use crate::subject::needle::PaperFigure;

/// The least width of a card, in font sizes.
const MIN_CARD_WIDTH: f32 = 10.5;

#[derive(Default)]
pub struct ViewGallery {
    query: String,
    has_been_shown: bool,
    /// All the small pictures in one texture, and the theme that they have.
    sheet: Option<(Theme, TextureHandle)>,
}

impl ViewGallery {
    pub fn ui(&mut self, ui: &mut Ui, shared: &mut Shared) {
        let em = style::em(ui);
        ui.set_width(style::dialog_width(ui, 74.0));
        let is_entered = ui.horizontal(|ui| self.search_row(ui)).inner;
        ui.separator();
        let current = shared.document.view;
        let groups = groups(&self.query, current);
        let mut chosen = None;
        if is_entered && let Some((_, views)) = groups.first() {
            chosen = views.first().copied().map(Action::Show);
        }
        // The height does not depend on the search, so that its box holds still.
        let height = (ui.ctx().content_rect().height() - 8.0 * em).min(52.0 * em);
        let area = scrolling::up_to(height).id_salt(&self.query).auto_shrink(false);
        let always = egui::scroll_area::ScrollBarVisibility::AlwaysVisible;
        let sheet = self.sheet(ui);
        scrolling::show(area.scroll_bar_visibility(always), ui, |ui| {
            scrolling::by_page_keys(ui);
            for (heading, views) in &groups {
                ui.label(style::inked(ui, heading, Ink::Accent));
                chosen = cards(ui, views, current, &sheet).map(Action::Show).or(chosen);
                ui.add_space(0.5 * em);
            }
            if "the paper's figures".contains(self.query.trim().to_lowercase().as_str()) {
                chosen = papers_figures(ui).or(chosen);
            } else if groups.is_empty() {
                aside(ui, "No view has these words. Try one word, such as “stress” or “fork”.");
            }
        });
        if let Some(action) = chosen {
            shared.actions.push(action);
            ui.close();
        }
    }

    /// Returns whether Enter was pressed in the search box.
    fn search_row(&mut self, ui: &mut Ui) -> bool {
        let row = from_right(ui, |ui| {
            if button(ui, "Close", "Stay with this view.") {
                ui.close();
            }
            let search = egui::TextEdit::singleline(&mut self.query)
                .hint_text("Search, as in “stress” or “fork”")
                .char_limit(100)
                .desired_width(f32::INFINITY);
            from_left(ui, |ui| ui.add(search).accessible_name("Search the views")).inner
        });
        // On a phone, the keyboard would cover the pictures.
        if !self.has_been_shown && !ui.is_sizing_pass() {
            self.has_been_shown = true;
            if !ui.input(|input| input.has_touch_screen()) {
                row.inner.request_focus();
            }
        }
        row.inner.lost_focus() && ui.input(|input| input.key_pressed(egui::Key::Enter))
    }

    fn sheet(&mut self, ui: &Ui) -> TextureHandle {
        let theme = style::theme(ui);
        self.sheet.take_if(|(made_for, _)| *made_for != theme);
        let (_, texture) = self.sheet.get_or_insert_with(|| {
            let (size, pixels) = thumbnails::stored_sheet(theme);
            let image = egui::ColorImage::from_rgba_unmultiplied(size, &pixels);
            (theme, ui.ctx().load_texture("views", image, egui::TextureOptions::LINEAR))
        });
        texture.clone()
    }
}

/// The views to offer, under their headings. Those of the screen in view follow the favourites.
fn groups(query: &str, current: View) -> Vec<(String, Vec<View>)> {
    let mut views: Vec<_> = View::ALL.iter().copied().filter(|view| view.matches(query)).collect();
    if !query.trim().is_empty() {
        let is_in_title = |view: &View| view.title.to_lowercase().contains(&query.to_lowercase());
        views.sort_by_key(|view| (!is_in_title(view), !View::FAVOURITES.contains(view)));
        return if views.is_empty() { Vec::new() } else { vec![("Found".to_owned(), views)] };
    }
    views.sort_by_key(|view| view.subject() != current.subject());
    let mut groups = vec![("Start here".to_owned(), View::FAVOURITES.to_vec())];
    for views in views.chunk_by(|a, b| a.topic == b.topic) {
        let topic = views[0].topic;
        groups.push((format!("{}: {}", topic.subject.label(), topic.question), views.to_vec()));
    }
    groups
}

/// Shows rows of cards, and returns the view that was clicked.
fn cards(ui: &mut Ui, views: &[View], current: View, sheet: &TextureHandle) -> Option<View> {
    let gap = ui.spacing().item_spacing.x;
    let room = ui.available_width() + gap;
    let columns = ((room / (MIN_CARD_WIDTH * style::em(ui) + gap)) as usize).max(2);
    let width = (room / columns as f32 - gap).floor();
    let mut chosen = None;
    for row in views.chunks(columns) {
        ui.horizontal(|ui| {
            for &view in row {
                if card(ui, view, view == current, width, sheet) {
                    chosen = Some(view);
                }
            }
        });
    }
    chosen
}

fn card(ui: &mut Ui, view: View, is_shown: bool, width: f32, sheet: &TextureHandle) -> bool {
    let em = style::em(ui);
    let margin = (0.25 * em).round();
    let tile = vec2(THUMBNAIL_SIZE[0] as f32, THUMBNAIL_SIZE[1] as f32);
    let size = (width - 2.0 * margin) / tile.x * tile;
    let button = egui::Button::new("").selected(is_shown);
    let response = ui.add_sized(vec2(width, size.y + margin + 1.7 * em), button);
    let picture = Rect::from_min_size(response.rect.min + vec2(margin, margin), size);
    let index = View::ALL.iter().take_while(|&&other| other != view).count();
    let place = pos2((index % THUMBNAIL_COLUMNS) as f32, (index / THUMBNAIL_COLUMNS) as f32);
    let corner = place.to_vec2() * tile / sheet.size_vec2();
    let part = Rect::from_min_size(corner.to_pos2(), tile / sheet.size_vec2());
    let painter = ui.painter_at(response.rect);
    painter.rect_filled(picture, 0, style::colour(ui, Ink::Paper));
    painter.image(sheet.id(), picture, part, egui::Color32::WHITE);
    let font = egui::TextStyle::Small.resolve(ui.style());
    let under = picture.center_bottom() + vec2(0.0, 0.85 * em);
    painter.text(under, Align2::CENTER_CENTER, view.title, font, ui.visuals().text_color());
    response.accessible_name(view.title).on_hover_text(format!("{}.", view.summary)).clicked()
}

fn papers_figures(ui: &mut Ui) -> Option<Action> {
    ui.label(style::inked(ui, "Needle: The paper's figures", Ink::Accent));
    let mut chosen = None;
    ui.horizontal_wrapped(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        for &figure in PaperFigure::ALL {
            if button(ui, figure.label(), "Take the paper's settings for this figure, and show it.")
            {
                chosen = Some(Action::Reproduce(figure));
            }
        }
    });
    chosen
}
