//! What a twin of an alloy gives to the needle.

use super::AlloyOptions;
use crate::alloy::{Alloy, Elasticity, Twin};
use crate::model::{Inputs, Parameters, limits};
use crate::notation::{Limits, format};

impl AlloyOptions {
    /// Gives the needle the δ and θ of the chosen twin. Returns a sentence if θ could not be taken.
    pub fn give_twin(
        &mut self,
        alloy: &Alloy,
        inputs: &mut Inputs,
    ) -> Result<Option<String>, String> {
        let (number, twin) = self.twin(alloy).ok_or("this alloy has no twins")?;
        let ((delta, theta), name) = (Self::needle_of(twin), self.name());
        if !limits::DELTA.contains(delta) {
            let (delta, Limits { min, max, .. }) = (format::short(delta), limits::DELTA);
            return Err(format!(
                "twin {number} of {name} has δ = {delta}, and needles are computed only from δ = {min} to {max}"
            ));
        }
        (inputs.delta, inputs.theta, self.twin) =
            (delta, theta.unwrap_or(inputs.theta), Some(number));
        let why = match twin.fraction() {
            Some(fitting) => format!(
                "fits austenite at θ = {}, which is below the least θ for which needles are computed",
                format::fixed(fitting, 3)
            ),
            None => "has no habit plane".to_owned(),
        };
        Ok(theta.is_none().then(|| format!("Twin {number} {why}, so it sets δ but not θ.")))
    }

    /// Gives the needle the alloy's elastic constants, if it has any. Returns a sentence on whose
    /// constants the needle now has.
    pub fn give_constants(&self, inputs: &mut Inputs) -> String {
        if let Some(own) = self.lattice.elasticity() {
            inputs.material = own.constants;
            return format!("The elastic constants are now those of {}.", own.specimen);
        }
        let kept = Elasticity::preset_with(&inputs.material)
            .map_or("your own".to_owned(), |other| format!("those of {}", other.specimen));
        format!(
            "No elastic constants are known for {}, so the needle's energy uses {kept}.",
            self.name()
        )
    }

    /// The δ of a twin's needle, and its θ if the needle can take that, both as the sliders show them.
    fn needle_of(twin: &Twin) -> (f64, Option<f64>) {
        let theta = twin
            .fraction()
            .map(|theta| format::rounded(theta, 4))
            .filter(|&theta| limits::THETA.contains(theta));
        (format::rounded(twin.delta(), 4), theta)
    }

    /// Names the alloy and its twin, as long as the needle has their δ and θ.
    pub fn origin(&self, alloy: &Alloy, parameters: &Parameters) -> Option<String> {
        let (_, twin) = self.twin.and(self.twin(alloy))?;
        let (delta, theta) = Self::needle_of(twin);
        let what = if theta.is_some() { "δ and θ are those" } else { "δ is that" };
        let (name, twin) = (self.name(), self.twin_in_words(alloy)?);
        (delta == parameters.delta && theta.is_none_or(|theta| theta == parameters.theta))
            .then(|| format!("{what} of {name}, {twin}"))
    }
}
