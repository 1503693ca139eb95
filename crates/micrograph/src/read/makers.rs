//! The size of a pixel, from the TIFF tag in which each maker writes it. A plain resolution in dpi
//! is ignored, and so is a tag that describes a picture of another size.

use super::bytes::{ByteOrder, Number, Reader};
use super::decoded::{ReadError, Stated};
use super::scale::{
    CENTIMETRE, INCH, lines, nanometres, no_scale, number, resized, setting, stated, stated_apart,
};
use super::tags::{
    DESCRIPTION, Directory, FEI_HELIOS, FEI_SFEG, GATAN_X_SCALE, GATAN_X_UNIT, GATAN_Y_SCALE,
    GATAN_Y_UNIT, OLYMPUS_SIS, PER_CENTIMETRE, RESOLUTION_UNIT, RESOLUTIONS, TESCAN, TVIPS, Tags,
    ZEISS_SEM,
};
use super::{notes, xml};

/// What a file states of the page at `index`, which counts its thumbnails too.
pub(super) fn of_page(pages: &[Directory], index: usize, bytes: &[u8]) -> Option<Stated> {
    let page = pages[index].tags(bytes);
    let alike =
        || pages.iter().map(|other| other.tags(bytes)).filter(|tags| tags.size() == page.size());
    // In a stack, often only the first page has the scale.
    let first = alike().next().unwrap_or(page);
    // Editors come first, since they write last, and may keep the microscope's older tags.
    imagej(page)
        .or_else(|| xml::ome(pages[0].tags(bytes), page, index))
        .or_else(|| of_microscope(page))
        .or_else(|| imagej(first))
        .or_else(|| of_microscope(first))
        // Olympus puts a page for display before the one that has the measured values and the tag.
        .or_else(|| alike().find_map(olympus))
}

fn of_microscope(tags: Tags<'_>) -> Option<Stated> {
    let makers = [gatan, fei, xml::thermo, zeiss, tescan, xml::jeol, tvips, olympus];
    makers.iter().find_map(|maker| maker(tags))
}

pub(super) fn imagej_description(tags: Tags<'_>) -> Option<String> {
    tags.text(DESCRIPTION).filter(|text| text.starts_with("ImageJ="))
}

fn imagej(tags: Tags<'_>) -> Option<Stated> {
    let text = imagej_description(tags)?;
    let unit = unescaped(setting(&text, "unit")?);
    let down = setting(&text, "yunit").map_or_else(|| unit.clone(), unescaped);
    // ImageJ's `FileOpener` makes this one exception: otherwise the resolution is per `unit`.
    let is_per_cm = unit == "um" && tags.whole(RESOLUTION_UNIT) == Some(PER_CENTIMETRE);
    let length = if is_per_cm { 1e4 } else { 1.0 };
    let sizes = RESOLUTIONS.map(|tag| Some(length / tags.number(tag)?));
    // HyperSpy cuts this size off after eight decimals, but writes it in full in Gatan's tags.
    let may_be_cut = sizes[0].is_none_or(|size| size < 1e-4);
    if may_be_cut && let Some(exact) = gatan(tags) {
        return Some(exact);
    }
    if sizes[0].zip(nanometres(&unit)).is_some_and(|(size, unit)| is_for_printing(size, unit)) {
        return Some(no_scale("the file states only a resolution for printing"));
    }
    Some(stated_apart("ImageJ's calibration", sizes, [&unit, &down]))
}

/// Whether a pixel size is only a printer's resolution. `unit` is in nm.
/// ImageJ takes any file's dpi for a calibration in inches or centimetres, and saves it as one.
fn is_for_printing(size: f64, unit: f64) -> bool {
    const USUAL_DPI: [f64; 10] = [72., 96., 100., 120., 144., 150., 200., 300., 600., 1200.];
    const MAX_SCANNER_DPI: f64 = 10_000.0;
    let dpi = INCH / (size * unit);
    let is_usual = USUAL_DPI.iter().any(|usual| (dpi / usual - 1.0).abs() < 0.005);
    (unit == INCH && dpi < MAX_SCANNER_DPI) || (unit == CENTIMETRE && is_usual)
}

/// `text` without its escapes.
/// ImageJ writes what is not ASCII as Java does, with a backslash, a u and four hexadecimal digits.
fn unescaped(text: &str) -> String {
    let mut parts = text.split("\\u");
    let mut plain = parts.next().unwrap_or_default().to_owned();
    for part in parts {
        let code = part.get(..4).and_then(|digits| u32::from_str_radix(digits, 16).ok());
        if let Some(letter) = code.and_then(char::from_u32) {
            plain.push(letter);
            plain.push_str(&part[4..]);
        } else {
            plain.push_str("\\u");
            plain.push_str(part);
        }
    }
    plain
}

