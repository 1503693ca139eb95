//! What can be read off a crystal.

use nalgebra::{Matrix2, Vector2};
use serde::{Deserialize, Serialize};

use super::Crystal;
use super::grid::mean;
use super::kernel::{BULK, HOURGLASS, STIFF_SHEAR};
use super::lanes::WIDTH;
use super::step::{Holder, Orientation};

/// The state of a whole crystal in a few numbers, all in model units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Readings {
    /// From −1 to 1.
    pub temperature: f64,
    /// From 0 to 1.
    pub load: f64,
    /// The share of the crystal that is martensite.
    pub martensite: f64,
    /// The share of the crystal that is variant 1.
    pub variant_1: f64,
    /// How far its right end has moved, as a share of its length in austenite.
    pub strain: f64,
    /// The mean over its cells, in units of μδ².
    pub elastic_energy: f64,
    /// For the interface: the distance, in periods, over which variant 1 grows from a tenth to nine
    /// tenths of its full thickness.
    pub taper_length: Option<f64>,
}

/// The readings that are quick enough to take after every batch of steps.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct CurvePoint {
    pub step: u32,
    pub temperature: f64,
    pub load: f64,
    pub martensite: f64,
    pub variant_1: f64,
    pub strain: f64,
    pub taper_length: Option<f64>,
}

/// The mechanical state of one cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct CellState {
    pub energy: f64,
    /// The von Mises stress, in units of μδ.
    pub stress: f64,
    gradient: Matrix2<f64>,
}

impl CellState {
    /// From the displacements of its corners, as [bottom left, bottom right, top left, top right].
    pub(super) fn new(
        corners: [[f64; 2]; 4],
        [eta, m]: [f64; 2],
        [c, s]: [f64; 2],
        delta: f64,
        skew: f64,
    ) -> Self {
        let [u00, u10, u01, u11] = corners.map(Vector2::from);
        let along = (u10 - u00 + u11 - u01) / 2.0;
        let h = Matrix2::from_columns(&[along, (u01 - u00 + u11 - u10) / 2.0 - skew * along]);
        let g = (h + h.transpose() + delta * h.transpose() * h) / 2.0;
        let e1 = g.trace() - m * ((1.0 + delta * delta).sqrt() - 1.0) / delta;
        let e2 = c * (g.m11 - g.m22) + 2.0 * s * g.m12 - eta;
        let e3 = 2.0 * c * g.m12 - s * (g.m11 - g.m22);
        let (s1, s3) = (f64::from(BULK) * e1, f64::from(STIFF_SHEAR) * e3);
        let hourglass = f64::from(HOURGLASS) * (u00 - u10 - u01 + u11).norm_squared();
        Self {
            energy: (s1 * e1 + e2 * e2 + s3 * e3 + hourglass) / 2.0,
            stress: (s1 * s1 + 3.0 * (e2 * e2 + s3 * s3)).sqrt(),
            gradient: Matrix2::identity() + delta * h,
        }
    }

    /// How far the lattice has turned from that of the austenite, anticlockwise in radians.
    pub fn rotation(&self) -> f64 {
        let f = self.gradient;
        libm::atan2(f.m21 - f.m12, f.trace())
    }
}

impl Crystal {
    /// Its state in a few numbers.
    pub fn readings(&self) -> Readings {
        let CurvePoint { temperature, load, martensite, variant_1, strain, taper_length, .. } =
            self.curve_point();
        let energy: f64 = self.cells().map(|cell| cell.energy).sum();
        let elastic_energy = energy / self.state.fields.grid.cell_count() as f64;
        Readings { temperature, load, martensite, variant_1, strain, elastic_energy, taper_length }
    }

