//! The user's picture, and the needles that are fitted to it.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use crate::figure::description::micrograph::Source;
use crate::micrograph::{Fit, Micrograph, Placed, Request};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Examined {
    /// The source and the page that it was read from.
    pub key: (Source, usize),
    pub micrograph: Arc<Micrograph>,
    pub fit: Option<(Request, Arc<Fit>)>,
    /// The needles of a fit that is still running.
    pub iterate: Vec<Placed>,
}

impl Examined {
    pub fn new(key: (Source, usize), micrograph: Micrograph) -> Self {
        Self { key, micrograph: Arc::new(micrograph), fit: None, iterate: Vec::new() }
    }

    pub fn fit(&self) -> Option<&Fit> {
        self.fit.as_ref().map(|(_, fit)| &**fit)
    }
}
