//! A twinned plate on a block of austenite, the share θ at which the two fit, and the poles of all
//! habit planes.

use base::notation::{Choice, format};
use figure::{Align, Axis, Figure, Ink, Panel, Pen, Span, Symbol};
use physics::alloy::{Alloy, AusteniteFit, Mat3, Twin, Vec3, barred, plane_indices};
use physics::model::Vec2;

use super::solid::{self, Camera, Facet};
use super::{common, trial_plane, triangle};
use crate::subject::{Control, Scene, View};

pub(crate) const VIEW: View = View {
    name: "habit",
    title: "Habit plane",
    search_words: "austenite interface lambda middle stretch crystallography",
    thumbnail: "panels = 1",
    summary: "A twinned plate of martensite on austenite, its middle stretch against θ, and the poles of all habit planes",
    sentence: |scene| {
        if scene.shows_why() {
            "A flat boundary needs two directions that keep their length. Turning the plane finds one. The other is its hinge, which only the right θ can mend."
        } else {
            "A plate of twins meets grey austenite on the habit plane. It fits only with the right volume fraction θ of green. Drag θ, turn the block, or click it to see its front."
        }
    },
    controls: &[
        Control::ALLOY,
        Control::TWIN,
        Control::HABIT,
        Control::PLATE_THETA,
        Control::PLANE_ANGLE,
        Control::CELL,
    ],
    tools: &[Control::WHY],
    draw: |scene| common::with_alloy(scene, |alloy| figure(scene, alloy)),
    ..common::VIEW
};

/// How many times the misfit is magnified. A misfit of a few per cent would hardly show at its true size.
const MAGNIFIED: f64 = 5.0;
const REMARK: &str = "A sketch: real twins are far finer.";
const MISFIT_REMARK: &str =
    "A sketch: the red misfit is five times its true size, and real twins are far finer.";
/// The least misfit that is drawn.
const MIN_MISFIT: f64 = 3e-4;

/// The block's size along the misfit, across it, and from the habit plane to either end.
const BLOCK: Vec3 = Vec3::new(2.0, 1.3, 0.75);
const PERIOD: f64 = 0.3;

fn figure(scene: &Scene<'_>, alloy: &Alloy) -> Option<Figure> {
    let (number, twin) = scene.options.alloy.twin(alloy)?;
    if scene.shows_why() {
        return Some(trial_plane::figure(scene, alloy, twin));
    }
    let theta = scene.options.alloy.plate_theta(twin);
    let picture = picture(scene, twin, theta);
    let chart = chart(twin, theta);
    let poles = poles(alloy, (number, twin), scene.options.alloy.habit_index(twin));
    let is_narrow = scene.format.is_narrow;
    let is_on_screen = scene.format.is_on_screen;
    if is_narrow && is_on_screen {
        return Some(Figure::stack(vec![picture, Panel { aspect: 0.3, ..chart }]));
    }
    let figure = if is_narrow {
        Figure::stack(vec![picture, chart, poles])
    } else {
        Figure::side_by_side([
            (1.5, vec![picture]),
            (1.0, vec![chart, Panel { aspect: 0.85, ..poles }]),
        ])
    };
    let has_misfit = (twin.middle_stretch(theta) - 1.0).abs() >= MIN_MISFIT;
    let remark = if has_misfit || is_on_screen { MISFIT_REMARK } else { REMARK };
    Some(Figure { remark, ..figure })
}

