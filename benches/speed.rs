//! Speed and memory, as ratios within one run. `docs/performance.md` explains them.
//!
//! `cargo bench -- WORD` runs only the parts whose name has that word. `NEEDLES_PEER` may hold a
//! shell command that solves the standard case in another program, and prints a JSON object with
//! its `seconds`. `NEEDLES_KINDS_PEER` is the same for the other kinds, with `$NEEDLE` and `$THETA` set,
//! `NEEDLES_TRANSFORM_PEER` for 1,000 steps of a cooling grain, `NEEDLES_PLATE_PEER` for those of a plate,
//! `NEEDLES_ALLOY_PEER` for Ni-Ti's twins, and
//! `NEEDLES_FRONT_PEER` for its front with austenite.

use std::error::Error;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

use martensite_needles::{
    Alloy, Element, FrontStatus, Inputs, Material, Needle, Parameters, Status, Study, Sweep,
    probes, solve, solve_front, study,
};

type Outcome<T = ()> = Result<T, Box<dyn Error>>;

/// E and Lⁿ of the standard case, from `tests/data/converged.csv`.
const CONVERGED: (f64, f64) = (1.438_815e-3, 6.712_074);

/// Names a picture, for a copy of the benchmark that opens it and prints what that took.
const PICTURE: &str = "NEEDLES_BENCH_PICTURE";

/// The same for the fineness of a crystal.
const FINENESS: &str = "NEEDLES_BENCH_FINENESS";

/// Is set for a copy that only keeps a core busy, until its input is closed.
const BUSY: &str = "NEEDLES_BENCH_BUSY";

fn main() -> Outcome {
    if std::env::var_os(BUSY).is_some() {
        let listener = std::thread::spawn(|| std::io::read_to_string(std::io::stdin()));
        while !listener.is_finished() {}
        return Ok(());
    }
    if let Some(path) = std::env::var_os(PICTURE) {
        let (before, seconds) = (megabytes("VmRSS"), probes::open_picture(Path::new(&path))?);
        println!("[{seconds}, {}]", serde_json::json!(megabytes("VmHWM") - before));
        return Ok(());
    }
    if let Ok(fineness) = std::env::var(FINENESS) {
        let (before, seconds) = (megabytes("VmRSS"), probes::crystal_steps(fineness.parse()?, 1));
        println!("[{seconds}, {}]", serde_json::json!(megabytes("VmHWM") - before));
        return Ok(());
    }
    let wanted =
        std::env::args().skip(1).find(|argument| !argument.starts_with('-')).unwrap_or_default();
    // Memory comes first and triangles last, so that neither peak hides the other.
    let parts: [(_, fn() -> Outcome); 13] = [
        ("memory", memory),
        ("cubics", cubics),
        ("kinds", kinds),
        ("map", map),
        ("transform", transform),
        ("busy", busy),
        ("alloy", alloy),
        ("front", front),
        ("library", library),
        ("frames", frames),
        ("micrograph", micrograph),
        ("browser", browser),
        ("triangles", triangles),
    ];
    parts.into_iter().filter(|(name, _)| name.contains(&wanted)).try_for_each(|(_, part)| part())
}

fn case(change: impl FnOnce(&mut Inputs)) -> Outcome<Parameters> {
    Ok(Parameters::default().with(change)?)
}

fn median(mut values: Vec<f64>) -> f64 {
    values.sort_by(f64::total_cmp);
    values[values.len() / 2]
}

fn cold(parameters: &Parameters, count: usize) -> f64 {
    median((0..count).map(|_| solve(parameters).seconds).collect())
}

fn report(what: &str, seconds: f64, ratio: &str) {
    println!("{what:<52} {:>9.2} ms   {ratio}", 1e3 * seconds);
}

fn peer(variable: &str, case: &[(&str, &str)]) -> Outcome<Option<f64>> {
    let Ok(command) = std::env::var(variable) else { return Ok(None) };
    let once = |_| -> Outcome<f64> {
        let output =
            Command::new("sh").args(["-c", &command]).envs(case.iter().copied()).output()?;
        let answer: serde_json::Value = serde_json::from_slice(&output.stdout)?;
        Ok(answer["seconds"].as_f64().ok_or("the peer printed no seconds")?)
    };
    Ok(Some(median((0..5).map(once).collect::<Outcome<_>>()?)))
}

