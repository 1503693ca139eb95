//! The size and look of an exported figure.

use base::notation::dimension::{PAGE_WIDTH, split_unit};
use base::notation::{Limits, ValueError, fold, format, parse_number};
use figure::write::{Background, Output};
use serde::{Deserialize, Serialize};

use crate::subject::{Part, Typed};

const POINTS_PER_MILLIMETRE: f32 = 72.0 / 25.4;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum PageSize {
    OneColumn,
    TwoColumn,
    Slide,
    /// Any other width, in millimetres.
    Width(f64),
}

impl PageSize {
    /// The named sizes, each with its word and its label.
    pub const PRESETS: [(Self, &str, &str); 3] = [
        (Self::OneColumn, "one-column", "One column"),
        (Self::TwoColumn, "two-column", "Two columns"),
        (Self::Slide, "slide", "Slide"),
    ];
    pub const ALLOWED: &str =
        "one-column, two-column, slide, or 40 to 1000 mm, as in 90mm, 9cm or 3.5in";
    const MILLIMETRES: Limits = Limits::new(40.0, 1000.0);

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        if let Some(&(size, ..)) = Self::PRESETS.iter().find(|(_, word, _)| *word == fold(text)) {
            return Ok(size);
        }
        let (number, unit) = split_unit(text);
        let width = parse_number(number).zip(PAGE_WIDTH.unit(unit));
        let millimetres =
            width.map(|(value, unit)| format::rounded(PAGE_WIDTH.convert(value, unit), 6));
        let fault = match millimetres {
            Some(width) if Self::MILLIMETRES.contains(width) => return Ok(Self::Width(width)),
            Some(_) => "is out of range",
            None if parse_number(text).is_some() => "has no unit",
            None => "is not a size",
        };
        Err(ValueError::new(text, fault, Self::ALLOWED))
    }

    /// Whether panels must stand one above the other.
    pub fn is_narrow(self) -> bool {
        self.millimetres() < 140.0
    }

    fn millimetres(self) -> f64 {
        match self {
            Self::OneColumn => 85.0,
            Self::TwoColumn => 175.0,
            Self::Slide => 338.667,
            Self::Width(width) => width,
        }
    }
}

impl Typed for PageSize {
    fn text(&self) -> String {
        match Self::PRESETS.iter().find(|(size, ..)| size == self) {
            Some(&(_, word, _)) => word.to_owned(),
            None => format!("{} mm", self.millimetres()),
        }
    }

    fn allowed(&self) -> String {
        Self::ALLOWED.to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = Self::parse(text)?;
        Ok(())
    }

    fn words(&self) -> Vec<&'static str> {
        Self::PRESETS.map(|(_, word, _)| word).to_vec()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Page {
    pub size: PageSize,
    pub dpi: f64,
    /// The size of the text, in points. `None` takes the one that suits the size.
    pub font_size: Option<f64>,
    pub background: Background,
    pub shows_markers: bool,
    pub has_footer: bool,
    /// Whether the figure is for a journal. That letters the panels, and hides markers and footer.
    pub is_for_journal: bool,
    /// The length of a GIF, in seconds. `None` takes a pace that suits what moves.
    pub duration: Option<f64>,
    pub title: String,
    /// The columns of a composed figure. `None` takes as many as suit its states.
    pub columns: Option<u32>,
    /// Whether the like panels of a composed figure have the same axes and colours.
    pub shares_scales: bool,
}

impl Default for Page {
    fn default() -> Self {
        Self {
            size: PageSize::TwoColumn,
            dpi: 300.0,
            font_size: None,
            background: Background::White,
            shows_markers: true,
            has_footer: true,
            is_for_journal: false,
            duration: None,
            title: String::new(),
            columns: None,
            shares_scales: true,
        }
    }
}

impl Page {
    pub fn output(&self) -> Output {
        Output { background: self.background, dpi: self.dpi }
    }

    pub const COLUMNS: Limits = Limits::whole(1, 6);
    pub const DPI: Limits = Limits::new(36.0, 1200.0);
    pub const DURATION: Limits = Limits::new(0.2, 600.0);
    pub const FONT_SIZE: Limits = Limits::new(4.0, 28.0);

    /// The width in points, and the height if the page fixes it.
    pub fn extent(&self) -> (f32, Option<f32>) {
        match self.size {
            PageSize::Slide => (960.0, Some(540.0)),
            size => (size.millimetres() as f32 * POINTS_PER_MILLIMETRE, None),
        }
    }

    /// The length of a GIF in hundredths of a second, if the user has set it.
    pub fn gif_ticks(&self) -> Option<usize> {
        self.duration.map(|seconds| (100.0 * seconds).round() as usize)
    }

    pub fn lists_parameters(&self) -> bool {
        self.has_footer && !self.is_for_journal
    }

    /// What is left out of the figure.
    pub fn hidden(&self) -> &'static [Part] {
        if self.is_for_journal {
            &[Part::Markers, Part::Remarks, Part::Variants]
        } else if self.shows_markers {
            &[]
        } else {
            &[Part::Markers]
        }
    }

    pub fn font_points(&self) -> f64 {
        self.font_size.unwrap_or(match self.size {
            PageSize::Slide => 17.0,
            // Below one column the type shrinks with the page, and on a poster it grows.
            size => {
                let width = size.millimetres();
                format::rounded(8.0 * (width / 80.0).min(1.0) * (width / 200.0).max(1.0), 2)
            }
        })
    }
}
