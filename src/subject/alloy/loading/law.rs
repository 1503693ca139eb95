//! The law of the chosen alloy, from its own numbers, the user's, and examples for the rest.

use base::notation::{Choice, format, listed};
use physics::alloy::{
    Alloy, AlloyError, LatentHeat, Law, Loading, Strains, Temperatures, Transition,
    direction_indices, kelvins_per_mpa, slope,
};

use crate::subject::Scene;
use crate::subject::alloy::{AlloyOptions, Measurements};

/// A latent heat of no particular alloy, in J/cm³.
const EXAMPLE_HEAT: f64 = 130.0;
/// A Young's modulus of no particular alloy, in GPa.
const EXAMPLE_MODULUS: f64 = 70.0;
/// A σ₀ of no particular alloy, in MPa.
const EXAMPLE_ORIENTING_STRESS: f64 = 100.0;

#[derive(Clone, Copy, Debug, PartialEq)]
enum Origin {
    Typed,
    Own,
    Example,
}

/// A number that the law uses.
#[derive(Clone, Copy, Debug)]
enum Quantity {
    Temperature(Transition),
    LatentHeat,
    Slope,
    Strain,
    Modulus,
    OrientingStress,
}

impl Quantity {
    fn name(self) -> &'static str {
        match self {
            Self::Temperature(transition) => transition.symbol(),
            Self::LatentHeat => "the latent heat",
            Self::Slope => "the slope",
            Self::Strain => "the strain",
            Self::Modulus => "Young's modulus",
            Self::OrientingStress => "the orienting stress",
        }
    }

    fn bears_on(self, chart: Chart) -> bool {
        chart == Chart::Strain || !matches!(self, Self::Modulus | Self::OrientingStress)
    }
}

/// What is drawn from the law. Young's modulus and σ₀ shape only the curves of strain.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Chart {
    Diagram,
    Strain,
}

/// What the reader of a chart must be told.
pub(crate) struct Caveats {
    /// A sentence on the values that are assumed. That is no fault, and so only gets a quiet note.
    pub assumptions: Option<String>,
    pub doubts: Vec<String>,
}

impl Caveats {
    pub fn sentences(self) -> Vec<String> {
        self.assumptions.into_iter().chain(self.doubts).collect()
    }
}

#[derive(Clone, Debug)]
pub(crate) struct FittedLaw {
    pub law: Law,
    /// The latent heat in J/cm³. It is `None` if a measured slope stands in for it.
    pub latent_heat: Option<f64>,
    /// The strain of martensite that has lost its twins.
    pub detwinned_strain: f64,
    origins: Vec<(Quantity, Origin)>,
    alloy_name: String,
    remarks: Vec<String>,
}

impl FittedLaw {
    pub fn of(scene: &Scene<'_>) -> Option<Result<Self, AlloyError>> {
        let options = &scene.options.alloy;
        let alloy = scene.results.alloy()?;
        Some(Self::new(options, alloy, options.load.loading))
    }

    /// The law of this lattice with none of the user's numbers.
    pub fn of_examples(alloy: &Alloy) -> Option<Self> {
        Self::new(&AlloyOptions::default(), alloy, Loading::Tension).ok()
    }

    /// Why the measured values give no law, if they give none.
    pub fn refusal(options: &AlloyOptions) -> Option<AlloyError> {
        Self::new(options, &options.lattice.analyse().ok()?, options.load.loading).err()
    }

    fn new(options: &AlloyOptions, alloy: &Alloy, loading: Loading) -> Result<Self, AlloyError> {
        let typed = &options.load.measured;
        let direction = options.load.direction.0;
        let record = options.lattice.is_preset().then(|| options.lattice.preset.record());
        let mut origins = Vec::new();
        let mut remarks = Vec::new();
        let mut choose = |quantity, typed: Option<f64>, own: Option<f64>| {
            let origin = match (typed, own) {
                (Some(_), _) => Origin::Typed,
                (None, Some(_)) => Origin::Own,
                (None, None) => Origin::Example,
            };
            origins.push((quantity, origin));
            typed.or(own)
        };
        let own = record
            .and_then(|record| record.temperatures.as_ref())
            .map(|known| known.celsius)
            .unwrap_or_default();
        let known = Transition::ALL.map(|which| {
            choose(Quantity::Temperature(which), typed.temperatures.get(which), own.get(which))
        });
        let temperatures = Temperatures::from(known).or_examples()?;

        let heat = typed.latent_heat.map(|heat| heat.per_volume(typed.density)).transpose()?;
        let own_heat =
            record.and_then(|record| record.latent_heat.as_ref()).map(|known| known.joules_per_cm3);
        let latent_heat = match typed.slope {
            Some(_) => None,
            None => Some(choose(Quantity::LatentHeat, heat, own_heat).unwrap_or(EXAMPLE_HEAT)),
        };
        for (quantity, value) in [(Quantity::Slope, typed.slope), (Quantity::Strain, typed.strain)]
        {
            if value.is_some() {
                choose(quantity, value, None);
            }
        }
        let of_constants =
            || options.material().checked().map(|constants| constants.young_along(&direction));
        let has_typed = options.constants != [None; 3];
        let has_own = options.lattice.elasticity().is_some();
        let from_typed = match typed.modulus {
            None if has_typed => Some(of_constants()?),
            modulus => modulus,
        };
        let from_own = if has_own && !has_typed { Some(of_constants()?) } else { None };
        let modulus = choose(Quantity::Modulus, from_typed, from_own).unwrap_or(EXAMPLE_MODULUS);
        let orienting_stress = choose(Quantity::OrientingStress, typed.orienting_stress, None)
            .unwrap_or(EXAMPLE_ORIENTING_STRESS);

        let [variant, plate] = Strains::of(alloy, &direction).giving_way(loading);
        let measured_strain = typed.strain.map(|percent| percent / 100.0);
        let strain = measured_strain.or(plate).or(variant).unwrap_or_default();
        let shift =
            latent_heat.map(|heat| kelvins_per_mpa(temperatures.ms, temperatures.af, strain, heat));
        let kelvins_per_mpa = typed.slope.map(f64::recip).or(shift).unwrap_or_default();
        if measured_strain.or(plate).is_none() {
            remarks.push(
                "This alloy has no habit plane, so the law takes the strain of one variant."
                    .to_owned(),
            );
        }
        if slope(kelvins_per_mpa).is_none() {
            remarks.push(format!(
                "Along {}, no martensite gives way to {}, so this load makes none.",
                direction_indices(&direction),
                loading.word()
            ));
        }
        if typed.slope.is_some() && typed.latent_heat.is_some() {
            remarks.push("The measured slope is used, so the latent heat is not.".to_owned());
        }
        if typed.density.is_some() && !matches!(typed.latent_heat, Some(LatentHeat::PerMass(_))) {
            remarks
                .push("The density is not used, since the latent heat is not in J/g.".to_owned());
        }
        let modulus = 1e3 * modulus;
        Ok(Self {
            law: Law { temperatures, kelvins_per_mpa, strain, orienting_stress, modulus },
            latent_heat,
            detwinned_strain: measured_strain.or(variant).unwrap_or_default(),
            origins,
            alloy_name: options.name(),
            remarks,
        })
    }

