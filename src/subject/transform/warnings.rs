//! Sentences on what makes the numbers of a run doubtful.

use physics::transform::{GrownPlate, Lag, PlateKind, Setup, Specimen};

const BEHIND_LOAD: &str = "The bar lags far behind this fast pull, so its loop is wider than the material's own. A slow pull by the grip avoids that.";
const BEHIND_TEMPERATURE: &str = "The crystal lags far behind this fast change of temperature, so it seems to transform later than it would.";
const BEHIND_BOTH: &str = "The bar lags far behind this fast pull and this fast change of temperature, so its loops are wider than the material's own.";

pub(super) fn lag_in_words(lag: Lag) -> Option<&'static str> {
    match (lag.behind_load, lag.behind_temperature) {
        (true, true) => Some(BEHIND_BOTH),
        (true, false) => Some(BEHIND_LOAD),
        (false, true) => Some(BEHIND_TEMPERATURE),
        (false, false) => None,
    }
}

/// Why the readings describe no single twinned plate, if they do not.
pub(super) fn plate_remark(plate: GrownPlate, setup: &Setup) -> Option<&'static str> {
    Some(match (plate.kind, setup.section()?.fraction) {
        (PlateKind::Twinned, _) => return None,
        (PlateKind::NotAcross, _) => {
            "No plate reaches across the crystal, so there is nothing to measure."
        }
        (PlateKind::Several, _) => {
            "More than one plate has grown, so the angle and the volume fraction θ describe no single plate."
        }
        (PlateKind::AtEnds, _) => {
            "The martensite touches the held ends, so the angle and the volume fraction θ describe no free plate."
        }
        (PlateKind::Untwinned, ..0.03) => {
            "λ₂ is nearly 1, so this plate fits the austenite with no twins."
        }
        (PlateKind::Untwinned, _) => {
            "This plate has no twins: in a plate so thin, their boundaries would cost more than they save."
        }
    })
}

/// A green layer must be this many cells thick, or the walls take up most of its needle.
const MIN_LAYER_CELLS: f64 = 9.0;

/// Why a grown needle says nothing about the optimiser's, if its grid is too coarse.
pub(super) fn coarse_remark(setup: &Setup) -> Option<&'static str> {
    (setup.specimen == Specimen::Interface && setup.layer_cells() < MIN_LAYER_CELLS).then_some(
        "The grid is too coarse for a layer this thin, so the grown needle's taper cannot be trusted. Raise the fineness.",
    )
}

/// Sentences on what makes a run's numbers doubtful.
pub(crate) fn run_warnings(
    lag: Lag,
    plate: Option<GrownPlate>,
    setup: &Setup,
) -> Vec<&'static str> {
    let measured = plate.filter(|plate| plate.measures.is_some());
    lag_in_words(lag)
        .into_iter()
        .chain(measured.and_then(|plate| plate_remark(plate, setup)))
        .chain(coarse_remark(setup))
        .collect()
}
