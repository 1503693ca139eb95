//! What the charts of all studies share.

use base::notation::unit::Unit;
use figure::{Axis, ClickTarget, Drag, Figure, Ink, Mark, Panel, Pen, Span, Symbol};
use physics::model::{Parameters, Vec2};
use physics::solve::Solution;
use physics::study::Findings;

use crate::subject::Scene;
use crate::subject::needle::{NeedleForm, chains};

/// The height of the crosses for failed points, as a share of the fitted y range. It lies below that range.
const FAILURE_HEIGHT: f64 = -0.04;
/// Where the y axis starts if there are such crosses, in the same measure.
const FOOT_WITH_FAILURES: f64 = -0.12;

pub(crate) const DELTA: &str = "shear δ";
pub(crate) const THETA: &str = "volume fraction θ";

/// Where a solution lies on a chart.
pub(crate) type Plot<'a> = &'a dyn Fn(&Solution) -> Vec2;

/// One number of a solution, with its name and the unit in which it is shown.
#[derive(Clone, Copy)]
pub(crate) struct Quantity {
    pub name: &'static str,
    pub unit: Unit,
    pub value: fn(&Solution) -> Option<f64>,
    /// The number's relative error, where that is estimated.
    pub error: fn(&Solution) -> Option<f64>,
}

impl Quantity {
    /// The value as a coordinate. A missing value becomes NaN, at which a chart leaves a gap.
    pub fn coordinate(&self, point: &Solution) -> f64 {
        (self.value)(point).unwrap_or(f64::NAN)
    }

    pub fn log_axis(&self) -> Axis {
        Axis::log(self.name).in_unit(self.unit)
    }

    /// An empty chart of this quantity against `x`. The chart's title is the quantity's name.
    pub fn chart_against(&self, x: Axis) -> Panel {
        Panel::chart(self.unit.title(self.name), x, Axis::linear("").in_unit(self.unit))
    }
}

/// Whether the charts of one column have a single x axis, under the last of them.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum XAxes {
    Shared,
    Separate,
}

impl Scene<'_> {
    pub(crate) fn energy(&self) -> Quantity {
        let unit = self.options.units.energy();
        Quantity { name: "E", unit, value: |s| Some(s.energy), error: energy_error }
    }

    pub(crate) fn needle_form(&self) -> NeedleForm {
        NeedleForm::of(self.parameters.blueprint())
    }

    /// Lⁿ or the taper length, whichever the kind has.
    pub(crate) fn length(&self) -> Option<Quantity> {
        let name = match self.needle_form() {
            NeedleForm::Flat => return None,
            NeedleForm::Parabolas => "Lⁿ",
            NeedleForm::Taper | NeedleForm::Fork => "taper length",
        };
        Some(Quantity { error: Solution::length_error, ..self.in_periods(name, Solution::length) })
    }

    /// A number that is a length.
    pub(crate) fn in_periods(
        &self,
        name: &'static str,
        value: fn(&Solution) -> Option<f64>,
    ) -> Quantity {
        Quantity { name, unit: self.options.units.length(), value, error: |_| None }
    }

    /// What the view's study has found so far.
    pub(crate) fn findings(&self) -> Option<&Findings> {
        self.results.needle.findings.as_deref()
    }

    /// The points of a chain that have been solved so far.
    pub(crate) fn chain(&self, index: usize) -> &[Solution] {
        self.findings().and_then(|findings| findings.chains.get(index)).map_or(&[], Vec::as_slice)
    }

    /// The converged answer for the current settings.
    pub(crate) fn current(&self) -> Option<&Solution> {
        self.optimum()?.converged()
    }

    /// Lays the panels out in two columns, or in one if the page is narrow.
    pub(crate) fn two_columns(&self, mut panels: Vec<Panel>, x_axes: XAxes) -> Figure {
        let height = if self.format.is_narrow { panels.len() } else { panels.len().div_ceil(2) };
        for (index, panel) in panels.iter_mut().enumerate() {
            panel.shares_x = x_axes == XAxes::Shared && index % height > 0;
            panel.aspect = if self.format.is_narrow { 0.3 } else { 1.1 / height as f32 };
        }
        Figure::side_by_side(panels.chunks(height).map(|column| (1.0, column.to_vec())))
    }
}

/// Draws the converged points as a curve. A click on one of them loads its [`Solution`].
pub(crate) fn draw_series(
    panel: &mut Panel,
    name: Option<&str>,
    pen: Pen,
    points: &[Solution],
    plot: Plot<'_>,
) {
    let converged = points.iter().filter(|point| point.is_converged());
    let curve = converged.clone().map(plot).collect();
    panel.targets.extend(converged.map(|point| ClickTarget::new(plot(point), *point)));
    panel.add("series", Mark::Curve(curve, pen, Some(Symbol::Dot))).legend =
        name.map(str::to_owned);
}

