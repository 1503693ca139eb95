//! Exporting a figure, an animation, data or the settings, with a preview.

use std::path::PathBuf;

use base::notation::Choice;
use base::watch::Watch;
use egui::{RichText, Ui, vec2};
use figure::{Ink, Ranges};

use super::composing;
use super::preview::{Computed, Preview};
use crate::app::widgets::{
    Field, PathField, Purpose, button, checkbox, coloured, field, primary_button, scrolling, style,
    toggle,
};
use crate::app::{Action, Document, Shared};
use crate::export::{self, ExportKind, USUAL_FRAMES};
use crate::platform::{Reporter, files};
use crate::settings::{Draft, PageSize, Settings, keys};
use crate::subject::{Animation, Colouring, Results, WorkError};
use crate::worker::{Task, Wake};

pub struct ExportDialog {
    kind: ExportKind,
    path: PathField,
    preview: Preview,
    /// The file that would be overwritten.
    asking_about: Option<PathBuf>,
    pub saving: Option<Task<PathBuf>>,
    error: Option<String>,
    /// The frame in which the dialog opened. What was refused in an earlier dialog is forgotten.
    opened: Option<u64>,
    /// The name of a field whose text has been refused. Nothing is saved until that is corrected.
    refused: Option<&'static str>,
    /// What comes back when “Outline only” is unticked.
    colouring: Colouring,
}

impl ExportDialog {
    pub fn new(kind: ExportKind, settings: &Settings, known: &Results, folder: PathBuf) -> Self {
        let mut path = PathField::default();
        let file = folder.join(settings.view.word()).with_extension(kind.extension());
        path.text = file.display().to_string();

        Self {
            kind,
            path,
            preview: Preview::new(Computed::View(known.clone().into())),
            asking_about: None,
            saving: None,
            error: None,
            opened: None,
            refused: None,
            colouring: match settings.options.colouring {
                Colouring::Outline => Colouring::default(),
                own => own,
            },
        }
    }

    fn is_of_tray(&self) -> bool {
        matches!(self.preview.computed, Computed::Tray(_))
    }

    /// Switches between the whole tray and the view on show.
    pub fn take_tray(&mut self, is_of_tray: bool, settings: &Settings) {
        let names = [settings.view.word(), if self.kind.is_picture() { "figure" } else { "talk" }];
        let computed = if is_of_tray {
            Computed::Tray(Box::default())
        } else {
            Computed::View(Box::default())
        };
        self.preview = Preview::new(computed);
        if !kinds(settings, is_of_tray).iter().any(|(kind, _)| *kind == self.kind) {
            self.kind = ExportKind::Pdf;
        }
        // A name that the user has typed stays.
        if let Some(path) = self.path.path() {
            let is_usual = path
                .file_stem()
                .is_some_and(|stem| [names[0], "figure", "talk"].iter().any(|name| stem == *name));
            let path =
                if is_usual { path.with_file_name(names[usize::from(is_of_tray)]) } else { path };
            self.path.text = path.with_extension(self.kind.extension()).display().to_string();
        }
    }

    pub fn caption_of_tray(&self) -> Option<String> {
        if let Computed::Tray(composition) = &self.preview.computed {
            Some(composition.caption())
        } else {
            None
        }
    }

