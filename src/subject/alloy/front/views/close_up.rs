//! The front of one habit plane, before and after it deforms.

use std::sync::Arc;

use base::notation::format;
use figure::{
    Axis, ColourBar, ColourScale, FieldGrid, Figure, Ink, Mark, Panel, Pen, Proportions, Ramp,
    Repeat, Role, Span, Vec2, round_up_to,
};
use physics::alloy::{HabitSection, Material, Vec3};
use physics::fem::FrontSample;
use physics::model::FrontCase;
use physics::solve::FrontStatus;

use super::common::{self, PhaseStyle};
use crate::subject::alloy::front::sampled::SampledShape;
use crate::subject::alloy::front::words::{energy_in_words, front_warnings};
use crate::subject::alloy::front::{SampledFront, tables};
use crate::subject::needle::crystal;
use crate::subject::{Colouring, Control, Need, Scene, View};

pub(crate) const VIEW: View = View {
    name: "front",
    title: "Front, close up",
    search_words: "stress zigzag interface habit plane",
    thumbnail: "panels = 1",
    summary: "The front between austenite and twinned martensite, cut across the twins",
    sentence: |_| "The twins fit grey austenite only on average, so the front is strained. It lowers that energy by becoming a zigzag. Drag from flat to shaped.",
    controls: &[
        Control::ALLOY,
        Control::TWIN,
        Control::HABIT,
        Control::SHAPING,
        Control::CELL,
        Control::CONSTANTS,
    ],
    tools: &[Control::COLOUR],
    needs: &[Need::Alloy, Need::Front, Need::FrontShape],
    details,
    draw: |scene| common::with_warnings(scene, front_warnings(scene), figure),
    tables: &[tables::JSON, tables::CSV, tables::MESH],
    ..common::VIEW
};

fn details(scene: &Scene<'_>) -> Vec<String> {
    let result = scene.results.front.front().and_then(|front| {
        let shaped = energy_in_words(front.energy?, front.energy_error);
        let flat = energy_in_words(front.flat_energy?, front.flat_energy_error);
        Some(format!("With the twin period H, the front stores ΓH per area. Γ is {shaped} for the shaped front, and {flat} for a flat one."))
    });
    let mut sentences = common::details(scene, result, front_warnings(scene));
    if scene.options.colouring == Colouring::OutOfPlane {
        sentences.insert(0, OUT_OF_PLANE_REMARK.to_owned());
    }
    sentences
}

const OUT_OF_PLANE_REMARK: &str =
    "The displacement out of the plane is shown without the plate's uniform shear.";

fn figure(scene: &Scene<'_>) -> Figure {
    let sampled = scene.results.front.chosen.as_deref();
    let colour_bar = sampled.and_then(|sampled| colour_bar(scene, sampled));
    let shape = scene.results.front.shape();
    let scale = colour_bar.as_ref().map(|bar| bar.scale);
    let section = shape.map(|shape| shape.case.section).or_else(|| single_variant(scene, sampled?));
    let painted = |mut panel: Panel| {
        let is_deformed = panel.role == Role::Deformed;
        if let Some(shape) = shape {
            paint(&mut panel, scene, shape, scale, is_deformed);
        } else if let Some(section) = &section {
            paint_single_variant(&mut panel, section, is_deformed);
        }
        panel
    };
    let reference = painted(frame(scene, section, Role::Reference));
    let deformed = Panel { shares_x: true, ..painted(frame(scene, section, Role::Deformed)) };
    let mut tip = painted(tip_frame(section));
    if shape.is_none() && section.is_some() {
        tip.title = "The thin layer has vanished".to_owned();
    }
    tip.clear_legend();
    let figure = if !scene.format.is_narrow {
        Figure::side_by_side([
            (1.5, vec![reference, deformed]),
            (1.0, vec![tip, energies(scene, sampled)]),
        ])
    } else if scene.format.is_on_screen {
        Figure::stack(vec![reference, Panel { aspect: 0.3, ..tip }])
    } else {
        Figure::stack(vec![reference, deformed, Panel { aspect: 0.4, ..tip }])
    };
    let remark = match scene.options.colouring {
        Colouring::OutOfPlane => OUT_OF_PLANE_REMARK,
        Colouring::Stress => {
            "The crystal is purely elastic here. A real one may yield, or transform, at such stresses."
        }
        _ => "H is the twin period. The front stores the energy ΓH per area.",
    };
    Figure { colour_bar, remark, ..figure }
}

