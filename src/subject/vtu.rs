//! Writing a mesh with its fields, for ParaView.
//!
//! The vtkio crate writes only unsigned indices, which meshio cannot use with NumPy 2.

use base64::prelude::{BASE64_STANDARD, Engine};
use physics::alloy::Vec3;
use physics::fem::Facets;
use physics::model::Vec2;

/// VTK's numbers for the two shapes of cell.
const TRIANGLE: u8 = 5;
const QUAD: u8 = 9;

pub(crate) fn field(name: &str, values: impl Iterator<Item = f64>) -> String {
    array(name, "Float64", 1, values.map(f64::to_le_bytes))
}

/// A field that gives each cell the number of its variant, phase or grain.
pub(crate) fn labels(name: &str, values: impl Iterator<Item = i32>) -> String {
    array(name, "Int32", 1, values.map(i32::to_le_bytes))
}

/// A mesh of finite elements. The functions read the state at the centre of a cell.
pub(crate) fn mesh<S>(
    facets: &Facets<S>,
    label_name: &str,
    label: fn(&S) -> i32,
    rotation: fn(&S) -> f64,
    stress: fn(&S) -> f64,
) -> Vec<u8> {
    let centres = || facets.cells.iter().map(|facet| &facet.centre);
    let fields = [
        labels(label_name, centres().map(label)),
        field("energy_density", facets.cells.iter().map(|facet| facet.energy_density)),
        field("rotation_degrees", centres().map(rotation).map(f64::to_degrees)),
        field("von_mises_stress", centres().map(stress)),
    ];
    let cells: Vec<_> = facets.cells.iter().map(|facet| &facet.corners[..]).collect();
    file(&facets.points, &cells, &fields, label_name, None)
}

/// A whole file. Each point has its reference place and its displacement, and each cell lists its
/// corners. ParaView first shows the field named `shown`. Only a state of a run has a `step`.
pub(crate) fn file(
    points: &[(Vec2, Vec3)],
    cells: &[&[usize]],
    fields: &[String],
    shown: &str,
    step: Option<u32>,
) -> Vec<u8> {
    let step = step.map_or_else(String::new, |step| format!(r#"<FieldData><DataArray type="Int32" Name="step" NumberOfTuples="1" format="ascii">{step}</DataArray></FieldData>"#));
    let vectors = |name, vector: fn(&(Vec2, Vec3)) -> Vec3| {
        let parts = points.iter().map(vector).flat_map(<[f64; 3]>::from);
        array(name, "Float64", 3, parts.map(f64::to_le_bytes))
    };
    let indices = cells.iter().copied().flatten().map(|&index| index as i64);
    let mut end = 0;
    let ends = cells.iter().map(|corners| {
        end += corners.len() as i64;
        end
    });
    let shapes = cells.iter().map(|corners| [if corners.len() == 3 { TRIANGLE } else { QUAD }]);
    let point_count = points.len();
    let cell_count = cells.len();
    [
        r#"<?xml version="1.0"?>"#,
        r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">"#,
        &format!(r#"<UnstructuredGrid>{step}<Piece NumberOfPoints="{point_count}" NumberOfCells="{cell_count}">"#),
        r#"<PointData Vectors="displacement">"#,
        &vectors("displacement", |(_, displacement)| *displacement),
        &format!(r#"</PointData><CellData Scalars="{shown}">"#),
        &fields.join("\n"),
        "</CellData><Points>",
        &vectors("points", |(reference, _)| reference.push(0.0)),
        "</Points><Cells>",
        &array("connectivity", "Int64", 1, indices.map(i64::to_le_bytes)),
        &array("offsets", "Int64", 1, ends.map(i64::to_le_bytes)),
        &array("types", "UInt8", 1, shapes),
        "</Cells></Piece></UnstructuredGrid></VTKFile>\n",
    ]
    .join("\n")
    .into_bytes()
}

/// The list of a series that ParaView plays, from the step and the name of each of its files.
pub(crate) fn collection(files: &[(u32, String)]) -> String {
    let entry = |(step, name): &(u32, String)| {
        let name = name.replace('&', "&amp;").replace('<', "&lt;").replace('"', "&quot;");
        format!("<DataSet timestep=\"{step}\" file=\"{name}\"/>\n")
    };
    let entries: String = files.iter().map(entry).collect();
    format!(
        "<?xml version=\"1.0\"?>\n<VTKFile type=\"Collection\" version=\"1.0\"><Collection>\n{entries}</Collection></VTKFile>\n"
    )
}

/// A binary array: its length in bytes and then its values, together in base 64.
fn array<const N: usize>(
    name: &str,
    kind: &str,
    components: u8,
    values: impl Iterator<Item = [u8; N]>,
) -> String {
    let bytes: Vec<u8> = values.flatten().collect();
    let data = BASE64_STANDARD.encode([&(bytes.len() as u64).to_le_bytes()[..], &bytes].concat());
    format!(
        r#"<DataArray type="{kind}" Name="{name}" NumberOfComponents="{components}" format="binary">{data}</DataArray>"#
    )
}
