//! The views of the user's picture.

pub(crate) mod overlay;
pub(crate) mod photo;
pub(crate) mod trace;

use crate::subject::{Subject, Topic, View};

const USUAL: View = View {
    topic: Topic { subject: Subject::Micrograph, question: "What is in my picture?" },
    ..View::PLAIN
};
