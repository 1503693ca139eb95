//! The keys of the needle's problem, of its views and of its studies.

use base::notation::Limits;
use physics::model::{Inputs, Units, limits};
use physics::study::MAX_POINTS;

use super::{MaterialOptions, NeedleOptions, view_limits};
use crate::subject::{View, declare_keys};

declare_keys! {
    PROBLEM_KEYS: Inputs;
    DELTA = (Problem, "delta", "The shear δ of each variant", |d| Slot::Number(&mut d.delta, limits::DELTA))
        => Widget::new("Shear δ", "How far each variant is sheared. A weaker shear makes a longer needle.").large().slider(Log),
    THETA = (Problem, "theta", "The volume fraction θ of variant 1", |d| Slot::Number(&mut d.theta, limits::THETA))
        => Widget::new("Volume fraction θ", "The share of variant 1 in the laminate, which is the thickness of a green layer in periods.").large().slider(Even(0.005)),
    NEEDLE = (Problem, "needle", "The kind of needle", |d| Slot::Word(&mut d.needle))
        => Widget::new("Kind of needle", "How the layers end at the block."),
    FORK_LENGTH = (Problem, "fork-length", "A fork's length in periods; auto is 1/δ", |d| Slot::Optional(&mut d.fork_length, limits::FORK_LENGTH))
        => Widget::new("Fork length Lᶠ", "How far the two prongs reach before they join, in periods. A grey value is automatic, and is 1/δ."),
    ELEMENT = (Problem, "element", "The finite element", |d| Slot::Word(&mut d.element))
        => Widget::new("Element", "Cubic elements, on a mesh that is finer at the tip, are accurate and quick. The paper uses linear triangles."),
    LEVEL = (Problem, "level", "The mesh level", |d| Slot::Level(&mut d.level, limits::LEVEL))
        => Widget::new("Mesh level", "How fine the mesh is. A higher level is more accurate and slower.").large().slider(Even(1.0)),
    DIAGONAL = (Problem, "diagonal", "The triangles' diagonal", |d| Slot::Word(&mut d.diagonal)),
    MODEL = (Problem, "model", "The theory of elasticity", |d| Slot::Word(&mut d.model))
        => Widget::new("Elasticity", "Finite elasticity treats rotations exactly; its linearisation does not."),
    OPTIMIZER = (Problem, "optimizer", "The shape optimiser", |d| Slot::Word(&mut d.optimizer)),
    CELL_LENGTH = (Problem, "cell-length", "The cell's length L in periods", |d| Slot::Optional(&mut d.cell_length, limits::CELL_LENGTH))
        => Widget::new("Cell length L / H", "The length of the whole computed cell. A grey value is automatic, and follows δ."),
    LEFT_LENGTH = (Problem, "left-length", "The left block's length in periods", |d| Slot::Optional(&mut d.left_length, limits::LEFT_LENGTH))
        => Widget::new("Left block Lˡ / H", "The length of the block of pure variant 1. A grey value is automatic."),
    NEEDLE_LENGTH = (Problem, "needle-length", "Fixes the needle's length Lⁿ, in periods. With auto it is optimised, or fixed at 6 in the linear model", |d| Slot::Optional(&mut d.needle_length, limits::NEEDLE_LENGTH))
        => Widget::new("Needle length Lⁿ", "The length, in periods, at which the needle is held while the rest of its shape is optimised.").large(),
}

declare_keys! {
    MATERIAL_KEYS: MaterialOptions;
    MATERIAL = (Problem, "material", "What the needle is made of; naming an alloy or a twin chooses alloy", |d| Slot::Word(&mut d.kind))
        => Widget::new("Material", "What the needle is made of: the paper's sheet, or a twin of a real alloy."),
    C11 = (Problem, "c11", "The elastic constant c₁₁ in GPa, of the paper's material and of the alloy; auto leaves each its own", |d| Slot::Optional(&mut d.constants[0], limits::MODULUS))
        => Widget::new("c₁₁ / GPa", "The stiffness along a cube axis."),
    C12 = (Problem, "c12", "The same for c₁₂", |d| Slot::Optional(&mut d.constants[1], limits::MODULUS))
        => Widget::new("c₁₂ / GPa", "The coupling between two cube axes. It must stay below c₁₁."),
    C44 = (Problem, "c44", "The same for c₄₄", |d| Slot::Optional(&mut d.constants[2], limits::MODULUS))
        => Widget::new("c₄₄ / GPa", "The stiffness against shear."),
}

