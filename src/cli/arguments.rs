//! The grammar of the command line.

use std::ffi::OsStr;
use std::path::PathBuf;

use base::notation::{Choice, ValueError, choice};
use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Arg, ArgMatches, Args, CommandFactory, FromArgMatches, Parser, Subcommand};
use figure::Theme;
use physics::study::Study;
use physics::transform::limits::THREADS;

use crate::export::{FRAMES, PictureFormat, USUAL_FRAMES};
use crate::settings::{KEYS, Key, SYMBOLS, Settings, TWIN_KEYS, keys};
use crate::subject::{Animation, KeyGroup, View};

const EXAMPLES: &str = "\
Examples:
  needles                                       Open the window
  needles --lesson welcome                      Start with the first lesson
  needles solve --delta 0.05 --json             Print one result
  needles solve --theta 0.6 --needle best       Let the better variant taper
  needles solve --alloy ni-ti --period 1um      Solve a real alloy's needle
  needles study delta --points 7 > delta.csv    Sweep δ
  needles figure needle --out needle.pdf        Export a figure
  needles transform --programme shape-memory    Cool, stretch and warm a bar
  needles alloy --alloy ni-ti                   List twins and habit planes
  needles front --alloy ni-ti --twin 4          Shape its front with austenite
  needles --picture twins.tif                   Lay needles over your micrograph
  needles needle.pdf                            Reopen the state that made it

Numbers may be written as 0.31, 0,31, 31% or 31/100.
The exit code is 0 with a result, 2 for bad input, and 1 if the optimiser stalls or anything else fails.";

/// Shows how needle-shaped twins form in shape-memory alloys. With no command, it opens a window.
#[derive(Parser)]
#[command(name = "needles", version, after_help = EXAMPLES, args_override_self = true, max_term_width = 110)]
#[command(args = flags(matters_to_window))]
pub(super) struct Arguments {
    #[command(subcommand)]
    pub command: Option<Command>,
    /// Read a settings file or an exported figure; other flags override it
    #[arg(long, global = true, value_name = "FILE")]
    pub settings: Option<PathBuf>,
    #[command(flatten)]
    pub window: WindowArguments,
}

#[derive(Args)]
pub(super) struct WindowArguments {
    /// Open a figure, a settings file, a lesson, a micrograph, a CIF file or a table in the window
    pub file: Option<PathBuf>,
    /// Open a lesson: its name, such as habit-plane, or a file
    #[arg(long, value_name = "NAME")]
    pub lesson: Option<PathBuf>,
    /// The window's colours
    #[arg(long, value_parser = word::<Theme>())]
    pub theme: Option<Theme>,
    /// Start in presentation mode
    #[arg(long)]
    pub present: bool,
}

choice! {
    pub(super) enum Data {
        Profiles = ("profiles", "Profiles"),
        History = ("history", "History"),
        Mesh = ("mesh", "Mesh"),
        Curves = ("curves", "Curves"),
    }
}

