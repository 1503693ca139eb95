//! What the views of an alloy share.

use base::notation::format;
use figure::{ClickTarget, Figure, Ink, Mark, MarkLayer, Panel, Span, Symbol, Vec2};
use physics::alloy::{Alloy, Twin};

use crate::subject::alloy::{Lattice, tables};
use crate::subject::{Need, Scene, Subject, Topic, View};

pub(crate) const VIEW: View = View {
    topic: Topic { subject: Subject::Alloy, question: "What does my alloy do?" },
    needs: &[Need::Alloy],
    given,
    details: |scene| source(scene).into_iter().collect(),
    tables: &[tables::TWINS, tables::SOLUTIONS, tables::TWINS_JSON],
    ..View::PLAIN
};

/// What a click on a point of a panel chooses.
pub(crate) enum Pick {
    Variant(usize),
    /// A habit plane, and one of its plates.
    Solution {
        habit: usize,
        number: usize,
    },
    /// A twin, and one of its habit planes.
    Plane {
        twin: u32,
        habit: u8,
    },
    Alloy {
        lattice: Box<Lattice>,
        name: String,
        tooltip: String,
    },
}

impl Pick {
    pub fn at(self, point: Vec2) -> ClickTarget {
        ClickTarget::new(point, self)
    }
}

impl<'a> Scene<'a> {
    /// The alloy's chosen twin, and its number.
    pub fn twin(&self) -> Option<(u32, &'a Twin)> {
        self.options.alloy.twin(self.results.alloy()?)
    }
}

/// The alloy's name and lattice, as parts of a caption.
pub(crate) fn name_and_lattice(scene: &Scene<'_>) -> Vec<String> {
    let options = &scene.options.alloy;
    options.own_name().into_iter().chain(options.lattice.in_words()).collect()
}

/// The alloy's name and lattice, with the twin and the habit plane.
pub(crate) fn given(scene: &Scene<'_>) -> Vec<String> {
    let options = &scene.options.alloy;
    let mut parts = name_and_lattice(scene);
    parts.extend(scene.results.alloy().and_then(|alloy| options.twin_in_words(alloy)));
    if let Some((_, twin)) = scene.twin()
        && twin.fraction().is_some()
    {
        parts.push(format!("habit plane {}", options.habit_index(twin) + 1));
    }
    parts
}

/// The caption's parts for a view that shows no twin. They name one only if the user has chosen it.
pub(crate) fn given_of_lattice(scene: &Scene<'_>) -> Vec<String> {
    if scene.options.alloy.twin.is_some() { given(scene) } else { name_and_lattice(scene) }
}

/// Marks where the current settings lie on a chart, if they do.
pub(crate) fn mark_current(panel: &mut Panel, at: Option<Vec2>) -> &mut MarkLayer {
    let points = at.into_iter().collect();
    panel.add_pointer("current", Mark::Points(points, Ink::Highlight, Symbol::Marker))
}

pub(crate) fn source(scene: &Scene<'_>) -> Option<String> {
    let lattice = &scene.options.alloy.lattice;
    lattice
        .is_preset()
        .then(|| format!("Source of the lattice parameters: {}", lattice.preset.lattice().source))
}

pub(crate) fn blank() -> Figure {
    Figure::stack(vec![Panel::sketch("", Span(0.0, 2.0), Span(0.0, 1.0))])
}

/// The figure of the alloy with its warnings, or a blank one that says what is wrong.
pub(crate) fn with_alloy(scene: &Scene<'_>, draw: impl FnOnce(&Alloy) -> Option<Figure>) -> Figure {
    let blank = |notice| Figure { notice, ..blank() };
    match &scene.results.alloy {
        Some(Ok(alloy)) => match draw(alloy) {
            Some(mut figure) => {
                let sentences =
                    figure.notice.take().into_iter().chain(alloy.warnings().iter().cloned());
                Figure { notice: format::paragraph(sentences), ..figure }
            }
            None => blank(Some("No two variants of this alloy form a twin.".to_owned())),
        },
        Some(Err(error)) => blank(Some(format::sentence(error))),
        None => blank(None),
    }
}
