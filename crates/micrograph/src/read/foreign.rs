//! Microscopes' formats that are recognised but not read, and the way from each to a TIFF.

use std::path::Path;

use serde::{Deserialize, Serialize};

/// How much of a file's start tells these formats apart. MRC has its mark at byte 208.
pub(super) const START: u64 = 212;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub enum Foreign {
    Ebsd,
    Emd,
    Hdf5,
    Tia,
    Mrc,
    Gwyddion,
    Igor,
}

impl Foreign {
    /// Some have no mark of their own, and are known by their extension.
    pub(super) fn of(path: &Path, start: &[u8]) -> Option<Self> {
        let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
        let is_named = |endings: &[&str]| endings.contains(&extension.as_str());
        let is_marked = |marks: &[&[u8]]| marks.iter().any(|mark| start.starts_with(mark));
        if is_marked(&[b"Channel Text File", b"# TEM_PIXperUM"])
            || is_named(&["ang", "ctf", "osc", "cpr", "crc", "ebsp", "h5oina", "h5ebsd", "oh5"])
        {
            Some(Self::Ebsd)
        } else if is_named(&["emd"]) {
            Some(Self::Emd)
        } else if is_marked(&[b"\x89HDF"]) {
            Some(Self::Hdf5)
        } else if is_marked(&[b"II\x97\x01"]) || is_named(&["ser", "emi"]) {
            Some(Self::Tia)
        } else if start.get(208..212) == Some(b"MAP ") || is_named(&["mrc", "mrcs"]) {
            Some(Self::Mrc)
        } else if is_marked(&[b"GWYP", b"GWYO", b"Gwyddion"]) || is_named(&["gwy", "gsf"]) {
            Some(Self::Gwyddion)
        } else {
            is_named(&["ibw"]).then_some(Self::Igor)
        }
    }

    pub(super) fn name(self) -> &'static str {
        match self {
            Self::Ebsd => "an EBSD map",
            Self::Emd => "an EMD file",
            Self::Hdf5 => "an HDF5 file, such as EMD",
            Self::Tia => "a SER or EMI file of FEI's TIA",
            Self::Mrc => "an MRC file",
            Self::Gwyddion => "a Gwyddion file",
            Self::Igor => "an Igor binary wave",
        }
    }

    pub(super) fn advice(self) -> &'static str {
        match self {
            Self::Ebsd => {
                "Export a map as a TIFF with one pixel to a step, from AZtec, OIM or MTEX. \
                Then give the step with --pixel-size"
            }
            Self::Emd | Self::Hdf5 => {
                "Export a TIFF from Velox, or load it in HyperSpy and save it as a TIFF, which keeps the scale"
            }
            Self::Tia => "Load it in HyperSpy and save it as a TIFF, which keeps the scale",
            Self::Mrc => {
                "Open it in Fiji with Bio-Formats, and save it as a TIFF, which keeps the scale"
            }
            Self::Gwyddion | Self::Igor => {
                "Open it in Gwyddion and save the channel as a 16-bit grey TIFF. \
                Then give the pixel size that Gwyddion shows, with --pixel-size"
            }
        }
    }
}
