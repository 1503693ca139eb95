//! What the colour of a crystal shows.

use crate::notation::choice;

choice! {
    #[derive(Default)]
    pub(crate) enum Colouring {
        #[default]
        Variant = ("variant", "Variant"),
        Energy = ("energy", "Energy density"),
        Rotation = ("rotation", "Lattice rotation"),
        Stress = ("stress", "Stress"),
        Outline = ("outline", "Outline only"),
    }
}
