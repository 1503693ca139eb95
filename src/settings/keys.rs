//! The name, the meaning and the place of every setting.

use super::slot::Slot;
use super::state::Draft;
use super::{Page, PageSize, Settings};
use crate::figure::{ViewKind, limits as view};
use crate::micrograph::PIXEL_SIZE;
use crate::model::limits;
use crate::notation::{Limits, ValueError, fold};
use crate::study::MOST_POINTS;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Section {
    Problem,
    Units,
    View,
    /// What only these views use.
    Detail(&'static [ViewKind]),
    Micrograph,
    Staging,
    Study,
    Page,
}

impl Section {
    pub fn title(self) -> &'static str {
        match self {
            Self::Problem => "Problem",
            Self::Units => "Real units",
            Self::View => "View",
            Self::Detail(_) => "Single views",
            Self::Micrograph => "Micrograph",
            Self::Staging => "Staging",
            Self::Study => "Study",
            Self::Page => "Exported figure",
        }
    }
}

pub(crate) struct Key {
    /// As a flag spells it.
    pub name: &'static str,
    pub section: Section,
    pub help: &'static str,
    slot: Lens,
}

type Lens = fn(&mut Draft) -> Slot<'_>;

const fn key(section: Section, name: &'static str, help: &'static str, slot: Lens) -> Key {
    Key { name, section, help, slot }
}

/// Until a study is in view, the ends of a sweep may be those of any.
fn sweep_limits(view: ViewKind) -> Limits {
    let widest = Limits::new(limits::DELTA.min, limits::NEEDLE_LENGTH.max);
    view.study().map_or(widest, |study| study.limits())
}

