//! Applying a teacher's staging to any figure.

use super::scene::Scene;
use crate::figure::content::specimen::Configuration;
use crate::figure::description::axis::Scale;
use crate::figure::description::mark::{Layer, Mark, Repeat};
use crate::figure::description::panel::{Figure, Panel, Role};
use crate::figure::description::staging::{PanelNumber, Part, Target};
use crate::model::Vec2;

/// Keeps the chosen panels. If that would be none, it keeps them all.
pub(super) fn choose_panels(figure: &mut Figure, chosen: &[PanelNumber], is_narrow: bool) {
    if !chosen.iter().any(|number| number.0 <= figure.panels().count()) {
        return;
    }
    let mut numbers = (1..).map(PanelNumber);
    for column in &mut figure.columns {
        let mut is_above_kept = false;
        column.panels.retain_mut(|panel| {
            panel.shares_x &= is_above_kept;
            is_above_kept = numbers.next().is_some_and(|number| chosen.contains(&number));
            is_above_kept
        });
    }
    figure.columns.retain(|column| !column.panels.is_empty());
    if is_narrow {
        figure.columns = Figure::stack(figure.panels().cloned().collect()).columns;
    }
    let is_coloured = |layer: &Layer| matches!(layer.mark, Mark::Field(..) | Mark::Tiles(_));
    if !figure.panels().flat_map(|panel| &panel.layers).any(is_coloured) {
        figure.colour_bar = None;
    }
}

pub(super) fn hide(panel: &mut Panel, part: Part) {
    let is_chart = panel.stretch.is_none();
    match part {
        Part::Axes => {
            for axis in [&mut panel.x, &mut panel.y].into_iter().filter(|axis| !axis.scale.is_log())
            {
                (axis.scale, axis.title) = (Scale::Bare, String::new());
            }
        }
        Part::Titles => panel.title.clear(),
        Part::Legend => panel.layers.iter_mut().for_each(|layer| layer.legend = None),
        Part::Markers => panel.layers.retain(|layer| !layer.is_pointer),
        Part::Curves if is_chart => {
            panel.layers.retain(|layer| {
                !matches!(layer.mark, Mark::Curve(..) | Mark::Points(..) | Mark::Bars(..))
            });
            panel.targets.clear();
        }
        _ => panel.layers.retain(|layer| layer.part != Some(part)),
    }
}

pub(super) fn point(figure: &mut Figure, scene: &Scene<'_>) {
    for pointer in &scene.view.staging.pointers {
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
        _ => return None,
    };
    let specimen = scene.content.drawn(scene.view.kind)?;
    // In a stack of periods, it is the middle one's.
    let lift = panel.layers.iter().find_map(|layer| match layer.repeat {
        Repeat::Times(count, step) => Some(f64::from(count / 2) * step),
        _ => None,
    });
    Some(specimen.position(configuration, landmark.place()) + lift.unwrap_or_default())
}
