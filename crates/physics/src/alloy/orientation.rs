//! What can be measured of one plate: how its lattices lie in the austenite, and its traces on a surface.

use super::indices::indices;
use super::{Alloy, HabitSolution, Mat3, Vec3};

/// A plane and a direction in it that nearly keep their orientation as austenite becomes one variant.
pub struct Parallel {
    /// The variant's number, counted from 1.
    pub variant: usize,
    pub plane: Counterparts,
    pub direction: Counterparts,
}

pub struct Counterparts {
    pub austenite: String,
    /// The indices in the martensite's own cell.
    pub martensite: String,
    /// The angle between the two.
    pub degrees: f64,
}

/// The angles of a plate's traces on a surface, in degrees from 0 to 180. They run anticlockwise
/// from [`reference_line`], as seen from outside. A plane that lies in the surface has none.
#[derive(Clone, Copy)]
pub struct Traces {
    pub habit: Option<f64>,
    /// The twin plane's trace on a surface that is cut after the transformation.
    pub twin: Option<f64>,
    /// The trace of the twin plane as it lay in the austenite. The shape strain then turns it by a
    /// few degrees.
    pub twin_in_austenite: Option<f64>,
}

/// One of each pair ±v, of the forms ⟨100⟩, ⟨110⟩ and ⟨111⟩.
fn low_indices() -> impl Iterator<Item = Vec3> + Clone {
    (14..27).map(|k: i32| Vec3::from([k / 9, k / 3 % 3, k % 3].map(|digit| f64::from(digit - 1))))
}

fn least_by(vectors: impl Iterator<Item = Vec3>, angle: impl Fn(&Vec3) -> f64) -> Vec3 {
    vectors.min_by(|a, b| angle(a).total_cmp(&angle(b))).expect("each form has planes and lines")
}

fn degrees_between(a: &Vec3, b: &Vec3) -> f64 {
    a.cross(b).norm().atan2(a.dot(b)).to_degrees()
}

/// The cube's edge from which traces are measured, once it is projected on the surface.
pub fn reference_line(surface: &Vec3) -> Vec3 {
    if surface.normalize().x.abs() > 0.999 { Vec3::y() } else { Vec3::x() }
}

impl HabitSolution {
    /// The orientation relationship: for each variant in the plate, the best plane of each of the forms
    /// {100}, {110} and {111}. Without a cell, the martensite is indexed in the strained cube.
    pub fn parallels(&self, alloy: &Alloy) -> Vec<Parallel> {
        let [rotation, twin_rotation] =
            [self.rotation, self.twin_rotation].map(|rows| Mat3::from(rows).transpose());
        let mut present = vec![(self.variants[0], rotation)];
        if self.fraction != 0.0 {
            present.push((self.variants[1], rotation * twin_rotation));
        }
        let mut parallels = Vec::new();
        for (variant, rotation) in present {
            let turn = alloy.variants[variant - 1];
            let gradient = rotation * turn * alloy.stretch * turn.transpose();
            let edges = alloy.edges().map_or_else(Mat3::identity, |edges| turn * edges);
            let [inverse, to_cell] =
                [gradient, edges].map(|matrix| matrix.try_inverse().unwrap_or_default());
            let tilt = |normal: &Vec3| degrees_between(normal, &(inverse.transpose() * normal));
            let swing = |line: &Vec3| degrees_between(line, &(gradient * line));
            for form in [1.0, 2.0, 3.0] {
                let planes = low_indices().filter(|plane| plane.norm_squared() == form);
                let plane = least_by(planes, tilt);
                let line = least_by(low_indices().filter(|line| line.dot(&plane) == 0.0), swing);
                let [austenite, martensite] = [plane, edges.transpose() * plane]
                    .map(|plane| format!("({})", indices(&plane)));
                let plane = Counterparts { austenite, martensite, degrees: tilt(&plane) };
                let [austenite, martensite] =
                    [line, to_cell * line].map(|line| format!("[{}]", indices(&line)));
                let direction = Counterparts { austenite, martensite, degrees: swing(&line) };
                parallels.push(Parallel { variant, plane, direction });
            }
        }
        parallels
    }

    /// The plate's traces on a surface. `surface` is the outward normal, in the cube's axes.
    pub fn traces(&self, surface: &Vec3) -> Traces {
        let outward = surface.normalize();
        let [b, m, n] = [self.b, self.m, self.n].map(Vec3::from);
        let up = outward.cross(&reference_line(surface)).normalize();
        let angle = |normal: Vec3| {
            let line = normal.normalize().cross(&outward);
            let degrees = line.dot(&up).atan2(line.dot(&up.cross(&outward))).to_degrees();
            // Rounding must not make 180° of 0°.
            (line.norm() > 1e-6).then_some((degrees + 1e-9).rem_euclid(180.0))
        };
        // The normal of a plane goes with (1 + b⊗m)⁻ᵀ.
        let carried = n - m * b.dot(&n) / (1.0 + b.dot(&m));
        let twin_angle = |normal| if self.fraction > 0.0 { angle(normal) } else { None };
        Traces { habit: angle(m), twin: twin_angle(carried), twin_in_austenite: twin_angle(n) }
    }
}
