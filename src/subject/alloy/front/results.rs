//! The results of the front, and the requests for them: the chosen front, those of all habit planes,
//! and one as a lattice parameter varies.

use std::sync::Arc;

use base::watch::{Cancelled, Quiet, Watch};
use physics::alloy::{Alloy, Correspondence, Edge, Material, Twin, TwinType, UnitCell};
use physics::model::Branching;
use physics::solve::{Effort, Front, FrontProblem, FrontSolver};
use serde::{Deserialize, Serialize};

use super::sampled::{SampledFront, SampledShape};
use crate::subject::alloy::Varied;
use crate::subject::alloy::lattice::{Moved, name_of, value_of, with_value};
use crate::subject::{Answered, Need, Options, Request, Schedule, Supply, Wanted};

/// One kind of habit plane. Both numbers count from 1.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct PlaneName {
    pub twin: u32,
    pub kind: TwinType,
    pub habit: u8,
}

pub(crate) type Planes = Vec<(PlaneName, Front)>;

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct PlanesRequest(Vec<(PlaneName, FrontProblem)>);

impl PlanesRequest {
    pub fn new(alloy: &Alloy, material: Material, level: u8) -> Self {
        let planes = (1..).zip(alloy.twins()).flat_map(|(number, twin)| {
            (0..twin.habit_planes().len()).map(move |index| {
                let name = PlaneName { twin: number, kind: twin.kind(), habit: index as u8 + 1 };
                (name, FrontProblem::new(twin, index, material, level))
            })
        });
        Self(planes.collect())
    }
}

impl Request for PlanesRequest {
    type Answer = Planes;
    const NAME: &str = "The comparison of habit planes";
    const SCHEDULE: Schedule = Schedule::InTurn;

    fn answer(self, _: Option<Planes>, watch: &dyn Watch) -> Answered<Self> {
        Ok(solve_all(self.0, Effort::Checked, watch)?)
    }
}

fn solve_all<T>(
    problems: Vec<(T, FrontProblem)>,
    effort: Effort,
    watch: &dyn Watch,
) -> Result<Vec<(T, Front)>, Cancelled> {
    let mut solver = FrontSolver::default();
    let count = problems.len();
    let solve = |(index, (name, problem)): (usize, (T, FrontProblem))| {
        watch.progress(index as f32 / count as f32, format_args!("front {} of {count}", index + 1));
        Ok((name, solver.solve(&problem, effort, &Quiet(watch))?.front))
    };
    problems.into_iter().enumerate().map(solve).collect()
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct CurvePoint {
    /// The value of the lattice parameter.
    pub value: f64,
    pub middle_stretch: f64,
}

/// The front of one habit plane, as one lattice parameter takes λ₂ through 1.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Curve {
    /// The name of the parameter that varies, such as “b”.
    pub parameter: String,
    /// How far λ₂ goes to either side of 1.
    pub reach: f64,
    /// The fronts, in the order of rising λ₂.
    pub points: Vec<(CurvePoint, Front)>,
    /// A sentence on why the curve has no points.
    pub remark: Option<String>,
}

/// Where the points lie on each side of λ₂ = 1, as shares of the reach. Γ falls steeply toward 1.
const STOPS: [f64; 8] = [0.05, 0.1, 0.2, 0.32, 0.46, 0.62, 0.8, 1.0];

#[derive(Clone, PartialEq, Serialize, Deserialize)]
struct CurveRequest {
    lattice: (Edge, UnitCell),
    /// The alloy's correspondence, or `None` if the alloy is given by its stretch.
    correspondence: Option<Correspondence>,
    varied: Varied,
    twin: Twin,
    habit: usize,
    material: Material,
    level: u8,
}

impl CurveRequest {
    /// The alloy's correspondence, once one lattice parameter has this value.
    fn correspondence_at(&self, moved: Moved<'_>, value: f64) -> Option<Correspondence> {
        let (parent, cell) = with_value(self.lattice, moved, value);
        self.correspondence?.for_cell(parent.length, &cell)
    }

    /// The value of a parameter at which λ₂ is `wanted`, by Newton's method from its present value.
    fn value_for(&self, moved: Moved<'_>, wanted: f64) -> Option<f64> {
        let mut value = value_of(self.lattice, moved);
        for _ in 0..20 {
            let miss = self.correspondence_at(moved, value)?.stretches[1] - wanted;
            if miss.abs() < 1e-10 {
                return Some(value);
            }
            value *= 1.0 - (miss / self.sensitivity(moved, value)?).clamp(-0.05, 0.05);
        }
        None
    }

    /// The change of λ₂ for a relative change of a parameter.
    fn sensitivity(&self, moved: Moved<'_>, value: f64) -> Option<f64> {
        let [below, above] =
            [1.0 - 1e-6, 1.0 + 1e-6].map(|factor| self.correspondence_at(moved, factor * value));
        let slope = (above?.stretches[1] - below?.stretches[1]) / 2e-6;
        (slope.abs() > 1e-3).then_some(slope)
    }