#[rustfmt::skip]
pub(crate) static KEYS: &[Key] = {
    use Section::{Detail, Micrograph, Page as Export, Problem, Staging, Study, Units, View};
    use ViewKind::{Costs, History, Lattice, Map, Matrix, Narrowing, Profile, Psi, Shape, Strip};
    use Slot::{Count, Known, Level, List, Number, Optional, Other, Range, Ranges, Size, Switch, Text, Word};
    &[
        key(Problem, "delta", "The shear δ of each variant", |d| Number(&mut d.inputs.delta, limits::DELTA)),
        key(Problem, "theta", "The volume fraction θ of variant 1", |d| Number(&mut d.inputs.theta, limits::THETA)),
        key(Problem, "needle", "The kind of needle", |d| Word(&mut d.inputs.needle)),
        key(Problem, "fork-length", "A fork's length in periods; auto is 1/δ", |d| Optional(&mut d.inputs.fork_length, limits::FORK_LENGTH)),
        key(Problem, "element", "The finite element", |d| Word(&mut d.inputs.element)),
        key(Problem, "level", "The mesh level", |d| Level(&mut d.inputs.level, limits::LEVEL)),
        key(Problem, "diagonal", "The triangles' diagonal", |d| Word(&mut d.inputs.diagonal)),
        key(Problem, "model", "The theory of elasticity", |d| Word(&mut d.inputs.model)),
        key(Problem, "optimizer", "The shape optimiser", |d| Word(&mut d.inputs.optimizer)),
        key(Problem, "c11", "The elastic constant c₁₁ in GPa", |d| Number(&mut d.inputs.material.c11, limits::MODULUS)),
        key(Problem, "c12", "The elastic constant c₁₂ in GPa", |d| Number(&mut d.inputs.material.c12, limits::MODULUS)),
        key(Problem, "c44", "The elastic constant c₄₄ in GPa", |d| Number(&mut d.inputs.material.c44, limits::MODULUS)),
        key(Problem, "cell-length", "The cell's length L in periods", |d| Optional(&mut d.inputs.cell_length, limits::CELL_LENGTH)),
        key(Problem, "left-length", "The left block's length in periods", |d| Optional(&mut d.inputs.left_length, limits::LEFT_LENGTH)),
        key(Problem, "needle-length", "Holds Lⁿ; auto frees it, or is 6 if linear", |d| Optional(&mut d.inputs.needle_length, limits::NEEDLE_LENGTH)),

        key(Units, "period", "The laminate's real period H", |d| Known(&mut d.view.units.period, limits::PERIOD)),
        key(Units, "twin-energy", "The energy σ of a twin boundary", |d| Known(&mut d.view.units.twin_energy, limits::TWIN_ENERGY)),
        key(Units, "real-units", "Shows real units once there is a period", |d| Switch(&mut d.view.units.are_real)),

        key(View, "view", "What is shown", |d| Word(&mut d.view.kind)),
        key(View, "colour", "What the crystal's colour shows", |d| Word(&mut d.view.colouring)),
        key(View, "vertical-scale", "The vertical magnification", |d| Number(&mut d.view.vertical_scale, view::VERTICAL_SCALE)),
        key(View, "mesh", "Draws the mesh", |d| Switch(&mut d.view.shows_mesh)),
        key(View, "labels", "Labels the needle's dimensions", |d| Switch(&mut d.view.shows_labels)),
        key(View, "lattice", "Draws the lattice on the crystal", |d| Switch(&mut d.view.shows_lattice)),
        key(View, "x-range", "Locks the x axes, with ; between panels", |d| Ranges(&mut d.view.x_ranges)),
        key(View, "y-range", "Locks the y axes likewise", |d| Ranges(&mut d.view.y_ranges)),
        key(View, "colour-range", "Locks the colour bar", |d| Range(&mut d.view.colour_range)),

        key(Detail(&[History]), "compare", "Shows the history of both optimisers", |d| Switch(&mut d.view.compares_optimizers)),
        key(Detail(&[Map]), "map-quantity", "What the map shows", |d| Word(&mut d.view.map_quantity)),
        key(Detail(&[Lattice]), "interface-angle", "The interface's angle in degrees", |d| Number(&mut d.view.interface_angle, view::INTERFACE_ANGLE)),
        key(Detail(&[Psi]), "psi-stage", "From computational domain to deformed cell", |d| Number(&mut d.view.psi_stage, view::PSI_STAGE)),
        key(Detail(&[Matrix, Profile]), "cursor-along", "The cursor: 0 is the tip, 1 the needle's end", |d| Number(&mut d.view.cursor.along, view::CURSOR_ALONG)),
        key(Detail(&[Matrix]), "cursor-across", "The cursor: below 0 is the needle's layer", |d| Number(&mut d.view.cursor.across, view::CURSOR_ACROSS)),
        key(Detail(&[Shape, Costs]), "shape-length", "Your own Lⁿ, in units of 0.66/δ", |d| Number(&mut d.view.own_shape.length, view::OWN_LENGTH)),
        key(Detail(&[Shape]), "shape-offset", "Your own Δ/θ", |d| Number(&mut d.view.own_shape.offset, view::OWN_OFFSET)),
        key(Detail(&[Shape]), "shape-top", "The top face's bulge", |d| Number(&mut d.view.own_shape.bulge_top, view::OWN_BULGE)),
        key(Detail(&[Shape]), "shape-bottom", "The bottom face's bulge", |d| Number(&mut d.view.own_shape.bulge_bottom, view::OWN_BULGE)),
        key(Detail(&[Strip]), "strip-share", "The share of variant 1 in the strip", |d| Number(&mut d.view.strip_share, view::SHARE)),
        key(Detail(&[Strip]), "strip-turn", "Its turn; at 1 it fits", |d| Number(&mut d.view.strip_turn, view::STRIP_TURN)),
        key(Detail(&[Narrowing]), "tip-width", "The layers' width at the block, as a share of θ", |d| Number(&mut d.view.tip_width, view::SHARE)),

        key(Micrograph, "picture", "Your own picture", |d| Other(&mut d.view.micrograph.source)),
        key(Micrograph, "page", "The page of a file that has several", |d| Count(&mut d.view.micrograph.page, Limits::whole(1, 100_000))),
        key(Micrograph, "pixel-size", "The size of a pixel, in place of the file's", |d| Known(&mut d.view.micrograph.pixel_size, PIXEL_SIZE)),
        key(Micrograph, "black", "The grey that shows as black, as a share of the range", |d| Optional(&mut d.view.micrograph.black, view::SHARE)),
        key(Micrograph, "white", "The grey that shows as white", |d| Optional(&mut d.view.micrograph.white, view::SHARE)),
        key(Micrograph, "invert", "Shows the negative", |d| Switch(&mut d.view.micrograph.is_inverted)),
        key(Micrograph, "tips", "The tips of neighbouring needles, in pixels", |d| Other(&mut d.view.micrograph.marks.tips)),
        key(Micrograph, "toward", "A point far along the first", |d| Other(&mut d.view.micrograph.marks.toward)),
        key(Micrograph, "fit", "The kind of needle to fit", |d| Word(&mut d.view.micrograph.fitting)),
        key(Micrograph, "outlines", "Whose δ and θ the outlines have after a fit", |d| Word(&mut d.view.micrograph.outlined)),

        key(Staging, "panels", "The panels to keep", |d| List(&mut d.view.staging.panels)),
        key(Staging, "titles", "New titles for them, with ; between", |d| List(&mut d.view.staging.titles)),
        key(Staging, "hide", "What to leave out", |d| List(&mut d.view.staging.hidden)),
        key(Staging, "point", "Labels with arrows, with ; between them", |d| List(&mut d.view.staging.pointers)),
        key(Staging, "ghost", "Draws the pinned needle as “before”", |d| Switch(&mut d.view.staging.has_ghost)),
        key(Staging, "turns", "Marks how far the lattice turns along the needle", |d| Switch(&mut d.view.shows_turns)),

        key(Study, "from", "The first δ, length, level or θ of the study", |d| Optional(&mut d.sweep.from, sweep_limits(d.view.kind))),
        key(Study, "to", "The last", |d| Optional(&mut d.sweep.to, sweep_limits(d.view.kind))),
        key(Study, "points", "The number of points along each axis", |d| Count(&mut d.sweep.points, Limits::whole(2, MOST_POINTS))),
        key(Study, "theta-from", "The map's first θ", |d| Optional(&mut d.sweep.theta_from, limits::THETA)),
        key(Study, "theta-to", "The map's last θ", |d| Optional(&mut d.sweep.theta_to, limits::THETA)),

        key(Export, "size", "The page: 85 mm, 175 mm, 16:9 or any width", |d| Size(&mut d.page.size)),
        key(Export, "dpi", "The resolution of a PNG or TIFF", |d| Number(&mut d.page.dpi, Page::DPI)),
        key(Export, "font-size", "The font size in points", |d| Optional(&mut d.page.font_size, Page::FONT_SIZE)),
        key(Export, "background", "The background", |d| Word(&mut d.page.background)),
        key(Export, "markers", "Marks the current settings, cursors and handles", |d| Switch(&mut d.page.shows_markers)),
        key(Export, "footer", "Lists the parameters under the figure", |d| Switch(&mut d.page.has_footer)),
        key(Export, "duration", "The length of a GIF in seconds", |d| Optional(&mut d.page.duration, Page::DURATION)),
        key(Export, "title", "A title above the figure", |d| Text(&mut d.page.title)),
    ]
};

