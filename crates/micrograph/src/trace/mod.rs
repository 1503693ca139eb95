//! Measuring a needle as it is, with no elastic model.
//!
//! The picture is straightened along the user's line into a `strip`. The two faces are followed
//! through it together, the `thickness` between them is measured to a fraction of a pixel, and three
//! shapes of `taper` are fitted to that. A `survey` puts several needles together.
//!
//! The picture is straightened along the line, in the colour that best tells the needle from its
//! surroundings. A median along the line removes cracks. Dynamic programming then finds the pair of smooth
//! faces with the strongest edges. A straight, a parabolic and an exponential tip are each fitted to the
//! thickness, and the results are averaged by how likely each is.

mod needle;
mod strip;
mod survey;
mod taper;
#[cfg(test)]
mod tests;
mod thickness;

pub use needle::{Finding, Trace};
pub use strip::{Line, Mask};
pub(crate) use survey::Obstacle;
pub use survey::{MAX_LINES, Survey};
