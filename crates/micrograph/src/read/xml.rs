//! The scales that TIFF tags hold as XML: OME's, Thermo Fisher's and JEOL's.

use roxmltree::{Document, Node};

use super::decoded::Stated;
use super::scale::{CENTIMETRE, INCH, diffraction, no_scale, resized, stated, stated_apart};
use super::tags::{
    DESCRIPTION, FEI_HELIOS, FEI_SFEG, FEI_TITAN, PER_CENTIMETRE, RESOLUTION_UNIT, RESOLUTIONS,
    Tags,
};

const THERMO_SOURCE: &str = "Thermo Fisher's XML";

/// Parses the XML in `text`, and gives its root element to `read`. Damaged XML is told apart from a
/// file that states no scale.
fn read_xml(
    text: &str,
    name: &str,
    read: impl FnOnce(Node<'_, '_>) -> Option<Stated>,
) -> Option<Stated> {
    match Document::parse(text.get(text.find('<')?..=text.rfind('>')?)?) {
        Ok(document) => read(document.root_element()),
        Err(error) => Some(no_scale(&format!("{name} is damaged, and is not read: {error}"))),
    }
}

fn named<'a, 'b>(node: Node<'a, 'b>, name: &'static str) -> impl Iterator<Item = Node<'a, 'b>> {
    node.descendants().filter(move |node| node.tag_name().name() == name)
}

