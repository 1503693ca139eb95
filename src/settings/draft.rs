//! Settings while they are being changed, when they need not fit together.

use super::page::Page;
use crate::figure::RangeLocks;
use crate::model::Inputs;
use crate::study::Sweep;
use crate::subject::needle::PaperFigure;
use crate::subject::{Colouring, Need, Options, Staging, View};

#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Draft {
    pub inputs: Inputs,
    pub pinned: Option<Inputs>,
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

    pub fn of(view: View, options: &Options) -> Self {
        let (locks, staging) = (options.locks.clone(), options.staging.clone());
        Self { view, locks, staging, sweep: options.needle.sweep }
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
        (self.view, options.locks, options.staging, options.needle.sweep) =
            (view, locks, staging, sweep);
        if options.colouring == Colouring::OutOfPlane && !view.needs(Need::Front) {
            options.colouring = Colouring::Variant;
        }
    }

    /// Takes the paper's settings for one figure. The units and the work of other screens stay.
    pub fn reproduce(&mut self, figure: PaperFigure) {
        let (view, inputs) = figure.view_and_inputs();
        self.return_to(Bookmark::fresh(view));
        (self.inputs, self.options.needle, self.options.colouring) =
            (inputs, Default::default(), Default::default());
    }
}
