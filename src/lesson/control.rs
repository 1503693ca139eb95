//! What a step may let the student touch.

use crate::notation::choice;

choice! {
    pub(crate) enum Control {
        Delta = ("delta", "Shear δ"),
        Theta = ("theta", "Volume fraction θ"),
        Level = ("level", "Mesh level"),
        Element = ("element", "Element"),
        Model = ("model", "Elasticity"),
        NeedleLength = ("needle-length", "Needle length Lⁿ"),
        Colour = ("colour", "Colour"),
        VerticalScale = ("vertical-scale", "Vertical scale"),
        Mesh = ("mesh", "Mesh"),
        Lattice = ("lattice", "Lattice"),
        InterfaceAngle = ("interface-angle", "Interface angle"),
        PsiStage = ("psi-stage", "Stage of the map"),
        CursorAlong = ("cursor-along", "Cursor along"),
        CursorAcross = ("cursor-across", "Cursor across"),
        ShapeLength = ("shape-length", "Relative length"),
        ShapeOffset = ("shape-offset", "Offset Δ/θ"),
        ShapeTop = ("shape-top", "Top bulge"),
        ShapeBottom = ("shape-bottom", "Bottom bulge"),
        StripShare = ("strip-share", "Green in the strip"),
        StripTurn = ("strip-turn", "Turn"),
        TipWidth = ("tip-width", "Width at the block"),
        ForkLength = ("fork-length", "Fork length Lᶠ"),
        Period = ("period", "Period H"),
        Glow = ("glow", "Show the strain energy"),
        Turns = ("turns", "Show the turn"),
        Reveal = ("reveal", "Uncover"),
        LetGo = ("let-go", "Let go"),
    }
}
