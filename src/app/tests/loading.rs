//! An alloy under load, on the Alloy screen.

use physics::alloy::{Material, TestPoint, Vec3};

use super::*;
use crate::subject::alloy::LoadOptions;

fn load(app: &Driver) -> &LoadOptions {
    &app.settings().options.alloy.load
}

/// The view's own table, as its rows.
fn table(app: &Driver) -> Vec<std::collections::HashMap<String, String>> {
    let scene = app.window().shared.scene(Default::default());
    let bytes = (app.settings().view.tables[0].write)(&scene).unwrap();
    csv::Reader::from_reader(&bytes[..]).deserialize().map(Result::unwrap).collect()
}

#[test]
fn a_drag_turns_the_load_and_one_undo_takes_it_back() {
    let mut app = Driver::with("view = strain");
    let path =
        [(0.1, 0.02), (0.25, 0.1), (0.4, 0.4)].map(|(x, y)| app.on_screen(1, Vec2::new(x, y)));
    app.drag_and_settle(&path);
    assert_eq!(load(&app).direction.0, Vec3::repeat(1.0));
    assert!(app.panel(0).title.ends_with("5.81 %"));
    app.undo();
    assert_eq!(*load(&app), LoadOptions::default());
}

#[test]
fn the_curves_follow_a_dragged_path_which_reopens() {
    let mut app = Driver::with("view = path");
    let corners = [(77.0, 0.0), (77.0, 200.0), (40.0, 200.0), (0.0, 200.0), (0.0, -10.0)];
    app.drag_and_settle(&corners.map(|(x, y)| app.on_screen(0, Vec2::new(x, y))));
    assert_eq!(load(&app).path.0.last(), Some(&TestPoint::new(0.0, 0.0)));
    // It was cooled under twice the example's σ₀.
    let kept = 0.0508 * (1.0 - (-2.0_f64).exp());
    assert_close(table(&app).last().unwrap()["strain"].parse().unwrap(), kept, 1e-3);
    assert_eq!(Settings::from_toml(&app.settings().to_toml()).as_ref(), Ok(app.settings()));
    app.click("Clear the path");
    assert_eq!(*load(&app), LoadOptions::default());
}

#[test]
fn examples_are_named_in_the_figure_and_in_its_table_until_they_are_replaced() {
    let mut app = Driver::with("view = cycle\nloading = compression");
    let examples = app.figure().assumptions.clone();
    for name in ["Ms (20", "Mf", "As", "Af", "latent heat", "orienting stress", "detwinning stress"]
    {
        assert!(examples.contains(name), "{examples}");
    }
    for row in table(&app) {
        assert!(row["warnings"].starts_with(&examples), "{row:?}");
        assert!(row["strain"].parse::<f64>().unwrap() <= 0.0, "{row:?}");
    }
    app.follow("view=diagram");
    app.click("Fully measured alloys");
    app.click_and_settle("Ni45Ti50Cu5  (29)");
    assert_eq!(app.figure().assumptions, "");
    app.click_and_settle("Type measured values");
    app.enter_and_settle("Ms / °C value", "400 K");
    assert!(app.shows("Ms = 126.85 °C lies above Af = 56.85 °C"));
}

#[test]
fn the_slope_of_the_elastic_line_is_the_modulus_along_the_load() {
    // 1/E is s₁₁ along [001], and (s₁₁ + 2s₁₂ + s₄₄)/3 along [111].
    let Material { c11, c12, c44 } = Material::preset("ni-ti").unwrap();
    let along = [
        ("001", (c11 - c12) * (c11 + 2.0 * c12) / (c11 + c12)),
        ("111", 3.0 / ((c11 + 2.0 * c12).recip() + c44.recip())),
    ];
    for (direction, modulus) in along {
        let rows = table(&Driver::with(&format!("view = loops\ndirection = [{direction}]")));
        let [stress, strain] =
            ["stress_mpa", "strain"].map(|column| rows[1][column].parse::<f64>().unwrap());
        assert_close(stress / strain, 1e3 * modulus, 1e-9);
    }
}

#[test]
fn every_view_stands_at_the_ends_of_every_range() {
    let cases = [
        "alloy = fe7pd3\ndirection = 1 1 1\nloading = compression",
        "alloy = fe7pd3\ndirection = 1 1 1",
        "stretch = 1.02 1.02 1.1",
        "ms = -273\nmf = -273\nas = -273\naf = -273\nlatent_heat = 0.01\ntest_stress = 3000",
        "af = 1500\nmf = -273\nmeasured_slope = 100\ntest_temperature = -273\nload_path = 0 0\ncycle_progress = 1",
    ];
    let mut app = Driver::with("");
    for view in ["strain", "diagram", "loops", "path", "cycle"] {
        for case in cases {
            app.follow(&format!(
                "view={view}&{}",
                case.replace(" = ", "=").replace('\n', "&").replace(' ', "%20")
            ));
            assert_eq!(app.settings().view.name, view);
            let is_sound = |span: figure::Span| span.length().is_finite() && span.length() > 0.0;
            assert!(
                app.figure().panels().all(|panel| is_sound(panel.x.span) && is_sound(panel.y.span)),
                "{view}: {case}"
            );
            assert!(
                view == "strain"
                    || table(&app).iter().all(|row| row["stress_mpa"].parse::<f64>().is_ok()),
                "{view}: {case}"
            );
        }
    }
}
