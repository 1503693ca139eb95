//! The lattice points that a cell has besides its corners.

use base::notation::choice;

use super::Vec3;

choice! {
    pub enum Centring {
        Primitive = ("p", "P"),
        A = ("a", "A"),
        B = ("b", "B"),
        C = ("c", "C"),
        Body = ("i", "I"),
        Faces = ("f", "F"),
        Rhombohedral = ("r", "R"),
    }
}

impl Centring {
    /// In shares of the cell's edges. Their multiples are lattice points too.
    pub(super) fn points(self) -> Vec<Vec3> {
        let [a, b, c] = [[0.0, 0.5, 0.5], [0.5, 0.0, 0.5], [0.5, 0.5, 0.0]].map(Vec3::from);
        match self {
            Self::Primitive => Vec::new(),
            Self::A => vec![a],
            Self::B => vec![b],
            Self::C => vec![c],
            Self::Body => vec![Vec3::repeat(0.5)],
            Self::Faces => vec![a, b, c],
            Self::Rhombohedral => vec![Vec3::new(2.0, 1.0, 1.0) / 3.0],
        }
    }
}