/// The picture's title. On screen it tells a learner what they see. On a page it names the figure,
/// as a journal would.
fn title(scene: &Scene<'_>, twin: &Twin, theta: f64) -> String {
    let misfit = twin.middle_stretch(theta) - 1.0;
    let kind = twin.kind().label();
    let size = format::fixed(100.0 * misfit.abs(), 2);
    let share = format::fixed(theta, 3);
    let habit = scene.options.alloy.habit_index(twin);
    let plane = barred(&plane_indices(&twin.nearest_plane(theta, habit).m));
    let fault = format!("{size}\u{a0}% too {}", if misfit > 0.0 { "long" } else { "short" });
    let fits = misfit.abs() < MIN_MISFIT;
    let has_habit_plane = twin.fraction().is_some();
    if scene.format.is_on_screen {
        return if fits && theta == 0.0 {
            format!("The plate fits with no twins, on the habit plane {plane}")
        } else if fits {
            format!("The plate fits, on the habit plane {plane}")
        } else if has_habit_plane {
            format!("The plate is {fault}")
        } else {
            format!("This twin has no habit plane: its plate is {fault}")
        };
    }
    if fits && theta == 0.0 {
        format!("Habit plane {plane} of a single variant")
    } else if fits {
        format!("Habit plane {plane} of the {kind} twin, θ\u{a0}=\u{a0}{share}")
    } else if has_habit_plane {
        format!("Laminate of the {kind} twin, θ\u{a0}=\u{a0}{share}, misfit {size}\u{a0}%")
    } else {
        format!("No habit plane for the {kind} twin: θ\u{a0}=\u{a0}{share}, misfit {size}\u{a0}%")
    }
}

/// The plate on its block of austenite. The habit plane is z = 0, and x is the direction in it that
/// the plate stretches.
fn picture(scene: &Scene<'_>, twin: &Twin, theta: f64) -> Panel {
    // The block keeps the axes of the plate that fits, so that only the layers change with θ.
    let fitting = twin.fraction().unwrap_or(0.25);
    let plane = twin.nearest_plane(fitting, scene.options.alloy.habit_index(twin));
    let middle_axis = twin.middle_axis(fitting);
    let camera = Camera::new(&scene.options.alloy);
    let misfit = twin.middle_stretch(theta) - 1.0;
    let mut panel = Camera::panel(title(scene, twin, theta), 1.55);
    panel.about = "a plate of martensite on austenite";
    let to_block =
        Mat3::from_columns(&[middle_axis, plane.m.cross(&middle_axis), plane.m]).transpose();
    let length = (1.0 + MAGNIFIED * misfit).clamp(0.3, 1.5);
    let gradient =
        Mat3::from_columns(&[length * Vec3::x(), Vec3::y(), Vec3::z() + to_block * plane.b]);
    let half =
        |side: f64| solid::cell(&Mat3::from_diagonal(&BLOCK), side * BLOCK.z / 2.0 * Vec3::z());
    let deform = |facet: &Facet| facet.iter().map(|point| gradient * point).collect();
    let deformed = |facets: &[Facet]| facets.iter().map(deform).collect::<Vec<_>>();
    let outline = Pen::new(Ink::OnFill, 1.1);

    let plate = deformed(&half(1.0));
    // The shorter of the two lacks a piece at either end, which is drawn as a red step.
    let step = BLOCK.x * (length - 1.0).abs() / 2.0;
    let side = -misfit.signum();
    let near = camera.nearness(&Vec3::x()).signum();
    let add_step = |panel: &mut Panel, end: f64| {
        let centre = Vec3::new(end * BLOCK.x * (1.0 + length) / 4.0, 0.0, 0.04 * side);
        if misfit.abs() >= MIN_MISFIT {
            let edges = Mat3::from_diagonal(&Vec3::new(step, BLOCK.y, 0.08));
            camera.fill(panel, &solid::cell(&edges, centre), Ink::Highlight);
        }
    };
    // From back to front: the half that is further from the eye, and each half's steps around it.
    let far = -camera.nearness(&Vec3::z()).signum();
    for height in [far, -far] {
        if height == side {
            add_step(&mut panel, -near);
        }
        if height < 0.0 {
            camera.fill(&mut panel, &half(-1.0), Ink::Grey);
            panel.add("solids", camera.visible_edges(&half(-1.0), outline));
        } else {
            camera.fill(&mut panel, &plate, Ink::Blue);
            let green = deformed(&layers(&half(1.0), to_block * twin.n, theta));
            camera.fill(&mut panel, &green, Ink::Green);
            panel.add("solids", camera.visible_edges(&plate, outline));
        }
        if height == side {
            add_step(&mut panel, near);
        }
    }
    for (ink, name, is_there) in [
        (Ink::Blue, "one variant", theta < 1.0),
        (Ink::Green, "its twin", theta > 0.0),
        (Ink::Grey, "austenite", true),
        (Ink::Highlight, "misfit ×5", misfit.abs() >= MIN_MISFIT),
    ] {
        // On screen the legend holds still while θ moves.
        if is_there || scene.format.is_on_screen {
            panel.fill("solids", Vec::new(), ink).named(name);
        }
    }
    panel
}

