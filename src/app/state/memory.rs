//! What the window remembers from one start to the next, and when it stores that.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use base::notation::{Choice, Limits, ValueError, parse_switch};
use figure::Theme;

use super::shelf::Shelf;
use crate::app::{Choices, Notices};
use crate::export::open;
use crate::lesson::{LessonName, LessonPlace};
use crate::platform::{WriteError, files, store, terminal};
use crate::settings::{Entry, FormatVersion, InputError, Salvaged, Settings, read_sound_entries};
use crate::subject::quote;
use crate::worker::{Task, Wake};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Memory {
    pub settings: Settings,
    /// `None` follows the system.
    pub theme: Option<Theme>,
    pub has_offered_lessons: bool,
    /// The built-in lessons that have been finished.
    pub lessons_done: BTreeSet<LessonName>,
    /// For each step of those lessons that has been explained, whether the last prediction was right.
    pub predictions: BTreeMap<LessonPlace, bool>,
    /// The lesson that is open.
    pub lesson: Option<LessonPlace>,
    pub choices: Choices,
    pub shelf: Shelf,
    /// Where the user has put the HTML file, for the links that a desktop makes.
    pub address: String,
}

/// The memory, the file to keep it in, and anything to tell the user about them.
#[derive(Debug, Default)]
pub(crate) struct Recalled {
    pub memory: Memory,
    pub path: Option<PathBuf>,
    pub notice: Option<String>,
}

impl Memory {
    /// Reads the memory from its usual place. A tab that is reloaded gets its own settings and its own
    /// lesson back, whatever other tabs have stored.
    pub fn recall_usual() -> Recalled {
        let Some(mut recalled) = store::path().map(Self::recall) else {
            return Recalled::default();
        };
        if let Some((own, faults)) = store::path_of_tab().map(|path| Self::read(&path))
            && faults.is_empty()
        {
            recalled.memory.settings = own.settings;
            recalled.memory.lesson = own.lesson;
            recalled.memory.choices = own.choices;
        }
        recalled
    }

    /// Reads the memory from a file. A file with faults gives all that is sound in it, and is set aside.
    /// If it cannot be set aside, nothing will be saved.
    pub fn recall(path: PathBuf) -> Recalled {
        let (memory, faults) = Self::read(&path);
        let Some(first) = faults.first() else {
            return Recalled { memory, path: Some(path), notice: None };
        };
        let (path, fate) = match store::set_aside(&path) {
            Ok(aside) => (Some(path), format!("The old file is kept as {}.", aside.display())),
            Err(_) => (None, format!("{} is left as it is.", path.display())),
        };
        // The window may yet fail to open, and the next start should find the sound part.
        if let Some(path) = &path
            && let Err(error) = memory.store(path)
        {
            log::warn!("{error}");
        }
        let (part, rest) = if memory == Self::default() {
            ("The saved state", "")
        } else {
            ("Part of the saved state", " The rest is restored.")
        };
        let fault = InputError { file: None, ..first.clone() };
        let notice = format!("{part} could not be read ({fault}).{rest} {fate}");
        Recalled { memory, path, notice: Some(notice) }
    }

    /// Writes the memory to a file. If another window or tab has written there since, its finished
    /// lessons, its predictions and the marks on its pictures stay.
    pub fn store(&self, path: &Path) -> Result<(), WriteError> {
        let (Self { mut lessons_done, mut predictions, mut shelf, .. }, _faults) = Self::read(path);
        lessons_done.extend(&self.lessons_done);
        predictions.extend(&self.predictions);
        self.shelf.add_to(&mut shelf);
        shelf.keep(&self.settings.options.micrograph);
        let mut lines = vec![self.settings.to_toml(), "# The window".to_owned()];
        if let Some(theme) = self.theme {
            lines.push(format!("theme = {}", quote(theme.word())));
        }
        if !self.address.is_empty() {
            lines.push(format!("html_address = {}", quote(&self.address)));
        }
        lines.push(format!("lessons_offered = {}", self.has_offered_lessons));
        let done = lessons_done.iter().map(LessonName::to_string).collect::<Vec<_>>();
        lines.push(format!("lessons_done = {done:?}"));
        for (key, outcome) in [("predictions_met", true), ("predictions_missed", false)] {
            let alike = predictions.iter().filter(|(_, was_right)| **was_right == outcome);
            let places: Vec<_> = alike.map(|(place, _)| place.to_string()).collect();
            lines.push(format!("{key} = {places:?}"));
        }
        if let Some(LessonPlace { lesson, step }) = self.lesson {
            lines.push(format!("lesson = \"{lesson}\"\nlesson_step = {}", step + 1));
            let number = |prediction: &Option<usize>| prediction.map_or(0, |index| index + 1);
            let numbers: Vec<_> = self.choices.predictions.iter().map(number).collect();
            lines.push(format!("lesson_choices = {numbers:?}"));
            lines.push(format!("lesson_explained = {}", self.choices.is_explained));
        }
        let pictures: Vec<_> = shelf.to_links().iter().map(|link| quote(link)).collect();
        lines.push(format!("pictures = [{}]\n", pictures.join(", ")));
        store::write(path, &lines.join("\n"))
    }