    /// The places of the cell that move, or `None` for the cube's edge.
    fn places(&self) -> Option<Vec<usize>> {
        let (_, cell) = self.lattice;
        let groups = cell.free_groups();
        let strength = |group: &Vec<usize>| {
            self.sensitivity(Some(group), value_of(self.lattice, Some(group))).map_or(0.0, f64::abs)
        };
        let cell_values =
            [Varied::A, Varied::B, Varied::C, Varied::Alpha, Varied::Beta, Varied::Gamma];
        let place = cell_values.iter().position(|varied| *varied == self.varied);
        match (self.varied, place) {
            (Varied::Parent, _) => None,
            (_, Some(place)) => {
                Some(groups.into_iter().find(|group| group.contains(&place)).unwrap_or(vec![place]))
            }
            (_, None) => groups.into_iter().max_by(|a, b| strength(a).total_cmp(&strength(b))),
        }
    }

    /// The same twin and the nearest habit plane, in the alloy that has this λ₂.
    fn problem(&self, moved: Moved<'_>, middle_stretch: f64) -> Option<(CurvePoint, FrontProblem)> {
        let value = self.value_for(moved, middle_stretch)?;
        let twin = self.twin.with_stretch(&self.correspondence_at(moved, value)?.stretch)?;
        let wanted = self.twin.nearest_plane(self.twin.best_fraction(), self.habit).m;
        let nearness = |habit: &usize| twin.habit_planes()[*habit].m.dot(&wanted).abs();
        let habit =
            (0..twin.habit_planes().len()).max_by(|a, b| nearness(a).total_cmp(&nearness(b)));
        let problem = FrontProblem::new(&twin, habit.unwrap_or(0), self.material, self.level);
        Some((CurvePoint { value, middle_stretch }, problem))
    }
}

impl Request for CurveRequest {
    type Answer = Curve;
    const NAME: &str = "The curve of Γ against λ₂";
    const SCHEDULE: Schedule = Schedule::InTurn;

    fn answer(self, _: Option<Curve>, watch: &dyn Watch) -> Answered<Self> {
        // In steps, so that the axis mostly holds still while a lattice parameter is dragged.
        let reach = 0.04 * ((self.twin.middle_stretch(0.0) - 1.0).abs() / 0.038).ceil().max(1.0);
        let places = self.places();
        let moved = places.as_deref();
        let sides = STOPS.iter().rev().map(|stop| -stop).chain(STOPS);
        let problems: Vec<_> =
            sides.filter_map(|stop| self.problem(moved, 1.0 + reach * stop)).collect();
        let parameter = name_of(moved);
        let points = solve_all(problems, Effort::Quick, watch)?;
        let remark = match (self.correspondence, &points[..]) {
            (None, _) => Some(
                "The alloy is given by its stretch, so it has no lattice parameter to vary."
                    .to_owned(),
            ),
            (_, []) => Some(format!(
                "Varying {parameter} does not move λ₂, or it destroys this twin. Vary another lattice parameter."
            )),
            _ if points.iter().all(|(_, front)| front.flat_energy.is_none()) => Some(format!(
                "This twin has no front to compute for any value of {parameter} on the chart."
            )),
            _ => None,
        };
        Ok(Curve { parameter, reach, points, remark })
    }
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct FrontResults {
    /// The front of the chosen twin and habit plane.
    pub chosen: Option<Arc<SampledFront>>,
    pub planes: Option<Planes>,
    pub curve: Option<Curve>,
}

impl FrontResults {
    pub fn find(
        wanted: &Wanted<'_>,
        alloy: Option<&Alloy>,
        known: Self,
        supply: &mut impl Supply,
    ) -> Self {
        let options = &wanted.options.alloy;
        let level = wanted.parameters.level;
        if !wanted.has(Need::Front) {
            return Self::default();
        }
        let Some(alloy) = alloy else { return Self::default() };
        let Some((_, twin)) = options.twin(alloy) else { return Self::default() };
        let habit = options.habit_index(twin);
        let material = options.material();
        let shaping = if wanted.has(Need::FrontShape) { options.front.shaping } else { 1.0 };
        let problem = FrontProblem { shaping, ..FrontProblem::new(twin, habit, material, level) };
        let mut found =
            Self { chosen: supply.get(FrontRequest(problem), known.chosen), ..Self::default() };
        if wanted.has(Need::FrontSurvey) {
            found.planes = supply.get(PlanesRequest::new(alloy, material, level), None);
            let curve = CurveRequest {
                lattice: options.lattice.parameters(),
                correspondence: alloy.correspondence,
                varied: options.front.varied,
                twin: twin.clone(),
                habit,
                material,
                level,
            };
            found.curve = supply.get(curve, None);
        }
        found
    }

    pub fn front(&self) -> Option<&Front> {
        Some(&self.chosen.as_ref()?.front)
    }

    pub fn shape(&self) -> Option<&SampledShape> {
        self.chosen.as_ref()?.shape.as_ref()
    }

    /// The pattern of least energy behind the chosen front.
    pub fn branching(&self, options: &Options) -> Option<Branching> {
        self.front()?
            .branching(options.units.twin_energy_or_example(), options.alloy.front.layer_length)
    }
}

#[derive(Clone, PartialEq, Serialize, Deserialize)]
pub(crate) struct FrontRequest(pub FrontProblem);

impl Request for FrontRequest {
    type Answer = Arc<SampledFront>;
    const NAME: &str = "The solver of the front";
    const SCHEDULE: Schedule = Schedule::ByScreen;

    fn answer(self, known: Option<Self::Answer>, watch: &dyn Watch) -> Answered<Self> {
        if let Some(known) = known
            && known.problem == self.0
            && known.front.is_checked
        {
            return Ok(known);
        }
        Ok(SampledFront::solve(&mut FrontSolver::default(), self.0, Effort::Checked, watch)?)
    }
}
