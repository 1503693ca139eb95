//! How a setting is declared: its key, and the control that the window offers for it.

use base::notation::Limits;
use serde::Serialize;

use super::{Slot, View};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum KeyGroup {
    Problem,
    Units,
    Drawing,
    /// What only the views use that offer or name it.
    Detail,
    Transform,
    Alloy,
    Front,
    Load,
    /// What is known of the alloy under load.
    Measured,
    Micrograph,
    Staging,
    Study,
    Page,
}

impl KeyGroup {
    pub fn title(self) -> &'static str {
        match self {
            Self::Problem => "Problem",
            Self::Units => "Real units",
            Self::Drawing => "View",
            Self::Detail => "Single views",
            Self::Transform => "Transforming crystal",
            Self::Alloy => "Alloy",
            Self::Front => "Front with austenite",
            Self::Load | Self::Measured => "Under load",
            Self::Micrograph => "Micrograph",
            Self::Staging => "Staging",
            Self::Study => "Study",
            Self::Page => "Exported figure",
        }
    }
}

pub(crate) struct KeyInfo {
    /// The key's name, as a flag spells it.
    pub name: &'static str,
    pub group: KeyGroup,
    pub help: &'static str,
    /// The key's control, or `None` if the window has no control of its own for it.
    pub widget: Option<Widget>,
}

/// A setting whose value lies in a `T`, which is one section of the settings.
pub(crate) struct KeyOf<T> {
    pub info: KeyInfo,
    /// Finds the value within its section. The range of a value may depend on the view.
    pub slot: fn(&mut T, View) -> Slot<'_>,
}

/// Declares the keys of one section, and lists them. Each has a group, a name, a help text and a
/// place with its range. After `=>` comes its widget, if the window shows one.
///
/// That is all that the flag, the help, files, links and the control of a setting need.
macro_rules! declare_keys {
    ($list:ident: $section:ty; $(
        $key:ident = ($group:ident, $name:literal, $help:literal, |$own:ident $(, $view:ident)?| $slot:expr)
        $(=> $widget:expr)?,
    )+) => {
        $(pub(crate) const $key: $crate::subject::KeyOf<$section> = {
            #[allow(unused_imports, reason = "not every key has a widget")]
            use $crate::subject::{KeyGroup, KeyInfo, KeyOf, Slot, Travel::*, Widget};
            let widgets: &[Widget] = &[$($widget)?];
            let widget = widgets.first().copied();
            let info = KeyInfo { name: $name, group: KeyGroup::$group, help: $help, widget };
            KeyOf { info, slot: |$own, _view| { $(let $view = _view;)? $slot } }
        };)+

        #[allow(dead_code, reason = "not every key is offered by a view")]
        impl $crate::subject::Control {
            $(pub(crate) const $key: Self = Self($name);)+
        }

        pub(crate) static $list: &[$crate::subject::KeyOf<$section>] = &[$($key),+];
    };
}
pub(crate) use declare_keys;

