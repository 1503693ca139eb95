//! The periodic cell, and the map ψ[α] onto it from the computational domain.

use nalgebra::DVector;
use serde::{Deserialize, Serialize};

use super::{
    Blueprint, ByFace, Curves, Direction, MAX_BLOCKS, Model, Parameters, Place, Terms, Variant,
    Vec2, terms,
};

/// The shape as the optimiser sees it: how far each of the blueprint's modes has moved.
///
/// Each part is of order one for every δ and θ, so one tolerance serves all.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Design(pub DVector<f64>);

impl Design {
    /// Straight faces, at the nominal length.
    pub fn wedge(parameters: &Parameters) -> Self {
        let parts = parameters.blueprint().modes.iter().map(|mode| match mode.direction {
            Direction::Along => parameters.nominal_length().ln(),
            Direction::Across | Direction::Forward => mode.in_wedge,
        });
        Self(DVector::from_vec(parts.collect()))
    }

    /// `share` of the way from the wedge to the usual needle.
    fn toward_usual(parameters: &Parameters, share: f64) -> Self {
        let mut design = Self::wedge(parameters);
        for (part, offset) in design.0.iter_mut().zip(parameters.blueprint().usual) {
            *part += share * offset;
        }
        design
    }

    /// The shape with an open tip that lies `width` of the way from the usual needle to a flat
    /// layer.
    pub fn narrowed(parameters: &Parameters, width: f64) -> Self {
        let mut design = Self::toward_usual(parameters, 1.0 - width);
        let opening = design.0.len() - 1;
        design.0[opening] = width;
        design
    }

    /// A shape near the optimum of most slender needles of this kind.
    pub fn usual(parameters: &Parameters) -> Self {
        // A needle too short for its δ has nearly straight faces, and the linear model has δ = 0.
        let bulge_share = match parameters.model {
            Model::Linear => 0.0,
            Model::Finite => {
                let wanted = (parameters.blueprint().lengths)(parameters).iter().sum::<f64>();
                (parameters.nominal_length() / wanted).powi(2).min(1.0)
            }
        };
        let at = |share: f64| Self::toward_usual(parameters, share * bulge_share);
        // Thick prongs would touch if they bulged as thin ones do. So the bulges are halved until
        // every layer keeps a tenth of the thickness that it has in a wedge.
        let has_room = |design: &Self| Cell::new(parameters, design).narrowest().opening > 0.1;
        [1.0, 0.5, 0.25].into_iter().map(at).find(has_room).unwrap_or_else(|| at(0.0))
    }
}

/// The reference cell of one shape.
#[derive(Clone, Copy, Debug)]
pub struct Cell {
    pub blueprint: &'static Blueprint,
    /// The laminate's share of variant 1.
    pub theta: f64,
    /// The step from one period to the next. For a needle it is e, or e₂ in the linear model, whose
    /// cell is not sheared.
    pub period: Vec2,
    /// The x at which each block starts, and then the right end.
    pub edges: [f64; MAX_BLOCKS + 1],
    /// The heights of the faces over each block.
    pub curves: [Curves; MAX_BLOCKS],
    /// How far the end of each layer lies ahead of the first station, as a polynomial across the layer.
    pub front: Curves,
}

/// The layer of a cell that comes nearest to closing.
#[derive(Clone, Copy, Debug)]
pub struct Narrowest {
    pub layer: usize,
    /// The layer's least thickness, as a share of that in a straight wedge. It is negative where
    /// faces cross.
    pub opening: f64,
}

/// A cut across the cell before it is sheared.
#[derive(Clone, Copy, Debug)]
pub struct Section {
    blueprint: &'static Blueprint,
    pub block: usize,
    pub x: f64,
    pub faces: ByFace,
    /// The share of the front's move that this cut makes too.
    pub follows_front: f64,
}

impl Section {
    /// The needle's lowest face.
    pub fn bottom(&self) -> f64 {
        self.faces[0]
    }

    /// The needle's highest face.
    pub fn top(&self) -> f64 {
        self.faces[self.blueprint.layers.len() - 1]
    }

    /// The two faces between the prongs of a fork, where it is open.
    pub fn inner_faces(&self) -> Option<[f64; 2]> {
        let is_open = self.blueprint.crotch().is_some_and(|station| self.block <= station);
        is_open.then(|| [self.faces[1], self.faces[2]])
    }

    pub fn layer_thickness(&self, layer: usize) -> f64 {
        let ceiling = self.blueprint.ceiling(layer);
        self.faces[ceiling] - self.faces[layer] + if ceiling == 0 { 1.0 } else { 0.0 }
    }

    /// The share of the period that a variant has.
    pub fn share_of(&self, variant: Variant) -> f64 {
        let layers = 0..self.blueprint.layers.len();
        let own = layers.filter(|&l| self.blueprint.variant_in(self.block, l) == Some(variant));
        own.fold(0.0, |sum, layer| sum + self.layer_thickness(layer))
    }

    /// t, the share of variant 1.
    pub fn share(&self) -> f64 {
        self.share_of(Variant::One)
    }

