//! Pictures of layers that need no solve.

use figure::{
    Align, Drawing, Group, Ink, Item, PagePoint, Panel, Pen, Rect, Theme, shares, thinned,
};
use physics::model::{Cell, Design, Needle, Parameters, Place, Twinning, Variant, Vec2};

use super::crystal;
use crate::subject::needle::Outlines;

const PERIODS: u8 = 3;

/// A piece of laminate at true scale, cut loose. Its layers reach from one edge along `width`.
pub(crate) struct LaminatePiece {
    /// The corners of that edge, from the bottom, each with the variant of the layer beneath it.
    pub edge: Vec<(Vec2, Variant)>,
    pub width: Vec2,
}

impl LaminatePiece {
    /// Cut along `cut` from austenite, and then sheared. Variant 1 lies in the middle of each period.
    pub fn new(twinning: Twinning, share: f64, cut: Vec2, width: f64) -> Self {
        let rest = (1.0 - share) / 2.0;
        let period = [(Variant::Two, rest), (Variant::One, share), (Variant::Two, rest)];
        let mut edge = vec![(Vec2::zeros(), Variant::Two)];
        let layers = (0..PERIODS).flat_map(|_| period);
        for (variant, thickness) in layers.filter(|&(_, thickness)| thickness > 1e-9) {
            let (below, variant_below) = edge[edge.len() - 1];
            let corner = below + thickness * (twinning.stretch(variant) * cut);
            // Two layers of one variant are one layer.
            if edge.len() > 1 && variant_below == variant {
                edge.pop();
            }
            edge.push((corner, variant));
        }
        Self { edge, width: width * Vec2::x() }
    }

    pub fn top(&self) -> Vec2 {
        self.corner(self.edge.len() - 1)
    }

    pub fn foot(&self) -> Vec2 {
        self.corner(0)
    }

    fn corner(&self, index: usize) -> Vec2 {
        let (corner, _) = self.edge[index];
        corner
    }

    fn corners(&self) -> impl DoubleEndedIterator<Item = Vec2> {
        self.edge.iter().map(|&(corner, _)| corner)
    }

    /// The x of the edge at a height.
    pub fn edge_at(&self, y: f64) -> f64 {
        let next =
            self.edge.partition_point(|(corner, _)| corner.y < y).clamp(1, self.edge.len() - 1);
        let (low, high) = (self.corner(next - 1), self.corner(next));
        low.x + (high.x - low.x) * (y - low.y) / (high.y - low.y)
    }

    pub fn draw(&self, panel: &mut Panel, name: &str) {
        for wanted in [Variant::One, Variant::Two] {
            for [(low, _), (high, _)] in
                self.edge.array_windows().filter(|[_, (_, variant)]| *variant == wanted)
            {
                let corners = vec![*low, low + self.width, high + self.width, *high];
                crystal::fill(panel, wanted, corners);
            }
        }
        let mut lines: Vec<_> =
            self.corners().map(|corner| vec![corner, corner + self.width]).collect();
        lines.extend([
            self.corners().collect(),
            self.corners().map(|corner| corner + self.width).collect(),
        ]);
        panel.lines("edges", lines, Pen::new(Ink::OnFill, 1.0));
        // Level lines of the lattice show how the piece is turned, even if it has no layers.
        let chord = self.top() - self.foot();
        let rows = shares(12)
            .map(|t| self.foot() + t * chord)
            .map(|at| Vec2::new(self.edge_at(at.y), at.y));
        let rows = rows.map(|at| vec![at, at + self.width]).collect();
        panel.lines("edges", rows, Pen::new(Ink::MeshLine, 0.35));
        // On the piece, its name would seem to be that of one layer.
        let foot = self.foot() + 0.5 * self.width;
        panel.label("names", foot, name, Align::Middle, -0.9);
    }
}

/// A small picture that stands for a kind of needle.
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
        thinned(shares.map(|share| rect.min + share.component_mul(&rect.size())).collect())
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
