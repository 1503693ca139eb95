//! Microscopes' formats that are recognised but not read, and the way from each to a TIFF.

use std::path::Path;

use super::decoded::ReadError;

/// How much of a file's start tells these formats apart. MRC has its mark at byte 208.
pub(super) const START: u64 = 212;

const IMAGEJ: &str =
    "Open it in Fiji with Bio-Formats, and save it as a TIFF, which keeps the scale";
const GWYDDION: &str = "Open it in Gwyddion and save the channel as a 16-bit grey TIFF. \
    Then give the pixel size that Gwyddion shows, with --pixel-size";

/// Some have no mark of their own, and are known by their extension.
pub(super) fn refusal(path: &Path, start: &[u8]) -> Option<ReadError> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    let is_hdf5 = start.starts_with(b"\x89HDF");
    let (format, advice) = match extension.as_str() {
        ending
            if start.starts_with(b"Channel Text File")
                || start.starts_with(b"# TEM_PIXperUM")
                || ["ang", "ctf", "osc", "cpr", "crc", "ebsp", "h5oina", "h5ebsd", "oh5"]
                    .contains(&ending) =>
        {
            (
                "an EBSD map",
                "Export a map as a TIFF with one pixel to a step, from AZtec, OIM or MTEX. \
                Then give the step with --pixel-size",
            )
        }
        ending if ending == "emd" || is_hdf5 => (
            if ending == "emd" { "an EMD file" } else { "an HDF5 file, such as EMD" },
            "Export a TIFF from Velox, or load it in HyperSpy and save it as a TIFF, which keeps the scale",
        ),
        ending if start.starts_with(b"II\x97\x01") || ["ser", "emi"].contains(&ending) => (
            "a SER or EMI file of FEI's TIA",
            "Load it in HyperSpy and save it as a TIFF, which keeps the scale",
        ),
        ending if start.get(208..212) == Some(b"MAP ") || ["mrc", "mrcs"].contains(&ending) => {
            ("an MRC file", IMAGEJ)
        }
        ending
            if [&b"GWYP"[..], b"GWYO", b"Gwyddion"].iter().any(|mark| start.starts_with(mark))
                || ["gwy", "gsf"].contains(&ending) =>
        {
            ("a Gwyddion file", GWYDDION)
        }
        "ibw" => ("an Igor binary wave", GWYDDION),
        _ => return None,
    };
    Some(ReadError::Foreign { format, advice })
}
