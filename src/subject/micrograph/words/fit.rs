//! A fit to a micrograph, as people read it.

use base::notation::format;
use micrograph::{Estimate, Fit, Measured, Summary};

use super::traces::unit;

/// Values of δ that are further apart than this many uncertainties do not agree.
const AGREEMENT: f64 = 2.5;

/// What to beware of in a fit that holds.
pub(crate) fn fit_warning(fit: &Fit) -> Option<String> {
    fit.summary.as_ref().and_then(doubt).map(String::from)
}

fn doubt(summary: &Summary) -> Option<&'static str> {
    if summary.disagreement() > AGREEMENT {
        Some(
            "The two values of δ disagree. If the outlines match the needles, that counts against the theory.",
        )
    } else {
        (summary.tilt_delta.error > 0.3 * summary.delta.value)
            .then_some("The tilt of the line of tips is too uncertain to test the theory.")
    }
}

/// The headline results with their names, and a sentence on the two values of δ.
pub(crate) fn fit_lines(
    summary: &Summary,
    pixel_size: Option<f64>,
) -> ([(&'static str, String); 4], &'static str) {
    let (symbol, factor) = unit(summary.period.value, pixel_size);
    let lines = [
        ("δ from the shape", summary.delta.to_string()),
        ("δ from the tilt", summary.tilt_delta.to_string()),
        ("θ", summary.theta.to_string()),
        ("Period H", format!("{} {symbol}", summary.period.times(factor))),
    ];
    (lines, doubt(summary).unwrap_or("The two values of δ agree, as the theory predicts."))
}

/// Two rows of headings, one for each needle, the means and their uncertainties.
pub(crate) fn fit_table(fit: &Fit, summary: &Summary, pixel_size: Option<f64>) -> Vec<[String; 6]> {
    let (symbol, factor) = unit(summary.period.value, pixel_size);
    let Summary { period, theta, delta, taper_length, residual, .. } = *summary;
    let means =
        [period.times(factor), theta, delta, taper_length.times(factor), residual.times(100.0)];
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
        let (period, taper) = (factor * placed.period, factor * needle.taper_length);
        let values =
            [period, placed.twinning.theta, placed.twinning.delta, taper, 100.0 * needle.residual];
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
pub(crate) fn fit_sentence(fit: &Fit, pixel_size: Option<f64>) -> Option<String> {
    let Some(summary) = &fit.summary else { return fit.verdict.sentence() };
    let ([delta, tilt, theta, period], agreement) = fit_lines(summary, pixel_size);
    Some(format!(
        "Fitting {} to each of {} needles gives δ = {}, θ = {} and a period of {}, as means with their standard uncertainties. The tilt of the line of tips gives δ = {}. {agreement}",
        fit.kind.phrase(),
        fit.needles.len(),
        delta.1,
        theta.1,
        period.1,
        tilt.1
    ))
}
