//! The crystal as it now is, with what holds it.

use base::notation::format;
use figure::{Figure, Panel, Span};
use physics::transform::{Lag, Specimen};

use super::{grips, grown, macrotwin, pictures};
use crate::subject::transform::{Snapshot, run_warnings, tables, words};
use crate::subject::{Control, Need, Numbers, Scene, Subject, Topic, View};

pub(crate) const VIEW: View = View {
    name: "crystal",
    title: "The crystal",
    search_words: "phase field cool heat load stress shape memory superelasticity macrotwin polycrystal plate simulation",
    thumbnail: "specimen = macrotwin",
    topic: Topic { subject: Subject::Transform, question: "Where do twins come from?" },
    summary: "A crystal that forms its own microstructure",
    sentence: words::sentence,
    controls: &[
        Control::TEMPERATURE,
        Control::LOAD,
        Control::GRIP,
        Control::SPECIMEN,
        Control::ALLOY,
        Control::TWIN,
        Control::HABIT,
        Control::DELTA,
        Control::THETA,
        Control::LEFT_PERIODS,
        Control::GRID,
    ],
    tools: &[Control::SHADING, Control::LATTICE],
    numbers: Numbers::Headlines,
    needs: &[Need::Crystal, Need::Comparison(grown::compared)],
    given: words::given,
    details: words::details,

    draw: figure,
    tables: &[tables::CURVE, tables::FIELDS, tables::LEGS],
    ..View::PLAIN
};

/// The steps by which the crystal may be behind the wanted step, before its title says so.
const MAX_SILENT_LAG: u32 = 2000;

pub(crate) fn figure(scene: &Scene<'_>) -> Figure {
    let Some(snapshot) = scene.snapshot() else {
        let notice = scene.results.transform.refusal.as_ref().map(format::sentence);
        let title = if notice.is_some() { "" } else { "Making the crystal…" };
        let blank = Panel::sketch(title, Span(0.0, 2.0), Span(0.0, 1.0));
        return Figure { notice, remark: words::remark(scene), ..Figure::stack(vec![blank]) };
    };
    let mut panel = match snapshot.request.setup.specimen {
        Specimen::Bar => pictures::bar(scene, snapshot),
        Specimen::Grain | Specimen::Polycrystal => pictures::grains(scene, snapshot),
        Specimen::Plate => pictures::plate(scene, snapshot),
        Specimen::Macrotwin => macrotwin::picture(scene, snapshot),
        Specimen::Interface => grown::picture(scene, snapshot),
    };
    if scene.format.is_on_screen {
        grips::add(&mut panel, scene, snapshot);
    }
    if snapshot.now.step + MAX_SILENT_LAG < snapshot.request.step && snapshot.failure.is_none() {
        panel.title += ", still on its way…";
    }
    let notice = notice(scene, snapshot);
    let colour_bar = pictures::colour_bar(scene, snapshot);
    Figure { colour_bar, notice, remark: words::remark(scene), ..Figure::stack(vec![panel]) }
}

/// All that makes the picture doubtful.
fn notice(scene: &Scene<'_>, snapshot: &Snapshot) -> Option<String> {
    let setup = &snapshot.request.setup;
    let mut sentences = Vec::new();
    sentences.extend(snapshot.failure.clone());
    if setup.specimen == Specimen::Plate
        && let Some(alloy) = scene.results.alloy()
    {
        sentences.extend_from_slice(alloy.warnings());
    }
    // On screen, the pinned runs' curves stand under the crystal.
    if scene.format.is_on_screen {
        sentences.extend(words::pin_warnings(scene));
    }
    // On screen, the sentence above the picture says what is wrong with the plate.
    let plate = if scene.format.is_on_screen { None } else { snapshot.plate };
    sentences.extend(run_warnings(Lag::default(), plate, setup).into_iter().map(String::from));
    format::paragraph(sentences)
}
