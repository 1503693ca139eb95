//! A solution for a person at a terminal.

use base::notation::Choice;
use physics::solve::{Rival, Solution};

use crate::subject::needle::{fork_reading, fork_verdict, parameter_line, readings};
use crate::subject::{Scene, View};

/// `fork_limit` is the twin-boundary energy below which a fork pays.
pub(super) fn summary(
    scene: &Scene<'_>,
    solution: &Solution,
    rival: Option<Rival>,
    fork_limit: Option<f64>,
) -> String {
    let units = &scene.options.units;
    let status = solution.status.word();
    let aside =
        if solution.is_converged() { "" } else { " (the numbers are those of the last iterate)" };
    let mut lines = vec![parameter_line(&solution.parameters, units)];
    lines.extend(View::default().origin(scene));
    lines.push(format!("{:<22}{status}{aside}", "Status"));
    if solution.parameters.needle != solution.needle {
        lines.push(format!("{:<22}{}", "Needle", solution.needle.word()));
    }
    let mut readings = readings(solution, units);
    if fork_limit.is_some() {
        let last_elastic = readings.iter().rposition(|reading| reading.rests_on_constants);
        readings.insert(last_elastic.map_or(0, |last| last + 1), fork_reading(fork_limit));
    }
    for reading in readings {
        let name = format!("{} {}", reading.name, reading.symbol);
        let error = reading.error.map_or_else(String::new, |error| format!("  {error}"));
        let is_example = reading.rests_on_constants && scene.options.has_example_needle();
        let example = if is_example { "  (example)" } else { "" };
        lines.push(format!("{name:<22}{}{error}{example}", reading.value));
    }
    lines.extend(fork_limit.and_then(|limit| fork_verdict(limit, units)));
    lines.extend(
        rival.map(|rival| format!("{} Try --needle {}.", rival.sentence(), rival.needle.word())),
    );
    lines.join("\n") + "\n"
}

pub(super) fn aligned(lines: impl IntoIterator<Item = (&'static str, String)>) -> String {
    lines.into_iter().map(|(name, value)| format!("{name:<22}{value}\n")).collect()
}