declare_keys! {
    UNIT_KEYS: Units;
    PERIOD = (Units, "period", "The laminate's real period H", |d| Slot::Known(&mut d.period, limits::PERIOD))
        => Widget::new("Period H", "The real height of one green and one blue layer together.").wide(6.0).slider(LogWithin(Limits::new(200.0, 20_000.0))),
    TWIN_ENERGY = (Units, "twin-energy", "The energy σ of a twin boundary", |d| Slot::Known(&mut d.twin_energy, limits::TWIN_ENERGY))
        => Widget::new("Twin energy σ / mJ/m²", "The energy of a twin boundary per unit area. A grey value is only an example.").slider(LogWithin(Limits::new(1.0, 1000.0))),
    REAL_UNITS = (Units, "real-units", "Shows real units if a period is given", |d| Slot::Switch(&mut d.are_real)),
}

declare_keys! {
    DRAWING_KEYS: NeedleOptions;
    VERTICAL_SCALE = (Drawing, "vertical-scale", "The vertical magnification", |d| Slot::Number(&mut d.vertical_scale, Limits::new(1.0, 10.0)))
        => Widget::new("Vertical scale", "How much the picture is stretched upward, to make the slender needle visible. A very long needle is stretched further, as its title says.").slider(Even(0.5)),
    MESH = (Drawing, "mesh", "Draws the mesh", |d| Slot::Switch(&mut d.shows_mesh))
        => Widget::new("Mesh", "Draw the finite elements."),
    LABELS = (Drawing, "labels", "Labels the needle's dimensions", |d| Slot::Switch(&mut d.shows_labels))
        => Widget::new("Labels", "Name the needle's dimensions on the reference picture."),
    LATTICE = (Drawing, "lattice", "Draws the lattice on the crystal", |d| Slot::Switch(&mut d.shows_lattice))
        => Widget::new("Lattice", "Draw a grid that was square in the austenite. It kinks at twins, and turns where the crystal bends."),
}

