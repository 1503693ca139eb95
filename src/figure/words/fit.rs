//! A fit to a micrograph, as people read it.

use crate::micrograph::{Estimate, Fit, Measured, Summary};
use crate::notation::format;

/// Values of δ that are further apart than this many uncertainties do not agree.
const AGREEMENT: f64 = 2.5;

/// The unit for a fit's lengths, and how many of it a pixel is.
fn unit(summary: &Summary, pixel_size: Option<f64>) -> (&'static str, f64) {
    match pixel_size {
        None => ("px", 1.0),
        Some(size) if size * summary.period.value < 1000.0 => ("nm", size),
        Some(size) => ("µm", size / 1000.0),
    }
}

/// The headline results with their names, and a sentence on the two values of δ.
pub(crate) fn fit_lines(
    summary: &Summary,
    pixel_size: Option<f64>,
) -> ([(&'static str, String); 4], &'static str) {
    let (symbol, factor) = unit(summary, pixel_size);
    let lines = [
        ("δ from the shape", summary.delta.to_string()),
        ("δ from the tilt", summary.tilt_delta.to_string()),
        ("θ", summary.theta.to_string()),
        ("Period H", format!("{} {symbol}", summary.period.times(factor))),
    ];
    let verdict = if summary.disagreement() > AGREEMENT {
        "The two values of δ disagree. If the outlines sit well, that counts against the theory."
    } else if summary.tilt_delta.error > 0.3 * summary.delta.value {
        "The line of tips is too uncertain to test the theory."
    } else {
        "The two values of δ agree, as the theory demands."
    };
    (lines, verdict)
}

/// Two rows of headings, one for each needle, the means and their uncertainties.
pub(crate) fn fit_table(fit: &Fit, summary: &Summary, pixel_size: Option<f64>) -> Vec<[String; 6]> {
    let (symbol, factor) = unit(summary, pixel_size);
    let means = [
        summary.period.times(factor),
        summary.theta,
        summary.delta,
        summary.taper_length.times(factor),
        summary.residual.times(100.0),
    ];
    let row = |name: String, values: [f64; 5]| {
        // Each column has the digits that its uncertainty warrants, and room for four.
        let [a, b, c, d, e] = std::array::from_fn(|column| {
            let room = if column == 4 { 1.0 } else { 4.0 - means[column].value.log10() };
            format::fixed(values[column], means[column].decimals().min(room.min(4.0) as usize))
        });
        [name, a, b, c, d, e]
    };
    let needle = |(index, needle): (usize, &Measured)| {
        let placed = &needle.placed;
        let values = [
            factor * placed.period,
            placed.twinning.theta,
            placed.twinning.delta,
            factor * needle.taper_length,
            100.0 * needle.residual,
        ];
        row((index + 1).to_string(), values)
    };
    let headings = [["", "H", "θ", "δ", "taper", "resid."], ["", symbol, "", "", symbol, "%"]];
    let mut rows = Vec::from(headings.map(|row| row.map(str::to_owned)));
    rows.extend(fit.needles.iter().enumerate().map(needle));
    rows.push(row("mean".to_owned(), means.map(|mean: Estimate| mean.value)));
    rows.push(row("±".to_owned(), means.map(|mean| mean.error)));
    rows
}

/// What a caption says of it.
pub(super) fn sentence(fit: &Fit, pixel_size: Option<f64>) -> Option<String> {
    let Some(summary) = &fit.summary else { return fit.verdict.sentence() };
    let ([delta, tilt, theta, period], _) = fit_lines(summary, pixel_size);
    Some(format!(
        "Fitting {} to each of {} needles gives δ = {}, θ = {} and a period of {}, as means with their standard uncertainties. The tilt of the line of tips gives δ = {}.",
        fit.kind.phrase(),
        fit.needles.len(),
        delta.1,
        theta.1,
        period.1,
        tilt.1
    ))
}
