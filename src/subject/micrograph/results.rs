//! The user's picture, the needles that are traced in it and fitted to it, and how each is obtained.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use base::watch::Watch;
use micrograph::{
    Fit, FitRequest, Line, Mask, Micrograph, PlacedNeedle, ReadError, Simulation, Survey,
};
use serde::{Deserialize, Serialize};

use super::{PictureRequest, Source};
use crate::enclosure::{carried_picture, is_damaged_figure};
use crate::platform::{LocalFiles, files};
use crate::subject::{Answered, Need, Request, Schedule, Supply, Wanted, WorkError};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct MicrographResults {
    pub read_from: PictureRequest,
    pub micrograph: Arc<Micrograph>,
    pub survey: Arc<Survey>,
    /// Lines along likely neighbours of the traced needles, which the user may accept.
    pub offered: Vec<Line>,
    pub fit: Option<FitState>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) enum FitState {
    /// A fit under way, with its needles as they stand.
    Running(Vec<PlacedNeedle>),
    Finished(FitRequest, Arc<Fit>),
}

impl MicrographResults {
    pub fn find(
        wanted: &Wanted<'_>,
        known: Option<Result<Self, PictureError>>,
        supply: &mut impl Supply,
    ) -> Option<Result<Self, PictureError>> {
        let options = &wanted.options.micrograph;
        let is_same = |known: &Self| known.read_from == options.picture();
        let known = known.filter(|known| known.as_ref().is_ok_and(is_same));
        if !wanted.has(Need::Micrograph) {
            return None;
        }
        let mut found = supply.get(options.picture(), known.clone())?;
        if let Ok(found) = &mut found
            && !options.has_marks_of_another(&found.micrograph)
        {
            found.measure(wanted, known.and_then(Result::ok), supply);
        }
        Some(found)
    }

    /// Traces and fits the needles that the options mark.
    fn measure(&mut self, wanted: &Wanted<'_>, known: Option<Self>, supply: &mut impl Supply) {
        let options = &wanted.options.micrograph;
        let (known_survey, known_fit) = match known {
            Some(known) => (Some(known.survey), known.fit),
            None => (None, None),
        };
        self.survey = if options.lines.is_empty() {
            Arc::default()
        } else {
            let request = TraceRequest {
                micrograph: Arc::clone(&self.micrograph),
                lines: options.lines.clone(),
                masks: options.masks.clone(),
            };
            supply.get(request, known_survey).unwrap_or_default()
        };
        self.fit = match options.fit_request(wanted.parameters.material) {
            Some(request) if wanted.has(Need::Fit) => {
                let micrograph = Arc::clone(&self.micrograph);
                supply.get(PictureFitRequest { micrograph, request }, known_fit)
            }
            _ => None,
        };
        self.offered.clear();
    }

    pub fn fit(&self) -> Option<&Fit> {
        if let Some(FitState::Finished(_, fit)) = &self.fit { Some(fit) } else { None }
    }
}

impl PictureRequest {
    /// The picture, with nothing measured on it yet.
    pub fn open(self) -> Result<MicrographResults, PictureError> {
        let micrograph = Arc::new(open_picture(&self.source, self.page)?);

        Ok(MicrographResults {
            read_from: self,
            micrograph,
            survey: Arc::default(),
            offered: Vec::new(),
            fit: None,
        })
    }
}

impl Request for PictureRequest {
    type Answer = Result<MicrographResults, PictureError>;
    const NAME: &str = "Reading the picture";
    const SCHEDULE: Schedule = Schedule::Replace;

    fn answer(self, known: Option<Self::Answer>, _: &dyn Watch) -> Answered<Self> {
        Ok(known.unwrap_or_else(|| self.open()))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct TraceRequest {
    micrograph: Arc<Micrograph>,
    lines: Vec<Line>,
    masks: Vec<Mask>,
}

impl Request for TraceRequest {
    type Answer = Arc<Survey>;
    const NAME: &str = "Tracing";
    const SCHEDULE: Schedule = Schedule::InTurn;

    fn answer(self, known: Option<Self::Answer>, _: &dyn Watch) -> Answered<Self> {
        let picture = &*self.micrograph.picture;
        Ok(Arc::new(Survey::new(picture, &self.lines, &self.masks, known.as_deref())))
    }
}

/// Lines along the neighbours of the traced needles.
#[derive(Clone, Serialize, Deserialize)]
pub(crate) struct NeighbourRequest {
    pub micrograph: Arc<Micrograph>,
    pub survey: Arc<Survey>,
}

impl PartialEq for NeighbourRequest {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.survey, &other.survey)
    }
}

impl Request for NeighbourRequest {
    type Answer = Vec<Line>;
    const NAME: &str = "The search for neighbours";
    const SCHEDULE: Schedule = Schedule::Replace;

    fn answer(self, _: Option<Self::Answer>, _: &dyn Watch) -> Answered<Self> {
        Ok(self.survey.neighbours(&*self.micrograph.picture))
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct PictureFitRequest {
    micrograph: Arc<Micrograph>,
    request: FitRequest,
}

impl Request for PictureFitRequest {
    type Answer = FitState;
    const NAME: &str = "The fit";
    const SCHEDULE: Schedule = Schedule::Replace;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        self.answer_in_stages(known, watch, &drop)
    }

    fn answer_in_stages(
        self,
        known: Option<FitState>,
        watch: &dyn Watch,
        show: &dyn Fn(FitState),
    ) -> Answered<Self> {
        let show_running = |needles| show(FitState::Running(needles));
        let fit = match known {
            Some(FitState::Finished(answered, fit)) if answered == self.request => fit,
            _ => Arc::new(micrograph::fit(
                &self.micrograph.picture,
                &self.request,
                watch,
                &show_running,
            )?),
        };
        Ok(FitState::Finished(self.request, fit))
    }
}

#[derive(Clone, Debug, Serialize, Deserialize, thiserror::Error)]
pub(crate) enum PictureError {
    #[error("there is no picture; open one, or give --picture")]
    NoneChosen,
    #[error("{} {}", .0.display(), .1)]
    Unreadable(PathBuf, ReadError),
}

pub(crate) fn open_picture(source: &Source, page: usize) -> Result<Micrograph, PictureError> {
    let path = match source {
        Source::None => return Err(PictureError::NoneChosen),
        Source::Example => {
            let (micrograph, ..) = Simulation::example().run();
            return Ok(micrograph);
        }
        Source::File(path) => path,
    };
    if is_damaged_figure(path) {
        log::warn!(
            "{} is a figure that needles exported, but its settings or its copy of the picture are damaged",
            path.display()
        );
    }
    let read = match carried_picture(path) {
        Some(copy) => micrograph::copy::read(&copy),
        None => micrograph::read(&LocalFiles, path, page),
    };
    read.map_err(|error| PictureError::Unreadable(path.clone(), error))
}

/// Refuses to write over the user's picture or the microscope's note on it, under any of their names.
/// A figure of ours may be renewed.
pub(crate) fn check_picture_is_spared(
    source: &Source,
    destination: &Path,
) -> Result<(), WorkError> {
    let Source::File(path) = source else { return Ok(()) };
    let is_destination = |file: &PathBuf| files::is_same(file, destination);
    let reason = if is_destination(path) && carried_picture(path).is_none() {
        "is your picture, which is never written to"
    } else if micrograph::note_files(&LocalFiles, path).iter().any(is_destination) {
        "holds the microscope's notes on your picture, and is never written to"
    } else {
        return Ok(());
    };
    Err(WorkError::BadInput(format!("{} {reason}; choose another name", destination.display())))
}
