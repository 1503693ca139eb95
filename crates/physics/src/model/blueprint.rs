//! The cell as data: what a kind of needle, or a front with austenite, must say about itself.
//!
//! Stations along x part the cell into blocks, and faces part it into layers. Over one block, the
//! height of a face is a polynomial in the share s of the block that lies to the left. Modes add to
//! these polynomials, so every point moves linearly with them.
//!
//! The mesh, the assembler and the optimiser take the cell's geometry from its [`Blueprint`].

use nalgebra::{SMatrix, SVector};
use serde::{Deserialize, Serialize};

use super::{Parameters, Phase, Variant};

/// The most blocks in a cell: the left block, at most two shaped ones, and the laminate.
pub(crate) const MAX_BLOCKS: usize = 4;

/// The most faces in a cell, and so the most layers. A fork has that many.
pub(crate) const MAX_FACES: usize = 4;

/// The most modes that may move one patch, which is the part of one layer within one block. The
/// assembler keeps them in arrays of this size.
pub(crate) const MAX_MODES_IN_PATCH: usize = 16;

/// The number of bulges that make a face a free polynomial of degree 6.
pub(super) const BULGES: usize = 5;

/// A number for each face, from the bottom. A cell with two faces leaves the rest at zero.
pub type ByFace = SVector<f64, MAX_FACES>;

/// 1 − s, s and the bulges, at one s.
pub type Terms = SVector<f64, { 2 + BULGES }>;

/// The coefficients of the [`Terms`] over one block, with a row for each face.
pub type Curves = SMatrix<f64, MAX_FACES, { 2 + BULGES }>;

/// The terms at `s`. Bulge j is s(s − 1) times a multiple of P′ⱼ₊₁(2s − 1), with Legendre's P.
/// Their slopes are orthogonal and equally large, which keeps J″ well conditioned.
pub fn terms(s: f64) -> Terms {
    let bow = s * (s - 1.0);
    let v = 2.0 * s - 1.0;
    let w = v * v;
    Terms::from([
        1.0 - s,
        s,
        bow,
        bow * (5.0_f64 / 3.0).sqrt() * v,
        bow * (7.0_f64 / 3.0).sqrt() * (5.0 * w - 1.0) / 4.0,
        bow * 3.0_f64.sqrt() * v * (7.0 * w - 3.0) / 4.0,
        bow * (11.0_f64 / 3.0).sqrt() * ((21.0 * w - 14.0) * w + 1.0) / 8.0,
    ])
}

/// A point of the computational domain.
///
/// `along` runs from −1 to 0 in the left block, to 1 over the shaped blocks, and to 2 in the
/// laminate. `across` runs from −1 to 0 through the needle, and to 1 in the layer above it.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Place {
    pub along: f64,
    pub across: f64,
}

/// What the faces do at a station, which tells the mesh how fine to be there.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Feature {
    /// A layer starts as a wedge.
    Tip,
    /// A layer starts with no angle, and so with next to no stress.
    Cusp,
    /// A layer ends at its full thickness.
    Corner,
    /// Two prongs join.
    Crotch,
    /// The faces go over into the laminate.
    Joint,
}

#[derive(Clone, Copy, Debug)]
pub struct Station {
    pub along: f64,
    pub feature: Feature,
    /// The heights of the faces before any mode moves them, in units of the needle's full
    /// thickness.
    pub heights: ByFace,
}

/// The strip from one face up to the next.
#[derive(Clone, Copy, Debug)]
pub struct Layer {
    /// The `across` of the face beneath it.
    pub floor: f64,
    /// Its phase in each block, or `None` where it is pinched shut.
    pub phases: &'static [Option<Phase>],
    /// What it means if the optimiser squeezes it to nothing.
    pub when_squeezed: &'static str,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    /// Along e₁. Such a mode's part of the design is the logarithm of the shaped length.
    Along,
    /// Along the period. Such a mode's part is in units of the needle's full thickness.
    Across,
    /// Along e₁, at the layers' ends. The move fades to nothing over the two blocks that meet there.
    Forward,
}

/// One way in which the cell may change its shape.
#[derive(Clone, Copy, Debug)]
pub struct Mode {
    pub direction: Direction,
    /// How fast the points of each face move, block by block.
    pub speeds: [Curves; MAX_BLOCKS],
    /// How fast the end of each layer moves forward, as a polynomial in the share of the layer below.
    pub front: Curves,
    /// Its part of the design in a straight, symmetric wedge.
    pub in_wedge: f64,
}

impl Mode {
    /// The degree of the polynomial by which it moves a face over a block, if it moves it there.
    const fn degree(&self, block: usize, face: usize) -> Option<usize> {
        let mut term = 2 + BULGES;
        while term > 0 {
            term -= 1;
            if self.speeds[block].data.0[term][face] != 0.0 {
                // The first two terms are linear, and each bulge adds one degree.
                return Some(if term == 0 { 1 } else { term });
            }
        }
        None
    }
}

