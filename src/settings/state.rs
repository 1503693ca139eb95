//! The settings as one checked value, and the only way to change them.

use std::ops::Deref;
use std::path::{Component, Path, PathBuf};

use base::watch::Watch;
use physics::model::Parameters;
use serde::{Deserialize, Serialize};

use super::arrival::fill_blank;
use super::keys::KEYS;
use super::page::Page;
use super::{Conflict, Draft, Kept, Key, MAX_PINS, Tray};
use crate::subject::micrograph::Source;
use crate::subject::{Format, Need, Options, PinKind, Results, Scene, View, Wanted, WorkError};

/// All of the user's work. It can be read like a [`Checked`], but is made only by [`Draft::finish`].
/// So any settings can be written as text and read again.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Settings(Checked);

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Checked {
    pub parameters: Parameters,
    pub tray: Tray,
    pub view: View,
    pub options: Options,
    pub page: Page,
}

impl Deref for Settings {
    type Target = Checked;

    fn deref(&self) -> &Checked {
        &self.0
    }
}

impl Draft {
    pub fn parameters(&self) -> Result<Parameters, Conflict> {
        Ok(Parameters::new(self.options.with_material(self.inputs)?)?)
    }

    pub fn finish(mut self) -> Result<Settings, Conflict> {
        if self.options.has_alloy_needle() {
            self.options.material.constants = self.options.alloy.constants;
        }
        let parameters = self.parameters()?;
        let view = self.view;
        Conflict::check_view(view, &self.options, &parameters)?;
        if let Some(study) = view.study() {
            // A default end can depend on δ. So once the user sets one end, the other is fixed too, or
            // a change of δ could make the two cross.
            let sweep = &mut self.options.needle.sweep;
            if sweep.from.is_some() != sweep.to.is_some() {
                let usual = study.usual(&parameters);
                sweep.from = sweep.from.or(Some(usual.from));
                sweep.to = sweep.to.or(Some(usual.to));
            }
            sweep.resolve(study, &parameters)?;
        }
        self.keep_given_runs()?;
        if [PinKind::Needle, PinKind::Run].iter().any(|&kind| self.tray.pin_count(kind) > MAX_PINS)
        {
            return Err(Conflict::TooManyPins);
        }
        self.options.pins = self.tray.pins();
        // A value may have been set without its key, so each key must accept the value's text.
        let mut scratch = self.clone();
        for &key in KEYS.iter() {
            let slot = key.slot(&mut scratch);
            let text = slot.text();
            slot.set(&text).map_err(|error| Conflict::Value(key.name, error))?;
        }
        Ok(Settings(Checked {
            parameters,
            tray: self.tray,
            view,
            options: self.options,
            page: self.page,
        }))
    }
}

impl Settings {
    pub fn draft(&self) -> Draft {
        let Checked { parameters, tray, view, options, page } = self.0.clone();
        Draft { inputs: *parameters, tray, given_runs: Default::default(), view, options, page }
    }

    /// These settings with another tray, which must not have too many pins.
    pub fn with_tray(mut self, tray: Tray) -> Self {
        self.0.options.pins = tray.pins();
        self.0.tray = tray;
        self
    }

    /// These settings with the page of other settings.
    pub fn with_page(mut self, page: Page) -> Self {
        self.0.page = page;
        self
    }

    /// These settings with a change to themselves, and to each of their kept states.
    pub fn throughout(self, change: &impl Fn(Self) -> Self) -> Self {
        let changed =
            |state: &Kept| Kept { settings: change(state.settings.clone()), ..state.clone() };
        let tray = self.tray.iter().map(changed).collect();
        change(self).with_tray(tray)
    }

    /// A copy with some changes.
    pub fn with(&self, change: impl FnOnce(&mut Draft)) -> Result<Self, Conflict> {
        let mut draft = self.draft();
        change(&mut draft);
        draft.finish()
    }

    /// These settings with the picture's file in another place, if `moved` names one. Any path is valid.
    pub fn with_picture_at(mut self, moved: impl FnOnce(&Path) -> Option<PathBuf>) -> Self {
        if let Source::File(path) = &mut self.0.options.micrograph.source
            && let Some(moved) = moved(path)
        {
            *path = moved;
        }
        self
    }

    /// The same for every file that they and their kept states name.
    pub fn with_files_at(self, moved: impl Fn(&Path) -> Option<PathBuf>) -> Self {
        self.throughout(&|mut settings| {
            if let Some(path) = &mut settings.0.options.alloy.table
                && let Some(moved) = moved(path)
            {
                *path = moved;
            }
            settings.with_picture_at(&moved)
        })
    }

