//! Traced needles, as people read them.

use base::notation::Choice;
use micrograph::{Estimate, Survey, Trace};

/// The unit for lengths like this one in pixels, and how many of it a pixel is.
pub(crate) fn unit(typical: f64, pixel_size: Option<f64>) -> (&'static str, f64) {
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
    let period =
        survey.period.map(|period| ("Spacing H", format!("{} {symbol}", period.times(factor))));
    period.into_iter().chain(survey.theta.map(|theta| ("θ", theta.to_string()))).collect()
}

/// Two rows of headings, and one for each line.
pub(crate) fn survey_table(survey: &Survey, pixel_size: Option<f64>) -> Vec<[String; 5]> {
    let (symbol, factor) = survey_unit(survey, pixel_size);
    let cell = |estimate: Option<Estimate>, factor| {
        estimate.map_or("–".to_owned(), |estimate| estimate.times(factor).brief())
    };
    let row = |(number, trace): (usize, &Trace)| {
        let shape = trace
            .tapering()
            .map_or("–", |_| trace.tip_shape().map_or("cannot tell", Choice::label));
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

/// What a caption says of them.
pub(crate) fn sentences(survey: &Survey, pixel_size: Option<f64>) -> Vec<String> {
    let (symbol, factor) = survey_unit(survey, pixel_size);
    let needles = (1..).zip(&survey.traces).filter_map(|(number, trace): (usize, _)| {
        let [width, length] = trace
            .tapering()
            .map(|taper| [taper.width, taper.length])?
            .map(|length| length.times(factor));
        Some(format!("Needle {number} is {width} {symbol} wide and tapers over {length} {symbol}."))
    });
    let row = survey.period.zip(survey.theta).map(|(period, theta)| {
        format!("The spacing is {} {symbol}, and θ = {theta}.", period.times(factor))
    });
    needles.chain(row).chain(survey.warnings.iter().cloned()).collect()
}
