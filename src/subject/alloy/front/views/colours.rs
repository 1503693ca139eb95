//! The fields by which a front is coloured, and their scales.

use figure::{ColourBar, ColourScale, Ramp, Span, round_up_to};
use physics::alloy::Material;
use physics::fem::FrontSample;
use physics::model::FrontCase;

use crate::subject::alloy::front::SampledFront;
use crate::subject::{Colouring, Options};

/// In the unit of the colour bar.
pub(super) fn value(colouring: Colouring, case: &FrontCase, sample: &FrontSample) -> f64 {
    match colouring {
        Colouring::Energy => 1e3 * sample.energy_density,
        Colouring::Stress => 1e3 * sample.stress,
        Colouring::Rotation => sample.rotation.to_degrees(),
        // The plate's uniform shear grows without bound, and would hide what the front does.
        Colouring::OutOfPlane => {
            let depth = sample.reference.x - case.section.lean * sample.reference.y;
            sample.displacement.z - depth.max(0.0) * case.section.shape_strain.z
        }
        Colouring::Variant | Colouring::Outline => 0.0,
    }
}

/// The scale follows from the flat front alone. So it holds still, and the stress is seen to fall, as
/// the front takes its shape.
pub(super) fn bar(options: &Options, sampled: &SampledFront) -> Option<ColourBar> {
    let (shape, colouring) = (sampled.shape.as_ref()?, options.colouring);
    let FrontCase { section, material: Material { c11, c12, c44 }, .. } = shape.case;
    // Most of the energy lies within about one thickness of the minor layer from that layer's end.
    let energy =
        0.3 * sampled.front.flat_energy? * section.trace_length() / section.fraction.powi(2);
    let shear_modulus = 1e3 * (c11 - c12 + 3.0 * c44) / 5.0;
    let (title, ramp, most) = match colouring {
        Colouring::Energy => ("energy density / MPa", Ramp::Intensity, energy),
        Colouring::Stress => {
            ("von Mises stress / MPa", Ramp::Intensity, (6.0 * shear_modulus * energy).sqrt())
        }
        Colouring::Rotation => {
            ("lattice rotation / °", Ramp::Signed, 0.15 * section.shear.to_degrees())
        }
        Colouring::OutOfPlane => {
            let ripple = section.twin_jump.z.abs().max(0.1 * section.shear) * section.fraction;
            ("out of the plane / H", Ramp::Signed, 0.6 * ripple)
        }
        Colouring::Variant | Colouring::Outline => return None,
    };
    let most = round_up_to(most.max(1e-12), &[1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0]);
    let Span(min, max) =
        options.locks.colour.unwrap_or(Span(if ramp == Ramp::Signed { -most } else { 0.0 }, most));
    let values =
        Span::around(shape.samples().0.map(|sample| value(colouring, &shape.case, sample)))?;
    let is_example = colouring.rests_on_constants() && options.alloy.has_example_constants();
    let title = if is_example { format!("{title} (example)") } else { title.to_owned() };
    Some(ColourBar { title, scale: ColourScale { ramp, min, max }, values })
}
