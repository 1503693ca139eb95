//! What a teacher does to a view: choose its panels, hide parts of it, and point at places.

use base::notation::{Choice, Limits, ValueError, choice, parse_number};
use figure::{Figure, Mark, Panel, Proportions, Role, Scale};
use physics::model::{Place, Vec2};
use serde::{Deserialize, Serialize};

use super::Scene;
use crate::subject::needle::Configuration;

const MAX_LIST_ITEMS: usize = 12;
const MAX_LABEL_LENGTH: usize = 60;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Staging {
    /// The numbers of the panels to keep, from 1. None at all keeps every one.
    pub panels: Vec<PanelNumber>,
    /// New titles for the panels that are kept, in their order.
    pub titles: Vec<Title>,
    pub hidden: Vec<Part>,
    pub pointers: Vec<Pointer>,
    /// Whether the pinned needle stands for how things were before.
    pub has_ghost: bool,
    /// Whether a view that has a picture of its reason shows that.
    pub shows_why: bool,
}

/// One item of a list that is typed with separators between them.
pub(crate) trait Listed: Sized {
    const SEPARATORS: &[char] = &[';', ','];

    fn read(text: &str) -> Result<Self, ValueError>;

    fn written(&self) -> String;

    fn allowed() -> String;

    /// Reads a whole list. `none` is the empty list.
    fn read_all(text: &str) -> Result<Vec<Self>, ValueError> {
        let items = text.split(Self::SEPARATORS).map(str::trim);
        let items: Vec<_> =
            items.filter(|item| !item.is_empty() && !item.eq_ignore_ascii_case("none")).collect();
        if items.len() > MAX_LIST_ITEMS {
            return Err(ValueError::too_long(text, MAX_LIST_ITEMS, "items"));
        }
        items.into_iter().map(Self::read).collect()
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct PanelNumber(pub usize);

impl Listed for PanelNumber {
    fn read(text: &str) -> Result<Self, ValueError> {
        Limits::whole(1, 12).parse(text).map(|number| Self(number as usize))
    }

    fn written(&self) -> String {
        self.0.to_string()
    }

    fn allowed() -> String {
        "numbers from 1".to_owned()
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Title(pub String);

impl Listed for Title {
    const SEPARATORS: &[char] = &[';'];

    fn read(text: &str) -> Result<Self, ValueError> {
        if text.chars().count() > MAX_LABEL_LENGTH {
            return Err(ValueError::new(text, "is too long", Self::allowed()));
        }
        Ok(Self(text.replace(char::is_control, " ")))
    }

    fn written(&self) -> String {
        self.0.clone()
    }

    fn allowed() -> String {
        format!("texts of at most {MAX_LABEL_LENGTH} characters")
    }
}

choice! {
    /// What can be left out of a figure.
    pub(crate) enum Part {
        Axes = ("axes", "Axes"),
        Titles = ("titles", "Titles"),
        Legend = ("legend", "Legend"),
        Curves = ("curves", "The curves and points of charts, and the best needle over a grown one"),
        Markers = ("markers", "Markers"),
        Grips = ("grips", "The handles that a picture has only in the window"),
        Variants = ("variants", "The variants' colours under a field, which then has a plain colour scale"),
        Offset = ("offset", "The arrow of the tip's offset Δ"),
        Results = ("results", "The solver's numbers beside a lesson, and those on a map"),
        Bars = ("bars", "Bars"),
        Surface = ("surface", "A fork's surface energy"),
        Sloping = ("sloping", "The cost of sloping faces"),
        Missed = ("missed", "The cost of the missed period"),
        Total = ("total", "The sum of the two"),
        Remarks = ("remarks", "Remarks, such as “wins”"),
    }
}

impl Listed for Part {
    fn read(text: &str) -> Result<Self, ValueError> {
        Self::parse(text)
    }

    fn written(&self) -> String {
        self.word().to_owned()
    }

    fn allowed() -> String {
        Self::ALL.iter().map(|part| part.word()).collect::<Vec<_>>().join(", ")
    }
}

choice! {
    /// A place that moves with the crystal.
    pub(crate) enum Landmark {
        Tip = ("tip", "Tip"),
        Face = ("face", "Face"),
        Block = ("block", "Block"),
        Laminate = ("laminate", "Laminate"),
    }
}

impl Landmark {
    pub fn place(self) -> Place {
        let (along, across) = match self {
            Self::Tip => (0.0, 0.0),
            Self::Face => (0.3, 0.0),
            Self::Block => (-0.5, 0.3),
            Self::Laminate => (1.4, 0.3),
        };
        Place { along, across }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Target {
    Landmark(Landmark),
    /// A point in the units of the panel's axes.
    At(Vec2),
}

/// "LABEL at tip", or "LABEL at 2.5 0.3", and then perhaps "in 2" for a panel other than the first.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Pointer {
    pub label: String,
    pub target: Target,
    pub panel: PanelNumber,
}

impl Listed for Pointer {
    const SEPARATORS: &[char] = &[';'];

    fn read(text: &str) -> Result<Self, ValueError> {
        let refuse = |fault| ValueError::new(text, fault, Self::allowed());
        let (label, rest) = text.rsplit_once(" at ").ok_or_else(|| refuse("points at nothing"))?;
        let (place, panel) = rest.split_once(" in ").unwrap_or((rest, "1"));
        let number = |text| parse_number(text).filter(|number| number.is_finite());
        let target = match place.split_whitespace().collect::<Vec<_>>()[..] {
            [x, y] => number(x).zip(number(y)).map(|(x, y)| Target::At(Vec2::new(x, y))),
            _ => Landmark::parse(place).ok().map(Target::Landmark),
        };
        if label.chars().count() > MAX_LABEL_LENGTH {
            return Err(refuse("has too long a label"));
        }
        Ok(Self {
            label: label.replace(char::is_control, " ").trim().to_owned(),
            target: target.ok_or_else(|| refuse("names no place"))?,
            panel: PanelNumber::read(panel)?,
        })
    }

    fn written(&self) -> String {
        let place = match self.target {
            Target::Landmark(landmark) => landmark.word().to_owned(),
            Target::At(at) => format!("{} {}", at.x, at.y),
        };
        format!("{} at {place} in {}", self.label, self.panel.0)
    }

    fn allowed() -> String {
        format!("LABEL at X Y, or LABEL at {}", Landmark::words())
    }
}

/// Applies the staging of a scene to its figure.
pub(crate) fn apply(figure: &mut Figure, scene: &Scene<'_>) {
    let staging = &scene.options.staging;
    let chosen: Vec<_> = staging.panels.iter().map(|number| number.0).collect();
    // A choice that would leave no panel is ignored.
    if chosen.iter().any(|&number| number <= figure.panels().count()) {
        figure.keep_panels(&chosen);
        if scene.format.is_narrow {
            figure.stack_columns();
        }
    }
    for (panel, Title(title)) in figure.panels_mut().zip(&staging.titles) {
        panel.title.clone_from(title);
    }
    add_pointers(figure, scene);
    for &part in staging.hidden.iter().chain(scene.format.hidden) {
        for panel in figure.panels_mut() {
            hide(panel, part);
        }
    }
    if scene.hides(Part::Remarks) {
        figure.remark = "";
    }
}

fn hide(panel: &mut Panel, part: Part) {
    let is_chart = panel.proportions == Proportions::Free;
    match part {
        Part::Axes => {
            for axis in [&mut panel.x, &mut panel.y] {
                if !axis.scale.is_log() {
                    axis.scale = Scale::Bare;
                    axis.title.clear();
                }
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
        // The other parts are whole layers, which their views have tagged with the part.
        named => panel.layers.retain(|layer| layer.tag != Some(named.word())),
    }
}

fn add_pointers(figure: &mut Figure, scene: &Scene<'_>) {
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
    Some(sampled.position(configuration, landmark.place()))
}
