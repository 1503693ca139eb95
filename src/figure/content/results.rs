//! The computed results that figures are made from.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::exhibits::Exhibits;
use super::iterates::History;
use super::micrograph::Examined;
use super::specimen::Specimen;
use super::trail::Live;
use crate::figure::description::kind::ViewKind;
use crate::model::{Parabolas, Parameters};
use crate::solve::{Cancelled, Observer, Solver};
use crate::study::Findings;

/// Whatever is missing is left out of the figure.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Content {
    pub needle: Option<Arc<Specimen>>,
    pub pinned: Option<Arc<Specimen>>,
    pub own: Option<OwnNeedle>,
    pub histories: Vec<History>,
    pub exhibits: Exhibits,
    pub live: Live,
    pub findings: Option<Arc<Findings>>,
    pub examined: Option<Examined>,
}

impl Content {
    /// The needle that the pictures of a view show.
    pub fn drawn(&self, kind: ViewKind) -> Option<&Specimen> {
        let own = self.own.as_ref().filter(|_| kind == ViewKind::Shape);
        own.map(|own| &*own.specimen).or(self.needle.as_deref())
    }
}

/// A needle of the user's making, and the optimum on the same mesh.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct OwnNeedle {
    pub specimen: Arc<Specimen>,
    pub optimum: Arc<Specimen>,
}

impl OwnNeedle {
    /// The same problem on a mesh coarse enough to follow a handle.
    pub fn quick(parameters: &Parameters) -> Parameters {
        parameters.at_level(parameters.level.min(4))
    }

    pub fn solve(
        solver: &mut Solver,
        parameters: &Parameters,
        parabolas: Parabolas,
        observer: &mut dyn Observer,
    ) -> Result<Self, Cancelled> {
        let optimum = Specimen::finished(solver.follow(parameters, observer)?);
        let specimen = Specimen::finished(solver.hold(parameters, parabolas.design(), observer)?);
        Ok(Self { specimen, optimum })
    }

    /// The energy above the optimum, as a share of it, if both are known.
    pub fn excess(&self) -> Option<f64> {
        let is_known = self.optimum.converged().is_some() && self.specimen.caveat().is_none();
        is_known.then(|| self.specimen.energy / self.optimum.energy - 1.0)
    }
}
