//! The views that there are.

use crate::notation::choice;
use crate::study::Study;

choice! {
    pub(crate) enum ViewKind {
        Needle = ("needle", "Needle"),
        Pattern = ("pattern", "Pattern"),
        History = ("history", "Optimiser's history"),
        Plots = ("plots", "Live plots"),
        Delta = ("delta", "Length against δ"),
        Length = ("length", "Energy against length"),
        Convergence = ("convergence", "Mesh convergence"),
        Theta = ("theta", "Needle against θ"),
        Map = ("map", "Map of δ and θ"),
        Rivals = ("rivals", "Rival needles"),
        Fork = ("fork", "When a fork pays"),
        Lattice = ("lattice", "Lattice"),
        Matrix = ("matrix", "Matrix space"),
        Psi = ("psi", "The map ψ"),
        Shape = ("shape", "Shape it yourself"),
        Profile = ("profile", "Along the needle"),
        Laminate = ("laminate", "A laminate's lean"),
        Strip = ("strip", "Why needles bend"),
        Narrowing = ("narrowing", "Why needles exist"),
        Costs = ("costs", "Why 1/δ"),
        Variants = ("variants", "Which variant tapers"),
        Branching = ("branching", "Why needles fork"),
        Ladder = ("ladder", "Error by mesh level"),
        Micrograph = ("micrograph", "Micrograph"),
    }
}

/// What a view asks of the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    /// It varies Lⁿ, the parabolas or the triangles.
    PapersNeedle,
    /// It solves other kinds, and so needs the element, optimiser and theory that they take.
    CommonMethod,
}

impl ViewKind {
    pub fn demand(self) -> Option<Demand> {
        match self {
            Self::Length | Self::Shape | Self::Costs | Self::Ladder => Some(Demand::PapersNeedle),
            Self::Rivals | Self::Fork | Self::Narrowing | Self::Variants | Self::Branching => {
                Some(Demand::CommonMethod)
            }
            _ => None,
        }
    }

    pub fn study(self) -> Option<Study> {
        match self {
            Self::Delta => Some(Study::Delta),
            Self::Length => Some(Study::Length),
            Self::Convergence => Some(Study::Convergence),
            Self::Theta => Some(Study::Theta),
            Self::Map => Some(Study::Map),
            Self::Rivals => Some(Study::Rivals),
            Self::Fork => Some(Study::Fork),
            _ => None,
        }
    }

    /// Whether it draws the solved crystal, and so can colour it.
    pub fn shows_crystal(self) -> bool {
        matches!(self, Self::Needle | Self::Pattern | Self::Matrix | Self::Shape | Self::Profile)
    }

    /// Whether it has a ring at the current settings, a cursor or handles.
    pub fn has_markers(self) -> bool {
        self.study().is_some()
            || matches!(
                self,
                Self::Plots
                    | Self::Lattice
                    | Self::Matrix
                    | Self::Shape
                    | Self::Profile
                    | Self::Costs
                    | Self::Micrograph
            )
    }

    /// What it shows, as the start of a caption.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Needle => {
                "A martensite needle in the reference and in the deformed configuration"
            }
            Self::Pattern => "The periodic pattern of needles, deformed",
            Self::History => {
                "The optimiser's iterates, from a straight wedge to the optimal needle"
            }
            Self::Plots => {
                "The needles that a slider has passed, and the iterates of the last solve"
            }
            Self::Delta => "The optimal needle length against the shear δ",
            Self::Length => {
                "The energy against the needle length, in finite and in linearised elasticity"
            }
            Self::Convergence => "The convergence of energy and shape as the mesh is refined",
            Self::Theta => "The needle against the volume fraction θ",
            Self::Map => "The needle over the plane of shear δ and volume fraction θ",
            Self::Rivals => "The energy of every kind of needle against the volume fraction θ",
            Self::Fork => "The elastic, surface and total energy against the length of a fork",
            Self::Lattice => "The two variants of the lattice, and how they fit along an interface",
            Self::Matrix => {
                "The wells and their rank-one connections, among the deformation gradients"
            }
            Self::Psi => "The mesh on its way from the computational domain to the deformed cell",
            Self::Shape => "A freely chosen needle, with its energy above that of the optimal one",
            Self::Laminate => "A stack of twins, and how its edge leans on average",
            Self::Strip => {
                "A strip with another share of variant 1, which turns to fit the laminate"
            }
            Self::Narrowing => "The strain at the block, as flat layers narrow to needles",
            Self::Costs => "The two costs of the slender law against the needle's length",
            Self::Variants => "A taper of variant 1 against a taper of variant 2",
            Self::Branching => {
                "A single needle against a forked one, with the energy of its surfaces"
            }
            Self::Ladder => "The error of the triangles in the energy, level by level",
            Self::Micrograph => "Computed needles laid over a micrograph",
            Self::Profile => "Thickness, lattice rotation and energy along the needle",
        }
    }
}
