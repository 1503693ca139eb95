//! Programmes that show one effect each, with a line on every leg.

use super::{Leg, Programme, Specimen};
use crate::notation::choice;

choice! {
    pub(crate) enum Demonstration {
        ShapeMemory = ("shape-memory", "Shape memory"),
        Superelasticity = ("superelasticity", "Superelasticity"),
        Cooling = ("cooling", "Cooling a polycrystal"),
        Needle = ("needle", "A needle forming"),
    }
}

/// A temperature, a load, a number of steps, and what happens on the way there.
type Stage = (f64, f64, u32, &'static str);

impl Demonstration {
    pub fn specimen(self) -> Specimen {
        match self {
            Self::ShapeMemory | Self::Superelasticity => Specimen::Bar,
            Self::Cooling => Specimen::Polycrystal,
            Self::Needle => Specimen::Interface,
        }
    }

    #[rustfmt::skip]
    fn stages(self) -> &'static [Stage] {
        match self {
            Self::ShapeMemory => &[
                (0.0, 0.0, 4000, "The bar is hot austenite, and begins to cool."),
                (-1.0, 0.0, 16_000, "Cooling makes twins. Their two variants cancel, so the bar keeps its length."),
                (-1.0, 0.3, 24_000, "The load turns blue into green, the longer variant, and the bar stretches."),
                (-1.0, 0.0, 10_000, "The load comes off, but the bar stays long: nothing turns green back to blue."),
                (1.0, 0.0, 32_000, "Warming turns all martensite back to austenite, which has only one shape."),
                (1.0, 0.0, 2000, "The bar has its original length again. That is shape memory."),
            ],
            Self::Superelasticity => &[
                (0.6, 0.0, 2000, "The bar is warm, so without a load it is austenite."),
                (0.6, 1.0, 40_000, "The load itself makes martensite, all of the long green variant."),
                (0.6, 0.0, 40_000, "As the load comes off, the warm martensite turns back to austenite."),
                (0.6, 0.0, 2000, "The bar has sprung back from a large strain. That is superelasticity."),
            ],
            Self::Cooling => &[
                (-0.2, 0.0, 2400, "Seven grains of austenite cool in a rigid frame."),
                (-0.4, 0.0, 16_000, "Plates start at defects. Each strains its surroundings, and that strain favours its twin."),
                (-1.0, 0.0, 6000, "Every grain fills with twins, which taper where they meet other twins."),
            ],
            Self::Needle => &[
                (-1.0, 0.0, 400, "Flat layers run into a green block, and strain it."),
                (-1.0, 0.0, 11_600, "The green layers narrow to needles by themselves, because that lowers the energy."),
            ],
        }
    }

    pub fn programme(self) -> Programme {
        let leg = |&(temperature, load, steps, _)| Leg { temperature, load, steps };
        Programme(self.stages().iter().map(leg).collect())
    }

    /// What happens at this step.
    pub fn line(self, step: u32) -> &'static str {
        let mut end = 0;
        let is_reached = |stage: &&Stage| {
            end += stage.2;
            step < end
        };
        self.stages().iter().find(is_reached).or(self.stages().last()).map_or("", |stage| stage.3)
    }
}
