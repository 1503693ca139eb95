//! The study in view: its range, and starting and stopping it.

use std::sync::Arc;

use base::notation::format;
use egui::{RichText, Ui};
use physics::study::{Findings, Plan, Study};

use crate::app::widgets::{Field, button, field, one_line, primary_button, style};
use crate::app::{Document, Shared};
use crate::settings::keys;
use crate::subject::Subject;
use crate::subject::needle::StudyRequest;
use crate::worker::{NeedleWorker, StudyRun, Wake};

/// A fold with the range of the study in view, if there is one to set.
pub fn range(ui: &mut Ui, document: &mut Document) {
    let Some(study) = document.view.study() else { return };
    let Ok(ranges) = document.options.needle.sweep.resolve(study, &document.parameters) else {
        return;
    };
    let [from, to] = match study {
        Study::Delta | Study::Map => ["δ from", "δ to"],
        Study::Length => ["Lⁿ / H from", "Lⁿ / H to"],
        Study::Theta | Study::Rivals => ["θ from", "θ to"],
        Study::Fork => ["Lᶠ / H from", "Lᶠ / H to"],
        // The range is that of the triangles.
        Study::Convergence if !document.parameters.can_take_triangles() => return,
        Study::Convergence => ["Triangles from level", "Triangles to level"],
    };
    let field = |key, name, tip, value| Field::new(key, name, tip).automatic(value);
    let [start, end] = ranges.main;
    let mut fields = vec![
        field(&keys::FROM, from, "Where the study starts.", start),
        field(&keys::TO, to, "Where the study ends.", end),
    ];
    if study == Study::Map {
        let [theta_from, theta_to] = ranges.thetas;
        fields.push(Field::of(&keys::THETA_FROM).automatic(theta_from));
        fields.push(Field::of(&keys::THETA_TO).automatic(theta_to));
    }
    if study != Study::Convergence {
        fields.push(Field::of(&keys::POINTS).automatic(ranges.points.into()));
    }
    let tip = "Where the study starts and ends, and how many points it has.";
    field::folded(ui, ("Range of the study", tip), fields, document);
}

#[derive(Default)]
pub struct StudyInView {
    run: Option<StudyRun>,
    /// What the run was last planned from.
    planned: Option<StudyRequest>,
    /// Whether the run is that of earlier settings, until the drag ends.
    is_behind: bool,
    /// Whether a link or a file has just asked for the view, so that even a slow study should start.
    pub is_asked_for: bool,
}

impl StudyInView {
    /// Plans, starts or drops the run as the settings ask. Returns its points so far, if it is wanted.
    pub fn update(&mut self, worker: &NeedleWorker, shared: &mut Shared) -> Option<Arc<Findings>> {
        let wanted = shared.supply.wanted::<StudyRequest>();
        self.is_behind = false;
        let changed = wanted.filter(|&wanted| self.planned.as_ref() != Some(wanted));
        match changed.map(StudyRequest::plan) {
            Some(Ok(plan)) => self.take_plan(plan, worker, shared),
            Some(Err(error)) => shared.notices.warn(format::sentence(error)),
            // A finished study stays, in case the user comes back to it. An unfinished one ends with
            // its view, but goes on while another screen is shown.
            None if wanted.is_none() && shared.document.view.subject() == Subject::Needle => {
                self.run.take_if(|run| !run.findings.is_complete());
            }
            None => {}
        }
        if !self.is_behind {
            self.planned = wanted.cloned();
        }
        let is_asked_for = std::mem::take(&mut self.is_asked_for) && wanted.is_some();
        let run = self.run.as_mut()?;
        if is_asked_for && !run.is_running() && !run.findings.is_complete() {
            run.start(worker, &shared.wake);
        }
        if let Some(failure) = run.poll() {
            shared.notices.warn(failure);
        }
        (run.findings.plan.study == wanted?.study).then(|| Arc::clone(&run.findings))
    }

    fn take_plan(&mut self, plan: Plan, worker: &NeedleWorker, shared: &Shared) {
        let findings = match self.run.as_ref().map(|run| &run.findings) {
            Some(shown) if shown.plan == plan => return,
            Some(shown) if shown.plan.study == plan.study && shared.is_dragging => {
                self.is_behind = true;
                return;
            }
            Some(shown) => shown.carried_over(plan),
            None => Findings::new(plan),
        };
        let is_cheap = !findings.remaining().is_expensive();
        let run = self.run.insert(StudyRun::new(findings));
        if is_cheap {
            run.start(worker, &shared.wake);
        }
    }

    pub fn is_running(&self) -> bool {
        self.run.as_ref().is_some_and(StudyRun::is_running)
    }

    pub fn progress_ui(&mut self, ui: &mut Ui, worker: &NeedleWorker, wake: &Wake) {
        let Some(run) = &mut self.run else { return };
        let count = run.findings.count();
        let size = run.findings.plan.size();
        let state = if self.is_behind {
            "The study updates when you release the slider.".to_owned()
        } else if run.is_running() {
            if button(ui, "Cancel", "Stop the study, and keep the points so far.") {
                run.cancel();
            }
            let width = (0.3 * ui.available_width()).min(12.0 * style::em(ui));
            let bar = egui::ProgressBar::new(count as f32 / size as f32).desired_width(width);
            ui.add(bar.desired_height(0.5 * style::em(ui)))
                .accessible_name("Progress of the study");
            format!("{count} of {size} points")
        } else if run.findings.is_complete() {
            "Click a point to load it.".to_owned()
        } else {
            let button = ui.add(primary_button(ui, "Run"));
            if button.on_hover_text("Solve every point of the study.").clicked() {
                run.start(worker, wake);
            }
            match count {
                0 => "This study takes a while.".to_owned(),
                _ => format!("Stopped after {count} of {size} points."),
            }
        };
        one_line(ui, RichText::new(state).weak());
    }
}
