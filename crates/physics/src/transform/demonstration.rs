//! Programmes that show one effect each, with a line on every leg.

use base::notation::choice;

use super::{Conditions, Programme, Segment, Specimen};

choice! {
    pub enum Demonstration {
        ShapeMemory = ("shape-memory", "Shape memory"),
        TensileTest = ("tensile-test", "Superelasticity"),
        Cooling = ("cooling", "Cooling a polycrystal"),
        Needle = ("needle", "A needle forming"),
        Macrotwin = ("macrotwin", "Two laminates meet"),
        PlateGrows = ("plate-grows", "A plate grows"),
        PlateLoop = ("plate-loop", "Two alloys' loops"),
        Superelasticity = ("superelasticity", "Superelasticity under a rising load"),
    }
}

struct Stage {
    leg: Segment,
    /// What happens during it.
    line: &'static str,
}

impl Demonstration {
    /// The demonstrations that have a button. The loop under a rising load is mostly lag, so it has
    /// none.
    pub const OFFERED: &[Self] = &[
        Self::ShapeMemory,
        Self::TensileTest,
        Self::Cooling,
        Self::Needle,
        Self::Macrotwin,
        Self::PlateGrows,
        Self::PlateLoop,
    ];

    pub fn specimen(self) -> Specimen {
        match self {
            Self::ShapeMemory | Self::TensileTest | Self::Superelasticity => Specimen::Bar,
            Self::PlateGrows | Self::PlateLoop => Specimen::Plate,
            Self::Cooling => Specimen::Polycrystal,
            Self::Needle => Specimen::Interface,
            Self::Macrotwin => Specimen::Macrotwin,
        }
    }

    #[rustfmt::skip]
    fn stages(self) -> Vec<Stage> {
        let load = |temperature, load, steps, line| Stage { leg: Conditions::loaded(temperature, load).within(steps), line };
        let grip = |temperature, grip, steps, line| Stage { leg: Conditions::gripped(temperature, grip).within(steps), line };
        match self {
            Self::ShapeMemory => vec![
                load(0.0, 0.0, 4000, "The bar is hot austenite, and begins to cool."),
                load(-1.0, 0.0, 16_000, "Cooling makes twins. Their two variants cancel, so the bar keeps its length."),
                load(-1.0, 0.3, 24_000, "The load turns blue into green, the longer variant, and the bar stretches."),
                load(-1.0, 0.0, 10_000, "The load comes off, but the bar stays long: nothing turns green back to blue."),
                load(1.0, 0.0, 32_000, "Warming turns all martensite back to austenite, which has only one shape."),
                load(1.0, 0.0, 2000, "The bar has its original length again. That is shape memory."),
            ],
            Self::Superelasticity => vec![
                load(0.6, 0.0, 2000, "The bar is warm, so without a load it is austenite."),
                load(0.6, 1.0, 40_000, "The load itself makes martensite, all of the long green variant."),
                load(0.6, 0.0, 40_000, "As the load comes off, the warm martensite turns back to austenite."),
                load(0.6, 0.0, 2000, "The bar has sprung back from a large strain. That is superelasticity."),
            ],
            Self::TensileTest => vec![
                grip(0.6, 0.0, 2000, "The bar is warm, so it is austenite. A testing machine moves its grip, and reads the load."),
                grip(0.6, 1.4, 40_000, "Pulling makes martensite of the long green variant, at a nearly constant load."),
                grip(0.6, 0.0, 40_000, "As the grip goes back, the warm martensite turns into austenite again, at a lower load."),
                grip(0.6, 0.0, 2000, "The bar has sprung back from a large strain. That is superelasticity."),
            ],
            Self::PlateGrows => vec![
                load(0.0, 0.0, 200, "Austenite of your alloy cools. It has one defect, in the middle."),
                load(-0.3, 0.0, 9000, "A plate starts at the defect and shoots across. Nothing tells it its angle, or its volume fraction θ."),
                load(-0.3, 0.0, 2000, "The plate has found its own angle and its own twins. Compare them with the theory's."),
                load(0.1, 0.0, 8000, "On warming the plate thins, and then it vanishes."),
            ],
            Self::PlateLoop => vec![
                load(0.0, 0.0, 200, "The same cooling and warming is run for each alloy in the legend."),
                load(-0.35, 0.0, 10_500, "With λ₂ near 1, a plate needs no twins and has a cheap front. So it starts at less undercooling."),
                load(0.1, 0.0, 13_500, "On warming, both plates vanish. The alloy with λ₂ near 1 has the narrower loop."),
            ],
            Self::Cooling => vec![
                load(-0.2, 0.0, 2400, "Seven grains of austenite cool in a rigid frame."),
                load(-0.4, 0.0, 16_000, "Plates start at defects. Each strains its surroundings, and that strain favours its twin."),
                load(-1.0, 0.0, 6000, "Every grain fills with twins, which taper where they meet other twins."),
            ],
            Self::Macrotwin => vec![
                load(-1.0, 0.0, 600, "Two laminates meet at right angles. Their layers end bluntly on a straight boundary, and strain it."),
                load(-1.0, 0.0, 5400, "The layers narrow to needles where they end on a layer of the other laminate. Friction then holds the boundary in place."),
            ],
            Self::Needle => vec![
                load(-1.0, 0.0, 400, "Flat layers run into a green block, and strain it."),
                load(-1.0, 0.0, 11_600, "The green layers narrow to needles by themselves, because that lowers the energy."),
            ],
        }
    }

    pub fn programme(self) -> Programme {
        Programme(self.stages().into_iter().map(|stage| stage.leg).collect())
    }

    /// What happens at this step.
    pub fn line(self, step: u32) -> &'static str {
        let stages = self.stages();
        let mut end = 0;
        for stage in &stages {
            end += stage.leg.steps;
            if step < end {
                return stage.line;
            }
        }
        stages.last().map_or("", |stage| stage.line)
    }
}