/// Where λ₂ is 1, the cut through the one variant that meets austenite.
fn single_variant(scene: &Scene<'_>, sampled: &SampledFront) -> Option<HabitSection> {
    if sampled.front.status != FrontStatus::NoTwins {
        return None;
    }
    let (_, twin) = scene.twin()?;
    HabitSection::new(twin, twin.habit_planes().get(scene.options.alloy.habit_index(twin))?)
}

fn frame(scene: &Scene<'_>, section: Option<HabitSection>, role: Role) -> Panel {
    // A front that leans far needs a wider view. It widens in steps, so that it mostly holds still.
    let reach = 3.0 * (section.map_or(0.0, |section| section.lean.abs()) / 2.0).ceil().max(1.0);
    let (x, y) = (Span(0.4 - reach, 0.4 + reach), Span(-1.4, 1.4));
    let shaping = match (&scene.results.front.chosen, scene.results.front.shape()) {
        (_, Some(shape)) if shape.case.is_flat => ", flat front",
        (Some(chosen), Some(_)) if chosen.problem.shaping < 1.0 => ", partly shaped",
        _ => "",
    };
    let title = if role == Role::Deformed { "Deformed" } else { "Reference" };
    let (x, y) = (Axis::linear("x / H").over(x), Axis::linear("y / H").over(y));
    Panel { role, aspect: 0.47, ..Panel::picture(format!("{title}{shaping}"), x, y, 1.0) }
}

fn tip_frame(section: Option<HabitSection>) -> Panel {
    let theta =
        section.map(|section| section.fraction).filter(|theta| *theta > 0.0).unwrap_or(0.25);
    let x = Axis::linear("x / H").over(Span(-0.6, 1.6));
    let y = Axis::linear("y / H").over(Span(-1.2 * theta, 1.2 * theta));
    Panel { proportions: Proportions::Filling, aspect: 0.6, ..Panel::chart("One thin layer", x, y) }
}

fn paint(
    panel: &mut Panel,
    scene: &Scene<'_>,
    shape: &SampledShape,
    scale: Option<ColourScale>,
    is_deformed: bool,
) {
    let share = if is_deformed { 1.0 } else { 0.0 };
    let place = |sample: &FrontSample| sample.reference + share * sample.displacement.xy();
    let line = |samples: Vec<&FrontSample>| samples.into_iter().map(place).collect::<Vec<_>>();
    let colouring = scene.options.colouring;
    let repeat = Repeat::Endless(shape.cell().period);
    if scale.map_or(colouring != Colouring::Outline, |scale| scale.glows) {
        let ink = |phase: &PhaseStyle| if scale.is_some() { phase.on_ground() } else { *phase };
        ink(&common::AUSTENITE).fill(panel, behind(&shape.case.section));
        ink(&common::MAJOR).fill(panel, line(shape.major_outline())).repeated(repeat);
        ink(&common::MINOR).fill(panel, line(shape.minor_outline())).repeated(repeat);
    }
    if let Some(scale) = scale {
        let phases = [common::AUSTENITE, common::MAJOR, common::MINOR];
        for (columns, phase) in shape.phases().into_iter().zip(phases) {
            let samples = || columns.iter().copied().flatten();
            let grid = FieldGrid {
                rows: columns[0].len(),
                points: samples().map(place).collect(),
                values: samples()
                    .map(|sample| field_value(colouring, &shape.case, sample))
                    .collect(),
                ground: phase.on_ground().ink,
            };
            panel.add("field", Mark::Field(Arc::new(grid), scale)).repeated(repeat);
        }
    }
    let [bottom, top] = shape.faces().map(line);
    let ink = crystal::line_ink(scene.options);
    // Lines of the usual width would hide a very thin layer.
    let is_hair = panel.role.shows_body() && shape.case.section.fraction < 0.02;
    let pen = Pen::new(ink, if is_hair { 0.3 } else { 0.7 });
    panel.lines("interfaces", vec![bottom, top], pen).repeated(repeat);
    let front = shape.front_line().iter().map(place).collect();
    panel.lines("front", vec![front], Pen::new(ink, 1.1)).repeated(repeat);
}

/// The corners of the crystal between two values of x − κy, over all the periods that are drawn.
fn slab(section: &HabitSection, from: f64, to: f64) -> Vec<Vec2> {
    let height = f64::from(Repeat::MAX_NEIGHBOURS);
    let corners = [(from, -height), (to, -height), (to, height), (from, height)];
    corners.map(|(depth, y)| Vec2::new(depth + section.lean * y, y)).to_vec()
}

/// The austenite, which reaches a little way under the martensite so that no tooth leaves a gap.
fn behind(section: &HabitSection) -> Vec<Vec2> {
    slab(section, -40.0 * section.trace_length().powi(2), 2.0)
}

