//! What the benchmark and the scripts need to see of the inside. It is not part of the library, and
//! may change in any release. All times are in seconds.

use std::error::Error;
use std::path::Path;
use std::thread::sleep;
use std::time::Duration;

use base::watch::uncancelled;
use physics::alloy::{Indices, Material, Sheet, Twin};
use physics::model::{Inputs, Parameters};
use physics::solve::{Effort, Front, FrontProblem, FrontSolver, Solution, Solver, solve};
use physics::transform::{Crystal, Leg, Setup, Specimen};
use web_time::Instant;

use crate::app::headless::Headless;
pub use crate::export::thumbnails::thumbnail_sheets;
use crate::platform::LocalFiles;
use crate::settings::{Carrier, Settings};
use crate::subject::alloy::AlloyTable;
use crate::subject::alloy::front::SampledFront;
use crate::subject::transform;

/// The result of a probe, or of a part of the benchmark.
pub type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// Each answer along a drag, as the window computes it.
pub fn drag(path: &[Parameters]) -> Vec<Solution> {
    let mut solver = Solver::default();
    path.iter().map(|stop| uncancelled(solver.solve_quickly(stop, &())).solution).collect()
}

/// The median time of a cold solve of the standard case, and of a re-solve after δ and after θ has
/// moved by 1 %, and then the time of [`crystal_steps`]. A desktop and a browser both run this.
pub fn solves() -> Outcome<[f64; 4]> {
    let usual = Parameters::default();
    let path = |change: fn(&mut Inputs, f64)| {
        (0..200).flat_map(|k| usual.with(|p| change(p, 0.99_f64.powi(k)))).collect::<Vec<_>>()
    };
    let cold: Vec<_> = (0..101).map(|_| solve(&usual).solution).collect();
    let deltas = path(|p, f| p.delta = 0.2 * f);
    let thetas = path(|p, f| p.theta = 0.6 * f);
    let [cold, delta, theta] = [cold, drag(&deltas), drag(&thetas)].map(|mut solutions| {
        solutions.sort_by(|a, b| a.seconds.total_cmp(&b.seconds));
        solutions[solutions.len() / 2].seconds
    });
    Ok([cold, delta, theta, crystal_steps(1.0, 1)?])
}

/// Each front along a drag, as the window computes it, with the time that its picture takes added.
pub fn front_drag(path: impl Iterator<Item = (Twin, Material)>) -> Vec<Front> {
    let mut solver = FrontSolver::default();
    let step = |(twin, material)| {
        let began = Instant::now();
        let problem = FrontProblem::new(&twin, 0, material, 4);
        let front =
            uncancelled(SampledFront::solve(&mut solver, problem, Effort::Quick, &())).front;
        Front { seconds: began.elapsed().as_secs_f64(), ..front }
    };
    path.map(step).collect()
}

/// The time of 1,000 steps of a grain that is transforming.
pub fn crystal_steps(fineness: f64, threads: usize) -> Outcome<f64> {
    steps(Setup { delta: 0.2, fineness, ..Setup::new(Specimen::Grain) }, threads)
}

/// The same for the plate of Ni-Ti.
pub fn plate_steps(threads: usize) -> Outcome<f64> {
    steps(Setup::new(Specimen::Plate), threads)
}

fn steps(setup: Setup, threads: usize) -> Outcome<f64> {
    let mut crystal = Crystal::new(&setup)?;
    crystal.set_threads(threads);
    let leg = Leg { temperature: -0.3, load: 0.0, steps: 1000 };
    crystal.advance(leg)?;
    let began = Instant::now();
    crystal.advance(leg)?;
    Ok(began.elapsed().as_secs_f64())
}

/// How many threads that grain gets unless the user says otherwise.
pub fn usual_threads(fineness: f64) -> usize {
    transform::usual_threads(&Setup { fineness, ..Setup::new(Specimen::Grain) })
}

/// The time of each frame while a cooling crystal is wound forward, so that each has a new picture.
pub fn crystal_frames(specimen: &str) -> Outcome<Vec<f64>> {
    let toml =
        format!("view = crystal\nspecimen = {specimen}\nprogramme = cooling\nat_step = 7000");
    let mut window = settled_window(&toml)?;
    let frame = |tick: u32| {
        window
            .document()
            .edit_without_undo_step(|draft| draft.options.experiment.step = Some(7000 + 10 * tick));
        sleep(Duration::from_millis(15));
        window.frame()
    };
    Ok((0..200).map(frame).collect())
}

/// The time that it takes to read a table of so many different alloys, and to analyse them.
pub fn alloy_table(count: usize) -> Outcome<f64> {
    let rows = (0..count).map(|row| {
        format!("alloy {row},3.015,2.889,{},4.622,96.8\n", 4.0 + 0.4 * row as f64 / count as f64)
    });
    let text = "name,a0,a,b,c,beta\n".to_owned() + &rows.collect::<String>();
    let began = Instant::now();
    let sheet = Sheet::from_text(&text, &Default::default())?;
    let direction = Indices::parse("0 1 1")?;
    let table = uncancelled(AlloyTable::of(sheet, direction, &()));
    assert!(table.findings.iter().all(|row| row.lambda_2.is_some()));
    Ok(began.elapsed().as_secs_f64())
}

/// The time that it takes to open a picture.
pub fn open_picture(path: &Path) -> Outcome<f64> {
    let began = Instant::now();
    micrograph::read(&LocalFiles, path, 1)?;
    Ok(began.elapsed().as_secs_f64())
}

/// The time of each of `count` frames, once the settings in `toml` are solved.
pub fn frames(toml: &str, count: usize) -> Outcome<Vec<f64>> {
    let mut window = settled_window(toml)?;
    Ok((0..count).map(|_| window.frame()).collect())
}

/// Drags the window's sliders along `path`, and calls `after_move` with the time of each frame.
pub fn slider_moves(path: impl Iterator<Item = Parameters>, mut after_move: impl FnMut(f64)) {
    let mut window = Headless::new();
    for (index, stop) in path.enumerate() {
        window.document().edit(|draft| draft.inputs = *stop);
        after_move(window.frame_in_drag());
        // A hand does not wait for the curves of the live plots, which follow when they can.
        while window.is_solving() {
            sleep(Duration::from_millis(2));
            window.frame_in_drag();
        }
        if index % 50 == 0 {
            settle(&mut window);
        }
    }
}

/// The time of each of `count` frames while a face of the needle is pulled up and down. Each frame
/// has a new shape, which glows.
pub fn pull_frames(count: u16) -> Outcome<Vec<f64>> {
    settled_window("")?.pull(count).ok_or_else(|| "the needle was not pulled".into())
}

fn settled_window(toml: &str) -> Outcome<Headless> {
    let mut window = Headless::new();
    window.document().receive(&Settings::from_toml(toml)?, Carrier::File);
    settle(&mut window);
    Ok(window)
}

fn settle(window: &mut Headless) {
    loop {
        sleep(Duration::from_millis(2));
        window.frame();
        if !window.is_busy() {
            return;
        }
    }
}

/// The seconds of a frame after each of these values is given to a key, as a drag gives them.
pub fn dragged_frames(
    toml: &str,
    key: &str,
    values: impl Iterator<Item = String>,
) -> Outcome<Vec<f64>> {
    let mut window = Headless::new();
    let frame = |value| {
        let settings = Settings::from_toml(&format!("{toml}\n{key} = {value}"))?;
        window.document().receive(&settings, Carrier::File);
        Ok(window.frame_in_drag())
    };
    values.map(frame).collect()
}
