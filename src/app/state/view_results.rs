//! What a view needs besides the needle: the pinned needle, its rival, the histories, and the study.

use std::sync::Arc;

use crate::export;
use crate::figure::{Content, Exhibit, Exhibits, History, Specimen, ViewKind};
use crate::model::Parameters;
use crate::platform::Watch;
use crate::settings::Settings;
use crate::solve::{Rival, Solution, Until};
use crate::study::{Findings, Sweep};
use crate::worker::{Derived, StudyRun, Task, Wake, Worker};

#[derive(Default)]
pub struct ViewResults {
    pinned: Derived<Parameters, Arc<Specimen>>,
    rival: Derived<Parameters, (Parameters, Option<Rival>)>,
    pub histories: Derived<(Parameters, bool), Vec<History>>,
    exhibits: Derived<(ViewKind, Vec<Exhibit>), Exhibits>,
    pub study: Option<StudyRun>,
    /// What the study was last planned from.
    planned: Option<(ViewKind, Parameters, Sweep)>,
    /// Whether the study is that of earlier settings, until the drag ends.
    pub is_study_behind: bool,
    /// The messages of work that has failed, for the window to take.
    pub failures: Vec<String>,
}

impl ViewResults {
    pub fn follow_pin(&mut self, settings: &Settings, needle: Option<&Arc<Specimen>>, wake: &Wake) {
        let Some(pinned) = &settings.pinned else { return self.pinned = Derived::default() };
        let has_ended = self.pinned.update(pinned, |pinned| {
            Task::start(wake, (pinned, needle.cloned()), |(pinned, known), link| {
                export::solved(&pinned, known.as_ref(), link)
            })
        });
        self.failures.extend(self.pinned.failure("The pinned needle").filter(|_| has_ended));
    }

    pub fn pinned(&self) -> Option<&Solution> {
        self.pinned.value()?.converged()
    }

    pub fn follow_rival(&mut self, shown: Option<Solution>, wake: &Wake) {
        let Some(shown) = shown else { return };
        let has_ended = self.rival.update(&shown.parameters, |_| {
            Task::start(wake, shown, |shown, link| {
                let rival = Rival::of(&shown, &mut Until(|| link.is_cancelled()));
                rival.map(|rival| (shown.parameters, rival))
            })
        });
        self.failures
            .extend(self.rival.failure("The search for a better needle").filter(|_| has_ended));
    }

    /// The needle that beats `shown`. Until the solver has been asked, the slender law answers.
    pub fn rival(&self, shown: Option<&Solution>) -> Option<Rival> {
        let shown = shown?;
        match self.rival.value() {
            Some((parameters, rival)) if *parameters == shown.parameters => *rival,
            _ => Rival::estimate(shown),
        }
    }

    pub fn follow_histories(&mut self, settings: &Settings, is_wanted: bool, wake: &Wake) {
        if !is_wanted {
            return self.histories = Derived::default();
        }
        let has_ended = self.histories.update(
            &(settings.parameters, settings.view.compares_optimizers),
            |_| {
                Task::start(wake, settings.clone(), |settings, link| {
                    export::histories(&settings, &mut Content::default(), link).map(<[_]>::to_vec)
                })
            },
        );
        self.failures.extend(self.histories.failure("The history").filter(|_| has_ended));
    }

    pub fn follow_exhibits(&mut self, settings: &Settings, wake: &Wake) {
        let wanted = Exhibit::all(&settings.view, &settings.parameters);
        if wanted.is_empty() {
            return self.exhibits = Derived::default();
        }
        let has_ended =
            self.exhibits.update_in_turn(&(settings.view.kind, wanted), |(kind, wanted), known| {
                let known = known.cloned().unwrap_or_default();
                Task::start(wake, (known, kind, wanted), |(known, kind, wanted), link| {
                    known.renewed(kind, &wanted, &mut Until(|| link.is_cancelled()))
                })
            });
        self.failures.extend(self.exhibits.failure("The comparison").filter(|_| has_ended));
    }

    pub fn follow_study(
        &mut self,
        settings: &Settings,
        is_dragging: bool,
        worker: &Worker,
        wake: &Wake,
    ) {
        let source = Some((settings.view.kind, settings.parameters, settings.sweep));
        if self.planned != source {
            let plan = settings.plan();
            let shown = self.study.as_ref().map(|run| &run.findings.plan);
            let is_same_study =
                plan.as_ref().map(|plan| plan.study) == shown.map(|plan| plan.study);
            let is_outdated = plan.as_ref() != shown;
            self.is_study_behind = is_outdated && is_dragging && is_same_study;
            if !self.is_study_behind {
                self.planned = source;
            }
            match plan.filter(|_| is_outdated && !self.is_study_behind) {
                Some(plan) => {
                    let findings = match &self.study {
                        Some(earlier) => earlier.findings.carried_over(plan),
                        None => Findings::new(plan),
                    };
                    let is_cheap = !findings.remaining().is_expensive();
                    let run = self.study.insert(StudyRun::new(findings));
                    if is_cheap {
                        run.start(worker, wake);
                    }
                }
                // A finished study stays, in case the user comes back to it.
                None if settings.view.kind.study().is_none() => {
                    _ = self.study.take_if(|run| !run.findings.is_complete())
                }
                None => {}
            }
        } else {
            self.is_study_behind = false;
        }
        self.failures.extend(self.study.as_mut().and_then(StudyRun::collect));
    }

    pub fn add_to(&self, content: &mut Content, settings: &Settings) {
        content.pinned = self.pinned.value().cloned();
        content.exhibits = self.exhibits.value().cloned().unwrap_or_default();
        content.histories = self.histories.value().cloned().unwrap_or_default();
        let findings = self.study.as_ref().map(|run| &run.findings);
        content.findings =
            findings.filter(|found| Some(found.plan.study) == settings.view.kind.study()).cloned();
    }

    /// Whether the study has points left that only the user's word will start.
    pub fn awaits_run(&self) -> bool {
        self.study.as_ref().is_some_and(|run| !run.is_running() && !run.findings.is_complete())
    }

    pub fn is_busy(&self) -> bool {
        self.pinned.task.is_some()
            || self.rival.task.is_some()
            || self.exhibits.task.is_some()
            || self.histories.task.is_some()
            || self.study.as_ref().is_some_and(StudyRun::is_running)
    }
}
