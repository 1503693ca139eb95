//! Everything that follows from one stretch.

use serde::{Deserialize, Serialize};

use super::correspondence::{self, MOST_STRETCH};
use super::error::refuse;
use super::geometry::{SAME, Spectrum};
use super::{AlloyError, AlloyPreset, Mat3, Twin, UnitCell, turns};
use crate::notation::format;

/// The variants, twins and habit planes of a martensite that forms from a cubic austenite.
///
/// ```
/// use martensite_needles::Alloy;
///
/// let niti = Alloy::from_lattice(3.015, [2.889, 4.120, 4.622, 90.0, 96.8, 90.0])?;
/// assert_eq!((niti.variant_count(), niti.habit_plane_count()), (12, 192));
/// # Ok::<(), martensite_needles::AlloyError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alloy {
    pub(crate) stretch: Mat3,
    /// Its columns are the austenite's vectors that become the cell's edges, if a cell was given.
    pub(crate) edges: Option<Mat3>,
    /// For each variant, the turn of the cube that makes it from the first.
    pub(crate) variants: Vec<Mat3>,
    stretches: [f64; 3],
    twins: Vec<Twin>,
    habit_plane_count: usize,
    warnings: Vec<String>,
}

impl Alloy {
    /// From the cube's edge and the martensite's a, b, c, α, β and γ, in any setting. The lengths share
    /// one unit, and the angles are in degrees.
    pub fn from_lattice(parent: f64, cell: [f64; 6]) -> Result<Self, AlloyError> {
        let found = correspondence::find(parent, &UnitCell(cell))?;
        let mut alloy = Self { edges: Some(found.edges), ..Self::of(found.stretch)? };
        if found.has_close_rival {
            alloy.warnings.push("Another lattice correspondence has nearly as little strain, so check the one that was chosen.".to_owned());
        }
        Ok(alloy)
    }

    /// From the symmetric stretch U itself, in the cube's axes.
    pub fn from_stretch(stretch: [[f64; 3]; 3]) -> Result<Self, AlloyError> {
        let stretch = Mat3::from(stretch);
        if !stretch.iter().all(|entry| entry.is_finite())
            || (stretch - stretch.transpose()).amax() > SAME
        {
            return refuse("the stretch must be a symmetric matrix of finite numbers");
        }
        if !Spectrum::of(stretch)
            .values
            .iter()
            .all(|value| (1.0 / MOST_STRETCH..=MOST_STRETCH).contains(value))
        {
            return refuse("the principal stretches must lie between 2/3 and 1.5");
        }
        Self::of(stretch)
    }

    /// An alloy that ships with the program, such as `ni-ti`. `assets/alloys.toml` lists them with
    /// their sources.
    pub fn preset(name: &str) -> Result<Self, AlloyError> {
        let Some(preset) = AlloyPreset::named(name) else {
            return refuse(format!("the alloy is not known; expected {}", AlloyPreset::ids()));
        };
        Self::from_lattice(preset.lattice().parent, preset.lattice().cell)
    }

    fn of(stretch: Mat3) -> Result<Self, AlloyError> {
        let turned = |turn: &Mat3| turn * stretch * turn.transpose();
        let mut variants: Vec<Mat3> = Vec::new();
        for turn in turns() {
            if variants.iter().all(|known| (turned(known) - turned(turn)).amax() > SAME) {
                variants.push(*turn);
            }
        }
        if variants.len() == 1 {
            return refuse("the cell is cubic, so it has one variant and no twins");
        }
        let mut twins = Vec::from_iter(
            variants[1..].iter().flat_map(|turn| Twin::between(&stretch, &turned(turn))),
        );
        let habit_plane_count = variants.len() * planes_for_two_variants(&twins) / 2;
        // The two compound twins of a pair can share their shear and their plane, and still differ in θ*.
        let marks = |twin: &Twin| {
            [twin.shear, twin.plane()[0], twin.plane()[1], twin.fraction().unwrap_or(1.0)]
        };
        twins.sort_by_key(|twin| {
            let [shear, rest @ ..] = marks(twin).map(|mark| (1e7 * mark).round() as u64);
            (twin.axis_rank(), shear, twin.kind, rest)
        });
        twins.dedup_by(|a, b| {
            a.kind == b.kind
                && marks(a).into_iter().zip(marks(b)).all(|(a, b)| (a - b).abs() < 1e-7)
        });
        let stretches = Spectrum::of(stretch).values;
        let warnings = doubts(stretches);
        Ok(Self { stretch, edges: None, variants, stretches, twins, habit_plane_count, warnings })
    }

    /// The principal stretches λ₁ ≤ λ₂ ≤ λ₃.
    pub fn stretches(&self) -> [f64; 3] {
        self.stretches
    }

    /// 3 if it is tetragonal, 4 if rhombohedral, 6 if orthorhombic, 12 if monoclinic and 24 if triclinic.
    pub fn variant_count(&self) -> usize {
        self.variants.len()
    }

    /// Each kind of twin once. They are grouped by their symmetry, and then go from the least shear.
    pub fn twins(&self) -> &[Twin] {
        &self.twins
    }

    /// Of all twins and variants together. If λ₂ = 1, these are the planes of the single variants.
    pub fn habit_plane_count(&self) -> usize {
        self.habit_plane_count
    }

    /// Sentences on anything that makes the result doubtful.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn with_warning(mut self, warning: Option<String>) -> Self {
        self.warnings.extend(warning);
        self
    }

    pub(crate) fn symmetry(&self) -> &'static str {
        match self.variant_count() {
            3 => "tetragonal",
            4 => "rhombohedral",
            6 => "orthorhombic",
            12 => "monoclinic",
            _ => "triclinic",
        }
    }
}

/// From all twins of one variant. Each twin is shared by two variants, and has its planes at θ* and
/// again at 1 − θ*, unless those are the same.
fn planes_for_two_variants(twins: &[Twin]) -> usize {
    if let Some(twinless) = twins.iter().find(|twin| twin.fraction() == Some(0.0)) {
        return 2 * twinless.habit_planes().len();
    }
    twins
        .iter()
        .map(|twin| twin.habit_planes().len() * if twin.fraction() == Some(0.5) { 1 } else { 2 })
        .sum()
}

fn doubts(stretches: [f64; 3]) -> Vec<String> {
    let change = stretches.iter().product::<f64>() - 1.0;
    let unusual = stretches.into_iter().find(|stretch| !(0.75..=1.3).contains(stretch));
    let stretch = unusual.map(|stretch| format::fixed(stretch, 2)).map(|stretch| {
        format!("A stretch of {stretch} is unusually large for a martensite, so check the cell.")
    });
    let volume = (change.abs() > 0.1).then(|| format!("The volume changes by {} %, which is unusually large for a martensite, so check the cell.", format::fixed(100.0 * change, 0)));
    stretch.into_iter().chain(volume).collect()
}
