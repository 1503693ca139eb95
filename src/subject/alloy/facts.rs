//! The alloy's numbers that a lesson can quote.

use physics::alloy::Twin;

use crate::subject::{Fact, Scene};

pub(crate) const FACTS: &[Fact] = &[
    Fact::new("variants", "", |s| Some(s.results.alloy()?.variant_count() as f64)),
    Fact::new("habit-planes", "", |s| Some(s.results.alloy()?.habit_plane_count() as f64)),
    Fact::new("fitting-theta", "", |s| twin(s)?.fraction()),
    Fact::new("misfit", " %", |s| {
        Some(100.0 * (twin(s)?.middle_stretch(s.options.alloy.plate_theta(twin(s)?)) - 1.0).abs())
    }),
    Fact::new("middle-stretch", "", |s| Some(s.results.alloy()?.stretches()[1])),
    Fact::new("front-energy", " MJ/m³", |s| s.results.front.front()?.energy),
    Fact::new("flat-front-energy", " MJ/m³", |s| s.results.front.front()?.flat_energy),
    Fact::new("twin-period", " nm", |s| Some(s.results.front.branching(s.options)?.period_nm)),
];

fn twin<'a>(scene: &Scene<'a>) -> Option<&'a Twin> {
    Some(scene.options.alloy.twin(scene.results.alloy()?)?.1)
}