impl Key {
    pub fn find(typed: &str) -> Option<&'static Self> {
        let name = fold(typed);
        KEYS.iter().find(|key| key.name == name)
    }

    /// The key of a name that the program itself spells.
    pub fn named(name: &'static str) -> &'static Self {
        Self::find(name).unwrap_or_else(|| unreachable!("{name} is in the table of keys"))
    }

    pub fn set(&self, draft: &mut Draft, text: &str) -> Result<(), ValueError> {
        (self.slot)(draft).set(text)
    }

    /// The value as TOML.
    pub fn written(&self, settings: &Settings) -> String {
        (self.slot)(&mut settings.draft()).written()
    }

    /// The value as it would be typed.
    pub fn text(&self, settings: &Settings) -> String {
        (self.slot)(&mut settings.draft()).text()
    }

    /// The value, if it is a number and not `auto`.
    pub fn number(&self, settings: &Settings) -> Option<f64> {
        (self.slot)(&mut settings.draft()).number()
    }

    pub fn limits(&self) -> Option<Limits> {
        self.inspect(|slot| slot.limits())
    }

    pub fn allowed(&self) -> String {
        self.inspect(|slot| slot.allowed())
    }

    /// The words that it takes, if it is a choice.
    pub fn words(&self) -> Vec<&'static str> {
        self.inspect(|slot| match slot {
            Slot::Word(value) => value.all(),
            Slot::Size(_) => PageSize::PRESETS.map(|preset| preset.1).to_vec(),
            _ => Vec::new(),
        })
    }

    pub fn is_list(&self) -> bool {
        self.inspect(|slot| matches!(slot, Slot::List(_)))
    }

    pub fn is_text(&self) -> bool {
        self.inspect(|slot| matches!(slot, Slot::Text(_)))
    }

    pub fn is_switch(&self) -> bool {
        self.inspect(|slot| matches!(slot, Slot::Switch(_)))
    }

    fn inspect<T>(&self, read: impl FnOnce(Slot<'_>) -> T) -> T {
        read((self.slot)(&mut Settings::default().draft()))
    }
}