fn cubics() -> Outcome {
    let peer = peer("NEEDLES_PEER", &[])?.inspect(|&seconds| report("peer", seconds, ""));
    let against_peer = |seconds: f64| {
        peer.map_or_else(String::new, |peer| format!("{:.0}× the peer", peer / seconds))
    };
    let is_accurate = |parameters: &Parameters| {
        let solution = solve(parameters);
        let errors = [solution.energy / CONVERGED.0, solution.shape.needle_length / CONVERGED.1];
        errors.iter().all(|ratio| (ratio - 1.0).abs() < 1e-4)
    };
    let levels = (2..=7).map(|level| case(|p| p.level = level)).collect::<Outcome<Vec<_>>>()?;
    let accurate = levels.into_iter().find(is_accurate).ok_or("no level is within 1e-4")?;
    let seconds = cold(&accurate, 101);
    let name = format!("cold solve at cubic level {}", accurate.level);
    report(&name, seconds, &against_peer(seconds));

    let delta_path = (0..298).map(|k| accurate.with(|p| p.delta = 0.2 * 0.99_f64.powi(k)));
    let theta_path = (0..295).map(|k| accurate.with(|p| p.theta = 0.05 * 1.01_f64.powi(k)));
    for (name, path) in [
        ("δ", delta_path.collect::<Result<Vec<_>, _>>()?),
        ("θ", theta_path.collect::<Result<_, _>>()?),
    ] {
        let solutions = probes::drag(&path);
        assert!(solutions.iter().all(|solution| solution.status == Status::Converged));
        let seconds = median(solutions.iter().map(|solution| solution.seconds).collect());
        report(&format!("re-solve after {name} moves by 1 %"), seconds, &against_peer(seconds));
    }
    Ok(())
}

fn kinds() -> Outcome {
    // Over the part of each slider in which every kind converges.
    let drags = |start: Parameters| -> Outcome<[f64; 2]> {
        let deltas = (0..200).map(|k| start.with(|p| p.delta = 0.2 * 0.99_f64.powi(k)));
        let thetas = (0..200).map(|k| start.with(|p| p.theta = 0.6 * 0.99_f64.powi(k)));
        let paths = [deltas.collect::<Result<Vec<_>, _>>()?, thetas.collect::<Result<_, _>>()?];
        Ok(paths.map(|path| {
            let solutions = probes::drag(&path);
            assert!(solutions.iter().all(|solution| solution.status == Status::Converged));
            median(solutions.iter().map(|solution| solution.seconds).collect())
        }))
    };
    for (name, needle, theta) in [
        ("free", Needle::Free, 0.25),
        ("reverse", Needle::Reverse, 0.6),
        ("forked", Needle::Forked, 0.25),
        ("blunt", Needle::Blunt, 0.25),
        ("best", Needle::Best, 0.25),
    ] {
        let parameters = case(|p| (p.needle, p.theta) = (needle, theta))?;
        let variables = [("NEEDLE", name), ("THETA", &theta.to_string())];
        let peer = match needle {
            Needle::Best => None,
            _ => peer("NEEDLES_KINDS_PEER", &variables)?,
        };
        let seconds = cold(&parameters, 51);
        let ratio =
            peer.map(|peer| format!("{:.0}× the peer's {:.0} ms", peer / seconds, 1e3 * peer));
        report(&format!("{name}: cold solve"), seconds, &ratio.unwrap_or_default());
        let (ours, papers) = (drags(parameters)?, drags(case(|p| p.theta = theta)?)?);
        for ((slider, seconds), papers) in ["δ", "θ"].into_iter().zip(ours).zip(papers) {
            let ratio = format!("{:.1}× the paper's needle", seconds / papers);
            report(&format!("{name}: re-solve after {slider} moves by 1 %"), seconds, &ratio);
        }
    }
    Ok(())
}

fn map() -> Outcome {
    let one = cold(&Parameters::default(), 101);
    let began = Instant::now();
    assert_eq!(study(Study::Map, &Parameters::default(), &Sweep::default())?.len(), 400);
    for (name, seconds) in
        [("all cores", began.elapsed().as_secs_f64()), ("one core", probes::map_on_one_core())]
    {
        let ratio = format!("{:.0} cold solves", seconds / one);
        report(&format!("20×20 map on {name}"), seconds, &ratio);
    }
    Ok(())
}

