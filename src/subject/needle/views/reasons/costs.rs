//! The two costs of the slender law against the needle's length, under a needle that shows where each lies.

use base::notation::format;
use figure::{
    Align, Axis, ColourScale, Drag, FieldGrid, Figure, Freedom, Ink, Mark, Panel, Pen, Ramp, Span,
    Symbol, shares,
};
use physics::model::{Cell, Costs, Model, Parabolas, Parameters, Place, Vec2};

use crate::subject::needle::{Given, given};
use crate::subject::{Control, Need, Part, Restriction, Scene, View};

pub(crate) const VIEW: View = View {
    name: "costs",
    title: "Why 1/δ",
    search_words: "delta length law scaling linearised linear finite main result",
    summary: "The two costs of the slender law against the needle's length",
    sentence,
    controls: &[
        Control::DELTA,
        Control::THETA,
        Control::SHAPE_LENGTH,
        Control::MODEL,
        Control::MATERIAL,
    ],
    needs: &[Need::Pinned],
    restriction: Some(Restriction::PapersNeedle),
    given: |scene| given::all_but(scene, &[Given::Mesh]),
    is_papers: false,
    draw: figure,
    also_uses: &["earlier-length"],
    ignored: &["element", "diagonal", "level", "optimizer", "ghost"],
    ..super::USUAL
};

fn sentence(scene: &Scene<'_>) -> &'static str {
    if is_linear(scene) {
        "Linearised elasticity does not see the squeezing, which is of second order in δ. A longer needle is then always cheaper, and there is no best length."
    } else {
        "A short needle has steep faces, and a long one squeezes more of the crystal. The sum of the two costs is least at a length that goes as 1/δ. Drag the red line."
    }
}

fn is_linear(scene: &Scene<'_>) -> bool {
    scene.parameters.model == Model::Linear
}

/// One curve of the chart.
struct Curve {
    name: &'static str,
    part: Part,
    ink: Ink,
    value: fn(Costs) -> f64,
}

const TOTAL: fn(Costs) -> f64 = |costs| costs.sloping_faces + costs.missed_period;
const CURVES: [Curve; 3] = [
    Curve {
        name: "sloping faces: ∝ δ²/Lⁿ",
        part: Part::Sloping,
        ink: Ink::Series(0),
        value: |costs| costs.sloping_faces,
    },
    Curve {
        name: "squeezed strips: ∝ δ⁴Lⁿ",
        part: Part::Missed,
        ink: Ink::Series(1),
        value: |costs| costs.missed_period,
    },
    Curve { name: "sum", part: Part::Total, ink: Ink::Text, value: TOTAL },
];

fn figure(scene: &Scene<'_>) -> Figure {
    // The linear model always holds its length, and here that must stay free.
    let as_finite = scene.parameters.with(|p| (p.model, p.needle_length) = (Model::Finite, None));
    let parameters = &as_finite.ok().filter(|_| is_linear(scene)).unwrap_or(*scene.parameters);
    let length = scene.options.needle.own_shape.parabolas(parameters).length;
    let before = scene.results.needle.pinned.last().map(|pinned| pinned.deformation.parameters);
    // The axes depend on θ and the material alone, so that the minimum is seen to move with δ.
    let standard = parameters.with(|p| p.delta = 0.1).unwrap_or(*parameters);
    let usual = per_shear(&standard, TOTAL)(Costs::best_length(&standard));
    let reach = (1.25 * Costs::best_length(parameters).max(length)).max(13.0);
    let x = Axis::linear("needle length Lⁿ")
        .in_unit(scene.options.units.length())
        .over(Span(-0.05 * reach, reach));

    // The energies are given in multiples of the least one, which keeps the numbers plain.
    let y = Axis { factor: usual.recip(), ..Axis::linear("relative") }.over(Span(0.0, 3.6 * usual));
    let title = "Energy ÷ δ², by the slender law";
    let mut chart = Panel { shares_x: true, aspect: 0.5, ..Panel::chart(title, x.clone(), y) };
    let curves = Curves { scene, parameters, length, reach, usual };
    if let Some(before) = before.filter(|before| before.delta != parameters.delta)
        && !is_linear(scene)
    {
        curves.draw_ghosts(&mut chart, &before, "before");
        mark_least(&mut chart, &before, "before");
    }
    if is_linear(scene) {
        curves.draw_linear(&mut chart);
    } else {
        for curve in &CURVES {
            curves.draw(&mut chart, curve);
        }
    }
    let mut picture = picture(scene, parameters, length, x);
    for panel in [&mut picture, &mut chart] {
        let rule = Mark::Rule(length, Pen::dashed(Ink::Highlight, 1.0));
        panel.add_pointer("current", rule).draggable(curves.drag());
    }
    if !is_linear(scene) {
        mark_least(&mut chart, parameters, "least");
    }
    Figure::stack(vec![picture, chart])
}

/// What all curves of the chart share.
struct Curves<'a> {
    scene: &'a Scene<'a>,
    parameters: &'a Parameters,
    /// The length of the needle that is drawn.
    length: f64,
    /// The greatest length on the chart.
    reach: f64,
    /// The energy that the axis counts in.
    usual: f64,
}

