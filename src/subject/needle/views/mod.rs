//! The views of the needle, in one folder for each question of the menu.

pub(crate) mod look;
pub(crate) mod method;
pub(crate) mod reasons;
pub(crate) mod studies;
pub(crate) mod twins;

use crate::subject::needle::{given, tables};
use crate::subject::{Subject, Table, Topic, View};

const STUDY_TABLES: &[Table] = &[tables::STUDY, tables::PROFILES, tables::HISTORY, tables::MESH];

/// What a view under this question has, unless it says otherwise.
const fn answering(question: &'static str) -> View {
    View {
        topic: Topic { subject: Subject::Needle, question },
        given: |scene| given::all_but(scene, &[]),
        is_papers: true,
        tables: &[tables::PROFILES, tables::HISTORY, tables::MESH],
        ..View::PLAIN
    }
}
