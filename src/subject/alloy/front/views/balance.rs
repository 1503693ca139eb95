//! Why the twins have one spacing: the two costs of a plate whose twins do not branch.

use figure::{Axis, Freedom, Ink, Panel, Pen, Rgba, Span, Symbol, Vec2, shares};
use physics::model::{Branching, BranchingLaw};

use crate::subject::alloy::alloy_limits::COARSENESS;
use crate::subject::alloy::views::common::mark_current;
use crate::subject::{Control, Part, Scene};

const FRONT: Ink = Ink::Series(1);
const BOUNDARIES: Ink = Ink::Series(3);
const STRAINED: Ink = Ink::Fixed(Rgba([240, 130, 30, 170]));

/// Unbranched twins, at the coarseness that the user has set.
pub(crate) struct PlainTwins {
    law: BranchingLaw,
    /// The period of least energy, in nm.
    pub best_period: f64,
    pub period: f64,
}

impl PlainTwins {
    pub fn of(scene: &Scene<'_>) -> Option<Self> {
        let options = &scene.options.alloy.front;
        // A front that has no branched pattern has no plain one either.
        scene.results.front.branching(scene.options)?;
        let twin_energy = scene.options.units.twin_energy_or_example();
        let law = scene.results.front.front()?.law(twin_energy, options.layer_length)?;
        let best_period = law.with_generations(0).period_nm;
        Some(Self { law, best_period, period: options.coarseness * best_period })
    }

    /// What the front and the boundaries cost, in mJ per m² of habit plane.
    pub fn costs(&self) -> [f64; 2] {
        self.law.plain_costs(self.period)
    }

    pub(super) fn pattern(&self) -> Branching {
        let energy_per_area = self.costs().iter().sum::<f64>() / 1e3;
        Branching { period_nm: self.period, zones_nm: Vec::new(), energy_per_area }
    }

    /// Marks the austenite that these fronts strain, which is about one period deep. Lengths are in µm.
    pub(super) fn add_strained_bands(&self, panel: &mut Panel, fronts: &[Vec<Vec2>]) {
        let depth = self.law.trace_length * self.period / 1e3 * Vec2::x();
        for front in fronts {
            // The half that lies within the plate is painted over.
            let sides = front.iter().map(|point| point - depth);
            let band = sides.chain(front.iter().rev().map(|point| point + depth));
            panel.fill("strained", band.collect(), STRAINED).named("strained austenite");
        }
    }

    pub(super) fn boundary_pen() -> Pen {
        Pen::new(BOUNDARIES, 1.0)
    }

    pub(super) fn chart(&self) -> Panel {
        let periods = Span(COARSENESS.min, COARSENESS.max).map(|end| end * self.best_period);
        let curve = |cost: fn([f64; 2]) -> f64| -> Vec<Vec2> {
            let point = |period| Vec2::new(period, cost(self.law.plain_costs(period)));
            shares(80).map(|share| point(periods.at(share * share))).collect()
        };
        let total = curve(|[front, boundaries]| front + boundaries);
        let x = Axis::linear("twin period / nm").over(Span(0.0, 1.03 * periods.1));
        let y = Axis::linear("energy / mJ/m²").over(Span(0.0, 1.08 * total[0].y));
        let mut panel = Panel::chart("The two costs", x, y);
        panel.about = "the costs of the front and of the twin boundaries, against the period";
        let [front, boundaries] = self.costs();
        for (points, now, ink, name) in [
            (curve(|[front, _]| front), front, FRONT, "cost of the front"),
            (curve(|[_, boundaries]| boundaries), boundaries, BOUNDARIES, "cost of the boundaries"),
        ] {
            panel.line("costs", points, Pen::new(ink, 1.8)).named(name);
            panel.points("costs", vec![Vec2::new(self.period, now)], ink, Symbol::Dot);
        }
        panel.line("total", total, Pen::new(Ink::Text, 2.2)).named("their sum").tagged(Part::Total);
        let best = self.best_period;
        let drag = Control::COARSENESS.drag_to(Freedom::Sideways, move |motion| motion.to.x / best);
        mark_current(&mut panel, Some(Vec2::new(self.period, front + boundaries))).draggable(drag);
        panel
    }
}
