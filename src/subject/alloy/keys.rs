//! The keys of a real alloy.

use super::{AlloyOptions, alloy_limits};
use crate::alloy::{AlloyPreset, Edge, Stretch, UnitCell};
use crate::notation::{Limits, ValueError, fold};
use crate::subject::{Typed, declare_keys};

declare_keys! {
    ALLOY_KEYS: AlloyOptions;
    ALLOY = (Alloy, "alloy", "An alloy whose lattice parameters ship with the program", |d| Slot::Other(&mut d.lattice.preset)),
    PARENT = (Alloy, "parent", "The edge of the cubic austenite", |d| Slot::Other(&mut d.lattice.parent)),
    CELL = (Alloy, "cell", "The martensite's lattice parameters", |d| Slot::Other(&mut d.lattice.cell)),
    STRETCH = (Alloy, "stretch", "The stretch tensor U, in place of the lattice parameters", |d| Slot::Other(&mut d.lattice.stretch)),
    TWIN = (Alloy, "twin", "A twin's number in the table; auto is the first that fits austenite", |d| Slot::Count(&mut d.twin, Limits::whole(1, 46))),
    VARIANT = (Alloy, "variant", "The variant that is drawn", |d| Slot::Number(&mut d.variant, alloy_limits::VARIANT)),
    PLATE_THETA = (Alloy, "plate-theta", "The twinned plate's θ; auto is the one that fits austenite", |d| Slot::Optional(&mut d.plate_theta, Limits::SHARE)),
    AZIMUTH = (Alloy, "azimuth", "From which side the solids are seen, in degrees", |d| Slot::Number(&mut d.azimuth, alloy_limits::AZIMUTH)),
    ELEVATION = (Alloy, "elevation", "From how high the solids are seen, in degrees", |d| Slot::Number(&mut d.elevation, alloy_limits::ELEVATION)),
}

/// Each of these may be `auto`, which leaves it to the preset.
macro_rules! typed_or_auto {
    ($($name:ty),+) => {$(
        impl Typed for Option<$name> {
            fn text(&self) -> String {
                self.map_or_else(|| "auto".to_owned(), |value| value.to_string())
            }

            fn allowed(&self) -> String {
                format!("{}; or auto", <$name>::ALLOWED)
            }

            fn set(&mut self, text: &str) -> Result<(), ValueError> {
                let is_given = !matches!(fold(text).as_str(), "" | "auto" | "none");
                *self = is_given.then(|| <$name>::parse(text)).transpose()?;
                Ok(())
            }
        }
    )+};
}

typed_or_auto!(Edge, UnitCell, Stretch);

impl Typed for AlloyPreset {
    fn text(&self) -> String {
        self.record().id.clone()
    }

    fn allowed(&self) -> String {
        Self::ids()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = Self::named(text)
            .ok_or_else(|| ValueError::new(text, "is not a known alloy", Self::ids()))?;
        Ok(())
    }
}
