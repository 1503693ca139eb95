//! The keys of a real alloy.

use std::path::PathBuf;

use base::notation::{Choice, Limits, ValueError, fold};
use physics::alloy::{
    AlloyPreset, ColumnNames, CorrespondenceChoice, Edge, Family, Indices, LatentHeat, Mat3, Phase,
    Stretch, Structure, UnitCell, is_cif,
};
use physics::model::limits;

use super::{AlloyOptions, alloy_limits};
use crate::subject::{Typed, declare_keys};

/// The range of the sliders for elastic constants, in GPa. Real shape-memory alloys lie well within it.
const USUAL_MODULI: Limits = Limits::new(10.0, 400.0);

declare_keys! {
    ALLOY_KEYS: AlloyOptions;
    ALLOY = (Alloy, "alloy", "An alloy whose lattice parameters ship with the program", |d| Slot::Other(&mut d.lattice.preset))
        => Widget::new("Alloy", "An alloy whose lattice parameters ship with the program."),
    ALLOY_NAME = (Alloy, "alloy-name", "Your name for the alloy, in captions and tables", |d| Slot::Text(&mut d.name))
        => Widget::new("Name", "What captions and tables call the alloy."),
    PARENT = (Alloy, "parent", "The edge of the cubic austenite; the flag also takes a CIF file", |d| Slot::Other(&mut d.lattice.parent))
        => Widget::new("Cube a₀", "The edge of the cubic austenite."),
    CELL = (Alloy, "cell", "The martensite's lattice parameters; the flag also takes a CIF file", |d| Slot::Other(&mut d.lattice.cell))
        => Widget::new("Lattice parameters", "The cube's edge, and the edges and angles of the martensite's cell."),
    STRETCH = (Alloy, "stretch", "The stretch tensor U, in place of the lattice parameters", |d| Slot::Other(&mut d.lattice.stretch))
        => Widget::new("Stretch U", "The transformation stretch tensor. You can give it in place of the lattice parameters."),
    CORRESPONDENCE = (Alloy, "correspondence", "The cube's vectors that become a, b and c", |d| Slot::Other(&mut d.lattice.correspondence))
        => Widget::new("Vectors", "The vectors of the cube that become a, b and c. With auto, the known correspondence of least strain is taken."),
    TWIN = (Alloy, "twin", "A twin's number in the table; auto is the first that fits austenite", |d| Slot::Count(&mut d.twin, Limits::whole(1, 46)))
        => Widget::new("Twin", "One kind of twin, by its number in the table."),
    HABIT = (Alloy, "habit", "Which of that twin's habit planes", |d| Slot::Level(&mut d.habit, Limits::whole(1, 2)))
        => Widget::new("Habit plane", "Each twin fits austenite on two planes. This chooses one of them."),
    SOLUTION = (Alloy, "solution", "Which of the plates that have this twin and habit plane", |d| Slot::Level(&mut d.solution, Limits::whole(1, 96)))
        => Widget::new("Plate", "Steps through the plates that have this twin and this kind of habit plane."),
    VARIANT = (Alloy, "variant", "The variant that is drawn", |d| Slot::Level(&mut d.variant, alloy_limits::VARIANT))
        => Widget::new("Variant", "Steps through the ways in which the cube can become this cell.").large(),
    PLATE_THETA = (Alloy, "plate-theta", "The twinned plate's θ; auto is the one that fits austenite", |d| Slot::Optional(&mut d.plate_theta, Limits::SHARE))
        => Widget::new("Volume fraction θ", "The share of the green variant in the plate. A grey value is automatic: it is the share that fits austenite.").large().decimals(3).slider(Even(0.005)),
    PLANE_ANGLE = (Detail, "plane-angle", "With why: the trial plane's angle to the longest direction, in degrees; auto keeps a length", |d| Slot::Optional(&mut d.plane_angle, alloy_limits::PLANE_ANGLE))
        => Widget::new("Turn the plane / °", "Turns the trial plane about its hinge. A grey value is automatic: there the plane keeps its length across the hinge.").decimals(1).slider(Even(0.5)),
    AZIMUTH = (Alloy, "azimuth", "From which side the solids are seen, in degrees", |d| Slot::Number(&mut d.azimuth, alloy_limits::AZIMUTH)),
    ELEVATION = (Alloy, "elevation", "From how high the solids are seen, in degrees", |d| Slot::Number(&mut d.elevation, alloy_limits::ELEVATION)),
    ATOMS = (Alloy, "atoms", "The austenite's structure, for the atoms that are drawn", |d| Slot::Word(&mut d.atoms)),
    EXAGGERATION = (Alloy, "exaggeration", "How many times the variants' strain is exaggerated", |d| Slot::Optional(&mut d.exaggeration, alloy_limits::EXAGGERATION))
        => Widget::new("Exaggeration", "How many times larger the strain is drawn. At 1 it is true.").slider(Even(1.0)),
    TRANSFORMED = (Alloy, "transformed", "How far the drawn cells have gone from austenite to martensite", |d| Slot::Number(&mut d.transformed, Limits::SHARE))
        => Widget::new("Transformed", "How far the cells have gone from austenite to martensite.").wide(3.6).decimals(2).slider(Even(0.02)),
    SURFACE = (Alloy, "surface", "The normal of the specimen's surface, for the traces of planes", |d| Slot::Other(&mut d.surface))
        => Widget::new("Surface", "The normal of the specimen's surface, in the cube's axes.").wide(8.0),
    TABLE = (Alloy, "table", "A CSV, XLSX or ODS file of your own alloys, for the view hysteresis", |d| Slot::Other(&mut d.table))
        => Widget::new("Table", "The alloys on the chart: the library, or a CSV file of your own."),
    COLUMNS = (Alloy, "columns", "The headings of that table's columns, where they are not recognised", |d| Slot::Other(&mut d.columns))
        => Widget::new("Columns", "The headings of the columns, where the program does not recognise them.").wide(14.5),
    ALLOY_C11 = (Alloy, "alloy-c11", "The alloy's c₁₁ in GPa, where it is not to follow c11; auto is its own, or else an example", |d| Slot::Optional(&mut d.constants[0], limits::MODULUS))
        => Widget::new("c₁₁ / GPa", "The stiffness along a cube axis.").slider(LogWithin(USUAL_MODULI)),
    ALLOY_C12 = (Alloy, "alloy-c12", "The same for c₁₂", |d| Slot::Optional(&mut d.constants[1], limits::MODULUS))
        => Widget::new("c₁₂ / GPa", "The coupling between two cube axes. It must stay below c₁₁.").slider(LogWithin(USUAL_MODULI)),
    ALLOY_C44 = (Alloy, "alloy-c44", "The same for c₄₄", |d| Slot::Optional(&mut d.constants[2], limits::MODULUS))
        => Widget::new("c₄₄ / GPa", "The stiffness against shear.").slider(LogWithin(USUAL_MODULI)),
    SHAPING = (Front, "shaping", "The front that is drawn, from the flat one to the best one", |d| Slot::Number(&mut d.front.shaping, Limits::SHARE))
        => Widget::new("Flat to shaped", "At 0 the layers end bluntly on the habit plane. At 1 the front has the shape of least energy.").large().decimals(2).slider(Even(0.02)),
    LAYER_LENGTH = (Front, "layer-length", "A twin layer's length, from the front to the plate's middle", |d| Slot::Number(&mut d.front.layer_length, limits::LAYER_LENGTH))
        => Widget::new("Layer length L", "The length of a twin layer, from the front to the middle of the plate.").wide(6.0).slider(Log),
    COARSENESS = (Detail, "coarseness", "With why: the period of unbranched twins, as a multiple of their best one", |d| Slot::Number(&mut d.front.coarseness, alloy_limits::COARSENESS))
        => Widget::new("Coarseness", "Makes the twins finer or coarser.").large().slider(Log),
    ZOOM = (Front, "zoom", "From the whole plate to its finest twins", |d| Slot::Number(&mut d.front.zoom, Limits::SHARE))
        => Widget::new("Zoom", "From the whole plate at 0 to the finest twins at 1.").wide(3.6).decimals(2).slider(Even(0.01)),
    VARIED = (Front, "varied", "The lattice parameter that varies; auto is the martensite's that changes λ₂ most", |d| Slot::Word(&mut d.front.varied))
        => Widget::new("Vary", "The lattice parameter that changes along the curve."),
}

