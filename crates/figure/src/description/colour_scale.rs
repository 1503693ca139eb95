//! The colours of a field's values.

use crate::{Ink, Rgba, Span, Theme};

/// A run of colours for values.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Ramp {
    /// From zero upward. Zero is near the colour of the page, and the greatest value is far from it.
    Intensity,
    /// Near the colour of the page at zero, purple below and orange above.
    Signed,
    /// For a quantity with no special zero.
    Level,
}

/// A ramp stretched over a range of values. Values outside get the colour of the nearer end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct ColourScale {
    pub ramp: Ramp,
    pub min: f64,
    pub max: f64,
    /// Whether the colours lie over a ground, which shows through wherever the values are small.
    pub glows: bool,
}

/// The share of its ground that even the strongest glow leaves, so that the ground can still be told.
const LEAST_GROUND: f32 = 0.1;
/// The same for a signed field, which may be at its strongest all over a block.
const LEAST_GROUND_IF_SIGNED: f32 = 0.4;

impl ColourScale {
    /// The number of flat colours that stand for the ramp where it cannot be smooth.
    const BANDS: usize = 60;

    pub fn plain(ramp: Ramp, Span(min, max): Span) -> Self {
        Self { ramp, min, max, glows: false }
    }

    pub fn span(&self) -> Span {
        Span(self.min, self.max)
    }

    /// The colour of a value. The `ground` counts only if the scale glows.
    pub fn colour(&self, value: f64, ground: Ink, theme: Theme) -> Rgba {
        let share = self.share(value);
        if self.glows { self.glow(share, ground, theme) } else { self.opaque(share, theme) }
    }

    /// How far along the ramp a value lies: from 0 to 1, or from −1 to 1 if the ramp is signed.
    fn share(&self, value: f64) -> f64 {
        let value = value.max(self.min).min(self.max);
        if self.ramp != Ramp::Signed {
            return (value - self.min) / (self.max - self.min);
        }
        // Each side has its own scale, unless it is so short that it would magnify noise.
        let side = if value < 0.0 { self.min } else { self.max };
        value / side.abs().max(0.2 * (self.max - self.min))
    }

    fn opaque(&self, share: f64, theme: Theme) -> Rgba {
        let colour = match (self.ramp, theme) {
            (Ramp::Intensity, Theme::Light) => colorous::MAGMA.eval_continuous(1.0 - 0.8 * share),
            (Ramp::Intensity, Theme::Dark) => colorous::MAGMA.eval_continuous(0.1 + 0.9 * share),
            (Ramp::Signed, Theme::Light) => {
                colorous::PURPLE_ORANGE.eval_continuous(0.5 + 0.36 * share)
            }
            (Ramp::Signed, Theme::Dark) => return self.glow(share, Ink::Surface, theme),
            (Ramp::Level, _) => colorous::VIRIDIS.eval_continuous(share),
        };
        Rgba([colour.r, colour.g, colour.b, 0xff])
    }

    fn glow(&self, share: f64, ground: Ink, theme: Theme) -> Rgba {
        let stops: &[u32] = match (share < 0.0, self.ramp, theme) {
            (true, _, Theme::Light) => &[0xc77ddb, 0x9a3fc0, 0x5a1488],
            (true, _, Theme::Dark) => &[0x8a3fc0, 0xbd7bf0, 0xecd0ff],
            (false, Ramp::Signed, Theme::Light) => &[0xffb347, 0xf5921e, 0xd96a08],
            (false, Ramp::Signed, Theme::Dark) => &[0xb85c10, 0xf09a30, 0xffd9a0],
            (false, _, Theme::Light) => &[0xffd24a, 0xffb52e, 0xfa7a1e, 0xd6302f, 0x73103f],
            (false, _, Theme::Dark) => &[0x9c1f4f, 0xd13b3b, 0xf5781b, 0xfdbf3a, 0xfffbc8],
        };
        let strength = share.abs() as f32;
        let place = strength * (stops.len() - 1) as f32;
        let before = (place as usize).min(stops.len() - 2);
        let [from, to] = [before, before + 1].map(|stop| Rgba::opaque(stops[stop]));
        let left = if self.ramp == Ramp::Signed { LEAST_GROUND_IF_SIGNED } else { LEAST_GROUND };
        let cover = (1.0 - left) * (1.0 - (1.0 - strength).powi(2));
        theme.colour(ground).mixed(from.mixed(to, place - before as f32), cover)
    }

    /// The value at which each band starts, and its colour. Zero is the middle of a band, since an
    /// edge there would trace the rounding noise of a field that is zero.
    pub fn bands(self, ground: Ink, theme: Theme) -> impl Iterator<Item = (f64, Rgba)> {
        let width = (self.max - self.min) / Self::BANDS as f64;
        let lowest = (self.min / width).round();
        let middles = (0..=Self::BANDS).map(move |band| (lowest + band as f64) * width);
        middles.map(move |middle| {
            ((middle - width / 2.0).max(self.min), self.colour(middle, ground, theme))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shares;

    fn brightness(Rgba([r, g, b, _]): Rgba) -> f32 {
        0.3 * f32::from(r) + 0.59 * f32::from(g) + 0.11 * f32::from(b)
    }

    #[test]
    fn in_the_dark_theme_nothing_is_dark_and_more_is_always_brighter() {
        for (glows, ground) in
            [(false, Ink::Paper), (true, Ink::GreenGround), (true, Ink::BlueGround)]
        {
            let scale =
                ColourScale { glows, ..ColourScale::plain(Ramp::Intensity, Span(0.0, 1.0)) };
            let levels: Vec<_> = shares(10)
                .map(|value| brightness(scale.colour(value, ground, Theme::Dark)))
                .collect();
            assert!(levels[0] < 60.0 && levels[10] > 210.0, "{levels:?}");
            assert!(levels.is_sorted(), "{levels:?}");
        }
    }

    #[test]
    fn under_a_glow_the_variants_differ_at_every_value() {
        for (ramp, theme) in [Ramp::Intensity, Ramp::Signed]
            .into_iter()
            .flat_map(|ramp| [(ramp, Theme::Light), (ramp, Theme::Dark)])
        {
            let scale = ColourScale { glows: true, ..ColourScale::plain(ramp, Span(0.0, 1.0)) };
            assert_eq!(scale.colour(0.0, Ink::BlueGround, theme), theme.colour(Ink::BlueGround));
            for value in shares(10) {
                let [green, blue] =
                    [Ink::GreenGround, Ink::BlueGround].map(|ink| scale.colour(value, ink, theme));
                assert_ne!(green, blue, "{ramp:?}, {theme:?}, {value}");
            }
        }
    }
}
