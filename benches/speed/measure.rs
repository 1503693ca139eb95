//! Timing, reporting, and running the peers.

use std::error::Error;
use std::process::Command;

use martensite_needles::{Inputs, Parameters, solve};

pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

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

/// Seconds and megabytes. Only a process of its own shows the peak of one job.
pub fn cost_in_a_copy(variable: &str, value: &std::ffi::OsStr) -> Outcome<[f64; 2]> {
    let once = |_| -> Outcome<[Option<f64>; 2]> {
        let output = Command::new(std::env::current_exe()?).env(variable, value).output()?;
        Ok(serde_json::from_slice(&output.stdout)?)
    };
    let runs = (0..5).map(once).collect::<Outcome<Vec<_>>>()?;
    Ok([0, 1].map(|part| median(runs.iter().map(|run| run[part].unwrap_or(f64::NAN)).collect())))
}

/// A line of the process's status on Linux, and NaN elsewhere.
pub fn megabytes(name: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find(|line| line.starts_with(name));
    let kibibytes = line.and_then(|line| line.split_whitespace().nth(1)?.parse::<f64>().ok());
    kibibytes.unwrap_or(f64::NAN) * 1.024e-3
}
