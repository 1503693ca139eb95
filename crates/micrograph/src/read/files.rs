//! Where pictures and their notes are read from.

use std::io::{self, Read};
use std::path::Path;

/// A disk, or the files that a web page has been given.
pub trait Files {
    /// The contents and their length, which is 0 for a pipe.
    fn open(&self, path: &Path) -> io::Result<(Box<dyn Read>, u64)>;

    /// Whether there is a file that can be read twice, as a pipe cannot.
    fn is_regular(&self, path: &Path) -> bool;
}
