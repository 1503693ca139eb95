//! Following long work, and stopping it.

pub(crate) trait Watch: Sync {
    fn is_cancelled(&self) -> bool {
        false
    }

    /// The share that is done, and what is going on.
    fn progress(&self, _share: f32, _activity: &str) {}
}

/// Nobody.
impl Watch for () {}
