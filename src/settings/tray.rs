//! The states that the user has kept. This is the one way to remember a state: a pin is a kept state
//! that is drawn over the present one, and a talk, a lesson and a composed figure are lists of them.

use std::collections::BTreeMap;
use std::sync::Arc;

use base::notation::{Choice, Limits, ValueError, format, parse_switch};
use physics::transform::Specimen;
use serde::{Deserialize, Serialize};

use super::{
    Carrier, Draft, Entry, FormatVersion, InputError, Reading, Settings, read_link, spelled_out,
};
use crate::subject::alloy::AlloyOptions;
use crate::subject::transform::views::{crystal, experiment};
use crate::subject::{Control, Listed, Need, PanelNumber, Pin, PinKind, Subject};

/// The most states that Keep puts into the tray. With more, a figure would run out of letters.
pub(crate) const MAX_KEPT: usize = 24;

/// The most pins of one kind. With the present state, they use up the colours that can be told apart.
pub(crate) const MAX_PINS: usize = 3;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct Kept {
    /// Its own tray holds the pins that were drawn over it.
    pub settings: Settings,
    pub name: String,
    /// Whether it is drawn over the present state.
    pub is_pinned: bool,
    /// The line under its picture in a talk.
    pub text: String,
    /// The controls that a talk or a lesson offers with it.
    pub controls: Vec<Control>,
    /// The panels that a composed figure takes of it, if not all.
    pub panels: Option<Vec<PanelNumber>>,
    /// The titles that those panels get there, by their numbers.
    pub titles: BTreeMap<usize, String>,
}

#[derive(Clone, Debug, Default, Serialize, Deserialize)]
pub(crate) struct Tray(Vec<Arc<Kept>>);

/// Every frame compares the settings with their copies, whose states are mostly the very same ones.
impl PartialEq for Tray {
    fn eq(&self, other: &Self) -> bool {
        let is_same = |(own, other): (&Arc<Kept>, _)| Arc::ptr_eq(own, other) || own == other;
        self.0.len() == other.0.len() && self.0.iter().zip(&other.0).all(is_same)
    }
}

impl Kept {
    pub const MAX_NAME_LENGTH: usize = 60;
    pub const MAX_TEXT_LENGTH: usize = 300;
    /// The keys of what a state has besides its settings. `title-1` stands for any panel's title.
    pub const KEYS: [&str; 6] = ["name", "drawn", "text", "controls", "figure-panels", "title-1"];

    /// The part of the settings that their view uses, which is what a link holds.
    pub fn of(settings: &Settings) -> Self {
        let link = settings.to_state_link();
        let reading = Reading::new(FormatVersion::CURRENT).with(&read_link(&link));
        let (settings, _) = reading.and_then(|reading| reading.finish()).unwrap_or_else(|error| {
            log::warn!("a state is kept whole, since its link does not open: {error}");
            (settings.clone().with_tray(Tray::default()), None)
        });
        Self { controls: settings.usual_controls(), settings, ..Self::default() }
    }

    pub fn pin_of(settings: &Settings) -> Self {
        Self { is_pinned: true, ..Self::of(&settings.clone().with_tray(Tray::default())) }
    }

    /// A pin that comes from a file, a link or a flag, and so has no controls.
    pub(super) fn given_pin(settings: &Settings) -> Self {
        Self { controls: Vec::new(), ..Self::pin_of(settings) }
    }

    /// Its name, or else a few words that tell it from its neighbours.
    pub fn label(&self) -> String {
        if !self.name.trim().is_empty() {
            return self.name.clone();
        }
        let [delta, theta] =
            [self.settings.parameters.delta, self.settings.parameters.theta].map(format::short);
        match self.settings.pin_kind() {
            Some(PinKind::Needle) if self.settings.view.needs(Need::Pinned) => {
                format!("δ {delta}, θ {theta}")
            }
            Some(PinKind::Run) => {
                let experiment = &self.settings.options.experiment;
                let now = experiment.conditions();
                let pull = Some(now.grip.unwrap_or(now.load)).filter(|&pull| pull > 0.0);
                let pull = pull
                    .map(|pull| format!(", pull {}", format::fixed(pull, 1)))
                    .unwrap_or_default();
                format!(
                    "{}, T {}{pull}",
                    experiment.specimen.label(),
                    format::fixed(now.temperature, 1)
                )
            }
            _ => self.settings.view.title.to_owned(),
        }
    }

    fn is_pin_of(&self, kind: PinKind) -> bool {
        self.is_pinned && self.settings.pin_kind() == Some(kind)
    }

