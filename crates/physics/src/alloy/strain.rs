//! The strain that a variant or a twinned plate gives along a direction of the cube.

use base::notation::choice;

use super::geometry::Spectrum;
use super::{Alloy, HabitSolution, Mat3, Vec3};

choice! {
    pub enum Loading {
        Tension = ("tension", "Tension"),
        Compression = ("compression", "Compression"),
    }
}

impl Loading {
    /// The sign of a strain which gives way to the load.
    pub fn sign(self) -> f64 {
        if self == Self::Tension { 1.0 } else { -1.0 }
    }
}

choice! {
    /// What the austenite turns into.
    pub enum Product {
        Plate = ("plate", "Twinned plates"),
        Variant = ("variant", "One variant"),
    }
}

/// All variants of an alloy or all its plates, of which a load favours one.
pub struct Candidates {
    /// FᵀF of each.
    metrics: Vec<Mat3>,
    /// The plates, in the order of `metrics`. The list is empty for variants.
    pub plates: Vec<HabitSolution>,
}

impl Candidates {
    /// The candidates of an alloy, or `None` for the plates of an alloy that has no habit plane.
    pub fn of(alloy: &Alloy, product: Product) -> Option<Self> {
        let plates = if product == Product::Plate { alloy.solutions() } else { Vec::new() };
        let shape = |plate: &HabitSolution| {
            Mat3::identity() + Vec3::from(plate.b) * Vec3::from(plate.m).transpose()
        };
        let gradients: Vec<_> = match product {
            Product::Plate => plates.iter().map(shape).collect(),
            Product::Variant => alloy.variant_stretches().into_iter().map(Mat3::from).collect(),
        };
        let metrics: Vec<_> = gradients.iter().map(|gradient| gradient.tr_mul(gradient)).collect();
        (!metrics.is_empty()).then_some(Self { metrics, plates })
    }

    /// The strain of each along this direction.
    pub fn strains(&self, direction: &Vec3) -> impl Iterator<Item = f64> {
        let unit = direction.normalize();
        self.metrics.iter().map(move |metric| unit.dot(&(metric * unit)).sqrt() - 1.0)
    }

    /// How many times as long the candidate with this index makes a direction.
    pub fn stretch(&self, index: usize, direction: &Vec3) -> f64 {
        (direction.dot(&(self.metrics[index] * direction)) / direction.norm_squared()).sqrt()
    }

    /// The direction in which that candidate gives way most: its longest, or for compression its shortest.
    pub fn best_direction(&self, index: usize, loading: Loading) -> Vec3 {
        let [shortest, _, longest] = Spectrum::of(self.metrics[index]).vectors;
        if loading == Loading::Tension { longest } else { shortest }
    }

    /// The greatest strain for tension, and the least for compression.
    pub fn recoverable(&self, direction: &Vec3, loading: Loading) -> f64 {
        let sign = loading.sign();
        sign * self.strains(direction).map(|strain| sign * strain).fold(f64::MIN, f64::max)
    }

    /// The indices of those that give the recoverable strain. Symmetry often makes several tie.
    pub fn favoured(&self, direction: &Vec3, loading: Loading) -> Vec<usize> {
        let best = self.recoverable(direction, loading);
        let tied =
            self.strains(direction).enumerate().filter(|(_, strain)| (strain - best).abs() < 1e-9);
        tied.map(|(index, _)| index).collect()
    }

    /// The mean recoverable strain over all directions. The standard triangle stands for the whole
    /// sphere.
    pub fn mean(&self, loading: Loading) -> f64 {
        const CELLS: u32 = 24;
        let middles = || (0..CELLS).map(|cell| (f64::from(cell) + 0.5) / f64::from(CELLS));
        let (mut sum, mut area) = (0.0, 0.0);
        for (x, share) in middles().flat_map(|x| middles().map(move |share| (x, share))) {
            let direction = Vec3::new(x, share * x, 1.0);
            let solid_angle = x / direction.norm().powi(3);
            sum += solid_angle * self.recoverable(&direction, loading);
            area += solid_angle;
        }
        sum / area
    }
}

/// The recoverable strains along one direction, as signed fractions.
#[derive(Clone, Copy, Debug, Default, serde::Serialize)]
pub struct Strains {
    pub variant_tension: Option<f64>,
    pub variant_compression: Option<f64>,
    pub plate_tension: Option<f64>,
    pub plate_compression: Option<f64>,
}

