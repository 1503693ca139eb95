//! The kinds of needle, and the table of each.

use std::sync::LazyLock;

use super::Variant;
use super::blueprint::{
    BULGES, Blueprint, ByFace, Curves, Direction, Feature, Layer, MOST_BLOCKS, Mode, Station,
};
use crate::notation::choice;

choice! {
    /// How the laminate ends at the block of variant 1. Only the first kind is the paper's.
    #[non_exhaustive]
    pub enum Needle {
        /// Variant 1 tapers to a point between two parabolas, over an optimised length.
        Paper = ("paper", "Paper"),
        /// Variant 1 tapers to a point between two free faces.
        Free = ("free", "Free"),
        /// Variant 2 tapers to a point inside variant 1, between two free faces.
        Reverse = ("reverse", "Reverse"),
        /// Variant 1 splits into two prongs, each of which tapers to a point.
        Forked = ("forked", "Forked"),
        /// Flat layers run up to the block. Nothing is optimised.
        Blunt = ("blunt", "Blunt"),
        /// Whichever of [`Needle::Free`] and [`Needle::Reverse`] has less energy.
        Best = ("best", "Best"),
    }
}

impl Needle {
    /// Those that have a shape of their own.
    pub(crate) const KINDS: [Self; 5] =
        [Self::Paper, Self::Free, Self::Reverse, Self::Forked, Self::Blunt];

    /// The kind in which this variant tapers between free faces.
    pub(crate) fn tapering(variant: Variant) -> Self {
        if variant == Variant::One { Self::Free } else { Self::Reverse }
    }

    /// As it stands within a sentence.
    pub(crate) fn phrase(self) -> &'static str {
        match self {
            Self::Paper => "the paper's needle",
            Self::Free => "a free needle",
            Self::Reverse => "a reverse needle",
            Self::Forked => "a forked needle",
            Self::Blunt => "a blunt end",
            Self::Best => "the best needle",
        }
    }

    /// What sets it apart, in one line.
    pub(crate) fn summary(self) -> &'static str {
        match self {
            Self::Paper => "Variant 1 tapers between parabolas.",
            Self::Free => "Variant 1 tapers between free faces.",
            Self::Reverse => "Variant 2 tapers, inside variant 1.",
            Self::Forked => "Variant 1 splits into two prongs.",
            Self::Blunt => "Flat layers run up to the block.",
            Self::Best => "The lower of free and reverse.",
        }
    }

    /// The table. `Best` has none of its own, and stands here for the first of its two kinds.
    pub(crate) fn blueprint(self) -> &'static Blueprint {
        static TABLES: LazyLock<[Blueprint; 5]> =
            LazyLock::new(|| [paper(), free(), reverse(), forked(), blunt()]);
        &TABLES[if self == Self::Best { Self::Free } else { self } as usize]
    }

    /// The table of a free needle with one more mode, the last, which opens its tip.
    pub(crate) fn open_tipped() -> &'static Blueprint {
        static TABLE: LazyLock<Blueprint> = LazyLock::new(|| Blueprint {
            stations: vec![
                station(0.0, Feature::Corner, &[]),
                station(1.0, Feature::Joint, &[-1.0, 0.0]),
            ],
            layers: vec![
                layer(-1.0, &[ONE, ONE, ONE], NEEDLE_CLOSES),
                layer(0.0, &[ONE, TWO, TWO], NEEDLES_TOUCH),
            ],
            modes: [free().modes, vec![lift_tips(&[-0.5, 0.5], 1.0)]].concat(),
            ..free()
        });
        &TABLE
    }
}

const ONE: Option<Variant> = Some(Variant::One);
const TWO: Option<Variant> = Some(Variant::Two);
const SHUT: Option<Variant> = None;

const NEEDLE_CLOSES: &str = "the needle would pinch off behind its tip";
const NEEDLES_TOUCH: &str = "neighbouring needles would grow into each other";
const PRONG_IS_SHED: &str = "the fork would shed a prong";
const PRONGS_TOUCH: &str = "the prongs would grow into each other";