    /// Adds warnings, for the files of numbers that are written from these settings.
    pub fn with_doubts(mut self, doubts: impl IntoIterator<Item = String>) -> Self {
        for doubt in doubts {
            if !self.options.doubts.contains(&doubt) {
                self.0.options.doubts.push(doubt);
            }
        }
        self
    }

    /// These settings in place of `old`. The work of other screens stays, unless they bring their own.
    /// What is taken over has been checked, and this view does not use it.
    pub(super) fn replacing(mut self, old: &Self) -> Self {
        let view = self.view;
        let options = &mut self.0.options;
        if !view.needs(Need::Micrograph) {
            fill_blank(&mut options.micrograph, &old.options.micrograph);
        }
        if !options.depends_on_alloy(view.needs) {
            fill_blank(&mut options.alloy, &old.options.alloy);
        }
        if !view.needs(Need::Crystal) {
            fill_blank(&mut options.experiment, &old.options.experiment);
        }
        let tray = old.tray.joined(&self);
        self.with_tray(tray)
    }

    /// The value of a key, as TOML.
    pub fn written(&self, key: &Key) -> String {
        key.slot(&mut self.draft()).written()
    }

    /// The value of a key, as it would be typed.
    pub fn text(&self, key: &Key) -> String {
        key.slot(&mut self.draft()).text()
    }

    /// The value of a key, if it is a number and not `auto`.
    pub fn number(&self, key: &Key) -> Option<f64> {
        key.slot(&mut self.draft()).number()
    }

    /// What is asked for, to meet these needs.
    pub fn wanted<'a>(&'a self, needs: &'a [Need]) -> Wanted<'a> {
        Wanted { needs, options: &self.options, parameters: &self.parameters }
    }

    /// Computes the results that the view needs, as far as they are not `known`.
    pub fn compute(&self, known: Results, watch: &dyn Watch) -> Result<Results, WorkError> {
        let results = Results::compute(&self.wanted(self.view.needs), known, watch)?;
        watch.stop_if_cancelled()?;
        Ok(results)
    }

    /// What the view is drawn from.
    pub fn scene<'a>(&'a self, results: &'a Results, format: Format) -> Scene<'a> {
        Scene { options: &self.options, parameters: &self.parameters, results, format }
    }

    /// Takes relative paths to start from `folder`.
    pub fn anchored_in(self, folder: &Path) -> Self {
        // A file that is missing keeps the path that it was looked for under.
        self.with_files_at(|path| {
            Some(std::path::absolute(folder.join(path)).unwrap_or(folder.join(path)))
        })
    }

    /// The settings as a file in `folder` holds them: with relative paths, so that the folder can move.
    pub fn stored_in(&self, folder: &Path) -> Self {
        self.clone().with_files_at(|path| relative(path, folder))
    }

    /// The settings as a figure in `folder`, or a link, holds them: with no folder's name.
    /// A figure has a copy of its picture but none of its table. So it keeps the way to the table
    /// if that only leads upward.
    pub fn for_others(&self, folder: Option<&Path>) -> Self {
        let name = |path: &Path| path.file_name().map(PathBuf::from);
        let upward = |path: &Path| {
            let way = relative(path, folder?)?;
            way.parent()?.components().all(|part| part == Component::ParentDir).then_some(way)
        };
        self.clone()
            .with_files_at(|path| upward(path).or(name(path)))
            .throughout(&|settings| settings.with_picture_at(name))
    }
}

/// The way from `folder` to `path`. It is `None` if the two share nothing but the root, or lie on
/// different drives.
fn relative(path: &Path, folder: &Path) -> Option<PathBuf> {
    let path = path.parent()?.canonicalize().ok()?.join(path.file_name()?);
    let folder = folder.join(".").canonicalize().ok()?;
    let mut shared = folder.ancestors().filter(|ancestor| ancestor.parent().is_some()).enumerate();
    let (ups, rest) =
        shared.find_map(|(ups, ancestor)| Some((ups, path.strip_prefix(ancestor).ok()?)))?;
    let parts = std::iter::repeat_n(Component::ParentDir, ups).chain(rest.components());
    // Every system reads this separator.
    Some(parts.map(|part| part.as_os_str().to_str()).collect::<Option<Vec<_>>>()?.join("/").into())
}
