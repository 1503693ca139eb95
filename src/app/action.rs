//! What a button, a menu or a key can ask of the window.

use base::notation::choice;
use egui::{Key, KeyboardShortcut, Modifiers, Ui};
use figure::Theme;

use super::widgets::toggle;
use crate::lesson::{LessonName, LessonPlace};
use crate::platform::{ABILITIES, system};
use crate::settings;
use crate::subject::needle::PaperFigure;
use crate::subject::{Control, Subject, View};

choice! {
    pub enum HelpPage {
        Glossary = ("glossary", "Glossary"),
        Keys = ("keys", "Keys"),
        About = ("about", "Citation and version"),
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(
    target_pointer_width = "64",
    expect(clippy::large_enum_variant, reason = "a frame has a few actions at most")
)]
pub enum Action {
    Open,
    SaveSettings,
    Export,
    ExportData,
    ExportPlots,
    CopyFigure,
    CopyCaption,
    Share,
    /// Open the whole program, from a figure in a web page.
    OpenInTab,
    CopyCitation,
    Screenshot,
    Quit,
    Undo,
    Redo,
    Reset,
    Keep,
    Pin,
    Tray(TrayAction),
    /// Go so many steps on in a talk or a lesson.
    Turn(isize),
    Replay,
    ResetView,
    Present,
    Help(HelpPage),
    Recap,
    TryExample,
    /// A button among the controls of a view or a lesson.
    Press(Control),
    /// The user has set this key, and the screen in view may have to follow.
    NoteChange(&'static settings::Key),
    /// Stop whatever changes the settings by itself, since they have been replaced.
    Pause,
    /// Let the crystal run up to this step, and no further.
    PlayTo(u32),
    GoTo(Subject),
    Show(View),
    ChooseView,
    /// Go so many views forward along those that have been shown.
    Walk(isize),
    Reproduce(PaperFigure),
    SetTheme(Option<Theme>),
    StartLesson(LessonName),
    /// Go back to a step whose prediction the student has missed.
    Retry(LessonPlace),
    /// The student has tried what a step of the lesson asks.
    NoteAttempt,
    LeaveLesson,
}

/// What can be done with the tray, or with the state that has this index in it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TrayAction {
    Return(usize),
    Describe(usize),
    TogglePin(usize),
    Update(usize),
    Move(usize, usize),
    Remove(usize),
    Clear,
    Present,
    Compose,
    Save,
}

/// An action with a name of its own.
pub struct Command {
    pub action: Action,
    pub name: &'static str,
    pub tip: &'static str,
    pub shortcut: Option<KeyboardShortcut>,
}

const fn command(action: Action, name: &'static str, tip: &'static str) -> Command {
    Command { action, name, tip, shortcut: None }
}

const CTRL: Modifiers = Modifiers::COMMAND;
const BARE: Modifiers = Modifiers::NONE;

/// Every command. Redo must come before Undo, because Ctrl+Z also matches Ctrl+Shift+Z.
#[rustfmt::skip]
static COMMANDS: &[Command] = &[
    command(Action::Open, "Open…", "Read a micrograph, a CIF file, a table of alloys, a settings file, an exported figure or a lesson.").on(CTRL, Key::O),
    command(Action::SaveSettings, "Save settings…", "Write the current state to a TOML file.").on(CTRL, Key::S),
    command(Action::Export, "Export…", "Save this view as SVG, PDF, PNG, TIFF or an animated GIF.").on(CTRL, Key::E),
    command(Action::ExportData, "Export data…", "Save the numbers as CSV, or the mesh as VTU."),
    command(Action::ExportPlots, "Export the plots…", "Save the live plots as they are shown."),
    command(Action::CopyFigure, "Copy figure", "Put this view on the clipboard as a picture.").on(BARE, Key::C),
    command(Action::CopyCaption, "Copy caption", "Put a caption with the parameters and the citation on the clipboard."),
    command(Action::Share, "Share…", "Get a link to this view, a live figure for a web page, or the picture."),
    command(Action::OpenInTab, "Open the whole program", "Open this figure in the whole program, in a new tab."),
    command(Action::Keep, "Keep", "Put this state into the tray, to return to it, present it or lay it out in a figure.").on(BARE, Key::K),
    command(Action::Turn(1), "Next state", "Go on. (Page Down)"),
    command(Action::Turn(-1), "State before", "Go back. (Page Up)"),
    command(Action::Screenshot, "Save screenshot", "Save a picture of the whole window.").on(BARE, Key::S),
    command(Action::Quit, "Quit", "Close the window.").on(CTRL, Key::Q),
    command(Action::Redo, "Redo", "Restore the change that you last undid.").on(CTRL.plus(Modifiers::SHIFT), Key::Z),
    command(Action::Undo, "Undo", "Take back the last change.").on(CTRL, Key::Z),
    command(Action::Reset, "Reset to the paper's case", "Set every parameter back to the paper's standard case."),
    command(Action::Pin, "Pin", "Keep this state, and draw it over those that follow.").on(BARE, Key::P),
    command(Action::Replay, "Replay", "Watch the optimiser find this needle from a straight wedge.").on(BARE, Key::R),
    command(Action::ResetView, "Show all", "Undo zoom and pan. Scroll to zoom, and then drag to pan.").on(BARE, Key::F),
    command(Action::Walk(-1), "Back", "Return to the view before this one.").on(Modifiers::ALT, Key::ArrowLeft),
    command(Action::Walk(1), "Forward", "Return to the view that you went back from.").on(Modifiers::ALT, Key::ArrowRight),
    command(Action::TryExample, "Try an example", "Open a simulated micrograph."),
    command(Action::Present, "Presentation mode", "Large type, thick lines and no clutter.").on(BARE, Key::F5),
    command(Action::Help(HelpPage::Glossary), "Glossary", "Look up a term, such as twin or variant."),
    command(Action::Help(HelpPage::Keys), "Keys", "List the keyboard shortcuts.").on(BARE, Key::F1),
    command(Action::Help(HelpPage::About), "Citation and version", "Show the paper to cite, and the program's version."),
    command(Action::Recap, "Recap", "List what each finished lesson asks you to remember, and the predictions that you missed."),
];

impl Command {
    const fn on(self, modifiers: Modifiers, key: Key) -> Self {
        Self { shortcut: Some(KeyboardShortcut::new(modifiers, key)), ..self }
    }

    /// The commands that this platform offers.
    pub fn all() -> impl Iterator<Item = &'static Self> {
        COMMANDS.iter().filter(|command| command.action.is_offered())
    }

    fn of(action: Action) -> &'static Self {
        let found = COMMANDS.iter().find(|command| command.action == action);
        found.unwrap_or_else(|| unreachable!("{action:?} is in the table of commands"))
    }

    fn tip_with_keys(&self, context: &egui::Context) -> String {
        match self.shortcut {
            Some(_) => format!("{} ({})", self.tip, self.keys(context)),
            None => self.tip.to_owned(),
        }
    }

    pub fn keys(&self, context: &egui::Context) -> String {
        self.shortcut.map_or_else(String::new, |shortcut| context.format_shortcut(&shortcut))
    }
}

