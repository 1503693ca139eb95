//! The lattice correspondences that are known from real martensites.

use std::ops::Range;

use base::notation::choice;

use super::{Mat3, Vec3};

choice! {
    pub enum Family {
        Axes = ("cube-axes", "cube axes"),
        Bain = ("bain", "Bain"),
        Diagonals = ("b19", "B19, B19′ or 2H"),
        FacePrimitive = ("fcc-primitive", "primitive fcc"),
        BodyPrimitive = ("bcc-primitive", "primitive bcc"),
        Hexagonal = ("hexagonal-axes", "hexagonal axes"),
        RPhase = ("r-phase", "R-phase"),
        Burgers = ("burgers", "Burgers"),
        FaceToHexagonal = ("fcc-hcp", "fcc to hcp"),
        LongPeriod = ("long-period", "long period"),
    }
}

/// A family's cell in its standard setting. The columns are the cube's vectors that become its edges.
pub(super) type Standard = (Family, Mat3);

/// The multiples of a standard edge that are tried. A source may give the edge of an ordered cube
/// that is twice as large, or leave that order out.
const SIZES: [f64; 3] = [0.5, 1.0, 2.0];
/// A standard cell is tried if the typed cell's volume is such a multiple of its own.
const VOLUME_RATIOS: Range<f64> = 0.62..1.6;
/// The most close-packed layers in a long-period cell.
const MAX_LAYERS: f64 = 40.0;

/// The standard cells whose volume, in cubes, is near to `volume`. Bain's are among those of
/// `Diagonals`.
pub(super) fn standards(volume: f64, is_hexagonal: bool) -> Vec<Standard> {
    let any: Vec<_> = (0..27).map(|k| [k / 9, k / 3 % 3, k % 3].map(|at| SIZES[at])).collect();
    let equal_in_base: Vec<_> = any.iter().copied().filter(|[a, b, _]| a == b).collect();
    let equal = SIZES.map(|size| [size; 3]);
    let mut all = Vec::new();
    let mut add = |family, frame: [[f64; 3]; 3], sizes: &[[f64; 3]]| {
        for &sizes in sizes {
            all.push((family, Mat3::from(frame) * Mat3::from_diagonal(&Vec3::from(sizes))));
        }
    };
    add(Family::Axes, [[1., 0., 0.], [0., 1., 0.], [0., 0., 1.]], &any);
    add(Family::Diagonals, [[1., 1., 0.], [-1., 1., 0.], [0., 0., 1.]], &any);
    add(Family::FacePrimitive, [[0., 1., 1.], [1., 0., 1.], [1., 1., 0.]], &equal);
    add(Family::BodyPrimitive, [[-1., 1., 1.], [1., -1., 1.], [1., 1., -1.]], &equal);
    add(Family::Hexagonal, [[1., -1., 0.], [0., 1., -1.], [1., 1., 1.]], &equal_in_base);
    if is_hexagonal {
        add(Family::RPhase, [[2., -1., -1.], [-1., 2., -1.], [1., 1., 1.]], &equal);
        add(Family::Burgers, [[0.5, 0.5, 0.5], [-1., 0., 0.], [0., 1., -1.]], &equal);
        // Shoji and Nishiyama's: every second close-packed plane slips.
        add(Family::FaceToHexagonal, [[0.5, -0.5, 0.], [0., 0.5, -0.5], [0.5, 0.5, 1.]], &equal);
    }
    // The volume counts the layers, whatever the setting of the cell.
    for [a, b] in [[0.5, 1.0], [1.0, 1.0], [1.0, 2.0]] {
        let layers = (volume / (a * b * b)).round();
        if (3.0..=MAX_LAYERS).contains(&layers) {
            let sizes = [a, b, b * layers / 2.0];
            add(Family::LongPeriod, [[1., 1., 0.], [0., 0., 1.], [1., -1., 0.]], &[sizes]);
        }
    }
    all.retain(|(_, edges)| VOLUME_RATIOS.contains(&(volume / edges.determinant().abs())));
    all
}
