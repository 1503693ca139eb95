//! The faces of a needle, sampled for library users.

use crate::fem::Deformation;
use crate::model::Place;

/// One interface between the two variants, from the left block rightward. Points are [x, y] in
/// periods H.
#[derive(Clone, Debug, PartialEq)]
pub struct Face {
    /// Its points in the reference configuration.
    pub reference: Vec<[f64; 2]>,
    /// The same points, deformed.
    pub deformed: Vec<[f64; 2]>,
}

impl Face {
    /// The faces of one period, from the bottom, each at so many even steps in x.
    pub fn all(deformation: &Deformation, steps: usize) -> Vec<Self> {
        let cell = &deformation.cell;
        let sampled = cell.blueprint.interfaces().map(|(region, end)| {
            let length = cell.section(end).x;
            let at = |step: usize| {
                let along = cell.along(length * step as f64 / steps as f64);
                let place = Place { along, across: region.across[0] };
                let (reference, deformed) = deformation.positions(place);
                (<[f64; 2]>::from(reference), <[f64; 2]>::from(deformed))
            };
            let (reference, deformed) = (0..=steps).map(at).unzip();
            Self { reference, deformed }
        });
        sampled.collect()
    }
}
