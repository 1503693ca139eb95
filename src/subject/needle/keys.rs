//! The keys of the needle's problem, of its views and of its studies.

use base::notation::Limits;
use physics::model::{Inputs, Units, limits};
use physics::study::MOST_POINTS;

use super::{MaterialOptions, NeedleOptions, own_limits, view_limits};
use crate::subject::needle::views::look::{plots, profile};
use crate::subject::needle::views::method::{history, psi};
use crate::subject::needle::views::reasons::{costs, narrowing, shape, strip};
use crate::subject::needle::views::studies::map;
use crate::subject::needle::views::twins::{lattice, matrix};
use crate::subject::{View, declare_keys};

declare_keys! {
    PROBLEM_KEYS: Inputs;
    DELTA = (Problem, "delta", "The shear δ of each variant", |d| Slot::Number(&mut d.delta, limits::DELTA)),
    THETA = (Problem, "theta", "The volume fraction θ of variant 1", |d| Slot::Number(&mut d.theta, limits::THETA)),
    NEEDLE = (Problem, "needle", "The kind of needle", |d| Slot::Word(&mut d.needle)),
    FORK_LENGTH = (Problem, "fork-length", "A fork's length in periods; auto is 1/δ", |d| Slot::Optional(&mut d.fork_length, limits::FORK_LENGTH)),
    ELEMENT = (Problem, "element", "The finite element", |d| Slot::Word(&mut d.element)),
    LEVEL = (Problem, "level", "The mesh level", |d| Slot::Level(&mut d.level, limits::LEVEL)),
    DIAGONAL = (Problem, "diagonal", "The triangles' diagonal", |d| Slot::Word(&mut d.diagonal)),
    MODEL = (Problem, "model", "The theory of elasticity", |d| Slot::Word(&mut d.model)),
    OPTIMIZER = (Problem, "optimizer", "The shape optimiser", |d| Slot::Word(&mut d.optimizer)),
    CELL_LENGTH = (Problem, "cell-length", "The cell's length L in periods", |d| Slot::Optional(&mut d.cell_length, limits::CELL_LENGTH)),
    LEFT_LENGTH = (Problem, "left-length", "The left block's length in periods", |d| Slot::Optional(&mut d.left_length, limits::LEFT_LENGTH)),
    NEEDLE_LENGTH = (Problem, "needle-length", "Fixes the needle's length Lⁿ, in periods. With auto it is optimised, or fixed at 6 in the linear model", |d| Slot::Optional(&mut d.needle_length, limits::NEEDLE_LENGTH)),
}

declare_keys! {
    MATERIAL_KEYS: MaterialOptions;
    MATERIAL = (Problem, "material", "What the needle is made of; naming an alloy or a twin chooses alloy", |d| Slot::Word(&mut d.kind)),
    C11 = (Problem, "c11", "The elastic constant c₁₁ in GPa, of the paper's material and of the alloy; auto leaves each its own", |d| Slot::Optional(&mut d.constants[0], limits::MODULUS)),
    C12 = (Problem, "c12", "The same for c₁₂", |d| Slot::Optional(&mut d.constants[1], limits::MODULUS)),
    C44 = (Problem, "c44", "The same for c₄₄", |d| Slot::Optional(&mut d.constants[2], limits::MODULUS)),
}

declare_keys! {
    UNIT_KEYS: Units;
    PERIOD = (Units, "period", "The laminate's real period H", |d| Slot::Known(&mut d.period, limits::PERIOD)),
    TWIN_ENERGY = (Units, "twin-energy", "The energy σ of a twin boundary", |d| Slot::Known(&mut d.twin_energy, limits::TWIN_ENERGY)),
    REAL_UNITS = (Units, "real-units", "Shows real units if a period is given", |d| Slot::Switch(&mut d.are_real)),
}

declare_keys! {
    DRAWING_KEYS: NeedleOptions;
    VERTICAL_SCALE = (Drawing, "vertical-scale", "The vertical magnification", |d| Slot::Number(&mut d.vertical_scale, view_limits::VERTICAL_SCALE)),
    MESH = (Drawing, "mesh", "Draws the mesh", |d| Slot::Switch(&mut d.shows_mesh)),
    LABELS = (Drawing, "labels", "Labels the needle's dimensions", |d| Slot::Switch(&mut d.shows_labels)),
    LATTICE = (Drawing, "lattice", "Draws the lattice on the crystal", |d| Slot::Switch(&mut d.shows_lattice)),
}

