//! The keys of the user's picture.

use base::notation::Limits;

use super::MicrographOptions;
use crate::subject::declare_keys;

declare_keys! {
    MICROGRAPH_KEYS: MicrographOptions;
    PICTURE = (Micrograph, "picture", "The micrograph to open", |d| Slot::Other(&mut d.source)),
    PAGE = (Micrograph, "page", "Which picture to show, if the file has several", |d| Slot::Count(&mut d.page, Limits::whole(1, 100_000)))
        => Widget::new("Page", "Which of the file's pictures to show."),
    PICTURE_ID = (Micrograph, "picture-id", "Ties the marks and the scale to one picture and page", |d| Slot::Other(&mut d.id)),
    PIXEL_SIZE = (Micrograph, "pixel-size", "The size of a pixel, in place of the file's", |d| Slot::Known(&mut d.pixel_size, micrograph::PIXEL_SIZE))
        => Widget::new("Pixel size", "The real width of one pixel.").wide(6.6),
    BLACK = (Micrograph, "black", "The grey that shows as black, as a share of the range", |d| Slot::Optional(&mut d.black, Limits::SHARE)),
    WHITE = (Micrograph, "white", "The grey that shows as white", |d| Slot::Optional(&mut d.white, Limits::SHARE)),
    INVERT = (Micrograph, "invert", "Shows the negative", |d| Slot::Switch(&mut d.is_inverted)),
    LINES = (Micrograph, "lines", "Lines along needles, from the tip into the thick part, in pixels", |d| Slot::Other(&mut d.lines))
        => Widget::new("Lines", "The two ends of each line, in pixels right and down from the top left corner."),
    MASKS = (Micrograph, "masks", "Discs that tracing leaves out", |d| Slot::Other(&mut d.masks))
        => Widget::new("Masks", "The centre and the radius of each mask, in pixels."),
    TIPS = (Micrograph, "tips", "The tips of neighbouring needles, in pixels", |d| Slot::Other(&mut d.marks.tips))
        => Widget::new("Tips", "In pixels, right and down from the top left corner."),
    TOWARD = (Micrograph, "toward", "A point far along the first needle, in pixels", |d| Slot::Other(&mut d.marks.toward))
        => Widget::new("Toward", "A point far along the first needle."),
    FIT = (Micrograph, "fit", "The kind of needle to fit", |d| Slot::Word(&mut d.fitting)),
    OUTLINES = (Micrograph, "outlines", "Whether the outlines take δ and θ from the fit or from the sliders", |d| Slot::Word(&mut d.outlined)),
}
