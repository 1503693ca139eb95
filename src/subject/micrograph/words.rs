//! Traced and fitted needles, as people read them.

use base::notation::{Choice, format};
use micrograph::{Estimate, Fit, Measured, Summary, Survey, Trace};

/// The unit for lengths like this one in pixels, and how many of it a pixel is.
fn unit(typical: f64, pixel_size: Option<f64>) -> (&'static str, f64) {
    match pixel_size {
        None => ("px", 1.0),
        Some(size) if size * typical < 1000.0 => ("nm", size),
        Some(size) => ("µm", size / 1000.0),
    }
}

pub(crate) fn survey_unit(survey: &Survey, pixel_size: Option<f64>) -> (&'static str, f64) {
    let widest =
        survey.traces.iter().filter_map(Trace::width).map(|width| width.value).fold(0.0, f64::max);
    // A taper is some tens of widths long, and should not need five digits.
    unit(5.0 * widest, pixel_size)
}

/// The spacing and θ with their names, if there are several needles.
pub(crate) fn survey_lines(
    survey: &Survey,
    pixel_size: Option<f64>,
) -> Vec<(&'static str, String)> {
    let (symbol, factor) = survey_unit(survey, pixel_size);
    let mut lines = Vec::new();
    if let Some(period) = survey.period {
        lines.push(("Spacing H", format!("{} {symbol}", period.times(factor))));
    }
    if let Some(theta) = survey.theta {
        lines.push(("θ", theta.to_string()));
    }
    lines
}

/// Two rows of headings, and one for each line.
pub(crate) fn survey_table(survey: &Survey, pixel_size: Option<f64>) -> Vec<[String; 5]> {
    let (symbol, factor) = survey_unit(survey, pixel_size);
    let cell = |estimate: Option<Estimate>, factor| {
        estimate.map_or("–".to_owned(), |estimate| estimate.times(factor).brief())
    };
    let row = |(number, trace): (usize, &Trace)| {
        let shape = match trace.tapering() {
            Some(taper) => taper.shape.map_or("cannot tell", Choice::label),
            None => "–",
        };
        let taper = cell(trace.tapering().map(|taper| taper.length), factor);
        [
            number.to_string(),
            cell(trace.width(), factor),
            taper,
            cell(trace.bend, 1.0),
            shape.to_owned(),
        ]
    };
    let headings = [["", "width", "taper", "bend", "tip"], ["", symbol, symbol, "°", ""]];
    let rows = (1..).zip(&survey.traces).map(row);
    headings.map(|row| row.map(str::to_owned)).into_iter().chain(rows).collect()
}

/// What a caption says of the traced needles.
pub(crate) fn survey_sentences(survey: &Survey, pixel_size: Option<f64>) -> Vec<String> {
    let (symbol, factor) = survey_unit(survey, pixel_size);
    let mut sentences = Vec::new();
    for (number, trace) in (1..).zip(&survey.traces) {
        let Some(taper) = trace.tapering() else { continue };
        let width = taper.width.times(factor);
        let length = taper.length.times(factor);
        sentences.push(format!(
            "Needle {number} is {width} {symbol} wide and tapers over {length} {symbol}."
        ));
    }
    if let Some((period, theta)) = survey.period.zip(survey.theta) {
        let period = period.times(factor);
        sentences.push(format!("The spacing is {period} {symbol}, and θ = {theta}."));
    }
    sentences.extend_from_slice(&survey.warnings);
    sentences
}

/// Values of δ that are further apart than this many uncertainties do not agree.
const MAX_DISAGREEMENT: f64 = 2.5;

/// The largest uncertainty of δ from the tilt, as a share of δ, that still tests the theory.
const MAX_TILT_UNCERTAINTY: f64 = 0.3;

/// What to beware of in a fit that holds.
pub(crate) fn fit_warning(fit: &Fit) -> Option<String> {
    fit.summary.as_ref().and_then(doubt).map(String::from)
}

fn doubt(summary: &Summary) -> Option<&'static str> {
    if summary.disagreement() > MAX_DISAGREEMENT {
        Some(
            "The two values of δ disagree. If the outlines match the needles, that counts against the theory.",
        )
    } else if summary.tilt_delta.error > MAX_TILT_UNCERTAINTY * summary.delta.value {
        Some("The tilt of the line of tips is too uncertain to test the theory.")
    } else {
        None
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
            let is_residual = column == 4;
            let room = if is_residual { 1.0 } else { 4.0 - means[column].value.log10() };
            format::fixed(values[column], means[column].decimals().min(room.min(4.0) as usize))
        });
        [name, a, b, c, d, e]
    };
    let needle = |(index, needle): (usize, &Measured)| {
        let placed = &needle.placed;
        let period = factor * placed.period;
        let taper = factor * needle.taper_length;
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

/// What a caption says of a fit.
pub(crate) fn fit_sentence(fit: &Fit, pixel_size: Option<f64>) -> Option<String> {
    let Some(summary) = &fit.summary else { return fit.verdict.sentence() };
    let (lines, agreement) = fit_lines(summary, pixel_size);
    let [delta, tilt, theta, period] = lines.map(|(_, value)| value);
    Some(format!(
        "Fitting {} to each of {} needles gives δ = {delta}, θ = {theta} and a period of {period}, as means with their standard uncertainties. The tilt of the line of tips gives δ = {tilt}. {agreement}",
        fit.kind.phrase(),
        fit.needles.len(),
    ))
}
