//! Why a plate fits austenite only with a middle stretch of 1. A flat boundary needs two directions
//! that keep their length. Turning a plane about the middle axis finds one, and the other is that axis.

use std::f64::consts::FRAC_PI_2;

use base::notation::format;
use figure::{Align, Figure, Freedom, Ink, Mark, Panel, Pen, Rgba, Symbol, Vec2, circle};
use physics::alloy::{Alloy, Twin, Vec3};

use super::ellipse::{self, Magnifier, keeps_length, unit, verdict};
use super::solid::Camera;
use crate::subject::alloy::AlloyOptions;
use crate::subject::{Change, Control, Part, Scene, add_grip};

/// A plane that is turned to within so many degrees of the right angle catches there.
pub(crate) const CATCH: f64 = 1.6;

const PLANE: Ink = Ink::Fixed(Rgba([240, 160, 50, 120]));

/// A plane through the middle axis of a laminate's stretch.
#[derive(Clone, Copy)]
pub(crate) struct TrialPlane {
    /// The principal stretches, from the least.
    stretches: [f64; 3],
    /// Its angle to the longest direction, in degrees.
    pub angle: f64,
}

impl TrialPlane {
    pub fn new(options: &AlloyOptions, twin: &Twin) -> Self {
        let plane = Self { stretches: twin.stretches(options.plate_theta(twin)), angle: 0.0 };
        Self { angle: options.plane_angle.unwrap_or_else(|| plane.best_angle()), ..plane }
    }

    /// The angle at which the stretch across the hinge is nearest to 1.
    pub fn best_angle(&self) -> f64 {
        let [least, _, most] = self.stretches.map(|stretch| stretch * stretch);
        ((most - 1.0) / (most - least).max(1e-12)).clamp(0.0, 1.0).sqrt().asin().to_degrees()
    }

    /// The stretch of the plane's direction across the hinge.
    pub fn across(&self) -> f64 {
        let [least, _, most] = self.stretches;
        between(most, least, self.angle.to_radians())
    }

    fn hinge(&self) -> f64 {
        self.stretches[1]
    }
}

/// The stretch at an angle to a principal direction, on the way to another.
fn between(first: f64, second: f64, angle: f64) -> f64 {
    (first * angle.cos()).hypot(second * angle.sin())
}

pub(super) fn figure(scene: &Scene<'_>, alloy: &Alloy, twin: &Twin) -> Figure {
    let options = &scene.options.alloy;
    let plane = TrialPlane::new(options, twin);
    let magnifier = Magnifier::of(alloy);
    let name = if options.plate_theta(twin) == 0.0 { "one variant" } else { "the twins' average" };
    let panels = [
        in_space(&plane),
        edge_on(scene, &plane, magnifier, name),
        face_on(&plane, magnifier, name),
        mixture(options, twin, magnifier),
    ];
    let figure = if scene.format.is_narrow {
        Figure::stack(panels.into())
    } else if scene.options.staging.panels.is_empty() {
        let [ball, side, face, mixed] = panels;
        Figure::side_by_side([(1.0, vec![ball, side]), (1.0, vec![face, mixed])])
    } else {
        Figure::side_by_side(panels.map(|panel| (1.0, vec![panel])))
    };
    Figure { remark: ellipse::REMARK, ..figure }
}

/// A ball of austenite with its three principal directions, and the plane that cuts it.
fn in_space(plane: &TrialPlane) -> Panel {
    let camera = Camera::looking_from(-38.0, 24.0);
    let mut panel = ellipse::panel("A ball of austenite, cut by a trial plane");
    panel.about = "the three principal stretches, and a plane through the middle one";
    panel.fill("ball", circle(Vec2::zeros(), 1.0, 90).collect(), Ink::GreyGround);
    let turned = unit(plane.angle.to_radians());
    let across = Vec3::new(turned.x, 0.0, turned.y);
    let on_plane = |point: Vec2| camera.project(&(point.x * across + point.y * Vec3::y()));
    let rim: Vec<_> = circle(Vec2::zeros(), 1.0, 90).map(on_plane).collect();
    panel.fill("plane", rim.clone(), PLANE).named("trial plane");
    panel.line("plane", rim, Pen::new(Ink::Series(1), 1.0));
    let [least, middle, most] = plane.stretches;
    for (axis, name, stretch, lift) in [
        (1.55 * Vec3::x(), "longest", most, 0.8),
        (1.35 * Vec3::z(), "shortest", least, 0.8),
        (-1.9 * Vec3::y(), "hinge: middle", middle, -0.8),
    ] {
        let end = camera.project(&axis);
        panel.line("axes", vec![-end, end], Pen::dashed(Ink::Muted, 0.9));
        let words = format!("{name} ×{}", format::fixed(stretch, 3));
        panel.label("labels", end, words, Align::Middle, lift);
    }
    for (direction, stretch) in [(across, plane.across()), (Vec3::y(), middle)] {
        let end = camera.project(&direction);
        let ink = if keeps_length(stretch) { Ink::Good } else { Ink::Highlight };
        panel.line("directions", vec![-end, end], Pen::new(ink, 2.4));
    }
    panel
}