pub(super) fn is_unset(text: &str) -> bool {
    matches!(fold(text).as_str(), "" | "auto" | "none")
}

/// Implements [`Typed`] for an `Option` of each type, with `auto` for `None`.
macro_rules! typed_or_auto {
    ($($name:ty: $parse:expr,)+) => {$(
        impl Typed for Option<$name> {
            fn text(&self) -> String {
                self.map_or_else(|| "auto".to_owned(), |value| value.to_string())
            }

            fn allowed(&self) -> String {
                format!("{}; or auto", <$name>::ALLOWED)
            }

            fn set(&mut self, text: &str) -> Result<(), ValueError> {
                *self = if is_unset(text) { None } else { Some($parse(text)?) };
                Ok(())
            }
        }
    )+};
}

typed_or_auto! {
    Edge: parse_parent,
    UnitCell: parse_cell,
    Stretch: Stretch::parse,
    Indices: Indices::parse,
    LatentHeat: LatentHeat::parse,
}

fn parse_parent(text: &str) -> Result<Edge, ValueError> {
    let pasted = pasted(text, Phase::Austenite, Edge::ALLOWED)?.and_then(|found| found.cube);
    pasted.map_or_else(|| Edge::parse_any_setting(text), Ok)
}

fn parse_cell(text: &str) -> Result<UnitCell, ValueError> {
    let pasted = pasted(text, Phase::Martensite, UnitCell::ALLOWED)?;
    pasted.map_or_else(|| UnitCell::parse(text), |found| Ok(found.cell))
}

