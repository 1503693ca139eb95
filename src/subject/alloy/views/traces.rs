//! The traces of a plate's habit plane and twins on a polished surface.

use base::notation::format;
use figure::{Align, Axis, Figure, Ink, Mark, Panel, Pen, Span, Symbol, Vec2, circle};
use physics::alloy::{
    Alloy, HabitSolution, Traces, Vec3, barred, direction_indices, reference_line, surface_indices,
};

use super::common::{self, Pick};
use super::solid::{self, Facet};
use crate::subject::alloy::AlloyOptions;
use crate::subject::{Control, Scene, View};

pub(crate) const VIEW: View = View {
    name: "traces",
    title: "Traces on a surface",
    search_words: "surface micrograph angles ebsd",
    thumbnail: "panels = 1",
    summary: "The traces of a plate's habit plane and of its twins on a surface, and those of all plates of that twin",
    sentence: |_| "How a plate would look in a micrograph of this surface. Measure its two angles, and look for them on the chart. Click a point to draw that plate.",
    controls: &[Control::ALLOY, Control::TWIN, Control::HABIT, Control::SURFACE, Control::SOLUTION],
    given: |scene| {
        [common::given(scene), vec![format!("surface {}", surface_name(&scene.options.alloy))]]
            .concat()
    },
    draw: |scene| common::with_alloy(scene, |alloy| figure(scene, alloy)),
    ..common::VIEW
};

/// Half the thickness of the sketched plate, in radii of the field of view.
const HALF_THICKNESS: f64 = 0.35;
/// The period of the sketched twins, in the same unit.
const PERIOD: f64 = 0.16;

fn surface_name(options: &AlloyOptions) -> String {
    barred(&surface_indices(&options.surface_normal()))
}

fn figure(scene: &Scene<'_>, alloy: &Alloy) -> Option<Figure> {
    let options = &scene.options.alloy;
    let (twin, _) = options.twin(alloy)?;
    let chosen = options.solution(alloy).map(|(_, solution)| solution);
    let sketch = sketch(options, chosen.as_ref());
    let chart = chart(options, alloy, twin, chosen.as_ref());
    let figure = if scene.format.is_narrow {
        Figure::stack(vec![Panel { aspect: 0.75, ..sketch }, chart])
    } else {
        Figure::side_by_side([(1.0, vec![sketch]), (1.1, vec![chart])])
    };
    let notice =
        chosen.is_none().then(|| format!("Twin {twin} has no habit plane, so it forms no plate."));
    Some(Figure {
        notice,
        remark: "A sketch of a surface that is cut after the transformation. Only the angles and θ are true.",
        ..figure
    })
}

fn sketch(options: &AlloyOptions, solution: Option<&HabitSolution>) -> Panel {
    let traces = solution.map(|solution| solution.traces(&options.surface_normal()));
    let angle = |angle: f64| format!("{}°", format::fixed(angle, 1));
    let title = match traces {
        None => "No plate".to_owned(),
        Some(Traces { habit: None, .. }) => "The habit plane lies in the surface".to_owned(),
        Some(Traces { habit: Some(habit), twin: None, .. }) => {
            format!("Habit plane at {}, and no twins show", angle(habit))
        }
        Some(Traces { habit: Some(habit), twin: Some(twin), .. }) => {
            format!("Habit plane at {}, twins at {}", angle(habit), angle(twin))
        }
    };
    let mut panel = Panel::sketch(title, Span(-1.1, 1.1), Span(-1.1, 1.1));
    panel.about = "one plate on the surface";
    let flat = |facet: &Facet| facet.iter().map(|point| point.xy()).collect::<Vec<_>>();
    let across =
        |degrees: f64| Vec3::new(-degrees.to_radians().sin(), degrees.to_radians().cos(), 0.0);

    let disc: Facet = circle(Vec2::zeros(), 1.0, 90).skip(1).map(|point| point.push(0.0)).collect();
    panel.fill("austenite", flat(&disc), Ink::Grey).named("austenite");
    if let Some((solution, traces)) = solution.zip(traces) {
        let plate = traces.habit.map_or(disc.clone(), |habit| {
            solid::slice(&disc, across(habit), -HALF_THICKNESS, HALF_THICKNESS)
        });
        let [major, minor] = solution.variants;
        panel.fill("plate", flat(&plate), Ink::numbered(major)).named(format!("variant {major}"));
        if let Some(twin) = traces.twin {
            let periods_to_rim = PERIOD.recip().ceil() as i32;
            for start in (-periods_to_rim..periods_to_rim).map(|k| PERIOD * f64::from(k)) {
                let layer =
                    solid::slice(&plate, across(twin), start, start + solution.fraction * PERIOD);
                if layer.len() > 2 {
                    let name = format!("variant {minor}");
                    panel.fill("plate", flat(&layer), Ink::numbered(minor)).named(name);
                }
            }
        }
    }
    let (from, to) = (Vec2::new(0.55, -1.03), Vec2::new(1.05, -1.03));
    panel.add("reference", Mark::Arrow { from, to, ink: Ink::Text, has_two_heads: false });
    let name = direction_indices(&reference_line(&options.surface_normal()));
    panel.label("labels", to, format!("0°: {}", barred(&name)), Align::End, 0.7);
    panel
}

fn chart(
    options: &AlloyOptions,
    alloy: &Alloy,
    twin: u32,
    chosen: Option<&HabitSolution>,
) -> Panel {
    let axis = |name: &str| Axis::linear(format!("{name} / °")).over(Span(-6.0, 186.0));
    let mut panel = Panel::chart(
        format!("All plates of twin {twin} on {}", surface_name(options)),
        axis("trace of the habit plane"),
        axis("trace of the twins"),
    );
    panel.aspect = 0.9;
    panel.about = "the two angles for every plate of this twin";
    let solutions = alloy.solutions_of(twin as usize);
    let surface = options.surface_normal();
    let place = |solution: &HabitSolution| {
        let traces = solution.traces(&surface);
        Some(Vec2::new(traces.habit?, traces.twin?))
    };
    for (habit, symbol) in [(1, Symbol::Dot), (2, Symbol::Cross)] {
        let ink = Ink::Series(habit - 1);
        let mut points = Vec::new();
        for (number, solution) in
            (1..).zip(solutions.iter().filter(|solution| solution.habit == habit))
        {
            if let Some(at) = place(solution) {
                points.push(at);
                panel.targets.push(Pick::Solution { habit, number }.at(at));
            } else if let Some(angle) = solution.traces(&surface).habit {
                panel
                    .add("plates", Mark::Rule(angle, Pen::new(ink, 0.8)))
                    .named(format!("plane {habit}, no twins show"));
            }
        }
        if !points.is_empty() {
            panel.points("plates", points, ink, symbol).named(format!("habit plane {habit}"));
        }
    }
    common::mark_current(&mut panel, chosen.and_then(place));
    panel
}
