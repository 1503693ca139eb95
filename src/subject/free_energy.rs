//! Why a warm alloy needs more stress: the energy of martensite against that of austenite, and the
//! work by which a load makes up the difference.

use figure::{Align, Axis, Ink, Mark, Panel, Pen, Vec2};

/// The two phases at one temperature, under a load.
pub(crate) struct EnergyGap {
    pub temperature: f64,
    /// The load's work, which is its stress times the strain of the martensite.
    pub work: f64,
    /// The size of the load, in words.
    pub load: String,
}

impl EnergyGap {
    /// The chart over these axes. `excess` is how much more energy martensite has, by the temperature.
    pub fn chart(&self, x: Axis, y: Axis, excess: impl Fn(f64) -> f64) -> Panel {
        let ends = [x.span.0, x.span.1];
        let line = |energy: &dyn Fn(f64) -> f64| ends.map(|at| Vec2::new(at, energy(at))).to_vec();
        let is_on_right = self.temperature > x.span.at(0.5);
        let mut panel = Panel::chart("The gap that the load must close", x, y);
        panel.about = "the energies of martensite and austenite, and the work of the load";
        panel
            .line("energies", line(&|_| 0.0), Pen::new(Ink::Muted, 2.0))
            .named("austenite's energy");
        panel
            .line("energies", line(&excess), Pen::new(Ink::Series(2), 2.0))
            .named("martensite's energy");
        let from = Vec2::new(self.temperature, excess(self.temperature));
        let to = from - self.work * Vec2::y();
        if self.work > 0.02 * panel.y.span.length() {
            panel.add("work", Mark::Arrow { from, to, ink: Ink::Highlight, has_two_heads: false });
            let align = if is_on_right { Align::End } else { Align::Start };
            panel.label(
                "work",
                from.lerp(&to, 0.6),
                format!("work done at {}", self.load),
                align,
                0.0,
            );
        }
        panel
    }
}
