//! What comes into the window and leaves it: files, screenshots and the clipboard.

use std::collections::VecDeque;
use std::error::Error;
use std::path::PathBuf;
use std::sync::Arc;

use crossbeam_channel::Receiver;
use egui::ColorImage;
use figure::missing_glyphs;
use figure::write::Bitmap;
use physics::alloy::Structure;
use serde::{Deserialize, Serialize};

use super::notices::Notices;
use crate::enclosure::is_damaged_figure;
use crate::export::{self, Opened};
use crate::lesson::{self, Lesson};
use crate::platform::{ABILITIES, LocalFiles, Reporter, files, page, system};
use crate::settings::{Carrier, InputError, MAX_KEPT, Settings};
use crate::subject::alloy::files::{check_table, is_cif_file, is_table_file, read_cif};
use crate::subject::micrograph::{MicrographResults, PictureError, PictureRequest, Source};
use crate::subject::{Results, WorkError};
use crate::worker::{Task, Wake};

/// The finest picture for the clipboard. It is for slides and mail, and a graphics card limits its size.
const MAX_CLIPBOARD_DPI: f64 = 300.0;

#[derive(Serialize, Deserialize)]
pub enum Outcome {
    Settings {
        settings: Box<Settings>,
        carrier: Carrier,
        path: PathBuf,
        warnings: Vec<String>,
    },
    /// A lesson, with the warnings about its file.
    Lesson(Lesson, Vec<String>),
    /// The states and the page of a talk or of a composed figure, with such warnings.
    Tray(Box<Settings>, Vec<String>),
    Picture(MicrographResults),
    /// The cells of a CIF file.
    Structures(Vec<Structure>),
    /// A table of alloys.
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
        page::promise_picture();
        self.copying = Some(Task::start(wake, (settings, results), copy_figure));
    }

    /// The next frame will be saved.
    pub fn ask_for_screenshot(&mut self, context: &egui::Context, wake: &Wake) {
        let (sender, frame) = crossbeam_channel::bounded(1);
        let wake = Arc::clone(wake);
        let deliver = egui::ScreenshotCallback::new(move |image| {
            // A later screenshot may have taken this one's place.
            _ = sender.try_send(image);
            wake();
        });
        context.send_viewport_cmd(egui::ViewportCommand::Screenshot(deliver));
        self.screenshot = Some(frame);
    }

    pub fn take_finished(&mut self, wake: &Wake) -> Vec<Result<Outcome, String>> {
        if let Some(frame) = self.screenshot.as_ref().and_then(|frame| frame.try_recv().ok()) {
            let [width, height] = frame.size.map(|side| side as u32);
            let bitmap = Bitmap { width, height, pixels: frame.as_raw().to_vec() };
            self.saving = Some(Task::start(wake, bitmap, |bitmap, _| save_screenshot(&bitmap)));
        }
        let slots = [&mut self.opening, &mut self.copying, &mut self.saving];
        let outcomes = slots.into_iter().filter_map(Task::finish).collect();
        if self.opening.is_none()
            && let Some(next) = self.waiting.pop_front()
        {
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
) -> Result<Outcome, Box<dyn Error>> {
    let dpi = settings.page.dpi.min(MAX_CLIPBOARD_DPI);
    let bitmap = export::bitmap(&settings, &settings.compute(known, reporter)?, dpi)?;
    Ok(Outcome::Copied(match system::png_copier() {
        Some(copy) => copy(&bitmap.png(None)?).map(|()| Clipping::Delivered)?,
        None if ABILITIES.may_refuse_copies => Clipping::Png(bitmap.png(None)?),
        None => Clipping::Pixels(bitmap),
    }))
}

fn save_screenshot(bitmap: &Bitmap) -> Result<Outcome, WorkError> {
    let path = files::free_name(&files::folder_for_pictures().join("needles-screenshot.png"));
    files::save(&path, &bitmap.png(None)?)?;
    Ok(Outcome::Saved(path))
}

fn read(path: PathBuf) -> Result<Outcome, Box<dyn Error>> {
    let absolute = || std::path::absolute(&path).unwrap_or(path.clone());
    if is_cif_file(&path) {
        return Ok(Outcome::Structures(read_cif(&path, Structure::all_in)?));
    }
    if is_table_file(&path) {
        check_table(&path)?;
        return Ok(Outcome::Table(absolute()));
    }
    match export::open(&path) {
        // A picture with no settings in it is a micrograph.
        Err(_) if micrograph::is_picture(&LocalFiles, &path) && !is_damaged_figure(&path) => {
            Ok(read_picture(Source::File(absolute()))?)
        }
        opened => Ok(read_text(opened?, path)?),
    }
}

fn read_text(mut opened: Opened, path: PathBuf) -> Result<Outcome, InputError> {
    if !lesson::is_lesson(&opened.text) {
        let settings = Box::new(opened.settings(&path)?);
        let Opened { carrier, warnings, .. } = opened;
        return Ok(Outcome::Settings { settings, carrier, path, warnings });
    }
    if let Some(glyphs) = missing_glyphs(&opened.text) {
        opened.warnings.push(format!("The font has no “{glyphs}”, which this lesson uses."));
    }
    let lesson = opened.lesson(&path)?;
    if lesson.is_talk() && lesson.steps.len() <= MAX_KEPT {
        return Ok(Outcome::Tray(lesson.to_tray().into(), opened.warnings));
    }
    Ok(Outcome::Lesson(lesson, opened.warnings))
}

fn read_picture(source: Source) -> Result<Outcome, PictureError> {
    PictureRequest { source, page: 1 }.open().map(Outcome::Picture)
}

#[derive(Serialize, Deserialize)]
pub enum Clipping {
    Text(String),
    /// A picture in the form that the toolkit takes.
    Pixels(Bitmap),
    /// A picture in the form that a web page takes.
    Png(#[serde(with = "serde_bytes")] Vec<u8>),
    /// Another program has put the picture on the clipboard already.
    Delivered,
}

/// Copies to the clipboard, and tells the user whether that worked.
#[derive(Default)]
pub struct Clipboard {
    /// The name of what is being copied, and what the user can do if that fails.
    pending: Option<(&'static str, &'static str)>,
}

impl Clipboard {
    pub fn copy(
        &mut self,
        context: &egui::Context,
        name: &'static str,
        hint: &'static str,
        clipping: Clipping,
    ) {
        self.pending = Some((name, hint));
        match clipping {
            Clipping::Text(text) if ABILITIES.may_refuse_copies => page::copy_text(&text),
            Clipping::Text(text) => context.copy_text(text),
            Clipping::Pixels(bitmap) => context.copy_image(colour_image(&bitmap)),
            Clipping::Png(bytes) => page::deliver_picture(bytes),
            Clipping::Delivered => {}
        }
    }

    /// Tells the outcome, once there is one.
    pub fn report_outcome(&mut self, notices: &mut Notices) {
        let Some((name, hint)) = self.pending else { return };
        let was_copied = if ABILITIES.may_refuse_copies { page::was_copied() } else { Some(true) };
        match was_copied {
            Some(true) => notices.tell(format!("The {name} is on the clipboard.")),
            Some(false) => {
                notices.warn(format!("The browser did not let this page copy the {name}. {hint}"));
            }
            None => return,
        }
        self.pending = None;
    }
}

pub fn colour_image(bitmap: &Bitmap) -> ColorImage {
    let size = [bitmap.width, bitmap.height].map(|side| side as usize);
    ColorImage::from_rgba_unmultiplied(size, &bitmap.pixels)
}
