//! The keys of the user's picture.

use base::notation::Limits;

use super::MicrographOptions;
use crate::subject::declare_keys;

declare_keys! {
    MICROGRAPH_KEYS: MicrographOptions;
    PICTURE = (Micrograph, "picture", "The micrograph to open", |d| Slot::Other(&mut d.source)),
    PAGE = (Micrograph, "page", "Which picture to show, if the file has several", |d| Slot::Count(&mut d.page, Limits::whole(1, 100_000))),
    PICTURE_ID = (Micrograph, "picture-id", "Ties the marks and the scale to one picture and page", |d| Slot::Other(&mut d.id)),
    PIXEL_SIZE = (Micrograph, "pixel-size", "The size of a pixel, in place of the file's", |d| Slot::Known(&mut d.pixel_size, micrograph::PIXEL_SIZE)),
    BLACK = (Micrograph, "black", "The grey that shows as black, as a share of the range", |d| Slot::Optional(&mut d.black, Limits::SHARE)),
    WHITE = (Micrograph, "white", "The grey that shows as white", |d| Slot::Optional(&mut d.white, Limits::SHARE)),
    INVERT = (Micrograph, "invert", "Shows the negative", |d| Slot::Switch(&mut d.is_inverted)),
    LINES = (Micrograph, "lines", "Lines along needles, from the tip into the thick part, in pixels", |d| Slot::Other(&mut d.lines)),
    MASKS = (Micrograph, "masks", "Discs that tracing leaves out", |d| Slot::Other(&mut d.masks)),
    TIPS = (Micrograph, "tips", "The tips of neighbouring needles, in pixels", |d| Slot::Other(&mut d.marks.tips)),
    TOWARD = (Micrograph, "toward", "A point far along the first needle, in pixels", |d| Slot::Other(&mut d.marks.toward)),
    FIT = (Micrograph, "fit", "The kind of needle to fit", |d| Slot::Word(&mut d.fitting)),
    OUTLINES = (Micrograph, "outlines", "Whether the outlines take δ and θ from the fit or from the sliders", |d| Slot::Word(&mut d.outlined)),
}
