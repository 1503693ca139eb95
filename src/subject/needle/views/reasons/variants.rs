//! A taper of variant 1 against a taper of variant 2.

use base::notation::format;
use figure::{Figure, Ink, Span};
use physics::model::{Needle, Parameters, Variant};

use crate::subject::needle::{Bar, ComparedNeedle, bars, mark_winner, picture, quick_problem};
use crate::subject::{Control, Need, Options, Scene, View};

pub(crate) const VIEW: View = View {
    name: "variants",
    title: "Which variant tapers",
    search_words: "reverse green blue",
    thumbnail: "panels = 1; 2",
    summary: "A taper of variant 1 against a taper of variant 2",
    sentence: |_| "Either variant can narrow to a point. Which of them costs less depends on θ.",
    controls: &[Control::DELTA, Control::THETA, Control::MATERIAL],
    needs: &[Need::Comparison(compared)],
    draw: figure,
    also_uses: &["colour", "mesh"],
    ..super::CONTEST
};

fn compared(_: &Options, parameters: &Parameters) -> Vec<ComparedNeedle> {
    [Variant::One, Variant::Two]
        .map(|variant| {
            ComparedNeedle::Optimum(quick_problem(parameters, Needle::tapering(variant)))
        })
        .to_vec()
}

fn figure(scene: &Scene<'_>) -> Figure {
    let compared = scene.results.needle.comparison.needles();
    let [one, two] = compared[..] else { return Figure::default() };
    let names = ["green tapers", "blue tapers"];
    let reach = two.cell().shaped_length();
    let x = Span(-0.12 * reach, reach);
    let mut panels = vec![
        picture(&format::capitalised(names[0]), scene, one, x, 1.0),
        picture(&format::capitalised(names[1]), scene, two, x, 1.0),
    ];
    let most = one.energy.max(two.energy);
    let rows = [
        Bar::new(names[0], one.energy / most, Ink::Green),
        Bar::new(names[1], two.energy / most, Ink::Blue),
    ];
    let mut chart = bars("Strain energy, against the higher of the two", &rows, 2, 105.0);
    mark_winner(&mut chart, scene, usize::from(two.energy < one.energy));
    panels.push(chart);
    Figure { notice: one.caveat().or(two.caveat()), ..Figure::stack(panels) }
}
