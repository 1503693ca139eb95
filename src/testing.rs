//! Helpers that the unit tests share.

use proptest::test_runner::{Config, RngSeed};

use crate::alloy::{Alloy, HabitSection, Material};
use crate::figure::{Item, Layout, PagePoint, Rect, missing_glyphs, text_width};
use crate::model::{Design, Inputs, Parameters};
use crate::settings::Settings;
use crate::subject::Results;

/// The standard case with some inputs changed.
pub fn case(change: impl FnOnce(&mut Inputs)) -> Parameters {
    Parameters::default().with(change).unwrap()
}

/// The needle of a preset's twin, with the alloy's constants or else the paper's.
pub fn alloy_case(name: &str, twin: usize, change: impl FnOnce(&mut Inputs)) -> Parameters {
    let (alloy, constants) =
        (Alloy::preset(name).unwrap(), Material::preset(name).unwrap_or_default());
    Parameters::of_twin(&alloy.twins()[twin - 1], constants).unwrap().with(change).unwrap()
}

/// A valid shape that is neither optimal nor symmetric, and has some of every mode.
pub fn lopsided(parameters: &Parameters) -> Design {
    let wedge = Design::wedge(parameters).0;
    Design(wedge.map_with_location(|mode, _, part| part + 0.03 * (2.0 + 5.0 * mode as f64).sin()))
}

/// Ni-Ti's type II twin, on the habit plane with the greater first index.
pub fn ni_ti_section() -> HabitSection {
    let twin = Alloy::preset("ni-ti").unwrap().twins()[3].clone();
    HabitSection::new(&twin, &twin.habit_planes()[0]).unwrap()
}

/// A property test that tries the same cases on every run.
pub fn seeded(cases: u32) -> Config {
    Config { cases, rng_seed: RngSeed::Fixed(2020), failure_persistence: None, ..Config::default() }
}

#[track_caller]
pub fn assert_close(value: f64, expected: f64, relative: f64) {
    let error = (value / expected - 1.0).abs();
    assert!(error <= relative, "{value} is {error:.1e} from {expected}, over {relative:.1e}");
}

pub type Gathered = (Settings, Results);

/// The settings that `toml` describes, and all that their view needs.
pub fn gathered(toml: &str) -> Gathered {
    let settings = Settings::from_toml(toml).unwrap();
    let results = settings.compute(Results::default(), &()).unwrap();
    (settings, results)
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
            let (size, share) = match text.is_upright {
                true => (size.yx(), PagePoint::repeat(0.5)),
                false => (size, PagePoint::new(text.align.share(), 0.5)),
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
    let (page, boxes) =
        (Rect { min: PagePoint::zeros(), max: layout.drawing.size }, text_boxes(layout));
    let fault = |(index, TextBox { text, rect, clip }): (usize, &TextBox<'_>)| {
        let frames = layout.frames.iter().filter(|_| clip.is_none());
        let others = boxes[..index].iter().map(|other| (other.text, other.rect));
        let touched = others
            .chain(frames.map(|frame| ("a frame", frame.rect)))
            .find(|(_, other)| other.overlaps(rect));
        let room = clip.unwrap_or(page);
        let is_cut = !(room.contains(rect.min) && room.contains(rect.max));
        let other = touched.map(|(other, _)| other).or(is_cut.then_some("the edge"))?;
        Some(format!("“{text}” and {other}"))
    };
    boxes.iter().enumerate().filter_map(fault).collect()
}

pub const MARKED_EXAMPLE: &str = "picture = example
lines = 82 217 673 134; 90 257 681 174; 99 300 690 217
tips = 73 175; 82 217; 90 257
toward = 664 92";