/// A free face nears the laminate exponentially, and is within 1 % of it after this many 1/δ.
/// So the energy hardly depends on where the taper formally ends, and the length is held.
const FREE_LENGTH: f64 = 1.3;

/// The design is z = (Δ/θ, ln Lⁿ, aᵇLⁿ²/θ, aᵗLⁿ²/θ).
fn paper() -> Blueprint {
    Blueprint {
        modes: vec![
            lift_laminate(1),
            stretch(),
            bulge(1, &[1.0, 0.0], 0),
            bulge(1, &[0.0, 1.0], 0),
        ],
        usual: &[0.0, 0.0, 0.5, -0.5],
        // Lⁿδ lies between 0.61 and 0.73 for every slender needle.
        lengths: |p| [0.66 / p.delta, 0.0],
        degrees: &[1, 2, 1],
        doubt: |_| None,
        ..free()
    }
}

fn free() -> Blueprint {
    Blueprint {
        variant: Variant::One,
        stations: vec![
            station(0.0, Feature::Tip, &[0.0, 0.0]),
            station(1.0, Feature::Joint, &[-1.0, 0.0]),
        ],
        layers: vec![
            layer(-1.0, &[SHUT, ONE, ONE], NEEDLE_CLOSES),
            layer(0.0, &[ONE, TWO, TWO], NEEDLES_TOUCH),
        ],
        modes: [vec![lift_laminate(1)], bulges(1, &[&[1.0, 0.0], &[0.0, 1.0]])].concat(),
        usual: &[0.0, 0.9, -0.5, 0.19, -0.06, 0.04, -0.87, 0.47, -0.17, 0.05, -0.03],
        lengths: |p| [FREE_LENGTH / p.delta, 0.0],
        degrees: &[1, 6, 1],
        doubt: |p| {
            let why = "At so large a δ and θ a free needle would rather be blunt, and its faces turn wavy.";
            (p.delta > 0.2 && p.theta > 0.8).then_some(why)
        },
    }
}

fn reverse() -> Blueprint {
    Blueprint {
        variant: Variant::Two,
        stations: vec![
            station(0.0, Feature::Cusp, &[0.0, 0.0]),
            station(1.0, Feature::Joint, &[-1.0, 0.0]),
        ],
        layers: vec![
            layer(-1.0, &[SHUT, TWO, TWO], NEEDLE_CLOSES),
            layer(0.0, &[ONE, ONE, ONE], NEEDLES_TOUCH),
        ],
        usual: &[0.0, -0.2, 0.36, 0.2, -0.08, -0.09, 0.2, -0.36, -0.2, 0.08, 0.09],
        // On a longer block the faces would cross at the cusp.
        lengths: |p| [(1.2 + 0.6 * p.theta) / (p.delta * (1.0 - p.theta)), 0.0],
        doubt: |p| {
            let why = "With δ(1 − θ) below 0.002 a reverse needle is a thousand periods long, and no \
                other program has confirmed it.";
            (p.delta * (1.0 - p.theta) < 0.002 - 1e-12).then_some(why)
        },
        ..free()
    }
}

