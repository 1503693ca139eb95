//! What the window remembers from one start to the next.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use crate::export::open;
use crate::figure::Theme;
use crate::notation::{Choice, Limits, parse_switch};
use crate::platform::{WriteError, files, store};
use crate::settings::{InputError, Settings, read_entries};
use crate::subject::quote;

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Memory {
    pub settings: Settings,
    /// `None` follows the system.
    pub theme: Option<Theme>,
    pub has_offered_lessons: bool,
    /// The indices of the built-in lessons that have been finished.
    pub lessons_done: BTreeSet<usize>,
}

/// The memory, the file to keep it in, and anything to tell the user about them.
#[derive(Debug, Default)]
pub(crate) struct Recalled {
    pub memory: Memory,
    pub path: Option<PathBuf>,
    pub notice: Option<String>,
}

impl Memory {
    pub fn recall_usual() -> Recalled {
        store::path().map(Self::recall).unwrap_or_default()
    }

    /// A file that cannot be read is moved aside. If even that fails, nothing will be saved.
    pub fn recall(path: PathBuf) -> Recalled {
        if !files::exists(&path) {
            return Recalled { path: Some(path), ..Recalled::default() };
        }
        match open(&path).and_then(|file| Self::from_toml(&file.text)) {
            Ok(memory) => Recalled { memory, path: Some(path), notice: None },
            Err(error) => {
                let error = InputError { file: None, ..error };
                let (path, fate) = match store::set_aside(&path) {
                    Ok(aside) => (Some(path), format!("It is kept as {}.", aside.display())),
                    Err(_) => (None, format!("{} is left as it is.", path.display())),
                };
                let notice = format!("The saved state could not be read ({error}). {fate}");
                Recalled { path, notice: Some(notice), ..Recalled::default() }
            }
        }
    }

    pub fn store(&self, path: &Path) -> Result<(), WriteError> {
        let theme = self
            .theme
            .map_or_else(String::new, |theme| format!("theme = {}\n", quote(theme.word())));
        let done = Vec::from_iter(self.lessons_done.iter().map(|index| index + 1));
        let window = format!(
            "\n# The window\n{theme}lessons_offered = {}\nlessons_done = {done:?}\n",
            self.has_offered_lessons
        );
        store::write(path, &(self.settings.to_toml() + &window))
    }

    fn from_toml(text: &str) -> Result<Self, InputError> {
        let mut memory = Self::default();
        let mut rest = Vec::new();
        for entry in read_entries(text)? {
            match entry.key.as_str() {
                "theme" => memory.theme = Some(entry.parse(Theme::parse)?),
                "lessons-offered" => memory.has_offered_lessons = entry.parse(parse_switch)?,
                "lessons-done" => {
                    let index = |number: &String| {
                        Limits::whole(1, 1000).parse(number).map(|n| n as usize - 1)
                    };
                    memory.lessons_done =
                        entry.parse(|_| entry.items.iter().flatten().map(index).collect())?;
                }
                _ => rest.push(entry),
            }
        }
        Ok(Self { settings: Settings::default().with_entries(&rest)?, ..memory })
    }
}
