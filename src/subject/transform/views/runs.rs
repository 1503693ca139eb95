//! The runs that stand in one chart, and their names in its legend.

use crate::notation::format;
use crate::subject::Scene;
use crate::subject::alloy::AlloyOptions;
use crate::subject::transform::{Snapshot, SnapshotRequest};
use crate::transform::{Conditions, CurvePoint, Specimen};

pub(super) struct ChartedRun<'a> {
    pub request: SnapshotRequest,
    /// It is empty while a pinned run is being computed.
    pub curve: &'a [CurvePoint],
    /// A run that stands alone has none.
    pub name: Option<String>,
}

/// The current run, and then the pinned ones.
pub(super) fn charted<'a>(scene: &Scene<'a>, snapshot: &'a Snapshot) -> Vec<ChartedRun<'a>> {
    let pins = scene.options.pinned_runs.of(snapshot.request.setup.specimen).filter_map(|pin| {
        let request = pin.request().ok()?;
        let known = scene.results.transform.pinned.iter().find(|known| known.request == request);
        Some((request, known.map_or(&[][..], |known| &known.curve), &pin.alloy))
    });
    let runs = Vec::from_iter(
        [(snapshot.request.clone(), &snapshot.curve[..], &scene.options.alloy)]
            .into_iter()
            .chain(pins),
    );
    let traits = Vec::from_iter(runs.iter().map(|(request, _, alloy)| traits(request, alloy)));
    // A run is named by the first thing in which the runs differ, and by further ones only if it must be.
    let mut names = vec![Vec::new(); runs.len()];
    for index in 0..traits[0].len() {
        let is_ambiguous = (1..runs.len())
            .any(|a| (0..a).any(|b| names[a] == names[b] && traits[a][index] != traits[b][index]));
        names
            .iter_mut()
            .zip(&traits)
            .filter(|_| is_ambiguous)
            .for_each(|(name, traits)| name.push(&traits[index][..]));
    }
    let name = |index: usize| {
        let twin =
            names.iter().enumerate().any(|(other, name)| other != index && *name == names[index]);
        let place =
            twin.then(|| if index == 0 { "current".to_owned() } else { format!("pinned {index}") });
        Vec::from_iter(names[index].iter().map(|part| part.to_string()).chain(place)).join(", ")
    };
    let count = runs.len();
    let run = |(index, (request, curve, _))| ChartedRun {
        request,
        curve,
        name: (count > 1).then(|| name(index)),
    };
    runs.into_iter().enumerate().map(run).collect()
}

/// What may tell a run from others, from the most telling.
fn traits(
    SnapshotRequest { setup, programme, .. }: &SnapshotRequest,
    alloy: &AlloyOptions,
) -> [String; 7] {
    let pull = |end: &&Conditions| end.grip.unwrap_or(end.load);
    let ends = Vec::from_iter(programme.0.iter().map(|leg| leg.end));
    let most_pulled = ends
        .iter()
        .max_by(|a, b| pull(a).total_cmp(&pull(b)))
        .filter(|_| setup.specimen.takes_load());
    let of_plate =
        |words: String| if setup.specimen == Specimen::Plate { words } else { String::new() };
    [
        of_plate(alloy.name()),
        of_plate(setup.section().map_or_else(String::new, |section| {
            format!("plane at {}°", format::fixed(section.angle_degrees(), 0))
        })),
        if setup.specimen.takes_load() {
            format!("T = {}", format::fixed(most_pulled.map_or(1.0, |end| end.temperature), 2))
        } else {
            String::new()
        },
        format!("δ = {}", format::short(setup.delta)),
        format!(
            "friction {}",
            format::short(setup.friction.unwrap_or(setup.specimen.usual_friction()))
        ),
        format!("fineness {}", format::short(setup.fineness)),
        format!("seed {}", setup.seed),
    ]
}
