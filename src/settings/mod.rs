//! Everything that a user can set, and its form as text.
//!
//! One table of [`Key`]s serves flags, files, lessons and the window's fields.

mod conflict;
mod decode;
mod entries;
mod file;
mod flags;
mod keys;
mod page;
mod paper;
mod slot;
#[cfg(test)]
mod tests;

pub(crate) use conflict::Conflict;
pub(crate) use decode::decode;
pub(crate) use entries::{Entry, InputError, Line, quote, read_entries, read_lines};
pub(crate) use flags::FlagError;
pub(crate) use keys::{KEYS, Key, Section};
pub(crate) use page::{Background, Page, PageSize};
pub(crate) use paper::PaperFigure;

use crate::figure::{View, ViewKind};
use crate::model::{Inputs, Parameters};
use crate::study::{Plan, Sweep};

/// A checked state of the program.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Settings {
    pub parameters: Parameters,
    /// The problem whose needle is drawn as an outline, for comparison.
    pub pinned: Option<Parameters>,
    pub view: View,
    /// The range of the study that is in view.
    pub sweep: Sweep,
    pub page: Page,
}

/// Settings while they are being changed, when they need not fit together.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Draft {
    pub inputs: Inputs,
    pub pinned: Option<Inputs>,
    pub view: View,
    pub sweep: Sweep,
    pub page: Page,
}

impl Settings {
    pub fn draft(&self) -> Draft {
        Draft {
            inputs: *self.parameters,
            pinned: self.pinned.map(|pinned| *pinned),
            view: self.view.clone(),
            sweep: self.sweep,
            page: self.page.clone(),
        }
    }

    /// Applies `change`, or leaves everything as it was.
    pub fn edit(&mut self, change: impl FnOnce(&mut Draft)) -> Result<(), Conflict> {
        let mut draft = self.draft();
        change(&mut draft);
        *self = draft.finish()?;
        Ok(())
    }

    /// Goes to another view. Ranges that belong to the old one stay behind.
    pub fn show(&mut self, kind: ViewKind) {
        if self.view.kind != kind {
            self.view.kind = kind;
            self.view.unlock_axes();
            self.view.colour_range = None;
            self.sweep = Sweep::default();
        }
    }

    /// The study that is in view.
    pub fn plan(&self) -> Option<Plan> {
        Plan::new(self.view.kind.study()?, &self.parameters, &self.sweep).ok()
    }
}

impl Draft {
    pub fn finish(self) -> Result<Settings, Conflict> {
        let Self { inputs, pinned, view, mut sweep, page } = self;
        let parameters = Parameters::new(inputs)?;
        Conflict::between(&view, &parameters).map_or(Ok(()), Err)?;
        if let Some(study) = view.kind.study() {
            // A default end may move with δ, and must not then cross the end that the user set.
            if sweep.from.is_some() != sweep.to.is_some() {
                let (from, to, _) = study.usual(&parameters);
                (sweep.from, sweep.to) = (sweep.from.or(Some(from)), sweep.to.or(Some(to)));
            }
            sweep.resolve(study, &parameters)?;
        }
        Ok(Settings {
            parameters,
            pinned: pinned.map(Parameters::new).transpose()?,
            view,
            sweep,
            page,
        })
    }
}
