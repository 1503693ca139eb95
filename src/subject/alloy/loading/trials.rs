//! The tests that the law is put through, at temperatures and stresses that suit the alloy, and
//! the cycle of shape memory.

use base::notation::{choice, format};
use figure::{Span, Vec2, round_up_to};
use physics::alloy::{CELSIUS, Law, Response, Temperatures, TestPoint};

use super::FittedLaw;
use super::law::{Caveats, Chart};
use crate::subject::alloy::LoadOptions;
use crate::subject::alloy::load_limits::{APPLIED, MAX_PATH_POINTS};

/// The stress, in MPa, above which most alloys slip.
const USUAL_YIELD: f64 = 1000.0;

#[derive(Clone, Copy)]
pub(crate) struct Trials<'a> {
    pub law: &'a Law,
    pub options: &'a LoadOptions,
}

impl Trials<'_> {
    /// The distance from Mf to Af, in kelvins.
    fn transformation_width(&self) -> f64 {
        (self.law.temperatures.af - self.law.temperatures.mf).max(5.0)
    }

    /// The temperature that lies so many transformation widths above Af, in whole degrees.
    pub fn above_af(&self, widths: f64) -> f64 {
        CELSIUS.clamp((self.law.temperatures.af + widths * self.transformation_width()).round())
    }

    /// The temperatures within which the user can drag.
    pub fn temperatures(&self) -> Span {
        Span(self.above_af(-1.4), self.above_af(0.8))
    }

    /// The stresses within which the user can drag. At the greatest, the warmest specimen is all martensite.
    pub fn stresses(&self) -> Span {
        const ROUND: [f64; 10] = [1.0, 1.2, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 8.0];
        Span(0.0, round_up_to(self.peak_stress(self.temperatures().1), &ROUND))
    }

    /// The stress to which a test at this temperature goes: a little beyond its plateau.
    pub fn peak_stress(&self, temperature: f64) -> f64 {
        let Temperatures { mf, .. } = self.law.temperatures;
        let past_plateau =
            self.law.stress_to_shift(mf, temperature.max(mf) + 0.12 * self.transformation_width());
        format::rounded(APPLIED.clamp(past_plateau), 3)
    }

    /// The stress for cooling under load, unless the user has set one.
    fn light_stress(&self) -> f64 {
        format::rounded(0.2 * self.stresses().1, 1)
    }

    /// The temperature of the tensile test, and the stress under which the specimen is cooled.
    pub fn point(&self) -> TestPoint {
        let stress = self.options.stress.unwrap_or_else(|| self.light_stress());
        TestPoint::new(self.options.temperature.unwrap_or_else(|| self.above_af(0.3)), stress)
    }

    /// The response to loading and unloading at this temperature.
    pub fn tensile_test(&self, temperature: f64) -> Vec<Response> {
        self.law.follow(
            &[self.peak_stress(temperature), 0.0].map(|stress| TestPoint::new(temperature, stress)),
        )
    }

    /// The temperatures of the loops that share a chart. Unless the user has chosen them, one loop
    /// keeps its strain, one keeps a part, and one closes.
    pub fn loop_temperatures(&self) -> Vec<f64> {
        if !self.options.loop_temperatures.0.is_empty() {
            return self.options.loop_temperatures.0.clone();
        }
        let Temperatures { ms, r#as, af, .. } = self.law.temperatures;
        let mut usual = vec![ms.ceil(), ((r#as.max(ms) + af) / 2.0).ceil(), self.above_af(0.6)];
        usual.dedup();
        usual
    }

    /// The temperatures over which a specimen transforms both ways under this stress.
    pub fn thermal_range(&self, stress: f64) -> Span {
        let finish = self.law.temperatures.af + self.law.kelvins_per_mpa * stress;
        Span(
            self.temperatures().0,
            self.temperatures().1.max(finish + 0.1 * self.transformation_width()),
        )
    }

    /// The response to cooling and warming under the fixed stress.
    pub fn thermal_test(&self) -> Vec<Response> {
        let stress = self.point().stress;
        let range = self.thermal_range(stress);
        let mut curve = self.law.follow(
            &[range.1, range.0, range.1].map(|temperature| TestPoint::new(temperature, stress)),
        );
        curve.retain(|point| point.at.stress == stress);
        curve
    }

    /// The user's path, or else one on which a specimen is cooled under load, let go and warmed.
    pub fn path(&self) -> Vec<TestPoint> {
        if !self.options.path.0.is_empty() {
            return self.options.path.0.clone();
        }
        let hot = self.above_af(0.6);
        let cold = self.above_af(-1.2);
        let stress = self.light_stress();
        let usual = [(hot, 0.0), (hot, stress), (cold, stress), (cold, 0.0), (hot, 0.0)];
        usual.map(|(temperature, stress)| TestPoint::new(temperature, stress)).to_vec()
    }

    /// The nearest point of round numbers that the user can drag to. Near the axis it has no stress.
    pub fn snapped(&self, at: TestPoint) -> TestPoint {
        let snap = |value: f64, span: Span| {
            let step = drag_step(span);
            format::rounded((value.clamp(span.0, span.1) / step).round() * step + 0.0, 6)
        };
        let stresses = self.stresses();
        let stress = if at.stress < 0.02 * stresses.1 { 0.0 } else { snap(at.stress, stresses) };
        TestPoint::new(CELSIUS.clamp(snap(at.temperature, self.temperatures())), stress)
    }

    /// The user's path with one more point, or `None` if it is full. A point that hardly bends it is dropped.
    pub fn extended(&self, to: TestPoint) -> Option<Vec<TestPoint>> {
        let mut path = self.options.path.0.clone();
        let (width, height) = (self.temperatures().length(), self.stresses().1);
        let place = |at: &TestPoint| Vec2::new(at.temperature / width, at.stress / height);
        match &path[..] {
            [] => path.push(self.path()[0]),
            [.., before, last] => {
                let leg = place(last) - place(before);
                let next = place(&to) - place(last);
                let is_straight = leg.dot(&next) >= 0.0 && leg.perp(&next) == 0.0;
                if leg.norm() < 0.025 || is_straight {
                    path.pop();
                }
            }
            [_] => {}
        }
        path.push(to);
        path.dedup();
        (path.len() <= MAX_PATH_POINTS).then_some(path)
    }
}

/// The round step in which a slider or a handle moves over this range.
pub(crate) fn drag_step(range: Span) -> f64 {
    round_up_to(range.length() / 250.0, &[1.0, 2.0, 5.0])
}

/// The law's caveats, and a sentence for each way in which these points go where it says nothing.
pub(super) fn curve_caveats<'a>(
    fitted: &FittedLaw,
    points: impl IntoIterator<Item = &'a Response>,
) -> Caveats {
    let points: Vec<_> = points.into_iter().collect();
    let is_twinned = points.iter().any(|point| point.at.stress > 0.0 && point.unloaded > 0.005);
    let cold = is_twinned.then(|| "Martensite that formed with no load gives no strain here, since this law has no detwinning.".to_owned());
    let high = yield_warning(points.iter().map(|point| point.at));
    let mut caveats = fitted.caveats(Chart::Strain, None);
    caveats.doubts.extend(cold.into_iter().chain(high));
    caveats
}

fn yield_warning(mut points: impl Iterator<Item = TestPoint>) -> Option<String> {
    let is_high = points.any(|point| point.stress > USUAL_YIELD);
    is_high.then(|| {
        format!("The stress passes {USUAL_YIELD} MPa, where a real specimen may well slip.")
    })
}

choice! {
    pub(super) enum Stage {
        Cooling = ("cooling", "cool"),
        Detwinning = ("detwinning", "load and unload, cold"),
        Warming = ("warming", "warm"),
        Superelastic = ("superelastic", "load and unload, hot"),
    }
}

impl Stage {
    pub fn what_happens(self) -> &'static str {
        match self {
            Self::Cooling => "Cooling makes twins, and no strain",
            Self::Detwinning => "A load removes the twins, and the strain stays",
            Self::Warming => "Warming brings the shape back",
            Self::Superelastic => "When hot, the strain goes with the load",
        }
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct CyclePoint {
    pub at: TestPoint,
    pub strain: f64,
    pub martensite: f64,
}

impl From<&Response> for CyclePoint {
    fn from(&Response { at, strain, martensite, .. }: &Response) -> Self {
        Self { at, strain, martensite }
    }
}

pub(super) struct Cycle {
    /// The corners of each stage, in order.
    pub stages: [(Stage, Vec<CyclePoint>); 4],
    pub caveats: Caveats,
}

/// The stress that detwins cold martensite, in MPa. The example is a fifth of the hot plateau, so
/// that both show on one scale.
pub(crate) fn detwinning_stress(trials: &Trials<'_>) -> f64 {
    let example = || format::rounded(0.2 * trials.peak_stress(trials.above_af(0.5)), 1).max(0.1);
    trials.options.measured.detwinning_stress.unwrap_or_else(example)
}

impl Cycle {
    pub fn new(fitted: &FittedLaw, options: &LoadOptions) -> Self {
        let trials = Trials { law: &fitted.law, options };
        let hot = trials.above_af(0.5);
        let cold = trials.above_af(-1.3);
        let plateau = detwinning_stress(&trials);
        let Temperatures { ms, mf, r#as, af } = fitted.law.temperatures;
        let point = |temperature: f64, stress: f64, detwinned: f64, martensite: f64| CyclePoint {
            at: TestPoint::new(temperature, stress),
            strain: stress / fitted.law.modulus + detwinned * fitted.detwinned_strain,
            martensite,
        };
        let cooling = [(hot, 0.0), (ms, 0.0), (mf, 1.0), (cold, 1.0)]
            .map(|(temperature, share)| point(temperature, 0.0, 0.0, share));
        let detwinning =
            [(0.0, 0.0), (plateau, 0.0), (plateau, 1.0), (1.5 * plateau, 1.0), (0.0, 1.0)]
                .map(|(stress, share)| point(cold, stress, share, 1.0));
        let warming = [(cold, 1.0), (r#as, 1.0), (af, 0.0), (hot, 0.0)]
            .map(|(temperature, share)| point(temperature, 0.0, share, share));
        let stages = [
            (Stage::Cooling, cooling.to_vec()),
            (Stage::Detwinning, detwinning.to_vec()),
            (Stage::Warming, warming.to_vec()),
            (Stage::Superelastic, trials.tensile_test(hot).iter().map(CyclePoint::from).collect()),
        ];
        let assumed = ("the detwinning stress", format!("{}\u{a0}MPa", format::short(plateau)));
        let assumed = options.measured.detwinning_stress.is_none().then_some(assumed);
        let mut caveats = fitted.caveats(Chart::Strain, assumed);
        caveats.doubts.extend(yield_warning(
            stages.iter().flat_map(|(_, points)| points).map(|point| point.at),
        ));
        Self { stages, caveats }
    }

    pub fn points(&self) -> impl Iterator<Item = &CyclePoint> {
        self.stages.iter().flat_map(|(_, points)| points)
    }
}
