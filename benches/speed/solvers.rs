//! The needle and the front.

use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::Relaxed;
use std::time::Instant;

use base::watch::{Until, uncancelled};
use martensite_needles::probes::Outcome;
use martensite_needles::{
    Alloy, Element, Material, Needle, ParameterError, Parameters, Study, Sweep, probes, solve,
    solve_front, study,
};
use physics::solve::{Solver, time_factorisations};
use physics::study::Plan;

use crate::measure::{case, cold, median, megabytes, peer, report};

/// The paper's E of the standard case, from `tests/data/converged.csv`.
const CONVERGED_ENERGY: f64 = 1.438_815e-3;

/// Lⁿ of the standard case, from the same file.
const CONVERGED_LENGTH: f64 = 6.712_074;

/// The median time of a re-solve along a drag, in which every solve must converge.
fn drag(path: impl Iterator<Item = Result<Parameters, ParameterError>>) -> Outcome<f64> {
    let solutions = probes::drag(&path.collect::<Result<Vec<_>, _>>()?);
    assert!(solutions.iter().all(|solution| solution.is_converged()));
    Ok(median(solutions.iter().map(|solution| solution.seconds).collect()))
}

/// The same for δ and for θ, over the part of each slider in which every kind converges.
fn drags(start: Parameters) -> Outcome<[f64; 2]> {
    let deltas = (0..200).map(|k| start.with(|p| p.delta = 0.2 * 0.99_f64.powi(k)));
    let thetas = (0..200).map(|k| start.with(|p| p.theta = 0.6 * 0.99_f64.powi(k)));
    Ok([drag(deltas)?, drag(thetas)?])
}

pub fn cubics() -> Outcome {
    let peer = peer("NEEDLES_PEER", &[])?;
    if let Some(seconds) = peer {
        report("peer", seconds, "");
    }
    let against_peer = |seconds: f64| {
        peer.map_or_else(String::new, |peer| format!("{:.0}× the peer", peer / seconds))
    };
    let is_accurate = |parameters: &Parameters| {
        let solution = solve(parameters);
        let Some(energy) = solution.paper_energy() else { return false };
        let errors = [energy / CONVERGED_ENERGY, solution.shape.needle_length / CONVERGED_LENGTH];
        errors.iter().all(|ratio| (ratio - 1.0).abs() < 1e-4)
    };
    let levels = (2..=7).map(|level| case(|p| p.level = level)).collect::<Outcome<Vec<_>>>()?;
    let accurate = levels.into_iter().find(is_accurate).ok_or("no level is within 1e-4")?;
    let seconds = cold(&accurate, 101);
    let name = format!("cold solve at cubic level {}", accurate.level);
    report(&name, seconds, &against_peer(seconds));

    let delta_path = (0..298).map(|k| accurate.with(|p| p.delta = 0.2 * 0.99_f64.powi(k)));
    let theta_path = (0..295).map(|k| accurate.with(|p| p.theta = 0.05 * 1.01_f64.powi(k)));
    for (name, seconds) in [("δ", drag(delta_path)?), ("θ", drag(theta_path)?)] {
        report(&format!("re-solve after {name} moves by 1 %"), seconds, &against_peer(seconds));
    }
    Ok(())
}

pub fn kinds() -> Outcome {
    for (name, needle, theta) in [
        ("free", Needle::Free, 0.25),
        ("reverse", Needle::Reverse, 0.6),
        ("forked", Needle::Forked, 0.25),
        ("blunt", Needle::Blunt, 0.25),
        ("best", Needle::Best, 0.25),
    ] {
        let parameters = case(|p| {
            p.needle = needle;
            p.theta = theta;
        })?;
        let variables = [("NEEDLE", name), ("THETA", &theta.to_string())];
        let peer = match needle {
            Needle::Best => None,
            _ => peer("NEEDLES_KINDS_PEER", &variables)?,
        };
        let seconds = cold(&parameters, 51);
        let ratio =
            peer.map(|peer| format!("{:.0}× the peer's {:.0} ms", peer / seconds, 1e3 * peer));
        report(&format!("{name}: cold solve"), seconds, &ratio.unwrap_or_default());
        let ours = drags(parameters)?;
        let papers = drags(case(|p| p.theta = theta)?)?;
        for ((slider, seconds), papers) in ["δ", "θ"].into_iter().zip(ours).zip(papers) {
            let ratio = format!("{:.1}× the paper's needle", seconds / papers);
            report(&format!("{name}: re-solve after {slider} moves by 1 %"), seconds, &ratio);
        }
    }
    Ok(())
}

