//! Watching a fit, and stopping it.

use crate::micrograph::placed::Placed;
use crate::model::Needle;

pub(crate) struct Follower<'a> {
    pub is_cancelled: &'a dyn Fn() -> bool,
    /// Gets the kind that is being tried, and its needles as they stand.
    pub iterate: &'a dyn Fn(Needle, Vec<Placed>),
}