impl Strains {
    pub fn of(alloy: &Alloy, direction: &Vec3) -> Self {
        let both = |product| {
            let all = Candidates::of(alloy, product);
            [Loading::Tension, Loading::Compression]
                .map(|loading| Some(all.as_ref()?.recoverable(direction, loading)))
        };
        let [[variant_tension, variant_compression], [plate_tension, plate_compression]] =
            [Product::Variant, Product::Plate].map(both);
        Self { variant_tension, variant_compression, plate_tension, plate_compression }
    }

    /// The strain of one variant and that of plates, counted in the direction of the load.
    pub fn giving_way(&self, loading: Loading) -> [Option<f64>; 2] {
        let signed = match loading {
            Loading::Tension => [self.variant_tension, self.plate_tension],
            Loading::Compression => [self.variant_compression, self.plate_compression],
        };
        signed.map(|strain| Some((loading.sign() * strain?).max(0.0)))
    }
}

#[cfg(test)]
mod tests {
    use base::notation::Choice;

    use super::*;
    use crate::alloy::turns;
    use crate::testing::rows;

    fn candidates(name: &str, product: Product) -> Candidates {
        Candidates::of(&Alloy::preset(name).unwrap(), product).unwrap()
    }

    fn random_directions(count: usize) -> Vec<Vec3> {
        let mut random = fastrand::Rng::with_seed(1);
        let in_cube = std::iter::repeat_with(|| Vec3::from_fn(|_, _| 2.0 * random.f64() - 1.0));
        in_cube.filter(|point| point.norm() < 1.0).take(count).collect()
    }

    #[test]
    fn variants_give_the_strains_that_others_have_computed() {
        let rows: Vec<(f64, String, String, f64, f64)> =
            rows(include_str!("../../../../tests/data/strains.csv"));
        assert_eq!(rows.len(), 12);
        for (parent, cell, direction, tension, compression) in rows {
            let numbers = |text: &str| -> Vec<f64> {
                text.split(' ').map(|part| part.parse().unwrap()).collect()
            };
            let [a, b, c, beta] = numbers(&cell)[..] else { panic!("{cell}") };
            let alloy = Alloy::from_lattice(parent, [a, b, c, 90.0, beta, 90.0]).unwrap();
            let variants = Candidates::of(&alloy, Product::Variant).unwrap();
            let along = Vec3::from_vec(numbers(&direction));
            let expected = [(Loading::Tension, tension), (Loading::Compression, -compression)];
            for (loading, percent) in expected {
                let found = 100.0 * variants.recoverable(&along, loading);
                assert!((found - percent).abs() <= 5e-5, "{cell}, [{direction}]: {found}");
            }
        }
    }

    #[test]
    fn ni_ti_has_its_six_known_strains() {
        let known = [(Product::Variant, [9.79, 8.40, 2.68]), (Product::Plate, [5.81, 5.08, 2.68])];
        let directions = [[1.0, 1.0, 1.0], [0.0, 1.0, 1.0], [0.0, 0.0, 1.0]].map(Vec3::from);
        for (product, percents) in known {
            for (direction, percent) in directions.iter().zip(percents) {
                let all = candidates("ni-ti", product);
                let found = 100.0 * all.recoverable(direction, Loading::Tension);
                assert!((found - percent).abs() <= 0.005, "{product:?}, {direction:?}: {found}");
            }
        }
    }

    #[test]
    fn the_map_has_the_symmetry_of_the_cube() {
        for name in ["ni-ti", "cu-al-ni", "fe7pd3", "ni-mn-ga"] {
            for all in Product::ALL.iter().map(|&product| candidates(name, product)) {
                let directions = random_directions(10);
                for (direction, &loading) in directions.iter().zip(Loading::ALL.iter().cycle()) {
                    let own = all.recoverable(direction, loading);
                    for image in turns().iter().flat_map(|&turn| [turn, -turn]) {
                        let found = all.recoverable(&(image * direction), loading);
                        assert!((found - own).abs() < 1e-9, "{name}");
                    }
                }
            }
        }
    }

    #[test]
    fn the_mean_is_that_of_random_directions() {
        let variants = candidates("ni-ti", Product::Variant);
        let directions = random_directions(40_000);
        for &loading in Loading::ALL {
            let sum: f64 =
                directions.iter().map(|direction| variants.recoverable(direction, loading)).sum();
            assert!((sum / 40_000.0 / variants.mean(loading) - 1.0).abs() < 0.003);
        }
    }
}
