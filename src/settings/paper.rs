//! The settings that reproduce each of the paper's figures.

use super::Settings;
use crate::figure::{View, ViewKind};
use crate::model::{Model, Parameters};
use crate::notation::choice;
use crate::study::Sweep;
use crate::study::paper::{DELTA_CELL, LINEAR_CELL};

choice! {
    pub(crate) enum PaperFigure {
        Matrices = ("1c", "Figure 1(c): matrix space"),
        Pattern = ("2a", "Figure 2(a): the pattern"),
        Needle = ("2b", "Figure 2(b, c): one needle"),
        Lengths = ("3", "Figure 3: length against δ"),
        Linear = ("4", "Figure 4: linearised energy"),
        Map = ("5", "Figure 5: the map ψ"),
        Convergence = ("6", "Figure 6: convergence"),
    }
}

impl Settings {
    /// The paper's crystal and cell for one figure, on the default mesh.
    pub fn reproduce(&mut self, figure: PaperFigure) {
        let (kind, cell) = match figure {
            PaperFigure::Matrices => (ViewKind::Matrix, None),
            PaperFigure::Pattern => (ViewKind::Pattern, None),
            PaperFigure::Needle => (ViewKind::Needle, None),
            PaperFigure::Lengths => (ViewKind::Delta, Some(DELTA_CELL)),
            PaperFigure::Linear => (ViewKind::Length, Some(LINEAR_CELL)),
            PaperFigure::Map => (ViewKind::Psi, None),
            PaperFigure::Convergence => (ViewKind::Convergence, None),
        };
        let parameters = Parameters::default().with(|p| {
            (p.cell_length, p.left_length) = cell.unzip();
            if figure == PaperFigure::Linear {
                p.model = Model::Linear;
            }
        });
        self.parameters = parameters.unwrap_or_default();
        self.view = View { kind, units: self.view.units, ..View::default() };
        self.sweep = Sweep::default();
    }
}
