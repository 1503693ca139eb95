//! What a key is: the name, the meaning and the place of one setting.

use super::{Slot, View};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum KeyGroup {
    Problem,
    Units,
    Drawing,
    /// What only these views use.
    Detail(&'static [View]),
    Transform,
    Alloy,
    Front,
    Load,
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
            Self::Detail(_) => "Single views",
            Self::Transform => "Transforming crystal",
            Self::Alloy => "Alloy",
            Self::Front => "Front with austenite",
            Self::Load => "Under load",
            Self::Micrograph => "Micrograph",
            Self::Staging => "Staging",
            Self::Study => "Study",
            Self::Page => "Exported figure",
        }
    }
}

pub(crate) struct KeyInfo {
    /// As a flag spells it.
    pub name: &'static str,
    pub group: KeyGroup,
    pub help: &'static str,
}

/// A setting whose value lies in a `T`, which is one section of the settings.
pub(crate) struct KeyOf<T> {
    pub info: KeyInfo,
    /// The range of a value may depend on the view.
    pub slot: fn(&mut T, View) -> Slot<'_>,
}

/// Declares each key of one section as a constant, from its group, name, help and place, and lists them.
macro_rules! declare_keys {
    ($list:ident: $section:ty; $($key:ident = ($group:expr, $name:literal, $help:literal, |$own:ident $(, $view:ident)?| $slot:expr),)+) => {
        $(pub(crate) const $key: $crate::subject::KeyOf<$section> = {

            use $crate::subject::{KeyInfo, KeyOf, Slot};
            let info = KeyInfo { name: $name, group: { use $crate::subject::KeyGroup::*; $group }, help: $help };
            KeyOf { info, slot: |$own, _view| { $(let $view = _view;)? $slot } }
        };)+

        pub(crate) static $list: &[$crate::subject::KeyOf<$section>] = &[$($key),+];
    };
}
pub(crate) use declare_keys;