fn forked() -> Blueprint {
    let stations = vec![
        lift_tips(&[-1.0, -1.0, 1.0, 1.0], 0.25),
        lift(1, &[1.0, 0.0, 0.0, 0.0], -0.5),
        lift(1, &[0.0, 1.0, 1.0, 0.0], 0.0),
        lift(1, &[0.0, 0.0, 0.0, 1.0], 0.5),
        lift_laminate(2),
    ];
    let prongs = bulges(1, &[&[1.0], &[0.0, 1.0], &[0.0, 0.0, 1.0], &[0.0, 0.0, 0.0, 1.0]]);
    // Behind the crotch the inner faces are no interface, and stay midway between the outer ones.
    let stem = bulges(2, &[&[1.0, 0.5, 0.5, 0.0], &[0.0, 0.5, 0.5, 1.0]]);
    Blueprint {
        variant: Variant::One,
        stations: vec![
            station(0.0, Feature::Tip, &[]),
            station(0.5, Feature::Crotch, &[]),
            station(1.0, Feature::Joint, &[-1.0, -0.5, -0.5, 0.0]),
        ],
        layers: vec![
            layer(-1.0, &[SHUT, ONE, ONE, ONE], PRONG_IS_SHED),
            layer(-0.625, &[ONE, TWO, SHUT, SHUT], PRONGS_TOUCH),
            layer(-0.375, &[SHUT, ONE, ONE, ONE], PRONG_IS_SHED),
            layer(0.0, &[ONE, TWO, TWO, TWO], NEEDLES_TOUCH),
        ],
        modes: [stations, prongs, stem].concat(),
        #[rustfmt::skip]
        usual: &[
            0.25, -0.02, 0.0, -0.01, -0.01,
            0.6, -0.42, 0.2, -0.11, 0.07, -0.3, 0.2, -0.07, 0.04, 0.0,
            0.34, -0.22, 0.11, -0.04, 0.03, -0.58, 0.4, -0.19, 0.1, -0.06,
        ],
        lengths: |p| [p.fork_length, FREE_LENGTH / p.delta],
        degrees: &[1, 6, 6, 1],
        doubt: |p| {
            let why = "Forks are confirmed only for θ up to 0.6 and Lᶠδ up to 1. Past that, one may \
                shed a prong or close.";
            let is_long = p.fork_length * p.delta > 1.0 + 1e-9;
            (p.theta > 0.6 || is_long).then_some(why)
        },
    }
}

fn blunt() -> Blueprint {
    Blueprint {
        variant: Variant::One,
        stations: vec![station(0.0, Feature::Corner, &[-0.5, 0.5])],
        layers: vec![
            layer(-1.0, &[ONE, ONE], NEEDLE_CLOSES),
            layer(0.0, &[ONE, TWO], NEEDLES_TOUCH),
        ],
        modes: Vec::new(),
        usual: &[],
        lengths: |_| [0.0; 2],
        degrees: &[1, 1],
        doubt: |_| None,
    }
}

fn by_face(values: &[f64]) -> ByFace {
    ByFace::from_fn(|face, _| values.get(face).copied().unwrap_or(0.0))
}

fn station(along: f64, feature: Feature, heights: &[f64]) -> Station {
    Station { along, feature, heights: by_face(heights) }
}

fn layer(floor: f64, variants: &'static [Option<Variant>], when_squeezed: &'static str) -> Layer {
    Layer { floor, variants, when_squeezed }
}

/// A mode from the faces' speeds in some terms of some blocks.
fn mode(faces: &[f64], parts: &[(usize, usize)], in_wedge: f64) -> Mode {
    let mut speeds = [Curves::zeros(); MOST_BLOCKS];
    for &(block, term) in parts {
        speeds[block].set_column(term, &by_face(faces));
    }
    Mode { direction: Direction::Across, speeds, in_wedge }
}

/// Moves faces at the first station, and with them the left block.
fn lift_tips(faces: &[f64], in_wedge: f64) -> Mode {
    mode(faces, &[(0, 0), (0, 1), (1, 0)], in_wedge)
}

/// Moves faces at a station between two shaped blocks.
fn lift(station: usize, faces: &[f64], in_wedge: f64) -> Mode {
    mode(faces, &[(station, 1), (station + 1, 0)], in_wedge)
}

/// Moves every face at the last station, and with them the laminate.
fn lift_laminate(station: usize) -> Mode {
    mode(&[1.0; 4], &[(station, 1), (station + 1, 0), (station + 1, 1)], 0.5)
}

/// Moves the second station along x.
fn stretch() -> Mode {
    Mode { direction: Direction::Along, ..lift(1, &[1.0; 4], 0.0) }
}

fn bulge(block: usize, faces: &[f64], order: usize) -> Mode {
    mode(faces, &[(block, 2 + order)], 0.0)
}

/// Every bulge of each of some faces.
fn bulges(block: usize, faces: &[&[f64]]) -> Vec<Mode> {
    let of_face = |faces| (0..BULGES).map(move |order| bulge(block, faces, order));
    faces.iter().copied().flat_map(of_face).collect()
}
