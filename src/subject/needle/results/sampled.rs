//! A computed needle, sampled for drawing. The samples are as many on every mesh, so drawing
//! costs the same at every level.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use figure::{FieldGrid, Ink, Repeat, Span};
use physics::fem::{Deformation, Sample, SectionMean};
use physics::model::{Cell, Parameters, Place, Section, Variant, Vec2};
use physics::solve::{Iterate, Solution, Solved};
use serde::{Deserialize, Serialize};

use super::outline::{locate, rows};
use crate::subject::Colouring;
use crate::subject::needle::{Outlines, left_columns, right_columns};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Configuration {
    Reference,
    Deformed,
}

impl Configuration {
    pub fn pick<T>(self, (reference, deformed): (T, T)) -> T {
        if self == Self::Reference { reference } else { deformed }
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub(crate) struct SampledNeedle {
    pub deformation: Arc<Deformation>,
    pub energy: f64,
    /// The result of the solve, or `None` for an iterate on the way.
    pub solution: Option<Solution>,
    #[serde(skip)]
    outlines: OnceLock<[Outlines; 2]>,
    #[serde(skip)]
    samples: OnceLock<Grid>,
    #[serde(skip)]
    profile: OnceLock<Vec<Cut>>,
    /// The lattice that was last drawn in each configuration.
    #[serde(skip)]
    lattices: [Mutex<Option<Lattice>>; 2],
}

/// The part of the crystal in which a lattice is drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct LatticeWindow {
    pub x: Span,
    pub y: Span,
    pub stretch: f64,
    pub repeat: Repeat,
}

#[derive(Debug)]
struct Lattice {
    window: LatticeWindow,
    lines: Vec<Vec<Vec2>>,
}

/// The state of one cut across the period.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Cut {
    pub along: f64,
    pub section: Section,
    pub mean: SectionMean,
}

/// Samples of the whole period. Each interface has two rows or columns, one from either side.
#[derive(Debug)]
struct Grid {
    columns: Vec<f64>,
    rows: Vec<f64>,
    /// The samples, column by column.
    samples: Vec<(Place, Sample)>,
    /// The block, and each layer to the right of it.
    parts: Vec<Part>,
}

/// The columns and rows of the grid that lie in one variant.
#[derive(Debug)]
struct Part {
    variant: Variant,
    columns: Range<usize>,
    rows: Range<usize>,
}

impl SampledNeedle {
    /// The needle of a finished solve. All samples are taken at once, so that the thread which draws need not.
    pub fn finished(Solved { solution, deformation }: Solved) -> Arc<Self> {
        let sampled = Self::new(deformation, solution.energy, Some(solution));
        sampled.outlines(Configuration::Reference);
        sampled.grid();
        sampled.profile();
        Arc::new(sampled)
    }

    /// The needle of an iterate. Most iterates are never drawn, so this does only the work that
    /// grows with the mesh.
    pub fn passing(iterate: &Iterate<'_>) -> Arc<Self> {
        let deformation = iterate.deformation();
        deformation.drift();
        Arc::new(Self::new(Arc::new(deformation), iterate.step.energy, None))
    }

    fn new(deformation: Arc<Deformation>, energy: f64, solution: Option<Solution>) -> Self {
        Self {
            deformation,
            energy,
            solution,
            outlines: OnceLock::new(),
            samples: OnceLock::new(),
            profile: OnceLock::new(),
            lattices: Default::default(),
        }
    }

    pub fn cell(&self) -> &Cell {
        &self.deformation.cell
    }

    /// Whether it is the finished solve of this problem.
    pub fn answers(&self, parameters: &Parameters) -> bool {
        self.solution.is_some_and(|solution| solution.parameters == *parameters)
    }

    /// Whether it ends a quick solve, whose mesh may be coarser than was asked for.
    pub fn is_preview(&self) -> bool {
        self.solution.is_some_and(|solution| !solution.is_checked)
    }

    pub fn converged(&self) -> Option<&Solution> {
        self.solution.as_ref().filter(|solution| solution.is_converged())
    }

    /// The end of its solve, if that found no optimum.
    pub fn failure(&self) -> Option<&Solution> {
        self.solution.as_ref().filter(|solution| !solution.is_converged())
    }

