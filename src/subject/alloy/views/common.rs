//! What the views of an alloy share.

use crate::alloy::Alloy;
use crate::figure::{Figure, Panel, Span};
use crate::notation::format;
use crate::subject::alloy::tables;
use crate::subject::{Need, Scene, Subject, Topic, View};

pub(crate) const VIEW: View = View {
    topic: Topic { subject: Subject::Alloy, question: "What does my alloy do?" },
    needs: &[Need::Alloy],
    given: |scene| scene.options.alloy.lattice.in_words(),
    details: |scene| {
        let lattice = &scene.options.alloy.lattice;
        Vec::from_iter(lattice.is_preset().then(|| {
            format!("Source of the lattice parameters: {}", lattice.preset.lattice().source)
        }))
    },
    tables: &[tables::TWINS, tables::TWINS_JSON],
    ..View::PLAIN
};

/// The figure of the alloy with its warnings, or a blank one that says what is wrong.
pub(crate) fn with_alloy(scene: &Scene<'_>, draw: impl FnOnce(&Alloy) -> Option<Figure>) -> Figure {
    let blank = |notice| Figure {
        notice,
        ..Figure::stack(vec![Panel::sketch("", Span(0.0, 2.0), Span(0.0, 1.0))])
    };
    match &scene.results.alloy {
        Some(Ok(alloy)) => match draw(alloy) {
            Some(figure) => Figure {
                notice: Some(alloy.warnings().join(" ")).filter(|text| !text.is_empty()),
                ..figure
            },
            None => blank(Some("No two variants of this alloy form a twin.".to_owned())),
        },
        Some(Err(error)) => blank(Some(format::sentence(error))),
        None => blank(None),
    }
}
