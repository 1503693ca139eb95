//! Short background jobs: reading a file, copying a figure, saving a screenshot.

use std::path::PathBuf;
use std::sync::Arc;

use eframe::egui::{self, ColorImage};

use crate::export::{self, Bitmap, ExportError, Opened};
use crate::figure::{Content, Examined, Source, missing_glyphs};
use crate::lesson::{self, Lesson};
use crate::micrograph;
use crate::platform::{desktop, files};
use crate::settings::{InputError, Settings};
use crate::worker::{Task, Wake};

/// A clipboard picture is for slides and mail, and a graphics card limits its size.
const MOST_CLIPBOARD_DPI: f64 = 300.0;

pub enum Outcome {
    /// Each file comes with its warnings.
    Settings(Box<Settings>, PathBuf, Vec<String>),
    Lesson(Lesson, Vec<String>),
    Picture(Examined),
    /// With the picture, unless it is on the clipboard already.
    Copied(Option<ColorImage>),
    Saved(PathBuf),
}

#[derive(Default)]
pub struct FileJobs {
    opening: Option<Task<Outcome>>,
    copying: Option<Task<Outcome>>,
    saving: Option<Task<Outcome>>,
}

impl FileJobs {
    pub fn open(&mut self, path: PathBuf, wake: &Wake) {
        self.opening = Some(Task::start(wake, move |_| match export::open(&path) {
            Ok(opened) => read_text(opened, path).map_err(|error| error.to_string()),
            // A picture with no settings in it is a micrograph.
            Err(_) if micrograph::is_picture(&path) => {
                read_picture(Source::File(std::path::absolute(&path).unwrap_or(path)))
            }
            Err(error) => Err(error.to_string()),
        }));
    }

    pub fn open_example(&mut self, wake: &Wake) {
        self.opening = Some(Task::start(wake, |_| read_picture(Source::Example)));
    }

    pub fn is_opening(&self) -> bool {
        self.opening.is_some()
    }

    pub fn copy_figure(&mut self, settings: Settings, mut content: Content, wake: &Wake) {
        self.copying = Some(Task::start(wake, move |watch| {
            let dpi = settings.page.dpi.min(MOST_CLIPBOARD_DPI);
            let bitmap =
                export::bitmap(&settings, &mut content, dpi, watch).map_err(|e| e.to_string())?;
            if !desktop::is_wayland() {
                return Ok(Outcome::Copied(Some(image(&bitmap))));
            }
            let png = bitmap.png(None).map_err(|error| error.to_string())?;
            desktop::copy_png_on_wayland(&png).map(|()| Outcome::Copied(None))
        }));
    }

    /// Saves the next frame under a new name, among the user's pictures or else in the current folder.
    pub fn screenshot(&mut self, context: &egui::Context, wake: &Wake) {
        let (sender, frame) = crossbeam_channel::bounded::<Arc<ColorImage>>(1);
        let deliver = egui::ScreenshotCallback::new(move |image| _ = sender.send(image));
        context.send_viewport_cmd(egui::ViewportCommand::Screenshot(deliver));
        self.saving = Some(Task::start(wake, move |_| {
            let image = frame.recv().map_err(|_| ExportError::Cancelled)?;
            let bitmap = Bitmap {
                width: image.width() as u32,
                height: image.height() as u32,
                pixels: image.as_raw().to_vec(),
            };
            let folder = dirs::picture_dir()
                .filter(|folder| folder.is_dir())
                .map_or_else(|| std::path::absolute("."), Ok);
            let path = files::free_name(
                &folder.unwrap_or_else(|_| ".".into()).join("needles-screenshot.png"),
            );
            files::save(&path, &bitmap.png(None)?)?;
            Ok::<_, ExportError>(Outcome::Saved(path))
        }));
    }

    pub fn finished(&mut self) -> Vec<Result<Outcome, String>> {
        [&mut self.opening, &mut self.copying, &mut self.saving]
            .into_iter()
            .filter_map(Task::finish)
            .collect()
    }

    pub fn is_busy(&self) -> bool {
        self.opening.is_some() || self.copying.is_some()
    }
}

fn read_text(mut opened: Opened, path: PathBuf) -> Result<Outcome, InputError> {
    if !lesson::is_lesson(&opened.text) {
        return Ok(Outcome::Settings(opened.settings(&path)?.into(), path, opened.warnings));
    }
    let lacking = missing_glyphs(&opened.text);
    opened.warnings.extend(
        lacking.map(|glyphs| format!("The font has no “{glyphs}”, which this lesson uses.")),
    );
    let lesson = Lesson::from_toml(&opened.text).map_err(|error| error.in_file(&path))?;
    Ok(Outcome::Lesson(lesson, opened.warnings))
}

fn read_picture(source: Source) -> Result<Outcome, String> {
    export::open_picture((source, 1)).map(Outcome::Picture).map_err(|error| error.to_string())
}

pub fn image(bitmap: &Bitmap) -> ColorImage {
    ColorImage::from_rgba_unmultiplied(
        [bitmap.width as usize, bitmap.height as usize],
        &bitmap.pixels,
    )
}
