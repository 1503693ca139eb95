//! What can be read off a crystal.

use nalgebra::{Matrix2, Matrix3, Vector3};
use serde::{Deserialize, Serialize};

use super::elasticity::{BULK, STIFF_SHEAR, Wells};
use super::grid::Orientation;
use super::kernel::HOURGLASS;
use super::lanes::WIDTH;
use super::plate::GrownPlate;
use super::{Crystal, Specimen};

/// The state of a whole crystal in a few numbers, all in model units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Readings {
    /// The temperature, from −1 to 1.
    pub temperature: f64,
    /// The load, from 0 to 1. While the grip is moved, it is the load that the grip reads.
    pub load: f64,
    /// The share of the crystal that is martensite.
    pub martensite: f64,
    /// The share of the crystal that is variant 1.
    pub variant_1: f64,
    /// How far its right end has moved, as a share of its length in austenite.
    pub strain: f64,
    /// The mean elastic energy of its cells, in units of μδ².
    pub elastic_energy: f64,
    /// For the interface: the distance, in periods, over which variant 1 grows from a tenth to nine
    /// tenths of its full thickness.
    pub taper_length: Option<f64>,
    /// For the plate, once it has crossed the crystal: the share of variant 1 in it.
    pub plate_fraction: Option<f64>,
    /// For the plate, once it has crossed the crystal: the acute angle between the plate and its
    /// twin layers.
    pub plate_angle_degrees: Option<f64>,
}

/// The readings that are quick enough to take after every batch of steps.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct CurvePoint {
    pub step: u32,
    pub temperature: f64,
    pub load: f64,
    /// Whether the grip is moved, so that the load is a reading.
    pub is_gripped: bool,
    pub martensite: f64,
    pub variant_1: f64,
    pub strain: f64,
    pub taper_length: Option<f64>,
    pub plate_fraction: Option<f64>,
}

/// The mechanical state of one cell.
#[derive(Clone, Copy, Debug)]
pub struct CellState {
    pub energy: f64,
    /// The von Mises stress, in units of μδ.
    pub stress: f64,
    gradient: Matrix2<f64>,
}

impl CellState {
    /// A cell of the plate. The corners are as for [`Self::new`].
    fn twinned(corners: [[f64; 3]; 4], [eta, m]: [f64; 2], wells: &Wells) -> Self {
        let Wells { delta, mean, apart } = *wells;
        let (h, hourglass) = gradient_and_hourglass(corners, 0.0);
        let [g11, g22, g12, g13, g23] =
            std::array::from_fn(|entry| m * mean[entry] + eta * apart[entry]);
        let own = Matrix3::new(g11, g12, g13, g12, g22, g23, g13, g23, 0.0);
        let e = (h + h.transpose() + delta * h.tr_mul(&h)) / 2.0 - own;
        let deviator = e - Matrix3::from_diagonal_element(e.trace() / 3.0);
        Self {
            energy: (e.trace() * e.trace() + hourglass) / 2.0 + e.norm_squared(),
            stress: 6_f64.sqrt() * deviator.norm(),
            gradient: Matrix2::identity() + delta * h.fixed_view::<2, 2>(0, 0),
        }
    }

