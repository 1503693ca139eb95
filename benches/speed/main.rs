//! Speed and memory, as ratios within one run. `docs/performance.md` explains them.
//!
//! `cargo bench -- WORD` runs only the parts whose name has that word. `benches/peers/README.md` lists
//! the variables that name the programs to compare with.

mod crystal;
mod measure;
mod program;
mod solvers;

use std::path::Path;

use martensite_needles::probes;
use martensite_needles::probes::Outcome;

use crate::measure::megabytes;

/// The program's own allocator.
#[cfg(target_os = "linux")]
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> Outcome {
    if std::env::var_os(crystal::BUSY).is_some() {
        let listener = std::thread::spawn(|| std::io::read_to_string(std::io::stdin()));
        while !listener.is_finished() {}
        return Ok(());
    }
    if let Some(path) = std::env::var_os(program::PICTURE) {
        let before = megabytes("VmRSS");
        let seconds = probes::open_picture(Path::new(&path))?;
        println!("[{seconds}, {}]", serde_json::json!(megabytes("VmHWM") - before));
        return Ok(());
    }
    if let Ok(fineness) = std::env::var(crystal::FINENESS) {
        let before = megabytes("VmRSS");
        let seconds = probes::crystal_steps(fineness.parse()?, 1)?;
        println!("[{seconds}, {}]", serde_json::json!(megabytes("VmHWM") - before));
        return Ok(());
    }
    let wanted =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    // Memory comes first and triangles last, so that neither peak hides the other.
    let parts: [(_, fn() -> Outcome); 15] = [
        ("memory", program::memory),
        ("cubics", solvers::cubics),
        ("kinds", solvers::kinds),
        ("crystal-needle", solvers::crystal_needle),
        ("twins", solvers::twins),
        ("map", solvers::map),
        ("transform", crystal::transform),
        ("busy", crystal::busy),
        ("alloy", program::alloy),
        ("front", solvers::front),
        ("library", solvers::library),
        ("frames", program::frames),
        ("micrograph", program::micrograph),
        ("browser", program::browser),
        ("triangles", solvers::triangles),
    ];
    for (name, part) in parts {
        if name.contains(&wanted) {
            part()?;
        }
    }
    Ok(())
}
