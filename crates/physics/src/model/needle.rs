//! The kinds of needle, and the table of each.

use base::notation::choice;

use super::modes::{
    ONE, SHUT, TWO, bulge, bulges, joined, layer, lift, lift_laminate, lift_tips, station, stretch,
};
use super::{Blueprint, Feature, Variant};

choice! {
    /// How the laminate ends at the block of variant 1. Only the first kind is the paper's.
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
        Best = ("best", "Best single"),
    }
}

impl Needle {
    /// The kinds that have a shape of their own.
    pub const KINDS: [Self; 5] =
        [Self::Paper, Self::Free, Self::Reverse, Self::Forked, Self::Blunt];

    /// The kind in which this variant tapers between free faces.
    pub fn tapering(variant: Variant) -> Self {
        match variant {
            Variant::One => Self::Free,
            Variant::Two => Self::Reverse,
        }
    }

    /// Its name as it stands within a sentence.
    pub fn phrase(self) -> &'static str {
        match self {
            Self::Paper => "the paper's needle",
            Self::Free => "a free needle",
            Self::Reverse => "a reverse needle",
            Self::Forked => "a forked needle",
            Self::Blunt => "a blunt end",
            Self::Best => "the best single needle",
        }
    }

    /// What sets it apart, in one line.
    pub fn summary(self) -> &'static str {
        match self {
            Self::Paper => "Variant 1 tapers, and its two faces are parabolas.",
            Self::Free => "Variant 1 tapers, and its faces may take any smooth shape.",
            Self::Reverse => "Variant 2 tapers, inside variant 1.",
            Self::Forked => "Variant 1 splits into two prongs.",
            Self::Blunt => "Flat layers run up to the block.",
            Self::Best => {
                "The free or the reverse needle, whichever has less energy. Forks do not take part."
            }
        }
    }

    /// The table. `Best` has none of its own, and gets that of a free needle.
    pub fn blueprint(self) -> &'static Blueprint {
        match self {
            Self::Paper => &PAPER,
            Self::Free | Self::Best => &FREE,
            Self::Reverse => &REVERSE,
            Self::Forked => &FORKED,
            Self::Blunt => &BLUNT,
        }
    }

    /// The table of a free needle with one more mode, the last, which opens its tip.
    pub(crate) fn open_tipped() -> &'static Blueprint {
        &OPEN_TIPPED
    }
}

const NEEDLE_CLOSES: &str = "the needle would pinch off behind its tip";
const NEEDLES_TOUCH: &str = "neighbouring needles would grow into each other";
const PRONG_IS_SHED: &str = "the fork would shed a prong";
const PRONGS_TOUCH: &str = "the prongs would grow into each other";

/// The shaped length of free faces, times δ. Such a face nears the laminate exponentially, so the
/// energy hardly depends on where the taper formally ends, and the length is held.
///
/// By the slender law, the thickness that is still missing falls about as exp(−√12 δx) for θ up to
/// ½, which leaves 1 % at x = 1.3/δ. The references in `tests/data` hold the same length.
const FREE_LENGTH: f64 = 1.3;

/// The paper's needle. Its design is z = (Δ/θ, ln Lⁿ, aᵇLⁿ²/θ, aᵗLⁿ²/θ).
static PAPER: Blueprint = Blueprint {
    modes: &[lift_laminate(1), stretch(), bulge(1, &[1.0, 0.0], 0), bulge(1, &[0.0, 1.0], 0)],
    // Parabolas with bulges of ±½ meet the laminate tangentially, as the optimal ones nearly do.
    usual: &[0.0, 0.0, 0.5, -0.5],
    // In the references with δ ≤ 0.1, the optimal Lⁿδ lies between 0.61 and 0.74.
    lengths: |p| [0.66 / p.delta, 0.0],
    degrees: &[1, 2, 1],
    caveat: |_| None,
    ..FREE
}
.checked();