/// The free needle of Ni-Ti's twin 4, which is the first row of `tests/data/crystal-needles.csv`.
pub fn crystal_needle() -> Outcome {
    const ENERGY: f64 = 5.575_67e-3;
    let twin = Alloy::preset("ni-ti")?.twins()[3].clone();
    let start = Parameters::of_twin(&twin, Material::preset("ni-ti")?)?.with(|p| {
        p.needle = Needle::Free;
        p.theta = 0.25;
    })?;
    let peer = peer("NEEDLES_ALLOY_NEEDLE_PEER", &[])?;
    let cold = cold(&start, 101);
    let ratio = peer.map(|peer| format!("{:.0}× the peer's {:.0} ms", peer / cold, 1e3 * peer));
    report("Ni-Ti's needle: cold solve", cold, &ratio.unwrap_or_default());
    println!("its energy is {:.3} % too high", 100.0 * (solve(&start).energy / ENERGY - 1.0));

    for (slider, seconds) in ["δ", "θ"].into_iter().zip(drags(start)?) {
        let ratio = format!("{:.2} cold solves", seconds / cold);
        report(&format!("Ni-Ti's needle: re-solve after {slider} moves by 1 %"), seconds, &ratio);
    }
    Ok(())
}

/// Every kind of needle of every twin of the presets and the library, each at its own δ and θ.
pub fn twins() -> Outcome {
    let presets =
        ["ni-ti", "cu-al-ni", "fe7pd3", "ni-mn-ga", "cu-zn-al", "steel"].map(String::from);
    let names = presets.into_iter().chain((1..).map(|row| format!("measured-{row}")));
    let mut problems = Vec::new();
    let mut refused = 0;
    for (alloy, name) in names.map_while(|name| Some((Alloy::preset(&name).ok()?, name))) {
        for twin in alloy.twins() {
            match Parameters::of_twin(twin, Material::preset(&name).unwrap_or_default()) {
                Ok(parameters) => problems.push(parameters),
                Err(_) => refused += 1,
            }
        }
    }
    println!("{refused} twins have a δ that is out of range");
    for needle in [Needle::Paper, Needle::Free, Needle::Reverse, Needle::Forked, Needle::Blunt] {
        let mut statuses = std::collections::BTreeMap::new();
        let mut times = Vec::new();
        for parameters in &problems {
            let solution = solve(&parameters.with(|p| p.needle = needle)?);
            *statuses.entry(solution.status.word()).or_insert(0) += 1;
            times.push(solution.seconds);
        }
        let name = format!("{needle:?}: the median of {} twins", times.len());
        report(&name, median(times), &format!("{statuses:?}"));
    }
    Ok(())
}

pub fn map() -> Outcome {
    let one = cold(&Parameters::default(), 101);
    let began = Instant::now();
    assert_eq!(study(Study::Map, &Parameters::default(), &Sweep::default())?.len(), 400);
    let on_all_cores = began.elapsed().as_secs_f64();
    let began = Instant::now();
    uncancelled(Plan::new(Study::Map, &Parameters::default(), &Sweep::default())?.run(
        1,
        &(),
        &drop,
    ));
    for (name, seconds) in
        [("all cores", on_all_cores), ("one core", began.elapsed().as_secs_f64())]
    {
        let ratio = format!("{:.0} cold solves", seconds / one);
        report(&format!("20×20 map on {name}"), seconds, &ratio);
    }
    Ok(())
}

