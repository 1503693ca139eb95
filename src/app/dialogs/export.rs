//! Exporting a figure, an animation, data or the settings, with a preview.

use std::path::PathBuf;

use eframe::egui::{self, RichText, Ui, vec2};

use super::preview::Preview;
use crate::app::action::Action;
use crate::app::widgets::field::Field;
use crate::app::widgets::path_field::{PathField, Purpose};
use crate::app::widgets::{field, style};
use crate::export::{self, Animation, ExportError, PictureFormat, Product, USUAL_FRAMES};
use crate::figure::{Colouring, Content, Ink, Ranges, ViewKind};
use crate::notation::Choice;
use crate::platform::{Link, Watch, files};
use crate::settings::{PageSize, Settings};
use crate::worker::{Task, Wake};

pub struct ExportDialog {
    product: Product,
    path: PathField,
    preview: Preview,
    /// The file that would be overwritten.
    asking_about: Option<PathBuf>,
    pub saving: Option<Task<PathBuf>>,
    error: Option<String>,
}

impl ExportDialog {
    pub fn new(product: Product, settings: &Settings, folder: PathBuf) -> Self {
        let mut path = PathField::default();
        path.text = folder
            .join(settings.view.kind.word())
            .with_extension(product.extension())
            .display()
            .to_string();
        Self {
            product,
            path,
            preview: Preview::default(),
            asking_about: None,
            saving: None,
            error: None,
        }
    }

    /// Returns the file, once it has been written.
    pub fn ui(
        &mut self,
        ui: &mut Ui,
        settings: &mut Settings,
        content: &Content,
        wake: &Wake,
        actions: &mut Vec<Action>,
    ) -> Option<PathBuf> {
        let (em, window) = (style::em(ui), ui.ctx().content_rect().size());
        let size =
            vec2((window.x - 6.0 * em).min(66.0 * em), (window.y - 15.0 * em).min(30.0 * em));
        ui.set_width(size.x);
        ui.heading("Export");
        ui.horizontal_top(|ui| {
            ui.vertical(|ui| {
                ui.set_width(22.0 * em);
                egui::ScrollArea::vertical()
                    .min_scrolled_height(size.y)
                    .max_height(size.y)
                    .show(ui, |ui| self.options(ui, settings, actions));
            });
            self.preview.ui(ui, vec2(ui.available_width(), size.y), settings, content, wake);
        });
        ui.separator();
        let is_entered = self.path.ui(ui, Purpose::Save, wake);
        ui.horizontal(|ui| self.buttons(ui, is_entered, settings, content, wake));
        if let Some(error) = self.error.clone().or(self.product.warning(settings)) {
            ui.label(RichText::new(error).color(style::colour(ui, Ink::Warning)));
        }
        Task::finish(&mut self.saving)?
            .inspect_err(|message| self.error = Some(message.clone()))
            .ok()
    }

    fn options(&mut self, ui: &mut Ui, settings: &mut Settings, actions: &mut Vec<Action>) {
        let products = products(settings);
        let current = products
            .iter()
            .find(|(product, _)| *product == self.product)
            .map_or("", |(_, name)| name);
        if let Some(product) = field::list(
            ui,
            ("Format", "What to write."),
            current,
            ui.available_width(),
            products.clone(),
        ) {
            self.product = product;
            if let Some(path) = self.path.path() {
                self.path.text = path.with_extension(product.extension()).display().to_string();
            }
        }
        if !self.product.is_picture() {
            return;
        }
        let page = &mut settings.page;
        let sizes = "85 mm or 175 mm wide for a journal, or 16:9 for a slide.";
        ui.horizontal(|ui| {
            ui.spacing_mut().item_spacing.x = 3.0;
            for (size, _, label) in PageSize::PRESETS {
                if ui
                    .add(egui::Button::new(label).selected(page.size == size))
                    .on_hover_text(sizes)
                    .clicked()
                {
                    page.size = size;
                }
            }
        });
        Field::new("size", "Width", "Any other width of the page.").wide(8.0).row(ui, settings);
        let page = &mut settings.page;
        let behind = "What lies behind the figure. A GIF is always white.";
        page.background =
            field::buttons(ui, "Background", behind, page.background).unwrap_or(page.background);
        let font_size = page.font_points();
        Field::new("font-size", "Font size / pt", "The size of the text on the page.")
            .automatic(font_size)
            .row(ui, settings);
        match self.product {
            Product::Png | Product::Tiff => {
                Field::new("dpi", "Resolution / dpi", "The pixels per inch.").row(ui, settings)
            }
            Product::Gif(..) => {
                Field::new("duration", "Duration / s", "How long one loop takes.").row(ui, settings)
            }
            _ => {}
        }
        Field::new(
            "title",
            "Title",
            "Your own words above the figure. Shift and Enter start a new line.",
        )
        .wide(15.0)
        .row(ui, settings);
        if settings.view.kind.shows_crystal() {
            let mut is_outline = settings.view.colouring == Colouring::Outline;
            if ui
                .checkbox(&mut is_outline, "Outline only")
                .on_hover_text("Only the interfaces, to lay over a micrograph.")
                .changed()
            {
                settings.view.colouring =
                    if is_outline { Colouring::Outline } else { Colouring::Variant };
            }
        }
        ui.checkbox(&mut settings.page.has_footer, "Parameters")
            .on_hover_text("List the parameters under the figure.");
        if settings.view.kind.has_markers() {
            ui.checkbox(&mut settings.page.shows_markers, "Markers").on_hover_text(
                "Draw the ring at the current settings, the cursor, the handles or your marks.",
            );
        }
        self.locks(ui, settings);
        if Action::CopyCaption.is_offered() {
            Action::CopyCaption.button(ui, false, actions);
        }
    }

