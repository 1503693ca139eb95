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

/// The lines between the middle axis and one of the others, which all misfit in the same way.
const DISC: Ink = Ink::Fixed(Rgba([224, 32, 76, 45]));

/// How the martensite's ellipse is filled and named.
#[derive(Clone, Copy)]
struct Look {
    ink: Ink,
    name: &'static str,
}

const ONE_VARIANT: Look = Look { ink: Ink::BlueGround, name: "one variant" };
const AVERAGE: Look = Look { ink: Ink::GreyGround, name: "the twins' average" };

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

    /// The stretch of a unit vector. The longest direction is x, the middle one y, and the shortest z.
    fn stretch_along(&self, direction: Vec3) -> f64 {
        let [least, middle, most] = self.stretches;
        direction.component_mul(&Vec3::new(most, middle, least)).norm()
    }

    /// The normal of the disc of lines that all misfit as the hinge does, and how they misfit.
    fn disc(&self) -> (Vec3, &'static str) {
        if self.hinge() < 1.0 || keeps_length(self.hinge()) {
            (Vec3::x(), "too short")
        } else {
            (Vec3::z(), "too long")
        }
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
    let is_one_variant = options.plate_theta(twin) == 0.0;
    let look = if is_one_variant { ONE_VARIANT } else { AVERAGE };
    let panels = [
        in_space(&plane),
        edge_on(scene, &plane, magnifier, look),
        face_on(&plane, magnifier, look),
        mixture(options, twin, magnifier),
        other_planes(&plane),
    ];
    let figure = if scene.format.is_narrow {
        Figure::stack(panels.into())
    } else if scene.options.staging.panels.is_empty() {
        let [ball, side, face, mixed, others] = panels;
        let last = if is_one_variant { others } else { mixed };
        Figure::side_by_side([(1.0, vec![ball, side]), (1.0, vec![face, last])])
    } else {
        Figure::side_by_side(panels.map(|panel| (1.0, vec![panel])))
    };
    Figure { remark: ellipse::REMARK, ..figure }
}

fn camera() -> Camera {
    Camera::looking_from(-38.0, 24.0)
}

/// A ball of austenite with its three principal directions, and the plane that cuts it.
fn in_space(plane: &TrialPlane) -> Panel {
    let camera = camera();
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
fn edge_on(scene: &Scene<'_>, plane: &TrialPlane, magnifier: Magnifier, look: Look) -> Panel {
    let [least, _, most] = plane.stretches;
    let angle = plane.angle.to_radians();
    let mut panel = ellipse::panel("Seen along the hinge: a circle becomes an ellipse");
    panel.about = "the circle and its ellipse, seen along the middle axis";
    let outline = magnifier.outline(|angle| between(most, least, angle));
    ellipse::add(&mut panel, outline, look.ink, look.name);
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

fn face_on(plane: &TrialPlane, magnifier: Magnifier, look: Look) -> Panel {
    let (across, hinge) = (plane.across(), plane.hinge());
    let title = if keeps_length(across) && keeps_length(hinge) {
        "The trial plane, face on: it fits"
    } else {
        "The trial plane, face on"
    };
    let mut panel = ellipse::panel(title);
    panel.about = "that plane, face on";
    let outline = magnifier.outline(|angle| between(across, hinge, angle));
    ellipse::add(&mut panel, outline, look.ink, look.name);
    magnifier.add_direction(&mut panel, 0.0, across);
    magnifier.add_direction(&mut panel, FRAC_PI_2, hinge);
    let above = Vec2::new(0.0, 1.0).sup(&magnifier.end(FRAC_PI_2, hinge));
    panel.label("labels", above, format!("hinge: {}", verdict(hinge)), Align::Middle, 1.0);
    let words = format!("left to right: {}", verdict(across));
    panel.label("labels", -above, words, Align::Middle, -1.0);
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
    let mut panel = ellipse::panel("In the habit plane, green is long where blue is short");
    panel.about = "the two variants and their average, in the habit plane";
    let name = format!("their average, θ\u{a0}=\u{a0}{}", format::fixed(theta, 2));
    ellipse::add(&mut panel, outline(theta), Ink::GreyGround, &name);
    panel.line("variants", outline(0.0), Pen::new(Ink::Series(0), 2.0)).named("blue alone");
    panel.line("variants", outline(1.0), Pen::new(Ink::Series(2), 2.0)).named("green alone");
    panel
}

/// Four planes that do not turn about the middle axis. Each has a line in common with the disc, and
/// no line in the disc fits better than that axis does.
fn other_planes(plane: &TrialPlane) -> Panel {
    const RADIUS: f64 = 0.66;
    let camera = camera();
    let (disc_normal, fault) = plane.disc();
    let mut panel = ellipse::panel("Any other plane crosses the red disc");
    panel.about = "four other planes, each with a line that does not keep its length";
    for (centre, normal) in [
        (Vec2::new(-0.85, 0.95), Vec3::new(0.0, 0.15, 1.0)),
        (Vec2::new(0.85, 0.95), Vec3::new(0.6, -1.0, 0.0)),
        (Vec2::new(-0.85, -0.7), Vec3::new(0.3, -0.4, 1.0)),
        (Vec2::new(0.85, -0.7), Vec3::new(0.5, 1.0, -0.7)),
    ] {
        let place = |point: Vec3| centre + RADIUS * camera.project(&point);
        let common = normal.cross(&disc_normal).normalize();
        let rim = |normal: Vec3| -> Vec<Vec2> {
            let other = normal.cross(&common).normalize();
            circle(Vec2::zeros(), 1.0, 60).map(|at| place(at.x * common + at.y * other)).collect()
        };
        panel.fill("ball", circle(centre, RADIUS, 60).collect(), Ink::GreyGround);
        panel.fill("disc", rim(disc_normal), DISC).named(format!("disc of lines that are {fault}"));
        panel.line("disc", rim(disc_normal), Pen::new(Ink::Highlight, 0.9));
        panel.fill("plane", rim(normal), PLANE);
        panel.line("plane", rim(normal), Pen::new(Ink::Series(1), 1.0));
        panel.line(
            "directions",
            vec![place(-common), place(common)],
            Pen::new(Ink::Highlight, 2.6),
        );
        let words = verdict(plane.stretch_along(common));
        panel.label("labels", centre - RADIUS * Vec2::y(), words, Align::Middle, -0.7);
    }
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
            let in_disc = plane.disc().0.cross(&Vec3::new(0.3, 0.8, -0.5)).normalize();
            assert!((plane.stretch_along(in_disc) - 1.0) / (plane.hinge() - 1.0) > 0.999, "{name}");
        }
    }
}
