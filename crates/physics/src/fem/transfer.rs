//! A deformation on its way between a page and its workers.
//!
//! The mesh depends on the parameters alone, so it is not sent. The receiver builds it again.

use std::borrow::Cow;
use std::cell::RefCell;
use std::collections::VecDeque;
use std::sync::Arc;

use nalgebra::DVector;
use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::{Deformation, Mesh, Topology};
use crate::alloy::Vec3;
use crate::model::{Design, Parameters};

#[derive(Serialize, Deserialize)]
struct Packed<'a> {
    parameters: Parameters,
    design: Cow<'a, Design>,
    displacement: Cow<'a, DVector<f64>>,
    drift: Option<Vec3>,
}

impl Serialize for Deformation {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let packed = Packed {
            parameters: self.parameters,
            design: Cow::Borrowed(&self.design),
            displacement: Cow::Borrowed(&self.displacement),
            drift: self.drift.get().copied(),
        };
        packed.serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Deformation {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let Packed { parameters, design, displacement, drift } = Packed::deserialize(deserializer)?;
        let mesh = Arc::new(Mesh::new(topology(&parameters), &parameters));
        let mut deformation =
            Self::new(parameters, mesh, design.into_owned(), displacement.into_owned());
        deformation.drift = drift.map(Into::into).unwrap_or_default();
        Ok(deformation)
    }
}

/// The iterates of a solve and the needles of a drag use only a few topologies, so those are cached.
fn topology(parameters: &Parameters) -> Arc<Topology> {
    const MOST_KEPT: usize = 8;
    thread_local!(static KEPT: RefCell<VecDeque<Arc<Topology>>> = RefCell::default());
    KEPT.with_borrow_mut(|kept| {
        let known = kept.iter().position(|topology| topology.fits(parameters));
        let known = known.and_then(|index| kept.remove(index));
        let topology = known.unwrap_or_else(|| Arc::new(Topology::new(parameters)));
        kept.push_front(Arc::clone(&topology));
        kept.truncate(MOST_KEPT);
        topology
    })
}
