//! What the views of an alloy under load share, above all the three charts of stress, strain and
//! temperature. Their axes hold still during a drag.

use base::notation::{Choice, format};
use figure::{Align, Axis, Drag, Figure, Ink, Mark, MarkLayer, Panel, Pen, Span, Symbol, Vec2};
use physics::alloy::{Loading, Response, Temperatures, TestPoint};

use crate::subject::alloy::loading::law::Caveats;
use crate::subject::alloy::loading::words::{law_in_words, load_in_words};
use crate::subject::alloy::loading::{FittedLaw, Trials};
use crate::subject::alloy::views::common as alloy;
use crate::subject::{Scene, Subject, Topic, View};

pub(super) const VIEW: View = View {
    topic: Topic { subject: Subject::Alloy, question: "What does it do under load?" },
    given,
    refusal: |options| FittedLaw::refusal(&options.alloy).map(|error| error.to_string()),
    ..alloy::VIEW
};

const REMARK: &str = "A law fitted to the four temperatures, with no slip. It is not a simulation.";

pub(super) fn given(scene: &Scene<'_>) -> Vec<String> {
    let options = &scene.options.alloy.load;
    let mut parts = alloy::name_and_lattice(scene);
    parts.push(match options.measured.strain {
        // A measured strain belongs to no direction of the cube.
        Some(_) => options.loading.word().to_owned(),
        None => load_in_words(options),
    });
    if let Some(Ok(fitted)) = FittedLaw::of(scene) {
        parts.extend(law_in_words(&fitted));
    }
    parts
}

/// A figure, and what its reader must be told.
pub(super) type Drawn = (Figure, Caveats);
pub(super) type Draw = fn(&Scene<'_>, &FittedLaw, &Trials<'_>) -> Drawn;

/// The figure with its warnings, or a blank one that says why there is no law.
pub(super) fn with_law(scene: &Scene<'_>, draw: Draw) -> Figure {
    alloy::with_alloy(scene, |_| {
        let (figure, Caveats { assumptions, doubts }) = drawn(scene, draw)?;
        let assumptions = assumptions.unwrap_or_default();
        Some(Figure { notice: format::paragraph(doubts), assumptions, remark: REMARK, ..figure })
    })
}

/// The sentences of the caption: the figure's remark and warnings, and the sources.
pub(super) fn details(scene: &Scene<'_>, draw: Draw) -> Vec<String> {
    let mut sentences = vec![REMARK.to_owned()];
    sentences
        .extend(drawn(scene, draw).map(|(_, caveats)| caveats.sentences()).unwrap_or_default());
    sentences.extend(alloy::source(scene));
    let lattice = &scene.options.alloy.lattice;
    if lattice.is_preset() {
        for source in lattice.preset.record().thermal_sources() {
            sentences.push(format!("Source of the alloy's thermal data: {source}"));
        }
    }
    sentences
}

fn drawn(scene: &Scene<'_>, draw: Draw) -> Option<Drawn> {
    Some(match FittedLaw::of(scene)? {
        Ok(fitted) => {
            draw(scene, &fitted, &Trials { law: &fitted.law, options: &scene.options.alloy.load })
        }
        Err(error) => {
            (alloy::blank(), Caveats { assumptions: None, doubts: vec![format::sentence(error)] })
        }
    })
}

pub(super) struct Axes {
    pub temperature: Axis,
    pub stress: Axis,
    pub strain: Axis,
}

/// The titles of the axes of the stress and of the strain.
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

/// Draws a curve with arrows. It is cut where it doubles back, since no pen can turn so sharp a corner.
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
    /// Axes that hold all that can be dragged to, and these points, which may have been typed.
    pub fn new(trials: &Trials<'_>, points: impl IntoIterator<Item = TestPoint>) -> Self {
        let mut temperatures = trials.temperatures();
        let mut stresses = trials.stresses();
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
    pub fn diagram(&self, title: String, trials: &Trials<'_>, drag: Drag, at: Vec2) -> Panel {
        let mut panel = Panel::chart(title, self.temperature.clone(), self.stress.clone());
        let across = panel.x.span;
        let top = panel.y.span.1;
        let line = |unloaded: f64| {
            let loaded = unloaded + trials.law.kelvins_per_mpa * top;
            vec![Vec2::new(unloaded, 0.0), Vec2::new(loaded, top)]
        };
        let Temperatures { ms, mf, r#as, af } = trials.law.temperatures;
        let beyond = |unloaded: f64, edge: f64| {
            [line(unloaded), vec![Vec2::new(edge, top), Vec2::new(edge, 0.0)]].concat()
        };
        panel.fill("phases", beyond(mf, across.0), Ink::Green);
        panel.fill("phases", beyond(af, across.1.max(line(af)[1].x)), Ink::Grey);
        let corner = Vec2::new(across.at(0.03), 0.99 * top);
        panel.label("phases", corner, "martensite", Align::Start, -1.2);
        panel.label("phases", Vec2::new(across.at(0.99), 0.0), "austenite", Align::End, 1.0);
        for (name, unloaded, pen) in [
            ("Mf", mf, Pen::new(Ink::Series(0), 1.4)),
            ("Ms", ms, Pen::dashed(Ink::Series(0), 1.4)),
            ("As", r#as, Pen::dashed(Ink::Series(1), 1.4)),
            ("Af", af, Pen::new(Ink::Series(1), 1.4)),
        ] {
            panel.line("lines", line(unloaded), pen).named(name);
        }
        panel
            .add_pointer("handle", Mark::Points(vec![at], Ink::Highlight, Symbol::Handle))
            .draggable(drag);
        panel
    }
}

/// The multiples of `step` that lie within `span`.
pub(super) fn multiples(step: f64, span: Span) -> impl Iterator<Item = f64> {
    let counts = (span.0 / step).ceil() as i32..=(span.1 / step).floor() as i32;
    counts.map(move |count| f64::from(count) * step)
}