fn gatan(tags: Tags<'_>) -> Option<Stated> {
    let sizes = [Some(tags.number(GATAN_X_SCALE)?), tags.number(GATAN_Y_SCALE)];
    let unit = tags.text(GATAN_X_UNIT)?;
    Some(stated_apart(
        "Gatan's tags",
        sizes,
        [&unit, tags.text(GATAN_Y_UNIT).as_ref().unwrap_or(&unit)],
    ))
}

fn fei(tags: Tags<'_>) -> Option<Stated> {
    let text = tags.text(FEI_HELIOS).or_else(|| tags.text(FEI_SFEG))?;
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

/// The scale in Zeiss's tag.
///
/// The tag's fourth line is the pixel size that a picture 1024 pixels wide would have. That rule
/// needs the width as it was scanned, so a picture that has been cropped or resized since gets no scale.
fn zeiss(tags: Tags<'_>) -> Option<Stated> {
    let text = tags.text(ZEISS_SEM)?;
    let (width, _) = tags.size()?;
    let width = width as f64;
    let size = lines(&text).nth(3)?.parse::<f64>().ok()? * 1024.0 / width;
    let stored = setting(&text, "Store resolution")
        .and_then(|size| size.split(['*', 'x']).next()?.trim().parse::<f64>().ok());
    let printed = setting(&text, "Image Pixel Size").and_then(|size| {
        let (size, unit) = size.split_once(' ')?;
        Some(size.parse::<f64>().ok()? * nanometres(unit)? * 1e-9)
    });
    let is_resized = match stored {
        Some(columns) => columns != width,
        None => printed.is_some_and(|printed| (printed / size - 1.0).abs() > 0.01),
    };
    Some(if is_resized { resized() } else { stated("the Zeiss tag", [Some(size), None], "m") })
}

fn tescan(tags: Tags<'_>) -> Option<Stated> {
    let (_, height) = tags.size()?;
    notes::tescan("the TESCAN tag", &tags.text(TESCAN)?, height)
}

/// The scale of a file with TVIPS's own tag, in which the resolution is that of the specimen.
fn tvips(tags: Tags<'_>) -> Option<Stated> {
    tags.number(TVIPS)?;
    let sizes = RESOLUTIONS.map(|tag| tags.number(tag).map(f64::recip));
    Some(match tags.whole(RESOLUTION_UNIT) {
        Some(PER_CENTIMETRE) => stated("TVIPS's resolution", sizes, "cm"),
        _ => no_scale("TVIPS's own tag is not read"),
    })
}

fn olympus(tags: Tags<'_>) -> Option<Stated> {
    Some(match olympus_sizes(tags.file, tags.target(OLYMPUS_SIS)?) {
        // A picture that was never calibrated has pixels of 1 m.
        Ok(Some([1.0, _])) => Stated::default(),
        Ok(Some(sizes)) => stated("the Olympus SIS tag", sizes.map(Some), "m"),
        Ok(None) => no_scale("this kind of Olympus tag is not read"),
        Err(error) => no_scale(&format!("the Olympus tag {error}")),
    })
}

/// The sides of a pixel in metres, from Olympus's tag.
///
/// The tag points to a header of 60 bytes, whose list of records follows it. Record 1 has a power
/// of ten, and the pixel's sides in metres times that. Olympus has not published this layout.
fn olympus_sizes(bytes: &[u8], position: u64) -> Result<Option<[f64; 2]>, ReadError> {
    let mut reader = Reader { bytes, position, order: ByteOrder::Little };
    if !reader.take(58)?.starts_with(b"SIS0") {
        return Ok(None);
    }
    for _ in 0..reader.unsigned(2)? {
        let kind = reader.unsigned(2)?;
        reader.take(2)?;
        let record = reader.unsigned(4)?;
        if kind == 1 {
            reader.position = record + 10;
            let power = Number::Signed(2).at(reader.take(2)?, 0, ByteOrder::Little);
            let sides = reader.take(16)?;
            let side = |index| Number::Float(8).at(sides, index, ByteOrder::Little);
            return Ok(Some([0, 1].map(|index| side(index) * 10_f64.powi(power as i32))));
        }
    }
    Ok(None)
}