    /// Takes an entry that is about the state and not one of its settings. Returns whether it is one.
    pub fn take(&mut self, entry: &Entry) -> Result<bool, InputError> {
        let words = |most: usize| {
            entry.parse(|text| {
                let allowed = format!("at most {most} characters");
                let is_short = text.chars().count() <= most;
                is_short
                    .then(|| text.replace(char::is_control, " "))
                    .ok_or_else(|| ValueError::new(text, "is too long", allowed))
            })
        };
        let list =
            entry.items.as_ref().map_or_else(|| entry.value.clone(), |items| items.join(";"));
        match entry.key.as_str() {
            "name" => self.name = words(Self::MAX_NAME_LENGTH)?,
            "text" => self.text = words(Self::MAX_TEXT_LENGTH)?,
            "drawn" => self.is_pinned = entry.parse(parse_switch)?,
            "controls" => {
                let names = list.split([',', ';']).filter(|name| !name.trim().is_empty());
                self.controls = entry
                    .parse(|_| names.map(|name| Control::parse(&spelled_out(name))).collect())?;
            }
            "figure-panels" => self.panels = Some(entry.parse(|_| PanelNumber::read_all(&list))?),
            key => {
                let Some(number) = key.strip_prefix("title-") else { return Ok(false) };
                let number = entry.parse(|_| Limits::whole(1, 12).parse(number))?;
                self.titles.insert(number as usize, words(Self::MAX_NAME_LENGTH)?);
            }
        }
        Ok(true)
    }

    /// What [`Self::take`] reads, as keys with their values.
    pub fn entries(&self) -> Vec<(String, String)> {
        let controls: Vec<_> = self.controls.iter().map(|control| control.0).collect();
        let panels = self.panels.as_ref().map(|panels| {
            let numbers: Vec<_> = panels.iter().map(Listed::written).collect();
            if numbers.is_empty() { "none".to_owned() } else { numbers.join(",") }
        });
        let own = [
            ("name", self.name.clone()),
            ("text", self.text.clone()),
            ("drawn", if self.is_pinned { "true" } else { "" }.to_owned()),
            ("controls", controls.join(",")),
            ("figure-panels", panels.unwrap_or_default()),
        ];
        let titles =
            self.titles.iter().map(|(number, title)| (format!("title-{number}"), title.clone()));
        let all = own.map(|(key, value)| (key.to_owned(), value)).into_iter().chain(titles);
        all.filter(|(_, value)| !value.is_empty()).collect()
    }

    /// Only what it takes to draw it as a pin. The rest must not leave with another state's figure.
    fn as_pin(&self) -> Self {
        let draft = self.settings.draft();
        let alone = if self.settings.view.needs(Need::Crystal) {
            draft.run_alone()
        } else {
            draft.needle_alone()
        };
        let settings = alone.finish().unwrap_or_else(|_| self.settings.clone());
        let name = if self.settings.view.needs(Need::Crystal) { "" } else { &self.name };
        Self { settings, name: name.to_owned(), is_pinned: true, ..Self::default() }
    }

    fn draws_as(&self, other: &Self) -> bool {
        let link = |state: &Self| state.as_pin().settings.to_state_link();
        self.settings.pin_kind() == other.settings.pin_kind() && link(self) == link(other)
    }
}

impl Tray {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &Kept> {
        self.0.iter().map(Arc::as_ref)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn get(&self, index: usize) -> Option<&Kept> {
        self.0.get(index).map(Arc::as_ref)
    }

    pub fn edit(&mut self, index: usize, change: impl FnOnce(&mut Kept)) {
        if let Some(state) = self.0.get_mut(index) {
            change(Arc::make_mut(state));
        }
    }

    pub fn push(&mut self, state: Kept) {
        self.0.push(Arc::new(state));
    }

    pub fn remove(&mut self, index: usize) {
        if index < self.len() {
            self.0.remove(index);
        }
    }

    pub fn move_to(&mut self, from: usize, to: usize) {
        if from.max(to) < self.len() {
            let state = self.0.remove(from);
            self.0.insert(to, state);
        }
    }

    pub fn pin_count(&self, kind: PinKind) -> usize {
        self.iter().filter(|state| state.is_pin_of(kind)).count()
    }

    /// The tray without the pins that are too many.
    pub fn within_limits(mut self) -> Self {
        for kind in [PinKind::Needle, PinKind::Run] {
            for state in self.0.iter_mut().filter(|state| state.is_pin_of(kind)).skip(MAX_PINS) {
                Arc::make_mut(state).is_pinned = false;
            }
        }
        self
    }

    pub fn unpin(&mut self, kind: PinKind) {
        for state in self.0.iter_mut().filter(|state| state.is_pin_of(kind)) {
            Arc::make_mut(state).is_pinned = false;
        }
    }

    /// The place of the state that is this one, or that would be drawn just as this pin is.
    pub fn position(&self, wanted: &Kept) -> Option<usize> {
        let is_same = |own: &Kept| Kept { is_pinned: wanted.is_pinned, ..own.clone() } == *wanted;
        let is_alike = |own: &Kept| wanted.is_pinned && own.draws_as(wanted);
        self.iter().position(is_same).or_else(|| self.iter().position(is_alike))
    }

    /// Adds a state, unless the tray has it already. A pin is then set on the state that is there.
    pub fn add(&mut self, state: Kept) {
        match self.position(&state) {
            Some(index) => self.edit(index, |own| own.is_pinned |= state.is_pinned),
            None => self.push(state),
        }
    }