fn transform() -> Outcome {
    let grain: fn(usize) -> f64 = |threads| probes::crystal_steps(1.0, threads);
    let specimens = [
        ("grain", "NEEDLES_TRANSFORM_PEER", grain),
        ("plate", "NEEDLES_PLATE_PEER", probes::plate_steps),
    ];
    for (specimen, variable, steps) in specimens {
        let peer = peer(variable, &[])?.inspect(|&seconds| report("peer", seconds, ""));
        for threads in [1, 2] {
            let seconds = median((0..9).map(|_| steps(threads)).collect());
            let ratio = peer.map(|peer| format!("{:.1}× the peer", peer / seconds));
            report(
                &format!("1,000 steps of a {specimen}, threads: {threads}"),
                seconds,
                &ratio.unwrap_or_default(),
            );
        }
    }
    let (small, large) =
        (cost_in_a_copy(FINENESS, "0.632".as_ref())?, cost_in_a_copy(FINENESS, "2".as_ref())?);
    let [time, memory] = [0, 1].map(|part| large[part] / small[part]);
    let ratio = format!(
        "{time:.1}× the time of a tenth of the cells, and {memory:.1}× the memory: {:.0} MB",
        large[1]
    );
    report("the same with 768 × 448 cells", large[0], &ratio);
    for specimen in ["bar", "polycrystal"] {
        let seconds = median(probes::crystal_frames(specimen)?);
        report(&format!("frame: a running {specimen}"), seconds, "");
    }
    Ok(())
}

fn busy() -> Outcome {
    let cores = std::thread::available_parallelism()?.get();
    for rivals in [0, 2 * cores] {
        let start = |_| {
            Ok(Command::new(std::env::current_exe()?)
                .env(BUSY, "1")
                .stdin(Stdio::piped())
                .spawn()?)
        };
        let running = (0..rivals).map(start).collect::<Outcome<Vec<_>>>()?;
        for fineness in [0.25, 0.6, 1.0, 2.0] {
            let threads = probes::usual_threads(fineness);
            let pairs = Vec::from_iter(
                (0..11).map(|_| [1, threads].map(|count| probes::crystal_steps(fineness, count))),
            );
            let [one, usual] =
                [0, 1].map(|side| pairs.iter().map(|pair| pair[side] / 11.0).sum::<f64>());
            let name = format!("{rivals} busy processes, fineness {fineness}, threads: {threads}");
            report(&name, usual, &format!("{:.2}× the time of one thread", usual / one));
        }
        running.into_iter().try_for_each(|mut rival| rival.wait().map(drop))?;
    }
    Ok(())
}

fn alloy() -> Outcome {
    let once = |_| -> Outcome<f64> {
        let began = Instant::now();
        assert_eq!(Alloy::preset("ni-ti")?.habit_plane_count(), 192);
        Ok(began.elapsed().as_secs_f64())
    };
    let seconds = median((0..1001).map(once).collect::<Outcome<_>>()?);
    let ratio = peer("NEEDLES_ALLOY_PEER", &[])?
        .map(|peer| format!("{:.0}× the peer's {:.1} ms", peer / seconds, 1e3 * peer));
    report("the whole analysis of Ni-Ti", seconds, &ratio.unwrap_or_default());
    let table = |count| {
        Ok::<_, String>(median(
            (0..3).map(|_| probes::alloy_table(count)).collect::<Result<_, _>>()?,
        ))
    };
    let (small, large) = (table(1000)?, table(10_000)?);
    report("a table of 10,000 alloys", large, &format!("{:.1}× the time of 1,000", large / small));
    Ok(())
}

fn front() -> Outcome {
    // The flat and the shaped Γ, from `tests/data/fronts.csv`.
    const REFERENCES: [f64; 2] = [11.517, 8.0724];
    let own = Material::preset("ni-ti")?;
    let twin = |b| {
        Ok::<_, Box<dyn Error>>(
            Alloy::from_lattice(3.015, [2.889, b, 4.622, 90.0, 96.8, 90.0])?.twins()[3].clone(),
        )
    };
    let (usual, peer) = (twin(4.12)?, peer("NEEDLES_FRONT_PEER", &[])?);
    let fronts = (0..51).map(|_| solve_front(&usual, 0, &own, 4)).collect::<Result<Vec<_>, _>>()?;
    let cold = median(fronts.iter().map(|front| front.seconds).collect());
    let ratio = peer.map(|peer| format!("{:.0}× the peer's {:.0} ms", peer / cold, 1e3 * peer));
    report("front: cold solve", cold, &ratio.unwrap_or_default());
    for (name, energy, reference) in [
        ("flat", fronts[0].flat_energy, REFERENCES[0]),
        ("shaped", fronts[0].energy, REFERENCES[1]),
    ] {
        println!(
            "the {name} front's energy is {:.2} % too high",
            100.0 * (energy.ok_or("no energy")? / reference - 1.0)
        );
    }
    // A slider's point is about 0.003 Å, or 2 % of a constant.
    let lattices = (0..41)
        .map(|k| Ok((twin(4.06 + 0.003 * f64::from(k))?, own)))
        .collect::<Outcome<Vec<_>>>()?;
    let stiffened = |k| {
        let mut material = own;
        material.c44 *= 1.02_f64.powi(k - 20);
        (usual.clone(), material)
    };
    for (name, path) in
        [("b moves by 0.003 Å", lattices), ("c₄₄ moves by 2 %", (0..41).map(stiffened).collect())]
    {
        let fronts = probes::front_drag(path.into_iter());
        assert!(fronts.iter().all(|front| front.status == FrontStatus::Converged));
        let seconds = median(fronts.iter().map(|front| front.seconds).collect());
        report(
            &format!("front: re-solve after {name}"),
            seconds,
            &format!("{:.2} cold solves", seconds / cold),
        );
    }
    Ok(())
}