impl Action {
    pub fn is_offered(self) -> bool {
        match self {
            Self::Quit => ABILITIES.can_quit,
            Self::CopyFigure | Self::CopyCaption => system::has_clipboard(),
            _ => true,
        }
    }

    pub fn menu_item(self, ui: &mut Ui, actions: &mut Vec<Self>) {
        self.menu_item_enabled(ui, true, actions);
    }

    pub fn menu_item_enabled(self, ui: &mut Ui, is_enabled: bool, actions: &mut Vec<Self>) {
        let command = Command::of(self);
        let button = egui::Button::new(command.name).shortcut_text(command.keys(ui.ctx()));
        let response = ui.add_enabled(is_enabled, button).accessible_name(command.name);
        if response.on_hover_text(command.tip).clicked() {
            actions.push(self);
            ui.close();
        }
    }

    pub fn button(self, ui: &mut Ui, actions: &mut Vec<Self>) {
        self.toggle_button(ui, false, actions);
    }

    pub fn toggle_button(self, ui: &mut Ui, is_selected: bool, actions: &mut Vec<Self>) {
        let command = Command::of(self);
        if toggle(ui, command.name, &command.tip_with_keys(ui.ctx()), is_selected) {
            actions.push(self);
        }
    }

    /// A button that has a sign in place of its name.
    pub fn sign_button(self, ui: &mut Ui, sign: &str, is_enabled: bool, actions: &mut Vec<Self>) {
        let command = Command::of(self);
        let button = ui.add_enabled(is_enabled, egui::Button::new(sign));
        let tip = command.tip_with_keys(ui.ctx());
        if button.accessible_name(command.name).on_hover_text(tip).clicked() {
            actions.push(self);
        }
    }

    /// The actions whose keys were pressed. A text field and an open menu keep the keys that they can use.
    pub fn from_keys(context: &egui::Context) -> Vec<Self> {
        let is_typing = context.text_edit_focused();
        let has_menu = egui::Popup::is_any_open(context);
        let is_pressed = |shortcut: KeyboardShortcut| {
            let is_letter = shortcut.modifiers == BARE && shortcut.logical_key.name().len() == 1;
            let is_for_field = is_typing
                && (is_letter
                    || [Key::Z, Key::ArrowLeft, Key::ArrowRight].contains(&shortcut.logical_key));
            let is_for_menu = has_menu && is_letter;
            let is_taken = is_for_field || is_for_menu;
            !is_taken && context.input_mut(|input| input.consume_shortcut(&shortcut))
        };
        let actions: Vec<_> = Command::all()
            .filter(|command| command.shortcut.is_some_and(is_pressed))
            .map(|command| command.action)
            .collect();
        // The field then sets its value in this frame, before the action takes the settings.
        if is_typing && !actions.is_empty() {
            context.memory_mut(|memory| memory.stop_text_input());
        }
        actions
    }
}
