//! What an exported figure carries, so that it can be opened again.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::settings::{Carrier, Settings};

pub(crate) struct Provenance {
    pub(super) settings: Settings,
    /// A copy of the micrograph, if the figure is of one.
    pub(super) picture: Option<Vec<u8>>,
}

impl Provenance {
    /// The settings that the figure uses.
    pub(super) fn toml(&self) -> String {
        self.settings.to_toml_in(Carrier::Figure)
    }

    /// For the formats that hold only text.
    pub(super) fn picture_as_text(&self) -> Option<String> {
        self.picture.as_ref().map(|bytes| BASE64_STANDARD.encode(bytes))
    }
}