/// Every habit plane of every alloy in the library, with the paper's elastic constants.
fn library() -> Outcome {
    let (mut statuses, mut times) = (std::collections::BTreeMap::new(), Vec::new());
    for alloy in (1..).map_while(|row| Alloy::preset(&format!("measured-{row}")).ok()) {
        for twin in alloy.twins() {
            for habit in 0..twin.habit_planes().len() {
                let front = solve_front(twin, habit, &Material::default(), 4)?;
                *statuses.entry(format!("{:?}", front.status)).or_insert(0) += 1;
                times.push(front.seconds);
            }
        }
    }
    report(
        &format!("the median of {} fronts", times.len()),
        median(times),
        &format!("{statuses:?}"),
    );
    Ok(())
}

fn micrograph() -> Outcome {
    let one = cold(&Parameters::default(), 101);
    let seconds = median((0..9).map(|_| probes::trace()).collect());
    report("tracing five needles", seconds, &format!("{:.1} cold solves", seconds / one));
    for (name, kind) in [("one kind", Some(Needle::Free)), ("every kind", None)] {
        let seconds = median((0..5).map(|_| probes::fit(kind)).collect());
        let ratio = format!("{:.0} cold solves", seconds / one);
        report(&format!("fit of five needles, {name}"), seconds, &ratio);
    }
    let (folder, mut random) = (tempfile::tempdir()?, fastrand::Rng::with_seed(1));
    for format in ["png", "bmp", "jpg"] {
        let path = folder.path().join("noise").with_extension(format);
        let mut opening = |side| {
            image::GrayImage::from_fn(side, side, |_, _| [random.u8(100..140)].into())
                .save(&path)?;
            cost_in_a_copy(PICTURE, path.as_os_str())
        };
        let (small, large) = (opening(2591)?, opening(8192)?);
        let [time, memory] = [0, 1].map(|part| large[part] / small[part]);
        let ratio = format!(
            "{time:.1}× the time of a tenth of the pixels, and {memory:.1}× the memory: {:.0} MB",
            large[1]
        );
        report(&format!("opening a {format} of 8192 × 8192"), large[0], &ratio);
    }
    Ok(())
}

/// Seconds and megabytes. Only a process of its own shows the peak of one job.
fn cost_in_a_copy(variable: &str, value: &std::ffi::OsStr) -> Outcome<[f64; 2]> {
    let once = |_| -> Outcome<[Option<f64>; 2]> {
        let output = Command::new(std::env::current_exe()?).env(variable, value).output()?;
        Ok(serde_json::from_slice(&output.stdout)?)
    };
    let runs = (0..5).map(once).collect::<Outcome<Vec<_>>>()?;
    Ok([0, 1].map(|part| median(runs.iter().map(|run| run[part].unwrap_or(f64::NAN)).collect())))
}

/// It takes the file and the tools that `scripts/test-web` leaves behind.
fn browser() -> Outcome {
    let python = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../web/python/bin/python");
    if !python.exists() {
        println!("the browser is left out, until scripts/test-web has been run");
        return Ok(());
    }
    let once = |_| -> Outcome<[[f64; 4]; 2]> {
        let output = Command::new(&python).args(["-B", "tests/browser/speed.py"]).output()?;
        Ok([serde_json::from_slice(&output.stdout)?, probes::solves()])
    };
    let runs = (0..5).map(once).collect::<Outcome<Vec<_>>>()?;
    for (job, name) in ["cold solve", "re-solve for δ", "re-solve for θ", "1,000 steps of a grain"]
        .into_iter()
        .enumerate()
    {
        let seconds = median(runs.iter().map(|[browser, _]| browser[job]).collect());
        let ratio = median(runs.iter().map(|[browser, ours]| browser[job] / ours[job]).collect());
        report(&format!("browser: {name}"), seconds, &format!("{ratio:.2}× the desktop"));
    }
    Ok(())
}