/// One kind of needle or front. Each is a `static` that ends in [`Self::checked`].
#[derive(Debug)]
pub struct Blueprint {
    /// The variant whose layer ends at the left block.
    pub variant: Variant,
    /// The stations, from x = 0 to the start of the laminate.
    pub stations: &'static [Station],
    /// The layers, from the bottom. The last one reaches up to the first face of the next period.
    pub layers: &'static [Layer],
    pub modes: &'static [Mode],
    /// How far each part of the design lies from the wedge in a typical optimum, as a first guess.
    /// Those past the end of the list start at the wedge. Each part of each table is within 0.06 of
    /// the optimum at δ = 0.1 and θ = 0.25, which is where to take a new kind's numbers from.
    pub usual: &'static [f64],
    /// The lengths of the shaped blocks, or a first guess if a mode changes them.
    pub lengths: fn(&Parameters) -> [f64; MAX_BLOCKS - 2],
    /// The highest degree of a face over each block.
    pub degrees: &'static [usize],
    /// Why an answer deserves less trust, where these inputs lie outside what has been checked.
    pub caveat: fn(&Parameters) -> Option<&'static str>,
}

/// A part of one layer in which the deformation is smooth. Pictures are made of these.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Region {
    pub along: [f64; 2],
    pub across: [f64; 2],
    pub layer: usize,
    pub phase: Phase,
}

impl Region {
    pub fn is_left_block(&self) -> bool {
        self.along[0] < 0.0
    }
}

// The compiler runs these checks, and it cannot run iterators.
impl Blueprint {
    /// The table itself. If it has a [flaw](Self::flaw), a `static` of it does not compile.
    pub(super) const fn checked(self) -> Self {
        match self.flaw() {
            Some(flaw) => panic!("{}", flaw),
            None => self,
        }
    }

    /// Why the mesh, the assembler or the optimiser could not take this table.
    pub(super) const fn flaw(&self) -> Option<&'static str> {
        let (blocks, layers) = (self.blocks(), self.layers.len());
        if !matches!(blocks, 2..=MAX_BLOCKS) {
            return Some("the number of blocks must be from 2 to MAX_BLOCKS");
        }
        if !matches!(layers, 2..=MAX_FACES) {
            return Some("the number of layers must be from 2 to MAX_FACES");
        }
        if self.degrees.len() != blocks {
            return Some("there must be a degree for each block");
        }
        if self.usual.len() > self.modes.len() {
            return Some("the first guess has more parts than there are modes");
        }
        let mut modes = self.modes;
        let mut length_modes = 0;
        while let [mode, rest @ ..] = modes {
            length_modes += if matches!(mode.direction, Direction::Along) { 1 } else { 0 };
            modes = rest;
        }
        if length_modes > 1 || (length_modes == 1 && blocks != 3) {
            return Some("only one mode may change the length, and only of a single shaped block");
        }
        let mut patch = 0;
        while patch < blocks * layers {
            if let Some(flaw) = self.flaw_in(patch / layers, patch % layers) {
                return Some(flaw);
            }
            patch += 1;
        }
        None
    }

    const fn flaw_in(&self, block: usize, layer: usize) -> Option<&'static str> {
        if self.layers[layer].phases.len() != self.blocks() {
            return Some("each layer must have a phase for each block");
        }
        let is_shut = self.is_shut(block, layer);
        if is_shut && self.ceiling(layer) == 0 {
            return Some("the last layer must never be shut, since the mesh's seam lies on it");
        }
        if self.degrees[block] == 0 || self.degrees[block] > BULGES + 1 {
            return Some("a block's degree is beyond the range from 1 to BULGES + 1");
        }
        let mut modes = self.modes;
        let mut moving = 0;
        while let [mode, rest @ ..] = modes {
            if matches!(mode.degree(block, layer), Some(degree) if degree > self.degrees[block]) {
                return Some("a mode has a higher degree than its block states");
            }
            moving += if self.moves(mode, block, layer) { 1 } else { 0 };
            modes = rest;
        }
        if !is_shut && moving > MAX_MODES_IN_PATCH {
            return Some("more modes move one patch than the assembler's MAX_MODES_IN_PATCH");
        }
        None
    }
}

impl Blueprint {
    pub const fn blocks(&self) -> usize {
        self.stations.len() + 1
    }

    /// The range of `along` in a block.
    pub fn block_range(&self, block: usize) -> [f64; 2] {
        let start = block.checked_sub(1).map_or(-1.0, |before| self.stations[before].along);
        [start, self.stations.get(block).map_or(2.0, |station| station.along)]
    }

    /// The range of `across` in a layer.
    pub fn layer_range(&self, layer: usize) -> [f64; 2] {
        [self.layers[layer].floor, self.layers.get(layer + 1).map_or(1.0, |next| next.floor)]
    }

    /// The block that holds `along`, and its s there. A station belongs to the block on its right.
    pub fn block_at(&self, along: f64) -> (usize, f64) {
        let block = self.stations.partition_point(|station| station.along <= along);
        let [start, end] = self.block_range(block);
        (block, (along - start) / (end - start))
    }

    /// The layer that holds `across`, and the share of it that lies below.
    pub fn layer_at(&self, across: f64) -> (usize, f64) {
        let layer = self.layers.partition_point(|layer| layer.floor <= across).max(1) - 1;
        let [floor, ceiling] = self.layer_range(layer);
        (layer, (across - floor) / (ceiling - floor))
    }

