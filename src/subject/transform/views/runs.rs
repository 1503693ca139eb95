//! The runs that stand in one chart, and their names in its legend.

use base::notation::format;
use physics::transform::{Conditions, CurvePoint, Specimen};

use crate::subject::Scene;
use crate::subject::alloy::AlloyOptions;
use crate::subject::transform::{Snapshot, SnapshotRequest};

pub(crate) struct ChartedRun<'a> {
    pub request: SnapshotRequest,
    /// It is empty while a pinned run is being computed.
    pub curve: &'a [CurvePoint],
    /// A run that stands alone has none.
    pub name: Option<String>,
}

/// The current run, and then the pinned ones.
pub(crate) fn charted<'a>(scene: &Scene<'a>, snapshot: &'a Snapshot) -> Vec<ChartedRun<'a>> {
    let pins = scene.options.charted_pins(scene.parameters).flatten().map(|(pin, request)| {
        let known = scene.results.transform.pinned.iter().find(|known| known.request == request);
        (request, known.map_or(&[][..], |known| &known.curve), pin.alloy)
    });
    let own = (snapshot.request.clone(), &snapshot.curve[..], scene.options.alloy.clone());
    let runs: Vec<_> = [own].into_iter().chain(pins).collect();
    let traits: Vec<_> = runs.iter().map(|(request, _, alloy)| traits(request, alloy)).collect();
    // A run is named by each thing in which the runs differ, and by the minor ones only if it must be.
    let mut names = vec![Vec::new(); runs.len()];
    for index in 0..traits[0].len() {
        let tells_apart = |a: usize, b: usize| {
            traits[a][index] != traits[b][index] && (index < MAJOR_TRAITS || names[a] == names[b])
        };
        if (1..runs.len()).any(|a| (0..a).any(|b| tells_apart(a, b))) {
            names.iter_mut().zip(&traits).for_each(|(name, traits)| name.push(&traits[index][..]));
        }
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

/// So many of the [`traits`] are always named where they differ.
const MAJOR_TRAITS: usize = 7;

/// What may tell a run from others, from the most telling.
fn traits(
    SnapshotRequest { setup, programme, .. }: &SnapshotRequest,
    alloy: &AlloyOptions,
) -> [String; 9] {
    let pull = |end: &Conditions| end.grip.unwrap_or(end.load);
    // The first leg that reaches the greatest pull is the one in which the bar is pulled.
    let pulled =
        programme.0.iter().rev().map(|leg| leg.end).max_by(|a, b| pull(a).total_cmp(&pull(b)));
    let pulled = pulled.filter(|end| setup.specimen.takes_load() && pull(end) > 0.0);
    let coldest = programme.0.iter().map(|leg| leg.end.temperature).fold(1.0, f64::min);
    let only_for =
        |specimen, words: String| if setup.specimen == specimen { words } else { String::new() };
    let friction = setup.friction.unwrap_or(setup.specimen.usual_friction());
    [
        only_for(Specimen::Plate, alloy.name()),
        match pulled {
            Some(end) => format!("T = {}", format::fixed(end.temperature, 2)),
            None => format!("cooled to {}", format::fixed(coldest, 2)),
        },
        format!("δ = {}", format::short(setup.delta)),
        format!("θ = {}", format::short(setup.theta)),
        format!("friction {}", format::short(friction)),
        format!("fineness {}", format::short(setup.fineness)),
        format!("seed {}", setup.seed),
        setup.section().map_or_else(String::new, |section| {
            format!("plane at {}°", format::fixed(section.angle_degrees(), 0))
        }),
        only_for(
            Specimen::Bar,
            match pulled {
                Some(Conditions { grip: Some(grip), .. }) => {
                    format!("grip {}", format::short(grip))
                }
                other => format!("load {}", format::short(other.map_or(0.0, |end| end.load))),
            },
        ),
    ]
}
