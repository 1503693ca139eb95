//! The needle that grows by itself, under the one that the optimiser finds.

use base::notation::format;
use figure::{Axis, Ink, Panel, Pen, Repeat, Span};
use physics::model::{Needle, Parameters, Vec2};
use physics::transform::Specimen;

use super::pictures::paint;
use crate::subject::needle::{ComparedNeedle, Configuration, SampledNeedle};
use crate::subject::transform::Snapshot;
use crate::subject::transform::words::coarse_remark;
use crate::subject::{Options, Part, Scene};

const PERIODS: u32 = 3;
pub(crate) const OPTIMISER: &str = "optimiser";

pub(crate) fn compared(options: &Options, parameters: &Parameters) -> Vec<ComparedNeedle> {
    if options.experiment.specimen != Specimen::Interface {
        return Vec::new();
    }
    // The phase field has elastic constants of its own, so the user's material does not count.
    let free = Parameters::default().with(|p| {
        p.needle = Needle::Free;
        p.delta = parameters.delta;
        p.theta = parameters.theta;
    });
    free.into_iter().map(ComparedNeedle::Optimum).collect()
}

/// The optimiser's needle, if it is for the δ and θ of this crystal.
pub(crate) fn optimum<'a>(scene: &Scene<'a>, snapshot: &Snapshot) -> Option<&'a SampledNeedle> {
    let setup = snapshot.request.setup;
    let needle = *scene.results.needle.comparison.needles().first()?;
    let solved = needle.converged()?.parameters;
    ((solved.delta, solved.theta) == (setup.delta, setup.theta)).then_some(needle)
}

/// The columns by which the block has grown into the layers.
pub(super) fn columns_gained(snapshot: &Snapshot) -> usize {
    let halfway = snapshot.request.setup.theta.midpoint(1.0);
    snapshot.profile.iter().position(|column| column.y < halfway).unwrap_or(0)
}

pub(crate) fn picture(scene: &Scene<'_>, snapshot: &Snapshot) -> Panel {
    let grid = &snapshot.grid;
    let optimum = optimum(scene, snapshot);
    let [columns, rows] = grid.size.map(|count| count as f64);
    let period = grid.position(Vec2::new(0.0, rows)) - grid.position(Vec2::zeros());
    let periods = |length: f64| format::significant(length, 3);
    let grown = snapshot.now.taper_length.map_or("No needle has formed yet".to_owned(), |length| {
        format!("The grown needle tapers over {} periods", periods(length))
    });
    let best = optimum.and_then(|needle| needle.solution?.measures.taper_length);
    let title = if coarse_remark(&snapshot.request.setup).is_some() {
        "On this coarse grid, the grown needle cannot be compared with the best one".to_owned()
    } else if let Some(length) = best {
        format!("{grown}. The best needle tapers over {}", periods(length))
    } else {
        grown
    };
    let (lean, height) = (f64::from(PERIODS) * period.x, f64::from(PERIODS) * period.y);
    let x = Span(lean - 0.25 * rows, 1.03 * columns + 0.25 * rows);
    let y = Span(-0.35 * rows, height + 0.2 * rows);
    let stretch = (x.length() / y.length() / 2.0).floor().max(1.0);
    let mut panel = Panel::picture(title, Axis::bare(x), Axis::bare(y), stretch);
    // The periods overlap by a third of a cell, so that no seam shows between them.
    paint(&mut panel, scene, snapshot, Repeat::Times(PERIODS, period * (1.0 - 0.3 / rows)));
    if let Some(needle) = optimum {
        let faces = &needle.outlines(Configuration::Deformed).faces;
        let far = faces.iter().filter_map(|face| face.last()).map(|end| end.y).sum::<f64>()
            / faces.len() as f64;
        let tip = faces.first().and_then(|face| face.first()).map_or(0.0, |tip| tip.x);
        // Its tip goes on the block's edge, and its flat end level with the far end of the layer.
        let edge =
            grid.position(Vec2::new(rows / 2.0 + columns_gained(snapshot) as f64, rows / 2.0)).x;
        let level = grid.position(Vec2::new(columns - rows / 2.0, rows / 2.0)).y;
        let place = |point: &Vec2| {
            Vec2::new(edge, level) + period.y * (point - Vec2::new(tip, far)) + period
        };
        let lines = faces
            .iter()
            .map(|face| face.iter().map(place).filter(|point| point.x < columns).collect());
        panel
            .lines("optimiser", lines.collect(), Pen::dashed(Ink::Highlight, 1.5))
            .named(OPTIMISER)
            .tagged(Part::Curves);
    }
    panel
}
