//! Timing, reporting, and running the peers.

use std::process::Command;

use martensite_needles::probes::Outcome;
use martensite_needles::{Inputs, Parameters, solve};

pub fn case(change: impl FnOnce(&mut Inputs)) -> Outcome<Parameters> {
    Ok(Parameters::default().with(change)?)
}

pub fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

pub fn cold(parameters: &Parameters, count: usize) -> f64 {
    median((0..count).map(|_| solve(parameters).seconds).collect())
}

pub fn report(what: &str, seconds: f64, ratio: &str) {
    println!("{what:<52} {:>9.2} ms   {ratio}", 1e3 * seconds);
}

pub fn peer(variable: &str, case: &[(&str, &str)]) -> Outcome<Option<f64>> {
    let Ok(command) = std::env::var(variable) else { return Ok(None) };
    let once = |_| -> Outcome<f64> {
        let output =
            Command::new("sh").args(["-c", &command]).envs(case.iter().copied()).output()?;
        let answer: serde_json::Value = serde_json::from_slice(&output.stdout)?;
        Ok(answer["seconds"].as_f64().ok_or("the peer printed no seconds")?)
    };
    Ok(Some(median((0..5).map(once).collect::<Outcome<_>>()?)))
}

pub struct Cost {
    seconds: f64,
    /// The peak of memory. It is NaN where the system does not tell it.
    megabytes: f64,
}

/// The cost of one job. Only a process of its own shows its peak.
pub fn cost_in_a_copy(variable: &str, value: &std::ffi::OsStr) -> Outcome<Cost> {
    let once = |_| -> Outcome<(f64, Option<f64>)> {
        let output = Command::new(std::env::current_exe()?).env(variable, value).output()?;
        Ok(serde_json::from_slice(&output.stdout)?)
    };
    let runs = (0..5).map(once).collect::<Outcome<Vec<_>>>()?;
    Ok(Cost {
        seconds: median(runs.iter().map(|&(seconds, _)| seconds).collect()),
        megabytes: median(runs.iter().map(|(_, peak)| peak.unwrap_or(f64::NAN)).collect()),
    })
}

/// Reports the cost of a `large` job against that of a `small` one, with a tenth of its `parts`.
pub fn report_growth(what: &str, parts: &str, small: &Cost, large: &Cost) {
    let time = large.seconds / small.seconds;
    let memory = large.megabytes / small.megabytes;
    let times = format!("{time:.1}× the time of a tenth of the {parts}");
    let ratio = format!("{times}, and {memory:.1}× the memory: {:.0} MB", large.megabytes);
    report(what, large.seconds, &ratio);
}

/// A line of the process's status on Linux, and NaN elsewhere.
pub fn megabytes(name: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find(|line| line.starts_with(name));
    let kibibytes = line.and_then(|line| line.split_whitespace().nth(1)?.parse::<f64>().ok());
    kibibytes.unwrap_or(f64::NAN) * 1.024e-3
}
