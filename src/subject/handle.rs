//! Marks that can be dragged. A view says what a drag of each means, and the window does the rest.

use std::sync::Arc;

use figure::{Drag, Freedom, Mark, Panel, Vec2};

use super::{Control, Options, Part};
use crate::subject::needle::Pull;

/// A drag so far, in the units of its panel.
#[derive(Clone, Copy)]
pub(crate) struct Motion {
    /// The point of the mark that was taken hold of.
    pub from: Vec2,
    /// Where that point is now wanted.
    pub to: Vec2,
}

impl Motion {
    pub fn shift(self) -> Vec2 {
        self.to - self.from
    }
}

/// What a drag asks for.
pub(crate) enum Change {
    /// New values for some controls. Each is rounded and limited as its slider would do.
    Numbers(Vec<(Control, f64)>),
    /// A change that is no single number, such as a direction or a path.
    Options(Box<dyn FnOnce(&mut Options)>),
    /// The needle is held away from its optimum. That changes no setting.
    Pull(Pull),
}

impl Change {
    pub fn number(control: Control, value: f64) -> Self {
        Self::Numbers(vec![(control, value)])
    }

    pub fn options(change: impl FnOnce(&mut Options) + 'static) -> Self {
        Self::Options(Box::new(change))
    }
}

/// The meaning of a mark that can be dragged.
pub(crate) struct Handle {
    /// The control that does the same. A lesson that does not offer it leaves out the handle's grips.
    pub control: Control,
    pub change: Box<dyn Fn(Motion) -> Change + Send + Sync>,
}

impl Handle {
    pub fn of(drag: &Drag) -> Option<&Self> {
        drag.meaning.downcast_ref()
    }
}

impl Control {
    /// A drag that stands for this control, and makes this change.
    pub fn drag(
        self,
        freedom: Freedom,
        change: impl Fn(Motion) -> Change + Send + Sync + 'static,
    ) -> Drag {
        Drag { freedom, meaning: Arc::new(Handle { control: self, change: Box::new(change) }) }
    }

    /// A drag that sets this control's number.
    pub fn drag_to(
        self,
        freedom: Freedom,
        value: impl Fn(Motion) -> f64 + Send + Sync + 'static,
    ) -> Drag {
        self.drag(freedom, move |motion| Change::number(self, value(motion)))
    }

    /// The drag of a mark on a chart whose x is this control's number.
    pub fn drag_along_x(self) -> Drag {
        self.drag_to(Freedom::Sideways, |motion| motion.to.x)
    }
}

/// Adds a mark that is there only to be dragged, and that a figure for print therefore never needs.
pub(crate) fn add_grip(panel: &mut Panel, mark: Mark, drag: &Drag) {
    panel.add_pointer("grips", mark).draggable(drag.clone()).tagged(Part::Grips);
}
