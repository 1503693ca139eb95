//! The Micrograph screen.

use std::fs;
use std::path::Path;

use egui::{Key, Pos2};
use image::{ImageBuffer, Luma};
use micrograph::{Marks, Simulation, Summary};
use physics::model::{Needle, Vec2};
use test_support::assert_close;

use super::{Driver, scratch};
use crate::subject::micrograph::Source;
use crate::subject::micrograph::views::photo::flipped;

impl Driver {
    fn on_picture(&self, point: Vec2) -> Pos2 {
        self.on_screen(0, flipped(point))
    }

    pub fn marks(&self) -> Marks {
        self.settings().options.micrograph.marks.clone()
    }

    pub fn mark(&mut self, marks: &Marks) {
        for (point, _) in marks.all() {
            self.drag(&[self.on_picture(point)]);
        }
        self.settle();
    }

    pub fn summary(&self) -> Option<Summary> {
        self.results().micrograph()?.fit()?.summary
    }
}

/// Writes the example as a plain PNG, and returns its marks.
fn write_example(path: &Path) -> Marks {
    let (micrograph, marks, _) = Simulation::example().run();
    let raster = micrograph.picture.raster(0);
    let greys = raster.greys.iter().map(|&grey| (f64::from(grey) - raster.zero) as u16).collect();
    let (width, height) = (raster.width as u32, raster.height as u32);
    ImageBuffer::<Luma<u16>, Vec<_>>::from_raw(width, height, greys).unwrap().save(path).unwrap();
    marks
}

#[test]
fn a_dropped_picture_is_fitted_and_its_figure_reopens_without_it() {
    let folder = tempfile::tempdir().unwrap();
    let picture = folder.path().join("my twins.png");
    let marks = write_example(&picture);
    let mut app = Driver::open();
    app.drop_file(&picture);
    assert!(app.shows("Drag from the tip of a needle"));
    assert!(app.shows("No scale"));
    app.choose("Fit δ to the needles");
    app.mark(&marks);
    app.enter("Pixel size value", "2 nm");
    app.click_and_settle("Fit δ");
    let delta = app.summary().unwrap().delta.value;
    assert_close(delta, Simulation::example().parameters.delta, 0.03);
    assert_close(app.parameters().delta, delta, 0.01);
    assert_eq!(app.parameters().needle, Needle::Free);

    let original = fs::read(&picture).unwrap();
    app.export_to(&picture);
    app.click("Replace it");
    app.wait_until(|app| app.shows("never written to"));
    assert_eq!(fs::read(&picture).unwrap(), original);
    app.click("Cancel");

    let figures = ["svg", "pdf", "png", "tiff"].map(|end| folder.path().join(format!("a.{end}")));
    for figure in &figures {
        app.export_to(figure);
        app.wait_until(|app| app.window().dialog.is_none());
    }
    fs::remove_file(&picture).unwrap();
    for figure in &figures {
        let mut other = Driver::open();
        other.drop_file(figure);
        assert_eq!((other.marks(), other.summary().unwrap().delta.value), (app.marks(), delta));
    }
}

#[test]
fn marks_are_dragged_removed_and_undone() {
    let mut app = Driver::with("view = micrograph");
    app.click_and_settle("Try an example");
    assert!(app.shows("simulated"));
    let (_, marks, _) = Simulation::example().run();
    app.mark(&marks);
    let marked = app.marks();
    assert_eq!(marked.tips.len(), 5);
    assert!(marked.toward.is_some());

    let (from, to) = (marked.tips[2], marked.tips[2] + Vec2::new(60.0, 0.0));
    app.drag(&[from, from.lerp(&to, 0.5), to].map(|point| app.on_picture(point)));
    assert!((app.marks().tips[2] - to).norm() < 1.0);
    app.0.hover_at(app.on_picture(to));
    app.key(Key::Delete);
    assert_eq!(app.marks().tips.len(), 4);
    for _ in 0..2 {
        app.undo();
    }
    assert_eq!(app.marks(), marked);
}

#[test]
fn a_drawn_line_is_traced_and_its_neighbours_are_accepted_with_a_click() {
    let mut app = Driver::with("view = trace\npicture = example");
    let truth = Simulation::example();
    let (_, marks, _) = Simulation::example().run();
    let tip = marks.tips[2];
    let chord = 1.5 * (marks.toward.unwrap() - marks.tips[0]);
    app.drag_and_settle(&[0.0, 0.5, 1.0].map(|share| app.on_picture(tip + share * chord)));
    let found = |app: &Driver| app.results().micrograph().cloned().unwrap();
    assert!(found(&app).survey.period.is_none());
    assert_eq!(found(&app).offered.len(), 2);
    let [from, to] = found(&app).offered[0].0;
    app.drag_and_settle(&[app.on_picture(from.lerp(&to, 0.5))]);
    app.click_and_settle("Add the neighbours");
    let survey = found(&app).survey;
    assert_eq!(survey.traces.len(), 4);
    assert_close(survey.period.unwrap().value, truth.period, 0.06);
    assert_close(survey.theta.unwrap().value, truth.parameters.theta, 0.06);

    app.click("Masks");
    app.drag_and_settle(&[0.4, 0.42, 0.45].map(|share| app.on_picture(tip + share * chord)));
    assert!(found(&app).survey.traces[0].stations.len() < survey.traces[0].stations.len());
    app.0.hover_at(app.on_picture(tip));
    app.key(Key::Delete);
    app.settle();
    assert_eq!(found(&app).survey.traces.len(), 3);
    assert!(app.shows("another layer lies between"));
    app.undo();
    assert_eq!(app.settings().options.micrograph.lines.len(), 4);
}

