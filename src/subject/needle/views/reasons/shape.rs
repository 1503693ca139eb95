//! A needle with handles, and a gauge of its energy.

use base::notation::format;
use figure::{Align, Axis, Drag, Figure, Freedom, Ink, Mark, Panel, Span, Symbol};
use physics::model::{Parameters, Place, Vec2};

use crate::subject::needle::{OwnNeedle, OwnShape, crystal, view_limits};
use crate::subject::{Change, Control, Format, FrameRule, Need, Part, Restriction, Scene, View};

pub(crate) const VIEW: View = View {
    name: "shape",
    title: "Shape it yourself",
    search_words: "stress handles drag own pull",
    thumbnail: "panels = 1\ncolour = stress",
    summary: "A freely chosen needle, with its energy above that of the optimal one",
    sentence: |_| "Drag the red handles to shape a needle. The bar shows how much more energy it has than the optimal one.",
    controls: &[
        Control::DELTA,
        Control::THETA,
        Control::SHAPE_LENGTH,
        Control::SHAPE_OFFSET,
        Control::SHAPE_TOP,
        Control::SHAPE_BOTTOM,
        Control::LET_GO,
        Control::MATERIAL,
        Control::METHOD,
    ],
    tools: Control::LABELLED,
    needs: &[Need::Needle, Need::Pinned, Need::OwnNeedle],
    restriction: Some(Restriction::PapersNeedle),
    details: crystal::close_up_details,
    draw: figure,
    ..super::USUAL
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ShapeHandle {
    Length,
    Offset,
    BulgeTop,
    BulgeBottom,
}

impl ShapeHandle {
    /// The handles that can move, and where each is in the reference picture.
    pub fn all(shape: &OwnShape, parameters: &Parameters) -> Vec<(Vec2, Self)> {
        let cell = shape.cell(parameters);
        let at = |along, across| cell.position(Place { along, across });
        let mut handles = Vec::new();
        if parameters.held_length().is_none() {
            handles.push((at(1.0, -0.5), Self::Length));
        }
        handles.push((at(1.35, 0.0), Self::Offset));
        handles.push((at(0.5, 0.0), Self::BulgeTop));
        handles.push((at(0.5, -1.0), Self::BulgeBottom));
        handles
    }

    fn drag(self, parameters: Parameters) -> Drag {
        let (control, freedom) = match self {
            Self::Length => (Control::SHAPE_LENGTH, Freedom::Sideways),
            Self::Offset => (Control::SHAPE_OFFSET, Freedom::Upward),
            Self::BulgeTop => (Control::SHAPE_TOP, Freedom::Upward),
            Self::BulgeBottom => (Control::SHAPE_BOTTOM, Freedom::Upward),
        };
        control.drag(freedom, move |motion| {
            Change::options(move |options| {
                let shape = &mut options.needle.own_shape;
                *shape = self.moved(shape, &parameters, motion.to);
            })
        })
    }

    /// The shape with this handle as near to `point` as a valid needle allows.
    fn moved(self, shape: &OwnShape, parameters: &Parameters, point: Vec2) -> OwnShape {
        let shape = OwnShape::of(&shape.parabolas(parameters), parameters);
        // Halfway along, a face lies a quarter of its bulge off the straight line.
        let height = point.y / parameters.theta;
        let mut wanted = shape;
        match self {
            Self::Length => {
                wanted.length = view_limits::LENGTH.clamp(point.x / parameters.nominal_length());
            }
            Self::Offset => wanted.offset = view_limits::OFFSET.clamp(height),
            Self::BulgeTop => {
                wanted.bulge_top = view_limits::BULGE.clamp(4.0 * height - 2.0 * shape.offset);
            }
            Self::BulgeBottom => {
                wanted.bulge_bottom =
                    view_limits::BULGE.clamp(2.0 * (shape.offset - 1.0) - 4.0 * height);
            }
        }
        shape.toward(&wanted, parameters)
    }
}

fn figure(scene: &Scene<'_>) -> Figure {
    // There is room for the longest needle, so that the view holds still under a handle.
    let longest = OwnShape { length: view_limits::LENGTH.max, ..scene.options.needle.own_shape };
    let reach = longest.parabolas(scene.parameters).length;
    let framed = FrameRule::Fixed(scene.framing_to(Some(reach)));
    let scene = &Scene { format: Format { framed, ..scene.format }, ..*scene };
    let own = scene.results.needle.own.as_ref();
    let sampled = own.map(|own| &*own.sampled);
    let [mut reference, deformed] = crystal::close_ups(scene, sampled);
    for (at, handle) in ShapeHandle::all(&scene.options.needle.own_shape, scene.parameters) {
        reference
            .add_pointer("handles", Mark::Points(vec![at], Ink::Highlight, Symbol::Handle))
            .named("handle")
            .draggable(handle.drag(*scene.parameters));
        let (text, align, lift) = match handle {
            ShapeHandle::Length => ("Lⁿ", Align::Start, 0.0),
            ShapeHandle::Offset => ("Δ", Align::Middle, 1.1),
            ShapeHandle::BulgeTop => ("top bulge", Align::Middle, 1.1),
            ShapeHandle::BulgeBottom => ("bottom bulge", Align::Middle, -1.1),
        };
        if scene.options.needle.shows_labels {
            let gap = if align == Align::Start { 0.01 * reference.x.span.length() } else { 0.0 };
            reference.add_pointer("handles", Mark::label(at + Vec2::x() * gap, text, align, lift));
        }
    }
    let is_stuck = sampled.is_some_and(|sampled| sampled.caveat().is_some());
    let notice = is_stuck.then(|| "No equilibrium was found for this shape.".to_owned());
    let figure = Figure { notice, ..Figure::stack(vec![reference, deformed, gauge(own)]) };
    crystal::with_colours(figure, scene, sampled)
}

fn gauge(own: Option<&OwnNeedle>) -> Panel {
    const RANGE: Span = Span(0.01, 2000.0);
    let excess = own.and_then(OwnNeedle::excess);
    let title = match excess {
        None => "No optimum to compare with".to_owned(),
        Some(..-1e-4) => "Below the slender optimum: a blunt end is a minimum too".to_owned(),
        Some(..1e-4) => "At the optimum".to_owned(),
        Some(excess) => format!("{} above the optimum", format::percent(excess)),
    };
    let x = Axis::log("excess energy / %").over(RANGE);
    let mut panel = Panel { aspect: 0.035, ..Panel::chart(title, x, Axis::bare(Span(0.0, 1.0))) };
    if let Some(excess) = excess {
        let bar = [Vec2::new(RANGE.0, 0.0), Vec2::new((100.0 * excess).max(RANGE.0), 1.0)];
        let ink = if excess < 0.01 { Ink::Series(2) } else { Ink::Series(1) };
        panel.add("gauge", Mark::Tiles(vec![(bar, ink)])).tagged(Part::Bars);
    }
    panel
}
