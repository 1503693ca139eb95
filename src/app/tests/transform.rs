//! The Transform screen.

use super::*;
use crate::subject::needle::PaperFigure;
use crate::subject::transform::Snapshot;
use crate::testing::gathered;

const SMALL: &str = "view = crystal\nfineness = 0.3\ndelta = 0.2";

impl Driver {
    pub fn snapshot(&self) -> Arc<Snapshot> {
        self.results().clone().transform.snapshot.unwrap()
    }

    /// Checks the crystal on screen against a fresh run of the settings, as a file would hold them.
    #[track_caller]
    fn assert_replays(&self) {
        let shown = self.snapshot();
        let (_, results) = gathered(&self.settings().to_toml());
        let fresh = results.transform.snapshot.unwrap();
        assert_eq!(shown.now, fresh.now, "{:?}", shown.request);
        assert!(shown.grid.mesh == fresh.grid.mesh, "{:?}", shown.request);
    }
}

#[test]
fn the_sliders_act_the_crystal_comes_to_rest_and_its_settings_replay_it() {
    let mut app = Driver::with(SMALL);
    assert!(app.shows("0 %"));
    assert_eq!(app.snapshot().now.step, 0);
    app.slide_and_settle("Temperature", &[0.9, 0.6, 0.3, 0.0]);
    assert!(app.snapshot().now.martensite > 0.99);
    assert!(app.snapshot().is_at_rest);
    assert!(app.shows("Play"));
    app.slide_and_settle("Load", &[0.0, 0.2, 0.4]);
    assert!(app.snapshot().now.variant_1 > 0.85);
    app.assert_replays();

    let stretched = app.snapshot().now;
    app.slide_and_settle("Timeline", &[0.9, 0.0]);
    assert_eq!(app.snapshot().now.martensite, 0.0);
    app.slide_and_settle("Timeline", &[0.1, 1.0]);
    assert_eq!(app.snapshot().now, stretched);
}

#[test]
fn a_demonstration_moves_the_sliders_rests_while_hidden_and_exports_its_very_state() {
    let folder = tempfile::tempdir().unwrap();
    let mut app = Driver::with(SMALL);
    app.click("Shape memory");
    app.wait_until(|app| app.shows("The load turns blue into green"));
    assert_eq!(app.typed("Temperature value"), "−1.00");
    app.click("Needle");
    let left = app.settings().options.experiment.clone();
    app.choose(PaperFigure::Needle.label());
    app.settle();
    assert_eq!(app.settings().options.experiment, left);

    app.click("Transform");
    app.export_to(&folder.path().join("bar.svg"));
    app.wait_until(|app| app.shows("Saved"));
    let mut other = Driver::open();
    other.drop_file(&folder.path().join("bar.svg"));
    assert!(other.snapshot().now.step >= left.step.unwrap());
    assert!(other.shows("Play"));
    other.assert_replays();
    let svg = std::fs::read_to_string(folder.path().join("bar.svg")).unwrap();
    assert!(svg.contains("panel-1-crystal"));
    assert!(!svg.contains("<image"));
}

#[test]
fn the_interface_has_no_temperature_and_says_why_its_needle_differs() {
    let mut app =
        Driver::with("view = crystal\nfineness = 0.6\nspecimen = interface\nprogramme = -1 0 3500");
    assert!(app.is_disabled(Role::Slider, "Temperature"));
    assert!(app.shows("its walls have energy"));
    app.click_and_settle("A needle forming");
    let panel = app.panel(0);
    assert!(panel.title.ends_with("The best needle tapers over 2.84"));
    assert!(panel.layers.iter().any(|layer| layer.name == "optimiser"));
    app.follow("view=crystal&specimen=interface&delta=0.2&fineness=0.4&at-step=100");
    assert!(app.shows("too coarse"));
    assert!(!app.panel(0).title.contains("2.84"));
}

