//! The kinds of needle against the slender law and against each other.

use crate::model::slender::Taper;
use crate::model::{Element, Model, Needle, Parameters, Variant};
use crate::solve::{Iterate, Method, Rival, Solver, solve};
use crate::testing::{assert_close, case};

fn at(needle: Needle, delta: f64, theta: f64) -> Parameters {
    case(|p| (p.needle, p.delta, p.theta) = (needle, delta, theta))
}

#[test]
fn a_slender_free_needle_has_the_laws_energy() {
    for theta in [0.05, 0.25, 0.5] {
        let parameters = at(Needle::Free, 0.01, theta);
        let law = Taper { twinning: parameters.twinning(), variant: Variant::One };
        assert_close(solve(&parameters).energy, law.energy(&parameters.material), 5e-3);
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
    let (mut solver, mut shown) = (Solver::default(), Vec::new());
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
            let (shown, best) =
                (solve(&at(needle, delta, theta)), solve(&at(Needle::Best, delta, theta)));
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
    assert_eq!(rival(case(|p| (p.model, p.theta) = (Model::Linear, 0.6))), None);
}

#[test]
fn every_kind_replays_its_way_down_to_its_optimum() {
    for needle in [Needle::Free, Needle::Reverse, Needle::Forked, Needle::Blunt, Needle::Best] {
        let (parameters, mut energies) = (at(needle, 0.1, 0.4), Vec::new());
        let mut keep = |iterate: &Iterate<'_>| energies.push(iterate.step.energy);
        let end =
            Solver::default().run(&parameters, Method::FromWedge, &(), &mut keep).unwrap().solution;
        assert_close(end.energy, solve(&parameters).energy, 1e-10);
        assert!(energies.len() > 5 && energies[0] > 1.05 * end.energy, "{needle:?}: {energies:?}");
    }
}
