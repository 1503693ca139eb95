//! A view's figure and its caption, with all that is done to every view alike.

use base::notation::format;
use figure::{Figure, Panel};
use physics::alloy::Elasticity;
use physics::model::Needle;
use physics::study::paper;

use super::{Format, FrameRule, Scene, Subject, View, staging};
use crate::subject::needle::crystal;

impl View {
    pub fn describe(&self, scene: &Scene<'_>) -> Figure {
        let Scene { options, format, .. } = *scene;
        // Panels are numbered as they stand on a wide page.
        let is_narrow = format.is_narrow && options.staging.panels.is_empty();
        let mut figure = (self.draw)(&Scene { format: Format { is_narrow, ..format }, ..*scene });
        if let Some(findings) = scene.findings()
            && Some(findings.plan.study) == self.study()
        {
            let failure = findings.failure().map(|error| error.to_string());
            let mut warning = findings.warning();
            // A few doubtful points among hundreds have their rings, and spoil nothing else.
            let doubtful = findings.solutions().filter(|point| point.is_doubtful()).count();
            if format.is_on_screen && (1..=findings.plan.size() / 100).contains(&doubtful) {
                figure.assumptions = warning.take().unwrap_or_default();
            }
            let sentences = [failure, warning, figure.notice.take()];
            figure.notice = format::paragraph(sentences.into_iter().flatten());
        }
        if self.example_warning(scene).is_some() {
            figure.remark = "The elastic constants are only an example, and so is every energy and stress here.";
        }
        staging::apply(&mut figure, scene);
        options.locks.apply(&mut figure);
        // On a page, the height follows the locked ranges, so that a series of figures has one size.
        let is_on_page = !format.is_on_screen && format.framed == FrameRule::Cell;
        if is_on_page && !options.locks.x.is_empty() {
            for panel in figure.panels_mut().filter(|panel| panel.role.shows_body()) {
                panel.fit_aspect(crystal::MAX_HEIGHT);
            }
        }
        figure
    }

    /// Names the alloy and the twin, if the view shows their needle.
    pub fn origin(&self, scene: &Scene<'_>) -> Option<String> {
        if self.subject() != Subject::Needle {
            return None;
        }
        scene.options.alloy.origin(scene.results.alloy()?, scene.parameters)
    }

    fn example_warning(&self, scene: &Scene<'_>) -> Option<String> {
        if self.uses_material() { scene.options.example_warning() } else { None }
    }

    fn shows_alloy_needle(&self, scene: &Scene<'_>) -> bool {
        self.uses_material() && scene.parameters.is_alloy()
    }

    /// A sentence on whose elastic constants an alloy's needle has.
    fn constants_in_words(&self, scene: &Scene<'_>) -> Option<String> {
        if let Some(warning) = self.example_warning(scene) {
            return Some(warning);
        }
        if !self.shows_alloy_needle(scene) {
            return None;
        }
        let known = Elasticity::preset_with(&scene.parameters.material)?;
        Some(format!("The elastic constants are those of {}.", known.specimen))
    }

    /// The parameters that the view holds fixed, and the alloy whose needle it shows.
    pub fn all_given(&self, scene: &Scene<'_>) -> Vec<String> {
        (self.given)(scene).into_iter().chain(self.origin(scene)).collect()
    }

    /// The parameters that the view holds fixed. Spaces within one of them do not break.
    pub fn footer(&self, scene: &Scene<'_>) -> String {
        let parts = self.all_given(scene).into_iter().map(|part| part.replace(' ', "\u{a0}"));
        parts.collect::<Vec<_>>().join("; ")
    }

    /// What the figure shows. Where panels have been left out, it names only those that are kept.
    fn subject_of(&self, scene: &Scene<'_>) -> String {
        let figure = self.describe(scene);
        if scene.options.staging.panels.is_empty()
            && figure.panels().any(|panel| panel.about.is_empty())
        {
            return self.summary.to_owned();
        }
        let words = |panel: &Panel| match panel.about {
            "" => format::capitalised(&panel.title.replace('\u{a0}', " ")),
            about => format::capitalised(about),
        };
        figure.panels().map(words).collect::<Vec<_>>().join(". ")
    }

    /// The whole caption. `panels` are sentences on the single panels, if those have letters.
    pub fn caption(&self, scene: &Scene<'_>, panels: Vec<String>) -> String {
        let given = self.all_given(scene).join("; ");
        let colon = if given.is_empty() { "" } else { ": " };
        let mut sentences = vec![format!("{}{colon}{given}.", self.subject_of(scene))];
        sentences.extend(panels);
        sentences.extend(self.caption_details(scene));
        sentences.push(self.credit(scene));
        sentences.join(" ")
    }

    /// What a caption says of the material, the colours and the results.
    pub fn caption_details(&self, scene: &Scene<'_>) -> Vec<String> {
        let mut sentences = Vec::new();
        if self.origin(scene).is_some() {
            let lattice = &scene.options.alloy.lattice;
            sentences.push(format!("That alloy has {}.", lattice.in_words().join(", ")));
        }
        sentences.extend(self.constants_in_words(scene));
        sentences.extend((self.details)(scene));
        if self.study().is_some() {
            sentences.extend(scene.findings().and_then(|findings| findings.warning()));
        }
        sentences
    }

    /// The last sentence of a caption, which names the program and cites the paper.
    pub fn credit(&self, scene: &Scene<'_>) -> String {
        let relation = if self.shows_alloy_needle(scene) {
            "which adds the stiffness of a real crystal to the model of"
        } else if self.is_papers && scene.parameters.needle == Needle::Paper {
            "after"
        } else {
            "which adds further kinds of needle to the model of"
        };
        let version = env!("CARGO_PKG_VERSION");
        match self.subject() {
            Subject::Needle | Subject::Micrograph => {
                format!("Computed with needles {version}, {relation} {}.", paper::CITATION)
            }
            Subject::Transform | Subject::Alloy => format!("Computed with needles {version}."),
        }
    }
}
