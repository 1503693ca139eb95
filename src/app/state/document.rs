//! The user's work as the window holds it: the settings, and the way back through their changes.

use std::collections::VecDeque;
use std::ops::Deref;

use base::notation::ValueError;

use super::shelf::Shelf;
use crate::settings::{Bookmark, Carrier, Conflict, Draft, Key, Settings, keys};
use crate::subject::{Slot, Subject, View};

const MAX_STEPS: usize = 500;

/// The settings with their history. A document can be read like its [`Settings`]. All that one gesture
/// changes is one step of Undo.
#[derive(Default)]
pub(crate) struct Document {
    settings: Settings,
    /// The settings before the gesture that is going on, once it has changed something.
    before_gesture: Option<Settings>,
    past: VecDeque<Settings>,
    future: Vec<Settings>,
    /// Where the user last was on each screen that they have left.
    bookmarks: Vec<Bookmark>,
    pub shelf: Shelf,
    /// The settings as a draft, through which keys are read. It saves a copy for each control.
    for_reading: Option<Draft>,
    /// How often the user has changed the settings.
    edit_count: u64,
    /// How often the settings have been set as a whole. A field then forgets its refused text.
    fresh_starts: u64,
    /// What has happened since the shell last looked.
    pub events: Vec<DocumentEvent>,
}

pub(crate) enum DocumentEvent {
    /// The user has set this key, with its slider or in its field.
    Set(&'static Key),
    /// A sentence on what had to give way to a change.
    GaveWay(String),
    Refused(Conflict),
}

/// Why the text for a key was refused.
#[derive(Debug, thiserror::Error)]
pub(crate) enum SetError {
    #[error(transparent)]
    Value(#[from] ValueError),
    #[error(transparent)]
    Conflict(#[from] Conflict),
}

/// Whether a change is a step of Undo.
#[derive(Clone, Copy, PartialEq)]
enum Undo {
    OwnStep,
    WithLastStep,
}

impl Deref for Document {
    type Target = Settings;

    fn deref(&self) -> &Settings {
        &self.settings
    }
}

impl Document {
    pub fn new(settings: Settings, shelf: Shelf) -> Self {
        Self { settings, shelf, ..Self::default() }
    }

    /// A change by the user. If the settings would no longer be valid, the user is told why, and this
    /// returns `None`.
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut Draft) -> T) -> Option<T> {
        let mut draft = self.draft();
        let outcome = change(&mut draft);
        if draft == *self.unchanged_draft() {
            return Some(outcome);
        }
        let remark = self.follow_alloy(&mut draft);
        let finished = draft.finish_for_problem().map(|(settings, mut remarks)| {
            remarks.extend(remark);
            (settings, remarks)
        });
        self.adopt(finished, Undo::OwnStep).then_some(outcome)
    }

    /// Whether the key is on, if it is a switch.
    pub fn switch_value(&mut self, key: &Key) -> Option<bool> {
        match self.slot(key) {
            Slot::Switch(is_on) => Some(*is_on),
            _ => None,
        }
    }

    /// The key's value, if it is a number and not `auto`.
    pub fn number_value(&mut self, key: &Key) -> Option<f64> {
        self.slot(key).number()
    }

    fn slot(&mut self, key: &Key) -> Slot<'_> {
        key.slot(self.unchanged_draft())
    }

    fn unchanged_draft(&mut self) -> &mut Draft {
        self.for_reading.get_or_insert_with(|| self.settings.draft())
    }

    /// Lets the needle follow the alloy, if the draft has another lattice or twin.
    fn follow_alloy(&self, draft: &mut Draft) -> Option<String> {
        let (new, old) = (&draft.options.alloy, &self.options.alloy);
        let is_changed = new.lattice != old.lattice || new.twin != old.twin;
        if is_changed { draft.follow_alloy() } else { None }
    }

    /// Sets one key, after `prepare`. A refusal is returned, for the field to show.
    pub fn set(
        &mut self,
        key: &'static Key,
        text: &str,
        prepare: fn(&mut Draft),
    ) -> Result<(), SetError> {
        let mut draft = self.draft();
        prepare(&mut draft);
        key.set(&mut draft, text)?;
        let typed = draft.options.alloy.lattice;
        let mut remarks = Vec::new();
        if typed != self.options.alloy.lattice {
            draft.options.alloy.lattice = self.options.alloy.lattice;
            remarks.extend(draft.options.alloy.retype(typed));
        }
        remarks.extend(self.follow_alloy(&mut draft));
        if key.is_among(&[&keys::DELTA]) {
            remarks.extend(draft.release_papers_cell());
        }
        let settings = draft.finish()?;
        self.adopt(Ok((settings, remarks)), Undo::OwnStep);
        self.events.push(DocumentEvent::Set(key));
        Ok(())
    }

