//! Short messages for the user, and how long each lasts.

use std::time::Duration;

use figure::Ink;
use web_time::Instant;

const LIFETIME: Duration = Duration::from_secs(5);
const MAX_NOTICES: usize = 3;

#[derive(Default)]
pub struct Notices {
    /// The newest is last.
    all: Vec<Notice>,
    /// Whether one has come since they were last shown.
    pub has_news: bool,
}

struct Notice {
    text: String,
    until: Until,
}

#[derive(Clone, Copy, PartialEq)]
enum Until {
    Time(Instant),
    /// The user changes the settings. It holds the count of edits at which it was first shown.
    Change(Option<u64>),
    Dismissed,
}

impl Notices {
    pub fn tell(&mut self, text: impl Into<String>) {
        self.push(text.into(), Until::Time(Instant::now() + LIFETIME));
    }

    /// Like [`Self::tell`], for a text that takes longer to read.
    pub fn explain(&mut self, text: String) {
        self.push(text, Until::Time(Instant::now() + 3 * LIFETIME));
    }

    /// A warning that stays until it is dismissed.
    pub fn warn(&mut self, text: impl Into<String>) {
        self.push(text.into(), Until::Dismissed);
    }

    /// A warning about the present settings, which ends when they change.
    pub fn warn_for_now(&mut self, text: impl Into<String>) {
        self.push(text.into(), Until::Change(None));
    }

    /// Ends the warnings about the present settings, since others have arrived.
    pub fn note_arrival(&mut self) {
        self.all.retain(|notice| !matches!(notice.until, Until::Change(_)));
    }

    pub fn dismiss(&mut self) {
        self.all.clear();
    }

    fn push(&mut self, text: String, until: Until) {
        let count = self.all.len();
        self.all.retain(|old| old.text != text);
        self.has_news |= self.all.len() == count;
        self.all.drain(..self.all.len().saturating_sub(MAX_NOTICES - 1));
        self.all.push(Notice { text, until });
    }

    /// The notices that still last, the newest first, each with its colour.
    pub fn current(&mut self, context: &egui::Context, edit_count: u64) -> Vec<(String, Ink)> {
        let now = Instant::now();
        self.has_news = false;
        self.all.retain_mut(|notice| match &mut notice.until {
            Until::Time(end) => *end > now,
            Until::Change(count) => *count.get_or_insert(edit_count) == edit_count,
            Until::Dismissed => true,
        });
        let mut current = Vec::new();
        for Notice { text, until } in self.all.iter().rev() {
            if let Until::Time(end) = until {
                context.request_repaint_after(*end - now);
                current.push((text.clone(), Ink::Text));
            } else {
                current.push((text.clone(), Ink::Warning));
            }
        }
        current
    }
}
