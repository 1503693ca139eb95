//! What a view or a step of a lesson can let the user touch.

use base::notation::choice;

/// Declares each control with its word, its label and its tooltip.
macro_rules! controls {
    ($($name:ident = ($word:literal, $label:literal, $tip:literal),)+) => {
        choice! {
            pub(crate) enum Control { $($name = ($word, $label),)+ }
        }

        impl Control {
            pub fn tip(self) -> &'static str {
                match self { $(Self::$name => $tip),+ }
            }
        }
    };
}

controls! {
    Delta = ("delta", "Shear δ", "How far each variant is sheared. A weaker shear makes a longer needle."),
    Theta = ("theta", "Volume fraction θ", "The share of variant 1 in the laminate, which is the thickness of a green layer in periods."),
    Level = ("level", "Mesh level", "How fine the mesh is. A higher level is more accurate and slower."),
    Kind = ("needle", "Kind of needle", "How the layers end at the block."),
    Method = ("method", "Model and method", "The element, the theory of elasticity and the optimiser."),
    Material = ("material", "Material", "What the needle is made of: the paper's sheet, or a twin of a real alloy."),
    Element = ("element", "Element", "Cubic elements, on a mesh that is finer at the tip, are accurate and quick. The paper uses linear triangles."),
    Model = ("model", "Elasticity", "Finite elasticity treats rotations exactly; its linearisation does not."),
    NeedleLength = ("needle-length", "Needle length Lⁿ", "The length, in periods, at which the needle is held while the rest of its shape is optimised."),
    ForkLength = ("fork-length", "Fork length Lᶠ", "How far the two prongs reach before they join, in periods. A grey value is automatic, and is 1/δ."),
    Period = ("period", "Period H", "The real height of one green and one blue layer together."),
    Colour = ("colour", "Colour", "What the colour of the crystal shows."),
    VerticalScale = ("vertical-scale", "Vertical scale", "How much the picture is stretched upward, to make the slender needle visible. A very long needle is stretched further, as its title says."),
    Mesh = ("mesh", "Mesh", "Draw the finite elements."),
    Lattice = ("lattice", "Lattice", "Draw a grid that was square in the austenite. It kinks at twins, and turns where the crystal bends."),
    Labels = ("labels", "Labels", "Name the needle's dimensions on the reference picture."),
    Glow = ("glow", "Show the strain energy", "Colour the crystal by the energy that it stores. Darker is more."),
    Turns = ("turns", "Show the turn", "Cut the needle into strips, and mark how far each is turned."),
    Compare = ("compare", "Compare optimisers", "Draw Newton's method and the paper's conjugate gradients on the same charts, from the same wedge."),
    MapQuantity = ("map-quantity", "Colour of the map", "What the colour of the map shows."),
    InterfaceAngle = ("interface-angle", "Interface angle", "The direction of the interface in the austenite, in degrees from the horizontal."),
    PsiStage = ("psi-stage", "Stage of the map", "0 is the computational domain, 1 is stretched, 2 bent, 3 sheared and 4 deformed."),
    CursorAlong = ("cursor-along", "Cursor along", "0 is the tip and 1 the needle's end. Pointing at the picture moves the cursor too."),
    CursorAcross = ("cursor-across", "Cursor across", "The cursor's height. From −1 to 0 it crosses the needle, and from 0 to 1 the layer of variant 2."),
    ShapeLength = ("shape-length", "Relative length", "The needle's length, as a multiple of 0.66/δ periods. The optimal needle is near 1."),
    ShapeOffset = ("shape-offset", "Offset Δ/θ", "The share of the layer that lies above the tip."),
    ShapeTop = ("shape-top", "Top bulge", "How far the top face bows outward. 0 is straight."),
    ShapeBottom = ("shape-bottom", "Bottom bulge", "How far the bottom face bows outward. 0 is straight."),
    StripShare = ("strip-share", "Green in the strip", "The share of variant 1 in the strip. At 1 it is a block of that variant."),
    StripTurn = ("strip-turn", "Turn in degrees", "How far the left piece is turned."),
    TipWidth = ("tip-width", "Width at the block", "The width of the green layers where they meet the block, as a share of θ."),
    Temperature = ("temperature", "Temperature", "In model units. Austenite and martensite are in balance at 0."),
    Load = ("load", "Load", "How hard the bar is pulled, in model units."),
    Grip = ("grip", "Grip: strain / %", "Moves the grip as a testing machine does. The load is then a reading."),
    Specimen = ("specimen", "Specimen", "The shape of the crystal, and how it is held."),
    Grid = ("grid", "Seed, friction and grid", "The random defects, how easily boundaries move, and how fine the grid is."),
    Shading = ("shading", "Colour", "What the colour of the crystal shows."),
    Play = ("play", "Play", "Let time run."),
    Alloy = ("alloy", "Alloy", "An alloy whose lattice parameters ship with the program."),
    Cell = ("cell", "Lattice parameters", "The cube's edge, and the edges and angles of the martensite's cell."),
    Variant = ("variant", "Variant", "Steps through the ways in which the cube can become this cell."),
    Twin = ("twin", "Twin", "One kind of twin, by its number in the table."),
    Habit = ("habit", "Habit plane", "Each twin fits austenite on two planes. This chooses one of them."),
    Solution = ("solution", "Plate", "Steps through the plates that have this twin and this kind of habit plane."),
    Surface = ("surface", "Surface", "The normal of the specimen's surface, in the cube's axes."),
    Transformed = ("transformed", "Transformed", "How far the cells have gone from austenite to martensite."),
    Solids = ("solids", "Atoms and exaggeration", "Which atoms are drawn, and how far the strain is exaggerated."),
    Table = ("table", "Table", "The alloys on the chart: the library, or a CSV file of your own."),
    PlateTheta = ("plate-theta", "Volume fraction θ", "The share of the green variant in the plate. A grey value is automatic: it is the share that fits austenite."),
    Shaping = ("shaping", "Flat to shaped", "At 0 the layers end bluntly on the habit plane. At 1 the front has the shape of least energy."),
    Constants = ("constants", "Elastic constants and mesh", "The elastic constants that austenite and both variants share, and how fine the mesh is."),
    TwinEnergy = ("twin-energy", "Twin energy σ / mJ/m²", "The energy of a twin boundary per unit area. A grey value is only an example."),
    LayerLength = ("layer-length", "Layer length L", "The length of a twin layer, from the front to the middle of the plate."),
    Zoom = ("zoom", "Zoom", "From the whole plate at 0 to the finest twins at 1."),
    Varied = ("varied", "Vary", "The lattice parameter that changes along the curve."),
    Direction = ("direction", "Direction [uvw]", "The direction of the load, in the axes of the austenite's cube."),
    Loading = ("loading", "Tension or compression", "Whether the load pulls or pushes."),
    StrainOf = ("strain-of", "Plates or one variant", "Twinned plates are what forms under load. One variant is what remains if they then lose their twins."),
    Measured = ("measured", "Type measured values", "The transformation temperatures and the latent heat. For a wire, also type its strain and its slope."),
    TestTemperature = ("test-temperature", "Test temperature / °C", "The temperature at which the specimen is loaded and unloaded."),
    TestStress = ("test-stress", "Fixed stress / MPa", "The stress under which the specimen is cooled and warmed."),
    LoopTemperatures = ("loop-temperatures", "Several / °C", "The temperatures whose loops share one chart."),
    LoadPath = ("load-path", "Clear the path", "Start again from warm austenite with no load."),
    DetwinningStress = ("detwinning-stress", "Detwinning / MPa", "The stress that turns cold twins into one variant. A grey value is only an example."),
    CycleProgress = ("cycle-progress", "Around the cycle", "Moves a marker along the curve."),
    Reveal = ("reveal", "Uncover", "Show what is hidden in the picture."),
    LetGo = ("let-go", "Let go", "Run the optimiser from this shape, and watch it settle."),
}

impl Control {
    /// All that sets the problem.
    pub const PROBLEM: &[Self] =
        &[Self::Delta, Self::Theta, Self::Level, Self::Kind, Self::Material, Self::Method];
    /// One control, and then all that sets the problem.
    pub const fn and_problem(self) -> [Self; 7] {
        [self, Self::Delta, Self::Theta, Self::Level, Self::Kind, Self::Material, Self::Method]
    }

    /// The same as [`Self::DRAWING`], for a picture that has labels.
    pub const LABELLED: &[Self] =
        &[Self::Colour, Self::VerticalScale, Self::Mesh, Self::Lattice, Self::Labels];
    /// The ways to draw the solved crystal.
    pub const DRAWING: &[Self] = &[Self::Colour, Self::VerticalScale, Self::Mesh, Self::Lattice];
}