    /// A cell of a plane specimen, from the displacements of its corners, as [bottom left, bottom
    /// right, top left, top right].
    pub(super) fn new(
        corners: [[f64; 3]; 4],
        [eta, m]: [f64; 2],
        [c, s]: [f64; 2],
        delta: f64,
        skew: f64,
    ) -> Self {
        let (h, hourglass) = gradient_and_hourglass(corners, skew);
        let h = Matrix2::new(h.m11, h.m12, h.m21, h.m22);
        let g = (h + h.transpose() + delta * h.transpose() * h) / 2.0;
        let e1 = g.trace() - m * ((1.0 + delta * delta).sqrt() - 1.0) / delta;
        let e2 = c * (g.m11 - g.m22) + 2.0 * s * g.m12 - eta;
        let e3 = 2.0 * c * g.m12 - s * (g.m11 - g.m22);
        let (s1, s3) = (f64::from(BULK) * e1, f64::from(STIFF_SHEAR) * e3);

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

/// ∇u, and twice the energy of the cell's hourglass mode.
fn gradient_and_hourglass(corners: [[f64; 3]; 4], skew: f64) -> (Matrix3<f64>, f64) {
    let [u00, u10, u01, u11] = corners.map(Vector3::from);
    let along = (u10 - u00 + u11 - u01) / 2.0;
    let up = (u01 - u00 + u11 - u10) / 2.0 - skew * along;
    let h = Matrix3::from_columns(&[along, up, Vector3::zeros()]);
    (h, f64::from(HOURGLASS) * (u00 - u10 - u01 + u11).norm_squared())
}

impl Crystal {
    /// Its state in a few numbers.
    pub fn readings(&self) -> Readings {
        let CurvePoint { temperature, load, martensite, variant_1, strain, taper_length, .. } =
            self.curve_point();
        let energy: f64 = self.cells().map(|cell| cell.energy).sum();
        let elastic_energy = energy / self.state.fields.grid.cell_count() as f64;
        let plate = self.plate().and_then(|plate| plate.measures);
        Readings {
            temperature,
            load,
            martensite,
            variant_1,
            strain,
            elastic_energy,
            taper_length,
            plate_fraction: plate.map(|plate| plate.fraction),
            plate_angle_degrees: plate.map(|plate| plate.angle_degrees()),
        }
    }

    /// What has grown in the specimen `plate`.
    pub fn plate(&self) -> Option<GrownPlate> {
        matches!(self.body.orientation, Orientation::Section(_))
            .then(|| GrownPlate::of(&self.phases(), self.size()))
    }

    /// The means of η and m. The cells are summed row by row, so the number of lanes changes no
    /// bit.
    fn mean_phase(&self) -> [f64; 2] {
        let phases = self.phases();
        [0, 1].map(|part| {
            phases.iter().map(|phase| f64::from(phase[part])).sum::<f64>() / phases.len() as f64
        })
    }

    pub fn curve_point(&self) -> CurvePoint {
        let fields = &self.state.fields;
        let [columns, rows] = self.size();
        let [eta, martensite] = self.mean_phase();
        let end: f64 = (0..=rows).map(|row| fields.displacement(columns, row)[0]).sum();
        let is_interface = self.setup.specimen == Specimen::Interface;
        CurvePoint {
            step: self.state.step,
            temperature: self.state.conditions.temperature,
            load: self.state.conditions.load,
            is_gripped: self.state.conditions.grip.is_some(),
            martensite,
            variant_1: (martensite + eta) / 2.0,
            strain: self.delta * end / ((rows + 1) * columns) as f64,
            taper_length: if is_interface { self.taper_length() } else { None },
            plate_fraction: self.plate().and_then(|plate| Some(plate.measures?.fraction)),
        }
    }

    /// The state of one cell, if it had these corners and this phase.
    pub(super) fn cell_with(
        &self,
        (column, row): (usize, usize),
        corners: [[f64; 3]; 4],
        phase: [f64; 2],
    ) -> CellState {
        if let Orientation::Section(wells) = &self.body.orientation {
            return CellState::twinned(corners, phase, wells);
        }
        let skew = self.body.constants.skew.into();
        CellState::new(corners, phase, self.axes(column, row), self.delta, skew)
    }

    /// Every cell, row by row.
    pub fn cells(&self) -> impl Iterator<Item = CellState> {
        let fields = &self.state.fields;
        let [columns, rows] = self.size();
        (0..rows).flat_map(move |row| {
            let [bottom, top] = [row, row + 1].map(|row| -> Vec<_> {
                (0..=columns).map(|column| fields.displacement(column, row)).collect()
            });
            (0..columns).map(move |column| {
                let corners = [bottom[column], bottom[column + 1], top[column], top[column + 1]];
                self.cell_with((column, row), corners, fields.phase(column, row).map(f64::from))
            })
        })
    }

    /// η and m of every cell, row by row.
    pub fn phases(&self) -> Vec<[f32; 2]> {
        let fields = &self.state.fields;
        let span = fields.grid.span();
        let mut phases = Vec::with_capacity(fields.grid.cell_count());
        for row in fields.phases.chunks_exact(span + 2) {
            for lane in 0..WIDTH {
                phases.extend(row[1..=span].iter().map(|pair| pair.lane(lane)));
            }
        }
        phases
    }

    /// The share of variant 1 in each column.
    pub fn profile(&self) -> Vec<f64> {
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
    pub fn columns_per_period(&self) -> f64 {
        let [_, rows] = self.size();
        rows as f64 / (1.0 + self.setup.delta * self.setup.delta).sqrt()
    }

    /// The taper length in periods, or `None` while the layers are nowhere a quarter thinner than
    /// at their far end.
    fn taper_length(&self) -> Option<f64> {
        let profile = self.profile();
        let thinnest = (0..profile.len()).min_by(|&a, &b| profile[a].total_cmp(&profile[b]))?;
        let mut rising = Vec::new();
        let mut most = 0.0;
        for &share in &profile[thinnest..] {
            most = share.max(most);
            rising.push(most);
        }
        let (least, full) = (rising[0], *rising.last()?);
        let place = |share: f64| {
            let level = least + share * (full - least);
            let after = rising.partition_point(|&value| value < level).max(1);
            after as f64 - (rising[after] - level) / (rising[after] - rising[after - 1])
        };
        (least < 0.75 * full).then(|| (place(0.9) - place(0.1)) / self.columns_per_period())
    }
}