    /// The thickness of the needle, or of its prongs together. The left block holds no needle.
    pub fn thickness(&self) -> f64 {
        if self.block == 0 { 0.0 } else { self.share_of(self.blueprint.variant) }
    }

    pub fn y(&self, across: f64) -> f64 {
        let (layer, share) = self.blueprint.layer_at(across);
        self.faces[layer] + share * self.layer_thickness(layer)
    }
}

impl Cell {
    pub fn new(parameters: &Parameters, design: &Design) -> Self {
        let period = match parameters.model {
            Model::Finite => parameters.twinning().interface(),
            Model::Linear => Vec2::y(),
        };
        let [first, second] = parameters.shaped_lengths();
        let edges = [-parameters.left(), 0.0, first, first + second, parameters.right_end()];
        Self::shaped(parameters.blueprint(), parameters.theta, period, edges, design)
    }

    /// The cell of a design, from the `edges` that it has before any mode moves them. The last one
    /// is the right end.
    pub(super) fn shaped(
        blueprint: &'static Blueprint,
        theta: f64,
        period: Vec2,
        mut edges: [f64; MAX_BLOCKS + 1],
        design: &Design,
    ) -> Self {
        let mut front = Curves::zeros();
        let mut curves = [Curves::zeros(); MAX_BLOCKS];
        let last = blueprint.stations.len() - 1;
        for (block, curves) in curves.iter_mut().enumerate().take(blueprint.blocks()) {
            curves.set_column(0, &blueprint.stations[block.saturating_sub(1)].heights);
            curves.set_column(1, &blueprint.stations[block.min(last)].heights);
        }
        for (mode, &part) in blueprint.modes.iter().zip(&design.0) {
            match mode.direction {
                Direction::Along => edges[2] = part.exp(),
                Direction::Forward => front += part * mode.front,
                Direction::Across => {
                    for (curves, speeds) in curves.iter_mut().zip(&mode.speeds) {
                        *curves += part * speeds;
                    }
                }
            }
        }
        let right_end = edges[MAX_BLOCKS];
        edges[blueprint.blocks()..].fill(right_end);
        let mut cell = Self { blueprint, theta, period, edges, curves, front };
        cell.curves = curves.map(|curves| cell.thickness() * curves);
        cell.front *= cell.velocity(Direction::Forward).x;
        cell
    }

    /// The full thickness of the layer that ends at the left block.
    pub fn thickness(&self) -> f64 {
        self.blueprint.variant.share(self.theta)
    }

    pub fn left_length(&self) -> f64 {
        -self.edges[0]
    }

    /// The x at which the laminate starts.
    pub fn shaped_length(&self) -> f64 {
        self.edges[self.blueprint.blocks() - 1]
    }

    pub fn right_end(&self) -> f64 {
        self.edges[MAX_BLOCKS]
    }

    pub fn block_length(&self, block: usize) -> f64 {
        self.edges[block + 1] - self.edges[block]
    }

    pub fn section(&self, along: f64) -> Section {
        let (block, s) = self.blueprint.block_at(along);
        self.section_in(block, &terms(s))
    }

    pub fn section_in(&self, block: usize, terms: &Terms) -> Section {
        let x = self.edges[block] + terms[1] * self.block_length(block);
        let faces = self.curves[block] * terms;
        let follows_front = follows_front(block, terms);
        Section { blueprint: self.blueprint, block, x, faces, follows_front }
    }

    /// How far the front lies ahead of the first station, at this height.
    pub fn front_at(&self, across: f64) -> f64 {
        let (layer, share) = self.blueprint.layer_at(across);
        self.front.row(layer).tr_dot(&terms(share))
    }

    /// (x, y) ↦ x e₁ + y e.
    pub fn shear(&self, x: f64, y: f64) -> Vec2 {
        Vec2::new(x + y * self.period.x, y * self.period.y)
    }

    /// ψ[α].
    pub fn position(&self, place: Place) -> Vec2 {
        let section = self.section(place.along);
        let ahead = section.follows_front * self.front_at(place.across);
        self.shear(section.x + ahead, section.y(place.across))
    }

    /// The inverse of ψ[α], with the number of whole periods that lie between the cell and `point`.
    /// Past the cell's ends, `along` leaves its range. The layers' ends must not have moved forward.
    pub fn place(&self, point: Vec2) -> (Place, f64) {
        let y = point.y / self.period.y;
        let along = self.along(point.x - y * self.period.x);
        let section = self.section(along);
        let periods = (y - section.bottom()).floor();
        let y = y - periods;
        let layer = (0..self.blueprint.layers.len()).rfind(|&l| section.faces[l] <= y).unwrap_or(0);
        // Rounding can leave a point in a layer that has no thickness.
        let thickness = section.layer_thickness(layer).max(f64::MIN_POSITIVE);
        let share = ((y - section.faces[layer]) / thickness).clamp(0.0, 1.0);
        let [floor, ceiling] = self.blueprint.layer_range(layer);
        (Place { along, across: floor + share * (ceiling - floor) }, periods)
    }