/// The parts of the facets that lie in the green layers, which have this normal and this share.
fn layers(facets: &[Facet], normal: Vec3, theta: f64) -> Vec<Facet> {
    let reach = (BLOCK.norm() / PERIOD).ceil() as i32;
    let layer = |facet: &Facet, k: i32| {
        let depth = |point: &Vec3| point.dot(&normal) / PERIOD - f64::from(k);
        solid::clipped(&solid::clipped(facet, depth), |point| theta - depth(point))
    };
    let parts = facets.iter().flat_map(|facet| (-reach..=reach).map(move |k| layer(facet, k)));
    parts.filter(|part| part.len() > 2).collect()
}

fn chart(twin: &Twin, theta: f64) -> Panel {
    let point = |theta: f64| Vec2::new(theta, twin.middle_stretch(theta));
    let title = match twin.fit {
        AusteniteFit::At(fitting) => {
            format!("Middle stretch: 1 at θ = {}", format::fixed(fitting, 3))
        }
        AusteniteFit::Always => "Middle stretch: 1 for every θ".to_owned(),
        AusteniteFit::TooLong | AusteniteFit::TooShort => "Middle stretch: never 1".to_owned(),
    };
    // The two variants are alike, so the curve is symmetric about θ = ½.
    let half: Vec<_> = (0..=40).map(|k| point(f64::from(k) / 80.0)).collect();
    let mirrored = half.iter().rev().skip(1).map(|point| Vec2::new(1.0 - point.x, point.y));
    let curve: Vec<_> = half.iter().copied().chain(mirrored).collect();
    // In steps of 2 %, so that the axis mostly holds still while a lattice parameter is dragged.
    let reach = 0.02
        * (curve.iter().map(|point| (point.y - 1.0).abs()).fold(1e-3, f64::max) / 0.019).ceil();
    let x = Axis::linear("volume fraction θ").over(Span(-0.02, 1.02));
    let mut panel = Panel::chart(title, x, Axis::linear("").over(Span(1.0 - reach, 1.0 + reach)));
    panel.about = "the laminate's middle stretch against θ";
    let ends = vec![Vec2::new(-0.02, 1.0), Vec2::new(1.02, 1.0)];
    panel.lines("fit", vec![ends], Pen::dashed(Ink::Muted, 1.0));
    panel.line("curve", curve, Pen::new(Ink::Series(0), 1.6));
    common::mark_current(&mut panel, Some(point(theta)))
        .draggable(Control::PLATE_THETA.drag_along_x());
    panel
}

/// The standard triangle, with one point for each kind of habit plane. `habit` is the index of the
/// chosen one among the twin's planes.
fn poles(alloy: &Alloy, (number, chosen): (u32, &Twin), habit: usize) -> Panel {
    let mut panel =
        triangle::panel(format!("Poles of all {} habit planes", alloy.habit_plane_count()));
    panel.about = "the poles of all habit planes, in the standard triangle";
    let poles = |twin: &Twin| -> Vec<Vec2> {
        twin.habit_planes().iter().map(|plane| triangle::project(&plane.m)).collect()
    };
    let own = poles(chosen);
    let others = alloy.twins().iter().filter(|twin| *twin != chosen).flat_map(poles).collect();
    for (points, ink, symbol, name) in [
        (others, Ink::Muted, Symbol::Cross, "other twins".to_owned()),
        (own.clone(), Ink::Series(1), Symbol::Ring, format!("twin {number}")),
    ] {
        if !points.is_empty() {
            panel.points("poles", points, ink, symbol).named(name);
        }
    }
    if let Some(&pole) = own.get(habit) {
        panel.label("labels", pole, format!("plane {}", habit + 1), Align::End, 0.7);
    }
    panel
}
