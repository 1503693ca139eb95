//! The keys of an alloy under load.

use crate::alloy::{CELSIUS, DENSITIES, Indices, LatentHeat, TestPoint};
use crate::notation::{Limits, ValueError};
use crate::subject::alloy::keys::is_unset;
use crate::subject::alloy::load_limits::{self, APPLIED, MOST_PATH_POINTS};
use crate::subject::alloy::{LoadOptions, LoadPath, LoopTemperatures};
use crate::subject::{Typed, declare_keys};

declare_keys! {
    LOAD_KEYS: LoadOptions;
    DIRECTION = (Load, "direction", "The load's direction [uvw] in the cube", |d| Slot::Other(&mut d.direction)),
    LOADING = (Load, "loading", "Whether the load pulls or pushes", |d| Slot::Word(&mut d.loading)),
    STRAIN_OF = (Load, "strain-of", "Whose strain the view strain shows", |d| Slot::Word(&mut d.product)),
    MS = (Load, "ms", "Where martensite starts, in °C, or in K if it says so; auto is the alloy's own, or else an example", |d| Slot::Optional(&mut d.measured.temperatures.ms, CELSIUS)),
    MF = (Load, "mf", "The same for where martensite finishes", |d| Slot::Optional(&mut d.measured.temperatures.mf, CELSIUS)),
    AS = (Load, "as", "The same for where austenite starts", |d| Slot::Optional(&mut d.measured.temperatures.r#as, CELSIUS)),
    AF = (Load, "af", "The same for where austenite finishes", |d| Slot::Optional(&mut d.measured.temperatures.af, CELSIUS)),
    LATENT_HEAT = (Load, "latent-heat", "The latent heat; auto is the alloy's own, or else an example", |d| Slot::Other(&mut d.measured.latent_heat)),
    DENSITY = (Load, "density", "The density, for a latent heat in J/g", |d| Slot::Known(&mut d.measured.density, DENSITIES)),
    MEASURED_SLOPE = (Load, "measured-slope", "A slope in MPa/K, in place of the computed one", |d| Slot::Optional(&mut d.measured.slope, load_limits::SLOPE)),
    MEASURED_STRAIN = (Load, "measured-strain", "A recoverable strain in per cent, in place of the computed one", |d| Slot::Optional(&mut d.measured.strain, load_limits::STRAIN)),
    MEASURED_MODULUS = (Load, "measured-modulus", "Young's modulus in GPa; auto is the alloy's own, or else an example", |d| Slot::Optional(&mut d.measured.modulus, load_limits::MODULUS)),
    DETWINNING_STRESS = (Load, "detwinning-stress", "The stress that turns cold twins into one variant", |d| Slot::Known(&mut d.measured.detwinning_stress, load_limits::DETWINNING)),
    TEST_TEMPERATURE = (Load, "test-temperature", "The temperature of the tensile test, in °C", |d| Slot::Optional(&mut d.temperature, CELSIUS)),
    TEST_STRESS = (Load, "test-stress", "The stress under which the specimen is cooled and warmed, in MPa", |d| Slot::Optional(&mut d.stress, APPLIED)),
    LOOP_TEMPERATURES = (Load, "loop-temperatures", "The temperatures whose loops share one chart", |d| Slot::Other(&mut d.loop_temperatures)),
    LOAD_PATH = (Load, "load-path", "The path through temperature and stress that the curves follow", |d| Slot::Other(&mut d.path)),
    CYCLE_PROGRESS = (Load, "cycle-progress", "How far around the cycle its marker is; auto draws none", |d| Slot::Optional(&mut d.cycle_progress, Limits::SHARE)),
}

/// More could not be told apart by their colours.
const MOST_LOOPS: usize = 4;

impl Typed for Indices {
    fn text(&self) -> String {
        self.to_string()
    }

    fn allowed(&self) -> String {
        Self::ALLOWED.to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        Self::parse(text).map(|indices| *self = indices)
    }
}

impl Typed for Option<LatentHeat> {
    fn text(&self) -> String {
        self.map_or_else(|| "auto".to_owned(), |heat| heat.to_string())
    }

    fn allowed(&self) -> String {
        format!("{}; or auto", LatentHeat::ALLOWED)
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = (!is_unset(text)).then(|| LatentHeat::parse(text)).transpose()?;
        Ok(())
    }
}

fn joined(items: impl Iterator<Item = String>) -> String {
    items.reduce(|first, next| first + "; " + &next).unwrap_or_else(|| "auto".to_owned())
}

/// A comma may be a decimal comma, so it separates items only before a space.
fn items<T>(
    text: &str,
    most: usize,
    things: &str,
    read: impl Fn(&str) -> Result<T, ValueError>,
) -> Result<Vec<T>, ValueError> {
    let separated = if text.contains(';') { text.to_owned() } else { text.replace(", ", ";") };
    let items = separated.split(';').map(str::trim).filter(|item| !is_unset(item));
    if items.clone().count() > most {
        return Err(ValueError::too_long(text, most, things));
    }
    items.map(read).collect()
}

impl Typed for LoopTemperatures {
    fn text(&self) -> String {
        joined(self.0.iter().map(f64::to_string))
    }

    fn allowed(&self) -> String {
        "up to four temperatures, such as “20; 40; 60”; or auto".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        items(text, MOST_LOOPS, "temperatures", |item| CELSIUS.parse(item)).map(|all| self.0 = all)
    }
}

impl Typed for LoadPath {
    fn text(&self) -> String {
        joined(self.0.iter().map(|point| format!("{} {}", point.temperature, point.stress)))
    }

    fn allowed(&self) -> String {
        "pairs of °C and MPa, such as “60 0; 60 500; 60 0”; or auto".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        let point = |item: &str| {
            // A word that is a unit belongs to the number before it.
            let is_number =
                |rest: &str| rest.starts_with(|c: char| c.is_ascii_digit() || "+-−.".contains(c));
            let gap = item
                .match_indices([' ', '\t'])
                .find(|(at, gap)| is_number(&item[at + gap.len()..]));
            let (at, _) = gap.ok_or_else(|| {
                ValueError::new(item, "is not a temperature and a stress", self.allowed())
            })?;
            Ok(TestPoint::new(
                CELSIUS.parse(item[..at].trim_end_matches([',', ' ']))?,
                APPLIED.parse(&item[at..])?,
            ))
        };
        self.0 = items(text, MOST_PATH_POINTS, "points", point)?;
        Ok(())
    }
}