    /// The computational coordinate of the section at `x`.
    pub fn along(&self, x: f64) -> f64 {
        let block = self.edges[1..self.blueprint.blocks()].partition_point(|&edge| edge <= x);
        let [start, end] = self.blueprint.block_range(block);
        start + (end - start) * (x - self.edges[block]) / self.block_length(block)
    }

    /// How far and which way a point of speed one moves, for each unit of a part of the design.
    pub fn velocity(&self, direction: Direction) -> Vec2 {
        match direction {
            Direction::Along => self.shaped_length() * Vec2::x(),
            Direction::Across => self.thickness() * self.period,
            // The tooth of a thin layer is a few times as deep as the layer is thick.
            Direction::Forward => (4.0 * self.thickness()).min(1.0) * Vec2::x(),
        }
    }

    /// The layer that comes nearest to closing.
    pub fn narrowest(&self) -> Narrowest {
        let mut narrowest = Narrowest { layer: 0, opening: f64::INFINITY };
        for (block, &degree) in self.blueprint.degrees.iter().enumerate() {
            for layer in 0..self.blueprint.layers.len() {
                if !self.blueprint.is_shut(block, layer) {
                    let opening = self.least_opening(block, layer, degree);
                    if opening < narrowest.opening {
                        narrowest = Narrowest { layer, opening };
                    }
                }
            }
        }
        narrowest
    }

    /// The least thickness of a patch, as a share of that in a wedge. At a tip both vanish, and the
    /// ratio compares their opening angles.
    fn least_opening(&self, block: usize, layer: usize, degree: usize) -> f64 {
        let [starts_shut, ends_shut] = self.blueprint.pinches(block, layer);
        let variant = self.blueprint.variant_in(1, layer).unwrap_or(Variant::One);
        let opening = |s: f64| {
            let s = s.clamp(1e-7, 1.0 - 1e-7);
            let from_start = if starts_shut { s } else { 1.0 };
            let from_end = if ends_shut { 1.0 - s } else { 1.0 };
            let wedge = from_start * from_end;
            let thickness = self.section_in(block, &terms(s)).layer_thickness(layer);
            thickness / (wedge * variant.share(self.theta))
        };
        // A polynomial can turn the more sharply near its ends, the higher its degree squared.
        let steps = (2 * (degree - 1) * (degree - 1)).max(1);
        let mut least = f64::INFINITY;
        let mut last_two: [Option<f64>; 2] = [None; 2];
        for next in (0..=steps).map(|step| opening(step as f64 / steps as f64)) {
            least = least.min(next);
            // The bottom of a dip between samples is that of the parabola through the last three.
            if let [Some(first), Some(middle)] = last_two {
                let rise = (next - first) / 2.0;
                let bend = next - 2.0 * middle + first;
                if rise.abs() < bend {
                    least = least.min(middle - rise * rise / (2.0 * bend));
                }
            }
            last_two = [last_two[1], Some(next)];
        }
        least
    }
}

/// The share of the front's move that a cut makes too, from its block and its terms there.
pub fn follows_front(block: usize, terms: &Terms) -> f64 {
    match block {
        0 => terms[1],
        1 => terms[0],
        _ => 0.0,
    }
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;
    use crate::model::{Needle, Parabolas};
    use crate::testing::{case, lopsided};

    #[test]
    fn place_inverts_position_in_every_period() {
        for needle in Needle::KINDS {
            let parameters = case(|p| p.needle = needle);
            let cell = Cell::new(&parameters, &lopsided(&parameters));
            for (along, across) in [(-0.6, 0.3), (0.2, -0.7), (0.3, -0.5), (0.8, 0.4), (1.5, -0.1)]
            {
                let point = cell.position(Place { along, across }) - 2.0 * cell.period;
                let (place, periods) = cell.place(point);
                assert_eq!(periods, -2.0);
                assert!((place.along - along).abs() + (place.across - across).abs() < 1e-12);
            }
        }
    }

    #[test]
    fn no_mode_opens_a_shut_layer_or_changes_the_laminate() {
        for needle in Needle::KINDS {
            let parameters = case(|p| p.needle = needle);
            let cell = Cell::new(&parameters, &lopsided(&parameters));
            for along in [-0.5, 0.0, 0.3, 0.5, 0.7, 1.0, 1.5] {
                let section = cell.section(along);
                let shares = section.share_of(Variant::One) + section.share_of(Variant::Two);
                assert_close(shares, 1.0, 1e-14);
                assert!(along < 1.0 || (section.share() - 0.25).abs() < 1e-14);
            }
        }
    }

    #[test]
    fn a_crossing_between_two_samples_is_found() {
        // With b = 2·bulge, the needle is θ(1 + b)²/4b thick at most, which is 1 at b = 3.
        let parameters = case(|p| p.theta = 0.75);
        let narrowest =
            |bulge| Cell::new(&parameters, &Parabolas::symmetric(6.0, bulge).design()).narrowest();
        assert!(narrowest(1.4999).opening > 0.0);
        assert!(matches!(narrowest(1.5001), Narrowest { layer: 1, opening: ..0.0 }));
        assert!(matches!(narrowest(-0.5001), Narrowest { layer: 0, opening: ..0.0 }));
    }
}
