//! Why the strain depends on the direction: the favoured martensite gives way most along one line.

use base::notation::format;
use figure::{Align, Ink, Mark, Panel, Pen, Vec2};
use physics::alloy::{Alloy, Candidates, Loading, Vec3};

use crate::subject::alloy::LoadOptions;
use crate::subject::alloy::views::ellipse::{self, Magnifier, unit};

/// The direction in which the favoured martensite gives way most. It points to the side of the load.
pub(super) fn direction(all: &Candidates, options: &LoadOptions) -> Vec3 {
    let load = options.direction.0;
    let best = all.best_direction(all.favoured(&load, options.loading)[0], options.loading);
    best.dot(&load).signum() * best
}

pub(super) fn word(loading: Loading) -> &'static str {
    if loading == Loading::Tension { "longest" } else { "shortest" }
}

/// The ellipse of that martensite, in the plane of its best direction and the load.
pub(super) fn panel(all: &Candidates, alloy: &Alloy, options: &LoadOptions) -> Panel {
    let load = options.direction.0.normalize();
    let favoured = all.favoured(&load, options.loading)[0];
    let best = direction(all, options);
    let any_side = || load.cross(&Vec3::ith(load.iamin(), 1.0)).normalize();
    let side = (best - best.dot(&load) * load).try_normalize(1e-6).unwrap_or_else(any_side);
    let stretch = |angle: f64| all.stretch(favoured, &(angle.cos() * load + angle.sin() * side));
    let angle = best.angle(&load);
    let magnifier = Magnifier::of(alloy);
    let word = word(options.loading);
    let (name, number) = match all.plates.get(favoured) {
        Some(plate) => ("The best plate".to_owned(), plate.variants[0]),
        None => (format!("Variant {}", favoured + 1), favoured + 1),
    };

    let degrees = format::fixed(angle.to_degrees(), 0);
    let mut panel = ellipse::panel(format!("{name} is {word} {degrees}° from the load"));
    panel.about = "the stretch of the martensite that the load favours";
    panel.x.span = panel.x.span.scaled(1.3, 0.0);
    ellipse::add(
        &mut panel,
        magnifier.outline(stretch),
        Ink::numbered(number),
        &name.to_lowercase(),
    );
    let end = magnifier.end(angle, stretch(angle));
    panel.line("best", vec![-end, end], Pen::new(Ink::OnFill, 2.0));
    magnifier.add_direction(&mut panel, 0.0, stretch(0.0));
    for way in [-1.0, 1.0] {
        let mut ends = [1.7, 2.15].map(|reach| way * reach * unit(0.0));
        if options.loading == Loading::Compression {
            ends.reverse();
        }
        let [from, to] = ends;
        panel.add("load", Mark::Arrow { from, to, ink: Ink::Highlight, has_two_heads: false });
    }
    let strain = |angle| format::fixed(100.0 * (stretch(angle) - 1.0), 1);
    panel.label("labels", end, format!("{word}: {} %", strain(angle)), Align::Middle, 1.2);
    let along = format!("along the load: {} %", strain(0.0));
    panel.label("labels", Vec2::new(2.2, 0.0), along, Align::End, -1.3);
    panel
}
