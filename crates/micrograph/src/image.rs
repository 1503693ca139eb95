//! The user's picture, and what its file says of it.

use std::sync::Arc;

use base::picture::Picture;
use serde::{Deserialize, Serialize};

use crate::read::LostPages;

#[derive(Debug, Serialize, Deserialize)]
pub struct Micrograph {
    pub picture: Arc<Picture>,
    pub scale: Scale,
    /// How many pictures the file holds.
    pub pages: usize,
    pub lost_pages: Option<LostPages>,
    pub is_simulated: bool,
    /// The copies in the figures of formats 2 and 3 have none.
    pub id: Option<PictureId>,
}

/// Tells one picture from another, whatever their files are called.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct PictureId {
    /// The CRC-32 of the whole file.
    pub checksum: u32,
    /// From 1.
    pub page: usize,
}

impl Micrograph {
    /// What the user should know although the file opened, as a sentence.
    pub fn flaw(&self) -> Option<String> {
        self.lost_pages.as_ref().map(|lost| format!("The picture's file {lost}."))
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Scale {
    /// In nm.
    pub pixel_size: Option<f64>,
    /// Where that comes from, or why there is none.
    pub source: String,
}

impl PartialEq for Micrograph {
    fn eq(&self, other: &Self) -> bool {
        self.picture.id == other.picture.id
    }
}
