//! The user's picture and its fit, each made in the background.

use std::sync::{Arc, Mutex, PoisonError};

use crate::export;
use crate::figure::{Examined, Fitting, Outlined, Source, ViewKind};
use crate::micrograph::{Fit, Micrograph, Placed, Request};
use crate::notation::format;
use crate::platform::Link;
use crate::settings::Settings;
use crate::solve::Cancelled;
use crate::worker::{Derived, Task, Wake};

#[derive(Default)]
pub struct Examination {
    picture: Derived<(Source, usize), Examined>,
    /// By the picture's id.
    fit: Derived<(u64, Request), (Request, Arc<Fit>)>,
    iterate: Arc<Mutex<Vec<Placed>>>,
    /// Whether the user has asked for the running fit, so that the sliders should go to its result.
    is_asked: bool,
    /// Whether Fit keeps to the kind of needle that is chosen.
    pub keeps_kind: bool,
}

impl Examination {
    /// Shows a picture that has just been read. It inherits the marks only of one that has gone missing.
    pub fn take_in(&mut self, examined: Examined, settings: &mut Settings) {
        if self.failure().is_none() {
            settings.view.micrograph = Default::default();
            settings.view.unlock_axes();
        }
        settings.show(ViewKind::Micrograph);
        (settings.view.micrograph.source, settings.view.micrograph.page) =
            (examined.key.0.clone(), None);
        self.picture = Derived::known(examined.key.clone(), examined);
    }

    pub fn ask_for_fit(&mut self, settings: &mut Settings) {
        let chosen = Fitting::of(settings.parameters.needle).filter(|_| self.keeps_kind);
        let view = &mut settings.view.micrograph;
        (view.fitting, view.outlined) = (chosen.unwrap_or(Fitting::Best), Outlined::Fit);
        (self.fit, self.is_asked) = (Derived::default(), true);
    }

    pub fn follow(&mut self, settings: &mut Settings, wake: &Wake) {
        let view = &settings.view.micrograph;
        if view.source == Source::None {
            self.picture = Derived::default();
        } else if settings.view.kind == ViewKind::Micrograph {
            self.picture.replace(&view.key(), |key| {
                Task::start(wake, key, |key, _| export::open_picture(key))
            });
        } else {
            return;
        }
        let (Some(examined), Some(request)) =
            (self.picture.value(), view.request(settings.parameters.material))
        else {
            return (self.fit, self.is_asked) = (Derived::default(), false);
        };
        let has_arrived =
            self.fit.replace(&(examined.micrograph.picture.id, request), |(_, request)| {
                self.iterate = Arc::default();
                let iterate = Arc::clone(&self.iterate);
                let show = move |needles| {
                    *iterate.lock().unwrap_or_else(PoisonError::into_inner) = needles
                };
                Task::streaming(wake, (Arc::clone(&examined.micrograph), request), fit, show)
            });
        if has_arrived && std::mem::take(&mut self.is_asked) && view.outlined == Outlined::Fit {
            self.move_sliders(settings);
        }
    }

    fn move_sliders(&self, settings: &mut Settings) {
        let Some((kind, summary)) =
            self.fit.value().and_then(|(_, fit)| Some((fit.kind, fit.summary?)))
        else {
            return;
        };
        let values = [summary.delta, summary.theta].map(|mean| format::rounded(mean.value, 3));
        // A cell that the user has set may be too short for them, and then they stay.
        let moved = settings.parameters.with_needle(kind).with(|p| [p.delta, p.theta] = values);
        settings.parameters = moved.unwrap_or(settings.parameters);
    }

    pub fn examined(&self) -> Option<Examined> {
        let running = self
            .fit
            .task
            .as_ref()
            .map(|_| self.iterate.lock().unwrap_or_else(PoisonError::into_inner).clone());
        Some(Examined {
            fit: self.fit.value().cloned(),
            iterate: running.unwrap_or_default(),
            ..self.picture.value()?.clone()
        })
    }

    /// Why the picture of the settings did not open.
    pub fn failure(&self) -> Option<&String> {
        self.picture.result.as_ref()?.as_ref().err()
    }

    pub fn fit_failure(&self) -> Option<String> {
        self.fit.failure("The fit")
    }

    /// What the running fit is doing.
    pub fn activity(&self) -> Option<String> {
        self.fit.task.as_ref().map(|task| task.progress().1)
    }

    pub fn is_busy(&self) -> bool {
        self.picture.task.is_some() || self.fit.task.is_some()
    }
}

fn fit(
    (micrograph, request): (Arc<Micrograph>, Request),
    link: &Link<'_, Vec<Placed>>,
) -> Result<(Request, Arc<Fit>), Cancelled> {
    let fit = export::fit_picture(&micrograph, &request, link, &|needles| link.send(needles))?;
    Ok((request, fit))
}