    fn read(path: &Path) -> (Self, Vec<InputError>) {
        let (version, entries, mut faults) = match files::exists(path).then(|| open(path)) {
            Some(Ok(file)) => read_sound_entries(&file.text),
            Some(Err(fault)) => (FormatVersion::CURRENT, Vec::new(), vec![fault]),
            None => (FormatVersion::CURRENT, Vec::new(), Vec::new()),
        };
        let mut memory = Self::default();
        let mut rest = Vec::new();
        for entry in entries {
            if let Err(fault) = memory.take(entry, &mut rest) {
                faults.push(fault);
            }
        }
        let Salvaged { settings, faults: refusals, .. } = Settings::salvaged(version, &mut rest);
        (Self { settings, ..memory }, [faults, refusals].concat())
    }

    /// Takes an entry that is about the window, and adds any other to the `rest`.
    fn take(&mut self, entry: Entry, rest: &mut Vec<Entry>) -> Result<(), InputError> {
        let items = entry.items.as_deref().unwrap_or_default();
        match entry.key.as_str() {
            "theme" => self.theme = Some(entry.parse(Theme::parse)?),
            "lessons-offered" => self.has_offered_lessons = entry.parse(parse_switch)?,
            "lessons-done" => {
                take_each(&entry, LessonName::parse, |name| _ = self.lessons_done.insert(name))?;
            }
            key @ ("predictions-met" | "predictions-missed") => {
                let was_right = key == "predictions-met";
                take_each(&entry, LessonPlace::parse, |place| {
                    _ = self.predictions.insert(place, was_right);
                })?;
            }
            "lesson-choices" => {
                // The choices count from 1, and 0 stands for none.
                let parse = |text: &str| Limits::whole(0, 99).parse(text);
                take_each(&entry, parse, |number| {
                    self.choices.predictions.push((number as usize).checked_sub(1));
                })?;
            }
            "lesson-explained" => self.choices.is_explained = entry.parse(parse_switch)?,
            "lesson" | "lesson-step" => LessonPlace::take(&mut self.lesson, &entry)?,
            "html-address" => self.address = entry.value,
            "pictures" => self.shelf = Shelf::from_links(items),
            _ => rest.push(entry),
        }
        Ok(())
    }
}

/// Hands every sound item of a list to `take`, and then returns the first fault.
fn take_each<T>(
    entry: &Entry,
    parse: impl Fn(&str) -> Result<T, ValueError>,
    mut take: impl FnMut(T),
) -> Result<(), InputError> {
    let mut outcome = Ok(());
    for item in entry.items.iter().flatten() {
        outcome = outcome.and(entry.parse(|_| parse(item)).map(&mut take));
    }
    outcome
}

/// How long, in seconds, the state must rest before it is written.
const REST: f64 = 0.5;

pub struct Autosave {
    path: Option<PathBuf>,
    stored: Option<Memory>,
    /// The newest state, and since when.
    pending: Option<(Memory, f64)>,
    writing: Option<Task<()>>,
}

impl Autosave {
    pub fn new(path: Option<PathBuf>) -> Self {
        Self { path, stored: None, pending: None, writing: None }
    }

    pub fn store_after_rest(
        &mut self,
        context: &egui::Context,
        memory: Memory,
        wake: &Wake,
        notices: &mut Notices,
    ) {
        if let Some(Err(message)) = Task::finish(&mut self.writing) {
            // Without a path it does not try again, so the user is warned only once.
            self.path = None;
            notices.warn(format!("The window will not remember its state: {message}."));
        }
        let Some(path) = &self.path else { return };
        if self.stored.as_ref() == Some(&memory) {
            return;
        }
        let now = context.input(|input| input.time);
        self.pending.take_if(|(pending, _)| *pending != memory);
        let (_, since) = self.pending.get_or_insert_with(|| (memory.clone(), now));
        if now - *since < REST {
            context.request_repaint_after_secs((REST - (now - *since)) as f32);
        } else if self.writing.is_none() {
            let path = path.clone();
            self.stored = Some(memory.clone());
            self.writing = Some(Task::waiting(wake, move || memory.store(&path)));
        }
    }

    /// The last write, as the window closes.
    pub fn finish(&mut self, memory: &Memory) {
        let is_stored = self.writing.take().is_none_or(|task| task.wait().is_ok());
        let is_current = is_stored && self.stored.as_ref() == Some(memory);
        if let Some(path) = &self.path
            && !is_current
            && let Err(error) = memory.store(path)
        {
            // There is no window left to complain in.
            terminal::warn(error);
        }
    }
}