#[test]
fn a_picture_that_has_moved_is_asked_for_and_keeps_its_marks() {
    let folder = tempfile::tempdir().unwrap();
    let [settings, moved, cut] =
        ["a.toml", "here/gone.png", "c.png"].map(|name| folder.path().join(name));
    let text = "view = micrograph\npicture = gone.png\ntips = 10 20; 10 60\ntoward = 300 20";
    fs::write(&settings, text).unwrap();
    fs::create_dir(moved.parent().unwrap()).unwrap();
    write_example(&moved);
    fs::write(&cut, &fs::read(&moved).unwrap()[..5000]).unwrap();

    let mut app = Driver::open();
    app.drop_file(&settings);
    assert!(app.shows("gone.png cannot be read"));
    assert!(app.shows("If the picture has moved"));
    app.drop_file(&cut);
    assert!(app.shows("c.png is cut off or damaged"));
    app.drop_file(&moved);
    assert_eq!(app.settings().options.micrograph.source, Source::File(moved));
    assert_eq!(app.marks().toward, Some(Vec2::new(300.0, 20.0)));
}

/// A TIFF of two flat pages.
fn write_stack(path: &Path, grey: u8) {
    let mut tiff = tiff::encoder::TiffEncoder::new(fs::File::create(path).unwrap()).unwrap();
    for page in 0..2 {
        tiff.write_image::<tiff::encoder::colortype::Gray8>(60, 40, &[grey + page; 2400]).unwrap();
    }
}

#[test]
fn a_scale_belongs_to_one_picture_and_one_page() {
    let folder = tempfile::tempdir().unwrap();
    let [state, first, second, renamed] =
        ["state.toml", "a.tif", "b.tif", "c.tif"].map(|name| folder.path().join(name));
    write_stack(&first, 10);
    write_stack(&second, 20);
    let scale = |app: &mut Driver| {
        app.settle();
        app.settings().options.micrograph.pixel_size
    };
    let mut app = Driver::remembering(&state);
    app.drop_file(&first);
    app.enter("Pixel size value", "1 nm");
    app.enter("Page value", "2");
    assert_eq!(scale(&mut app), None);
    app.enter("Pixel size value", "2 nm");
    app.drop_file(&first);
    assert_eq!(scale(&mut app), Some(2.0));
    app.enter("Page value", "1");
    assert_eq!(scale(&mut app), Some(1.0));
    app.drop_file(&second);
    assert_eq!(scale(&mut app), None);
    app.undo();
    assert_eq!(scale(&mut app), Some(1.0));

    // Another picture takes the file's place while the window is closed.
    fs::rename(&first, &renamed).unwrap();
    fs::rename(&second, &first).unwrap();
    let mut app = app.reopen(&state);
    assert_eq!(scale(&mut app), None);
    app.follow("view=trace&picture=example");
    app.click("Needle");
    let mut app = app.reopen(&state);
    app.drop_file(&renamed);
    assert_eq!(scale(&mut app), Some(1.0));
}

#[test]
fn marks_whose_picture_is_missing_do_not_go_to_another() {
    let (_folder, other) = scratch("other.tif");
    write_stack(&other, 10);
    let mut app =
        Driver::with("view = trace\npicture = gone.png\npixel_size = 500 nm\nlines = 1 2 30 4");
    app.drop_file(&other);
    assert!(!app.settings().options.micrograph.has_marks());
    assert!(app.shows("stay with the other picture"));
}

#[test]
fn the_lesson_on_the_example_gives_the_users_picture_back_with_its_marks() {
    let (_folder, picture) = scratch("mine.png");
    let marks = write_example(&picture);
    let mut app = Driver::open();
    app.drop_file(&picture);
    app.choose("Fit δ to the needles");
    app.mark(&marks);
    let before = app.settings().clone();
    for (name, is_simulated) in
        [("Lessons", false), ("Measuring a micrograph", true), ("Leave", false)]
    {
        app.click_and_settle(name);
        let found = app.results().micrograph().unwrap();
        assert_eq!(found.micrograph.is_simulated, is_simulated, "{name}");
    }
    assert_eq!(*app.settings(), before);
}
