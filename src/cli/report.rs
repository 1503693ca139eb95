//! A solution for a person at a terminal.

use crate::model::Units;
use crate::notation::Choice;
use crate::solve::{Rival, Solution};
use crate::subject::needle::{parameter_line, readings};

pub(super) fn summary(solution: &Solution, rival: Option<Rival>, units: &Units) -> String {
    let status = solution.status.word();
    let aside =
        if solution.is_converged() { "" } else { " (the numbers are those of the last iterate)" };
    let mut lines = vec![
        parameter_line(&solution.parameters, units),
        format!("{:<22}{status}{aside}", "Status"),
    ];
    if solution.parameters.needle != solution.needle {
        lines.push(format!("{:<22}{}", "Needle", solution.needle.word()));
    }
    lines.extend(readings(solution, units).into_iter().map(|reading| {
        let error = reading.error.map_or_else(String::new, |error| format!("  {error}"));
        format!("{:<22}{}{error}", format!("{} {}", reading.name, reading.symbol), reading.value)
    }));
    lines.extend(
        rival.map(|rival| format!("{} Try --needle {}.", rival.sentence(), rival.needle.word())),
    );
    lines.join("\n") + "\n"
}

pub(super) fn aligned(lines: impl IntoIterator<Item = (&'static str, String)>) -> String {
    lines.into_iter().map(|(name, value)| format!("{name:<22}{value}\n")).collect()
}
