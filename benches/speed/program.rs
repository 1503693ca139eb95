//! The alloy, the micrographs, the window and the browser.

use std::path::Path;
use std::process::Command;
use std::time::Instant;

use base::watch::uncancelled;
use martensite_needles::probes::Outcome;
use martensite_needles::{Alloy, Material, Needle, Parameters, probes};
use micrograph::{FITTED_KINDS, FitRequest, Simulation};

use crate::measure::{case, cold, cost_in_a_copy, median, megabytes, peer, report, report_growth};

/// The variable that makes a copy of the benchmark open this picture, and print the cost.
pub const PICTURE: &str = "NEEDLES_BENCH_PICTURE";

pub fn alloy() -> Outcome {
    let once = |_| -> Outcome<f64> {
        let began = Instant::now();
        assert_eq!(Alloy::preset("ni-ti")?.habit_plane_count(), 192);
        Ok(began.elapsed().as_secs_f64())
    };
    let seconds = median((0..1001).map(once).collect::<Outcome<_>>()?);
    let ratio = peer("NEEDLES_ALLOY_PEER", &[])?
        .map(|peer| format!("{:.0}× the peer's {:.1} ms", peer / seconds, 1e3 * peer));
    report("the whole analysis of Ni-Ti", seconds, &ratio.unwrap_or_default());
    let table =
        |count| (0..3).map(|_| probes::alloy_table(count)).collect::<Outcome<_>>().map(median);
    let (small, large) = (table(1000)?, table(10_000)?);
    report("a table of 10,000 alloys", large, &format!("{:.1}× the time of 1,000", large / small));
    Ok(())
}

pub fn micrograph() -> Outcome {
    let one = cold(&Parameters::default(), 101);
    let seconds = median((0..9).map(|_| trace()).collect());
    report("tracing five needles", seconds, &format!("{:.1} cold solves", seconds / one));
    for (name, kind) in [("one kind", Some(Needle::Free)), ("every kind", None)] {
        let seconds = median((0..5).map(|_| fit(kind)).collect());
        let ratio = format!("{:.0} cold solves", seconds / one);
        report(&format!("fit of five needles, {name}"), seconds, &ratio);
    }
    let folder = tempfile::tempdir()?;
    let mut random = fastrand::Rng::with_seed(1);
    for format in ["png", "bmp", "jpg"] {
        let path = folder.path().join("noise").with_extension(format);
        let mut opening = |side| {
            image::GrayImage::from_fn(side, side, |_, _| [random.u8(100..140)].into())
                .save(&path)?;
            cost_in_a_copy(PICTURE, path.as_os_str())
        };
        let (small, large) = (opening(2591)?, opening(8192)?);
        report_growth(&format!("opening a {format} of 8192 × 8192"), "pixels", &small, &large);
    }
    Ok(())
}

/// Times the browser, with the file and the tools that `scripts/test-web` leaves behind.
pub fn browser() -> Outcome {
    let python = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../web/python/bin/python");
    if !python.exists() {
        println!("the browser is left out, until scripts/test-web has been run");
        return Ok(());
    }
    let once = |_| -> Outcome<[[f64; 4]; 2]> {
        let output = Command::new(&python).args(["-B", "tests/browser/speed.py"]).output()?;
        Ok([serde_json::from_slice(&output.stdout)?, probes::solves()?])
    };
    let runs = (0..5).map(once).collect::<Outcome<Vec<_>>>()?;
    let jobs = ["cold solve", "re-solve for δ", "re-solve for θ", "1,000 steps of a grain"];
    for (job, name) in jobs.into_iter().enumerate() {
        let seconds = median(runs.iter().map(|[browser, _]| browser[job]).collect());
        let ratio = median(runs.iter().map(|[browser, ours]| browser[job] / ours[job]).collect());
        report(&format!("browser: {name}"), seconds, &format!("{ratio:.2}× the desktop"));
    }
    Ok(())
}

pub fn frames() -> Outcome {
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
        (0..count)
            .map(|k: u32| format!("{} {}", k % 70, 5 * (k % 90)))
            .collect::<Vec<_>>()
            .join("; ")
    };
    let drags: [(_, _, &dyn Fn(u32) -> String); 5] = [
        ("strain", "direction", &|k| format!("{k} 20 201")),
        ("diagram", "test_stress", &|k| k.to_string()),
        ("loops", "test_temperature", &|k| format!("{:.2}", f64::from(k) / 3.0)),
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
    let kept =
        |number: u32| format!("kept_{number} = 'theta={}'\n", 0.2 + f64::from(number) / 64.0);
    let empty = median(probes::frames("", 1001)?);
    let full = median(probes::frames(&(1..=24).map(kept).collect::<String>(), 1001)?);
    report("frame: a full tray", full, &format!("{:.2}× the frame with none", full / empty));
    let at_rest = median(probes::frames("colour = stress", 1001)?);
    let pulled = median(probes::pull_frames(501)?);
    report("frame: stress", at_rest, "");
    report(
        "frame: during a pull",
        pulled,
        &format!("{:.2}× the frame with stress", pulled / at_rest),
    );
    Ok(())
}

pub fn memory() -> Outcome {
    let wander = |k: i32| {
        let (along, across) = ((f64::from(k) / 97.0).sin(), (f64::from(k) / 151.0).sin());
        case(|p| {
            p.delta = 0.05 * 4_f64.powf(along);
            p.theta = 0.5 + 0.4 * across;
        })
    };
    let path = (0..10_000).map(wander).collect::<Outcome<Vec<_>>>()?;
    let mut times = Vec::with_capacity(path.len());
    let mut early = 0.0;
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

/// The time of a fit of five needles in the built-in example, as one kind or else as every kind.
fn fit(kind: Option<Needle>) -> f64 {
    let (example, marks, _) = Simulation::example().run();
    let kinds = kind.map_or(FITTED_KINDS.to_vec(), |kind| vec![kind]);
    let request = FitRequest { marks, kinds, material: Material::default() };
    let began = Instant::now();
    assert!(uncancelled(micrograph::fit(&example.picture, &request, &(), &drop)).summary.is_some());
    began.elapsed().as_secs_f64()
}

/// The time that it takes to trace five needles of the example, and to find their spacing.
fn trace() -> f64 {
    let (example, marks, _) = Simulation::example().run();
    let chord = 1.5 * (marks.toward.unwrap_or_default() - marks.tips[0]);
    let lines: Vec<_> =
        marks.tips.iter().map(|&tip| micrograph::Line([tip, tip + chord])).collect();
    let began = Instant::now();
    assert!(micrograph::Survey::new(&*example.picture, &lines, &[], None).period.is_some());
    began.elapsed().as_secs_f64()
}
