//! What a specimen is made of, before it is made.

use std::sync::LazyLock;

use base::notation::choice;
use serde::{Deserialize, Serialize};

use super::TransformError;
use super::elasticity::Wells;
use super::grid::{COLUMN_MULTIPLE, Grid};
use crate::alloy::{Alloy, HabitSection, Twin};
use crate::model::limits::{DELTA, THETA};

pub mod limits {
    use base::notation::Limits;

    pub const TEMPERATURE: Limits = Limits::new(-1.0, 1.0);
    pub const LOAD: Limits = Limits::new(0.0, 1.0);
    /// The range of the grip, in units of the strain of variant 1 alone.
    pub const GRIP: Limits = Limits::new(0.0, 1.6);
    pub const SEED: Limits = Limits::whole(0, u32::MAX);
    pub const FRICTION: Limits = Limits::new(0.0, 0.05);
    pub const FINENESS: Limits = Limits::new(0.25, 4.0);
    pub const LEFT_PERIODS: Limits = Limits::whole(1, super::Setup::RIGHT_PERIODS as u32);
    pub const THREADS: Limits = Limits::whole(1, 64);
    pub const MAX_CELLS: usize = 1_500_000;
    pub const MAX_STEPS: u32 = 2_000_000;
    pub const MAX_LEGS: usize = 5000;
}

choice! {
    /// The shape of a crystal, and how it is held.
    pub enum Specimen {
        /// A single crystal between two grips, which a load can pull.
        Bar = ("bar", "Bar"),
        /// A single crystal in a rigid frame.
        Grain = ("grain", "Grain"),
        /// Seven grains in a rigid frame.
        Polycrystal = ("polycrystal", "Polycrystal"),
        /// One period of flat layers against a block of variant 1. It is always cold.
        Interface = ("interface", "Interface"),
        /// Two laminates that meet at right angles, with free ends. It is always cold.
        Macrotwin = ("macrotwin", "Macrotwin"),
        /// A cut through a real alloy, held at both ends, in which a twinned plate grows. See [`Setup::plate`].
        Plate = ("plate", "Plate"),
    }
}

impl Specimen {
    pub fn takes_load(self) -> bool {
        self == Self::Bar
    }

    pub fn takes_temperature(self) -> bool {
        !self.starts_with_layers()
    }

    /// Whether it starts as cold layers with the share θ, and not as austenite with random defects.
    pub fn starts_with_layers(self) -> bool {
        matches!(self, Self::Interface | Self::Macrotwin)
    }

    /// The friction that it has by default. The bar has much, so that it keeps its length once
    /// it is detwinned. The interface and the plate have the least, so that their faces can reach
    /// their best shape. With much less than its own, the macrotwin's coarse laminate would swallow
    /// the fine one.
    pub fn usual_friction(self) -> f64 {
        match self {
            Self::Bar => 0.01,
            Self::Macrotwin => 0.014,
            Self::Grain | Self::Polycrystal => 0.003,
            Self::Interface | Self::Plate => 0.001,
        }
    }
}

/// All that decides a [`Crystal`](super::Crystal). Start from [`Setup::new`], and change its fields.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Setup {
    /// Its shape, and how it is held.
    pub specimen: Specimen,
    /// The shear δ of each variant, from 0.01 to 0.3. The plate has its alloy's own.
    pub delta: f64,
    /// The share θ of variant 1 in the layers of the interface and the macrotwin, from 0.05 to 0.95.
    pub theta: f64,
    /// The periods of the macrotwin's left laminate that fill its height, from 1 to 6. The right
    /// one has 6.
    pub left_periods: u8,
    /// Chooses the defects and the grains.
    pub seed: u32,
    /// The least force that moves a wall, from 0 to 0.05. `None` takes the specimen's own.
    pub friction: Option<f64>,
    /// Multiplies the number of cells along each side, from 0.25 to 4.
    pub fineness: f64,
    /// The plate's alloy, twin and habit plane.
    pub section: Option<HabitSection>,
}

impl Setup {
    /// The periods of the macrotwin's right laminate that fill its height.
    pub const RIGHT_PERIODS: u8 = 6;

    /// The share of a period by which that laminate is moved down, so that its layers do not meet
    /// those of the left one end to end.
    pub const RIGHT_OFFSET: f64 = 0.3;