fn triangles() -> Outcome {
    let [six, seven] =
        [6, 7].map(|level| case(|p| (p.element, p.level) = (Element::Triangles, level)));
    let (six, seven) = (six?, seven?);
    let (factorisation, seconds) = (median(probes::factorisations(&six, 9)), cold(&six, 9));
    report("one factorisation at triangle level 6", factorisation, "");
    let ratio = format!("{:.1} factorisations", seconds / factorisation);
    report("triangles at level 6", seconds, &ratio);
    let finest = cold(&seven, 3);
    let ratio = format!("{:.1}× level 6, peak {:.0} MB", finest / seconds, megabytes("VmHWM"));
    report("triangles at level 7", finest, &ratio);
    let (deafness, factorisation) =
        (probes::longest_deafness(&seven), median(probes::factorisations(&seven, 3)));
    let ratio = format!("{:.2} factorisations", deafness / factorisation);
    report("longest wait for a cancel at level 7", deafness, &ratio);
    Ok(())
}

fn frames() -> Outcome {
    let everything = "colour = stress\nmesh = true\nlattice = true";
    for (name, settings) in [
        ("the opening screen", String::new()),
        ("cubic level 7", "level = 7".to_owned()),
        ("cubic level 7, stress, mesh and lattice", format!("level = 7\n{everything}")),
        ("triangle level 7", "level = 7\nelement = triangles".to_owned()),
        (
            "triangle level 7, stress, mesh and lattice",
            format!("level = 7\nelement = triangles\n{everything}"),
        ),
        ("δ = 0.01, stress", "delta = 0.01\ncolour = stress".to_owned()),
        ("the pattern, stress", "view = pattern\ncolour = stress".to_owned()),
        ("the map", "view = map".to_owned()),
        ("a habit plane", "view = habit".to_owned()),
        ("a front, stress", "view = front\ncolour = stress".to_owned()),
        ("its branching", "view = spacing".to_owned()),
        ("a micrograph", "view = micrograph\npicture = example".to_owned()),
    ] {
        report(&format!("frame: {name}"), median(probes::frames(&settings, 1001)?), "");
    }
    let zigzag = |count| {
        Vec::from_iter((0..count).map(|k: u32| format!("{} {}", k % 70, 5 * (k % 90)))).join("; ")
    };
    let drags: [(_, _, &dyn Fn(u32) -> String); 5] = [
        ("strain", "direction", &|k| format!("{k} 20 201")),
        ("diagram", "test_stress", &|k| k.to_string()),
        ("loops", "test_temperature", &|k| format!("{k}/3")),
        ("path", "load_path", &|k| zigzag(k + 2)),
        ("cycle", "cycle_progress", &|k| format!("{k}/201")),
    ];
    for (view, key, value) in drags {
        let times = probes::dragged_frames(&format!("view = {view}"), key, (0..201).map(value))?;
        report(&format!("frame: the view {view}, during a drag"), median(times), "");
    }
    let path = (0..1001).map(|k| case(|p| p.delta = 0.3 * 0.997_f64.powi(k)));
    let mut times = Vec::new();
    probes::slider_moves(path.collect::<Outcome<Vec<_>>>()?.into_iter(), |time| times.push(time));
    report("frame: during a drag of δ", median(times), "");
    Ok(())
}

fn memory() -> Outcome {
    let wander = |k: i32| {
        let (along, across) = ((f64::from(k) / 97.0).sin(), (f64::from(k) / 151.0).sin());
        case(|p| (p.delta, p.theta) = (0.05 * 4_f64.powf(along), 0.5 + 0.4 * across))
    };
    let path = (0..10_000).map(wander).collect::<Outcome<Vec<_>>>()?;
    let (mut times, mut early) = (Vec::with_capacity(path.len()), 0.0);
    probes::slider_moves(path.into_iter(), |seconds| {
        times.push(seconds);
        if times.len() == 1000 {
            early = megabytes("VmRSS");
        }
    });
    let late = megabytes("VmRSS");
    let ratio = format!("{late:.0} MB after 10,000 moves, {:.2}× that after 1,000", late / early);
    report("frame while δ and θ both move", median(times), &ratio);
    Ok(())
}

/// A line of the process's status on Linux, and NaN elsewhere.
fn megabytes(name: &str) -> f64 {
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let line = status.lines().find(|line| line.starts_with(name));
    let kibibytes = line.and_then(|line| line.split_whitespace().nth(1)?.parse::<f64>().ok());
    kibibytes.unwrap_or(f64::NAN) * 1.024e-3
}