impl Curves<'_> {
    fn drag(&self) -> Drag {
        if self.parameters.held_length().is_some() {
            return Control::NEEDLE_LENGTH.drag_along_x();
        }
        let nominal = self.parameters.nominal_length();
        Control::SHAPE_LENGTH.drag_to(Freedom::Sideways, move |motion| motion.to.x / nominal)
    }

    fn points(&self, cost: impl Fn(f64) -> f64) -> Vec<Vec2> {
        let lengths = shares(120).map(|t| self.reach * (0.004 + t * t));
        lengths.map(|length| Vec2::new(length, cost(length))).collect()
    }

    /// Draws the second cost and the sum of another problem, as dashed lines.
    fn draw_ghosts(&self, chart: &mut Panel, parameters: &Parameters, name: &str) {
        for Curve { part, ink, value, .. } in &CURVES[1..] {
            let ghost =
                Mark::line(self.points(per_shear(parameters, *value)), Pen::dashed(*ink, 0.9));
            chart.add("ghost", ghost).tagged(*part).legend =
                (*part == Part::Total).then(|| name.to_owned());
        }
    }

    fn draw(&self, chart: &mut Panel, &Curve { name, part, ink, value }: &Curve) {
        let cost = per_shear(self.parameters, value);
        chart.line("costs", self.points(&cost), Pen::new(ink, 2.2)).named(name).tagged(part);
        let now = Vec2::new(self.length, cost(self.length));
        let dot = Mark::Points(vec![now], ink, Symbol::Handle);
        chart.add_pointer("current", dot).tagged(part).draggable(self.drag());
        let Some(share) = self.scene.options.needle.earlier_length else { return };
        let earlier = share * self.parameters.nominal_length();
        let before = Vec2::new(earlier, cost(earlier));
        let label = |at: Vec2, text: &str| {
            let text = format!("{text}{}", format::fixed(at.y / self.usual, 2));
            Mark::label(at + 0.012 * self.reach * Vec2::x(), text, Align::Start, 0.8)
        };
        if (self.length / earlier - 1.0).abs() > 0.05 {
            chart.points("earlier", vec![before], ink, Symbol::Marker).tagged(part);
            chart.add("earlier", label(before, "before: ")).tagged(part);
        }
        chart.add("earlier", label(now, "")).tagged(part);
    }

    /// The first cost alone, and an arrow to where its least value has gone.
    fn draw_linear(&self, chart: &mut Panel) {
        let [sloping, ..] = &CURVES;
        self.draw_ghosts(chart, self.parameters, "with finite elasticity");
        self.draw(chart, sloping);
        let [from, to] = [0.72, 0.99].map(|share| Vec2::new(share * self.reach, 0.62 * self.usual));
        let arrow = Mark::Arrow { from, to, ink: Ink::Text, has_two_heads: false };
        chart.add("least", arrow).tagged(Part::Total);
        chart.label("least", to, "least: at Lⁿ = ∞", Align::End, 0.9).tagged(Part::Total);
    }
}

/// A cost divided by δ², as a function of the length.
fn per_shear(parameters: &Parameters, value: fn(Costs) -> f64) -> impl Fn(f64) -> f64 + use<> {
    let unit = Costs::of_needle(parameters, 1.0);
    let shear = parameters.delta.powi(2);
    move |length| {
        value(Costs {
            sloping_faces: unit.sloping_faces / length,
            missed_period: unit.missed_period * length,
        }) / shear
    }
}

