//! What the colour of a crystal shows.

use base::notation::choice;

choice! {
    #[derive(Default)]
    pub(crate) enum Colouring {
        #[default]
        Variant = ("variant", "Variant"),
        Energy = ("energy", "Energy density"),
        Rotation = ("rotation", "Lattice rotation"),
        Stress = ("stress", "Stress"),
        Outline = ("outline", "Outline only"),
        OutOfPlane = ("out-of-plane", "Out of the plane"),
    }
}

impl Colouring {
    /// Whether it shows an energy or a stress, which is only as good as the elastic constants.
    pub fn rests_on_constants(self) -> bool {
        matches!(self, Self::Energy | Self::Stress)
    }

    /// Those that a crystal with only two displacements can show.
    pub const IN_PLANE: &[Self] =
        &[Self::Variant, Self::Energy, Self::Rotation, Self::Stress, Self::Outline];
}
