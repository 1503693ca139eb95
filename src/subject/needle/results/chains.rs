//! The index of each chain of points within a study, in the order of its plan.

/// The chain of the studies of δ and θ, which have only one.
pub(crate) const ONLY: usize = 0;

/// The study of held lengths, in the linearised theory.
pub(crate) const LINEARISED: usize = 1;

// The study of convergence.
pub(crate) const CUBICS: usize = 0;
pub(crate) const TRIANGLES_DOWN: usize = 1;
pub(crate) const TRIANGLES_UP: usize = 2;

// The study of forks.
pub(crate) const UNFORKED: usize = 0;
pub(crate) const FORKS: usize = 1;