#[derive(Subcommand)]
#[cfg_attr(
    target_pointer_width = "64",
    expect(clippy::large_enum_variant, reason = "a run has one command")
)]
pub(super) enum Command {
    /// Find the optimal needle and print it
    #[command(args = flags(matters_to_solve))]
    Solve {
        /// Print one JSON object
        #[arg(long)]
        json: bool,
    },
    /// Sweep a parameter and print CSV
    #[command(args = flags(matters_to_study))]
    Study {
        #[arg(value_parser = word::<Study>())]
        name: Study,
        /// Print one JSON object, with the fitted laws
        #[arg(long)]
        json: bool,
        /// Write to a file instead
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Export a figure, with no need for a display
    #[command(args = flags(|_| true))]
    Figure {
        /// The view to draw; by default, that of the settings
        #[arg(value_parser = word::<View>())]
        name: Option<View>,
        /// The file: .svg, .pdf, .png, .tiff or .gif; or - for standard output
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
        /// The format, if the file's name does not tell it; - alone gets svg
        #[arg(long, value_parser = word::<PictureFormat>())]
        format: Option<PictureFormat>,
        /// What moves in a GIF, by default the first that the view offers; a sweep takes --from and --to
        #[arg(long, value_name = "WHAT", value_parser = word::<Animation>())]
        animate: Option<Animation>,
        /// The most frames in a GIF
        #[arg(long, value_name = "N", default_value_t = USUAL_FRAMES, value_parser = parse_frames)]
        frames: u32,
        /// Print a suggested caption
        #[arg(long)]
        caption: bool,
    },
    /// Lay several states out as one figure, with lettered panels and common scales
    #[command(args = flags_of_compose())]
    Compose {
        /// Settings files, exported figures, saved trays or composed figures
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// The file: .svg, .pdf, .png or .tiff; or - for standard output
        #[arg(long, value_name = "FILE")]
        out: PathBuf,
        /// The format, if the file's name does not tell it; - alone gets svg
        #[arg(long, value_parser = word::<PictureFormat>())]
        format: Option<PictureFormat>,
        /// Print a suggested caption
        #[arg(long)]
        caption: bool,
    },
    /// Print the profiles, the history or the curves of a --view as CSV, or the mesh as VTU
    #[command(args = flags(matters_to_data))]
    Data {
        #[arg(value_parser = word::<Data>())]
        name: Data,
        /// Write to a file instead
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Cool, load and warm a crystal that forms its own twins, and print its curve as CSV
    #[command(args = flags(matters_to_transform))]
    Transform {
        /// Print one JSON object, with the state at the end of each leg
        #[arg(long)]
        json: bool,
        /// The number of threads, which does not change the result [default: the cores, up to 4; fewer for a small grid]
        #[arg(long, value_name = "N", value_parser = parse_threads)]
        threads: Option<usize>,
        /// The number of states in a series [default: 21]
        #[arg(long, value_name = "N", value_parser = parse_frames)]
        frames: Option<u32>,
        /// Write to a file instead; a .vtu gets the fields of the last state, and a .pvd a series for ParaView
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Print an alloy's variants, twins and habit planes, from --alloy or from --parent and --cell
    #[command(args = flags(matters_to_alloy))]
    Alloy {
        /// A table of alloys as CSV, XLSX or ODS, which is printed with the results added to each row
        file: Option<PathBuf>,
        /// List the library's alloys that have these elements, as in "Ni Ti Hf20"
        #[arg(long, value_name = "COMPOSITION", conflicts_with_all = ["file", "json", "csv", "solutions", "out"])]
        search: Option<String>,
        /// Print every habit plane as CSV, with its signed vectors and its rotations
        #[arg(long, conflicts_with_all = ["file", "json"])]
        solutions: bool,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        /// Print the twins as CSV
        #[arg(long, conflicts_with = "json")]
        csv: bool,
        /// Write the CSV, or the JSON, to a file instead
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Find the shape and the energy of an alloy's front with austenite, and its twin spacing
    #[command(args = flags(matters_to_front))]
    Front {
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        /// Write to a file instead: .json, .csv, or .vtu for the mesh
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Print the size and scale of pictures
    #[command(args = flags(|key| key.is_among(&[&keys::PAGE])))]
    Inspect {
        /// PNG, JPEG, BMP, TIFF, DM3 or DM4 files
        #[arg(required = true, value_name = "FILE")]
        files: Vec<PathBuf>,
        /// Print one JSON object, or an array of them for several files
        #[arg(long)]
        json: bool,
    },
    /// Measure needles in a picture along --lines, with no theory: width, taper, bend, spacing and θ
    #[command(args = flags(matters_to_trace))]
    Trace {
        /// The picture; by default, that of the settings
        file: Option<PathBuf>,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        /// Print the thickness of each needle along its length, as CSV
        #[arg(long, conflicts_with = "json")]
        profiles: bool,
        /// Write the table as CSV, or the JSON or the profiles, to a file instead
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Fit needles to a picture, from --tips and --toward; without --needle, every kind is tried
    #[command(args = flags(matters_to_fit))]
    Fit {
        /// The picture; by default, that of the settings
        file: Option<PathBuf>,
        /// Print one JSON object
        #[arg(long)]
        json: bool,
        /// Write the table as CSV, or the JSON, to a file instead
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Print the settings as TOML
    #[command(args = flags(|_| true))]
    Settings {
        /// Write to a file instead
        #[arg(long, value_name = "FILE")]
        out: Option<PathBuf>,
    },
    /// Print a completion script for a shell
    #[command(args = flags(|_| false))]
    Completions {
        #[arg(ignore_case = true)]
        shell: clap_complete::Shell,
    },
}

impl Arguments {
    /// The arguments, and the text given for each setting. Exits on bad usage, or after the help.
    pub fn from_environment() -> (Self, Vec<(&'static Key, String)>) {
        let matches = Self::command().get_matches();
        let arguments = Self::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
        let mut flags = given(&matches);
        if let Some((_, of_command)) = matches.subcommand() {
            flags.extend(given(of_command));
        }
        (arguments, flags)
    }
}

/// The flags of all settings. Every command takes them all, but its help lists only those that
/// matter.
fn flags(matters: fn(&Key) -> bool) -> impl Iterator<Item = Arg> {
    KEYS.iter().map(move |&key| flag(key).hide(!matters(key)))
}

/// Here `--columns` counts those of the figure, and does not name those of a table.
fn flags_of_compose() -> impl Iterator<Item = Arg> {
    let all = flags(|key| key.group == KeyGroup::Page || key.is(&keys::COLOUR));
    all.map(|flag| match flag.get_id().as_str() {
        name if name == keys::COLUMNS.info.name => flag.long("table-columns"),
        name if name == keys::FIGURE_COLUMNS.info.name => flag.visible_alias("columns"),
        _ => flag,
    })
}

fn matters_to_window(key: &Key) -> bool {
    matches!(key.group, KeyGroup::Problem | KeyGroup::Units | KeyGroup::Drawing)
        || key.is_among(&[&keys::PICTURE])
}

fn matters_to_solve(key: &Key) -> bool {
    key.describes_needle() || key.group == KeyGroup::Units
}

fn matters_to_study(key: &Key) -> bool {
    matters_to_solve(key) || key.group == KeyGroup::Study
}

fn matters_to_data(key: &Key) -> bool {
    key.describes_needle()
        || matches!(key.group, KeyGroup::Load | KeyGroup::Measured)
        || key.is_among(&[&keys::VIEW])
}

fn matters_to_transform(key: &Key) -> bool {
    key.group == KeyGroup::Transform
        || key.is_among(&[&keys::DELTA, &keys::THETA])
        || key.is_among(&TWIN_KEYS)
}

fn matters_to_alloy(key: &Key) -> bool {
    use keys::{AF, AS, DENSITY, DIRECTION, LATENT_HEAT, MF, MS};
    key.is_among(&TWIN_KEYS)
        || key.is_among(&[&DIRECTION, &MS, &MF, &AS, &AF, &LATENT_HEAT, &DENSITY])
        || key.is_among(&[&keys::ALLOY_NAME, &keys::SURFACE, &keys::COLUMNS])
}

fn matters_to_front(key: &Key) -> bool {
    use keys::{ALLOY_NAME, C11, C12, C44, LAYER_LENGTH, LEVEL, TWIN_ENERGY};
    key.is_among(&TWIN_KEYS)
        || key.is_among(&[&ALLOY_NAME, &C11, &C12, &C44, &LEVEL, &TWIN_ENERGY, &LAYER_LENGTH])
}

fn matters_to_trace(key: &Key) -> bool {
    key.is_among(&[&keys::LINES, &keys::MASKS, &keys::PAGE, &keys::PIXEL_SIZE])
}

fn matters_to_fit(key: &Key) -> bool {
    use keys::{C11, C12, C44, NEEDLE, PAGE, PIXEL_SIZE, TIPS, TOWARD};
    key.is_among(&[&TIPS, &TOWARD, &NEEDLE, &PAGE, &PIXEL_SIZE, &C11, &C12, &C44])
}

/// The flag of a setting. The key checks its value, so that flags and files fail in the same words.
fn flag(key: &'static Key) -> Arg {
    let default = Settings::default().text(key);
    let default = if default.is_empty() { "none" } else { &default };
    let flag = Arg::new(key.name)
        .long(key.name)
        .aliases(SYMBOLS.iter().filter(|(_, name)| *name == key.name).map(|(symbol, _)| symbol))
        .help(format!("{} ({}) [default: {default}]", key.help, key.allowed()))
        .help_heading(key.group.title())
        .value_name("VALUE")
        .value_parser(Words { words: key.words(), parse: |text| Ok(text.to_owned()) })
        .hide_possible_values(true);
    if key.is_switch() {
        flag.num_args(0..=1).default_missing_value("true")
    } else {
        flag.allow_hyphen_values(true)
    }
}

/// The flags that were given, in the order in which they were typed, since what is set last wins.
fn given(matches: &ArgMatches) -> Vec<(&'static Key, String)> {
    let flag = |key: &'static Key| Some((key, matches.get_one::<String>(key.name)?.clone()));
    let mut flags: Vec<_> = KEYS.iter().copied().filter_map(flag).collect();
    flags.sort_by_key(|(key, _)| matches.index_of(key.name));
    flags
}

fn parse_frames(text: &str) -> Result<u32, ValueError> {
    FRAMES.parse(text).map(|count| count as u32)
}

fn parse_threads(text: &str) -> Result<usize, ValueError> {
    THREADS.parse(text).map(|count| count as usize)
}

fn word<T: Choice>() -> Words<T> {
    let words = T::ALL.iter().map(|choice| choice.word()).collect();
    Words { words, parse: T::parse }
}

/// A parser that offers its words to the help and to the shell, but reads them leniently.
#[derive(Clone)]
struct Words<T> {
    words: Vec<&'static str>,
    parse: fn(&str) -> Result<T, ValueError>,
}

impl<T: Clone + Send + Sync + 'static> TypedValueParser for Words<T> {
    type Value = T;

    fn parse_ref(
        &self,
        command: &clap::Command,
        arg: Option<&Arg>,
        value: &OsStr,
    ) -> Result<T, clap::Error> {
        self.parse.parse_ref(command, arg, value)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue> + '_>> {
        if self.words.is_empty() {
            return None;
        }
        Some(Box::new(self.words.iter().map(PossibleValue::new)))
    }
}