    /// A specimen with δ = 0.1, θ = 0.25, seed 1, and the usual friction and grid. A plate is that
    /// of Ni-Ti's twin 3 and habit plane 1.
    pub fn new(specimen: Specimen) -> Self {
        static NI_TI: LazyLock<Option<HabitSection>> = LazyLock::new(|| {
            let twin = Alloy::preset("ni-ti").ok()?.twins().get(2)?.clone();
            HabitSection::new(&twin, twin.habit_planes().first()?)
        });
        let section = if specimen == Specimen::Plate { *NI_TI } else { None };
        Self {
            specimen,
            delta: 0.1,
            theta: 0.25,
            left_periods: 1,
            seed: 1,
            friction: None,
            fineness: 1.0,
            section,
        }
    }

    /// The specimen [`Specimen::Plate`] of one twin. `habit` is an index into [`Twin::habit_planes`].
    ///
    /// ```
    /// use needles_physics::{Alloy, Crystal, Leg, Setup};
    ///
    /// let twin = Alloy::preset("ni-ti")?.twins()[3].clone();
    /// let mut crystal = Crystal::new(&Setup::plate(&twin, 0)?)?;
    /// for (temperature, steps) in [(0.0, 200), (-0.3, 9000)] {
    ///     crystal.advance(Leg { temperature, load: 0.0, steps })?;
    /// }
    /// let grown = crystal.readings().plate_fraction.expect("a plate has crossed the crystal");
    /// assert!((grown - twin.fraction().expect("it has a habit plane")).abs() < 0.1);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn plate(twin: &Twin, habit: usize) -> Result<Self, TransformError> {
        let plane = twin.habit_planes().get(habit).ok_or(match twin.habit_planes().len() {
            0 => TransformError::NoHabitPlane,
            count => TransformError::NoSuchHabitPlane { index: habit, count },
        })?;
        let section =
            HabitSection::new(twin, plane).ok_or(TransformError::LayersAlongHabitPlane)?;
        Ok(Self { specimen: Specimen::Plate, section: Some(section), ..Self::new(Specimen::Bar) })
    }

    /// The cut that a plate is grown in, and `None` for any other specimen.
    pub fn section(&self) -> Option<HabitSection> {
        if self.specimen != Specimen::Plate {
            return None;
        }
        self.section.or_else(|| Self::new(Specimen::Plate).section)
    }

    /// The δ by which its strains are scaled.
    pub fn strain_scale(&self) -> f64 {
        self.section().map_or(self.delta, |section| Wells::of(&section).delta)
    }

    pub(super) fn grid(&self) -> Grid {
        let (columns, rows) = match self.specimen {
            Specimen::Bar => (320.0, 96.0),
            Specimen::Grain | Specimen::Polycrystal | Specimen::Plate => (384.0, 224.0),
            Specimen::Macrotwin => (640.0, 384.0),
            // Long enough for a needle of about 0.6/δ periods, and for flat layers after it.
            Specimen::Interface => (64.0 * (1.5 + 1.5 / self.delta), 64.0),
        };
        let scaled = |count: f64, multiple: usize| {
            (count * self.fineness / multiple as f64).round() as usize * multiple
        };
        Grid { columns: scaled(columns, COLUMN_MULTIPLE), rows: scaled(rows, 2) }
    }

    /// How much longer than austenite a bar of variant 1 alone is.
    pub fn full_strain(&self) -> f64 {
        ((1.0 + self.delta * self.delta).sqrt() + self.delta).sqrt() - 1.0
    }

    /// How many cells thick a green layer of the interface is, or one of the macrotwin's right laminate.
    pub fn layer_cells(&self) -> f64 {
        let periods = match self.specimen {
            Specimen::Macrotwin => f64::from(Self::RIGHT_PERIODS) * std::f64::consts::SQRT_2,
            _ => 1.0,
        };
        self.theta * self.grid().rows as f64 / periods
    }

    pub fn cell_count(&self) -> usize {
        self.grid().cell_count()
    }

    pub fn check(&self) -> Result<(), TransformError> {
        for (name, value, range) in [
            ("delta", self.delta, DELTA),
            ("theta", self.theta, THETA),
            ("left_periods", self.left_periods.into(), limits::LEFT_PERIODS),
            ("friction", self.friction.unwrap_or(0.0), limits::FRICTION),
            ("fineness", self.fineness, limits::FINENESS),
        ] {
            if !range.contains(value) {
                return Err(TransformError::OutOfRange { name, value, range });
            }
        }
        let count = self.cell_count();
        if count > limits::MAX_CELLS {
            return Err(TransformError::TooManyCells { count });
        }
        Ok(())
    }
}
