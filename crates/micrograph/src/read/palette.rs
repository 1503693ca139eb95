//! The greys of a picture whose pixels are indices into a table of colours.
//!
//! A table such as ImageJ's Spectrum or Fire only colours measured values, so the index is the
//! signal. The table of a photograph that was reduced to 256 colours has no order, so the colour is.

use base::picture::{Raster, luma};

/// The raster of an indexed picture. Each colour runs from 0 to 1, and there is at least one.
pub(super) fn raster(
    [width, height]: [usize; 2],
    colours: &[[f64; 3]],
    white: f64,
    index: impl Fn(usize) -> usize,
) -> Raster {
    let index = |at| index(at).min(colours.len() - 1);
    let (first, last) = (0..width * height)
        .map(index)
        .fold((usize::MAX, 0), |(first, last), index| (first.min(index), last.max(index)));
    let used = &colours[first..=last];
    let signal = |at| index(at) as f64;
    let brightness = |at| white * luma(colours[index(at)]);
    let is_grey = used.iter().all(|[red, green, blue]| red == green && green == blue);
    // A table that jumps about on purpose, such as Glasbey, makes a far rougher picture than its indices.
    let is_scrambling =
        || roughness(width * height, signal) < 0.5 * roughness(width * height, brightness);
    if is_grey {
        Raster::quantised(width, height, brightness)
    } else if is_ramp(used) || is_scrambling() {
        Raster::quantised(width, height, signal)
    } else {
        Raster::coloured(width, height, |at| colours[index(at)].map(|part| white * part))
    }
}

/// Whether the colours follow a smooth path. A few corners and jumps are allowed, as in a table of bands.
fn is_ramp(colours: &[[f64; 3]]) -> bool {
    // Rounding to 8 bits alone bends a straight path by up to 2 in 255.
    const SLIGHT_BEND: f64 = 4.5 / 255.0;
    let is_straight = |[a, b, c]: &&[[f64; 3]; 3]| {
        (0..3).all(|channel| (a[channel] - 2.0 * b[channel] + c[channel]).abs() < SLIGHT_BEND)
    };
    let straight = colours.array_windows().filter(is_straight).count();
    colours.len() >= 8 && 4 * straight >= 3 * (colours.len() - 2)
}

/// The mean square step between neighbours, as a share of the variance.
fn roughness(count: usize, value: impl Fn(usize) -> f64) -> f64 {
    let places = (1..count).step_by((count / 50_000) | 1);
    let mean = places.clone().map(&value).sum::<f64>() / places.len() as f64;
    let steps: f64 = places.clone().map(|at| (value(at) - value(at - 1)).powi(2)).sum();
    steps / places.map(|at| (value(at) - mean).powi(2)).sum::<f64>()
}
