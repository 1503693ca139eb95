//! Steps with the registers of AVX-512, which hold twice the usual number of lanes.
//!
//! A crystal keeps its fields in the usual lanes. For a batch of steps, each strip of a row is cut in
//! two, and the halves go into neighbouring lanes of a wide vector. No result depends on that.

use super::grid::{Body, Fields, Orientation};
use super::lanes::{Lanes, Pair, Parts, WIDTH, WideLanes};
use super::step::{self, Drive};
use super::team::Team;

/// For fewer steps, laying out the fields anew would cost more than it saves.
const MIN_STEPS: usize = 20;

/// Takes one step under each of the `drives`, with the widest vectors that the processor has. Returns
/// the load on the right end in the last step.
pub(super) fn advance(body: &Body, fields: &mut Fields, drives: &[Drive], team: &mut Team) -> f64 {
    // The first test lets other processors' programs leave the wide code out.
    let has_wide_vectors = cfg!(target_arch = "x86_64") && step::has_wide_vectors();
    if has_wide_vectors && fields.grid.span().is_multiple_of(2) && drives.len() >= MIN_STEPS {
        return advance_wide(body, fields, drives, team);
    }
    step::advance(body, fields, drives, team)
}

/// Takes the steps with wide vectors. A strip must have an even number of cells.
pub(super) fn advance_wide(
    body: &Body,
    fields: &mut Fields,
    drives: &[Drive],
    team: &mut Team,
) -> f64 {
    let Fields { grid, displacements, .. } = *fields;
    let span = grid.span();
    let cells = Rows { length: span, half: span / 2 };
    let nodes = Rows { length: 2 * displacements * (span + 1), half: displacements * span };
    let phases = Rows { length: span + 2, ..cells };
    let orientation = match &body.orientation {
        Orientation::Square => Orientation::Square,
        Orientation::Diagonal => Orientation::Diagonal,
        Orientation::Grains(axes) => Orientation::Grains(cells.widened(axes, joined_pair)),
        Orientation::Section(wells) => Orientation::Section(*wells),
    };
    let [defects, drag] = [&body.defects, &body.drag].map(|field| cells.widened(field, joined));
    let body = Body { constants: body.constants, holder: body.holder, orientation, defects, drag };
    let mut wide = Fields {
        grid,
        displacements,
        nodes: nodes.widened(&fields.nodes, joined),
        phases: phases.widened(&fields.phases, joined_pair),
    };
    let load = step::advance(&body, &mut wide, drives, team);
    nodes.narrow(&wide.nodes, &mut fields.nodes, half);
    phases.narrow(&wide.phases, &mut fields.phases, |pair, side| {
        Parts(pair.0.each_ref().map(|part| half(part, side)))
    });
    load
}

/// How a field is laid out in the usual lanes.
#[derive(Clone, Copy)]
struct Rows {
    length: usize,
    /// Where the second half of each strip starts. The two halves overlap by the row's ghosts.
    half: usize,
}

impl Rows {
    fn widened<T, W>(self, field: &[T], join: impl Fn(&T, &T) -> W) -> Vec<W> {
        let mut wide = Vec::with_capacity(field.len() / self.length * (self.length - self.half));
        for row in field.chunks_exact(self.length) {
            let halves = row.iter().zip(&row[self.half..]);
            wide.extend(halves.map(|(first, second)| join(first, second)));
        }
        wide
    }

    fn narrow<T, W>(self, wide: &[W], field: &mut [T], half: impl Fn(&W, usize) -> T) {
        let wide_rows = wide.chunks_exact(self.length - self.half);
        for (wide, row) in wide_rows.zip(field.chunks_exact_mut(self.length)) {
            for (index, vector) in wide.iter().enumerate() {
                row[index] = half(vector, 0);
                row[self.half + index] = half(vector, 1);
            }
        }
    }
}

fn joined(first: &Lanes, second: &Lanes) -> WideLanes {
    WideLanes(std::array::from_fn(|lane| [first, second][lane % 2].0[lane / 2]))
}

fn joined_pair(first: &Pair, second: &Pair) -> Pair<WideLanes> {
    Parts([joined(&first.0[0], &second.0[0]), joined(&first.0[1], &second.0[1])])
}

fn half(wide: &WideLanes, side: usize) -> Lanes {
    Lanes(std::array::from_fn::<_, WIDTH, _>(|lane| wide.0[2 * lane + side]))
}