static FREE: Blueprint = Blueprint {
    variant: Variant::One,
    stations: &[
        station(0.0, Feature::Tip, &[0.0, 0.0]),
        station(1.0, Feature::Joint, &[-1.0, 0.0]),
    ],
    layers: &[
        layer(-1.0, &[SHUT, ONE, ONE], NEEDLE_CLOSES),
        layer(0.0, &[ONE, TWO, TWO], NEEDLES_TOUCH),
    ],
    modes: &joined::<11>(&[&[lift_laminate(1)], &bulges(1, &[1.0, 0.0]), &bulges(1, &[0.0, 1.0])]),
    usual: &[0.0, 0.9, -0.5, 0.19, -0.06, 0.04, -0.87, 0.47, -0.17, 0.05, -0.03],
    lengths: |p| [FREE_LENGTH / p.delta, 0.0],
    degrees: &[1, 6, 1],
    // The limits in this and the other caveats enclose the cases that a second program has
    // confirmed. See "Where each kind holds" in `docs/model.md`.
    caveat: |p| {
        let why =
            "At so large a δ and θ a free needle tends toward a blunt end, and its faces turn wavy.";
        (p.delta > 0.2 && p.theta > 0.8).then_some(why)
    },
}
.checked();

static OPEN_TIPPED: Blueprint = Blueprint {
    stations: &[station(0.0, Feature::Corner, &[]), station(1.0, Feature::Joint, &[-1.0, 0.0])],
    layers: &[
        layer(-1.0, &[ONE, ONE, ONE], NEEDLE_CLOSES),
        layer(0.0, &[ONE, TWO, TWO], NEEDLES_TOUCH),
    ],
    modes: &joined::<12>(&[FREE.modes, &[lift_tips(&[-0.5, 0.5], 1.0)]]),
    ..FREE
}
.checked();

static REVERSE: Blueprint = Blueprint {
    variant: Variant::Two,
    stations: &[
        station(0.0, Feature::Cusp, &[0.0, 0.0]),
        station(1.0, Feature::Joint, &[-1.0, 0.0]),
    ],
    layers: &[
        layer(-1.0, &[SHUT, TWO, TWO], NEEDLE_CLOSES),
        layer(0.0, &[ONE, ONE, ONE], NEEDLES_TOUCH),
    ],
    usual: &[0.0, -0.2, 0.36, 0.2, -0.08, -0.09, 0.2, -0.36, -0.2, 0.08, 0.09],
    // The slender law gives the factor 1/(δ(1 − θ)). The numerator is empirical: it makes the block
    // 1.6 to 1.9 times as long as the way to half the thickness, and on a longer block the faces
    // would cross at the cusp. The references hold the same length.
    // In some alloys the taper is much shorter, and the block must follow. The faces were seen to
    // cross once it was 11 % too long for the taper, so it is allowed 6 %.
    lengths: |p| {
        let usual = (1.2 + 0.6 * p.theta) / (p.delta * (1.0 - p.theta));
        [usual * (1.06 * p.slender_moduli().elongation()).min(1.0), 0.0]
    },
    caveat: |p| {
        let why = "With δ(1 − θ) below 0.002 a reverse needle is a thousand periods long, and no \
            other program has confirmed it.";
        (p.delta * (1.0 - p.theta) < 0.002 - 1e-12).then_some(why)
    },
    ..FREE
}
.checked();