    /// Shows the dialog. Returns the file, once it has been written.
    pub fn ui(&mut self, ui: &mut Ui, shared: &mut Shared) -> Option<PathBuf> {
        let has_tray = !shared.document.tray.is_empty() && !shared.is_in_lesson;
        let Shared { document: settings, wake, actions, .. } = shared;
        let em = style::em(ui);
        let is_upright = style::is_upright(ui.ctx());
        let height = ui.ctx().content_rect().height() - 15.0 * em;
        ui.set_width(style::dialog_width(ui, 66.0));
        ui.horizontal(|ui| {
            ui.heading("Export");
            let choices = [
                (false, "This view", "Export what is on show."),
                (true, "The tray", "Export all the kept states."),
            ];
            for (is_of_tray, name, tip) in choices {
                let is_chosen = self.is_of_tray() == is_of_tray;
                if has_tray && toggle(ui, name, tip, is_chosen) && !is_chosen {
                    self.take_tray(is_of_tray, settings);
                }
            }
        });
        self.opened.get_or_insert(ui.ctx().cumulative_frame_nr());
        self.refused = None;

        if is_upright {
            self.show_preview(ui, vec2(ui.available_width(), 0.45 * height), settings, wake);
            scrolling::show(scrolling::up_to(0.55 * height).auto_shrink(false), ui, |ui| {
                self.options(ui, settings, actions);
            });
        } else {
            let height = height.min(if self.is_of_tray() { 46.0 } else { 30.0 } * em);
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(22.0 * em);
                    scrolling::show(scrolling::up_to(height), ui, |ui| {
                        self.options(ui, settings, actions);
                    });
                });
                self.show_preview(ui, vec2(ui.available_width(), height), settings, wake);
            });
        }
        ui.separator();
        let is_entered = self.path.ui(ui, Purpose::Save, wake);
        self.choose_format_by_extension(settings);
        ui.horizontal_wrapped(|ui| self.buttons(ui, is_entered, settings, wake));
        let refusal = self.refused.map(|name| format!("Correct “{name}” before you save."));
        if let Some(error) = refusal.or(self.error.clone()).or(self.kind.warning(settings)) {
            coloured(ui, error, Ink::Warning);
        }
        match Task::finish(&mut self.saving)? {
            Ok(path) => Some(path),
            Err(message) => {
                self.error = Some(message);
                None
            }
        }
    }

    fn show_preview(&mut self, ui: &mut Ui, size: egui::Vec2, settings: &Settings, wake: &Wake) {
        if !self.is_of_tray() || self.kind.is_picture() {
            self.preview.ui(ui, size, settings, wake);
            return;
        }
        ui.vertical(|ui| {
            ui.set_min_size(size);
            ui.label("The lesson has a step for each state, and opens as this tray again.");
            let steps = (1..)
                .zip(settings.tray.iter())
                .map(|(number, state)| format!("{number}.\u{a0}{}", state.label()));
            ui.weak(steps.collect::<Vec<_>>().join("   "));
        });
    }

    /// Typing another extension chooses the first format that has it.
    fn choose_format_by_extension(&mut self, settings: &Settings) {
        let Some(path) = self.path.path() else { return };
        let typed = export::extension(&path);
        let is_typed = |kind: &ExportKind| typed.as_deref() == Some(kind.extension());
        if !is_typed(&self.kind) {
            let mut offered = kinds(settings, self.is_of_tray()).into_iter().map(|(kind, _)| kind);
            self.kind = offered.find(is_typed).unwrap_or(self.kind);
        }
    }

    fn options(&mut self, ui: &mut Ui, document: &mut Document, actions: &mut Vec<Action>) {
        let kinds = kinds(document, self.is_of_tray());
        let current =
            kinds.iter().find(|(kind, _)| *kind == self.kind).map_or("", |(_, name)| name);
        let about = ("Format", "What to write.");
        if let Some(kind) = field::list(ui, about, current, ui.available_width(), kinds.clone()) {
            self.kind = kind;
            if let Some(path) = self.path.path() {
                // The end of a name such as “delta0.05” is no extension.
                let renamed = if export::has_our_extension(&path) {
                    path.with_extension(kind.extension())
                } else {
                    path.with_added_extension(kind.extension())
                };
                self.path.text = renamed.display().to_string();
            }
        }
        if !self.kind.is_picture() {
            return;
        }
        let sizes = "85 mm or 175 mm wide for a journal, or 16:9 for a slide.";
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for (size, _, label) in PageSize::PRESETS {
                if toggle(ui, label, sizes, document.page.size == size) {
                    document.edit(|draft| draft.page.size = size);
                }
            }
        });
        self.row(ui, Field::of(&keys::SIZE), document);
        let behind = "What lies behind the figure. A GIF is always white.";
        if let Some(background) = field::buttons(ui, "Background", behind, document.page.background)
        {
            document.edit(|draft| draft.page.background = background);
        }
        let font_size = document.page.font_points();
        let field = Field::of(&keys::FONT_SIZE);
        self.row(ui, field.automatic(font_size), document);
        if matches!(self.kind, ExportKind::Png | ExportKind::Tiff) {
            self.row(ui, Field::of(&keys::DPI), document);
        } else if matches!(self.kind, ExportKind::Gif(..)) {
            self.row(ui, Field::of(&keys::DURATION), document);
        }
        self.row(ui, Field::of(&keys::TITLE), document);
        if self.is_of_tray() {
            self.tray_options(ui, document, actions);
            return;
        }
        if document.view.shows_crystal() {
            let is_outline = document.options.colouring == Colouring::Outline;
            let tip = "Draw only the interfaces, so that you can lay the figure over a micrograph.";
            if let Some(is_outline) = checkbox(ui, "Outline only", tip, is_outline) {
                let colouring = if is_outline { Colouring::Outline } else { self.colouring };
                document.edit(|draft| draft.options.colouring = colouring);
            }
        }
        switches(ui, document);
        self.locks(ui, document);
        if Action::CopyCaption.is_offered() {
            Action::CopyCaption.button(ui, actions);
        }
    }

    fn tray_options(&mut self, ui: &mut Ui, document: &mut Document, actions: &mut Vec<Action>) {
        self.row(ui, Field::of(&keys::FIGURE_COLUMNS), document);
        let tip = "Give like panels the same axes, and like fields one colour bar.";
        if let Some(is_on) =
            checkbox(ui, "Common axes and colours", tip, document.page.shares_scales)
        {
            document.edit(|draft| draft.page.shares_scales = is_on);
        }
        switches(ui, document);
        if Action::CopyCaption.is_offered() {
            ui.add_enabled_ui(self.preview.is_ready(), |ui| {
                Action::CopyCaption.button(ui, actions);
            });
        }
        composing::choose_panels(ui, &self.preview.titles, document);
    }

    fn row(&mut self, ui: &mut Ui, field: Field, document: &mut Document) {
        let field = field.in_scope(self.opened.unwrap_or_default());
        field.row(ui, document);
        self.refused = self.refused.or(field.name_if_refused(ui));
    }

    fn locks(&mut self, ui: &mut Ui, document: &mut Document) {
        let Computed::View(results) = &self.preview.computed else { return };
        let figure = self.preview.is_ready().then(|| export::describe(document, results));
        let ranges = figure.as_ref().map(Ranges::of).unwrap_or_default();
        let mut is_locked = document.options.locks.is_zoomed();
        let tip = "Keep these axes while the parameters change, so that a series of figures shares one scale.";
        // The ranges are not known until the preview is there.
        let switch =
            ui.add_enabled(figure.is_some(), egui::Checkbox::new(&mut is_locked, "Lock the axes"));
        if switch.on_hover_text(tip).changed() {
            document.edit(|Draft { options, .. }| {
                if is_locked {
                    ranges.lock_axes(&mut options.locks);
                } else {
                    options.locks.unlock_axes();
                }
            });
        }
        if figure.is_some_and(|figure| figure.colour_bar.is_some()) {
            let mut is_locked = document.options.locks.colour.is_some();
            let tip = "Keep this colour bar while the parameters change.";
            if ui.checkbox(&mut is_locked, "Lock the colour range").on_hover_text(tip).changed() {
                document.edit(|Draft { options, .. }| {
                    if is_locked {
                        ranges.lock_colour(&mut options.locks);
                    } else {
                        options.locks.colour = None;
                    }
                });
            }
            self.row(ui, Field::of(&keys::COLOUR_RANGE), document);
        }
    }

    fn buttons(&mut self, ui: &mut Ui, is_entered: bool, settings: &Settings, wake: &Wake) {
        let destination = self.destination();
        self.asking_about.take_if(|asked| Some(&*asked) != destination.as_ref());
        let mut is_confirmed = false;
        if let Some(task) = &self.saving {
            let (share, activity) = task.progress();
            ui.add(egui::ProgressBar::new(share).desired_width(12.0 * style::em(ui)))
                .accessible_name("Progress of the export");
            ui.label(RichText::new(activity).weak());
        } else if let Some(path) = &self.asking_about {
            let question =
                format!("{} already exists.", path.file_name().unwrap_or_default().display());
            coloured(ui, question, Ink::Warning);
            is_confirmed = button(ui, "Replace it", "Overwrite the older file.");
        } else {
            let save = ui.add_enabled(destination.is_some(), primary_button(ui, "Save"));
            if save.on_hover_text("Write the file.").clicked() || is_entered {
                self.asking_about = destination.clone().filter(|path| files::would_overwrite(path));
                is_confirmed = self.asking_about.is_none();
            }
        }
        if button(ui, "Cancel", "Close without writing anything. The picture stays as it was.") {
            ui.close();
        }
        if let Some(path) = destination
            && is_confirmed
            && self.refused.is_none()
        {
            self.asking_about = None;
            self.error = None;
            let results = self.preview.computed.clone();
            self.saving =
                Some(Task::start(wake, (self.kind, path, settings.clone(), results), save));
        }
    }

    /// The typed path, with the format's extension added if it lacks one.
    fn destination(&self) -> Option<PathBuf> {
        let path = self.path.path()?;
        let wanted = self.kind.extension();
        let is_named = path.is_dir() || export::extension(&path).as_deref() == Some(wanted);
        Some(if is_named { path } else { path.with_added_extension(wanted) })
    }
}