    /// This tray with the states that come with `arrived`. Its own pins give way to those, but stay kept.
    pub(super) fn joined(&self, arrived: &Settings) -> Self {
        if self.is_empty() {
            return arrived.tray.clone();
        }
        let mut tray = self.clone();
        for kind in [PinKind::Needle, PinKind::Run] {
            if arrived.drawn_pins() == Some(kind) || arrived.tray.pin_count(kind) > 0 {
                tray.unpin(kind);
            }
        }
        for state in arrived.tray.iter() {
            tray.add(state.clone());
        }
        tray
    }

    /// The pinned states, in the form that the views take.
    pub(super) fn pins(&self) -> Vec<Pin> {
        let pin = |Kept { settings, name, .. }: &Kept| {
            Some(Pin {
                kind: settings.pin_kind()?,
                name: name.trim().to_owned(),
                parameters: settings.parameters,
                experiment: settings.options.experiment.clone(),
                alloy: settings.options.alloy.clone(),
            })
        };
        self.iter().filter(|state| state.is_pinned).filter_map(pin).collect()
    }
}

impl FromIterator<Kept> for Tray {
    fn from_iter<T: IntoIterator<Item = Kept>>(states: T) -> Self {
        Self(states.into_iter().map(Arc::new).collect())
    }
}

impl Settings {
    /// What this state is drawn as, if it can be pinned.
    pub fn pin_kind(&self) -> Option<PinKind> {
        if self.view.needs(Need::Crystal) {
            (!self.options.experiment.specimen.starts_with_layers()).then_some(PinKind::Run)
        } else {
            (self.view.subject() == Subject::Needle && self.view.uses_material())
                .then_some(PinKind::Needle)
        }
    }

    /// The kind of pin that this view draws.
    pub fn drawn_pins(&self) -> Option<PinKind> {
        self.pin_kind().filter(|&kind| kind == PinKind::Run || self.view.needs(Need::Pinned))
    }

    /// The states that travel in this carrier. A link or a figure holds only the pins that it draws.
    pub(super) fn carried_tray(&self, carrier: Carrier) -> Tray {
        if carrier == Carrier::File {
            return self.tray.clone();
        }
        // On screen, the curves stand under the crystal in either view.
        let has_curves = carrier == Carrier::Link || self.view == experiment::VIEW;
        let specimen = self.options.experiment.specimen;
        let is_drawn = |state: &&Kept| match self.drawn_pins().filter(|&kind| state.is_pin_of(kind))
        {
            Some(PinKind::Needle) => true,
            Some(PinKind::Run) => {
                has_curves && state.settings.options.experiment.specimen == specimen
            }
            None => false,
        };
        self.tray.iter().filter(is_drawn).map(Kept::as_pin).collect()
    }

    /// The controls that can stand under this view in a talk or in a web page.
    pub fn stage_controls(&self) -> Vec<Control> {
        let specimen = self.options.experiment.specimen;
        let is_run = self.view.needs(Need::Crystal);
        let fits = |control: &Control| match *control {
            Control::TEMPERATURE => specimen.takes_temperature(),
            Control::LOAD | Control::GRIP => specimen.takes_load(),
            Control::DELTA if is_run => specimen != Specimen::Plate,
            Control::THETA if is_run => specimen.starts_with_layers(),
            Control::LEFT_PERIODS => specimen == Specimen::Macrotwin,
            control => control.is_small(),
        };
        let mut controls: Vec<_> =
            self.view.controls.iter().chain(self.view.tools).copied().filter(fits).collect();
        if self.view == Default::default() {
            controls.push(Control::PULL);
        }
        controls
    }

    /// Those of them that most people want: the first two of the side panel, and the needle's handles.
    pub fn usual_controls(&self) -> Vec<Control> {
        let all = self.stage_controls();
        let of_side = all.iter().filter(|control| self.view.controls.contains(control)).take(2);
        of_side.chain(all.iter().filter(|&&control| control == Control::PULL)).copied().collect()
    }
}

impl Draft {
    /// The default settings with this draft's run, up to the step that is shown.
    pub fn run_alone(&self) -> Self {
        let mut alone = Self { view: crystal::VIEW, ..Self::default() };
        let experiment = &mut alone.options.experiment;
        experiment.clone_from(&self.options.experiment);
        experiment.keep_full_programme();
        experiment.step.take_if(|step| *step >= experiment.programme.steps());
        if experiment.specimen == Specimen::Plate {
            let [own, alloy] = [&self.options.alloy, &alone.options.alloy];
            alone.options.alloy = AlloyOptions {
                lattice: own.lattice,
                name: own.name.clone(),
                twin: own.twin,
                habit: own.habit,
                ..alloy.clone()
            };
        } else {
            alone.inputs.delta = self.inputs.delta;
            alone.inputs.theta = self.inputs.theta;
        }
        alone
    }
}
