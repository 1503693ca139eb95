//! Simulated micrographs: the built-in example, and pictures whose true answer is known.

use std::f64::consts::TAU;
use std::sync::Arc;

use base::picture::{Picture, Raster};
use base::watch::uncancelled;
use physics::model::{Needle, Parameters, Vec2};
use physics::solve::Solver;

use super::placed::Optics;
use super::read::Scale;
use super::{Marks, Micrograph, PictureId, PlacedNeedle, Template};

#[derive(Clone, Copy, Debug)]
pub struct Simulation {
    pub parameters: Parameters,
    pub size: [usize; 2],
    /// The mean period in pixels, and how far each spacing may stray from it, as a share.
    pub period: f64,
    pub unevenness: f64,
    pub angle: f64,
    pub hand: f64,
    /// The grey of the needles, and that between them, from 0 to 1.
    pub greys: [f64; 2],
    /// The deviations of the blur, in pixels, and of the noise.
    pub blur: f64,
    pub noise: f64,
    pub seed: u64,
}

impl Simulation {
    pub fn example() -> Self {
        let usual = Parameters::default().with_needle(Needle::Free);
        Self {
            parameters: usual
                .with(|p| {
                    p.delta = 0.08;
                    p.theta = 0.28;
                })
                .expect("δ and θ are in range"),
            size: [900, 520],
            period: 42.0,
            unevenness: 0.12,
            angle: -0.14,
            hand: -1.0,
            greys: [0.75, 0.35],
            blur: 1.2,
            noise: 0.045,
            seed: 1,
        }
    }

    /// The picture, with marks on five needles in its middle, and those needles as they truly are.
    pub fn run(&self) -> (Micrograph, Marks, Vec<PlacedNeedle>) {
        let mut random = fastrand::Rng::with_seed(self.seed);
        let needles = self.needles(&mut random);
        let marked = needles[needles.len() / 2 - 2..][..5].to_vec();
        let shows_at = |needle: &PlacedNeedle| {
            if needle.template.has_edge() { 0.0 } else { needle.taper()[0] }
        };
        let marks = Marks {
            tips: marked
                .iter()
                .map(|needle| needle.geometry().on_middle(shows_at(needle)))
                .collect(),
            toward: Some(marked[0].geometry().on_middle(marked[0].taper()[1])),
        };
        let micrograph = Micrograph {
            picture: Picture::new(self.expose(&needles, &mut random), None).into(),
            scale: Scale { pixel_size: Some(2.5), source: "the simulation".to_owned() },
            pages: 1,
            lost_pages: None,
            is_simulated: true,
            id: Some(PictureId { checksum: self.seed as u32, page: 1 }),
        };
        (micrograph, marks, marked)
    }

    /// A row that is wider than the picture. Each is scaled by the mean distance to its neighbours.
    fn needles(&self, random: &mut fastrand::Rng) -> Vec<PlacedNeedle> {
        let solved = uncancelled(Solver::default().solve_quickly(&self.parameters, &()));
        let template = Arc::new(Template::of(&solved.deformation));
        let Self { angle, hand, period, .. } = *self;
        let size = Vec2::from(self.size.map(|side| side as f64));
        let twinning = template.twinning;
        let mut middle = PlacedNeedle { template, twinning, tip: size / 2.0, angle, hand, period };
        let back = 0.55 * middle.reach();
        middle.tip = middle.geometry().point(-back, -middle.geometry().middle(back));
        let half = (0.6 * size.norm() / period) as i32 + 4;
        let places: Vec<_> = (-half..=half)
            .map(|k| f64::from(k) + self.unevenness * (2.0 * random.f64() - 1.0))
            .collect();
        let needle = |&[before, here, after]: &[f64; 3]| PlacedNeedle {
            tip: middle.tip + here * middle.to_next(),
            period: period * (after - before) / 2.0,
            ..middle.clone()
        };
        places.array_windows().map(needle).collect()
    }

    fn expose(&self, needles: &[PlacedNeedle], random: &mut fastrand::Rng) -> Raster {
        let [width, height] = self.size;
        let geometries: Vec<_> = needles.iter().map(PlacedNeedle::geometry).collect();
        let centre = needles.len() / 2;
        let middle = &geometries[needles.len() / 2];
        let waves: [_; 4] = std::array::from_fn(|_| {
            let direction = TAU * random.f64();
            let length = self.period * (10.0 + 14.0 * random.f64());
            (TAU / length * Vec2::new(direction.cos(), direction.sin()), TAU * random.f64())
        });
        let optics = Optics { blur: self.blur, swelling: 0.0 };
        let grey = |index: usize| {
            let point = Vec2::new((index % width) as f64 + 0.5, (index / width) as f64 + 0.5);
            let nearest = (centre as f64 + middle.straightened(point).y / self.period) as usize;
            let near = geometries.iter().skip(nearest.saturating_sub(1)).take(4);
            let cover: f64 = near.map(|needle| needle.cover(needle.local(point), optics)).sum();
            let block = middle.block(middle.local(point), self.blur);
            let [needle, between] = self.greys;
            let shading: f64 =
                waves.iter().map(|(wave, phase)| (wave.dot(&point) + phase).sin()).sum();
            let normal = (-2.0 * (1.0 - random.f64()).ln()).sqrt() * (TAU * random.f64()).cos();
            let clean = between + (needle - between) * (block + (1.0 - block) * cover);
            (255.0 * (clean * (1.0 + 0.05 * shading) + self.noise * normal))
                .round()
                .clamp(0.0, 255.0)
        };
        let greys: Vec<_> = (0..width * height).map(grey).collect();
        Raster::quantised(width, height, |index| greys[index])
    }
}
