//! The views of the needle, in one folder for each question of the menu, and the paper's figures among them.

pub(crate) mod look;
pub(crate) mod method;
pub(crate) mod reasons;
pub(crate) mod studies;
pub(crate) mod twins;

use base::notation::choice;
use physics::model::{Inputs, Model};
use physics::study::paper::{DELTA_CELL, LINEAR_CELL};

use crate::subject::needle::{given, tables};
use crate::subject::{Subject, Table, Topic, View};

const STUDY_TABLES: &[Table] = &[tables::STUDY, tables::PROFILES, tables::HISTORY, tables::MESH];

/// What a view under this question has, unless it says otherwise.
const fn answering(question: &'static str) -> View {
    View {
        topic: Topic { subject: Subject::Needle, question },
        given: |scene| given::all_but(scene, &[]),
        is_papers: true,
        tables: &[tables::PROFILES, tables::HISTORY, tables::MESH],
        ..View::PLAIN
    }
}

choice! {
    /// A figure of the paper.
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

impl PaperFigure {
    /// The figure's view and problem, with the paper's crystal and cell, on the default mesh.
    pub fn view_and_inputs(self) -> (View, Inputs) {
        let (view, cell) = match self {
            Self::Matrices => (twins::matrix::VIEW, None),
            Self::Pattern => (look::pattern::VIEW, None),
            Self::Needle => (look::close_up::VIEW, None),
            Self::Lengths => (studies::delta::VIEW, Some(DELTA_CELL)),
            Self::Linear => (studies::length::VIEW, Some(LINEAR_CELL)),
            Self::Map => (method::psi::VIEW, None),
            Self::Convergence => (method::convergence::VIEW, None),
        };

        let mut inputs = Inputs::default();
        (inputs.cell_length, inputs.left_length) = cell.unzip();
        if self == Self::Linear {
            inputs.model = Model::Linear;
        }
        (view, inputs)
    }
}
