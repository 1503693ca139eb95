//! Everything that follows from one stretch, with warnings on what may be wrong with its cell.

use std::ops::RangeInclusive;

use base::notation::format;
use serde::{Deserialize, Serialize};

use super::correspondence::{self, Correspondence, CorrespondenceChoice, are_plausible};
use super::geometry::{SAME, Spectrum, rows};
use super::symmetry::symmetrised;
use super::uncertainty::Uncertainty;
use super::{AlloyError, AlloyPreset, Edge, Family, Mat3, Twin, UnitCell, turns};

/// The variants, twins and habit planes of a martensite that forms from a cubic austenite.
///
/// ```
/// use needles_physics::Alloy;
///
/// let niti = Alloy::from_lattice(3.015, [2.889, 4.120, 4.622, 90.0, 96.8, 90.0])?;
/// assert_eq!((niti.variant_count(), niti.habit_plane_count()), (12, 192));
/// # Ok::<(), needles_physics::AlloyError>(())
/// ```
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Alloy {
    pub stretch: Mat3,
    /// The correspondence that was chosen. An alloy that was given by its stretch has none, and no
    /// `rivals` or `uncertainty` either.
    pub correspondence: Option<Correspondence>,
    pub rivals: Vec<Correspondence>,
    pub uncertainty: Option<Uncertainty>,
    /// Whether the cell's β is probably meant as γ.
    pub fits_better_as_gamma: bool,
    /// For each variant, the turn of the cube that makes it from the first.
    pub variants: Vec<Mat3>,
    stretches: [f64; 3],
    twins: Vec<Twin>,
    habit_plane_count: usize,
    warnings: Vec<String>,
}

impl Alloy {
    /// The alloy with the cube's edge `parent` and the martensite's a, b, c, α, β and γ, in any
    /// setting. The lengths share one unit, and the angles are in degrees. A higher symmetry is
    /// taken where that changes no stretch by more than 5e-4.
    pub fn from_lattice(parent: f64, cell: [f64; 6]) -> Result<Self, AlloyError> {
        let choice = CorrespondenceChoice::LeastStrain;
        Self::from_cell(Edge::exact(parent), UnitCell::exact(cell), choice)
    }

    pub fn from_cell(
        parent: Edge,
        cell: UnitCell,
        choice: CorrespondenceChoice,
    ) -> Result<Self, AlloyError> {
        let (chosen, rivals) = correspondence::find(parent.length, &cell, choice)?;
        let symmetrised = symmetrised(parent.length, &cell, &chosen);
        let (cell, chosen) =
            symmetrised.as_ref().map_or((cell, chosen), |found| (found.cell, found.correspondence));
        let mut alloy = Self::analyse(chosen.stretch)?;
        alloy.warnings.extend(symmetrised.and_then(|found| found.remark(alloy.symmetry())));
        // Whoever has chosen the correspondence need not be asked to check it.
        if choice == CorrespondenceChoice::LeastStrain {
            let as_gamma = as_gamma(parent.length, &cell, &chosen);
            alloy.fits_better_as_gamma = as_gamma.is_some();
            alloy.warnings.extend(as_gamma.iter().map(gamma_warning));
            alloy.warnings.extend(correspondence_warnings(&cell, &chosen, &rivals));
        }
        let uncertainty = Uncertainty::of(parent, &cell, &chosen, &alloy.twins);
        alloy.warnings.extend(uncertainty.as_ref().and_then(Uncertainty::warning));
        Ok(Self { correspondence: Some(chosen), rivals, uncertainty, ..alloy })
    }

    /// The alloy with the symmetric stretch U, in the cube's axes.
    pub fn from_stretch(stretch: [[f64; 3]; 3]) -> Result<Self, AlloyError> {
        let stretch = Mat3::from(stretch);
        let is_finite = stretch.iter().all(|entry| entry.is_finite());
        if !is_finite || (stretch - stretch.transpose()).amax() > SAME {
            return Err(AlloyError::MalformedStretch);
        }
        if !are_plausible(Spectrum::of(stretch).values) {
            return Err(AlloyError::StretchOutOfRange);
        }
        Self::analyse(stretch)
    }

    /// An alloy that ships with the program, such as `ni-ti`. `assets/alloys.toml` lists them with
    /// their sources.
    pub fn preset(name: &str) -> Result<Self, AlloyError> {
        let lattice = AlloyPreset::named(name).map_err(AlloyError::UnknownPreset)?.lattice();
        Self::from_lattice(lattice.parent, lattice.cell)
    }

    fn analyse(stretch: Mat3) -> Result<Self, AlloyError> {
        let turned = |turn: &Mat3| turn * stretch * turn.transpose();
        let mut variants: Vec<Mat3> = Vec::new();
        for turn in turns() {
            if variants.iter().all(|known| (turned(known) - turned(turn)).amax() > SAME) {
                variants.push(*turn);
            }
        }
        if variants.len() == 1 {
            return Err(AlloyError::CubicCell);
        }
        let mut twins: Vec<_> =
            variants[1..].iter().flat_map(|turn| Twin::between(&stretch, turn)).collect();
        let habit_plane_count = variants.len() * planes_for_two_variants(&twins) / 2;

        twins.sort_by_key(|twin| {
            let [shear, rest @ ..] = twin.signature().map(|part| (1e7 * part).round() as u64);
            (twin.axis_rank(), shear, twin.kind, rest)
        });
        twins.dedup_by(|a, b| a.is_kind_of(b));
        let stretches = Spectrum::of(stretch).values;
        let warnings = stretch_warnings(stretches);
        Ok(Self {
            stretch,
            correspondence: None,
            rivals: Vec::new(),
            uncertainty: None,
            fits_better_as_gamma: false,
            variants,
            stretches,
            twins,
            habit_plane_count,
            warnings,
        })
    }

