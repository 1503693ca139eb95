//! What an exported figure carries, so that it can be opened again.

use base64::prelude::{BASE64_STANDARD, Engine};
use tiff::tags::Tag;

use crate::settings::Settings;

/// The XML namespace of both in an SVG.
pub(super) const NAMESPACE: &str = "urn:martensite-needles:settings";

/// The names of the two PNG text chunks.
pub(super) const SETTINGS_KEYWORD: &str = "needles-settings";
pub(super) const PICTURE_KEYWORD: &str = "needles-picture";

/// The two TIFF tags, from the range that is free for private use.
pub(super) const SETTINGS_TAG: Tag = Tag::Unknown(65_123);
pub(super) const PICTURE_TAG: Tag = Tag::Unknown(65_124);

pub(crate) struct Provenance {
    pub(super) settings: Settings,
    /// A copy of the micrograph, if the figure is of one.
    pub(super) picture: Option<Vec<u8>>,
}

impl Provenance {
    /// For the formats that hold only text.
    pub(super) fn picture_as_text(&self) -> Option<String> {
        self.picture.as_ref().map(|bytes| BASE64_STANDARD.encode(bytes))
    }
}

/// An editor may have broken the text into lines.
pub(super) fn picture_from_text(text: &str) -> Result<Vec<u8>, base64::DecodeError> {
    BASE64_STANDARD.decode(text.split_whitespace().collect::<String>())
}
