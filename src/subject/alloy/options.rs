//! What the user can set for a real alloy.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::{Lattice, LoadOptions};
use crate::alloy::{Alloy, ColumnNames, HabitSolution, Indices, Material, Twin};
use crate::notation::{Choice, choice};

pub(crate) mod alloy_limits {
    use crate::notation::Limits;

    pub const AZIMUTH: Limits = Limits::new(-180.0, 180.0);
    pub const ELEVATION: Limits = Limits::new(-90.0, 90.0);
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
    /// c₁₁, c₁₂ and c₄₄, where they replace the alloy's own.
    pub constants: [Option<f64>; 3],
    /// From the flat front at 0 to the best one at 1.
    pub shaping: f64,
    /// L, in nm.
    pub layer_length: f64,
    /// From the whole plate at 0 to the finest twins at 1.
    pub zoom: f64,
    pub varied: Varied,
}

impl Default for FrontOptions {
    fn default() -> Self {
        Self {
            constants: [None; 3],
            shaping: 1.0,
            layer_length: 1e6,
            zoom: 0.0,
            varied: Varied::Auto,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct AlloyOptions {
    pub lattice: Lattice,
    /// If it is empty, a preset has its own.
    pub name: String,
    /// These four count from 1. The solution is one among those of the twin and the habit plane.
    pub twin: Option<u32>,
    pub habit: u8,
    pub variant: f64,
    pub solution: f64,
    /// The θ of the plate, if it is not the one that fits.
    pub plate_theta: Option<f64>,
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

impl Default for AlloyOptions {
    fn default() -> Self {
        Self {
            lattice: Lattice::default(),
            name: String::new(),
            twin: None,
            habit: 1,
            variant: 1.0,
            solution: 1.0,
            plate_theta: None,
            azimuth: 25.0,
            elevation: 20.0,
            atoms: Atoms::Auto,
            exaggeration: None,
            transformed: 1.0,
            surface: None,
            table: None,
            columns: ColumnNames::default(),
            front: FrontOptions::default(),
            load: LoadOptions::default(),
        }
    }
}

impl AlloyOptions {
    /// Takes another alloy, and drops what was chosen for the old one.
    pub fn load(&mut self, lattice: Lattice, name: &str) {
        let Self { azimuth, elevation, surface, .. } = *self;
        let (table, columns) = (self.table.take(), std::mem::take(&mut self.columns));
        *self = Self {
            lattice,
            name: name.to_owned(),
            azimuth,
            elevation,
            surface,
            table,
            columns,
            front: FrontOptions { constants: [None; 3], varied: Varied::Auto, ..self.front },
            load: self.load.for_another_alloy(),
            ..Self::default()
        };
    }

    /// The user's name for the alloy, or else its preset's.
    pub fn own_name(&self) -> Option<String> {
        let typed = Some(self.name.trim().replace('\n', " ")).filter(|name| !name.is_empty());
        typed
            .or_else(|| self.lattice.is_preset().then(|| self.lattice.preset.record().name.clone()))
    }

    pub fn name(&self) -> String {
        self.own_name().unwrap_or_else(|| "the given alloy".to_owned())
    }

    /// The alloy, unless it lacks the twin, the habit plane or the variant that is chosen.
    pub fn analyse(&self) -> Result<Alloy, String> {
        let alloy = self.lattice.analyse().map_err(|error| error.to_string())?;
        for (kind, wanted, count) in [
            ("twin", self.twin.unwrap_or(0) as usize, alloy.twins().len()),
            ("variant", self.variant as usize, alloy.variant_count()),
        ] {
            if wanted > count {
                return Err(format!(
                    "there is no {kind} {wanted}, since {} has {count}",
                    self.name()
                ));
            }
        }
        match self.twin(&alloy).map(|(number, twin)| (number, twin.habit_planes().len())) {
            Some((number, count @ ..2)) if self.habit == 2 => {
                Err(format!("there is no habit plane 2, since twin {number} has {count}"))
            }
            _ => Ok(alloy),
        }
    }

    /// The chosen twin and its number. Unless one is chosen, it is the first that fits austenite.
    pub fn twin<'a>(&self, alloy: &'a Alloy) -> Option<(u32, &'a Twin)> {
        let numbered = || (1..).zip(alloy.twins());
        let chosen = numbered().find(|(number, _)| Some(*number) == self.twin);
        chosen
            .or_else(|| numbered().find(|(_, twin)| twin.fraction().is_some()))
            .or_else(|| numbered().next())
    }

    /// Such as “twin 4 (type II)”.
    pub fn twin_in_words(&self, alloy: &Alloy) -> Option<String> {
        self.twin(alloy).map(|(number, twin)| format!("twin {number} ({})", twin.kind().label()))
    }

    /// Its plate then has the θ that fits.
    pub fn choose_twin(&mut self, number: u32) {
        (self.twin, self.plate_theta) = (Some(number), None);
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

    /// The chosen one of those, and its number.
    pub fn solution(&self, alloy: &Alloy) -> Option<(usize, HabitSolution)> {
        (1..=self.solution as usize).zip(self.solutions(alloy)).last()
    }

    /// The elastic constants of the front. An alloy that has none takes the needle's `current` ones.
    pub fn material(&self, current: &Material) -> Material {
        let own = self.lattice.elasticity().map_or(*current, |own| own.constants);
        let [c11, c12, c44] = self.front.constants;
        Material {
            c11: c11.unwrap_or(own.c11),
            c12: c12.unwrap_or(own.c12),
            c44: c44.unwrap_or(own.c44),
        }
    }

    pub fn set_material(&mut self, Material { c11, c12, c44 }: Material) {
        self.front.constants = [c11, c12, c44].map(Some);
    }

    /// A polished cube face, unless the user has given another.
    pub fn surface(&self) -> Indices {
        self.surface.unwrap_or(Indices([0.0, 0.0, 1.0].into()))
    }
}