pub fn front() -> Outcome {
    // The flat and the shaped Γ, from `tests/data/fronts.csv`.
    const FLAT: f64 = 11.517;
    const SHAPED: f64 = 8.0724;
    let own = Material::preset("ni-ti")?;
    let twin = |b| -> Outcome<_> {
        Ok(Alloy::from_lattice(3.015, [2.889, b, 4.622, 90.0, 96.8, 90.0])?.twins()[3].clone())
    };
    let usual = twin(4.12)?;
    let peer = peer("NEEDLES_FRONT_PEER", &[])?;
    let fronts = (0..51).map(|_| solve_front(&usual, 0, &own, 4)).collect::<Result<Vec<_>, _>>()?;
    let cold = median(fronts.iter().map(|front| front.seconds).collect());
    let ratio = peer.map(|peer| format!("{:.0}× the peer's {:.0} ms", peer / cold, 1e3 * peer));
    report("front: cold solve", cold, &ratio.unwrap_or_default());
    for (name, energy, reference) in
        [("flat", fronts[0].flat_energy, FLAT), ("shaped", fronts[0].energy, SHAPED)]
    {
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
        assert!(fronts.iter().all(|front| front.is_converged()));
        let seconds = median(fronts.iter().map(|front| front.seconds).collect());
        let ratio = format!("{:.2} cold solves", seconds / cold);
        report(&format!("front: re-solve after {name}"), seconds, &ratio);
    }
    Ok(())
}

/// Every habit plane of every alloy in the library, with the paper's elastic constants.
pub fn library() -> Outcome {
    let mut statuses = std::collections::BTreeMap::new();
    let mut times = Vec::new();
    for alloy in (1..).map_while(|row| Alloy::preset(&format!("measured-{row}")).ok()) {
        for twin in alloy.twins() {
            for habit in 0..twin.habit_planes().len() {
                let front = solve_front(twin, habit, &Material::default(), 4)?;
                *statuses.entry(format!("{:?}", front.status)).or_insert(0) += 1;
                times.push(front.seconds);
            }
        }
    }
    let name = format!("the median of {} fronts", times.len());
    report(&name, median(times), &format!("{statuses:?}"));
    Ok(())
}

pub fn triangles() -> Outcome {
    let triangles = |level| {
        case(|p| {
            p.element = Element::Triangles;
            p.level = level;
        })
    };
    let six = triangles(6)?;
    let seven = triangles(7)?;
    let factorisation = median(time_factorisations(&six, 9));
    let seconds = cold(&six, 9);
    report("one factorisation at triangle level 6", factorisation, "");
    let ratio = format!("{:.1} factorisations", seconds / factorisation);
    report("triangles at level 6", seconds, &ratio);
    let finest = cold(&seven, 3);
    let ratio = format!("{:.1}× level 6, peak {:.0} MB", finest / seconds, megabytes("VmHWM"));
    report("triangles at level 7", finest, &ratio);
    let wait = longest_wait_for_cancel(&seven);
    let factorisation = median(time_factorisations(&seven, 3));
    let ratio = format!("{:.2} factorisations", wait / factorisation);
    report("longest wait for a cancel at level 7", wait, &ratio);
    Ok(())
}

/// The longest that a solve goes without asking whether it is cancelled.
fn longest_wait_for_cancel(parameters: &Parameters) -> f64 {
    let began = Instant::now();
    let last_asked = AtomicU64::new(0);
    let longest = AtomicU64::new(0);
    let listen = || {
        let now = began.elapsed().as_micros() as u64;
        longest.fetch_max(now - last_asked.swap(now, Relaxed), Relaxed);
        false
    };
    uncancelled(Solver::default().solve(parameters, &Until(listen)));
    1e-6 * longest.into_inner() as f64
}
