//! A needle laid on the picture.

use std::sync::Arc;

use physics::model::{Mat2, Twinning, Variant, Vec2, rotation};
use serde::{Deserialize, Serialize};

use super::Template;

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct PlacedNeedle {
    pub template: Arc<Template>,
    /// δ and θ. Where they differ from the template's, the template is scaled as the slender law
    /// says.
    pub twinning: Twinning,
    pub tip: Vec2,
    /// The angle of the flat layers, from the picture's x toward its y.
    pub angle: f64,
    /// 1 if the template's y lies a quarter turn further on, and −1 for the mirror image.
    pub hand: f64,
    /// H, in pixels.
    pub period: f64,
}

/// A placed needle's own coordinates: pixels along the flat layers and across them, from the tip.
pub struct Geometry<'a> {
    template: &'a Template,
    tip: Vec2,
    axes: Mat2,
    /// How many of the template's periods one pixel along the needle spans.
    lengthwise: f64,
    /// The pixels to one period of the template, for its middle line and for its thickness.
    crosswise: Vec2,
}

impl PlacedNeedle {
    /// A level needle with its tip at the origin, and this full width in pixels.
    pub fn as_wide_as(template: &Arc<Template>, width: f64) -> Self {
        let template = Arc::clone(template);
        let twinning = template.twinning;
        let period = width / twinning.share_of(template.variant);
        Self { template, twinning, tip: Vec2::zeros(), angle: 0.0, hand: 1.0, period }
    }

    pub fn geometry(&self) -> Geometry<'_> {
        let template = &*self.template;
        let thickening = self.share() / template.twinning.share_of(template.variant);
        let stretch = template.twinning.delta / self.twinning.delta;
        // A thicker needle of variant 1 bends further, and a thicker one of variant 2 is shorter.
        let (stretch, bending) = match template.variant {
            Variant::One => (stretch, thickening),
            Variant::Two => (stretch / thickening, 1.0),
        };
        Geometry {
            template,
            tip: self.tip,
            axes: rotation(self.angle) * Mat2::new(1.0, 0.0, 0.0, self.hand),
            lengthwise: (self.period * stretch).recip(),
            crosswise: self.period * Vec2::new(bending, thickening),
        }
    }

    /// The needle that is as long and as thick with another period.
    pub fn with_period(&self, period: f64) -> Self {
        let ratio = period / self.period;
        let delta = self.twinning.delta;
        let twinning = match self.template.variant {
            Variant::One => Twinning { delta: delta * ratio, theta: self.share() / ratio },
            Variant::Two => {
                Twinning { delta: delta * ratio * ratio, theta: 1.0 - self.share() / ratio }
            }
        };
        Self { period, twinning, ..self.clone() }
    }

    /// The share of the period that the needle fills in the end.
    pub fn share(&self) -> f64 {
        self.twinning.share_of(self.template.variant)
    }

    /// How far from the tip the taper starts and ends.
    pub fn taper(&self) -> [f64; 2] {
        self.template.taper.map(|x| self.geometry().along(x))
    }

    /// How far from the tip there is still something to learn from the picture.
    pub fn reach(&self) -> f64 {
        let [start, end] = self.taper();
        let tapers_beyond = if self.template.has_edge() { 1.0 } else { 0.5 };
        end + (end - start) * tapers_beyond + self.period
    }

    /// The vector to the next tip.
    pub fn to_next(&self) -> Vec2 {
        self.period * (self.geometry().axes * self.template.period)
    }

    /// The needle's faces, from the tip as far as the fit looks.
    pub fn outline(&self) -> Vec<Vec<Vec2>> {
        const STEPS: u8 = 80;
        let geometry = self.geometry();
        let reach = self.reach().max(6.0 * self.period);
        let face = |side: f64| {
            let stops =
                (0..=STEPS).map(|step| reach * (f64::from(step) / f64::from(STEPS)).powf(1.4));
            let point =
                |u: f64| geometry.point(u, geometry.middle(u) + side * geometry.thickness(u));
            stops.map(point).collect()
        };
        let inner = self.template.inner_faces.iter().map(|face| {
            face.iter().map(|at| geometry.point(geometry.along(at.x), self.period * at.y)).collect()
        });
        [face(-0.5), face(0.5)].into_iter().chain(inner).collect()
    }
}

impl Geometry<'_> {
    pub fn local(&self, point: Vec2) -> Vec2 {
        self.axes.tr_mul(&(point - self.tip))
    }

    pub fn point(&self, u: f64, v: f64) -> Vec2 {
        self.tip + self.axes * Vec2::new(u, v)
    }

    /// The u of the template's x.
    pub fn along(&self, x: f64) -> f64 {
        x / self.lengthwise
    }

    /// The v of the needle's middle, and its thickness.
    pub fn section(&self, u: f64) -> (f64, f64) {
        let section = self.template.section(u * self.lengthwise).component_mul(&self.crosswise);
        (section.x, section.y)
    }

    pub fn middle(&self, u: f64) -> f64 {
        self.section(u).0
    }

    pub fn on_middle(&self, u: f64) -> Vec2 {
        self.point(u, self.middle(u))
    }

    pub fn thickness(&self, u: f64) -> f64 {
        self.section(u).1
    }

    /// A point's u, and its distance above the needle's middle.
    pub fn straightened(&self, point: Vec2) -> Vec2 {
        let local = self.local(point);
        Vec2::new(local.x, local.y - self.middle(local.x))
    }

    /// How much of a point the needle covers, as the optics show it.
    pub fn cover(&self, local: Vec2, optics: Optics) -> f64 {
        let (middle, thickness) = self.section(local.x);
        // The swelling fades out toward the tip, so that the needle still ends there.
        let swelling = optics.swelling * (4.0 * thickness).min(1.0);
        stripe(local.y - middle, thickness + swelling, optics.blur)
    }

    /// How much of a point the block behind the tips covers.
    pub fn block(&self, local: Vec2, blur: f64) -> f64 {
        let period = self.template.period;
        if !self.template.has_edge() || local.x > 4.0 * blur + local.y.abs() {
            return 0.0;
        }
        blurred_step((local.y * period.x / period.y - local.x) / blur)
    }
}

/// What the microscope does to a face, in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Optics {
    /// The deviation of a Gaussian.
    pub blur: f64,
    /// How much thicker every layer looks than it is. A nonlinear detector causes that.
    pub swelling: f64,
}

/// A blurred stripe, at a distance from its middle.
pub(super) fn stripe(distance: f64, thickness: f64, blur: f64) -> f64 {
    let sharpness = blur.recip();
    blurred_step(sharpness * (distance + thickness / 2.0))
        - blurred_step(sharpness * (distance - thickness / 2.0))
}

/// A step, blurred by the kernel (1 − t²)⁶, whose variance is 1/15. That is close to a Gaussian, and
/// its integral is a polynomial.
fn blurred_step(deviations: f64) -> f64 {
    const HALF_AREA: f64 = 1024.0 / 3003.0;
    let t = deviations * 15_f64.sqrt().recip();
    if t.abs() >= 1.0 {
        return f64::from(t > 0.0);
    }
    let (s, q) = (t * t, t.powi(4));
    let sum = (1.0 - 2.0 * s)
        + q * (3.0 - 20.0 / 7.0 * s)
        + q * q * (15.0 / 9.0 - 6.0 / 11.0 * s + q * (1.0 / 13.0));
    0.5 + 0.5 / HALF_AREA * t * sum
}
