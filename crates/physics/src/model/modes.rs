//! The parts from which a blueprint is written: its stations, layers and modes.
//!
//! The compiler runs these functions, and it cannot run iterators.

use nalgebra::ArrayStorage;

use super::blueprint::{BULGES, Layer, Mode, Station};
use super::{ByFace, Curves, Direction, Feature, MAX_BLOCKS, MAX_FACES, Phase, Variant};

pub(super) const AUSTENITE: Option<Phase> = Some(Phase::Austenite);
pub(super) const ONE: Option<Phase> = Some(Phase::Variant(Variant::One));
pub(super) const TWO: Option<Phase> = Some(Phase::Variant(Variant::Two));
pub(super) const SHUT: Option<Phase> = None;

const AT_REST: Curves = Curves::from_array_storage(ArrayStorage([[0.0; _]; _]));

/// A value for each face. The faces past the end of `values` get zero.
const fn by_face(values: &[f64]) -> [f64; MAX_FACES] {
    assert!(values.len() <= MAX_FACES, "it has too many faces");
    let mut padded = [0.0; MAX_FACES];
    padded.split_at_mut(values.len()).0.copy_from_slice(values);
    padded
}

pub(super) const fn station(along: f64, feature: Feature, heights: &[f64]) -> Station {
    let heights = ByFace::from_array_storage(ArrayStorage([by_face(heights)]));
    Station { along, feature, heights }
}

pub(super) const fn layer(
    floor: f64,
    phases: &'static [Option<Phase>],
    when_squeezed: &'static str,
) -> Layer {
    Layer { floor, phases, when_squeezed }
}

/// A mode that moves the faces at the speeds `faces`, in each (block, term) of `parts`.
const fn mode(faces: &[f64], mut parts: &[(usize, usize)], in_wedge: f64) -> Mode {
    let mut speeds = [AT_REST; MAX_BLOCKS];
    while let [(block, term), rest @ ..] = parts {
        speeds[*block].data.0[*term] = by_face(faces);
        parts = rest;
    }
    Mode { direction: Direction::Across, speeds, front: AT_REST, in_wedge }
}

/// A mode that moves the layers' ends at the first station. Each part is a term of the polynomial
/// across the layers, with its speed in each layer.
pub(super) const fn push_front(mut parts: &[(usize, &[f64])]) -> Mode {
    let mut front = AT_REST;
    while let [(term, layers), rest @ ..] = parts {
        front.data.0[*term] = by_face(layers);
        parts = rest;
    }
    Mode { direction: Direction::Forward, front, ..mode(&[], &[], 0.0) }
}

/// Moves faces at the first station, and with them the left block.
pub(super) const fn lift_tips(faces: &[f64], in_wedge: f64) -> Mode {
    mode(faces, &[(0, 0), (0, 1), (1, 0)], in_wedge)
}

/// Moves faces at a station between two shaped blocks.
pub(super) const fn lift(station: usize, faces: &[f64], in_wedge: f64) -> Mode {
    mode(faces, &[(station, 1), (station + 1, 0)], in_wedge)
}

/// Moves every face at the last station, and with them the laminate.
pub(super) const fn lift_laminate(station: usize) -> Mode {
    mode(&[1.0; MAX_FACES], &[(station, 1), (station + 1, 0), (station + 1, 1)], 0.5)
}

/// Moves the second station along x.
pub(super) const fn stretch() -> Mode {
    Mode { direction: Direction::Along, ..lift(1, &[1.0; MAX_FACES], 0.0) }
}

pub(super) const fn bulge(block: usize, faces: &[f64], order: usize) -> Mode {
    mode(faces, &[(block, 2 + order)], 0.0)
}

/// The bulges of every order, which together make a face free.
pub(super) const fn bulges(block: usize, faces: &[f64]) -> [Mode; BULGES] {
    let mut modes = [bulge(block, faces, 0); BULGES];
    let mut order = 1;
    while order < BULGES {
        modes[order] = bulge(block, faces, order);
        order += 1;
    }
    modes
}

/// Lists of modes, one after the other. There must be `N` modes in all.
pub(super) const fn joined<const N: usize>(mut lists: &[&[Mode]]) -> [Mode; N] {
    let mut modes = [lists[0][0]; N];
    let mut unfilled = modes.as_mut_slice();
    while let [list, rest @ ..] = lists {
        let (next, after) = unfilled.split_at_mut(list.len());
        next.copy_from_slice(list);
        unfilled = after;
        lists = rest;
    }
    assert!(unfilled.is_empty(), "there are fewer modes than stated");
    modes
}
