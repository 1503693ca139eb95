//! What a key is: the name, the meaning and the place of one setting.

use super::{Slot, View, Widget};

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
    /// As a flag spells it.
    pub name: &'static str,
    pub group: KeyGroup,
    pub help: &'static str,
    /// `None` if the window has no control of its own for it.
    pub widget: Option<Widget>,
}

/// A setting whose value lies in a `T`, which is one section of the settings.
pub(crate) struct KeyOf<T> {
    pub info: KeyInfo,
    /// The range of a value may depend on the view.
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