    /// The face on top of a layer.
    pub const fn ceiling(&self, layer: usize) -> usize {
        (layer + 1) % self.layers.len()
    }

    /// The phase of a patch, unless it is pinched shut.
    pub const fn phase_in(&self, block: usize, layer: usize) -> Option<Phase> {
        self.layers[layer].phases[block]
    }

    pub fn variant_in(&self, block: usize, layer: usize) -> Option<Variant> {
        self.phase_in(block, layer)?.variant()
    }

    pub const fn is_shut(&self, block: usize, layer: usize) -> bool {
        self.phase_in(block, layer).is_none()
    }

    /// Whether a layer has no thickness at the start and at the end of a block.
    pub fn pinches(&self, block: usize, layer: usize) -> [bool; 2] {
        let is_shut = |block: usize| self.layers[layer].phases.get(block) == Some(&None);
        [block.saturating_sub(1), block + 1].map(|other| is_shut(block) || is_shut(other))
    }

    /// The modes that move any point of a patch.
    pub fn modes_in(&self, block: usize, layer: usize) -> Vec<usize> {
        let modes = 0..self.modes.len();
        modes.filter(|&index| self.moves(&self.modes[index], block, layer)).collect()
    }

    const fn moves(&self, mode: &Mode, block: usize, layer: usize) -> bool {
        (matches!(mode.direction, Direction::Forward) && block < 2)
            || mode.degree(block, layer).is_some()
            || mode.degree(block, self.ceiling(layer)).is_some()
    }

    /// The mode that changes the shaped length, if there is one.
    pub fn length_mode(&self) -> Option<usize> {
        self.modes.iter().position(|mode| mode.direction == Direction::Along)
    }

    /// Whether any mode moves the layers' ends forward.
    pub fn has_moving_front(&self) -> bool {
        self.modes.iter().any(|mode| mode.direction == Direction::Forward)
    }

    /// Whether it has the length Lⁿ, which is optimised unless the user holds it.
    pub fn has_needle_length(&self) -> bool {
        self.length_mode().is_some()
    }

    /// Whether its faces are polynomials of a higher degree than the paper's parabolas.
    pub fn has_free_faces(&self) -> bool {
        self.degrees.iter().any(|&degree| degree > 2)
    }

    /// Whether the needle ends in one point, and so has the tip offset Δ.
    pub fn has_single_tip(&self) -> bool {
        self.tapers() && !self.is_forked()
    }

    /// Whether the needle splits into prongs, and so has a fork length and a gap between its tips.
    pub fn is_forked(&self) -> bool {
        self.crotch().is_some()
    }

    /// What the faces do where they meet the left block.
    pub fn end(&self) -> Feature {
        self.stations[0].feature
    }

    /// Whether any layer tapers.
    pub fn tapers(&self) -> bool {
        self.end() != Feature::Corner
    }

    /// Whether the needle turns with the left block, and so swings through about two periods.
    pub fn swings(&self) -> bool {
        self.variant == Variant::Two
    }

    /// The station at which prongs join, if there are any.
    pub fn crotch(&self) -> Option<usize> {
        self.stations.iter().position(|station| station.feature == Feature::Crotch)
    }

    /// Each layer's part in the left block, and then each layer's part to the right of it.
    pub fn regions(&self) -> impl Iterator<Item = Region> {
        let in_block =
            move |block| (0..self.layers.len()).filter_map(move |layer| self.region(block, layer));
        in_block(0).chain(in_block(1))
    }

    /// The region that holds `place`. Within a shut layer, it is the one that lies on it.
    pub fn region_at(&self, place: Place) -> Region {
        let (block, _) = self.block_at(place.along);
        let (layer, _) = self.layer_at(place.across);
        let region = (layer..self.layers.len()).find_map(|layer| self.region(block, layer));
        region.expect("the last layer is never shut")
    }

    /// The region that a patch belongs to, unless it is shut.
    fn region(&self, block: usize, layer: usize) -> Option<Region> {
        let phase = self.phase_in(block, layer)?;
        let last = self.layers[layer].phases.iter().rposition(Option::is_some)?;
        let along = if block == 0 { [-1.0, 0.0] } else { [0.0, self.block_range(last)[1]] };
        Some(Region { along, across: self.layer_range(layer), layer, phase })
    }

    /// Each region to the right of the block, with the `along` up to which the face beneath it
    /// parts two variants.
    pub fn interfaces(&self) -> impl Iterator<Item = (Region, f64)> {
        let count = self.layers.len();
        self.regions().filter(|region| !region.is_left_block()).filter_map(move |region| {
            let parts = |&block: &usize| {
                let mut beneath = (1..count).map(|step| (region.layer + count - step) % count);
                !self.is_shut(block, region.layer)
                    && beneath.find_map(|layer| self.phase_in(block, layer)) != Some(region.phase)
            };
            Some((region, self.block_range((1..self.blocks()).rfind(parts)?)[1]))
        })
    }
}