fn switches(ui: &mut Ui, document: &mut Document) {
    let tip = "Letter the panels (a), (b), and leave out the parameters, the markers and remarks such as “wins”.";
    if let Some(is_on) = checkbox(ui, "For a journal", tip, document.page.is_for_journal) {
        document.edit(|draft| draft.page.is_for_journal = is_on);
    }
    if document.page.is_for_journal {
        return;
    }
    let tip = "List the parameters under the figure.";
    if let Some(is_on) = checkbox(ui, "Parameters", tip, document.page.has_footer) {
        document.edit(|draft| draft.page.has_footer = is_on);
    }
    let tip = "Include the view's markers: the ring that marks the current settings, the cursor, the handles and your own marks.";
    if let Some(is_on) = checkbox(ui, "Markers", tip, document.page.shows_markers) {
        document.edit(|draft| draft.page.shows_markers = is_on);
    }
}

fn save(
    (kind, path, settings, known): (ExportKind, PathBuf, Settings, Computed),
    reporter: &Reporter<'_>,
) -> Result<PathBuf, WorkError> {
    files::check_destination(&path)?;
    let bytes = match known {
        Computed::View(known) => kind.make(&settings, Some(&path), *known, reporter)?.0,
        Computed::Tray(known) => kind.make_of_tray(&settings, Some(&path), *known, reporter)?.0,
    };
    reporter.stop_if_cancelled()?;
    files::save(&path, &bytes)?;
    Ok(path)
}

fn kinds(settings: &Settings, is_of_tray: bool) -> Vec<(ExportKind, &'static str)> {
    let view = settings.view;
    let mut kinds = vec![
        (ExportKind::Pdf, "Figure as PDF"),
        (ExportKind::Svg, "Figure as SVG"),
        (ExportKind::Png, "Figure as PNG"),
        (ExportKind::Tiff, "Figure as TIFF"),
    ];
    if is_of_tray {
        kinds.push((ExportKind::Settings, "Lesson as TOML"));
        return kinds;
    }
    let gif = |&animation| (ExportKind::Gif(animation, USUAL_FRAMES), animation.label());
    kinds.extend(Animation::of(view).iter().map(gif));
    kinds.extend(view.tables.iter().map(|&table| (ExportKind::Table(table), table.name)));
    kinds.push((ExportKind::Settings, "Settings as TOML"));
    kinds
}
