//! The transforming crystal, on a quiet and on a busy machine.

use std::process::{Command, Stdio};

use martensite_needles::probes;
use martensite_needles::probes::Outcome;

use crate::measure::{cost_in_a_copy, median, peer, report, report_growth};

/// The variable that makes a copy of the benchmark run a crystal of this fineness, and print the cost.
pub const FINENESS: &str = "NEEDLES_BENCH_FINENESS";

/// The variable that makes a copy only keep a core busy, until its input is closed.
pub const BUSY: &str = "NEEDLES_BENCH_BUSY";

pub fn transform() -> Outcome {
    let grain: fn(usize) -> Outcome<f64> = |threads| probes::crystal_steps(1.0, threads);
    let specimens = [
        ("grain", "NEEDLES_TRANSFORM_PEER", grain),
        ("plate", "NEEDLES_PLATE_PEER", probes::plate_steps),
    ];
    for (specimen, variable, steps) in specimens {
        let peer = peer(variable, &[])?;
        if let Some(seconds) = peer {
            report("peer", seconds, "");
        }
        for threads in [1, 2] {
            let seconds = median((0..9).map(|_| steps(threads)).collect::<Outcome<_>>()?);
            let ratio = peer.map(|peer| format!("{:.1}× the peer", peer / seconds));
            let name = format!("1,000 steps of a {specimen}, threads: {threads}");
            report(&name, seconds, &ratio.unwrap_or_default());
        }
    }
    let small = cost_in_a_copy(FINENESS, "0.632".as_ref())?;
    let large = cost_in_a_copy(FINENESS, "2".as_ref())?;
    report_growth("the same with 768 × 448 cells", "cells", &small, &large);
    for specimen in ["bar", "polycrystal"] {
        let seconds = median(probes::crystal_frames(specimen)?);
        report(&format!("frame: a running {specimen}"), seconds, "");
    }
    Ok(())
}

pub fn busy() -> Outcome {
    let cores = std::thread::available_parallelism()?.get();
    for rivals in [0, 2 * cores] {
        let mut command = Command::new(std::env::current_exe()?);
        command.env(BUSY, "1").stdin(Stdio::piped());
        let running = (0..rivals).map(|_| command.spawn()).collect::<Result<Vec<_>, _>>()?;
        for fineness in [0.25, 0.6, 1.0, 2.0] {
            let threads = probes::usual_threads(fineness);
            let mut one = 0.0;
            let mut usual = 0.0;
            for _ in 0..11 {
                one += probes::crystal_steps(fineness, 1)? / 11.0;
                usual += probes::crystal_steps(fineness, threads)? / 11.0;
            }
            let name = format!("{rivals} busy processes, fineness {fineness}, threads: {threads}");
            report(&name, usual, &format!("{:.2}× the time of one thread", usual / one));
        }
        for mut rival in running {
            rival.wait()?;
        }
    }
    Ok(())
}
