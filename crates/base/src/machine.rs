//! What a computation may ask of the machine. A browser allows less than a desktop.

const IS_BROWSER: bool = cfg!(target_family = "wasm");

/// Whether vector instructions come with one that multiplies and adds.
pub const VECTORS_FUSE: bool = !IS_BROWSER;

// A tablet grants a page about a gigabyte, and the browser's limits keep within that.

/// The size of the largest mesh.
pub const MAX_UNKNOWNS: usize = if IS_BROWSER { 300_000 } else { usize::MAX };
/// The size of the largest micrograph.
pub const MAX_MEGAPIXELS: u64 = if IS_BROWSER { 70 } else { 1000 };
/// The size of the largest file of a micrograph.
pub const MAX_MEGABYTES: u64 = if IS_BROWSER { 300 } else { 4096 };

/// The end of a message about one of those limits.
pub const LIMIT_HINT: &str =
    if IS_BROWSER { " in a browser; the desktop program takes more" } else { "" };
