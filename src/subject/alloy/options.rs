//! What the user can set for a real alloy.

use std::path::PathBuf;

use base::notation::{Choice, choice, format, listed};
use physics::alloy::{
    Alloy, AlloyError, ColumnNames, HabitSolution, Indices, Material, Twin, TypedConstants, Vec3,
};
use physics::model::limits::DELTA;
use serde::{Deserialize, Serialize};

use super::{Lattice, LoadOptions, Measurements};

pub(crate) mod alloy_limits {
    use base::notation::Limits;

    pub const AZIMUTH: Limits = Limits::new(-180.0, 180.0);
    pub const ELEVATION: Limits = Limits::new(-90.0, 90.0);
    pub const PLANE_ANGLE: Limits = Limits::new(0.0, 90.0);
    pub const COARSENESS: Limits = Limits::new(0.3, 3.0);
    pub const VARIANT: Limits = Limits::whole(1, 24);
    pub const EXAGGERATION: Limits = Limits::new(1.0, 30.0);
}

choice! {
    /// Where the atoms stand in the austenite's cube.
    pub(crate) enum Atoms {
        Auto = ("auto", "Auto"),
        Body = ("bcc", "bcc, B2"),
        Faces = ("fcc", "fcc"),
        Doubled = ("l21", "L2₁, D0₃"),
        None = ("none", "None"),
    }
}

choice! {
    /// A lattice parameter.
    pub(crate) enum Varied {
        Auto = ("auto", "Auto"),
        Parent = ("a0", "a₀"),
        A = ("a", "a"),
        B = ("b", "b"),
        C = ("c", "c"),
        Alpha = ("alpha", "α"),
        Beta = ("beta", "β"),
        Gamma = ("gamma", "γ"),
    }
}

/// What the user can set for the front with austenite.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct FrontOptions {
    /// The shape that is drawn, from the flat front at 0 to the best one at 1.
    pub shaping: f64,
    /// L, in nm.
    pub layer_length: f64,
    /// How close the picture is, from the whole plate at 0 to the finest twins at 1.
    pub zoom: f64,
    /// The period of unbranched twins, as a multiple of their best one.
    pub coarseness: f64,
    pub varied: Varied,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AlloyOptions {
    pub lattice: Lattice,
    /// The user's name for the alloy. If it is empty, a preset goes by its own name.
    pub name: String,
    /// The elastic constants that the user has typed in place of the alloy's own. They serve its
    /// needle, its front and its loops.
    pub constants: TypedConstants,
    /// The number of the chosen twin. Like the next three numbers, it counts from 1.
    pub twin: Option<u32>,
    pub habit: u8,
    pub variant: u8,
    /// The chosen plate, among those that have this twin and habit plane.
    pub solution: u8,
    /// The θ of the plate, if it is not the one that fits.
    pub plate_theta: Option<f64>,
    /// The angle of the trial plane in degrees, if it is not the one that keeps a length.
    pub plane_angle: Option<f64>,
    /// From where the solids are seen, in degrees.
    pub azimuth: f64,
    pub elevation: f64,
    pub atoms: Atoms,
    pub exaggeration: Option<f64>,
    /// How far the drawn cells have gone from austenite to martensite.
    pub transformed: f64,
    /// The normal of the specimen's surface.
    pub surface: Option<Indices>,
    /// The user's table of alloys, in place of the library.
    pub table: Option<PathBuf>,
    pub columns: ColumnNames,
    pub front: FrontOptions,
    pub load: LoadOptions,
}

/// Why the alloy, or the twin or plate that is chosen of it, cannot be used. `alloy` is its name.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub(crate) enum SelectionError {
    #[error(transparent)]
    Alloy(#[from] AlloyError),
    #[error("{alloy} has no twins")]
    NoTwins { alloy: String },
    #[error("there is no twin {number}, since {alloy} has {count}")]
    NoSuchTwin { alloy: String, number: u32, count: usize },
    #[error("there is no variant {number}, since {alloy} has {count}")]
    NoSuchVariant { alloy: String, number: u8, count: usize },
    #[error("there is no habit plane 2, since twin {twin} has {count}")]
    NoSecondHabitPlane { twin: u32, count: usize },
    #[error("twin {twin} of {alloy} has δ = {}, and needles are computed only from δ = {} to {}", format::short(*delta), DELTA.min, DELTA.max)]
    NoNeedle { alloy: String, twin: u32, delta: f64 },
}