/// A control, by the name that a lesson gives it. Most belong to one key and have its name:
/// `declare_keys!` makes the constant `Control::DELTA` for the key `DELTA`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize)]
pub(crate) struct Control(pub &'static str);

/// How the window shows a control.
#[derive(Clone, Copy)]
pub(crate) struct Widget {
    pub label: &'static str,
    pub tip: &'static str,
    /// How the slider moves. It is `None` if there is no slider, or if the slider's range depends
    /// on other settings.
    pub travel: Option<Travel>,
    pub is_large: bool,
    /// The width of the control's box, in font sizes.
    pub width: f32,
    /// How many decimals the box shows, if not all.
    pub decimals: Option<usize>,
}

/// How a slider spreads its values.
#[derive(Clone, Copy)]
pub(crate) enum Travel {
    /// In steps of this size.
    Even(f64),
    /// The same, over a part of the key's range.
    Within(Limits, f64),
    /// The whole numbers from 1 to this.
    Whole(u32),
    /// Logarithmically.
    Log,
    /// The same, over a part of the key's range.
    LogWithin(Limits),
}

impl Widget {
    pub const fn new(label: &'static str, tip: &'static str) -> Self {
        Self { label, tip, travel: None, is_large: false, width: 5.0, decimals: None }
    }

    pub const fn slider(self, travel: Travel) -> Self {
        Self { travel: Some(travel), ..self }
    }

    pub const fn large(self) -> Self {
        Self { is_large: true, width: 6.6, ..self }
    }

    pub const fn wide(self, width: f32) -> Self {
        Self { width, ..self }
    }

    pub const fn decimals(self, count: usize) -> Self {
        Self { decimals: Some(count), ..self }
    }
}

/// Declares each control that has no key, with its name, its label and its tooltip.
macro_rules! keyless_controls {
    ($($control:ident = ($name:literal, $label:literal, $tip:literal),)+) => {
        impl Control {
            $(pub const $control: Self = Self($name);)+

            pub const KEYLESS: &[(Self, Widget)] = &[$((Self::$control, Widget::new($label, $tip))),+];
        }
    };
}

keyless_controls! {
    METHOD = ("method", "Model and method", "The element, the theory of elasticity and the optimiser."),
    GLOW = ("glow", "Show the strain energy", "Let the crystal glow where it stores energy."),
    GRID = ("grid", "Seed, friction and grid", "The random defects, how easily boundaries move, and how fine the grid is."),
    SHADING = ("shading", "Colour", "What the colour of the crystal shows."),
    PLAY = ("play", "Play", "Let time run."),
    SOLIDS = ("solids", "Atoms and exaggeration", "Which atoms are drawn, and how far the strain is exaggerated."),
    CONSTANTS = ("constants", "Elastic constants and mesh", "The elastic constants that austenite and both variants share, and how fine the mesh is."),
    MEASURED = ("measured", "Type measured values", "The transformation temperatures and the latent heat. For a wire, also type its strain and its slope."),
    REVEAL = ("reveal", "Uncover", "Show what is hidden in the picture."),
    MACROTWIN = ("macrotwin", "See it in a whole crystal", "Watch rows of such needles form where two laminates meet, on the Transform screen."),
    PULL = ("pull", "Pull the needle", "Pull it out of shape, and let go."),
    LET_GO = ("let-go", "Let go", "Run the optimiser from this shape, and watch it settle."),
}

impl Control {
    /// All that sets the problem.
    pub const PROBLEM: &[Self] =
        &[Self::DELTA, Self::THETA, Self::LEVEL, Self::NEEDLE, Self::MATERIAL, Self::METHOD];
    /// All that sets the problem, with this control after δ and θ. Those two come first in every
    /// view, so that their sliders never move.
    pub const fn and_problem(self) -> [Self; 7] {
        [Self::DELTA, Self::THETA, self, Self::LEVEL, Self::NEEDLE, Self::MATERIAL, Self::METHOD]
    }

    /// All that sets the problem, and then this control.
    pub const fn after_problem(self) -> [Self; 7] {
        [Self::DELTA, Self::THETA, Self::LEVEL, Self::NEEDLE, Self::MATERIAL, Self::METHOD, self]
    }

    /// The controls that have no plain slider or switch, and yet take little room.
    pub const SMALL: &[Self] = &[
        Self::COLOUR,
        Self::SHADING,
        Self::MODEL,
        Self::LET_GO,
        Self::LOADING,
        Self::STRAIN_OF,
        Self::MAP_QUANTITY,
        Self::PLATE_THETA,
        Self::PLANE_ANGLE,
        Self::ZOOM,
        Self::TEST_TEMPERATURE,
        Self::TEST_STRESS,
        Self::FORK_LENGTH,
        Self::MESH,
        Self::LATTICE,
        Self::LABELS,
    ];

    /// The same as [`Self::DRAWING`], for a picture that has labels.
    pub const LABELLED: &[Self] =
        &[Self::COLOUR, Self::VERTICAL_SCALE, Self::MESH, Self::LATTICE, Self::LABELS];
    /// The ways to draw the solved crystal.
    pub const DRAWING: &[Self] = &[Self::COLOUR, Self::VERTICAL_SCALE, Self::MESH, Self::LATTICE];
}
