//! A measured number with its uncertainty.

use base::notation::format;
use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Estimate {
    pub value: f64,
    /// One standard uncertainty.
    pub error: f64,
}

impl Estimate {
    /// The mean of values with their own errors. A few values can agree by chance, so their scatter
    /// does not replace those errors, but adds to them. `systematic` is a share of the mean.
    pub(super) fn mean_of(values: impl Iterator<Item = Self> + Clone, systematic: f64) -> Self {
        let count = values.clone().count() as f64;
        let value = values.clone().map(|each| each.value).sum::<f64>() / count;
        let squares: f64 = values.clone().map(|each| (each.value - value).powi(2)).sum();
        let variance = squares / (count - 1.0).max(1.0)
            + values.map(|each| each.error.powi(2)).sum::<f64>() / count;
        Self { value, error: (variance / count).sqrt().hypot(systematic * value) }
    }

    pub fn times(self, factor: f64) -> Self {
        Self { value: factor * self.value, error: factor * self.error }
    }

    /// The text for a narrow column: with one digit of the error, or two if the first is a 1.
    pub fn brief(self) -> String {
        let decimals = (-(self.error / 2.0).log10().floor()).clamp(0.0, 4.0) as usize;
        [self.value, self.error].map(|number| format::fixed(number, decimals)).join("±")
    }

    /// The number of decimals that shows two digits of the error.
    pub fn decimals(self) -> usize {
        (1.0 - self.error.max(1e-3 * self.value.abs()).log10().floor()).clamp(0.0, 6.0) as usize
    }
}

impl std::fmt::Display for Estimate {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let both = [self.value, self.error].map(|number| format::fixed(number, self.decimals()));
        f.write_str(&both.join(" ± "))
    }
}
