//! Results as JSON.

use base::notation::Choice;
use physics::model::Needle;
use physics::solve::{Rival, Solution};
use physics::study::fit::{self, Extrapolation, PowerLaw};
use physics::study::{Balance, Findings, Study};
use serde_json::{Value, json};

use super::record::{Origin, Record};
use crate::subject::needle::chains;
use crate::subject::{Scene, json_warnings};

/// One solve as a JSON object. `fork_limit` is the twin-boundary energy below which a fork pays.
pub(crate) fn solution(
    scene: &Scene<'_>,
    solution: &Solution,
    rival: Option<Rival>,
    fork_limit: Option<f64>,
) -> Value {
    let units = &scene.options.units;
    let rival = rival.map(|rival| {
        json!({
            "needle": rival.needle.word(),
            "energy": rival.energy,
            "saving": rival.saving,
            "message": rival.sentence(),
        })
    });
    let real_units =
        units.period.map(|period| real_units(solution, period, units.twin_energy, fork_limit));
    // Unlike a point of a study, a single solve keeps its numbers when it fails.
    let has_numbers = true;
    let mut object = json!(Record::new(solution, has_numbers, None));
    object["better_needle"] = json!(rival);
    object["real_units"] = json!(real_units);
    with_origin(object, scene, solution.caveat())
}

fn with_origin(mut object: Value, scene: &Scene<'_>, last_warning: Option<String>) -> Value {
    let origin = Origin::of(scene);
    if let Some(identity) = &origin.identity {
        object["alloy"] = json!(identity);
    }
    object["warnings"] = json!(json_warnings(scene, origin.warnings_with(last_warning)));
    object
}

fn real_units(
    solution: &Solution,
    period: f64,
    twin_energy: Option<f64>,
    fork_limit: Option<f64>,
) -> Value {
    let length = |periods: Option<f64>| periods.map(|periods| periods * period);
    // One GPa·nm is one J/m².
    let per_area = solution.energy * period;
    json!({
        "period_nm": period,
        "twin_energy_mj_per_m2": twin_energy,
        "energy_j_per_m": 1e-9 * per_area * period,
        "energy_mj_per_m2": 1e3 * per_area,
        "needle_length_nm": length(Some(solution.shape.needle_length)),
        "taper_length_nm": length(solution.measures.taper_length),
        "halfway_nm": length(solution.measures.halfway),
        "fork_length_nm": length(solution.measures.fork_length),
        "tip_gap_nm": length(solution.measures.tip_gap),
        "stress_mpa": solution.stress.map(|stress| 1e3 * stress),
        "fork_pays_below_mj_per_m2": fork_limit,
    })
}

pub(crate) fn study(scene: &Scene<'_>, findings: &Findings) -> Value {
    let units = &scene.options.units;
    let chain = |index: usize| &findings.chains[index];
    let balance = Balance::new(findings.solutions(), units);
    let fit = match findings.plan.study {
        Study::Delta => law(PowerLaw::of_length(chain(chains::ONLY))),
        Study::Length => law(PowerLaw::of_energy(chain(chains::LINEARISED))),
        Study::Convergence => json!({
            "down": limits(chain(chains::TRIANGLES_DOWN)),
            "up": limits(chain(chains::TRIANGLES_UP)),
        }),
        Study::Theta | Study::Map => Value::Null,
        Study::Rivals => {
            let [free, reverse] =
                [Needle::Free, Needle::Reverse].map(|kind| findings.chain_of(kind));
            json!({ "crossing": fit::crossing(free, reverse) })
        }
        Study::Fork => json!({
            "period_nm": balance.period,
            "twin_energy_mj_per_m2": balance.twin_energy,
            "best_fork_length": balance.best().map(|best| best.length),
            "is_longest_tried": balance.best().map(|best| best.is_longest_tried),
            "least_period_nm": balance.least_period(),
        }),
    };
    let points: Vec<_> = Record::of_study(scene, findings).collect();
    let message = findings.failure().map(|error| error.to_string()).or(findings.warning());
    let object = json!({
        "study": findings.plan.study.word(),
        "fit": fit,
        "points": points,
        "complete": findings.is_complete(),
        "message": message,
    });
    with_origin(object, scene, message)
}

fn law(law: Option<PowerLaw>) -> Value {
    json!(law.map(|law| json!({ "exponent": law.exponent, "c": law.inverse_factor })))
}

fn limits(levels: &[Solution]) -> Value {
    let limit = |value: fn(&Solution) -> Option<f64>| {
        Extrapolation::new(levels, value)
            .map(|found| json!({ "order": found.order, "limit": found.limit }))
    };
    json!({
        "energy": limit(|level| Some(level.energy)),
        "needle_length": limit(|level| level.shape.length()),
        "paper_energy": limit(Solution::paper_energy),
    })
}
