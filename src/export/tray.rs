//! The files of a tray: its composed figure with its caption, and its lesson.

use std::path::Path;

use base::watch::Watch;
use figure::write::Enclosure;
use micrograph::copy;

use super::ExportKind;
use super::compose::{Composition, Piece, common_given};
use crate::lesson::lesson_text;
use crate::settings::{Carrier, Kept, Settings};
use crate::subject::WorkError;

impl Composition {
    /// A caption that names once what the panels have in common, and then what differs for each.
    pub fn caption(&self) -> String {
        let pieces = self.pieces();
        let Some(first) = pieces.first() else { return String::new() };
        let view = |piece: &Piece<'_>| piece.state.settings.view;
        let is_one_view = pieces.iter().all(|piece| view(piece) == view(first));
        let common = common_given(&pieces);
        let remarks: Vec<_> =
            pieces.iter().map(|piece| view(piece).caption_details(&piece.scene)).collect();
        let is_common = |remark: &&String| remarks.iter().all(|others| others.contains(remark));
        let clause = |subject: &str, given: Vec<&String>| {
            let given = given.into_iter().cloned().collect::<Vec<_>>().join("; ");
            let parts: Vec<_> =
                [subject, &given].into_iter().filter(|part| !part.is_empty()).collect();
            (!parts.is_empty()).then(|| parts.join(": ") + ".")
        };
        let mut sentences = Vec::new();
        if is_one_view || !common.is_empty() {
            sentences.extend(clause(
                if is_one_view { view(first).summary } else { "All panels" },
                common.iter().collect(),
            ));
        }
        sentences.extend(remarks[0].iter().filter(is_common).cloned());
        for (piece, remarks) in pieces.iter().zip(&remarks) {
            let subject = if is_one_view { piece.state.name.trim() } else { view(piece).summary };
            let mut own: Vec<_> =
                clause(subject, piece.given.iter().filter(|part| !common.contains(part)).collect())
                    .into_iter()
                    .collect();
            own.extend(remarks.iter().filter(|remark| !is_common(remark)).cloned());
            if !own.is_empty() {
                sentences.push(format!("{} {}", piece.letter_list(), own.join(" ")));
            }
        }
        // The longest credit is one that cites the paper.
        sentences.extend(
            pieces.iter().map(|piece| view(piece).credit(&piece.scene)).max_by_key(String::len),
        );
        sentences.join(" ")
    }

    /// The states that the figure shows, without their lines for a talk, and a copy of the first micrograph.
    fn enclosure(&self, folder: Option<&Path>) -> Result<Enclosure, WorkError> {
        let pieces = self.pieces();
        let shown = pieces.iter().map(|piece| Kept { text: String::new(), ..piece.state.clone() });
        let carried = self.settings.clone().with_tray(shown.collect()).for_others(folder);
        let picture = pieces.iter().find_map(|piece| piece.scene.results.micrograph());
        let picture = picture.map(|shown| copy::write(&shown.micrograph)).transpose();
        Ok(Enclosure {
            settings: lesson_text(&carried, Carrier::Figure),
            picture: picture.map_err(WorkError::encode)?,
        })
    }
}

impl ExportKind {
    /// Like [`Self::make`], for the tray of these settings. Its settings file is a lesson.
    pub fn make_of_tray(
        self,
        settings: &Settings,
        destination: Option<&Path>,
        known: Composition,
        watch: &dyn Watch,
    ) -> Result<(Vec<u8>, Composition), WorkError> {
        let folder = destination.and_then(Path::parent);
        for state in settings.tray.iter() {
            Self::check_sources_are_spared(&state.settings, destination)?;
        }
        if self == Self::Settings {
            let stored =
                folder.map_or_else(|| settings.clone(), |folder| settings.stored_in(folder));
            return Ok((lesson_text(&stored, Carrier::Link).into_bytes(), known));
        }
        let composition = Composition::compute(settings, known, watch)?;
        let drawing = composition.lay_out().map_err(WorkError::BadInput)?.drawing;
        let title = "A figure of several states";
        let bytes =
            self.encode(&drawing, settings.page.output(), title, &composition.enclosure(folder)?)?;
        Ok((bytes, composition))
    }
}
