//! What a view is, and the scene that it is drawn from.

use base::notation::choice;
use figure::{ColourScale, Figure, Ramp, Span};
use physics::model::Parameters;
use physics::study::Study;

use super::{Control, Need, Options, Part, Results, Table};
use crate::subject::needle::Framing;

choice! {
    /// What one screen of the window is about.
    pub(crate) enum Subject {
        Needle = ("needle", "Needle"),
        Transform = ("transform", "Transform"),
        Alloy = ("alloy", "Alloy"),
        Micrograph = ("micrograph", "Micrograph"),
    }
}

impl Subject {
    pub fn summary(self) -> &'static str {
        match self {
            Self::Needle => "Compute the shape of a needle, and see why it has that shape.",
            Self::Transform => {
                "Cool a crystal, load it and warm it, and watch twins and needles form."
            }
            Self::Alloy => {
                "Find a real alloy's variants, twins and habit planes from its lattice parameters."
            }
            Self::Micrograph => "Measure the needles in a picture of your own.",
        }
    }
}

/// A question that some views answer. It is their heading in the menu of a screen.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Topic {
    pub subject: Subject,
    pub question: &'static str,
}

#[derive(Clone, Copy)]
pub(crate) struct View {
    /// The view's name, as flags, files and links spell it.
    pub name: &'static str,
    /// The view's title, as the menu shows it.
    pub title: &'static str,
    pub topic: Topic,
    /// What the view shows, as the start of a caption.
    pub summary: &'static str,
    /// Further words by which the gallery's search finds it.
    pub search_words: &'static str,
    /// The settings of its small picture in the gallery, as lines of a settings file.
    pub thumbnail: &'static str,
    /// What the view shows, for a newcomer. It stands above the picture in the window.
    pub sentence: fn(&Scene<'_>) -> &'static str,
    /// What the side panel offers, from the top.
    pub controls: &'static [Control],
    /// What the row above the picture offers.
    pub tools: &'static [Control],
    pub numbers: Numbers,
    /// Whether the window shows the live plots and the replay under it.
    pub has_live_plots: bool,
    pub needs: &'static [Need],
    pub restriction: Option<Restriction>,
    /// Keys that the view uses, although neither its controls nor its needs say so.
    pub also_uses: &'static [&'static str],
    /// Keys that the view does not use, although its controls or its needs suggest that it does.
    pub ignored: &'static [&'static str],
    /// Why it has nothing to draw. The window says so in its place, and an export fails.
    pub refusal: fn(&Options) -> Option<String>,
    /// The parameters that it holds fixed, for its footer and its caption.
    pub given: fn(&Scene<'_>) -> Vec<String>,
    /// Further sentences for its caption.
    pub details: fn(&Scene<'_>) -> Vec<String>,
    /// Whether it shows only what the paper's model covers, as long as the paper's needle is chosen.
    pub is_papers: bool,
    pub draw: fn(&Scene<'_>) -> Figure,
    /// The numbers that it can export, with its own first.
    pub tables: &'static [Table],
}

/// How many of the solver's numbers belong beside the picture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Numbers {
    None,
    /// The length and the energy.
    Headlines,
    All,
}

/// How a view restricts the problem.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Restriction {
    /// The view varies Lⁿ or the parabolas.
    PapersNeedle,
    /// The view shows the triangles, which need the paper's needle and the paper's material.
    Triangles,
    /// The view solves other kinds, and so needs the element, optimiser and theory that they take.
    CommonMethod,
}

impl View {
    /// What a view has unless it says otherwise.
    pub(crate) const PLAIN: Self = Self {
        name: "",
        title: "",
        topic: Topic { subject: Subject::Needle, question: "" },
        summary: "",
        search_words: "",
        thumbnail: "",
        sentence: |_| "",
        controls: &[],
        tools: &[],
        numbers: Numbers::None,
        has_live_plots: false,
        needs: &[],
        restriction: None,
        also_uses: &[],
        ignored: &[],
        refusal: |_| None,
        given: |_| Vec::new(),
        details: |_| Vec::new(),
        is_papers: false,
        draw: |_| Figure::default(),
        tables: &[],
    };

    pub fn subject(&self) -> Subject {
        self.topic.subject
    }

    pub fn needs(&self, need: Need) -> bool {
        need.is_among(self.needs)
    }

    pub fn study(&self) -> Option<Study> {
        self.needs.iter().find_map(Need::study)
    }

    /// Whether its crystal has a third displacement.
    pub fn leaves_plane(&self, options: &Options) -> bool {
        self.needs(Need::Front) || (self.subject() == Subject::Needle && options.has_alloy_needle())
    }

    pub fn offers(&self, control: Control) -> bool {
        self.controls.contains(&control) || self.tools.contains(&control)
    }

    /// Whether it offers the control of this key, or lists the key among those that it also uses.
    pub fn names(&self, key: &'static str) -> bool {
        self.offers(Control(key)) || self.also_uses.contains(&key)
    }

    /// Whether what it shows depends on the needle's material.
    pub fn uses_material(&self) -> bool {
        self.controls.contains(&Control::MATERIAL)
    }

    /// Whether it draws the crystal of the settings, and so can colour it.
    pub fn shows_crystal(&self) -> bool {
        self.tools.contains(&Control::COLOUR) && self.needs(Need::Needle) && self.study().is_none()
    }
}

/// What a view needs to know of the place where it will be drawn.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Format {
    /// Whether panels must stand one above the other.
    pub is_narrow: bool,
    /// Whether it is drawn in the window. There a picture keeps room for whatever a slider may
    /// bring, so that it holds still.
    pub is_on_screen: bool,
    pub framed: FrameRule,
    /// What to leave out, besides what the staging hides.
    pub hidden: &'static [Part],
}

/// How the part of the crystal to show is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum FrameRule {
    /// The computed cell.
    #[default]
    Cell,
    /// A range in which the needle is seen to grow as δ falls.
    Needle,
    Fixed(Framing),
}

#[derive(Clone, Copy)]
pub(crate) struct Scene<'a> {
    pub options: &'a Options,
    pub parameters: &'a Parameters,
    pub results: &'a Results,
    pub format: Format,
}

impl Scene<'_> {
    pub(crate) fn shows_why(&self) -> bool {
        self.options.staging.shows_why
    }

    pub(crate) fn hides(&self, part: Part) -> bool {
        self.format.hidden.contains(&part) || self.options.staging.hidden.contains(&part)
    }

    /// The scale of a field in a crystal. It glows over the variants, unless those are hidden.
    pub(crate) fn field_scale(&self, ramp: Ramp, fitted: Span) -> ColourScale {
        let span = self.options.locks.colour.unwrap_or(fitted);
        ColourScale { glows: !self.hides(Part::Variants), ..ColourScale::plain(ramp, span) }
    }
}
