//! The size of a pixel, from where each maker writes it. A wrong scale is worse than none, so a
//! plain resolution in dpi counts for nothing, and nor does a note on a picture of another size.

use super::bytes;
use super::decoded::Stated;
use super::tags::Tags;
use crate::micrograph::picture::Scale;
use crate::notation::Limits;
use crate::notation::unit::LENGTH;

/// In nm.
pub(crate) const PIXEL_SIZE: Limits = Limits::new(1e-4, 1e7).measured_in(&LENGTH);

const METRE: f64 = 1e9;
const DESCRIPTION: u16 = 270;

/// Editors come first, since they write last, and may keep the microscope's older tags.
pub(super) fn of_tiff(tags: Tags<'_>) -> Option<Stated> {
    [imagej, ome, gatan, fei, zeiss, tescan].iter().find_map(|maker| maker(tags))
}

fn imagej(tags: Tags<'_>) -> Option<Stated> {
    let text = tags.text(DESCRIPTION).filter(|text| text.starts_with("ImageJ="))?;
    let sizes = [282, 283].map(|resolution| tags.number(resolution).map(f64::recip));
    Some(stated("ImageJ's calibration", sizes, &setting(&text, "unit")?.replace("\\u00B5", "µ")))
}

fn ome(tags: Tags<'_>) -> Option<Stated> {
    let text = tags.text(DESCRIPTION)?;
    let document = roxmltree::Document::parse(&text).ok()?;
    let sizes = tags.size().map(|(width, _)| width.to_string());
    let is_ours = |node: &roxmltree::Node<'_, '_>| {
        node.tag_name().name() == "Pixels" && node.attribute("SizeX") == sizes.as_deref()
    };
    let pixels =
        document.descendants().find(is_ours).filter(|node| node.has_attribute("PhysicalSizeX"))?;
    let sizes = ["PhysicalSizeX", "PhysicalSizeY"].map(|name| pixels.attribute(name)?.parse().ok());
    Some(stated(
        "the OME description",
        sizes,
        pixels.attribute("PhysicalSizeXUnit").unwrap_or("µm"),
    ))
}

fn gatan(tags: Tags<'_>) -> Option<Stated> {
    let sizes = [Some(tags.number(65_009)?), tags.number(65_010)];
    Some(stated("Gatan's tags", sizes, &tags.text(65_003)?))
}

fn fei(tags: Tags<'_>) -> Option<Stated> {
    let text = tags.text(34_682).or_else(|| tags.text(34_680))?;
    let section = |name: &str| {
        text.split('[').find_map(|section| section.strip_prefix(name)?.strip_prefix(']'))
    };
    let columns = number(&text, "ResolutionX");
    if columns.zip(tags.size()).is_some_and(|(columns, (width, _))| columns != width as f64) {
        return Some(resized());
    }
    let scanned = |key| number(section("Scan")?, key);
    let beam = || section(setting(section("Beam")?, "Beam")?);
    let by_field = || Some(number(beam().unwrap_or(&text), "HFW")? / columns?);
    let sizes = [Some(scanned("PixelWidth").or_else(by_field)?), scanned("PixelHeight")];
    let specimen_rows =
        number(&text, "ResolutionY").filter(|&rows| rows >= 1.0).map(|rows| rows as usize);
    Some(Stated { specimen_rows, ..stated("the FEI or Thermo Fisher tag", sizes, "m") })
}

/// Its fourth line holds for a picture that is 1024 wide, as does its line “Pixel Size”.
fn zeiss(tags: Tags<'_>) -> Option<Stated> {
    let size: f64 = tags.text(34_118)?.lines().nth(3)?.trim().parse().ok()?;
    Some(stated("the Zeiss tag", [Some(size * 1024.0 / tags.size()?.0 as f64), None], "m"))
}

fn tescan(tags: Tags<'_>) -> Option<Stated> {
    let text = tags.text(50_431)?;
    // Its lines start in the middle of binary data.
    let size = |key: &str| number(&text[text.find(key)?..], key);
    Some(stated("the TESCAN tag", [Some(size("PixelSizeX")?), size("PixelSizeY")], "m"))
}

/// The text file that Hitachi's and JEOL's scanning microscopes put beside a picture of this width.
pub(super) fn of_note(note: &[u8], width: usize) -> Option<Stated> {
    let text = bytes::text(note);
    let jeol = |key: &str| {
        text.lines().find_map(|line| Some(line.split_once(key)?.1.strip_prefix(' ')?.trim()))
    };
    let (found, size) = match number(&text, "PixelSize") {
        Some(size) => {
            (stated("Hitachi's text file", [Some(size), None], "nm"), setting(&text, "DataSize"))
        }
        None => {
            let bar: f64 = jeol("$$SM_MICRON_BAR")?.parse().ok()?;
            let length = PIXEL_SIZE.parse(jeol("$$SM_MICRON_MARKER")?).ok()?;
            (stated("JEOL's text file", [Some(length / bar), None], "nm"), jeol("$CM_FULL_SIZE"))
        }
    };
    let size = size.and_then(|size| size.split_once(['x', ' ']));
    let size =
        size.and_then(|(columns, rows)| columns.parse::<usize>().ok().zip(rows.parse().ok()));
    Some(match size {
        Some((columns, _)) if columns != width => resized(),
        _ => Stated { specimen_rows: size.map(|size| size.1).filter(|&rows| rows > 0), ..found },
    })
}

/// From the width and height of a pixel, in a unit as the file spells it.
pub(super) fn stated(source: &str, [width, height]: [Option<f64>; 2], unit: &str) -> Stated {
    let nanometres = match unit.trim().to_lowercase().as_str() {
        "m" => METRE,
        "mm" => 1e6,
        "µm" | "μm" | "um" | "micron" | "microns" | "micrometer" | "micrometre" => 1e3,
        "nm" | "nanometer" | "nanometre" => 1.0,
        "å" | "angstrom" => 0.1,
        "pm" => 1e-3,
        unit if unit.starts_with("1/") || unit.ends_with("-1") => {
            return none("this is a diffraction pattern");
        }
        // Inches and centimetres are a printer's, and "pixel" is no length.
        _ => return Stated::default(),
    };
    let Some(size) =
        width.map(|width| width * nanometres).filter(|&size| PIXEL_SIZE.contains(size))
    else {
        return none("the file's own makes no sense");
    };
    if height.is_some_and(|height| (height * nanometres / size - 1.0).abs() > 0.01) {
        return none("the file's pixels are not square, which the fit takes them to be");
    }
    Stated {
        scale: Scale { pixel_size: Some(size), source: source.to_owned() },
        specimen_rows: None,
    }
}

fn none(reason: &str) -> Stated {
    Stated { scale: Scale { pixel_size: None, source: reason.to_owned() }, specimen_rows: None }
}

fn resized() -> Stated {
    none("the microscope's note is of a picture of another size")
}

/// The value of the first line `key=value`.
fn setting<'a>(text: &'a str, key: &str) -> Option<&'a str> {
    text.lines().find_map(|line| {
        Some(line.trim().strip_prefix(key)?.trim_start().strip_prefix('=')?.trim())
    })
}

fn number(text: &str, key: &str) -> Option<f64> {
    setting(text, key)?.replace(',', ".").parse().ok()
}