impl Default for AlloyOptions {
    fn default() -> Self {
        Self {
            lattice: Lattice::default(),
            name: String::new(),
            constants: [None; 3],
            twin: None,
            habit: 1,
            variant: 1,
            solution: 1,
            plate_theta: None,
            plane_angle: None,
            azimuth: 25.0,
            elevation: 20.0,
            atoms: Atoms::Auto,
            exaggeration: None,
            transformed: 1.0,
            surface: None,
            table: None,
            columns: ColumnNames::default(),
            front: FrontOptions {
                shaping: 1.0,
                layer_length: 1e6,
                zoom: 0.0,
                coarseness: 1.0,
                varied: Varied::Auto,
            },
            load: LoadOptions::default(),
        }
    }
}

impl AlloyOptions {
    /// Takes another alloy, and drops what was chosen for the old one.
    pub fn replace_alloy(&mut self, lattice: Lattice, name: &str) {
        let Self { azimuth, elevation, surface, .. } = *self;
        let LoadOptions { direction, loading, product, .. } = self.load;
        let table = self.table.take();
        let columns = std::mem::take(&mut self.columns);
        *self = Self {
            lattice,
            name: name.to_owned(),
            azimuth,
            elevation,
            surface,
            table,
            columns,
            front: FrontOptions { varied: Varied::Auto, ..self.front },
            load: LoadOptions { direction, loading, product, ..LoadOptions::default() },
            ..Self::default()
        };
    }

    /// Replaces the alloy, unless `lattice` is the current one. Then all that the user has set stays.
    pub fn choose(&mut self, lattice: Lattice, name: &str) {
        if lattice != self.lattice {
            self.replace_alloy(lattice, name);
        }
    }

    /// Gives the alloy a slightly different lattice. It keeps its elastic constants.
    pub fn nudge(&mut self, lattice: Lattice) {
        if self.lattice.elasticity().is_some() && lattice.elasticity().is_none() {
            self.set_material(self.material());
        }
        self.lattice = lattice;
    }

    /// Takes a lattice that the user has typed, under the same name. Unless a slider could have made
    /// that change, it is another alloy. Returns a sentence if values of the old one were dropped.
    pub fn retype(&mut self, lattice: Lattice) -> Option<String> {
        if lattice.is_nudge_of(&self.lattice) {
            self.nudge(lattice);
            return None;
        }
        let mut dropped = Vec::new();
        if self.twin.is_some() {
            dropped.push("twin");
        }
        if self.constants != [None; 3] {
            dropped.push("elastic constants");
        }
        if self.load.measured != Measurements::default() {
            dropped.push("measured values");
        }
        self.replace_alloy(lattice, &self.name.clone());
        (!dropped.is_empty()).then(|| {
            format!(
                "This is another alloy, so it starts without the old one's {}.",
                listed(dropped)
            )
        })
    }

    /// Drops the choice of a twin, a habit plane or a variant that this alloy does not have.
    pub fn drop_missing_choices(&mut self, alloy: &Alloy) {
        self.twin.take_if(|number| *number as usize > alloy.twins().len());
        if usize::from(self.variant) > alloy.variant_count() {
            self.variant = 1;
        }
        if self.twin(alloy).is_none_or(|(_, twin)| twin.habit_planes().len() < 2) {
            self.habit = 1;
        }
    }

    /// The user's name for the alloy, or else its preset's.
    pub fn own_name(&self) -> Option<String> {
        let typed = self.name.trim();
        if !typed.is_empty() {
            return Some(typed.replace('\n', " "));
        }
        self.lattice.is_preset().then(|| self.lattice.preset.record().name.clone())
    }

    pub fn name(&self) -> String {
        self.own_name().unwrap_or_else(|| "the given alloy".to_owned())
    }