declare_keys! {
    DETAIL_KEYS: NeedleOptions;
    COMPARE = (Detail(&[history::VIEW]), "compare", "Shows the history of both optimisers", |d| Slot::Switch(&mut d.compares_optimizers)),
    PLOT_AGAINST = (Detail(&[plots::VIEW]), "plot-against", "The slider whose range the live plots cover", |d| Slot::Word(&mut d.plotted)),
    MAP_QUANTITY = (Detail(&[map::VIEW]), "map-quantity", "What the map shows", |d| Slot::Word(&mut d.map_quantity)),
    INTERFACE_ANGLE = (Detail(&[lattice::VIEW]), "interface-angle", "The interface's angle in degrees", |d| Slot::Number(&mut d.interface_angle, view_limits::INTERFACE_ANGLE)),
    PSI_STAGE = (Detail(&[psi::VIEW]), "psi-stage", "The stage shown: 0 is the computational domain, 4 the deformed cell", |d| Slot::Number(&mut d.psi_stage, view_limits::PSI_STAGE)),
    CURSOR_ALONG = (Detail(&[matrix::VIEW, profile::VIEW]), "cursor-along", "The cursor's place along the needle: 0 is the tip, 1 the thick end", |d| Slot::Number(&mut d.cursor.along, view_limits::CURSOR_ALONG)),
    CURSOR_ACROSS = (Detail(&[matrix::VIEW]), "cursor-across", "The cursor's height: below 0 it is in the needle, above 0 in the other layer", |d| Slot::Number(&mut d.cursor.across, view_limits::CURSOR_ACROSS)),
    SHAPE_LENGTH = (Detail(&[shape::VIEW, costs::VIEW]), "shape-length", "Your own Lⁿ, in units of 0.66/δ", |d| Slot::Number(&mut d.own_shape.length, own_limits::LENGTH)),
    EARLIER_LENGTH = (Detail(&[costs::VIEW]), "earlier-length", "A second Lⁿ in the same units, whose costs are marked as “before”", |d| Slot::Known(&mut d.earlier_length, own_limits::LENGTH)),
    SHAPE_OFFSET = (Detail(&[shape::VIEW]), "shape-offset", "The share Δ/θ of the layer that lies above your needle's tip", |d| Slot::Number(&mut d.own_shape.offset, own_limits::OFFSET)),
    SHAPE_TOP = (Detail(&[shape::VIEW]), "shape-top", "The top face's bulge", |d| Slot::Number(&mut d.own_shape.bulge_top, own_limits::BULGE)),
    SHAPE_BOTTOM = (Detail(&[shape::VIEW]), "shape-bottom", "The bottom face's bulge", |d| Slot::Number(&mut d.own_shape.bulge_bottom, own_limits::BULGE)),
    STRIP_SHARE = (Detail(&[strip::VIEW]), "strip-share", "The share of variant 1 in the strip", |d| Slot::Number(&mut d.strip_share, Limits::SHARE)),
    STRIP_TURN = (Detail(&[strip::VIEW]), "strip-turn", "How far the strip is turned; at 1 it fits the laminate", |d| Slot::Number(&mut d.strip_turn, view_limits::STRIP_TURN)),
    TIP_WIDTH = (Detail(&[narrowing::VIEW]), "tip-width", "The layers' width at the block, as a share of θ", |d| Slot::Number(&mut d.tip_width, Limits::SHARE)),
}

declare_keys! {
    TURN_AND_STUDY_KEYS: NeedleOptions;
    TURNS = (Staging, "turns", "Marks how far the lattice turns along the needle", |d| Slot::Switch(&mut d.shows_turns)),
    FROM = (Study, "from", "The first δ, length, level or θ of the study", |d, view| Slot::Optional(&mut d.sweep.from, sweep_limits(view))),
    TO = (Study, "to", "The last δ, length, level or θ of the study", |d, view| Slot::Optional(&mut d.sweep.to, sweep_limits(view))),
    POINTS = (Study, "points", "The number of points along each axis", |d| Slot::Count(&mut d.sweep.points, Limits::whole(2, MOST_POINTS))),
    THETA_FROM = (Study, "theta-from", "The map's first θ", |d| Slot::Optional(&mut d.sweep.theta_from, limits::THETA)),
    THETA_TO = (Study, "theta-to", "The map's last θ", |d| Slot::Optional(&mut d.sweep.theta_to, limits::THETA)),
}

/// Until a study is in view, the ends of a sweep may be those of any.
fn sweep_limits(view: View) -> Limits {
    let widest = Limits::new(limits::DELTA.min, limits::NEEDLE_LENGTH.max);
    view.study().map_or(widest, |study| study.limits())
}
