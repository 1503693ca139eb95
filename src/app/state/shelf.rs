//! The marks and the scale of the pictures that are not open.

use micrograph::PictureId;

use crate::settings::{Carrier, FormatVersion, Settings, read_link};
use crate::subject::Need;
use crate::subject::micrograph::{MicrographOptions, Source};

const MAX_PICTURES: usize = 50;

/// The suffix of a stored link whose marks have been displaced by others.
const DISPLACED: &str = "&displaced";

/// What was set for each picture that has been open. The latest picture comes last.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Shelf {
    pictures: Vec<Shelved>,
    /// Marks that had to give way to those of a file or a link. The latest come last.
    displaced: Vec<Shelved>,
}

#[derive(Clone, Debug, PartialEq)]
struct Shelved {
    options: MicrographOptions,
    /// Whether this window shelved the picture, and did not only recall it.
    is_own: bool,
}

fn push(list: &mut Vec<Shelved>, options: &MicrographOptions) {
    let options = MicrographOptions { source: Source::None, page: None, ..options.clone() };
    list.retain(|shelved| shelved.options != options);
    list.drain(..list.len().saturating_sub(MAX_PICTURES - 1));
    list.push(Shelved { options, is_own: true });
}

impl Shelf {
    pub fn keep(&mut self, options: &MicrographOptions) {
        let known = self.pictures.iter().position(|shelved| shelved.options.id == options.id);
        if let Some(index) = known {
            self.pictures.remove(index);
        }
        // A picture with no marks is kept only to say that its marks are gone.
        if known.is_some() || (options.id.is_some() && options.has_marks()) {
            push(&mut self.pictures, options);
        }
    }

    /// What was set for a picture, apart from its file and its page.
    pub fn options_of(&self, id: Option<PictureId>) -> MicrographOptions {
        let found = self.pictures.iter().find(|shelved| shelved.options.id == id);
        found.map_or(MicrographOptions { id, ..Default::default() }, |found| found.options.clone())
    }

    /// Opens settings that have `arrived` over the user's `own`, and loses no mark of any picture.
    /// Also returns a sentence, if a picture had other marks than those that came.
    pub fn receive(
        &mut self,
        own: &Settings,
        arrived: &Settings,
        carrier: Carrier,
    ) -> (Settings, Option<&'static str>) {
        self.keep(&own.options.micrograph);
        let id = arrived.options.micrograph.id;
        let is_other =
            id.is_some() && id != own.options.micrograph.id && arrived.view.needs(Need::Micrograph);
        let shelved = if is_other {
            own.with(|draft| draft.options.micrograph = self.options_of(id)).ok()
        } else {
            None
        };
        let opened = arrived.over(shelved.as_ref().unwrap_or(own), carrier);
        let new = &opened.options.micrograph;
        let known = self.options_of(opened.options.micrograph.id);
        if !known.has_marks() || new.has_all_marks_of(&known) {
            return (opened, None);
        }
        // A link may be the user's own older bookmark, so it need not erase newer marks. Nor need a
        // file whose view does not show the picture.
        let may_keep = carrier == Carrier::Link || !opened.view.needs(Need::Micrograph);
        if may_keep && known.has_all_marks_of(new) {
            let kept =
                MicrographOptions { source: new.source.clone(), page: new.page, ..known.clone() };
            if let Ok(opened) = opened.with(|draft| draft.options.micrograph = kept) {
                return (opened, Some("The picture keeps the marks that you have added since."));
            }
        }
        push(&mut self.displaced, &known);
        let remark = "You had other marks on this picture. A button on the Micrograph screen brings them back.";
        (opened, Some(remark))
    }

    fn displaced_by(&self, shown: &MicrographOptions) -> Option<&MicrographOptions> {
        let mut all = self.displaced.iter().map(|shelved| &shelved.options);
        all.find(|other| other.id == shown.id && !shown.has_all_marks_of(other))
    }

    /// Whether the picture once had marks that it now lacks, until a file or a link replaced them.
    pub fn has_other_marks(&self, shown: &MicrographOptions) -> bool {
        self.displaced_by(shown).is_some()
    }

    /// The picture with those marks. The marks that are `shown` are shelved in their place.
    pub fn exchange(&mut self, shown: &MicrographOptions) -> MicrographOptions {
        let other = self.displaced_by(shown).unwrap_or(shown).clone();
        push(&mut self.displaced, &other);
        push(&mut self.displaced, shown);
        MicrographOptions { source: shown.source.clone(), page: shown.page, ..other }
    }

    /// Adds what this window has put there to the shelf that another may have stored since.
    pub fn add_to(&self, stored: &mut Self) {
        for shelved in self.pictures.iter().filter(|shelved| shelved.is_own) {
            stored.keep(&shelved.options);
        }
        for shelved in self.displaced.iter().filter(|shelved| shelved.is_own) {
            push(&mut stored.displaced, &shelved.options);
        }
    }

    /// Each picture in the form of a link.
    pub fn to_links(&self) -> Vec<String> {
        let link = |shelved: &Shelved| {
            let settings = Settings::default()
                .with(|draft| draft.options.micrograph = shelved.options.clone());
            settings.map(|settings| settings.to_link_in(Carrier::File))
        };
        let displaced = self.displaced.iter().flat_map(link).map(|link| link + DISPLACED);
        self.pictures.iter().flat_map(link).chain(displaced).collect()
    }

    pub fn from_links(links: &[String]) -> Self {
        let mut shelf = Self::default();
        for link in links {
            let (list, link) = match link.strip_suffix(DISPLACED) {
                Some(link) => (&mut shelf.displaced, link),
                None => (&mut shelf.pictures, link.as_str()),
            };
            let settings =
                Settings::salvaged(FormatVersion::CURRENT, &mut read_link(link)).settings;
            if settings.options.micrograph.id.is_some() {
                list.push(Shelved { options: settings.options.micrograph.clone(), is_own: false });
            }
        }
        shelf
    }
}
