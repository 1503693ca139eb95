//! The keys of an alloy under load.

use base::notation::dimension::split_unit;
use base::notation::{Limits, ValueError, parse_number};
use physics::alloy::{CELSIUS, DENSITIES, Indices, TestPoint};

use crate::subject::alloy::keys::is_unset;
use crate::subject::alloy::load_limits::{self, APPLIED, MAX_PATH_POINTS};
use crate::subject::alloy::{LoadOptions, LoadPath, LoopTemperatures};
use crate::subject::{Typed, declare_keys};

declare_keys! {
    LOAD_KEYS: LoadOptions;
    DIRECTION = (Load, "direction", "The load's direction [uvw] in the cube", |d| Slot::Other(&mut d.direction))
        => Widget::new("Direction [uvw]", "The direction of the load, in the axes of the austenite's cube.").wide(6.0),
    LOADING = (Load, "loading", "Whether the load pulls or pushes", |d| Slot::Word(&mut d.loading))
        => Widget::new("Tension or compression", "Whether the load pulls or pushes."),
    STRAIN_OF = (Load, "strain-of", "Whose strain the view strain shows", |d| Slot::Word(&mut d.product))
        => Widget::new("Plates or one variant", "Twinned plates are what forms under load. One variant is what remains if they then lose their twins."),
    MS = (Measured, "ms", "Where martensite starts, in °C, or in K if it says so; auto is the alloy's own, or else an example", |d| Slot::Optional(&mut d.measured.temperatures.ms, CELSIUS))
        => Widget::new("Ms / °C", "Where martensite starts on cooling. Add K for kelvins."),
    MF = (Measured, "mf", "The same for where martensite finishes", |d| Slot::Optional(&mut d.measured.temperatures.mf, CELSIUS))
        => Widget::new("Mf / °C", "Where martensite finishes on cooling. Add K for kelvins."),
    AS = (Measured, "as", "The same for where austenite starts", |d| Slot::Optional(&mut d.measured.temperatures.r#as, CELSIUS))
        => Widget::new("As / °C", "Where austenite starts on warming. Add K for kelvins."),
    AF = (Measured, "af", "The same for where austenite finishes", |d| Slot::Optional(&mut d.measured.temperatures.af, CELSIUS))
        => Widget::new("Af / °C", "Where austenite finishes on warming. Add K for kelvins."),
    LATENT_HEAT = (Measured, "latent-heat", "The latent heat; auto is the alloy's own, or else an example", |d| Slot::Other(&mut d.measured.latent_heat))
        => Widget::new("Latent heat", "The heat that the transformation gives off. In J/g it also needs the density.").wide(7.0),
    DENSITY = (Measured, "density", "The density, for a latent heat in J/g", |d| Slot::Known(&mut d.measured.density, DENSITIES))
        => Widget::new("Density / g/cm³", "It turns a latent heat in J/g into one per volume."),
    MEASURED_SLOPE = (Measured, "measured-slope", "A slope in MPa/K, in place of the computed one", |d| Slot::Optional(&mut d.measured.slope, load_limits::SLOPE))
        => Widget::new("Slope / MPa/K", "How fast the plateau of your specimen rises with the temperature."),
    MEASURED_STRAIN = (Measured, "measured-strain", "A recoverable strain in per cent, in place of the computed one", |d| Slot::Optional(&mut d.measured.strain, load_limits::STRAIN))
        => Widget::new("Strain / %", "The recoverable strain of your specimen, such as a wire."),
    MEASURED_MODULUS = (Measured, "measured-modulus", "Young's modulus in GPa; auto is the alloy's own, or else an example", |d| Slot::Optional(&mut d.measured.modulus, load_limits::MODULUS))
        => Widget::new("Modulus / GPa", "Young's modulus of your specimen."),
    ORIENTING_STRESS = (Measured, "orienting-stress", "The stress σ₀ under which new martensite takes 63 % of its full strain, in MPa; auto is an example", |d| Slot::Optional(&mut d.measured.orienting_stress, APPLIED))
        => Widget::new("Orienting σ₀ / MPa", "Martensite that forms under this stress takes 63 % of its full strain."),
    DETWINNING_STRESS = (Load, "detwinning-stress", "The stress that turns cold twins into one variant", |d| Slot::Known(&mut d.measured.detwinning_stress, load_limits::DETWINNING))
        => Widget::new("Detwinning / MPa", "The stress that turns cold twins into one variant. A grey value is only an example."),
    TEST_TEMPERATURE = (Load, "test-temperature", "The temperature of the tensile test, in °C", |d| Slot::Optional(&mut d.temperature, CELSIUS))
        => Widget::new("Test temperature / °C", "The temperature at which the specimen is loaded and unloaded."),
    TEST_STRESS = (Load, "test-stress", "The stress under which the specimen is cooled and warmed, in MPa", |d| Slot::Optional(&mut d.stress, APPLIED))
        => Widget::new("Fixed stress / MPa", "The stress under which the specimen is cooled and warmed."),
    LOOP_TEMPERATURES = (Load, "loop-temperatures", "The temperatures whose loops share one chart", |d| Slot::Other(&mut d.loop_temperatures))
        => Widget::new("Several / °C", "The temperatures whose loops share one chart.").wide(9.0),
    LOAD_PATH = (Load, "load-path", "The path through temperature and stress that the curves follow", |d| Slot::Other(&mut d.path))
        => Widget::new("Clear the path", "Start again from warm austenite with no load."),
    CYCLE_PROGRESS = (Load, "cycle-progress", "How far around the cycle its marker is; auto draws none", |d| Slot::Optional(&mut d.cycle_progress, Limits::SHARE))
        => Widget::new("Around the cycle", "Moves a marker along the curve.").wide(3.6).decimals(2).slider(Even(0.005)),
}

/// The most loops in one chart. More could not be told apart by their colours.
const MAX_LOOPS: usize = 4;

impl Typed for Indices {
    fn text(&self) -> String {
        self.to_string()
    }

    fn allowed(&self) -> String {
        Self::ALLOWED.to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = Self::parse(text)?;
        Ok(())
    }
}

fn joined(items: impl Iterator<Item = String>) -> String {
    items.reduce(|first, next| first + "; " + &next).unwrap_or_else(|| "auto".to_owned())
}

/// The numbers in `text` that spaces set apart. A word that is a unit stays with the number before it.
fn quantities(text: &str) -> Vec<&str> {
    let is_start = |&at: &usize| {
        let after = &text[at + 1..];
        let is_exponent = text[..at].ends_with(['-', '−', '–']);
        after.starts_with(|c: char| c.is_ascii_digit() || "+-−–.".contains(c)) && !is_exponent
    };
    let gaps = text.match_indices([' ', '\t']).map(|(at, _)| at).filter(is_start);
    let ends: Vec<_> = [0].into_iter().chain(gaps).chain([text.len()]).collect();
    let parts = ends.array_windows().map(|&[from, to]| text[from..to].trim().trim_end_matches(','));
    parts.filter(|part| !is_unset(part)).collect()
}

/// Whether the commas of a list are decimal ones, as in “20,5” and “20,25 40,25”, but not in “20,40”.
fn has_decimal_commas(text: &str) -> Result<bool, ValueError> {
    let numbers = quantities(text);
    if text.contains(';') || (numbers.len() > 1 && !text.contains(", ")) {
        return Ok(true);
    }
    let halves = |number: &&str| {
        let (before, after) = split_unit(number).0.split_once(',')?;
        Some((parse_number(before), after.to_owned()))
    };
    let halves: Vec<_> = numbers.iter().filter_map(halves).collect();
    match &halves[..] {
        // A list usually rises, so “263,15” is more likely one number.
        [(Some(before), after)]
            if after.len() == 2
                && after.parse().is_ok_and(|after: u8| f64::from(after) < *before) =>
        {
            Err(ValueError::new(
                text,
                "could be one temperature or two",
                "a decimal point, or a semicolon between the two",
            ))
        }
        _ => Ok(halves.iter().all(|(_, after)| after.len() == 1)),
    }
}

impl Typed for LoopTemperatures {
    fn text(&self) -> String {
        joined(self.0.iter().map(f64::to_string))
    }

    fn allowed(&self) -> String {
        "up to four temperatures, such as “20; 40; 60”; or auto".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        let separator = if has_decimal_commas(text)? { ';' } else { ',' };
        let items: Vec<_> = text.split(separator).flat_map(quantities).collect();
        if items.len() > MAX_LOOPS {
            return Err(ValueError::too_long(text, MAX_LOOPS, "temperatures"));
        }
        self.0 = CELSIUS.parse_all(&items)?;
        Ok(())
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
        let separator = if text.contains(';') { ";" } else { ", " };
        let mut temperatures = Vec::new();
        let mut stresses = Vec::new();
        for item in text.split(separator).filter(|item| !is_unset(item)) {
            let [temperature, stress] = quantities(item)[..] else {
                let fault = "is not a temperature and a stress";
                return Err(ValueError::new(item, fault, self.allowed()));
            };
            temperatures.push(temperature);
            stresses.push(stress);
        }
        if temperatures.len() > MAX_PATH_POINTS {
            return Err(ValueError::too_long(text, MAX_PATH_POINTS, "points"));
        }
        let points =
            CELSIUS.parse_all(&temperatures)?.into_iter().zip(APPLIED.parse_all(&stresses)?);
        self.0 = points.map(|(temperature, stress)| TestPoint::new(temperature, stress)).collect();
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_list_of_temperatures_is_split_as_it_was_meant_and_shares_its_unit() {
        let read = |text| {
            let mut list = LoopTemperatures::default();
            list.set(text).map(|()| list.0)
        };
        for text in ["20,40", "20, 40", "20 40", "20;40 °C", "293.15,313.15 K", "68 °F; 40 °C"] {
            assert_eq!(read(text), Ok(vec![20.0, 40.0]), "{text}");
        }
        assert_eq!(read("300; 320; 340 K"), Ok(vec![26.85, 46.85, 66.85]));
        assert_eq!(read("0,5,10"), Ok(vec![0.0, 5.0, 10.0]));
        assert_eq!([read("20,5"), read("20,25;")], [Ok(vec![20.5]), Ok(vec![20.25])]);
        assert_eq!(read("–20,5 40,5"), Ok(vec![-20.5, 40.5]));
        assert_eq!(read("293,15 313,15 K"), Ok(vec![20.0, 40.0]));
        assert!(read("263,15 K").unwrap_err().to_string().contains("one temperature or two"));
        assert!(read("300 K; 20 °C; 40").unwrap_err().to_string().contains("“40” has no unit"));

        let mut path = LoadPath::default();
        path.set("333.15 0; 333.15 K 0.5 GPa").unwrap();
        assert_eq!(path.0, [TestPoint::new(60.0, 0.0), TestPoint::new(60.0, 500.0)]);
    }

    #[test]
    fn a_direction_may_name_the_austenite_but_no_other_phase() {
        for text in ["[011]B2", "[0 1 1]_B2", "<011>A", "[011]β₁"] {
            assert_eq!(Indices::parse(text), Indices::parse("0 1 1"), "{text}");
        }
        assert_eq!(Indices::parse("[1–10]"), Indices::parse("1 -1 0"));
        for text in ["[011]B19′", "[011]M"] {
            assert!(Indices::parse(text).is_err(), "{text}");
        }
    }
}