static FORKED: Blueprint = Blueprint {
    variant: Variant::One,
    stations: &[
        station(0.0, Feature::Tip, &[]),
        station(0.5, Feature::Crotch, &[]),
        station(1.0, Feature::Joint, &[-1.0, -0.5, -0.5, 0.0]),
    ],
    // The floors only share out the computational domain: ⅜ to each prong, and ¼ to the gap.
    layers: &[
        layer(-1.0, &[SHUT, ONE, ONE, ONE], PRONG_IS_SHED),
        layer(-0.625, &[ONE, TWO, SHUT, SHUT], PRONGS_TOUCH),
        layer(-0.375, &[SHUT, ONE, ONE, ONE], PRONG_IS_SHED),
        layer(0.0, &[ONE, TWO, TWO, TWO], NEEDLES_TOUCH),
    ],
    modes: &joined::<35>(&[
        &[
            lift_tips(&[-1.0, -1.0, 1.0, 1.0], 0.25),
            lift(1, &[1.0, 0.0, 0.0, 0.0], -0.5),
            lift(1, &[0.0, 1.0, 1.0, 0.0], 0.0),
            lift(1, &[0.0, 0.0, 0.0, 1.0], 0.5),
            lift_laminate(2),
        ],
        &bulges(1, &[1.0, 0.0, 0.0, 0.0]),
        &bulges(1, &[0.0, 1.0, 0.0, 0.0]),
        &bulges(1, &[0.0, 0.0, 1.0, 0.0]),
        &bulges(1, &[0.0, 0.0, 0.0, 1.0]),
        // Behind the crotch the inner faces are no interface, and stay midway between the outer ones.
        &bulges(2, &[1.0, 0.5, 0.5, 0.0]),
        &bulges(2, &[0.0, 0.5, 0.5, 1.0]),
    ]),
    #[rustfmt::skip]
    usual: &[
        0.25, -0.02, 0.0, -0.01, -0.01,
        0.6, -0.42, 0.2, -0.11, 0.07, -0.3, 0.2, -0.07, 0.04, 0.0,
        0.34, -0.22, 0.11, -0.04, 0.03, -0.58, 0.4, -0.19, 0.1, -0.06,
    ],
    lengths: |p| [p.fork(), FREE_LENGTH / p.delta],
    degrees: &[1, 6, 6, 1],
    caveat: |p| {
        let why = "Forks are confirmed only for θ up to 0.6 and Lᶠδ up to 1. Beyond that, a fork may shed a prong, or the gap between its prongs may close.";
        let is_long = p.fork() * p.delta > 1.0 + 1e-9;
        (p.theta > 0.6 || is_long).then_some(why)
    },
}
.checked();

static BLUNT: Blueprint = Blueprint {
    variant: Variant::One,
    stations: &[station(0.0, Feature::Corner, &[-0.5, 0.5])],
    layers: &[layer(-1.0, &[ONE, ONE], NEEDLE_CLOSES), layer(0.0, &[ONE, TWO], NEEDLES_TOUCH)],
    modes: &[],
    usual: &[],
    lengths: |_| [0.0; 2],
    degrees: &[1, 1],
    caveat: |_| None,
}
.checked();

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::blueprint::{Layer, Mode, Station};
    use crate::model::{MAX_BLOCKS, MAX_FACES};

    #[test]
    fn a_table_beyond_a_limit_is_refused() {
        const SHUT_ON_TOP: &[Layer] = &[FREE.layers[1], FREE.layers[0]];
        const CROWDED: &[Mode] = &[bulge(1, &[1.0], 0); 17];
        const TWO_LENGTHS: &[Mode] = &[stretch(); 2];
        const STATIONS: &[Station] = &[FREE.stations[0]; MAX_BLOCKS];
        const LAYERS: &[Layer] = &[FREE.layers[1]; MAX_FACES + 1];
        for (table, expected) in [
            (Blueprint { stations: STATIONS, ..FREE }, "number of blocks"),
            (Blueprint { layers: LAYERS, ..FREE }, "number of layers"),
            (Blueprint { layers: BLUNT.layers, ..FREE }, "a phase for each block"),
            (Blueprint { layers: SHUT_ON_TOP, ..FREE }, "last layer"),
            (Blueprint { degrees: &[1, 6], ..FREE }, "a degree for each block"),
            (Blueprint { degrees: &[1, 7, 1], ..FREE }, "degree is beyond"),
            (Blueprint { degrees: &[1, 5, 1], ..FREE }, "higher degree than its block"),
            (Blueprint { modes: CROWDED, ..FREE }, "assembler"),
            (Blueprint { modes: TWO_LENGTHS, usual: &[], ..FREE }, "length"),
            (Blueprint { modes: PAPER.modes, usual: &[], ..FORKED }, "length"),
            (Blueprint { usual: FREE.usual, ..PAPER }, "first guess"),
        ] {
            let flaw = table.flaw();
            assert!(flaw.is_some_and(|flaw| flaw.contains(expected)), "{expected}: {flaw:?}");
        }
        assert_eq!(Blueprint { modes: &CROWDED[1..], ..FREE }.flaw(), None);
    }
}