declare_keys! {
    DETAIL_KEYS: NeedleOptions;
    COMPARE = (Detail, "compare", "Shows the history of both optimisers", |d| Slot::Switch(&mut d.compares_optimizers))
        => Widget::new("Compare optimisers", "Draw Newton's method and the paper's conjugate gradients on the same charts, from the same wedge."),
    PLOT_AGAINST = (Detail, "plot-against", "The slider whose range the live plots cover", |d| Slot::Word(&mut d.plotted)),
    MAP_QUANTITY = (Detail, "map-quantity", "What the map shows", |d| Slot::Word(&mut d.map_quantity))
        => Widget::new("Colour of the map", "What the colour of the map shows."),
    INTERFACE_ANGLE = (Detail, "interface-angle", "The interface's angle in degrees", |d| Slot::Number(&mut d.interface_angle, Limits::new(0.0, 180.0)))
        => Widget::new("Interface angle", "The direction of the interface in the austenite, in degrees from the horizontal.").slider(Even(2.5)),
    PSI_STAGE = (Detail, "psi-stage", "The stage shown: 0 is the computational domain, 4 the deformed cell", |d| Slot::Number(&mut d.psi_stage, Limits::new(0.0, 4.0)))
        => Widget::new("Stage of the map", "0 is the computational domain, 1 is stretched, 2 bent, 3 sheared and 4 deformed.").slider(Even(0.02)),
    CURSOR_ALONG = (Detail, "cursor-along", "The cursor's place along the needle: 0 is the tip, 1 the thick end", |d| Slot::Number(&mut d.cursor.along, view_limits::CURSOR_ALONG))
        => Widget::new("Cursor along", "0 is the tip and 1 the needle's end. Pointing at the picture moves the cursor too.").slider(Even(0.01)),
    CURSOR_ACROSS = (Detail, "cursor-across", "The cursor's height: below 0 it is in the needle, above 0 in the other layer", |d| Slot::Number(&mut d.cursor.across, view_limits::CURSOR_ACROSS))
        => Widget::new("Cursor across", "The cursor's height. From −1 to 0 it crosses the needle, and from 0 to 1 the layer of variant 2.").slider(Even(0.01)),
    SHAPE_LENGTH = (Detail, "shape-length", "Your own Lⁿ, in units of 0.66/δ", |d| Slot::Number(&mut d.own_shape.length, view_limits::LENGTH))
        => Widget::new("Relative length", "The needle's length, as a multiple of 0.66/δ periods. The optimal needle is near 1.").wide(3.6).decimals(2).slider(Even(0.01)),
    EARLIER_LENGTH = (Detail, "earlier-length", "A second Lⁿ in the same units, whose costs are marked as “before”", |d| Slot::Known(&mut d.earlier_length, view_limits::LENGTH)),
    SHAPE_OFFSET = (Detail, "shape-offset", "The share Δ/θ of the layer that lies above your needle's tip", |d| Slot::Number(&mut d.own_shape.offset, view_limits::OFFSET))
        => Widget::new("Offset Δ/θ", "The share of the layer that lies above the tip.").wide(3.6).decimals(2).slider(Even(0.01)),
    SHAPE_TOP = (Detail, "shape-top", "The top face's bulge", |d| Slot::Number(&mut d.own_shape.bulge_top, view_limits::BULGE))
        => Widget::new("Top bulge", "How far the top face bows outward. 0 is straight.").wide(3.6).decimals(2).slider(Even(0.01)),
    SHAPE_BOTTOM = (Detail, "shape-bottom", "The bottom face's bulge", |d| Slot::Number(&mut d.own_shape.bulge_bottom, view_limits::BULGE))
        => Widget::new("Bottom bulge", "How far the bottom face bows outward. 0 is straight.").wide(3.6).decimals(2).slider(Even(0.01)),
    STRIP_SHARE = (Detail, "strip-share", "The share of variant 1 in the strip", |d| Slot::Number(&mut d.strip_share, Limits::SHARE))
        => Widget::new("Green in the strip", "The share of variant 1 in the strip. At 1 it is a block of that variant.").wide(3.6).decimals(2).slider(Even(0.02)),
    STRIP_TURN = (Detail, "strip-turn", "How far the strip is turned; at 1 it fits the laminate", |d| Slot::Number(&mut d.strip_turn, Limits::new(0.0, 1.5)))
        => Widget::new("Turn in degrees", "How far the left piece is turned.").wide(3.6).decimals(1).slider(Even(0.02)),
    TIP_WIDTH = (Detail, "tip-width", "The layers' width at the block, as a share of θ", |d| Slot::Number(&mut d.tip_width, Limits::SHARE))
        => Widget::new("Width at the block", "The width of the green layers where they meet the block, as a share of θ.").wide(3.6).decimals(2).slider(Even(0.02)),
}

declare_keys! {
    TURN_AND_STUDY_KEYS: NeedleOptions;
    TURNS = (Staging, "turns", "Marks how far the lattice turns along the needle", |d| Slot::Switch(&mut d.shows_turns))
        => Widget::new("Show the turn", "Cut the needle into strips, and mark how far each is turned."),
    FROM = (Study, "from", "The first δ, length, level or θ of the study", |d, view| Slot::Optional(&mut d.sweep.from, sweep_limits(view))),
    TO = (Study, "to", "The last δ, length, level or θ of the study", |d, view| Slot::Optional(&mut d.sweep.to, sweep_limits(view))),
    POINTS = (Study, "points", "The number of points along each axis", |d| Slot::Count(&mut d.sweep.points, Limits::whole(2, MAX_POINTS)))
        => Widget::new("Points", "The number of points along each axis."),
    THETA_FROM = (Study, "theta-from", "The map's first θ", |d| Slot::Optional(&mut d.sweep.theta_from, limits::THETA))
        => Widget::new("θ from", "The least θ of the map."),
    THETA_TO = (Study, "theta-to", "The map's last θ", |d| Slot::Optional(&mut d.sweep.theta_to, limits::THETA))
        => Widget::new("θ to", "The greatest θ of the map."),
}

/// Until a study is in view, the ends of a sweep may be those of any.
fn sweep_limits(view: View) -> Limits {
    let widest = Limits::new(limits::DELTA.min, limits::NEEDLE_LENGTH.max);
    view.study().map_or(widest, |study| study.limits())
}