#[test]
fn random_use_of_every_control_leaves_a_sound_crystal_that_replays() {
    const BUTTONS: [&str; 9] = [
        "Bar",
        "Bar",
        "Grain",
        "Polycrystal",
        "Interface",
        "Shape memory",
        "Superelasticity",
        "Cooling a polycrystal",
        "Start again",
    ];
    let mut app = Driver::with(SMALL);
    let mut random = fastrand::Rng::with_seed(17);
    app.0.set_size(vec2(1100.0, 800.0));
    app.click_and_settle("Seed, friction and grid");
    for turn in 1..=60 {
        match random.u8(..8) {
            0 | 1 => app.click(random.choice(BUTTONS).unwrap()),
            2 => app.key(Key::Space),
            3 => {
                let typed =
                    [("Seed", "9"), ("Friction", "0"), ("Friction", "0.05"), ("Fineness", "0.25")];
                let (field, text) = random.choice(typed).unwrap();
                app.enter(&format!("{field} value"), text);
            }
            _ => app.slide(
                random.choice(["Temperature", "Load", "Timeline", "Shear δ"]).unwrap(),
                &[random.f32(), random.f32()],
            ),
        }
        if turn % 20 == 0 {
            if app.shows("Pause") {
                app.click("Pause");
            }
            app.settle();
            assert!(app.snapshot().failure.is_none());
            assert!(app.snapshot().now.strain.is_finite());
            app.assert_replays();
        }
    }
}

#[test]
fn play_at_the_end_of_a_demonstration_replays_it() {
    let mut app = Driver::with(&format!("{SMALL}\nprogramme = superelasticity"));
    let before = app.settings().options.experiment.clone();
    app.click("Play");
    let after = &app.settings().options.experiment;
    assert_eq!(after.programme, before.programme);
    assert!(after.position() < before.position() / 2);
}

#[test]
fn the_alloy_screen_leads_to_its_plate_and_a_twin_with_no_habit_plane_says_so() {
    let mut app = Driver::with("view = habit\nalloy = fe7pd3\nfineness = 0.5");
    app.click("Grow its plate");
    app.wait_until(|app| app.shows("Compare them with the theory's"));
    app.click_and_settle("Pause");
    let angle = app.snapshot().plate.unwrap().measures.unwrap().angle_degrees();
    assert!((angle - 59.5).abs() < 6.0, "{angle}");
    app.assert_replays();
    app.follow("view=crystal&specimen=plate&twin=1");
    assert!(app.shows("no habit plane"));
    assert!(!app.window().is_busy());
}

#[test]
fn pinned_runs_stand_in_the_chart_under_their_temperatures_and_reopen() {
    let mut app = Driver::with(
        "view = experiment\nfineness = 0.3\nprogramme = 0.4 grip=0 200; 0.4 grip=1.2 9000",
    );
    let grip = app.find(Role::TextInput, "Grip: strain / % value").value();
    assert_eq!(grip.as_deref(), Some("6.1"));
    app.click("Pin");
    app.click("Start again");
    app.enter_and_settle("Temperature value", "0.8");
    app.slide_and_settle("Grip: strain / %", &[0.1, 0.7]);
    let chart = app.panel(1);
    let plateau = |name: &str| {
        let layer =
            chart.layers.iter().find(|layer| layer.legend.as_deref() == Some(name)).unwrap();
        layer.mark.extent().iter().find(|point| point.x > 3.0).unwrap().y
    };
    let (warm, cool) = (plateau("T = 0.80"), plateau("T = 0.40"));
    assert!(warm > cool + 0.1, "{warm} and {cool}");
    assert_eq!(Settings::from_toml(&app.settings().to_toml()).as_ref(), Ok(app.settings()));
    app.assert_replays();
    app.click("Pin");
    assert_eq!(app.settings().options.pinned_runs().count(), 2);
    app.click("Pin");
    assert_eq!((app.settings().options.pinned_runs().count(), app.settings().tray.len()), (1, 2));
}

#[test]
fn the_loops_of_two_alloys_leave_the_users_own_alloy_as_it_is() {
    let mut app =
        Driver::with("view = crystal\nfineness = 0.25\nalloy = cu-al-ni\nalloy_name = A & B | 5 %");
    let before = app.settings().options.alloy.clone();
    app.click("Two alloys' loops");
    app.click("Pause");
    assert_eq!(
        (&app.settings().options.alloy, app.settings().options.pinned_runs().count()),
        (&before, 2)
    );
    app.slide("Timeline", &[0.1, 0.5]);
    app.click_and_settle("Pin");
    assert_eq!(app.results().transform.pinned.len(), 3);
    assert_eq!(Settings::from_toml(&app.settings().to_toml()).as_ref(), Ok(app.settings()));
}
