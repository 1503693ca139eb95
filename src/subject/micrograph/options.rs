//! What the user has set for their own picture.

use std::path::PathBuf;

use base::notation::choice;
use base::picture::Tone;
use micrograph::{FITTED_KINDS, FitRequest, Line, Marks, Mask, Micrograph, PictureId};
use physics::alloy::Material;
use physics::model::Needle;
use serde::{Deserialize, Serialize};

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) enum Source {
    #[default]
    None,
    Example,
    /// A picture, or an exported figure that carries a copy of one.
    File(PathBuf),
}

/// All that tells one picture from another.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PictureRequest {
    pub source: Source,
    /// The page, counted from 1.
    pub page: usize,
}

choice! {
    /// The kind of needle that is fitted. A fit is not stored, since it can always be made again.
    #[derive(Default)]
    pub(crate) enum Fitting {
        #[default]
        None = ("none", "No fit"),
        Paper = ("paper", "Paper"),
        Free = ("free", "Free"),
        Reverse = ("reverse", "Reverse"),
        Best = ("best", "Whichever fits best"),
    }
}

choice! {
    /// Whose δ and θ the outlines have, once there is a fit.
    #[derive(Default)]
    pub(crate) enum Outlined {
        #[default]
        Fit = ("fit", "Fitted"),
        Sliders = ("sliders", "Sliders"),
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct MicrographOptions {
    pub source: Source,
    /// The page, counted from 1.
    pub page: Option<u32>,
    /// The picture and the page that all the rest was set for, once those have been read.
    pub id: Option<PictureId>,
    /// The side of a pixel in nm, which overrides the file's.
    pub pixel_size: Option<f64>,
    /// The greys that show as black and as white, as shares of the picture's range.
    pub black: Option<f64>,
    pub white: Option<f64>,
    pub is_inverted: bool,
    /// The lines along the needles that are traced.
    pub lines: Vec<Line>,
    /// The discs that tracing leaves out.
    pub masks: Vec<Mask>,
    /// The clicks that the fit starts from.
    pub marks: Marks,
    pub fitting: Fitting,
    pub outlined: Outlined,
}

impl Source {
    /// The name of its file, without the folder.
    pub fn name(&self) -> String {
        match self {
            Self::None => String::new(),
            Self::Example => "A simulated example".to_owned(),
            Self::File(path) => path.file_name().unwrap_or_default().to_string_lossy().into_owned(),
        }
    }
}

impl Fitting {
    /// The fitting of this kind of needle. `None` for a kind that the fit does not serve.
    pub fn of(needle: Needle) -> Option<Self> {
        match needle {
            Needle::Paper => Some(Self::Paper),
            Needle::Free => Some(Self::Free),
            Needle::Reverse => Some(Self::Reverse),
            Needle::Best => Some(Self::Best),
            Needle::Forked | Needle::Blunt => None,
        }
    }
}

impl MicrographOptions {
    pub fn picture(&self) -> PictureRequest {
        PictureRequest { source: self.source.clone(), page: self.page.unwrap_or(1) as usize }
    }

    /// Whether anything is set that would be wrong for another picture.
    pub fn has_marks(&self) -> bool {
        self.pixel_size.is_some()
            || !self.lines.is_empty()
            || !self.masks.is_empty()
            || self.marks != Marks::default()
    }

    /// Whether taking these options in place of `other` loses no mark and no scale.
    pub fn has_all_marks_of(&self, other: &Self) -> bool {
        other.pixel_size.is_none_or(|size| self.pixel_size == Some(size))
            && other.lines.iter().all(|line| self.lines.contains(line))
            && other.masks.iter().all(|mask| self.masks.contains(mask))
            && other.marks.tips.iter().all(|tip| self.marks.tips.contains(tip))
            && other.marks.toward.is_none_or(|point| self.marks.toward == Some(point))
    }

    /// Whether the marks are known to have been made on another picture or page than this.
    pub fn has_marks_of_another(&self, micrograph: &Micrograph) -> bool {
        self.has_marks() && self.id.zip(micrograph.id).is_some_and(|(ours, theirs)| ours != theirs)
    }

    /// Sets the marks, and ends the fit if they have moved.
    pub fn set_marks(&mut self, marks: Marks) {
        if self.marks != marks {
            self.marks = marks;
            self.fitting = Fitting::None;
        }
    }

    pub fn tone(&self, micrograph: &Micrograph) -> Tone {
        let [black, white] = micrograph.picture.usual_levels;
        Tone {
            levels: [self.black.unwrap_or(black), self.white.unwrap_or(white)],
            is_inverted: self.is_inverted,
        }
    }

    pub fn pixel_size(&self, micrograph: &Micrograph) -> Option<f64> {
        self.pixel_size.or(micrograph.scale.pixel_size)
    }

    pub fn fit_request(&self, material: Material) -> Option<FitRequest> {
        let is_wanted = |&kind: &Needle| {
            self.fitting == Fitting::Best || Fitting::of(kind) == Some(self.fitting)
        };
        let kinds: Vec<_> = FITTED_KINDS.into_iter().filter(is_wanted).collect();
        (!kinds.is_empty()).then(|| FitRequest { marks: self.marks.clone(), kinds, material })
    }
}
