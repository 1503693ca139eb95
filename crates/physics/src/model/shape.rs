//! The numbers that describe a needle: the paper's four, and those that every kind shares.

use serde::{Deserialize, Serialize};

use super::{Cell, Design, bisect};

/// The paper's shape α = (Δ, Lⁿ, aᵇ, aᵗ) in the reference configuration, in periods H.
///
/// Its faces are γᵗ(x) = aᵗx² + (Δ/Lⁿ − aᵗLⁿ)x and γᵇ(x) = aᵇx² + ((Δ − θ)/Lⁿ − aᵇLⁿ)x.
/// A free or reverse needle has Δ alone, and a fork or a blunt end has none of the four.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Shape {
    /// Δ, the height of the top face above the tip where the needle joins the laminate.
    pub tip_offset: Option<f64>,
    /// Lⁿ, the length over which the paper's needle tapers. It is NaN for the other kinds, so
    /// read it with [`Self::length`] unless you know the kind.
    pub needle_length: f64,
    /// aᵇ, half the second derivative of the bottom face.
    pub curvature_bottom: Option<f64>,
    /// aᵗ, half the second derivative of the top face.
    pub curvature_top: Option<f64>,
}

impl Shape {
    pub(crate) const UNKNOWN: Self = Self {
        tip_offset: None,
        needle_length: f64::NAN,
        curvature_bottom: None,
        curvature_top: None,
    };

    pub fn of(cell: &Cell) -> Self {
        let blueprint = cell.blueprint;
        let mut shape = Self::UNKNOWN;
        if blueprint.has_single_tip() {
            shape.tip_offset = Some(cell.section(1.0).top());
        }
        if blueprint.has_needle_length() {
            let length = cell.shaped_length();
            let bow = |face| cell.curves[1][(face, 2)] / (length * length);
            shape.needle_length = length;
            shape.curvature_bottom = Some(bow(0));
            shape.curvature_top = Some(bow(1));
        }
        shape
    }

    /// Lⁿ, if the kind has it.
    pub fn length(&self) -> Option<f64> {
        (!self.needle_length.is_nan()).then_some(self.needle_length)
    }
}

/// The lengths by which kinds of needle compare with each other and with a micrograph, in periods
/// H. What a kind lacks is `None`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Measures {
    /// The distance over which the needle first gains 10 % and then 90 % of its thickness.
    pub taper_length: Option<f64>,
    /// The x at which it has half its thickness.
    pub halfway: Option<f64>,
    /// Lᶠ, the x at which the prongs of a fork join.
    pub fork_length: Option<f64>,
    /// The distance between the two tips of a fork.
    pub tip_gap: Option<f64>,
}

impl Measures {
    pub fn of(cell: &Cell) -> Self {
        if !cell.blueprint.tapers() {
            return Self::default();
        }
        let [start, end] = taper_ends(cell);
        let halfway = first_reaches(cell, 0.5);
        let fork_length = cell.blueprint.crotch().map(|station| cell.edges[station + 1]);
        let tip_gap = fork_length.map(|_| cell.section(0.0).top() - cell.section(0.0).bottom());
        Self { taper_length: Some(end - start), halfway: Some(halfway), fork_length, tip_gap }
    }
}

/// The x at which the taper length starts and ends.
pub fn taper_ends(cell: &Cell) -> [f64; 2] {
    [0.1, 0.9].map(|share| first_reaches(cell, share))
}

/// The least x at which the needle has this share of its full thickness.
fn first_reaches(cell: &Cell, share: f64) -> f64 {
    const STEPS: u8 = 64;
    let wanted = share * cell.thickness();
    let excess = |along: f64| cell.section(along).thickness() - wanted;
    let along = |step: u8| f64::from(step) / f64::from(STEPS);
    let step = (1..STEPS).find(|&step| excess(along(step)) >= 0.0).unwrap_or(STEPS);
    let [short, past] = bisect([along(step - 1), along(step)], 10, |along| excess(along) < 0.0);
    // Over so short a stretch, the face is straight to ten digits.
    cell.section(short + (past - short) * excess(short) / (excess(short) - excess(past))).x
}

/// The four parts of the design of the paper's needle, as named fields.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Parabolas {
    /// Δ/θ.
    pub offset: f64,
    /// Lⁿ.
    pub length: f64,
    /// How far each face bows outward: 0 is straight, ½ meets the laminate tangentially.
    pub bulge_bottom: f64,
    pub bulge_top: f64,
}

impl Parabolas {
    pub fn symmetric(length: f64, bulge: f64) -> Self {
        Self { offset: 0.5, length, bulge_bottom: bulge, bulge_top: bulge }
    }

    /// The parts of a design, or `None` for the design of another kind.
    pub fn of(design: &Design) -> Option<Self> {
        let &[offset, log_length, bottom, top] = design.0.as_slice() else { return None };
        Some(Self { offset, length: log_length.exp(), bulge_bottom: bottom, bulge_top: -top })
    }

    /// Whether each variant keeps `margin` of the thickness that it has in a straight wedge.
    pub fn keep_margin(&self, margin: f64, theta: f64) -> bool {
        let bulge = self.bulge_bottom + self.bulge_top;
        let thickest =
            if bulge > 1.0 { theta * (1.0 + bulge).powi(2) / (4.0 * bulge) } else { theta };
        1.0 + bulge > margin && 1.0 - thickest > margin * (1.0 - theta)
    }

    pub fn design(&self) -> Design {
        Design(vec![self.offset, self.length.ln(), self.bulge_bottom, -self.bulge_top].into())
    }
}

#[cfg(test)]
mod tests {
    use test_support::assert_close;

    use super::*;
    use crate::model::Parameters;

    #[test]
    fn tangent_parabolas_taper_over_a_known_share_of_their_length() {
        // The thickness is θ(1 − (1 − s)²), which has the share q at s = 1 − √(1 − q).
        let cell = Cell::new(&Parameters::default(), &Parabolas::symmetric(7.0, 0.5).design());
        let measures = Measures::of(&cell);
        let shape = Shape::of(&cell);
        assert_close(measures.taper_length.unwrap(), 7.0 * (0.9_f64.sqrt() - 0.1_f64.sqrt()), 1e-9);
        assert_close(measures.halfway.unwrap(), 7.0 * (1.0 - 0.5_f64.sqrt()), 1e-9);
        assert_close(shape.curvature_top.unwrap(), -0.125 / 49.0, 1e-12);
        assert_close(shape.tip_offset.unwrap(), 0.125, 1e-12);
    }
}
