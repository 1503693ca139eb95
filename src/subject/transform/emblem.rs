//! A small picture that stands for a specimen.

use figure::{Drawing, Group, Ink, Item, PagePoint, Theme};
use physics::transform::Specimen;

/// A sketch of a specimen: green, with some blue twins. Its corners are in twelfths of the picture.
pub(crate) fn specimen_emblem(specimen: Specimen, size: PagePoint, theme: Theme) -> Drawing {
    let band = |corners: [u8; 8]| (Ink::Blue, corners);
    let block = |ink, [left, top, right, bottom]: [u8; 4]| {
        (ink, [left, top, right, top, right, bottom, left, bottom])
    };
    let framed = [block(Ink::Steel, [0, 0, 12, 12]), block(Ink::Green, [1, 1, 11, 11])];
    let twin = |edges| block(Ink::Blue, edges);
    let shapes = match specimen {
        Specimen::Bar => vec![
            block(Ink::Green, [1, 3, 11, 9]),
            band([2, 9, 5, 3, 7, 3, 4, 9]),
            band([6, 9, 9, 3, 11, 3, 8, 9]),
            block(Ink::Steel, [0, 1, 1, 11]),
            block(Ink::Steel, [11, 1, 12, 11]),
        ],
        Specimen::Grain => [
            &framed[..],
            &[[1, 2, 7, 4], [1, 5, 7, 7], [1, 8, 7, 10], [8, 1, 9, 11], [10, 1, 11, 11]].map(twin),
        ]
        .concat(),
        Specimen::Polycrystal => [
            &framed[..],
            &[
                [1, 5, 4, 1, 6, 1, 1, 8],
                [6, 2, 11, 5, 11, 7, 6, 4],
                [2, 9, 6, 7, 6, 9, 2, 11],
                [8, 7, 9, 7, 10, 11, 9, 11],
            ]
            .map(band),
        ]
        .concat(),
        Specimen::Plate => vec![
            block(Ink::Grey, [0, 0, 12, 12]),
            band([0, 0, 6, 0, 12, 12, 6, 12]),
            (Ink::Green, [1, 2, 7, 2, 8, 4, 2, 4]),
            (Ink::Green, [4, 8, 10, 8, 11, 10, 5, 10]),
        ],
        Specimen::Interface => vec![
            block(Ink::Green, [0, 0, 12, 12]),
            band([3, 0, 12, 0, 12, 4, 3, 6]),
            band([3, 6, 12, 8, 12, 12, 3, 12]),
        ],
    };
    let fill = |(ink, corners): (Ink, [u8; 8])| {
        let corners = corners.as_chunks().0.iter();
        let outline =
            corners.map(|&[x, y]| PagePoint::new(x.into(), y.into()).component_mul(&size) / 12.0);
        Item::fill(outline.collect(), theme.colour(ink))
    };
    let items = shapes.into_iter().map(fill).collect();
    Drawing { size, groups: vec![Group { name: "emblem".to_owned(), clip: None, items }] }
}
