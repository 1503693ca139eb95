//! The kinds of needle against the slender law and against each other.

use test_support::assert_close;

use crate::model::slender::Taper;
use crate::model::{Element, Model, Needle, Parameters, Variant};
use crate::solve::rival::least_energy;
use crate::solve::{Iterate, Method, Rival, Solver, solve};
use crate::testing::{alloy_case, case};

fn at(needle: Needle, delta: f64, theta: f64) -> Parameters {
    case(|p| {
        p.needle = needle;
        p.delta = delta;
        p.theta = theta;
    })
}

#[test]
fn a_slender_free_needle_has_the_laws_energy() {
    for theta in [0.05, 0.25, 0.5] {
        let parameters = at(Needle::Free, 0.01, theta);
        let law = Taper { twinning: parameters.twinning(), variant: Variant::One };
        assert_close(solve(&parameters).energy, law.energy(&parameters.slender_moduli()), 5e-3);
    }
}

const TWINS: [(&str, usize); 5] =
    [("ni-ti", 1), ("ni-ti", 4), ("fe7pd3", 1), ("cu-al-ni", 2), ("measured-44", 4)];

#[test]
fn an_alloys_slender_needle_has_the_laws_energy_and_length() {
    for (name, twin) in TWINS {
        let parameters = alloy_case(name, twin, |p| {
            p.needle = Needle::Free;
            p.delta = 0.01;
            p.theta = 0.25;
        });
        let solution = solve(&parameters);
        let moduli = parameters.slender_moduli();
        let law = Taper { twinning: parameters.twinning(), variant: Variant::One };
        assert_close(solution.energy, law.energy(&moduli), 0.012);
        let papers = solve(&at(Needle::Free, 0.01, 0.25)).measures.taper_length.unwrap();
        assert_close(solution.measures.taper_length.unwrap(), papers * moduli.elongation(), 0.03);
    }
}

#[test]
fn the_bound_that_spares_the_search_for_a_rival_holds() {
    let sheets = [(200.0, 130.0, 110.0), (149.5, 143.6, 70.5), (275.0, 55.0, 35.0)]
        .map(|constants| case(|p| (p.material.c11, p.material.c12, p.material.c44) = constants));
    let alloys = TWINS.map(|(name, twin)| alloy_case(name, twin, |_| ()));
    for base in sheets.iter().chain(&alloys) {
        for delta in [0.01, 0.05, 0.15, 0.3] {
            for theta in [0.05, 0.25, 0.5, 0.8] {
                let best = base.with(|p| {
                    p.needle = Needle::Best;
                    p.delta = delta;
                    p.theta = theta;
                });
                let best = best.unwrap();
                assert!(least_energy(&best) < solve(&best).energy, "{best:?}");
            }
        }
    }
}

#[test]
fn best_changes_its_kind_at_the_crossing() {
    for (delta, crossing) in [(0.02, 0.303), (0.1, 0.304), (0.2, 0.306), (0.3, 0.310)] {
        let kinds =
            [-1e-3, 1e-3].map(|step| solve(&at(Needle::Best, delta, crossing + step)).needle);
        assert_eq!(kinds, [Needle::Free, Needle::Reverse], "δ = {delta}");
    }
}

#[test]
fn a_drag_of_best_shows_only_the_winner_and_flips_once() {
    let mut solver = Solver::default();
    let mut shown = Vec::new();
    for step in 0..40 {
        let parameters = at(Needle::Best, 0.1, 0.2 + 0.005 * f64::from(step));
        let mut keep = |iterate: &Iterate<'_>| shown.push(iterate.deformation().parameters.needle);
        let solution = solver.run(&parameters, Method::Quick, &(), &mut keep).unwrap().solution;
        let kinds =
            [Needle::Free, Needle::Reverse].map(|kind| solve(&parameters.with_needle(kind)));
        assert_close(solution.energy, kinds[0].energy.min(kinds[1].energy), 1e-10);
    }
    shown.dedup();
    assert_eq!(shown, [Needle::Free, Needle::Reverse]);
}

#[test]
fn a_rival_is_named_just_when_it_saves_a_tenth() {
    for needle in Needle::KINDS {
        for (delta, theta) in
            [0.02, 0.1, 0.25].map(|d| [0.1, 0.27, 0.31, 0.33, 0.6].map(|t| (d, t))).concat()
        {
            let shown = solve(&at(needle, delta, theta));
            let best = solve(&at(Needle::Best, delta, theta));
            let rival = Rival::of(&shown, &()).unwrap();
            let expected = (best.energy < 0.9 * shown.energy).then_some(best.needle);
            assert_eq!(rival.map(|rival| rival.needle), expected, "{:?}", shown.parameters);
        }
    }
    let rival = |parameters| Rival::of(&solve(&parameters), &()).unwrap();
    let sentence = rival(case(|p| p.theta = 0.6)).unwrap().sentence();
    assert_eq!(sentence, "A reverse needle stores 14 times less energy.");
    // Neither a mesh's stiffness nor another theory's energy is a saving.
    assert_eq!(rival(case(|p| (p.element, p.level) = (Element::Triangles, 2))), None);
    assert_eq!(
        rival(case(|p| {
            p.model = Model::Linear;
            p.theta = 0.6;
        })),
        None
    );
}

#[test]
fn every_kind_replays_its_way_down_to_its_optimum() {
    for needle in [Needle::Free, Needle::Reverse, Needle::Forked, Needle::Blunt, Needle::Best] {
        let parameters = at(needle, 0.1, 0.4);
        let mut energies = Vec::new();
        let mut keep = |iterate: &Iterate<'_>| energies.push(iterate.step.energy);
        let end =
            Solver::default().run(&parameters, Method::FromWedge, &(), &mut keep).unwrap().solution;
        assert_close(end.energy, solve(&parameters).energy, 1e-10);
        assert!(energies.len() > 5 && energies[0] > 1.05 * end.energy, "{needle:?}: {energies:?}");
    }
}
