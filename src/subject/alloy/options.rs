//! What the user can set for a real alloy.

use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use super::Lattice;
use crate::alloy::{Alloy, ColumnNames, HabitSolution, Indices, Twin};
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

    /// A polished cube face, unless the user has given another.
    pub fn surface(&self) -> Indices {
        self.surface.unwrap_or(Indices([0.0, 0.0, 1.0].into()))
    }
}
