//! The lattice that a cell describes, whatever its setting. moyo finds its conventional cell.

use base::notation::{ValueError, format};
use moyo::MoyoDataset;
use moyo::base::{Cell, Lattice};

use super::cell::Centring;
use super::geometry::{ROUNDING, SIGNS, Spectrum};
use super::{Edge, Mat3, UnitCell, Vec3};

/// moyo's tolerance, as a share of the side of a cube with the cell's volume. It is generous, since
/// moyo only proposes a setting. How far a stretch may change is decided afterwards.
const TOLERANCE: f64 = 2e-3;

/// The space groups of the three cubic lattices, and of the hexagonal one.
const CUBIC_GROUPS: [i32; 3] = [221, 225, 229];
const HEXAGONAL_GROUP: i32 = 191;

pub(super) struct Bravais {
    /// The columns are the edges of the conventional cell, in terms of the given cell's edges.
    pub conventional: Mat3,
    /// The edges of a primitive cell, in Å.
    primitive: Mat3,
    space_group: i32,
}

impl Bravais {
    /// The cell's lattice, or `None` if no solid has this cell, or if it is far too oblique for a
    /// crystal.
    pub fn of(cell: &UnitCell) -> Option<Self> {
        let basis = cell.metric().cholesky()?.l().transpose();
        let side = basis.determinant().cbrt();
        if !basis.column_iter().all(|edge| (0.05..50.0).contains(&(edge.norm() / side))) {
            return None;
        }
        let points = cell.centring.map(Centring::points).unwrap_or_default();
        // Any supercell's own symmetry may be lower, and moyo would then write a warning to the log.
        let from_primitive = primitive_cell(&points);
        let lattice = Lattice { basis: basis * from_primitive / side };
        let one_atom = Cell::new(lattice, vec![Vec3::zeros()], vec![0]);
        let found = MoyoDataset::with_default(&one_atom, TOLERANCE).ok()?;
        Some(Self {
            conventional: from_primitive * found.std_linear,
            primitive: basis * from_primitive,
            space_group: found.number,
        })
    }

    pub fn is_hexagonal(&self) -> bool {
        self.space_group == HEXAGONAL_GROUP
    }

    /// Lengths that are the same in every setting, and that tell one lattice from another: for each
    /// of the seven classes of vectors modulo 2 the shortest, from the least.
    fn fingerprint(&self) -> Option<[f64; 7]> {
        let (reduced, _) = Lattice { basis: self.primitive }.minkowski_reduce().ok()?;
        let mut lengths = std::array::from_fn(|index| {
            let class = Vec3::from_fn(|axis, _| (((index + 1) >> axis) & 1) as f64);
            let signs = SIGNS.map(Vec3::from);
            let length = |signs: Vec3| (reduced.basis * class.component_mul(&signs)).norm();
            signs.map(length).into_iter().fold(f64::INFINITY, f64::min)
        });
        lengths.sort_by(f64::total_cmp);
        Some(lengths)
    }
}

/// The edges of a primitive cell, from the lattice points that a cell has besides its corners.
fn primitive_cell(points: &[Vec3]) -> Mat3 {
    let mut edges = Mat3::identity();
    match points {
        [a, b, c] => edges = Mat3::from_columns(&[*a, *b, *c]),
        [point] => {
            // The point replaces the first edge along which it has its least positive part.
            let replaced = point.map(|part| if part > 0.0 { part } else { 1.0 }).imin();
            edges.set_column(replaced, point);
        }
        _ => {}
    }
    edges
}

impl Edge {
    /// Reads one length, or a whole cell of a cubic lattice in any setting.
    pub fn parse_any_setting(text: &str) -> Result<Self, ValueError> {
        let as_cell = || UnitCell::parse(text).ok()?.cube().filter(|edge| edge.length > 0.0);
        Self::parse(text).or_else(|error| as_cell().ok_or(error))
    }
}

impl UnitCell {
    /// The edge of the cube, if the lattice is cubic up to rounding.
    pub fn cube(&self) -> Option<Edge> {
        let [a, b, c, angles @ ..] = self.values;
        if a == b && b == c && angles == [90.0; 3] {
            return Some(Edge { length: a, error: self.errors[0] });
        }
        let lattice =
            Bravais::of(self).filter(|found| CUBIC_GROUPS.contains(&found.space_group))?;
        let metric = lattice.conventional.transpose() * self.metric() * lattice.conventional;
        let length = metric.determinant().powf(1.0 / 6.0);
        let stretches = Spectrum::of(metric).values.map(|square| square.sqrt() / length);
        stretches.iter().all(|stretch| (stretch - 1.0).abs() <= ROUNDING).then(|| Edge {
            length: format::rounded(length, 6),
            error: format::rounded(self.errors[0] * length / a, 2),
        })
    }

    /// Whether the two are settings of one lattice, up to the rounding of their last digits.
    pub(super) fn has_lattice_of(&self, other: &Self) -> bool {
        let fingerprint = |cell| Bravais::of(cell)?.fingerprint();
        match (fingerprint(self), fingerprint(other)) {
            (Some(own), Some(other)) => {
                own.iter().zip(other).all(|(a, b)| (a / b - 1.0).abs() < 1e-4)
            }
            _ => self == other,
        }
    }
}
