//! Applying a teacher's staging to any figure.

use base::notation::Choice;
use figure::{Figure, Mark, Panel, Proportions, Repeat, Role, Scale};
use physics::model::Vec2;

use super::staging::Target;
use super::{Part, Scene};
use crate::subject::needle::Configuration;

pub(crate) fn apply(figure: &mut Figure, scene: &Scene<'_>) {
    let staging = &scene.options.staging;
    let chosen = Vec::from_iter(staging.panels.iter().map(|number| number.0));
    figure.keep_panels(&chosen, scene.format.is_narrow);
    for (panel, title) in figure.panels_mut().zip(&staging.titles) {
        panel.title.clone_from(&title.0);
    }
    point(figure, scene);
    for &part in staging.hidden.iter().chain(scene.format.hidden) {
        figure.panels_mut().for_each(|panel| hide(panel, part));
    }
    if scene.hides(Part::Remarks) {
        figure.remark = "";
    }
}

fn hide(panel: &mut Panel, part: Part) {
    let is_chart = panel.proportions == Proportions::Free;
    match part {
        Part::Axes => {
            for axis in [&mut panel.x, &mut panel.y].into_iter().filter(|axis| !axis.scale.is_log())
            {
                (axis.scale, axis.title) = (Scale::Bare, String::new());
            }
        }
        Part::Titles => panel.title.clear(),
        Part::Legend => panel.clear_legend(),
        Part::Markers => panel.layers.retain(|layer| !layer.is_pointer),
        Part::Curves if is_chart => {
            panel.layers.retain(|layer| {
                !matches!(layer.mark, Mark::Curve(..) | Mark::Points(..) | Mark::Bars(..))
            });
            panel.targets.clear();
        }
        // The other parts are whole layers, which their views have named so.
        named => panel.layers.retain(|layer| layer.tag != Some(named.word())),
    }
}

fn point(figure: &mut Figure, scene: &Scene<'_>) {
    for pointer in &scene.options.staging.pointers {
        if let Some(panel) = figure.panels_mut().nth(pointer.panel.0 - 1)
            && let Some(at) = locate(pointer.target, panel, scene)
        {
            panel.add("pointers", Mark::Callout(at, pointer.label.clone()));
        }
    }
}

fn locate(target: Target, panel: &Panel, scene: &Scene<'_>) -> Option<Vec2> {
    let (landmark, configuration) = match (target, panel.role) {
        (Target::At(at), _) => return Some(at),
        (Target::Landmark(landmark), Role::Reference) => (landmark, Configuration::Reference),
        (Target::Landmark(landmark), Role::Deformed) => (landmark, Configuration::Deformed),
        (Target::Landmark(_), Role::Along | Role::Solid | Role::Other) => return None,
    };
    let sampled = scene.results.needle.drawn()?;
    // In a stack of periods, it is the middle one's.
    let lift = panel.layers.iter().find_map(|layer| match layer.repeat {
        Repeat::Times(count, step) => Some(f64::from(count / 2) * step),
        Repeat::Once | Repeat::Endless(_) => None,
    });
    Some(sampled.position(configuration, landmark.place()) + lift.unwrap_or_default())
}