    fn locks(&self, ui: &mut Ui, settings: &mut Settings) {
        let figure = self.preview.content().map(|content| export::describe(settings, content));
        let ranges = figure.as_ref().map(Ranges::of).unwrap_or_default();
        let mut is_locked = settings.view.is_zoomed();
        let tip = "Keep these axes while the parameters change, so that a series of figures shares one scale.";
        if ui.checkbox(&mut is_locked, "Lock the axes").on_hover_text(tip).changed() {
            if is_locked {
                ranges.lock_axes(&mut settings.view)
            } else {
                settings.view.unlock_axes()
            }
        }
        if figure.is_some_and(|figure| figure.colour_bar.is_some()) {
            let mut is_locked = settings.view.colour_range.is_some();
            let tip = "Keep this colour bar while the parameters change.";
            if ui.checkbox(&mut is_locked, "Lock the colour range").on_hover_text(tip).changed() {
                if is_locked {
                    ranges.lock_colour(&mut settings.view)
                } else {
                    settings.view.colour_range = None
                }
            }
            Field::new("colour-range", "Colour range", "The two ends of the colour bar.")
                .wide(10.0)
                .row(ui, settings);
        }
    }

    fn buttons(
        &mut self,
        ui: &mut Ui,
        is_entered: bool,
        settings: &Settings,
        content: &Content,
        wake: &Wake,
    ) {
        let destination = self.destination();
        self.asking_about
            .take_if(|asked| Some(&*asked) != destination.as_ref().map(|(path, _)| path));
        let mut is_confirmed = false;
        if let Some(task) = &self.saving {
            let (share, activity) = task.progress();
            ui.add(egui::ProgressBar::new(share).desired_width(12.0 * style::em(ui)))
                .accessible_name("Progress of the export");
            ui.label(RichText::new(activity).weak());
        } else if let Some(path) = &self.asking_about {
            let question =
                format!("{} already exists.", path.file_name().unwrap_or_default().display());
            ui.label(RichText::new(question).color(style::colour(ui, Ink::Warning)));
            is_confirmed =
                ui.button("Replace it").on_hover_text("Overwrite the older file.").clicked();
        } else {
            let save = ui.add_enabled(destination.is_some(), style::primary_button(ui, "Save"));
            if save.on_hover_text("Write the file.").clicked() || is_entered {
                self.asking_about = destination
                    .as_ref()
                    .map(|(path, _)| path.clone())
                    .filter(|path| files::would_overwrite(path));
                is_confirmed = self.asking_about.is_none();
            }
        }
        if ui.button("Cancel").on_hover_text("Close without writing anything.").clicked() {
            ui.close();
        }
        if let Some((path, product)) = destination.filter(|_| is_confirmed) {
            (self.asking_about, self.error) = (None, None);
            let content = self.preview.content().unwrap_or(content).clone();
            self.saving = Some(Task::start(wake, (product, path, settings.clone(), content), save));
        }
    }

    /// A still picture takes the format of a typed extension. Any other name gets the product's.
    fn destination(&self) -> Option<(PathBuf, Product)> {
        let path = self.path.path()?;
        let typed =
            PictureFormat::of(&path).map(|format| format.product(Animation::Replay, USUAL_FRAMES));
        let product = typed
            .filter(|&typed| typed.is_still() && self.product.is_still())
            .unwrap_or(self.product);
        let is_named =
            path.is_dir() || export::extension(&path).as_deref() == Some(product.extension());
        Some((
            if is_named { path } else { path.with_added_extension(product.extension()) },
            product,
        ))
    }
}

fn save(
    (product, path, settings, mut content): (Product, PathBuf, Settings, Content),
    link: &Link<'_>,
) -> Result<PathBuf, ExportError> {
    files::check_destination(&path)?;
    let bytes = product.make(&settings, Some(&path), &mut content, link)?;
    if link.is_cancelled() {
        return Err(ExportError::Cancelled);
    }
    files::save(&path, &bytes)?;
    Ok(path)
}

fn products(settings: &Settings) -> Vec<(Product, &'static str)> {
    let kind = settings.view.kind;
    let mut products = vec![
        (Product::Pdf, "Figure as PDF"),
        (Product::Svg, "Figure as SVG"),
        (Product::Png, "Figure as PNG"),
        (Product::Tiff, "Figure as TIFF"),
    ];
    if Animation::suits(kind) {
        products.extend(
            field::labelled()
                .map(|(animation, name)| (Product::Gif(animation, USUAL_FRAMES), name)),
        );
    }
    products.extend(kind.study().map(|_| (Product::Study, "This study as CSV")));
    products.extend(
        (kind == ViewKind::Micrograph).then_some((Product::Fit, "The fitted needles as CSV")),
    );
    products.extend([
        (Product::Profiles, "Profiles as CSV"),
        (Product::History, "History from a wedge as CSV"),
        (Product::Mesh, "Mesh and fields as VTU"),
        (Product::Settings, "Settings as TOML"),
    ]);
    products
}