    /// The alloy, unless it lacks the twin, the habit plane or the variant that is chosen.
    pub fn analyse(&self) -> Result<Alloy, SelectionError> {
        let alloy = self.lattice.analyse()?;
        let count = alloy.twins().len();
        if let Some(number) = self.twin.filter(|&number| number as usize > count) {
            return Err(SelectionError::NoSuchTwin { alloy: self.name(), number, count });
        }
        let number = self.variant;
        let count = alloy.variant_count();
        if usize::from(number) > count {
            return Err(SelectionError::NoSuchVariant { alloy: self.name(), number, count });
        }
        if let Some((number, twin)) = self.twin(&alloy) {
            let count = twin.habit_planes().len();
            if self.habit == 2 && count < 2 {
                return Err(SelectionError::NoSecondHabitPlane { twin: number, count });
            }
        }
        Ok(alloy)
    }

    /// The chosen twin and its number. Unless one is chosen, it is the first that fits austenite.
    pub fn twin<'a>(&self, alloy: &'a Alloy) -> Option<(u32, &'a Twin)> {
        let numbered = || (1..).zip(alloy.twins());
        let chosen = numbered().find(|(number, _)| Some(*number) == self.twin);
        chosen
            .or_else(|| numbered().find(|(_, twin)| twin.fraction().is_some()))
            .or_else(|| numbered().next())
    }

    /// The chosen twin as text, such as “twin 4 (type II)”.
    pub fn twin_in_words(&self, alloy: &Alloy) -> Option<String> {
        self.twin(alloy).map(|(number, twin)| format!("twin {number} ({})", twin.kind().label()))
    }

    /// Chooses a twin, and gives the plate the θ at which that twin fits.
    pub fn choose_twin(&mut self, number: u32) {
        self.twin = Some(number);
        self.plate_theta = None;
    }

    pub fn plate_theta(&self, twin: &Twin) -> f64 {
        self.plate_theta.unwrap_or_else(|| twin.best_fraction())
    }

    /// The index of the chosen habit plane among those that the twin has.
    pub fn habit_index(&self, twin: &Twin) -> usize {
        if twin.habit_planes().len() == 1 { 0 } else { usize::from(self.habit) - 1 }
    }

    /// Every plate that has the chosen twin and habit plane.
    pub fn solutions(&self, alloy: &Alloy) -> Vec<HabitSolution> {
        let Some((number, twin)) = self.twin(alloy) else { return Vec::new() };
        let mut solutions = alloy.solutions_of(number as usize);
        solutions.retain(|solution| solution.habit == self.habit_index(twin) + 1);
        solutions
    }

    /// The chosen one of the [`Self::solutions`], and its number.
    pub fn solution(&self, alloy: &Alloy) -> Option<(usize, HabitSolution)> {
        (1..=usize::from(self.solution)).zip(self.solutions(alloy)).last()
    }

    /// The alloy's elastic constants. Where neither its record nor the user gives one, the paper's
    /// serves as an example.
    pub fn material(&self) -> Material {
        let own = self.lattice.elasticity().map(|own| own.constants);
        own.unwrap_or_default().overridden(self.constants)
    }

    pub fn set_material(&mut self, material: Material) {
        self.constants = material.values().map(Some);
    }

    pub fn has_example_constants(&self) -> bool {
        self.lattice.elasticity().is_none() && self.constants.contains(&None)
    }

    /// A warning, if any of its elastic constants is an example.
    pub fn example_warning(&self) -> Option<String> {
        if !self.has_example_constants() {
            return None;
        }
        let symbols = Material::SYMBOLS.into_iter().zip(self.constants);
        let missing: Vec<_> =
            symbols.filter(|(_, typed)| typed.is_none()).map(|(symbol, _)| symbol).collect();
        Some(format!(
            "Every energy and stress is only an example: {} takes {} from the paper's Ni₆₅Al₃₅, since it has none of its own.",
            self.name(),
            listed(missing),
        ))
    }

    /// The normal of [`Self::surface`], as a vector.
    pub fn surface_normal(&self) -> Vec3 {
        let Indices(normal) = self.surface();
        normal
    }

    /// The surface of the specimen: a polished cube face, unless the user has given another.
    pub fn surface(&self) -> Indices {
        self.surface.unwrap_or(Indices([0.0, 0.0, 1.0].into()))
    }
}
