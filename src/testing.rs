//! Helpers that the unit tests share.

use figure::{Item, Layout, PagePoint, Rect, missing_glyphs, text_width};
use physics::model::{Inputs, Parameters};

use crate::settings::Settings;
use crate::subject::{Need, Results, WorkError};

/// The standard case with some inputs changed.
pub fn case(change: impl FnOnce(&mut Inputs)) -> Parameters {
    Parameters::default().with(change).unwrap()
}

pub type Gathered = (Settings, Results);

/// The settings that `toml` describes, and all that their view needs.
pub fn gathered(toml: &str) -> Gathered {
    let settings = Settings::from_toml(toml).unwrap();
    let results = settings.compute(Results::default(), &()).unwrap();
    (settings, results)
}

/// All that the view needs, with no work repeated where the `earlier` results still hold.
pub fn recomputed(settings: &Settings, earlier: &Results) -> Result<Results, WorkError> {
    // The live plots keep whatever curve they are given.
    let known =
        if settings.view.needs(Need::LivePlots) { Results::default() } else { earlier.clone() };
    settings.compute(known, &())
}

/// A text, and the room that it takes on the page.
pub struct TextBox<'a> {
    pub text: &'a str,
    rect: Rect,
    /// The frame that cuts it off, if it is inside a panel.
    clip: Option<Rect>,
}

pub fn text_boxes(layout: &Layout) -> Vec<TextBox<'_>> {
    let mut boxes = Vec::new();
    for group in &layout.drawing.groups {
        for item in &group.items {
            let Item::Text(text) = item else { continue };
            assert_eq!(missing_glyphs(&text.text), None);
            let size = PagePoint::new(text_width(&text.text, text.size), 0.8 * text.size);
            let (size, share) = if text.is_vertical {
                (size.yx(), PagePoint::repeat(0.5))
            } else {
                (size, PagePoint::new(text.align.share(), 0.5))
            };
            let min = text.at - size.component_mul(&share);
            let rect = Rect { min, max: min + size };
            boxes.push(TextBox { text: &text.text, rect, clip: group.clip });
        }
    }
    boxes.retain(|found| !found.text.is_empty());
    boxes
}

/// Each text that is cut off, or that touches another text or a frame.
pub fn text_faults(layout: &Layout) -> Vec<String> {
    let page = Rect { min: PagePoint::zeros(), max: layout.drawing.size };
    let boxes = text_boxes(layout);
    let mut faults = Vec::new();
    for (index, TextBox { text, rect, clip }) in boxes.iter().enumerate() {
        let touches_frame =
            clip.is_none() && layout.frames.iter().any(|frame| frame.rect.overlaps(rect));
        let room = clip.unwrap_or(page);
        if let Some(other) = boxes[..index].iter().find(|other| other.rect.overlaps(rect)) {
            faults.push(format!("“{text}” and {}", other.text));
        } else if touches_frame {
            faults.push(format!("“{text}” and a frame"));
        } else if !(room.contains(rect.min) && room.contains(rect.max)) {
            faults.push(format!("“{text}” and the edge"));
        }
    }
    faults
}

pub const MARKED_EXAMPLE: &str = "picture = example
lines = 82 217 673 134; 90 257 681 174; 99 300 690 217
tips = 73 175; 82 217; 90 257
toward = 664 92";