    /// Why it is no optimum, if its solve has ended without one.
    pub fn caveat(&self) -> Option<String> {
        self.failure()?.caveat()
    }

    pub fn period(&self, configuration: Configuration) -> Vec2 {
        configuration.pick((self.cell().period, self.deformation.deformed_period()))
    }

    /// Where a place is drawn. It is read between the samples, at the same cost on every mesh.
    pub fn position(&self, configuration: Configuration, place: Place) -> Vec2 {
        let grid = self.grid();
        let (column, right) = locate(&grid.columns, place.along);
        let (row, up) = locate(&grid.rows, place.across);
        let in_column = |column: usize| {
            let at = |row: usize| {
                let (_, sample) = &grid.samples[column * grid.rows.len() + row];
                configuration.pick((sample.reference, sample.deformed))
            };
            (1.0 - up) * at(row) + up * at(row + 1)
        };
        (1.0 - right) * in_column(column) + right * in_column(column + 1)
    }

    pub(crate) fn outlines(&self, configuration: Configuration) -> &Outlines {
        let outlines = |configuration: Configuration| {
            Outlines::new(self.cell(), |place| {
                configuration.pick(self.deformation.positions(place))
            })
        };
        let both = || [Configuration::Reference, Configuration::Deformed].map(outlines);
        let [reference, deformed] = self.outlines.get_or_init(both);
        configuration.pick((reference, deformed))
    }

    /// The lines of the lattice. They cost as much as the rest of a frame, so they are traced again
    /// only for another window.
    pub fn lattice(
        &self,
        configuration: Configuration,
        window: LatticeWindow,
        trace: impl FnOnce() -> Vec<Vec<Vec2>>,
    ) -> Vec<Vec<Vec2>> {
        let [reference, deformed] = &self.lattices;
        let last = configuration.pick((reference, deformed));
        let mut last = last.lock().unwrap_or_else(PoisonError::into_inner);
        last.take_if(|last| last.window != window);
        last.get_or_insert_with(|| Lattice { window, lines: trace() }).lines.clone()
    }

    /// A field in each part of the crystal. The block and the laminate go on for `run_on` past the
    /// cell, with the values that they have at its ends.
    pub fn sheets(
        &self,
        configuration: Configuration,
        colouring: Colouring,
        run_on: f64,
    ) -> impl Iterator<Item = FieldGrid> {
        let grid = self.grid();
        grid.parts.iter().map(move |Part { variant, columns, rows }| {
            let mut stops: Vec<_> = columns.clone().map(|column| (column, 0.0)).collect();
            if run_on > 0.0 && columns.start == 0 {
                stops.insert(0, (0, -run_on));
            } else if run_on > 0.0 && columns.end == grid.columns.len() {
                stops.push((columns.end - 1, run_on));
            }
            let mut points = Vec::with_capacity(stops.len() * rows.len());
            let mut values = Vec::with_capacity(points.capacity());
            for (column, shift) in stops {
                for (_, sample) in &grid.samples[column * grid.rows.len()..][rows.clone()] {
                    points.push(
                        configuration.pick((sample.reference, sample.deformed)) + shift * Vec2::x(),
                    );
                    values.push(colouring.value(sample));
                }
            }
            FieldGrid { rows: rows.len(), points, values, ground: variant_ink(*variant).ground() }
        })
    }

    /// The range of a field over all samples.
    pub(crate) fn whole_range(&self, colouring: Colouring) -> Span {
        let values = self.grid().samples.iter().map(|(_, sample)| colouring.value(sample));
        Span::around(values).unwrap_or(Span(0.0, 1.0))
    }

    /// The range of a field, leaving out tips and corners, where it grows without bound. For the
    /// rotation, the mean of each cut is added, so that the scale covers the bending at the tip.
    pub(crate) fn bulk_range(&self, colouring: Colouring) -> Span {
        let cell = self.cell();
        let singular = if cell.blueprint.tapers() {
            -0.2..0.1 * cell.blueprint.block_range(1)[1]
        } else {
            cell.along(-0.1)..cell.along(0.1)
        };
        let bulk = self.grid().samples.iter().filter(|(place, _)| !singular.contains(&place.along));
        let cuts = if colouring == Colouring::Rotation { self.profile() } else { &[] };
        let bends = cuts.iter().map(|cut| cut.mean.rotation.to_degrees());
        Span::around(bulk.map(|(_, sample)| colouring.value(sample)).chain(bends))
            .unwrap_or(Span(0.0, 1.0))
    }