    pub(crate) fn curve_point(&self) -> CurvePoint {
        let (fields, [columns, rows]) = (&self.state.fields, self.size());
        let martensite = mean(fields.grid, fields.phase_vectors().map(|phase| phase.1));
        let eta = mean(fields.grid, fields.phase_vectors().map(|phase| phase.0));
        let end: f64 = (0..=rows).map(|row| fields.displacement(columns, row)[0]).sum();
        CurvePoint {
            step: self.state.step,
            temperature: self.state.conditions.temperature,
            load: self.state.conditions.load,
            martensite,
            variant_1: (martensite + eta) / 2.0,
            strain: self.setup.delta * end / ((rows + 1) * columns) as f64,
            taper_length: (self.body.holder == Holder::Periodic)
                .then(|| self.taper_length())
                .flatten(),
        }
    }

    /// cos 2α and sin 2α of one cell.
    pub(super) fn axes(&self, column: usize, row: usize) -> [f64; 2] {
        match &self.body.orientation {
            Orientation::Square => [1.0, 0.0],
            Orientation::Diagonal => [0.0, 1.0],
            Orientation::Grains(axes) => {
                let (vector, lane) = self.state.fields.grid.place(column, row);
                axes[vector].lane(lane).map(f64::from)
            }
        }
    }

    /// Every cell, row by row.
    pub(crate) fn cells(&self) -> impl Iterator<Item = CellState> {
        let (fields, [columns, rows]) = (&self.state.fields, self.size());
        (0..rows).flat_map(move |row| {
            let [bottom, top] = [row, row + 1].map(|row| {
                Vec::from_iter((0..=columns).map(|column| fields.displacement(column, row)))
            });
            (0..columns).map(move |column| {
                let corners = [bottom[column], bottom[column + 1], top[column], top[column + 1]];
                let phase = fields.phase(column, row).map(f64::from);
                let (axes, skew) = (self.axes(column, row), self.body.constants.skew.into());
                CellState::new(corners, phase, axes, self.setup.delta, skew)
            })
        })
    }

    /// η and m of every cell, row by row.
    pub(crate) fn phases(&self) -> Vec<[f32; 2]> {
        let (fields, span) = (&self.state.fields, self.state.fields.grid.span());
        let mut phases = Vec::with_capacity(fields.grid.cell_count());
        for row in fields.phases.chunks_exact(span + 2) {
            (0..WIDTH)
                .for_each(|lane| phases.extend(row[1..=span].iter().map(|pair| pair.lane(lane))));
        }
        phases
    }

    /// The share of variant 1 in each column.
    pub(crate) fn profile(&self) -> Vec<f64> {
        let [columns, rows] = self.size();
        let mut shares = vec![0.0; columns];
        for row in self.phases().chunks_exact(columns) {
            for (share, [eta, m]) in shares.iter_mut().zip(row) {
                *share += f64::from(m + eta) / (2 * rows) as f64;
            }
        }
        shares
    }

    /// The length of one period of the layers in columns. The optimiser measures in deformed lengths,
    /// in which a column is wider than a row is high.
    pub(crate) fn columns_per_period(&self) -> f64 {
        self.size()[1] as f64 / (1.0 + self.setup.delta * self.setup.delta).sqrt()
    }

    /// `None` while the layers are nowhere a quarter thinner than at their far end.
    fn taper_length(&self) -> Option<f64> {
        let profile = self.profile();
        let thinnest = (0..profile.len()).min_by(|&a, &b| profile[a].total_cmp(&profile[b]))?;
        let rising = Vec::from_iter(profile[thinnest..].iter().scan(0.0, |most, &share| {
            *most = share.max(*most);
            Some(*most)
        }));
        let (least, full) = (rising[0], *rising.last()?);
        let place = |share: f64| {
            let level = least + share * (full - least);
            let after = rising.partition_point(|&value| value < level).max(1);
            after as f64 - (rising[after] - level) / (rising[after] - rising[after - 1])
        };
        (least < 0.75 * full).then(|| (place(0.9) - place(0.1)) / self.columns_per_period())
    }
}