    /// A change that the user did not make, such as the passing of time. It is no step of Undo by
    /// itself, but is undone with the step before it. Returns whether it was accepted.
    pub fn edit_without_undo_step(&mut self, change: impl FnOnce(&mut Draft)) -> bool {
        self.adopt(self.with(change).map(|settings| (settings, Vec::new())), Undo::WithLastStep)
    }

    /// Settings from a file or a link. The work that they do not touch stays.
    pub fn receive(&mut self, arrived: &Settings, carrier: Carrier) {
        let (settings, remark) = self.shelf.receive(&self.settings, arrived, carrier);
        self.adopt(Ok((settings, remark.into_iter().map(String::from).collect())), Undo::OwnStep);
        self.start_afresh();
    }

    /// Makes the fields forget the text that they have refused.
    pub fn start_afresh(&mut self) {
        self.fresh_starts += 1;
    }

    pub fn fresh_starts(&self) -> u64 {
        self.fresh_starts
    }

    /// Goes to a view. A study comes back with the range that it had, as long as that still suits it.
    pub fn show(&mut self, view: View) {
        let mut draft = self.draft();
        draft.show(view);
        self.events.extend(draft.release_papers_cell().map(DocumentEvent::GaveWay));
        let left = self.bookmarks.iter().find(|left| left.view == view && view != self.view);
        let with_range = left.and_then(|left| {
            let mut draft = draft.clone();
            draft.options.needle.sweep = left.sweep;
            draft.finish_for_view().ok()
        });
        self.adopt(with_range.map_or_else(|| draft.finish_for_view(), Ok), Undo::OwnStep);
    }

    /// Shows a screen as the user left it. That loses nothing, and so is no step of Undo, unless a
    /// setting has to give way.
    pub fn go_to(&mut self, subject: Subject) {
        if self.view.subject() != subject {
            let left = self.bookmarks.iter().rfind(|left| left.view.subject() == subject).cloned();
            let mut draft = self.draft();
            if let Some(bookmark) = left.or(subject.views().next().map(Bookmark::fresh)) {
                draft.return_to(bookmark);
            }
            self.events.extend(draft.release_papers_cell().map(DocumentEvent::GaveWay));
            let outcome = draft.finish_for_view();
            let has_given_way = outcome.as_ref().is_ok_and(|(_, remarks)| !remarks.is_empty());
            let undo = if has_given_way { Undo::OwnStep } else { Undo::WithLastStep };
            self.adopt(outcome, undo);
        }
    }

    fn adopt(&mut self, outcome: Result<(Settings, Vec<String>), Conflict>, undo: Undo) -> bool {
        let (settings, remarks) = match outcome {
            Ok(accepted) => accepted,
            Err(conflict) => {
                self.events.push(DocumentEvent::Refused(conflict));
                return false;
            }
        };
        self.events.extend(remarks.into_iter().map(DocumentEvent::GaveWay));
        let before = self.swap(settings);
        if undo == Undo::OwnStep {
            self.edit_count += 1;
            self.before_gesture.get_or_insert(before);
        }
        true
    }

    /// Replaces the settings, and returns the old ones.
    fn swap(&mut self, settings: Settings) -> Settings {
        let view = self.view;
        if settings.view != view {
            self.bookmarks.retain(|left| left.view != view);
            self.bookmarks.push(self.bookmark());
        }
        if !settings.options.alloy.lattice.is_nudge_of(&self.options.alloy.lattice) {
            self.start_afresh();
        }
        if settings.options.micrograph.id != self.options.micrograph.id {
            self.shelf.keep(&self.settings.options.micrograph);
        }
        self.for_reading = None;
        std::mem::replace(&mut self.settings, settings)
    }

    pub fn edit_count(&self) -> u64 {
        self.edit_count
    }

    /// The settings without the gesture that is going on.
    pub fn before_gesture(&self) -> &Settings {
        self.before_gesture.as_ref().unwrap_or(&self.settings)
    }

    pub fn end_gesture(&mut self) {
        if let Some(before) = self.before_gesture.take().filter(|before| *before != self.settings) {
            self.past.drain(..(self.past.len() + 1).saturating_sub(MAX_STEPS));
            self.past.push_back(before);
            self.future.clear();
        }
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    /// Brings back the settings from before the last step, with the view in which it was made.
    pub fn undo(&mut self) {
        self.end_gesture();
        self.start_afresh();
        if let Some(earlier) = self.past.pop_back() {
            let undone = self.swap(earlier);
            self.future.push(undone);
        }
    }

    pub fn redo(&mut self) {
        self.end_gesture();
        self.start_afresh();
        if let Some(later) = self.future.pop() {
            let replaced = self.swap(later);
            self.past.push_back(replaced);
        }
    }
}