    /// The principal stretches λ₁ ≤ λ₂ ≤ λ₃.
    pub fn stretches(&self) -> [f64; 3] {
        self.stretches
    }

    /// The number of variants: 3 if the martensite is tetragonal, 4 if rhombohedral, 6 if
    /// orthorhombic, 12 if monoclinic and 24 if triclinic.
    pub fn variant_count(&self) -> usize {
        self.variants.len()
    }

    /// The stretch Uᵢ of each variant, in the cube's axes.
    pub fn variant_stretches(&self) -> Vec<[[f64; 3]; 3]> {
        self.variants.iter().map(|turn| rows(&(turn * self.stretch * turn.transpose()))).collect()
    }

    /// The matrix whose columns are the austenite's vectors that become the cell's edges, if a cell
    /// was given.
    pub fn edges(&self) -> Option<Mat3> {
        Some(self.correspondence?.edges)
    }

    /// Each kind of twin once. They are grouped by their symmetry, and then go from the least shear.
    pub fn twins(&self) -> &[Twin] {
        &self.twins
    }

    /// The number of habit planes of all twins and variants together. If λ₂ = 1, these are the
    /// planes of the single variants.
    pub fn habit_plane_count(&self) -> usize {
        self.habit_plane_count
    }

    /// Sentences on anything that makes the result doubtful.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub fn with_warning(mut self, warning: Option<String>) -> Self {
        self.warnings.extend(warning);
        self
    }

    pub fn symmetry(&self) -> &'static str {
        match self.variant_count() {
            3 => "tetragonal",
            4 => "rhombohedral",
            6 => "orthorhombic",
            12 => "monoclinic",
            _ => "triclinic",
        }
    }
}

/// Twice the number of habit planes per variant, from all twins of one variant. Each twin is shared
/// by two variants, and has its planes at θ* and again at 1 − θ*, unless those are the same.
fn planes_for_two_variants(twins: &[Twin]) -> usize {
    if let Some(twinless) = twins.iter().find(|twin| twin.fraction() == Some(0.0)) {
        return 2 * twinless.habit_planes().len();
    }
    twins
        .iter()
        .map(|twin| twin.habit_planes().len() * if twin.fraction() == Some(0.5) { 1 } else { 2 })
        .sum()
}

/// A rival comes close if its strain is less than this many times the chosen one's.
const CLOSE: f64 = 1.3;

/// The correspondence with β taken as γ, if that fits better. Sources differ in which edge of a
/// B19′ cell is square to the other two. It is the shorter face diagonal, so a cell whose b is the
/// longer one probably has γ in place of β.
fn as_gamma(parent: f64, cell: &UnitCell, chosen: &Correspondence) -> Option<Correspondence> {
    let [a, b, c, alpha, beta, gamma] = cell.values;
    let has_only_beta = [alpha, gamma] == [90.0; 2] && beta != 90.0;
    let is_suspect = chosen.family == Some(Family::Diagonals) && a < c && c < b && has_only_beta;
    if !is_suspect {
        return None;
    }
    let swapped = cell.with_beta_as_gamma();
    let (other, _) =
        correspondence::find(parent, &swapped, CorrespondenceChoice::LeastStrain).ok()?;
    let fits_better = other.family == chosen.family && other.strain() < chosen.strain();
    (fits_better && other.edges.column(0).norm() == 1.0).then_some(other)
}

fn gamma_warning(other: &Correspondence) -> String {
    format!(
        "The angle fits better as γ, between a and b, which gives λ₂ = {}. Check which angle your source means.",
        format::fixed(other.stretches[1], 4)
    )
}

fn correspondence_warnings(
    cell: &UnitCell,
    chosen: &Correspondence,
    rivals: &[Correspondence],
) -> Vec<String> {
    let mut warnings = Vec::new();
    if let Some(rival) = rivals.first()
        && rival.strain() < CLOSE * chosen.strain()
    {
        let stretches = rival.stretches.map(|stretch| format::fixed(stretch, 4)).join(", ");
        let vectors = rival.vectors().join(" ");
        warnings.push(format!("Another lattice correspondence has about as little strain: {vectors}, with the stretches {stretches}. Check the one that was chosen."));
    }
    let mut lengths = [0, 1, 2].map(|edge| chosen.edges.column(edge).norm_squared());
    lengths.sort_by(f64::total_cmp);
    let is_doubled = chosen.family == Some(Family::Diagonals) && lengths == [1.0, 2.0, 8.0];
    if is_doubled && cell.centring.is_none() {
        warnings.push("One edge is twice as long as in B19. If the cell is centred, as that of B33 is, say so: add “C-centred”, for example.".to_owned());
    }
    warnings
}

/// The principal stretches that get no warning.
const USUAL_STRETCHES: RangeInclusive<f64> = 0.75..=1.3;
/// The greatest relative change of volume that gets no warning.
const MAX_USUAL_VOLUME_CHANGE: f64 = 0.1;

fn stretch_warnings(stretches: [f64; 3]) -> Vec<String> {
    let change = stretches.iter().product::<f64>() - 1.0;
    let mut warnings = Vec::new();
    if let Some(stretch) = stretches.into_iter().find(|stretch| !USUAL_STRETCHES.contains(stretch))
    {
        let stretch = format::fixed(stretch, 2);
        warnings.push(format!(
            "A stretch of {stretch} is unusually large for a martensite, so check the cell."
        ));
    }
    if change.abs() > MAX_USUAL_VOLUME_CHANGE {
        let percent = format::fixed(100.0 * change, 0);
        warnings.push(format!("The volume changes by {percent} %, which is unusually large for a martensite, so check the cell."));
    }
    warnings
}