fn mark_least(chart: &mut Panel, parameters: &Parameters, name: &str) {
    let best = Costs::best_length(parameters);
    let at = Vec2::new(best, per_shear(parameters, TOTAL)(best));
    chart.points("least", vec![at], Ink::Text, Symbol::Ring).tagged(Part::Total);
    let text = format!("{name}: {} H", format::significant(best, 2));
    chart.label("least", at, text, Align::Middle, 1.3).tagged(Part::Total);
}

/// The same period twice, each aglow with one of the two costs.
fn picture(scene: &Scene<'_>, parameters: &Parameters, length: f64, x: Axis) -> Panel {
    /// The height of the middle of the upper period.
    const LIFT: f64 = 0.56;
    let window = x.span;
    let mut panel = Panel::filling("Where each cost lies", x, Span(-LIFT - 0.5, LIFT + 0.5), 0.3);
    let cell = Cell::new(parameters, &Parabolas::symmetric(length, 0.5).design());
    // One scale serves both costs and every length: the greatest density in the best needle.
    let best =
        Cell::new(parameters, &Parabolas::symmetric(Costs::best_length(parameters), 0.5).design());
    let most = Costs::density(&best, parameters, Place { along: 0.0, across: 0.0 }).sloping_faces;
    let scale = ColourScale { glows: true, ..ColourScale::plain(Ramp::Intensity, Span(0.0, most)) };
    let [sloping, missed, _] = &CURVES;
    let squeezing = if is_linear(scene) { "no squeezing" } else { "squeezed strips" };
    for (curve, name, lift) in [(sloping, "sloping faces", LIFT), (missed, squeezing, -LIFT)] {
        let at = |x: f64, y: f64| Vec2::new(x, lift + y);
        let band = |from: f64, half: f64| {
            vec![at(from, -half), at(window.1, -half), at(window.1, half), at(from, half)]
        };
        panel.fill("layers", band(window.0, 0.5), Ink::GreenGround);
        panel.fill("layers", band(0.0, 0.5), Ink::BlueGround);
        panel.fill("layers", band(length, cell.theta / 2.0), Ink::GreenGround);
        let is_there =
            !scene.hides(curve.part) && (curve.part == Part::Sloping || !is_linear(scene));
        let density = |place| {
            if is_there { (curve.value)(Costs::density(&cell, parameters, place)) } else { 0.0 }
        };
        for sheet in sheets(&cell, lift, density) {
            panel.add("glow", Mark::Field(sheet.into(), scale));
        }
        let face = |side: f64| {
            let thickness = |along| cell.section(along).thickness();
            let taper = shares(40).map(|along| at(along * length, side * thickness(along)));
            let ends = [at(0.0, side), at(0.0, 0.0)];
            ends.into_iter().chain(taper).chain([at(window.1, side * cell.theta)]).collect()
        };
        panel.lines("interfaces", vec![face(-0.5), face(0.5)], Pen::new(Ink::OnField, 0.7));
        panel.label("names", at(window.at(0.995), 0.32), name, Align::End, 0.0).tagged(curve.part);
    }
    panel
}

/// A density along the needle: in the needle itself, and in the half layers below and above it.
fn sheets(cell: &Cell, lift: f64, density: impl Fn(Place) -> f64) -> [FieldGrid; 3] {
    const ROWS: u32 = 8;
    let parts = [
        (Span(-1.0, -1e-9), Ink::GreenGround, 0.0),
        (Span(0.0, 0.5), Ink::BlueGround, 0.0),
        (Span(0.5, 1.0), Ink::BlueGround, -1.0),
    ];
    parts.map(|(acrosses, ground, periods)| {
        let mut sheet =
            FieldGrid { rows: ROWS as usize + 1, points: Vec::new(), values: Vec::new(), ground };
        for along in shares(30).map(|t| t * (1.0 - 1e-9)) {
            let section = cell.section(along);
            for across in shares(ROWS).map(|t| acrosses.at(t)) {
                sheet.points.push(Vec2::new(section.x, lift + periods + section.y(across)));
                sheet.values.push(density(Place { along, across }));
            }
        }
        sheet
    })
}