/// The view along the hinge, in which the plane is a line.
fn edge_on(scene: &Scene<'_>, plane: &TrialPlane, magnifier: Magnifier, name: &str) -> Panel {
    let [least, _, most] = plane.stretches;
    let angle = plane.angle.to_radians();
    let mut panel = ellipse::panel("Seen along the hinge: a circle becomes an ellipse");
    panel.about = "the circle and its ellipse, seen along the middle axis";
    let outline = magnifier.outline(|angle| between(most, least, angle));
    ellipse::add(&mut panel, outline, Ink::BlueGround, name);
    let end = 1.5 * unit(angle);
    panel.line("plane", vec![-end, end], Pen::new(PLANE, 9.0));
    magnifier.add_direction(&mut panel, angle, plane.across());
    panel
        .label(
            "labels",
            Vec2::new(0.0, -1.5),
            format!("the plane's edge: {}", verdict(plane.across())),
            Align::Middle,
            0.0,
        )
        .tagged(Part::Results);
    if scene.format.is_on_screen {
        let best = plane.best_angle();
        let drag = Control::PLANE_ANGLE.drag(Freedom::Both, move |motion| {
            let wanted = motion.to.y.atan2(motion.to.x).to_degrees();
            if (wanted - best).abs() < CATCH {
                Change::options(|options| options.alloy.plane_angle = None)
            } else {
                Change::number(Control::PLANE_ANGLE, wanted)
            }
        });
        add_grip(&mut panel, Mark::Points(vec![end], Ink::Highlight, Symbol::Handle), &drag);
    }
    panel
}

fn face_on(plane: &TrialPlane, magnifier: Magnifier, name: &str) -> Panel {
    let (across, hinge) = (plane.across(), plane.hinge());
    let title = match (keeps_length(across), keeps_length(hinge)) {
        (true, true) => "The plane, face on: the circle stays a circle, so it fits",
        (true, false) | (false, true) => "The plane, face on: one of its two directions fits",
        (false, false) => "The plane, face on: neither of its two directions fits",
    };
    let mut panel = ellipse::panel(title);
    panel.about = "that plane, face on";
    let outline = magnifier.outline(|angle| between(across, hinge, angle));
    ellipse::add(&mut panel, outline, Ink::BlueGround, name);
    magnifier.add_direction(&mut panel, 0.0, across);
    magnifier.add_direction(&mut panel, FRAC_PI_2, hinge);
    let above = Vec2::new(0.0, 1.0).sup(&magnifier.end(FRAC_PI_2, hinge));
    panel.label("labels", above, format!("hinge: {}", verdict(hinge)), Align::Middle, 1.0);
    panel.label(
        "labels",
        Vec2::new(0.04, 0.0),
        format!("across: {}", verdict(across)),
        Align::Start,
        -0.9,
    );
    panel
}

/// What each variant alone does to the circle in the habit plane, and what the two do together.
fn mixture(options: &AlloyOptions, twin: &Twin, magnifier: Magnifier) -> Panel {
    let fitting = twin.best_fraction();
    let theta = options.plate_theta(twin);
    let up = twin.middle_axis(fitting);
    let right = up.cross(&twin.nearest_plane(fitting, options.habit_index(twin)).m);
    let outline = |theta: f64| {
        let gradient = twin.average(theta);
        magnifier.outline(|angle| (gradient * (angle.cos() * right + angle.sin() * up)).norm())
    };
    let mut panel = ellipse::panel("In one plane, green is long where blue is short");
    panel.about = "the two variants and their average, in the habit plane";
    let name = format!("their average, θ\u{a0}=\u{a0}{}", format::fixed(theta, 2));
    ellipse::add(&mut panel, outline(theta), Ink::GreyGround, &name);
    panel.line("variants", outline(0.0), Pen::new(Ink::Series(0), 2.0)).named("blue alone");
    panel.line("variants", outline(1.0), Pen::new(Ink::Series(2), 2.0)).named("green alone");
    panel
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;

    #[test]
    fn the_plane_that_keeps_both_lengths_is_the_habit_plane() {
        for (name, number) in [("ni-ti", 3), ("cu-al-ni", 2), ("fe7pd3", 0)] {
            let twin = Alloy::preset(name).unwrap().twins()[number].clone();
            let plane = TrialPlane::new(&AlloyOptions::default(), &twin);
            assert!(keeps_length(plane.across()) && keeps_length(plane.hinge()), "{name}");
            // The two habit planes lie at this angle on either side of the longest direction.
            let [first, second] = twin.habit_planes() else { panic!("{name} has two") };
            assert_close(
                (2.0 * plane.angle.to_radians()).cos().abs(),
                first.m.dot(&second.m).abs(),
                1e-6,
            );

            let alone = AlloyOptions { plate_theta: Some(0.0), ..AlloyOptions::default() };
            let plane = TrialPlane::new(&alone, &twin);
            assert!(keeps_length(plane.across()) && !keeps_length(plane.hinge()), "{name}");
        }
    }
}
