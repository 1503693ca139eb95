//! A figure with a size: shapes and text in points, with y downward.

use std::sync::Arc;

use base::picture::{Excerpt, Picture, Tone};

use super::font;
use crate::{Align, ColourScale, FieldGrid, Ink, Rgba, TexturedGrid, Theme, Vec2};

pub type PagePoint = nalgebra::Vector2<f32>;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rect {
    pub min: PagePoint,
    pub max: PagePoint,
}

impl Rect {
    pub fn new(left: f32, top: f32, width: f32, height: f32) -> Self {
        Self { min: PagePoint::new(left, top), max: PagePoint::new(left + width, top + height) }
    }

    pub fn size(&self) -> PagePoint {
        self.max - self.min
    }

    pub fn contains(&self, point: PagePoint) -> bool {
        self.min <= point && point <= self.max
    }

    pub fn overlaps(&self, other: &Self) -> bool {
        other.min < self.max && self.min < other.max
    }

    pub fn corners(&self) -> Vec<PagePoint> {
        let Self { min, max } = *self;
        vec![min, PagePoint::new(max.x, min.y), max, PagePoint::new(min.x, max.y)]
    }

    /// The corners as a closed path.
    pub(super) fn border(&self) -> Vec<PagePoint> {
        [self.corners(), vec![self.min]].concat()
    }
}

#[derive(Debug)]
pub struct Drawing {
    pub size: PagePoint,
    /// The groups, from back to front.
    pub groups: Vec<Group>,
}

#[derive(Debug)]
pub struct Group {
    pub name: String,
    pub clip: Option<Rect>,
    pub items: Vec<Item>,
}

#[derive(Debug)]
pub enum Item {
    /// One polygon, moved by each offset. Its copies make one shape, so no seam shows between them.
    Fill {
        outline: Vec<PagePoint>,
        offsets: Vec<PagePoint>,
        colour: Rgba,
    },
    /// A rectangle whose edges snap to pixels, so that neighbours meet without a seam.
    Tile(Rect, Rgba),
    PlacedField(PlacedField),
    TexturedGrid(PlacedGrid),
    Photo(Photo),
    /// A rectangle that is covered with tiles of [`grain`](crate::grain).
    Grain(Rect),
    Lines {
        paths: Vec<Vec<PagePoint>>,
        width: f32,
        dash: Option<f32>,
        colour: Rgba,
    },
    Disc {
        centre: PagePoint,
        radius: f32,
        fill: Option<Rgba>,
        rim: Option<(f32, Rgba)>,
    },
    Text(Text),
}

impl Item {
    pub fn fill(outline: Vec<PagePoint>, colour: Rgba) -> Self {
        Self::Fill { outline, offsets: vec![PagePoint::zeros()], colour }
    }

    pub fn lines(paths: Vec<Vec<PagePoint>>, width: f32, colour: Rgba) -> Self {
        Self::Lines { paths, width, dash: None, colour }
    }
}

/// A field of colour, moved by each offset.
#[derive(Debug)]
pub struct PlacedField {
    pub sheet: Arc<FieldGrid>,
    /// Where the sheet's points lie.
    pub points: Vec<PagePoint>,
    pub scale: ColourScale,
    pub theme: Theme,
    pub offsets: Vec<PagePoint>,
}

/// A textured grid on the page, moved by each offset.
#[derive(Debug)]
pub struct PlacedGrid {
    pub grid: Arc<TexturedGrid>,
    /// Where its origin lies, and how far one of its units goes across and up.
    pub origin: PagePoint,
    pub unit: PagePoint,
    /// The colour of each value that a texel can have.
    pub palette: Vec<Rgba>,
    /// Whether it shows a field that glows over its phases.
    pub glows: bool,
    pub offsets: Vec<PagePoint>,
}

impl PlacedGrid {
    pub fn project(&self, point: Vec2) -> PagePoint {
        self.origin + self.unit.component_mul(&point.cast())
    }
}

/// A picture in pixels, which may reach far beyond its frame.
#[derive(Debug)]
pub struct Photo {
    pub picture: Arc<Picture>,
    pub tone: Tone,
    /// Where its top left corner lies, and the points that one of its pixels takes.
    pub origin: nalgebra::Vector2<f64>,
    pub scale: f64,
}

impl Photo {
    /// The part within `clip`, with at least `density` pixels to a point if it has that many.
    pub fn excerpt(&self, clip: &Rect, density: f32) -> Excerpt {
        let picture = &self.picture;
        let corners = [clip.min, clip.max].map(|corner| (corner.cast() - self.origin) / self.scale);
        picture.excerpt(picture.halvings_for((self.scale * f64::from(density)).recip()), corners)
    }

    pub fn rect(&self, excerpt: &Excerpt) -> Rect {
        let [min, max] = excerpt.corners().map(|corner| (self.origin + self.scale * corner).cast());
        Rect { min, max }
    }
}

/// One line of text, centred on its point from top to bottom.
#[derive(Debug)]
pub struct Text {
    pub at: PagePoint,
    pub text: String,
    pub size: f32,
    pub align: Align,
    pub colour: Rgba,
    /// Whether it reads from bottom to top.
    pub is_vertical: bool,
}

impl Text {
    /// The pieces of the text, each with whether it is set in italics.
    pub fn runs(&self) -> Vec<(&str, bool)> {
        font::runs(&self.text)
    }
}

/// The theme and the sizes in which a figure is drawn.
#[derive(Clone, Copy, Debug)]
pub struct Style {
    pub theme: Theme,
    pub font_size: f32,
    /// The width of an ordinary line.
    pub line_width: f32,
    /// The font size down to which a label shrinks in a low frame.
    pub least_label: f32,
}

impl Style {
    pub fn new(theme: Theme, font_size: f32) -> Self {
        Self { theme, font_size, line_width: 0.085 * font_size, least_label: 0.55 * font_size }
    }

    pub fn colour(&self, ink: Ink) -> Rgba {
        self.theme.colour(ink)
    }

    pub(crate) fn small_size(&self) -> f32 {
        0.9 * self.font_size
    }

    pub(crate) fn line_height(&self) -> f32 {
        1.45 * self.font_size
    }

    /// The fine lines of borders and ticks.
    pub(crate) fn hairlines(&self, paths: Vec<Vec<PagePoint>>, ink: Ink) -> Item {
        Item::lines(paths, 0.6 * self.line_width, self.colour(ink))
    }

    /// What a text lies on, so that it can be read over a picture.
    pub(crate) fn plate(&self, rect: &Rect) -> Item {
        Item::fill(rect.corners(), self.colour(Ink::Paper).faded(0.85))
    }

    pub fn text(&self, at: PagePoint, text: impl Into<String>, align: Align, ink: Ink) -> Item {
        Item::Text(self.plain(at, text.into(), align, ink))
    }

    pub fn small(&self, at: PagePoint, text: impl Into<String>, align: Align) -> Item {
        Self { font_size: self.small_size(), ..*self }.text(at, text, align, Ink::Text)
    }

    pub fn vertical(&self, at: PagePoint, text: String) -> Item {
        Item::Text(Text { is_vertical: true, ..self.plain(at, text, Align::Middle, Ink::Text) })
    }

    fn plain(&self, at: PagePoint, text: String, align: Align, ink: Ink) -> Text {
        Text { at, text, size: self.font_size, align, colour: self.colour(ink), is_vertical: false }
    }
}
