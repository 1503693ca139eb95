//! A small picture that stands for a kind of needle.

use figure::{Drawing, Group, Ink, Item, PagePoint, Rect, Theme};
use physics::model::{Cell, Design, Needle, Parameters, Place, Variant, Vec2};

use super::Outlines;

pub(crate) fn needle_emblem(needle: Needle, size: PagePoint, theme: Theme) -> Drawing {
    let kinds: &[_] =
        if needle == Needle::Best { &[Needle::Free, Needle::Reverse] } else { &[needle] };
    let height = size.y / kinds.len() as f32;
    let rows = kinds.iter().enumerate().map(|(row, &kind)| {
        one_period(kind, Rect::new(0.0, row as f32 * height, size.x, height), theme)
    });
    Drawing { size, groups: rows.collect() }
}

fn one_period(needle: Needle, rect: Rect, theme: Theme) -> Group {
    let parameters = Parameters::default().with(|p| (p.needle, p.theta) = (needle, 0.5));
    let parameters = parameters.unwrap_or_default();
    let cell = Cell::new(&parameters, &Design::usual(&parameters));
    let outlines = Outlines::new(&cell, |Place { along, across }| {
        Vec2::new(0.2 + 0.75 * along, 0.5 - cell.section(along).y(across))
    });
    let place = |points: Vec<Vec2>, periods: f64| -> Vec<PagePoint> {
        let shares =
            points.into_iter().map(|at| PagePoint::new(at.x as f32, (at.y + periods) as f32));
        shares.map(|share| rect.min + share.component_mul(&rect.size())).collect()
    };
    let mut items = vec![Item::fill(rect.corners(), theme.colour(Ink::Green))];
    let blue = theme.colour(Ink::Blue);
    for periods in [0.0, 1.0] {
        let layers = outlines.layers_of(Variant::Two);
        items.extend(layers.map(|layer| Item::fill(place(layer.polygon(), periods), blue)));
        let edges = outlines.interfaces().into_iter().map(|edge| place(edge, periods));
        items.push(Item::lines(edges.collect(), 0.6, blue));
    }
    Group { name: "emblem".to_owned(), clip: Some(rect), items }
}
