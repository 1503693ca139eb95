//! The command `compose`, which lays several states out as one figure.

use std::path::{Path, PathBuf};

use super::alloy::{Flags, with_flags};
use super::commands::judge_view;
use super::output::{Output, Progress, warn_all};
use super::{Failure, UsageError};
use crate::export::{self, ExportKind};
use crate::lesson::is_lesson;
use crate::platform::terminal;
use crate::settings::{Kept, MAX_KEPT, Settings};
use crate::subject::KeyGroup;

/// The flags of the page apply to the figure, and any others to each state.
pub(super) fn run(
    files: &[PathBuf],
    flags: &Flags,
    kind: ExportKind,
    out: &Path,
    wants_caption: bool,
) -> Result<(), Failure> {
    let output = Output::new(Some(out), kind)?;
    let (of_page, of_states): (Vec<_>, Vec<_>) =
        flags.iter().cloned().partition(|(key, _)| key.group == KeyGroup::Page);
    let mut page = None;
    let mut states = Vec::new();
    for path in files {
        let mut opened = export::open(path)?;
        if is_lesson(&opened.text) {
            let tray = opened.lesson(path)?.to_tray();
            states.extend(tray.tray.iter().cloned());
            page.get_or_insert(tray.page.clone());
        } else {
            states.push(Kept::of(&opened.settings(path)?));
        }
        warn_all(&opened.warnings);
        if states.len() > MAX_KEPT {
            return Err(UsageError::TooManyStates { limit: MAX_KEPT }.into());
        }
    }
    for state in &mut states {
        let (settings, warnings) = with_flags(&state.settings, &of_states)?;
        warn_all(warnings);
        state.settings = settings;
        state.is_pinned = false;
    }
    let settings = Settings::default().with_page(page.unwrap_or_default()).with_flags(&of_page)?;
    let settings = settings.with_tray(states.into_iter().collect());
    warn_all(kind.warning(&settings));
    let (bytes, composition) =
        kind.make_of_tray(&settings, output.path(), Default::default(), &Progress::new())?;
    output.write(bytes)?;
    if wants_caption && output.path().is_none() {
        terminal::remark(composition.caption());
    } else if wants_caption {
        Output::Standard.write(composition.caption() + "\n")?;
    }
    for (state, results) in settings.tray.iter().zip(&composition.results) {
        if let Some(results) = results {
            judge_view(&state.settings, results)?;
        }
    }
    Ok(())
}