/// The phase in `text`, if that is the lines of a CIF file.
fn pasted(text: &str, phase: Phase, allowed: &str) -> Result<Option<Structure>, ValueError> {
    if is_cif(text) {
        let lines = text.replace('\r', "\n");
        let found = Structure::of_phase(&lines, phase, None, "open the file to choose one");
        found.map(Some).map_err(|fault| ValueError::new(text, &fault.to_string(), allowed))
    } else if text.trim().to_lowercase().ends_with(".cif") {
        let expected = "numbers here; open a CIF file, or give it to the flag";
        Err(ValueError::new(text, "is a file", expected))
    } else {
        Ok(None)
    }
}

impl Typed for AlloyPreset {
    fn text(&self) -> String {
        self.record().id.clone()
    }

    fn allowed(&self) -> String {
        Self::ids()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = Self::named(text)?;
        Ok(())
    }
}

impl Typed for CorrespondenceChoice {
    fn text(&self) -> String {
        match self {
            Self::LeastStrain => "auto".to_owned(),
            Self::Family(family) => family.word().to_owned(),
            Self::Edges(edges) => edges
                .column_iter()
                .map(|edge| Indices(edge.into()).to_string())
                .collect::<Vec<_>>()
                .join("; "),
        }
    }

    fn allowed(&self) -> String {
        format!("three vectors, such as “1 0 0; 0 1 1; 0 -1 1”; or {}; or auto", Family::words())
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        if is_unset(text) {
            *self = Self::LeastStrain;
            return Ok(());
        }
        if let Ok(family) = Family::parse(text) {
            *self = Self::Family(family);
            return Ok(());
        }
        let vectors = text
            .split_inclusive([';', ']'])
            .map(|vector| vector.trim_matches([';', ',', ' ']))
            .filter(|vector| !vector.is_empty());
        // A vector may follow the name of its edge, as the program prints it.
        let unnamed = vectors.map(|vector| vector.rsplit('=').next().unwrap_or(vector).trim());
        let vectors: Vec<_> = unnamed.take(4).collect();
        let [a, b, c] = vectors[..] else {
            return Err(ValueError::new(text, "is not a correspondence", self.allowed()));
        };
        let [a, b, c] = [Indices::parse(a)?, Indices::parse(b)?, Indices::parse(c)?];
        let edges = Mat3::from_columns(&[a.0, b.0, c.0]);
        if edges.determinant().abs() < 1e-6 {
            let fault = "has three vectors that lie in one plane";
            return Err(ValueError::new(text, fault, self.allowed()));
        }
        *self = Self::Edges(edges);
        Ok(())
    }
}

/// The table of alloys.
impl Typed for Option<PathBuf> {
    fn text(&self) -> String {
        match self.as_ref().map(|path| path.to_string_lossy()) {
            None => "library".to_owned(),
            Some(name) if is_unset(&name) || fold(&name) == "library" => format!("./{name}"),
            Some(name) => name.into_owned(),
        }
    }

    fn allowed(&self) -> String {
        "a path, or library".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = (!is_unset(text) && fold(text) != "library").then(|| text.trim().into());
        Ok(())
    }
}

impl Typed for ColumnNames {
    fn text(&self) -> String {
        let text = self.to_string();
        if text.is_empty() { "auto".to_owned() } else { text }
    }

    fn allowed(&self) -> String {
        format!("{}, or auto", Self::ALLOWED)
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = if is_unset(text) { Self::default() } else { Self::parse(text)? };
        Ok(())
    }
}
