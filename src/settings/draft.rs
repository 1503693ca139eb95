//! Settings while they are being changed, when they need not fit together.

use figure::RangeLocks;
use physics::model::Inputs;
use physics::study::Sweep;

use super::given_runs::GivenRuns;
use super::page::Page;
use super::{Settings, Tray};
use crate::subject::alloy::AlloyOptions;
use crate::subject::needle::views::look::pattern;
use crate::subject::needle::{MaterialOptions, PaperFigure};
use crate::subject::{Colouring, Options, Staging, View};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Draft {
    /// The needle's problem. Its constants and axes follow from the options, when the draft is finished.
    pub inputs: Inputs,
    pub tray: Tray,
    /// Runs that have been typed. Finishing puts them into the tray.
    pub given_runs: GivenRuns,
    pub view: View,
    pub options: Options,
    pub page: Page,
}

/// A view, with all that belongs to it alone.
#[derive(Clone, Debug, Default)]
pub(crate) struct Bookmark {
    pub view: View,
    locks: RangeLocks,
    staging: Staging,
    pub sweep: Sweep,
}

impl Bookmark {
    /// The view as it first opens.
    pub fn fresh(view: View) -> Self {
        Self { view, ..Self::default() }
    }
}

impl Settings {
    pub fn bookmark(&self) -> Bookmark {
        let Options { locks, staging, needle, .. } = &self.options;
        Bookmark {
            view: self.view,
            locks: locks.clone(),
            staging: staging.clone(),
            sweep: needle.sweep,
        }
    }
}

impl Draft {
    /// Goes to another view. The ranges and the staging of the old one stay behind.
    pub fn show(&mut self, view: View) {
        if self.view != view {
            self.return_to(Bookmark::fresh(view));
        }
    }

    pub fn return_to(&mut self, Bookmark { view, locks, staging, sweep }: Bookmark) {
        let options = &mut self.options;
        self.view = view;
        options.locks = locks;
        options.staging = staging;
        options.needle.sweep = sweep;
        let is_offered = match options.colouring {
            Colouring::OutOfPlane => view.leaves_plane(options),
            Colouring::Microscope => view == pattern::VIEW,
            _ => true,
        };
        if !is_offered {
            options.colouring = Colouring::Variant;
        }
    }

    /// The default settings with this draft's needle.
    pub fn needle_alone(&self) -> Self {
        let mut options = Options { material: self.options.material, ..Options::default() };
        if self.options.has_alloy_needle() {
            let AlloyOptions { lattice, twin, constants, .. } = self.options.alloy;
            options.alloy = AlloyOptions { lattice, twin, constants, ..AlloyOptions::default() };
        }
        Self { inputs: self.inputs, options, ..Self::default() }
    }

    /// Gives the needle the paper's material, with the paper's constants.
    pub fn take_papers_material(&mut self) {
        self.options.material = MaterialOptions::default();
        if self.options.colouring == Colouring::OutOfPlane && !self.view.leaves_plane(&self.options)
        {
            self.options.colouring = Colouring::Variant;
            self.options.locks.colour = None;
        }
    }

    /// Takes the paper's settings for one figure. The units and the work of other screens stay.
    pub fn reproduce(&mut self, figure: PaperFigure) {
        let (view, inputs) = figure.view_and_inputs();
        self.return_to(Bookmark::fresh(view));
        self.take_papers_material();
        self.inputs = inputs;
        self.options.needle = Default::default();
        self.options.colouring = Default::default();
    }
}