fn paint_single_variant(panel: &mut Panel, section: &HabitSection, is_deformed: bool) {
    let mut plate = slab(section, 0.0, 40.0 * section.trace_length().powi(2));
    if is_deformed {
        for point in &mut plate {
            *point = (section.wells()[1] * Vec3::new(point.x, point.y, 0.0)).xy();
        }
    }
    common::AUSTENITE.fill(panel, behind(section));
    common::MAJOR.fill(panel, plate);
    panel.lines("front", vec![slab(section, 0.0, 0.0)[1..3].to_vec()], Pen::new(Ink::OnFill, 1.1));
}

fn energies(scene: &Scene<'_>, sampled: Option<&SampledFront>) -> Panel {
    let (flat, best) = sampled
        .map(|sampled| (sampled.front.flat_energy, sampled.front.energy))
        .unwrap_or_default();
    let drawn = scene.results.front.shape().map(|shape| shape.energy).or(best);
    let mut rows = vec![("flat", flat, Ink::Muted), ("shaped", best, Ink::Series(0))];
    if scene.format.is_on_screen || ![flat, best].contains(&drawn) {
        rows.insert(1, ("as drawn", drawn, Ink::Highlight));
    }
    let mut panel = common::bar_chart("Energy of the front", flat.unwrap_or(0.0), rows.len());
    for (row, (name, energy, ink)) in rows.into_iter().enumerate() {
        let value = energy.map_or("none".to_owned(), |energy| format::significant(energy, 3));
        common::add_row(&mut panel, row, format!("{name}: {value}"), &[(energy, ink)]);
    }
    Panel { aspect: 0.6, ..panel }
}

/// The value that a sample is coloured by, in the unit of the colour bar.
fn field_value(colouring: Colouring, case: &FrontCase, sample: &FrontSample) -> f64 {
    match colouring {
        Colouring::Energy => 1e3 * sample.energy_density,
        Colouring::Stress => 1e3 * sample.stress,
        Colouring::Rotation => sample.rotation.to_degrees(),
        // The plate's uniform shear grows without bound, and would hide what the front does.
        Colouring::OutOfPlane => {
            let depth = sample.reference.x - case.section.lean * sample.reference.y;
            sample.displacement.z - depth.max(0.0) * case.section.shape_strain.z
        }
        Colouring::Variant | Colouring::Outline | Colouring::Microscope => 0.0,
    }
}

/// The colour bar, if a field is shown. Its scale follows from the flat front alone. So it holds
/// still, and the stress is seen to fall, as the front takes its shape.
fn colour_bar(scene: &Scene<'_>, sampled: &SampledFront) -> Option<ColourBar> {
    let options = scene.options;
    let shape = sampled.shape.as_ref()?;
    let colouring = options.colouring;
    let FrontCase { section, material: Material { c11, c12, c44 }, .. } = shape.case;
    // Most of the energy lies within about one thickness of the minor layer from that layer's end.
    let energy =
        0.3 * sampled.front.flat_energy? * section.trace_length() / section.fraction.powi(2);
    let shear_modulus = 1e3 * (c11 - c12 + 3.0 * c44) / 5.0;
    let (title, ramp, most) = match colouring {
        Colouring::Energy => ("energy density / MPa", Ramp::Intensity, energy),
        Colouring::Stress => {
            ("von Mises stress / MPa", Ramp::Intensity, (6.0 * shear_modulus * energy).sqrt())
        }
        Colouring::Rotation => {
            ("lattice rotation / °", Ramp::Signed, 0.15 * section.shear.to_degrees())
        }
        Colouring::OutOfPlane => {
            let ripple = section.twin_jump.z.abs().max(0.1 * section.shear) * section.fraction;
            ("out of the plane / H", Ramp::Signed, 0.6 * ripple)
        }
        Colouring::Variant | Colouring::Outline | Colouring::Microscope => return None,
    };
    let most = round_up_to(most.max(1e-12), &[1.0, 1.5, 2.0, 3.0, 4.0, 6.0, 8.0]);
    let scale = scene.field_scale(ramp, Span(if ramp == Ramp::Signed { -most } else { 0.0 }, most));
    let values =
        Span::around(shape.samples().map(|sample| field_value(colouring, &shape.case, sample)))?;
    let is_example = colouring.rests_on_constants() && options.alloy.has_example_constants();
    let title = if is_example { format!("{title} (example)") } else { title.to_owned() };
    Some(ColourBar { title, scale, values })
}
