//! Choosing the kind of needle, its rival, and the two studies of kinds.

use physics::model::Element;

use super::*;

#[test]
fn each_kind_is_one_click_away_and_has_its_own_readings() {
    let mut driver = Driver::open();
    for &needle in Needle::ALL.iter().rev() {
        driver.click(&format!("{} needle", needle.label()));
        driver.assert_solved();
        assert_eq!(driver.parameters().needle, needle);
        assert_eq!(driver.shows("Taper length"), !matches!(needle, Needle::Paper | Needle::Blunt));
        assert_eq!(driver.shows("Tip gap"), needle == Needle::Forked);
    }
}

#[test]
fn the_rival_is_offered_and_its_button_shows_it() {
    assert!(!Driver::open().shows("less energy"));
    let mut driver = Driver::with("theta = 0.6\nelement = triangles");
    assert!(driver.shows("A reverse needle stores 14 times less energy."));
    driver.click("Show the better needle");
    driver.assert_solved();
    assert_eq!(
        (driver.parameters().needle, driver.parameters().element),
        (Needle::Reverse, Element::Cubic)
    );
    assert!(driver.shows("cannot take triangles"));
    assert!(!driver.shows("less energy"));
    driver.click_and_settle("Model and method");
    assert!(driver.is_disabled(Role::Button, "Triangles"));
}

#[test]
fn dragging_best_through_the_crossing_flips_the_needle_once() {
    let mut driver = Driver::with("needle = best");
    let path =
        driver.along("Volume fraction θ", &(22..40).map(|k| k as f32 / 100.0).collect::<Vec<_>>());
    let shown =
        |driver: &Driver| driver.session().needle.as_ref().unwrap().deformation.parameters.needle;
    let mut kinds = Vec::new();
    driver.hold(&path[..1]);
    for &point in &path {
        driver.0.hover_at(point);
        driver.0.step();
        kinds.push(shown(&driver));
        driver.settle();
        kinds.push(shown(&driver));
    }
    driver.0.drop_at(path[path.len() - 1]);
    driver.assert_solved();
    kinds.dedup();
    assert_eq!(kinds, [Needle::Free, Needle::Reverse]);
}

#[test]
fn a_click_on_a_rivals_curve_loads_it_and_keeps_the_curves() {
    let mut driver = Driver::with("view = rivals\npoints = 3\nto = 0.85\nlevel = 3");
    let targets = &driver.panel(0).targets;
    let (at, point) = target(targets.last().unwrap());
    let position = driver.on_screen(0, at);
    driver.drag(&[position]);
    driver.assert_solved();
    assert_eq!((driver.parameters().needle, driver.parameters().theta), (Needle::Reverse, 0.85));
    // Even its time is the same, so it was not solved again.
    let (_, kept) = target(driver.panel(0).targets.last().unwrap());
    assert_eq!(kept.seconds, point.seconds);
}

#[test]
fn a_view_of_the_papers_needle_chooses_it_and_offers_no_other() {
    let mut driver = Driver::with("needle = free");
    driver.choose("Shape it yourself");
    assert_eq!((driver.parameters().needle, driver.settings().view.name), (Needle::Paper, "shape"));
    assert!(driver.shows("is about the paper's needle"));
    assert!(!driver.shows("Forked needle"));
}

#[test]
fn best_says_what_it_is_the_best_of() {
    assert!(Driver::with("needle = best").shows("the better of Free and Reverse"));
}
