//! The poles of all habit planes. In the standard triangle each kind is one point, and the points lie
//! far enough apart to be told from each other.

use figure::{Align, Ink, Panel, Symbol};
use physics::alloy::{Alloy, Twin};

use super::triangle;

/// `habit` is the index of the chosen one among the twin's planes.
pub(crate) fn panel(alloy: &Alloy, (number, chosen): (u32, &Twin), habit: usize) -> Panel {
    let mut panel =
        triangle::panel(format!("Poles of all {} habit planes", alloy.habit_plane_count()));
    panel.about = "the poles of all habit planes, in the standard triangle";
    let poles = |twin: &Twin| {
        Vec::from_iter(twin.habit_planes().iter().map(|plane| triangle::project(&plane.m)))
    };
    let (own, others) = (
        poles(chosen),
        alloy.twins().iter().filter(|twin| *twin != chosen).flat_map(poles).collect(),
    );
    for (points, ink, symbol, name) in [
        (others, Ink::Muted, Symbol::Cross, "other twins".to_owned()),
        (own.clone(), Ink::Series(1), Symbol::Ring, format!("twin {number}")),
    ] {
        if !points.is_empty() {
            panel.points("poles", points, ink, symbol).named(name);
        }
    }
    if let Some(&pole) = own.get(habit) {
        panel.label("labels", pole, format!("plane {}", habit + 1), Align::End, 0.7);
    }
    panel
}