    /// The names of the quantities that have this origin and bear on this chart.
    fn names_from(&self, wanted: Origin, chart: Chart) -> Vec<&'static str> {
        let used = self.origins.iter().filter(|(quantity, _)| quantity.bears_on(chart));
        used.filter(|(_, origin)| *origin == wanted).map(|(quantity, _)| quantity.name()).collect()
    }

    /// The value that the law has taken for a quantity, with its unit.
    fn value_in_words(&self, quantity: Quantity) -> String {
        let Law { temperatures, modulus, orienting_stress, strain, kelvins_per_mpa } = self.law;
        let (value, unit) = match quantity {
            Quantity::Temperature(transition) => (temperatures.get(transition), "°C"),
            Quantity::LatentHeat => (self.latent_heat.unwrap_or_default(), "J/cm³"),
            Quantity::Slope => (kelvins_per_mpa.recip(), "MPa/K"),
            Quantity::Strain => (100.0 * strain, "%"),
            Quantity::Modulus => (modulus / 1e3, "GPa"),
            Quantity::OrientingStress => (orienting_stress, "MPa"),
        };
        format!("{}\u{a0}{unit}", format::short(value))
    }

    /// What is assumed, and what is doubtful, such as numbers from different specimens. The caller may
    /// have a `further` assumption, as its name and its value.
    pub fn caveats(&self, chart: Chart, further: Option<(&'static str, String)>) -> Caveats {
        let typed = self.names_from(Origin::Typed, chart);
        let own = self.names_from(Origin::Own, chart);
        let mut assumed = Vec::new();
        for &(quantity, origin) in &self.origins {
            if origin == Origin::Example && quantity.bears_on(chart) {
                assumed.push((quantity.name(), self.value_in_words(quantity)));
            }
        }
        assumed.extend(further);
        let assumptions = match &assumed[..] {
            [] => None,
            [(name, value)] => {
                Some(format!("{} is assumed to be {value}.", format::capitalised(name)))
            }
            _ => {
                let parts: Vec<_> =
                    assumed.iter().map(|(name, value)| format!("{name} ({value})")).collect();
                Some(format!(
                    "These values are assumed: {}.",
                    listed(parts.iter().map(String::as_str))
                ))
            }
        };
        let mixed = (!typed.is_empty() && !own.is_empty()).then(|| {
            format!(
                "This mixes specimens: you have set {}, and {} gives {}.",
                listed(typed),
                self.alloy_name,
                listed(own)
            )
        });
        let doubts = mixed.into_iter().chain(self.remarks.iter().cloned()).collect();
        Caveats { assumptions, doubts }
    }
}

/// C in MPa/K unless it would rest on an example, and sentences on what makes it doubtful.
pub(crate) fn slope_in_tension(
    options: &AlloyOptions,
    alloy: &Alloy,
) -> Result<(Option<f64>, Vec<String>), AlloyError> {
    let mut options = options.clone();
    // The slope needs no elastic constants, so none can stand in its way.
    options.constants = [None; 3];
    let mut fitted = FittedLaw::new(&options, alloy, Loading::Tension)?;
    let is_measured = fitted.latent_heat.is_none();
    fitted.origins.retain(|(quantity, _)| match quantity {
        Quantity::Slope => true,
        Quantity::Temperature(Transition::Ms | Transition::Af)
        | Quantity::LatentHeat
        | Quantity::Strain => !is_measured,
        _ => false,
    });
    let missing = fitted.names_from(Origin::Example, Chart::Diagram);
    if missing.is_empty() {
        return Ok((
            slope(fitted.law.kelvins_per_mpa),
            fitted.caveats(Chart::Diagram, None).sentences(),
        ));
    }
    let is_wanted = options.load.measured != Measurements::default();
    let doubt = is_wanted.then(|| format!("The slope also needs {}.", listed(missing)));
    Ok((None, doubt.into_iter().collect()))
}