fn find<'a, 'b>(node: Node<'a, 'b>, path: &[&'static str]) -> Option<Node<'a, 'b>> {
    path.iter().try_fold(node, |node, name| named(node, name).next())
}

fn value(node: Node<'_, '_>) -> Option<f64> {
    node.text()?.trim().parse().ok()
}

fn attribute(node: Node<'_, '_>, name: &str) -> Option<f64> {
    node.attribute(name)?.trim().parse().ok()
}

/// The scale in an OME description. The file's first page describes every series.
/// `index` counts all pages from 0, thumbnails too.
pub(super) fn ome(first: Tags<'_>, page: Tags<'_>, index: usize) -> Option<Stated> {
    const SOURCE: &str = "the OME description";
    let text = first.text(DESCRIPTION).filter(|text| text.contains("PhysicalSizeX"))?;
    read_xml(&text, SOURCE, |root| {
        let pixels = series_of(root, index)?;
        let sizes = [Some(attribute(pixels, "PhysicalSizeX")?), attribute(pixels, "PhysicalSizeY")];
        if attribute(pixels, "SizeX") != page.size().map(|(width, _)| width as f64) {
            return Some(resized());
        }
        let units = ["PhysicalSizeXUnit", "PhysicalSizeYUnit"];
        Some(stated_apart(SOURCE, sizes, units.map(|name| pixels.attribute(name).unwrap_or("µm"))))
    })
}

/// The `Pixels` element that a page belongs to.
fn series_of<'a, 'b>(root: Node<'a, 'b>, index: usize) -> Option<Node<'a, 'b>> {
    let is_in_this_file = |data: &Node<'_, '_>| {
        let file = find(*data, &["UUID"]).and_then(|uuid| uuid.text());
        file.zip(root.attribute("UUID")).is_none_or(|(file, ours)| file.trim() == ours)
    };
    let count = |node, name| attribute(node, name).map(|count| count as usize);
    let mut next: usize = 0;
    if named(root, "Pixels").count() == 1 {
        return named(root, "Pixels").next();
    }
    named(root, "Pixels").find(|&pixels| {
        let sides = ["SizeZ", "SizeT", "SizeC"].map(|name| count(pixels, name).unwrap_or(1));
        let samples =
            find(pixels, &["Channel"]).and_then(|channel| count(channel, "SamplesPerPixel"));
        let planes = sides.into_iter().fold(1, usize::saturating_mul);
        // Series that do not name their pages follow each other.
        let in_turn = next..next.saturating_add(planes.div_ceil(samples.unwrap_or(1).max(1)));
        next = in_turn.end;
        let holds_page = |data| match (count(data, "IFD"), count(data, "PlaneCount")) {
            (Some(first), planes) => index >= first && index - first < planes.unwrap_or(1),
            (None, Some(planes)) => index < planes,
            (None, None) => in_turn.contains(&index),
        };
        match find(pixels, &["TiffData"]) {
            Some(_) => named(pixels, "TiffData").filter(is_in_this_file).any(holds_page),
            None => in_turn.contains(&index),
        }
    })
}

/// The scale in either of Thermo Fisher's kinds of XML: `Metadata`, or the `FeiImage` of its Phenom
/// microscopes.
pub(super) fn thermo(tags: Tags<'_>) -> Option<Stated> {
    let size = tags.size()?;
    let texts = [FEI_TITAN, FEI_HELIOS, FEI_SFEG].into_iter().filter_map(|tag| tags.text(tag));
    texts
        .filter(|text| text.trim_start_matches('\u{feff}').trim_start().starts_with('<'))
        .find_map(|text| read_xml(&text, THERMO_SOURCE, |root| read_thermo(root, size)))
}

fn read_thermo(root: Node<'_, '_>, (width, height): (u64, u64)) -> Option<Stated> {
    let at = |path: &[&'static str]| find(root, path);
    let (sides, columns, rows) = match at(&["BinaryResult", "PixelSize"]) {
        Some(size) => {
            let count = |axis| value(at(&["BinaryResult", "ImageSize", axis])?);
            ([find(size, &["X"]), find(size, &["Y"])], count("X"), count("Y"))
        }
        None => {
            let bar = at(&["databarHeight"]).and_then(value);
            // A hint of zeros means that nothing was cropped.
            let columns = at(&["cropHint", "right"]).and_then(value).filter(|&right| right > 0.0);
            let rows = bar.map(|bar| height as f64 - bar);
            ([at(&["pixelWidth"]), at(&["pixelHeight"])], columns, rows)
        }
    };
    let across = sides[0]?;
    if columns.is_some_and(|columns| columns != width as f64) {
        return Some(resized());
    }
    // What another power means is not published.
    if attribute(across, "unitPrefixPower").is_some_and(|power| power != 1.0) {
        return Some(no_scale("the unit in Thermo Fisher's XML is not read"));
    }
    let units = sides.map(|side| side.and_then(|side| side.attribute("unit")).unwrap_or("m"));
    Some(Stated {
        specimen_rows: rows.filter(|&rows| rows >= 1.0).map(|rows| rows as usize),
        ..stated_apart(THERMO_SOURCE, sides.map(|side| value(side?)), units)
    })
}

/// The scale in JEOL's description.
/// The resolution is that of the magnified picture, so the magnification is divided out.
pub(super) fn jeol(tags: Tags<'_>) -> Option<Stated> {
    const SOURCE: &str = "JEOL's SightX description";
    let text = tags.text(DESCRIPTION).filter(|text| text.contains("<TemReporter"))?;
    let read = |root: Node<'_, '_>| {
        let imaging = find(root, &["ImageFormingSystem"])?;
        match (find(root, &["EosMode"])?.text()?, find(imaging, &["ModeString"])?.text()?) {
            (_, "DIFF") => Some(diffraction()),
            ("eosTEM", "MAG") => {
                let magnification = value(find(imaging, &["SelectorValue"])?)?;
                let unit = if tags.whole(RESOLUTION_UNIT) == Some(PER_CENTIMETRE) {
                    CENTIMETRE
                } else {
                    INCH
                };
                let sizes = RESOLUTIONS.map(|tag| Some(unit / tags.number(tag)? / magnification));
                Some(stated(SOURCE, sizes, "nm"))
            }
            _ => None,
        }
    };
    read_xml(&text.replace('\u{1}', ""), SOURCE, read)
        .or_else(|| Some(no_scale("JEOL's scale is not read in this mode of the microscope")))
}
