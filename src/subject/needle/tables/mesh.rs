//! The needle's reference mesh with its fields, for ParaView.

use physics::fem::{Deformation, Sample};
use physics::model::Variant;

use crate::subject::vtu;

pub(crate) fn mesh_vtu(deformation: &Deformation) -> Vec<u8> {
    let facets = deformation.facets();
    let samples = || facets.cells.iter().map(|facet| &facet.centre);
    let of = |name, value: fn(&Sample) -> f64| vtu::field(name, samples().map(value));
    let variants = samples().map(|sample| if sample.variant == Variant::One { 1 } else { 2 });
    let fields = [
        vtu::array("variant", "Int32", 1, variants.map(i32::to_le_bytes)),
        vtu::field("energy_density", facets.cells.iter().map(|facet| facet.energy_density)),
        of("rotation_degrees", |sample| sample.rotation.to_degrees()),
        of("von_mises_stress", |sample| sample.stress),
    ];
    let cells: Vec<_> = facets.cells.iter().map(|facet| &facet.corners[..]).collect();
    vtu::file(&facets.points, &cells, ("variant", &fields), None)
}
