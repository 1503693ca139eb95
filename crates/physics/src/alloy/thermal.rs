//! What a calorimeter measures of an alloy: its four transformation temperatures and its latent heat.

use base::notation::dimension::{DENSITY, HEAT_PER_MASS, HEAT_PER_VOLUME, TEMPERATURE, split_unit};
use base::notation::{Limits, ValueError};
use serde::{Deserialize, Serialize};

use self::Transition::{Af, As, Mf, Ms};
use super::AlloyError;

/// The range of a temperature, in °C.
pub const CELSIUS: Limits = Limits::new(-273.0, 1500.0).measured_in(&TEMPERATURE);
/// The range of a density, in g/cm³.
pub const DENSITIES: Limits = Limits::new(1.0, 25.0).measured_in(&DENSITY);

/// Ms, Mf, As and Af: where martensite starts and finishes on cooling, and austenite on warming.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Temperatures<T = f64> {
    pub ms: T,
    pub mf: T,
    pub r#as: T,
    pub af: T,
}

impl<T> From<[T; 4]> for Temperatures<T> {
    fn from([ms, mf, r#as, af]: [T; 4]) -> Self {
        Self { ms, mf, r#as, af }
    }
}

impl<T: Copy> Temperatures<T> {
    pub fn all(&self) -> [T; 4] {
        [self.ms, self.mf, self.r#as, self.af]
    }

    pub fn get(&self, transition: Transition) -> T {
        self.all()[transition as usize]
    }
}

/// One of the four transformation temperatures.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum Transition {
    Ms,
    Mf,
    As,
    Af,
}

impl Transition {
    pub const ALL: [Self; 4] = [Ms, Mf, As, Af];

    pub fn symbol(self) -> &'static str {
        ["Ms", "Mf", "As", "Af"][self as usize]
    }
}

/// The pairs of which the first cannot be the warmer.
const ORDER: [[Transition; 2]; 5] = [[Mf, Ms], [As, Af], [Ms, Af], [Mf, As], [Mf, Af]];

/// Round numbers of no particular alloy.
const EXAMPLE: [f64; 4] = [20.0, 5.0, 35.0, 50.0];

impl Temperatures<Option<f64>> {
    /// Fails if those that are known lie in an impossible order.
    pub fn check(&self) -> Result<(), AlloyError> {
        for pair in ORDER {
            if let [Some(first), Some(second)] = pair.map(|transition| self.get(transition))
                && first > second
            {
                return Err(AlloyError::MisorderedTemperatures { pair, celsius: [first, second] });
            }
        }
        Ok(())
    }

    /// All four temperatures, with an example for each that is missing. The examples move along
    /// with the known ones.
    pub fn or_examples(&self) -> Result<Temperatures, AlloyError> {
        self.check()?;
        let mut all = self.all();
        for index in 0..4 {
            // A start pairs with its finish: Ms with Mf, and As with Af.
            let partner = [Mf, Ms, Af, As][index] as usize;
            let anchor = [index, partner, 0, 1, 2, 3]
                .into_iter()
                .find_map(|other| Some((other, all[other]?)));
            let mut value = anchor
                .map_or(EXAMPLE[index], |(other, known)| known + (EXAMPLE[index] - EXAMPLE[other]));
            for pair in ORDER {
                let [low, high] = pair.map(|transition| transition as usize);
                if high == index
                    && let Some(least) = all[low]
                {
                    value = value.max(least);
                }
                if low == index
                    && let Some(most) = all[high]
                {
                    value = value.min(most);
                }
            }
            all[index] = Some(CELSIUS.clamp(value));
        }
        Ok(all.map(Option::unwrap_or_default).into())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub enum LatentHeat {
    /// In J/cm³, which is MPa.
    PerVolume(f64),
    /// In J/g.
    PerMass(f64),
}

impl LatentHeat {
    pub const ALLOWED: &str = "a heat from 0.01 to 5000 in J/cm³, or in J/g if it says so";

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let limits = |dimension| Limits::new(0.01, 5000.0).measured_in(dimension);
        let (number, unit) = split_unit(text);
        if HEAT_PER_MASS.unit(unit).is_some() {
            limits(&HEAT_PER_MASS).parse(text).map(Self::PerMass)
        } else if HEAT_PER_VOLUME.unit(unit).is_some() || unit.is_empty() || number.is_empty() {
            limits(&HEAT_PER_VOLUME).parse(text).map(Self::PerVolume)
        } else {
            let fault = format!("has the unknown unit “{unit:.20}”");
            let expected = "a heat per mass or per volume, such as J/g or J/cm³";
            Err(ValueError::new(text, &fault, expected))
        }
    }

    /// The heat in J/cm³, from the density in g/cm³.
    pub fn per_volume(self, density: Option<f64>) -> Result<f64, AlloyError> {
        match (self, density) {
            (Self::PerVolume(heat), _) => Ok(heat),
            (Self::PerMass(heat), Some(density)) => Ok(heat * density),
            (Self::PerMass(_), None) => Err(AlloyError::NoDensity(self)),
        }
    }
}

impl std::fmt::Display for LatentHeat {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::PerVolume(heat) => write!(f, "{heat} J/cm³"),
            Self::PerMass(heat) => write!(f, "{heat} J/g"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn examples_keep_the_known_temperatures_and_a_possible_order() {
        let choices = [None, Some(-270.0), Some(0.0), Some(3.0), Some(200.0)];
        for number in 0..625 {
            let known =
                Temperatures::from([1, 5, 25, 125].map(|place| choices[number / place % 5]));
            let Ok(filled) = known.or_examples() else {
                assert!(known.check().is_err());
                continue;
            };
            for (known, filled) in known.all().into_iter().zip(filled.all()) {
                assert!(known.is_none_or(|known| known == filled));
            }
            assert_eq!(Temperatures::from(filled.all().map(Some)).check(), Ok(()), "{known:?}");
        }
        let only_ms = Temperatures::from([Some(120.0), None, None, None]);
        assert_eq!(only_ms.or_examples().unwrap().all(), [120.0, 105.0, 135.0, 150.0]);
        let error = Temperatures::from([Some(20.0), Some(30.0), None, None]).check().unwrap_err();
        assert!(error.to_string().starts_with("Mf = 30 °C lies above Ms = 20 °C"));
    }

    #[test]
    fn temperatures_and_heats_are_read_in_their_units() {
        for (text, celsius) in
            [("25", 25.0), ("−10,5 °C", -10.5), ("300 K", 26.85), ("300k", 26.85), ("25℃", 25.0)]
        {
            assert_eq!(CELSIUS.parse(text), Ok(celsius));
        }
        assert!(["77 °R", "-5 K"].iter().all(|text| CELSIUS.parse(text).is_err()));
        let read = |text| LatentHeat::parse(text).unwrap().per_volume(Some(6.5)).unwrap();
        let spellings = ["130", "130 J/cm^3", "20 J/g", "20 kJ/kg", "20 J g⁻¹", "20000 J/kg"];
        assert_eq!(spellings.map(read), [130.0; 6]);
        assert!(["-20", "1100 J/mol", "nan"].iter().all(|text| LatentHeat::parse(text).is_err()));
        let error = LatentHeat::PerMass(20.0).per_volume(None).unwrap_err();
        assert!(error.to_string().contains("density"));
    }
}
