//! The measured alloys that ship with the program, and searching them by composition.

use std::sync::LazyLock;

use base::notation::parse_number;

use super::SheetRow;
use super::record::{AlloyRecord, LatticeParameters, MeasuredHeat, MeasuredTemperatures};
use super::sheet::Sheet;

pub const LIBRARY_CREDIT: &str =
    "the data set of Hossein Zadeh et al., Mater. Des. 244 (2024) 113096";

pub static LIBRARY: LazyLock<Sheet> = LazyLock::new(|| {
    Sheet::from_text(include_str!("../../assets/measured/alloys.csv"), &Default::default())
        .expect("the library is valid")
});

/// In the order of the library's rows.
pub(super) static RECORDS: LazyLock<Vec<AlloyRecord>> = LazyLock::new(|| {
    let source = |row: &SheetRow| format!("{}, as collected in {LIBRARY_CREDIT}.", row.reference);
    let records = (1..).zip(&LIBRARY.rows).map(|(number, row): (u32, _)| AlloyRecord {
        id: format!("measured-{number}"),
        name: row.name.clone(),
        lattice: row.lattice.as_ref().ok().map(|(parent, cell)| LatticeParameters {
            parent: parent.length,
            cell: cell.values,
            source: source(row),
        }),
        temperatures: row
            .temperatures
            .all()
            .iter()
            .any(Option::is_some)
            .then(|| MeasuredTemperatures { celsius: row.temperatures, source: source(row) }),
        latent_heat: row
            .latent_heat
            .map(|joules_per_cm3| MeasuredHeat { joules_per_cm3, source: source(row) }),
        ..Default::default()
    });
    records.collect()
});

/// Elements in lower case, each with its atomic per cent if that is given.
type Composition = Vec<(String, Option<f64>)>;

/// Reads “Ni50Ti30Hf20”, “ni ti hf” or “Ti₅₀Ni₄₀Cu₁₀”. Every element of the library has two letters.
fn composition(text: &str) -> Composition {
    let lowered = |c: char| {
        if ('₀'..='₉').contains(&c) {
            char::from(b'0' + (c as u32 - '₀' as u32) as u8)
        } else {
            c.to_ascii_lowercase()
        }
    };
    let (text, mut parts) = (String::from_iter(text.chars().map(lowered)), Composition::new());
    let mut rest = text.as_str();
    while let Some(start) = rest.find(|c: char| c.is_ascii_lowercase()) {
        let letters = rest[start..].bytes().take(2).take_while(u8::is_ascii_lowercase).count();
        let (element, after) = rest[start..].split_at(letters);
        let digits = after.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(after.len());
        parts.push((element.to_owned(), parse_number(&after[..digits])));
        rest = &after[digits..];
    }
    parts
}

/// The rows that have every element of the query, each with how far it is from that. The nearest
/// comes first, and a row that is just what was asked for has the distance 0.
pub(super) fn search(query: &str) -> Vec<(usize, f64)> {
    let wanted = composition(query);
    let distance = |name: &str| {
        let own = composition(name);
        let miss = |(element, share): &(String, Option<f64>)| {
            let (_, found) = own.iter().find(|(own, _)| own.starts_with(element))?;
            Some(share.zip(*found).map_or(0.0, |(share, found)| (share - found).abs()))
        };
        // A further element counts for more than any difference in the shares.
        Some(
            wanted.iter().map(miss).sum::<Option<f64>>()?
                + 100.0 * own.len().abs_diff(wanted.len()) as f64,
        )
    };
    let mut found = Vec::from_iter(
        LIBRARY
            .rows
            .iter()
            .enumerate()
            .filter_map(|(index, row)| Some((index, distance(&row.name)?))),
    );
    found.sort_by(|a, b| a.1.total_cmp(&b.1));
    found
}
