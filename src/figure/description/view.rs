//! What the user has chosen to look at.

use super::axis::Span;
use crate::model::{Cell, Parabolas, Parameters, Place, Units};
use crate::notation::choice;
use crate::study::Study;

/// The range of each number.
pub(crate) mod limits {
    use crate::notation::Limits;

    pub const VERTICAL_SCALE: Limits = Limits::new(1.0, 10.0);
    pub const INTERFACE_ANGLE: Limits = Limits::new(0.0, 180.0);
    pub const PSI_STAGE: Limits = Limits::new(0.0, 4.0);
    pub const CURSOR_ALONG: Limits = Limits::new(-1.0, 2.0);
    pub const CURSOR_ACROSS: Limits = Limits::new(-1.0, 1.0);
    pub const OWN_LENGTH: Limits = Limits::new(0.2, 1.7);
    pub const OWN_OFFSET: Limits = Limits::new(0.0, 1.0);
    pub const OWN_BULGE: Limits = Limits::new(-0.5, 1.2);
}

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
    }
}

/// What a view asks of the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Demand {
    /// It varies Lⁿ or the parabolas.
    PapersNeedle,
    /// It solves other kinds, and so needs the element, optimiser and theory that they take.
    CommonMethod,
}

impl ViewKind {
    pub fn demand(self) -> Option<Demand> {
        match self {
            Self::Length | Self::Shape => Some(Demand::PapersNeedle),
            Self::Rivals | Self::Fork => Some(Demand::CommonMethod),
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
        !matches!(self, Self::Needle | Self::Pattern | Self::History | Self::Psi)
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
            Self::Profile => "Thickness, lattice rotation and energy along the needle",
        }
    }
}

choice! {
    pub(crate) enum Colouring {
        Variant = ("variant", "Variant"),
        Energy = ("energy", "Energy density"),
        Rotation = ("rotation", "Lattice rotation"),
        Stress = ("stress", "Stress"),
        Outline = ("outline", "Outline only"),
    }
}

choice! {
    pub(crate) enum MapQuantity {
        Length = ("length", "Length × δ"),
        Energy = ("energy", "Energy"),
        Bending = ("bending", "Bending"),
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct View {
    pub kind: ViewKind,
    pub colouring: Colouring,
    pub vertical_scale: f64,
    pub shows_mesh: bool,
    pub shows_labels: bool,
    pub shows_lattice: bool,
    /// Whether the history shows both optimisers.
    pub compares_optimizers: bool,
    pub map_quantity: MapQuantity,
    /// Locked ranges, panel by panel.
    pub x_ranges: Vec<Option<Span>>,
    pub y_ranges: Vec<Option<Span>>,
    pub colour_range: Option<Span>,
    /// In degrees from e₁.
    pub interface_angle: f64,
    /// From 0, the computational domain, to 4, the deformed cell.
    pub psi_stage: f64,
    pub cursor: Place,
    pub own_shape: OwnShape,
    pub units: Units,
}

impl Default for View {
    fn default() -> Self {
        Self {
            kind: ViewKind::Needle,
            colouring: Colouring::Variant,
            vertical_scale: 4.0,
            shows_mesh: false,
            shows_labels: true,
            shows_lattice: false,
            compares_optimizers: false,
            map_quantity: MapQuantity::Length,
            x_ranges: Vec::new(),
            y_ranges: Vec::new(),
            colour_range: None,
            interface_angle: 30.0,
            psi_stage: 3.0,
            cursor: Place { along: 0.3, across: -0.5 },
            own_shape: OwnShape { length: 0.5, offset: 0.5, bulge_bottom: 0.0, bulge_top: 0.0 },
            units: Units::default(),
        }
    }
}

impl View {
    pub fn is_zoomed(&self) -> bool {
        self.x_ranges.iter().chain(&self.y_ranges).any(Option::is_some)
    }

    pub fn unlock_axes(&mut self) {
        self.x_ranges.clear();
        self.y_ranges.clear();
    }
}

/// A needle of the user's making, in terms that suit every δ and θ.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct OwnShape {
    /// Lⁿ as a multiple of the nominal length.
    pub length: f64,
    /// Δ/θ.
    pub offset: f64,
    /// How far each face bows outward: 0 is straight, ½ meets the laminate tangentially.
    pub bulge_bottom: f64,
    pub bulge_top: f64,
}

impl OwnShape {
    /// The share of its thickness that each variant must keep.
    const MARGIN: f64 = 0.3;

    pub fn of(parabolas: &Parabolas, parameters: &Parameters) -> Self {
        Self {
            length: limits::OWN_LENGTH.clamp(parabolas.length / parameters.nominal_length()),
            offset: limits::OWN_OFFSET.clamp(parabolas.offset),
            bulge_bottom: limits::OWN_BULGE.clamp(parabolas.bulge_bottom),
            bulge_top: limits::OWN_BULGE.clamp(parabolas.bulge_top),
        }
    }

    /// Its faces, drawn back toward a straight wedge if they are not valid for these parameters.
    pub fn parabolas(&self, parameters: &Parameters) -> Parabolas {
        let straight = Self { bulge_bottom: 0.0, bulge_top: 0.0, ..*self };
        straight.toward(self, parameters).unchecked(parameters)
    }

    pub fn cell(&self, parameters: &Parameters) -> Cell {
        Cell::new(parameters, &self.parabolas(parameters).design())
    }

    /// As far toward `wanted` as the shape stays valid.
    pub fn toward(&self, wanted: &Self, parameters: &Parameters) -> Self {
        let at = |t: f64| Self {
            bulge_bottom: wanted.bulge_bottom + t * (self.bulge_bottom - wanted.bulge_bottom),
            bulge_top: wanted.bulge_top + t * (self.bulge_top - wanted.bulge_top),
            ..*wanted
        };
        let is_valid =
            |shape: &Self| shape.unchecked(parameters).leave(Self::MARGIN, parameters.theta);
        (0..200).map(|step| at(f64::from(step) / 200.0)).find(is_valid).unwrap_or(at(1.0))
    }

    fn unchecked(&self, parameters: &Parameters) -> Parabolas {
        let wanted = parameters.held_length().unwrap_or(self.length * parameters.nominal_length());
        let length = wanted.min(parameters.longest_needle());
        let Self { offset, bulge_bottom, bulge_top, .. } = *self;
        Parabolas { offset, length, bulge_bottom, bulge_top }
    }
}
