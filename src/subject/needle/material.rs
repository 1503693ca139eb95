//! What the needle is made of: the paper's sheet, or the current alloy.

use base::notation::choice;
use physics::alloy::TypedConstants;
use serde::{Deserialize, Serialize};

choice! {
    #[derive(Default)]
    pub(crate) enum NeedleMaterial {
        /// A thin sheet whose cube axes lie along its layers.
        #[default]
        Paper = ("paper", "The paper's"),
        /// The current alloy and twin.
        Alloy = ("alloy", "Alloy"),
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct MaterialOptions {
    pub kind: NeedleMaterial,
    /// Where they replace the material's own. For an alloy they repeat those that are set for it.
    pub constants: TypedConstants,
}