    pub fn profile(&self) -> &[Cut] {
        self.profile.get_or_init(|| {
            // The rotation jumps at the tip, so the left block's last cut is just short of it.
            let left = left_columns(self.cell()).into_iter().map(|along| along.min(-1e-9));
            left.chain(right_columns(self.cell())).map(|along| self.cut(along)).collect()
        })
    }

    /// The share of the energy that lies in a range of x, by the trapezoidal rule on the profile.
    pub fn energy_share(&self, range: Span) -> f64 {
        let (mut inside, mut total) = (0.0, 0.0);
        for [a, b] in self.profile().array_windows() {
            let (from, to) = (a.section.x, b.section.x);
            let energy = (to - from) * (a.mean.energy_density + b.mean.energy_density);
            total += energy;
            if range.contains(from.midpoint(to)) {
                inside += energy;
            }
        }
        inside / total
    }

    pub fn cut(&self, along: f64) -> Cut {
        let section = self.cell().section(along);
        let mean = self.deformation.section_mean(along);
        Cut { along, section, mean }
    }

    fn grid(&self) -> &Grid {
        self.samples.get_or_init(|| Grid::of(&self.deformation))
    }
}

impl Grid {
    fn of(deformation: &Deformation) -> Self {
        let cell = &deformation.cell;
        let blueprint = cell.blueprint;
        // An interface is sampled from both sides, so each stop has a second value that names its side.
        let left = left_columns(cell).into_iter().map(|along| (along, -0.5));
        let right = right_columns(cell).into_iter().map(|along| (along, along));
        let columns: Vec<_> = left.chain(right).collect();
        let of_layer = |layer| {
            let [floor, ceiling] = blueprint.layer_range(layer);
            rows(blueprint, layer).map(move |across| (across, floor.midpoint(ceiling)))
        };
        let rows: Vec<_> = (0..blueprint.layers.len()).flat_map(of_layer).collect();
        let mut samples = Vec::with_capacity(columns.len() * rows.len());
        for &(along, side_along) in &columns {
            for &(across, side_across) in &rows {
                let place = Place { along, across };
                let side = blueprint.region_at(Place { along: side_along, across: side_across });
                samples.push((place, deformation.sample(side, place)));
            }
        }
        let stops = |pairs: &[(f64, f64)]| pairs.iter().map(|&(stop, _)| stop).collect();
        let tip = columns.partition_point(|&(_, side)| side < 0.0);
        let mut parts = vec![Part { variant: Variant::One, columns: 0..tip, rows: 0..rows.len() }];
        for region in blueprint.regions().filter(|region| !region.is_left_block()) {
            let end = columns.partition_point(|&(along, _)| along <= region.along[1]);
            let [first, last] =
                region.across.map(|face| rows.partition_point(|&(_, side)| side < face));
            let part = |variant| Part { variant, columns: tip..end, rows: first..last };
            parts.extend(region.phase.variant().map(part));
        }
        Self { samples, columns: stops(&columns), rows: stops(&rows), parts }
    }
}

pub(crate) fn variant_ink(variant: Variant) -> Ink {
    match variant {
        Variant::One => Ink::Green,
        Variant::Two => Ink::Blue,
    }
}

impl Colouring {
    /// The field's value, in the unit of its title.
    pub fn value(self, sample: &Sample) -> f64 {
        match self {
            Self::Energy => 1e3 * sample.energy_density,
            Self::Rotation => sample.rotation.to_degrees(),
            Self::Stress => 1e3 * sample.stress,
            Self::OutOfPlane => sample.out_of_plane,
            Self::Variant | Self::Outline | Self::Microscope => 0.0,
        }
    }

    /// The name and the unit of the field, if it is one.
    pub fn field(self) -> Option<(&'static str, &'static str)> {
        match self {
            Self::Energy => Some(("energy density", "MPa")),
            Self::Rotation => Some(("lattice rotation", "°")),
            Self::Stress => Some(("von Mises stress", "MPa")),
            Self::OutOfPlane => Some(("displacement out of the plane", "H")),
            Self::Variant | Self::Outline | Self::Microscope => None,
        }
    }
}
