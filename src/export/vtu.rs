//! The reference mesh with its fields, for ParaView.
//!
//! The vtkio crate writes only unsigned indices, which meshio cannot use with NumPy 2.

use base64::prelude::{BASE64_STANDARD, Engine};

use crate::fem::{Deformation, Sample};
use crate::model::{Variant, Vec2};

/// VTK's numbers for the two shapes of cell.
const TRIANGLE: u8 = 5;
const QUAD: u8 = 9;

pub(super) fn write(deformation: &Deformation) -> Vec<u8> {
    let facets = deformation.facets();
    let vectors = |name, of: fn(&(Vec2, Vec2)) -> Vec2| {
        let parts = facets.points.iter().map(of).flat_map(|point| [point.x, point.y, 0.0]);
        array(name, "Float64", 3, parts.map(f64::to_le_bytes))
    };
    let samples = || facets.cells.iter().map(|(_, sample)| sample);
    let field = |name, of: fn(&Sample) -> f64| {
        array(name, "Float64", 1, samples().map(of).map(f64::to_le_bytes))
    };
    let variants = samples().map(|sample| if sample.variant == Variant::One { 1 } else { 2 });

    let corners = || facets.cells.iter().map(|(corners, _)| corners);
    let indices = corners().flatten().map(|&index| index as i64);
    let ends = corners().scan(0, |end, corners| {
        *end += corners.len() as i64;
        Some(*end)
    });
    let shapes = corners().map(|corners| [if corners.len() == 3 { TRIANGLE } else { QUAD }]);
    let (points, cells) = (facets.points.len(), facets.cells.len());
    [
        r#"<?xml version="1.0"?>"#,
        r#"<VTKFile type="UnstructuredGrid" version="1.0" byte_order="LittleEndian" header_type="UInt64">"#,
        &format!(r#"<UnstructuredGrid><Piece NumberOfPoints="{points}" NumberOfCells="{cells}">"#),
        r#"<PointData Vectors="displacement">"#,
        &vectors("displacement", |(reference, deformed)| deformed - reference),
        r#"</PointData><CellData Scalars="variant">"#,
        &array("variant", "Int32", 1, variants.map(i32::to_le_bytes)),
        &field("energy_density", |sample| sample.energy_density),
        &field("rotation_degrees", |sample| sample.rotation.to_degrees()),
        &field("von_mises_stress", |sample| sample.stress),
        "</CellData><Points>",
        &vectors("points", |(reference, _)| *reference),
        "</Points><Cells>",
        &array("connectivity", "Int64", 1, indices.map(i64::to_le_bytes)),
        &array("offsets", "Int64", 1, ends.map(i64::to_le_bytes)),
        &array("types", "UInt8", 1, shapes),
        "</Cells></Piece></UnstructuredGrid></VTKFile>\n",
    ]
    .join("\n")
    .into_bytes()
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
