//! Short background jobs: reading a file, copying a figure, saving a screenshot.

use std::collections::VecDeque;
use std::path::PathBuf;
use std::sync::Arc;

use crossbeam_channel::Receiver;
use egui::ColorImage;
use figure::missing_glyphs;
use figure::write::Bitmap;
use physics::alloy::Structure;
use serde::{Deserialize, Serialize};

use super::clipboard::Clipping;
use crate::enclosure::is_damaged_figure;
use crate::export::{self, Opened};
use crate::lesson::{self, Lesson};
use crate::platform::{ABILITIES, LocalFiles, Reporter, files, system};
use crate::settings::{Carrier, InputError, Settings};
use crate::subject::alloy::files::{check_table, is_cif_file, is_table_file, read_cif};
use crate::subject::micrograph::{MicrographResults, PictureError, PictureRequest, Source};
use crate::subject::{Results, WorkError};
use crate::worker::{Task, Wake};

/// A clipboard picture is for slides and mail, and a graphics card limits its size.
const MOST_CLIPBOARD_DPI: f64 = 300.0;

#[derive(Serialize, Deserialize)]
pub enum Outcome {
    /// Each file comes with its warnings.
    Settings(Box<Settings>, Carrier, PathBuf, Vec<String>),
    Lesson(Lesson, Vec<String>),
    Picture(MicrographResults),
    /// The cells of a CIF file, and a table of alloys.
    Structures(Vec<Structure>),
    Table(PathBuf),
    Copied(Clipping),
    Saved(PathBuf),
}

#[derive(Default)]
pub struct FileJobs {
    opening: Option<Task<Outcome>>,
    /// Files that came together with the one that is being read.
    waiting: VecDeque<PathBuf>,
    copying: Option<Task<Outcome>>,
    saving: Option<Task<Outcome>>,
    screenshot: Option<Receiver<Arc<ColorImage>>>,
}

impl FileJobs {
    pub fn open(&mut self, path: PathBuf, wake: &Wake) {
        // The two phases of an alloy come as two files, and both count.
        match self.opening {
            Some(_) if is_cif_file(&path) => self.waiting.push_back(path),
            _ => self.opening = Some(Task::start(wake, path, |path, _| read(path))),
        }
    }

    pub fn open_example(&mut self, wake: &Wake) {
        self.opening = Some(Task::start(wake, Source::Example, |source, _| read_picture(source)));
    }

    pub fn is_opening(&self) -> bool {
        self.opening.is_some()
    }

    pub fn copy_figure(&mut self, settings: Settings, results: Results, wake: &Wake) {
        self.copying = Some(Task::start(wake, (settings, results), copy_figure));
    }

    /// The next frame will be saved.
    pub fn ask_for_screenshot(&mut self, context: &egui::Context, wake: &Wake) {
        let ((sender, frame), wake) = (crossbeam_channel::bounded(1), Arc::clone(wake));
        let deliver = egui::ScreenshotCallback::new(move |image| {
            // A later screenshot may have taken this one's place.
            _ = sender.try_send(image);
            wake();
        });
        context.send_viewport_cmd(egui::ViewportCommand::Screenshot(deliver));
        self.screenshot = Some(frame);
    }

    pub fn finished(&mut self, wake: &Wake) -> Vec<Result<Outcome, String>> {
        if let Some(frame) = self.screenshot.as_ref().and_then(|frame| frame.try_recv().ok()) {
            let [width, height] = frame.size.map(|side| side as u32);
            let bitmap = Bitmap { width, height, pixels: frame.as_raw().to_vec() };
            self.saving = Some(Task::start(wake, bitmap, |bitmap, _| save_screenshot(&bitmap)));
        }
        let slots = [&mut self.opening, &mut self.copying, &mut self.saving];
        let outcomes = slots.into_iter().filter_map(Task::finish).collect();
        if let Some(next) = self.waiting.pop_front_if(|_| self.opening.is_none()) {
            self.open(next, wake);
        }
        outcomes
    }

    pub fn is_busy(&self) -> bool {
        self.opening.is_some() || self.copying.is_some()
    }
}

fn copy_figure(
    (settings, known): (Settings, Results),
    reporter: &Reporter<'_>,
) -> Result<Outcome, String> {
    let dpi = settings.page.dpi.min(MOST_CLIPBOARD_DPI);
    let bitmap = settings
        .compute(known, reporter)
        .and_then(|results| export::bitmap(&settings, &results, dpi));
    let bitmap = bitmap.map_err(|error| error.to_string())?;
    let png = || bitmap.png(None).map_err(|error| error.to_string());
    Ok(Outcome::Copied(match system::png_copier() {
        Some(copy) => copy(&png()?).map(|()| Clipping::Delivered)?,
        None if ABILITIES.may_refuse_copies => Clipping::Png(png()?),
        None => Clipping::Pixels(bitmap),
    }))
}

fn save_screenshot(bitmap: &Bitmap) -> Result<Outcome, WorkError> {
    let path = files::free_name(&files::folder_for_pictures().join("needles-screenshot.png"));
    files::save(&path, &bitmap.png(None)?)?;
    Ok(Outcome::Saved(path))
}

fn read(path: PathBuf) -> Result<Outcome, String> {
    let absolute = || std::path::absolute(&path).unwrap_or(path.clone());
    if is_cif_file(&path) {
        return read_cif(&path, Structure::all_in)
            .map(Outcome::Structures)
            .map_err(|error| error.to_string());
    } else if is_table_file(&path) {
        return check_table(&path)
            .map(|()| Outcome::Table(absolute()))
            .map_err(|error| error.to_string());
    }
    match export::open(&path) {
        Ok(opened) => read_text(opened, path).map_err(|error| error.to_string()),
        // A picture with no settings in it is a micrograph.
        Err(_) if micrograph::is_picture(&LocalFiles, &path) && !is_damaged_figure(&path) => {
            read_picture(Source::File(absolute())).map_err(|error| error.to_string())
        }
        Err(error) => Err(error.to_string()),
    }
}

fn read_text(mut opened: Opened, path: PathBuf) -> Result<Outcome, InputError> {
    if !lesson::is_lesson(&opened.text) {
        return Ok(Outcome::Settings(
            opened.settings(&path)?.into(),
            opened.carrier,
            path,
            opened.warnings,
        ));
    }
    let lacking = missing_glyphs(&opened.text);
    opened.warnings.extend(
        lacking.map(|glyphs| format!("The font has no “{glyphs}”, which this lesson uses.")),
    );
    let lesson = Lesson::from_toml(&opened.text).map_err(|error| error.in_file(&path))?;
    Ok(Outcome::Lesson(lesson, opened.warnings))
}

fn read_picture(source: Source) -> Result<Outcome, PictureError> {
    PictureRequest { source, page: 1 }.open().map(Outcome::Picture)
}
