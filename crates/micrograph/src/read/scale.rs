//! From a size and a unit, as a file spells them, to a scale. A wrong scale is worse than none, so
//! whatever is in doubt gives a reason instead.

use base::notation::Limits;
use base::notation::dimension::LENGTH;

use super::Scale;
use super::decoded::Stated;

/// The possible sizes of a pixel, in nm.
pub const PIXEL_SIZE: Limits = Limits::new(1e-4, 1e7).measured_in(&LENGTH);

// Two units, in nm.
pub(super) const INCH: f64 = 2.54e7;
pub(super) const CENTIMETRE: f64 = 1e7;

/// The length of a unit in nm.
pub(super) fn nanometres(unit: &str) -> Option<f64> {
    // In OME these are the megametre and the petametre, so their case must not be folded.
    if matches!(unit.trim(), "Mm" | "Pm") {
        return None;
    }
    let unit = unit.trim().to_lowercase().replace("metre", "meter").replace(['µ', 'μ'], "u");
    let singular = unit.strip_suffix('s').filter(|word| word.len() > 3).unwrap_or(&unit);
    Some(match singular {
        "m" | "meter" => 1e9,
        "dm" | "decimeter" => 1e8,
        "in" | "inch" | "inche" => INCH,
        "cm" | "centimeter" => CENTIMETRE,
        "mm" | "millimeter" => 1e6,
        "um" | "u" | "micron" | "micrometer" | "mikrometer" => 1e3,
        "nm" | "nanometer" => 1.0,
        "å" | "a" | "a\u{30a}" | "ang" | "angstrom" | "angstroem" | "ångström" | "ångstrom"
        | "angström" => 0.1,
        "pm" | "picometer" => 1e-3,
        "fm" | "femtometer" => 1e-6,
        _ => return None,
    })
}

/// The scale from the width and height of a pixel, in one unit.
pub(super) fn stated(source: &str, sizes: [Option<f64>; 2], unit: &str) -> Stated {
    stated_apart(source, sizes, [unit; 2])
}

/// The scale from the width and height of a pixel, each in its own unit.
pub(super) fn stated_apart(
    source: &str,
    [width, height]: [Option<f64>; 2],
    units: [&str; 2],
) -> Stated {
    let Some(across) = nanometres(units[0]) else { return without_length(units[0]) };
    let Some(size) = width.map(|width| width * across).filter(|&size| PIXEL_SIZE.contains(size))
    else {
        return no_scale("the file states an impossible pixel size");
    };
    if let Some(height) = height {
        let Some(down) = nanometres(units[1]) else {
            return no_scale("the file's unit for y is not a length");
        };
        if (height * down / size - 1.0).abs() > 0.01 {
            return no_scale("the file's pixels are not square, and measuring needs square pixels");
        }
    }
    Stated {
        scale: Scale { pixel_size: Some(size), source: source.to_owned() },
        specimen_rows: None,
    }
}

fn without_length(unit: &str) -> Stated {
    match unit.trim().to_lowercase().as_str() {
        "" | "pixel" | "pixels" | "px" | "reference frame" => Stated::default(),
        unit if unit.starts_with("1/") || unit.ends_with("-1") || unit.ends_with("⁻¹") => {
            diffraction()
        }
        _ => no_scale(&format!("the file's unit, “{unit:.20}”, is not read")),
    }
}

pub(super) fn no_scale(reason: &str) -> Stated {
    Stated { scale: Scale { pixel_size: None, source: reason.to_owned() }, specimen_rows: None }
}

pub(super) fn diffraction() -> Stated {
    no_scale("this is a diffraction pattern")
}

pub(super) fn resized() -> Stated {
    no_scale("the microscope's note is of a picture of another size")
}

/// Lines that end in LF, CR or both.
pub(super) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.split(['\r', '\n']).map(str::trim).filter(|line| !line.is_empty())
}

pub(super) fn unquoted(value: &str) -> &str {
    value.trim().trim_matches(['"', '\'']).trim()
}

/// The value of the first line `key=value`.
pub(super) fn setting<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    lines(text)
        .find_map(|line| Some(unquoted(line.strip_prefix(key)?.trim_start().strip_prefix('=')?)))
}

pub(super) fn number(text: &str, key: &str) -> Option<f64> {
    setting(text, key)?.replace(',', ".").parse().ok()
}
