//! What can go wrong with a crystal.

/// Why a crystal cannot be made, or cannot go on.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum TransformError {
    /// A number of the setup or of a leg is out of its range.
    #[error("{0}")]
    Refused(String),
    /// The steps blew up. The crystal is left in its last sound state, which is at this step.
    #[error(
        "the run became numerically unstable, and stopped at its last valid state, at step {0}"
    )]
    Unstable(u32),
}
