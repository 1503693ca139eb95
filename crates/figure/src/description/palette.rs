//! Every colour in the program, but for those of a colour scale.

use base::notation::choice;

choice! {
    pub enum Theme {
        Light = ("light", "Light"),
        Dark = ("dark", "Dark"),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Rgba(pub [u8; 4]);

impl Rgba {
    pub(super) const fn opaque(hex: u32) -> Self {
        Self((hex << 8 | 0xff).to_be_bytes())
    }

    pub fn mixed(self, other: Self, share: f32) -> Self {
        let [from, to] = [self, other].map(|colour| colour.0.map(f32::from));
        Self(std::array::from_fn(|k| (from[k] + share * (to[k] - from[k]) + 0.5) as u8))
    }

    pub fn faded(self, opacity: f32) -> Self {
        let [r, g, b, a] = self.0;
        Self([r, g, b, (f32::from(a) * opacity) as u8])
    }
}

/// What a colour is for.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ink {
    Paper,
    /// The window's panels.
    Surface,
    /// Buttons and the rails of sliders.
    Control,
    Text,
    Muted,
    Grid,
    Accent,
    /// The background of what is selected.
    Selection,
    Good,
    Warning,
    /// A fill that is much lighter than the blue, so that the two differ in grey print.
    Green,
    Blue,
    Grey,
    /// The three fills as they lie under a glow: paler in the light theme, and dim in the dark one.
    GreenGround,
    BlueGround,
    GreyGround,
    /// Lines on those grounds, and on a colour scale.
    OnField,
    /// A dark grey.
    Steel,
    /// Lines on the green, blue and grey fills, which are light in both themes.
    OnFill,
    MeshLine,
    /// What the user has pinned, holds or points at.
    Highlight,
    /// The highlight, with what lies beneath showing through.
    Tint,
    /// The user's marks on a grey picture.
    OnPicture,
    /// The n-th curve of a chart.
    Series(usize),
    Fixed(Rgba),
}

impl Ink {
    /// This fill as it lies under a glow.
    pub fn ground(self) -> Self {
        match self {
            Self::Green => Self::GreenGround,
            Self::Blue => Self::BlueGround,
            Self::Grey => Self::GreyGround,
            other => other,
        }
    }

    /// The fill of one kind of region among many, by its number from 1.
    pub fn numbered(number: usize) -> Self {
        // Past twelve the colours come again, darker.
        const OTHERS: [u32; 10] = [
            0xee8866, 0xeedd88, 0xffaabb, 0x99ddff, 0x44bb99, 0xbbcc33, 0xc2a5cf, 0xd9a066,
            0xaaaa00, 0xcc6699,
        ];
        match number {
            ..=1 => Self::Green,
            2 => Self::Blue,
            3..=12 => Self::Fixed(Rgba::opaque(OTHERS[number - 3])),
            _ => Self::Fixed(
                Theme::Light.colour(Self::numbered(number - 12)).mixed(Rgba::opaque(0), 0.3),
            ),
        }
    }
}

impl Theme {
    pub fn colour(self, ink: Ink) -> Rgba {
        // The series follow Okabe and Ito's set for colour-blind readers.
        const SERIES: [(u32, u32); 4] = [
            (0x0072b2, 0x56b4e9),
            (0xd55e00, 0xf0964a),
            (0x009e73, 0x3fd0a2),
            (0xb05a8f, 0xe09ac4),
        ];
        let (light, dark) = match ink {
            Ink::Paper => (0xffffff, 0x16191e),
            Ink::Surface => (0xf3f4f6, 0x20242b),
            Ink::Control => (0xdde1e7, 0x383e49),
            Ink::Text => (0x1d2430, 0xe4e7ec),
            Ink::Muted => (0x5d6675, 0xa0a8b5),
            Ink::Grid => (0xe5e8ec, 0x2c313a),
            Ink::Accent => (0x2f5fc4, 0x8fb2ff),
            Ink::Selection => (0xc9d9fa, 0x2f4a80),
            Ink::Good => (0x1a7a3c, 0x6fd38e),
            Ink::Warning => (0xb4400b, 0xffa066),
            Ink::Green => (0xb7e8b1, 0x9bd69b),
            Ink::Blue => (0x6c8fdb, 0x5c7fcb),
            Ink::Grey => (0xdcdee2, 0xb9bdc5),
            Ink::GreenGround => (0xd3f0cf, 0x21452f),
            Ink::BlueGround => (0xa3bbee, 0x1b2a55),
            Ink::GreyGround => (0xe9ebee, 0x33373f),
            Ink::OnField => (0x142038, 0x8d99ad),
            Ink::Steel => (0x566070, 0x596372),
            Ink::OnFill => (0x142038, 0x0e1626),
            Ink::MeshLine => return self.colour(Ink::OnFill).faded(0.6),
            Ink::Highlight => (0xe0204c, 0xff4d73),
            Ink::Tint => return self.colour(Ink::Highlight).faded(0.8),
            Ink::OnPicture => (0xffd21f, 0xffd21f),
            Ink::Series(n) => SERIES[n % SERIES.len()],
            Ink::Fixed(colour) => return colour,
        };
        Rgba::opaque(if self == Self::Light { light } else { dark })
    }
}
