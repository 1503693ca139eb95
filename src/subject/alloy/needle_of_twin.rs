//! What a twin of an alloy gives to the needle.

use base::notation::format;
use physics::alloy::{Alloy, Twin};
use physics::model::{Parameters, limits};

use super::{AlloyOptions, SelectionError};

/// A twin's δ is given to the needle to these digits. E goes as δ³, so fewer would cost more than
/// the mesh does.
const ALLOY_DIGITS: usize = 5;

/// The digits that suffice for θ, and for a δ that the paper's material only borrows.
const USUAL_DIGITS: usize = 4;

/// The δ and θ of a twin's needle.
pub(crate) struct TwinValues {
    pub delta: f64,
    /// The fitting θ. It is `None` unless the twin fits austenite at a θ that the needle can take.
    pub theta: Option<f64>,
}

impl TwinValues {
    /// The values for a needle that is made of the alloy.
    pub fn for_alloy(twin: &Twin) -> Self {
        Self::rounded(twin, ALLOY_DIGITS)
    }

    /// The values for a needle of the paper's material.
    pub fn for_paper(twin: &Twin) -> Self {
        Self::rounded(twin, USUAL_DIGITS)
    }

    fn rounded(twin: &Twin, digits: usize) -> Self {
        let theta = twin.fraction().map(|theta| format::rounded(theta, USUAL_DIGITS));
        Self {
            delta: format::rounded(twin.delta(), digits),
            theta: theta.filter(|&theta| limits::THETA.contains(theta)),
        }
    }
}

impl AlloyOptions {
    /// The chosen twin and its number, or why there is none.
    pub fn chosen_twin(&self) -> Result<(u32, Twin), SelectionError> {
        // A needle has no use for the habit plane and the variant, so those must not stand in its way.
        let alloy = Self { habit: 1, variant: 1, ..self.clone() }.analyse()?;
        let (number, twin) =
            self.twin(&alloy).ok_or_else(|| SelectionError::NoTwins { alloy: self.name() })?;
        Ok((number, twin.clone()))
    }

    /// Why a twin has no needle, if its δ is out of range.
    pub fn refusal_of_twin(&self, number: u32, twin: &Twin) -> Option<SelectionError> {
        (!limits::DELTA.contains(twin.delta())).then(|| SelectionError::NoNeedle {
            alloy: self.name(),
            twin: number,
            delta: TwinValues::for_paper(twin).delta,
        })
    }

    /// Names the alloy and its twin. For the paper's material it does so only as long as the needle
    /// has their δ and θ.
    pub fn origin(&self, alloy: &Alloy, parameters: &Parameters) -> Option<String> {
        let (_, twin) = self.twin(alloy)?;
        let name = format!("{}, {}", self.name(), self.twin_in_words(alloy)?);
        if parameters.is_alloy() {
            return Some(match other_delta(twin, parameters) {
                Some(own) => format!("{name}, but not at its own δ = {}", format::short(own)),
                None => name,
            });
        }
        let theta = TwinValues::for_paper(twin).theta;
        let has_its_values = self.twin.is_some()
            && other_delta(twin, parameters).is_none()
            && theta.is_none_or(|theta| theta == parameters.theta);
        let what = if theta.is_some() { "δ and θ are those" } else { "δ is that" };
        has_its_values.then(|| format!("{what} of {name}"))
    }
}

/// The twin's own δ, if the needle has another.
pub(crate) fn other_delta(twin: &Twin, parameters: &Parameters) -> Option<f64> {
    let own = TwinValues::for_paper(twin).delta;
    let has_own = parameters.delta == own || parameters.delta == TwinValues::for_alloy(twin).delta;
    if has_own { None } else { Some(own) }
}

/// A sentence on why a twin gives the needle no θ.
pub(crate) fn lack_of_theta(number: u32, twin: &Twin) -> String {
    let why = match twin.fraction() {
        Some(fitting) => format!(
            "fits austenite at θ = {}, which is below the least θ for which needles are computed",
            format::fixed(fitting, 3)
        ),
        None => "has no habit plane".to_owned(),
    };
    format!("Twin {number} {why}, so it sets δ but not θ.")
}
