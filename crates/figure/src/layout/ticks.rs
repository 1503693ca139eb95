//! Where an axis has its ticks, and what they say.

use base::notation::format;

use crate::{Axis, Scale, Span};

#[derive(Clone, Debug, Default)]
pub struct Ticks {
    pub major: Vec<(f64, String)>,
    pub minor: Vec<f64>,
    /// The power of ten that the labels leave out.
    exponent: i32,
}

impl Ticks {
    /// At most about `most` labelled ticks, at round numbers of the axis's own unit.
    pub fn of(axis: &Axis, most: f32) -> Self {
        let mut ticks = Self::new(axis.scale, axis.span.map(|end| end * axis.factor), most);
        let values = ticks.major.iter_mut().map(|(value, _)| value).chain(&mut ticks.minor);
        for value in values {
            *value /= axis.factor;
        }
        ticks
    }

    /// At most about `most` labelled ticks within `span`, but at least two, since one gives no scale.
    pub fn new(scale: Scale, span: Span, most: f32) -> Self {
        let most = f64::from(most).clamp(2.0, 12.0);
        let mut tries =
            (0..8).map(|denser| Self::roughly(scale, span, most * 1.3_f64.powi(denser)));
        let enough = tries.find(|ticks| ticks.major.len() >= 2);
        enough.unwrap_or_else(|| Self::roughly(scale, span, most))
    }

    fn roughly(scale: Scale, span: Span, most: f64) -> Self {
        let length = span.map(|end| scale.forward(end)).length();
        if length <= 0.0 || !length.is_finite() {
            return Self::default();
        }
        match scale {
            Scale::Bare => Self::default(),
            Scale::Linear => Self::linear(span, most),
            Scale::Count => Self::even(span, round_up(length / most).max(1.0), 0),
            Scale::Log => Self::logarithmic(span, most),
            Scale::Halving => Self::halving(span, most),
        }
    }

    /// What a label of 1 stands for.
    pub fn unit(&self) -> f64 {
        10_f64.powi(self.exponent)
    }

    /// A title, with the power of ten that the labels leave out.
    pub fn scaled_title(&self, title: &str) -> String {
        match self.exponent {
            0 => title.to_owned(),
            exponent => format!("{title} ×{}", format::power_of_ten(exponent)),
        }
    }

    fn linear(span: Span, most: f64) -> Self {
        let magnitude = span.0.abs().max(span.1.abs()).log10().floor() as i32;
        let exponent = if (-2..5).contains(&magnitude) { 0 } else { magnitude };
        Self::even(span, round_up(span.length() / most), exponent)
    }

    /// A tick at each multiple of `step`. The labels leave out the power of ten `exponent`.
    fn even(span: Span, step: f64, exponent: i32) -> Self {
        let unit = 10_f64.powi(exponent);
        let decimals = (-(step / unit).log10() - 1e-6).ceil().max(0.0) as usize;
        let values = multiples(span, step).map(|k| k as f64 * step);
        let major = values.map(|value| (value, format::fixed(value / unit, decimals))).collect();
        Self { major, minor: Vec::new(), exponent }
    }

    fn logarithmic(span: Span, most: f64) -> Self {
        let decades = span.map(f64::log10);
        let in_each_decade = |mantissas: &[f64]| -> Vec<f64> {
            let powers = decades.0.floor() as i32..=decades.1.ceil() as i32;
            let values =
                powers.flat_map(|power| mantissas.iter().map(move |m| m * 10_f64.powi(power)));
            values.filter(|&value| span.contains(value)).collect()
        };
        let has_room_for = |per_decade: f64| per_decade * decades.length() <= most;
        let mut values = if has_room_for(10.0) {
            in_each_decade(&[1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0])
        } else if has_room_for(3.3) {
            in_each_decade(&[1.0, 2.0, 5.0])
        } else {
            in_each_decade(&[1.0])
        };
        if values.len() < 2 && decades.length() >= 1.0 {
            values = in_each_decade(&[1.0, 3.0]);
        }
        if values.len() < 2 {
            return Self::linear(span, most);
        }
        let stride = (decades.length() / most).ceil() as i64;
        values.retain(|value| (value.log10().round() as i64) % stride == 0);

        let is_plain = values.iter().all(|value| (0.0099..=1e4).contains(value));
        let label = |value: f64| match format::mantissa_and_exponent(value, 2) {
            _ if is_plain => format::short(value),
            (mantissa, power) if mantissa == "1.0" => format::power_of_ten(power),
            (mantissa, power) => {
                format!("{}×{}", mantissa.trim_end_matches(".0"), format::power_of_ten(power))
            }
        };
        let has_room = 2.0 * decades.length() <= most + 2.0;
        let minor =
            in_each_decade(if has_room { &[1., 2., 3., 4., 5., 6., 7., 8., 9.] } else { &[1.0] });
        let major = values.into_iter().map(|value| (value, label(value))).collect();
        Self { major, minor, exponent: 0 }
    }

    fn halving(span: Span, most: f64) -> Self {
        let octaves = span.map(f64::log2);
        let stride = (octaves.length() / most).ceil();
        let tick = |k: i64| {
            let power = (k as f64 * stride) as i32;
            (2_f64.powi(power), format::power(2, power))
        };
        Self { major: multiples(octaves, stride).map(tick).collect(), ..Self::default() }
    }
}

fn multiples(span: Span, step: f64) -> impl Iterator<Item = i64> {
    (span.0 / step - 1e-9).ceil() as i64..=(span.1 / step + 1e-9).floor() as i64
}

/// The next of 1, 2, 5, 10, … at or above `value`.
pub(super) fn round_up(value: f64) -> f64 {
    round_up_to(value, &[1.0, 2.0, 5.0])
}

/// The next power of ten times one of `mantissas` at or above `value`.
pub fn round_up_to(value: f64, mantissas: &[f64]) -> f64 {
    let power = 10_f64.powf(value.log10().floor());
    power * mantissas.iter().copied().find(|m| m * power >= value * (1.0 - 1e-9)).unwrap_or(10.0)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn labels(scale: Scale, span: Span, most: f32) -> String {
        let labels: Vec<_> =
            Ticks::new(scale, span, most).major.into_iter().map(|(_, label)| label).collect();
        labels.join(" ")
    }

    #[test]
    fn every_range_has_two_ticks_however_little_room_there_is() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let low = 10_f64.powf(8.0 * random.f64() - 6.0);
            let span = Span(low, low * (1.0 + 10_f64.powf(8.0 * random.f64() - 2.0)));
            for scale in [Scale::Linear, Scale::Log] {
                assert!(Ticks::new(scale, span, 1.0).major.len() >= 2, "{scale:?}, {span:?}");
            }
        }
    }

    #[test]
    fn ticks_are_round_and_inside_the_axis() {
        assert_eq!(labels(Scale::Linear, Span(-0.3, 0.45), 5.0), "−0.2 0.0 0.2 0.4");
        assert_eq!(labels(Scale::Linear, Span(1.43e-3, 1.46e-3), 4.0), "1.43 1.44 1.45 1.46");
        assert_eq!(labels(Scale::Log, Span(0.045, 0.22), 4.0), "0.05 0.1 0.2");
        assert_eq!(labels(Scale::Log, Span(3e-9, 0.2), 4.0), "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻²");
        assert_eq!(labels(Scale::Halving, Span(0.03, 0.3), 6.0), "2⁻⁵ 2⁻⁴ 2⁻³ 2⁻²");
        assert_eq!(labels(Scale::Log, Span(0.0, 1.0), 4.0), "");
    }
}
