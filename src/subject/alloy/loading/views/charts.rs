//! The three charts of stress, strain and temperature. Their axes hold still during a drag.

use figure::{Align, Axis, Ink, Mark, MarkLayer, Panel, Pen, Span, Symbol, Vec2};
use physics::alloy::{Loading, Response, Temperatures, TestPoint};

use crate::subject::alloy::loading::Trials;
use crate::subject::alloy::views::{Handle, Pick};

pub(super) struct Axes {
    pub temperature: Axis,
    pub stress: Axis,
    pub strain: Axis,
}

/// Of the stress and of the strain.
pub(super) fn axis_titles(loading: Loading) -> [&'static str; 2] {
    match loading {
        Loading::Tension => ["stress / MPa", "strain / %"],
        Loading::Compression => ["compression / MPa", "shortening / %"],
    }
}

pub(super) fn on_diagram(at: TestPoint) -> Vec2 {
    Vec2::new(at.temperature, at.stress)
}

pub(super) fn stress_by_strain(point: &Response) -> Vec2 {
    Vec2::new(100.0 * point.strain, point.at.stress)
}

pub(super) fn strain_by_temperature(point: &Response) -> Vec2 {
    Vec2::new(point.at.temperature, 100.0 * point.strain)
}

/// A curve with arrows. It is cut where it doubles back, since no pen can turn so sharp a corner.
pub(super) fn add_curve(panel: &mut Panel, mut points: Vec<Vec2>, pen: Pen) -> &mut MarkLayer {
    points.dedup();
    let size = Vec2::new(panel.x.span.length(), panel.y.span.length());
    let heading = |from: &Vec2, to: &Vec2| (to - from).component_div(&size).normalize();
    let turns_back = |[a, b, c]: &[Vec2; 3]| heading(a, b).dot(&heading(b, c)) < -0.999;
    while let Some(before) = points.array_windows().position(turns_back) {
        panel.path("curve", points[..before + 2].to_vec(), pen);
        points.drain(..=before);
    }
    panel.path("curve", points, pen)
}

impl Axes {
    /// They hold all that can be dragged to, and these points, which may have been typed.
    pub fn new(trials: &Trials<'_>, points: impl IntoIterator<Item = TestPoint>) -> Self {
        let (mut temperatures, mut stresses) = (trials.temperatures(), trials.stresses());
        for TestPoint { temperature, stress } in points {
            temperatures = temperatures.union(Span(temperature, temperature));
            stresses = stresses.union(Span(stress, stress));
        }
        let strains = Span(0.0, 100.0 * (trials.law.strain + stresses.1 / trials.law.modulus));
        let axis = |title, span: Span| Axis::linear(title).over(span.scaled(1.06, span.at(0.5)));
        let [stress, strain] = axis_titles(trials.options.loading);
        Self {
            temperature: axis("temperature / °C", temperatures),
            stress: axis(stress, stresses),
            strain: axis(strain, strains),
        }
    }

    pub fn tensile(&self, title: String) -> Panel {
        Panel::chart(title, self.strain.clone(), self.stress.clone())
    }

    pub fn thermal(&self, title: String) -> Panel {
        Panel::chart(title, self.temperature.clone(), self.strain.clone())
    }

    /// The four lines and the fields of the two phases, with a point that can be dragged.
    pub fn diagram(
        &self,
        title: String,
        trials: &Trials<'_>,
        (handle, at): (Handle, TestPoint),
    ) -> Panel {
        let mut panel = Panel::chart(title, self.temperature.clone(), self.stress.clone());
        let (across, top) = (panel.x.span, panel.y.span.1);
        let line = |unloaded: f64| {
            vec![
                Vec2::new(unloaded, 0.0),
                Vec2::new(unloaded + trials.law.kelvins_per_mpa * top, top),
            ]
        };
        let Temperatures { ms, mf, r#as, af } = trials.law.temperatures;
        let beyond = |unloaded: f64, edge: f64| {
            [line(unloaded), vec![Vec2::new(edge, top), Vec2::new(edge, 0.0)]].concat()
        };
        panel.fill("phases", beyond(mf, across.0), Ink::Green);
        panel.fill("phases", beyond(af, across.1.max(line(af)[1].x)), Ink::Grey);
        panel.label(
            "phases",
            Vec2::new(across.at(0.03), 0.99 * top),
            "martensite",
            Align::Start,
            -1.2,
        );
        panel.label("phases", Vec2::new(across.at(0.99), 0.0), "austenite", Align::End, 1.0);
        for (name, unloaded, pen) in [
            ("Mf", mf, Pen::new(Ink::Series(0), 1.4)),
            ("Ms", ms, Pen::dashed(Ink::Series(0), 1.4)),
            ("As", r#as, Pen::dashed(Ink::Series(1), 1.4)),
            ("Af", af, Pen::new(Ink::Series(1), 1.4)),
        ] {
            panel.line("lines", line(unloaded), pen).named(name);
        }
        panel.add_pointer(
            "handle",
            Mark::Points(vec![on_diagram(at)], Ink::Highlight, Symbol::Handle),
        );
        panel.targets.push(Pick::Drag(handle).at(on_diagram(at)));
        panel
    }
}
