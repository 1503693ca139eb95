//! The front with austenite, on the Alloy screen.

use physics::solve::{Front, FrontStatus};

use super::*;

fn front(app: &Driver) -> Front {
    *app.window().shared.results.front.front().unwrap()
}

#[test]
fn a_click_on_the_solid_leads_to_the_front_which_follows_a_drag_and_keeps_its_constants() {
    let mut app = Driver::with("view = habit\ntwin = 4\nhabit = 2");
    app.drag(&[app.on_screen(0, Vec2::zeros())]);
    app.settle();
    assert_close(front(&app).energy.unwrap(), 11.179, 0.01);

    let path = app.along("Lattice parameter b", &[0.5, 0.55, 0.62]);
    app.hold(&path);
    app.wait_until(|app| front(app).energy < Some(5.0));
    assert!(!front(&app).is_checked && app.shows("NiTi (film"));
    app.0.drop_at(path[2]);
    app.settle();
    assert!(front(&app).energy_error.is_some());
    app.press(egui::Modifiers::COMMAND, Key::Z);
    app.settle();
    assert_close(front(&app).energy.unwrap(), 11.179, 0.01);
}

#[test]
fn the_colour_scale_holds_still_while_the_front_flattens_and_no_other_view_keeps_its_third_colour()
{
    let mut app = Driver::with("view = front\ncolour = stress");
    let state = |app: &Driver| {
        let shape =
            app.window().shared.results.front.chosen.as_ref().unwrap().shape.as_ref().unwrap();
        (app.figure().colour_bar.as_ref().unwrap().scale, shape.energy)
    };
    let shaped = state(&app);
    app.slide("Flat to shaped", &[0.9, 0.0]);
    app.settle();
    assert_eq!(state(&app), (shaped.0, front(&app).flat_energy.unwrap()));
    assert_close(shaped.1, front(&app).energy.unwrap(), 1e-6);

    app.follow("view=front&colour=out-of-plane");
    app.click("Needle");
    app.assert_solved();
    assert_eq!(app.settings().options.colouring, crate::subject::Colouring::Variant);
}

#[test]
fn a_click_on_a_bar_chooses_its_plane_and_a_twin_with_none_says_so() {
    let mut app = Driver::with("view = fronts\nlevel = 2");
    app.drag(&[app.on_screen(0, Vec2::new(1.0, -3.0))]);
    assert_eq!(
        (app.settings().options.alloy.twin, app.settings().options.alloy.habit),
        (Some(4), 2)
    );
    app.follow("view=spacing&twin=1");
    assert!(front(&app).status == FrontStatus::NoHabitPlane && app.shows("no twin spacing"));
}
