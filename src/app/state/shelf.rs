//! The marks and the scale of the pictures that are not open.

use crate::micrograph::PictureId;
use crate::settings::{FormatVersion, Settings, read_link};
use crate::subject::micrograph::{MicrographOptions, Source};

const MOST_PICTURES: usize = 50;

/// The latest picture comes last.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Shelf(Vec<Shelved>);

#[derive(Clone, Debug, PartialEq)]
struct Shelved {
    options: MicrographOptions,
    /// Whether this window put it there, and did not only recall it.
    is_own: bool,
}

impl Shelf {
    pub fn keep(&mut self, options: &MicrographOptions) {
        let known = self.0.iter().position(|shelved| shelved.options.id == options.id);
        // A picture with no marks is kept only to say that its marks are gone.
        if known.map(|index| self.0.remove(index)).is_some()
            || (options.id.is_some() && options.has_marks())
        {
            let options = MicrographOptions { source: Source::None, page: None, ..options.clone() };
            self.0.drain(..self.0.len().saturating_sub(MOST_PICTURES - 1));
            self.0.push(Shelved { options, is_own: true });
        }
    }

    /// What was set for a picture, apart from its file and its page.
    pub fn options_of(&self, id: Option<PictureId>) -> MicrographOptions {
        let found = self.0.iter().find(|shelved| shelved.options.id == id);
        found.map_or(MicrographOptions { id, ..Default::default() }, |found| found.options.clone())
    }

    /// Adds what this window has put there to the shelf that another may have stored since.
    pub fn add_to(&self, stored: &mut Self) {
        self.0
            .iter()
            .filter(|shelved| shelved.is_own)
            .for_each(|shelved| stored.keep(&shelved.options));
    }

    /// Each picture in the form of a link.
    pub fn to_links(&self) -> Vec<String> {
        let settings = |shelved: &Shelved| {
            Settings::default().with(|draft| draft.options.micrograph = shelved.options.clone())
        };
        self.0.iter().flat_map(settings).map(|settings| settings.to_link()).collect()
    }

    pub fn from_links(links: &[String]) -> Self {
        let read = |link: &String| {
            let ((settings, _), _) =
                Settings::salvaged(FormatVersion::CURRENT, &mut read_link(link));
            settings.options.micrograph.clone()
        };
        let known = links.iter().map(read).filter(|options| options.id.is_some());
        Self(known.map(|options| Shelved { options, is_own: false }).collect())
    }
}
