//! What a column can hold, and the headings that the user has named for that.

use base::notation::dimension::{self, Dimension, TypedUnit};
use base::notation::{Choice, ValueError, choice};
use serde::{Deserialize, Serialize};

choice! {
    pub enum Role {
        Parent = ("parent", "the austenite's edge"),
        A = ("a", "a"),
        B = ("b", "b"),
        C = ("c", "c"),
        RatioOfB = ("b/a", "b/a"),
        Ratio = ("c/a", "c/a"),
        Alpha = ("alpha", "α"),
        Beta = ("beta", "β"),
        Gamma = ("gamma", "γ"),
        Cell = ("cell", "the cell"),
        Name = ("name", "the name"),
        Hysteresis = ("hysteresis", "the hysteresis"),
        Reference = ("reference", "the reference"),
        Ms = ("ms", "Ms"),
        Mf = ("mf", "Mf"),
        As = ("as", "As"),
        Af = ("af", "Af"),
        Heat = ("latent-heat", "the latent heat"),
        Density = ("density", "the density"),
    }
}

pub(super) const TEMPERATURES: [Role; 4] = [Role::Ms, Role::Mf, Role::As, Role::Af];

impl Role {
    /// The headings that mean it, from the best, in lower case and without spaces or qualifiers.
    pub(super) fn names(self) -> &'static [&'static str] {
        match self {
            Self::Parent => &[
                "a0",
                "ao",
                "parent",
                "austenite",
                "ac",
                "ab2",
                "aaustenite",
                "aparent",
                "acubic",
                "aa",
            ],
            Self::A => &["a", "am", "amartensite"],
            Self::B => &["b", "bm", "bmartensite"],
            Self::C => &["c", "cm", "cmartensite"],
            Self::RatioOfB => &["b/a"],
            Self::Ratio => &["c/a", "covera", "caratio"],
            Self::Alpha => &["alpha", "α", "alpham", "αm"],
            Self::Beta => &["beta", "β", "ß", "betam", "βm", "angle"],
            Self::Gamma => &["gamma", "γ", "gammam", "γm"],
            Self::Cell => &["cell"],
            Self::Name => {
                &["name", "alloy", "composition", "sample", "specimen", "formula", "material"]
            }
            Self::Hysteresis => &["hysteresis", "δthys", "δt", "deltat"],
            Self::Reference => &["reference", "ref", "ref1", "doi", "source"],
            Self::Ms => &["ms", "tms", "martensitestart"],
            Self::Mf => &["mf", "tmf", "martensitefinish"],
            Self::As => &["as", "tas", "austenitestart"],
            Self::Af => &["af", "taf", "austenitefinish"],
            Self::Heat => &["latentheat", "enthalpy", "enthalphy", "δh", "deltah", "dh", "heat"],
            Self::Density => &["density", "ρ", "rho"],
        }
    }

    /// The kinds of quantity that the column may hold. A bare number is of the first.
    pub(super) fn dimensions(self) -> Vec<&'static Dimension> {
        match self {
            Self::Parent | Self::A | Self::B | Self::C | Self::Cell => {
                vec![&dimension::LATTICE_LENGTH]
            }
            Self::Alpha | Self::Beta | Self::Gamma => vec![&dimension::ANGLE],
            Self::Hysteresis => vec![&dimension::TEMPERATURE_DIFFERENCE],
            Self::Ms | Self::Mf | Self::As | Self::Af => vec![&dimension::TEMPERATURE],
            Self::Heat => vec![&dimension::HEAT_PER_VOLUME, &dimension::HEAT_PER_MASS],
            Self::Density => vec![&dimension::DENSITY],
            Self::RatioOfB | Self::Ratio | Self::Name | Self::Reference => Vec::new(),
        }
    }

    pub(super) fn unit(self, typed: &str) -> Option<&'static TypedUnit> {
        self.dimensions().iter().find_map(|dimension| dimension.unit(typed))
    }

    /// The units that the column may have, such as “°C, K, °F”.
    pub(super) fn unit_symbols(self) -> String {
        let symbols: Vec<_> = self.dimensions().iter().map(|own| own.symbols()).collect();
        symbols.join(", ")
    }

    /// The flag that gives it the column with this heading.
    pub(super) fn flag(self, heading: &str) -> String {
        format!("--columns \"{} = {heading:.60}\"", self.word())
    }

    pub(super) fn is_edge(self) -> bool {
        matches!(self, Self::Parent | Self::A | Self::B | Self::C)
    }

    pub(super) fn is_angle(self) -> bool {
        matches!(self, Self::Alpha | Self::Beta | Self::Gamma)
    }

    /// Whether every result rests on it.
    pub(super) fn is_of_lattice(self) -> bool {
        self.is_edge()
            || self.is_angle()
            || matches!(self, Self::RatioOfB | Self::Ratio | Self::Cell)
    }
}

const MAX_PAIRS: usize = 50;

/// The headings that the user has named for some roles. `none` says that no column has that role.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct ColumnNames(pub(super) Vec<(Role, String)>);

impl ColumnNames {
    pub const ALLOWED: &str = "pairs such as “parent = a_B2; beta = angle”";

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let pair = |pair: &str| {
            let Some((role, heading)) = pair.split_once('=') else {
                return Err(ValueError::new(pair, "has no =", Self::ALLOWED));
            };
            let role = if role.trim() == "a0" { Role::Parent } else { Role::parse(role)? };
            Ok((role, heading.trim().replace(char::is_control, " ")))
        };
        // A heading may have a comma in it, so commas separate pairs only if nothing else does.
        let separator = if text.contains(';') || text.matches('=').count() < 2 { ';' } else { ',' };
        if text.matches('=').count() > MAX_PAIRS {
            return Err(ValueError::too_long(text, MAX_PAIRS, "pairs"));
        }
        let pairs = text.split(separator).filter(|pair| !pair.trim().is_empty());
        pairs.map(pair).collect::<Result<_, _>>().map(Self)
    }
}

impl std::fmt::Display for ColumnNames {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let pair = |(role, heading): &(Role, String)| format!("{} = {heading}", role.word());
        let pairs: Vec<_> = self.0.iter().map(pair).collect();
        f.write_str(&pairs.join("; "))
    }
}