/// Draws the points of a study's only chain, with their errors.
pub(crate) fn draw_computed(
    panel: &mut Panel,
    scene: &Scene<'_>,
    plot: Plot<'_>,
    quantity: Quantity,
) {
    draw_error_bars(panel, scene.chain(chains::ONLY), plot, quantity.error);
    draw_series(
        panel,
        Some("computed"),
        Pen::new(Ink::Series(0), 1.3),
        scene.chain(chains::ONLY),
        plot,
    );
}

pub(crate) fn energy_error(point: &Solution) -> Option<f64> {
    point.error.map(|error| error.energy)
}

/// Draws bars for the mesh's error where it can be seen, and rings around the points that it spoils.
pub(crate) fn draw_error_bars(
    panel: &mut Panel,
    points: &[Solution],
    plot: Plot<'_>,
    error: fn(&Solution) -> Option<f64>,
) {
    const MIN_VISIBLE_ERROR: f64 = 0.005;
    let bar = |point: &Solution| {
        let error = error(point).filter(|&error| error > MIN_VISIBLE_ERROR)?;
        let at = plot(point);
        // An error of 100 % or more would reach past zero, and off a log axis.
        Some([(1.0 - error).max(0.2), 1.0 + error].map(|factor| Vec2::new(at.x, factor * at.y)))
    };
    let bars: Vec<_> = points.iter().filter_map(bar).collect();
    if !bars.is_empty() {
        panel.add("errors", Mark::Bars(bars, Ink::Muted)).named("mesh error");
    }
    ring_doubtful(panel, points.iter(), plot, Ink::Warning);
}

pub(crate) fn ring_doubtful<'a>(
    panel: &mut Panel,
    points: impl Iterator<Item = &'a Solution>,
    plot: Plot<'_>,
    ink: Ink,
) {
    let doubtful: Vec<_> = points.filter(|point| point.is_doubtful()).map(plot).collect();
    if !doubtful.is_empty() {
        panel.points("doubtful", doubtful, ink, Symbol::Ring).named("mesh too coarse");
    }
}

pub(crate) fn draw_paper_points(panel: &mut Panel, name: &str, points: impl Iterator<Item = Vec2>) {
    let points: Vec<_> = points.collect();
    if !points.is_empty() {
        panel.points("paper", points, Ink::Text, Symbol::Ring).named(name);
    }
}

/// Marks where the current settings lie on a chart, if they do.
pub(crate) fn mark_current(panel: &mut Panel, at: Option<Vec2>, drag: Drag) {
    if let Some(at) = at {
        panel
            .add_pointer("current", Mark::Points(vec![at], Ink::Highlight, Symbol::Marker))
            .named("current settings")
            .draggable(drag);
    }
}

/// Fits the axes, with room for the points still to come, and marks the failed points at the foot.
pub(crate) fn fit_and_mark_failures(
    panel: &mut Panel,
    scene: &Scene<'_>,
    x_of: &dyn Fn(&Parameters) -> Option<f64>,
) {
    let Some(findings) = scene.findings() else {
        panel.fit();
        return;
    };
    panel.fit_with(findings.plan.cases().filter_map(x_of));

    let scale = panel.y.scale;
    let fitted = panel.y.span.map(|end| scale.forward(end));
    let failed = findings.solutions().filter(|point| !point.is_converged());
    let at_foot = |x| Vec2::new(x, scale.backward(fitted.at(FAILURE_HEIGHT)));
    let failed: Vec<_> =
        failed.filter_map(|point| Some((at_foot(x_of(&point.parameters)?), *point))).collect();
    if !failed.is_empty() {
        panel.y.span = Span(scale.backward(fitted.at(FOOT_WITH_FAILURES)), panel.y.span.1);
        let crosses = failed.iter().map(|(at, _)| *at).collect();
        panel.points("failed", crosses, Ink::Warning, Symbol::Cross).named("no needle found");
        panel.targets.extend(failed.into_iter().map(|(at, point)| ClickTarget::new(at, point)));
    }
}

/// Draws the line y = c/x, over the chart's whole width.
pub(crate) fn draw_inverse_law(panel: &mut Panel, name: String, c: f64) {
    let ends = [panel.x.span.0, panel.x.span.1].map(|x| Vec2::new(x, c / x));
    panel.line("law", ends.to_vec(), Pen::dashed(Ink::Muted, 1.0)).named(name);
}
