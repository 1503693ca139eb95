//! Which column of a spreadsheet holds what.

use super::quotation::Unit;
use crate::notation::{Choice, ValueError, choice};

choice! {
    /// The label of each lists the headings that mean it, as [`Heading`] spells them.
    pub(crate) enum Role {
        Parent = ("parent", "a0 ao parent ac ab2 aaustenite aparent acubic austenitea parenta"),
        A = ("a", "a am amartensite martensitea"),
        B = ("b", "b bm bmartensite martensiteb"),
        C = ("c", "c cm cmartensite martensitec"),
        Ratio = ("c/a", "c/a"),
        Alpha = ("alpha", "alpha α"),
        Beta = ("beta", "beta β ß"),
        Gamma = ("gamma", "gamma γ"),
        Cell = ("cell", "cell"),
        Name = ("name", "name alloy composition sample specimen formula"),
        Hysteresis = ("hysteresis", "hysteresis thermalhysteresis"),
        Reference = ("reference", "reference ref ref1 doi source"),
        Ms = ("ms", "ms mₛ msk msc ms°c"),
        Mf = ("mf", "mf mfk mfc mf°c"),
        As = ("as", "as aₛ ask asc as°c"),
        Af = ("af", "af afk afc af°c"),
        Heat = ("latent-heat", "latentheat enthalpy enthalpyavg enthalphyavg"),
        Density = ("density", "density densityreported"),
    }
}

const MOST_PAIRS: usize = 50;

/// The headings that the user has named for some roles.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct ColumnNames(Vec<(Role, String)>);

impl ColumnNames {
    pub const ALLOWED: &str = "pairs such as “parent = a_B2; beta = angle”";

    pub fn parse(text: &str) -> Result<Self, ValueError> {
        let pair = |pair: &str| {
            let (role, heading) = pair
                .split_once('=')
                .ok_or_else(|| ValueError::new(pair, "has no =", Self::ALLOWED))?;
            let role = if role.trim() == "a0" { Role::Parent } else { Role::parse(role)? };
            Ok((role, heading.trim().replace(char::is_control, " ")))
        };
        // A heading may have a comma in it, so commas separate pairs only if nothing else does.
        let separator = if text.contains(';') || text.matches('=').count() < 2 { ';' } else { ',' };
        if text.matches('=').count() > MOST_PAIRS {
            return Err(ValueError::too_long(text, MOST_PAIRS, "pairs"));
        }
        text.split(separator)
            .filter(|pair| !pair.trim().is_empty())
            .map(pair)
            .collect::<Result<_, _>>()
            .map(Self)
    }
}

impl std::fmt::Display for ColumnNames {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(
            &Vec::from_iter(
                self.0.iter().map(|(role, heading)| format!("{} = {heading}", role.word())),
            )
            .join("; "),
        )
    }
}

/// A heading such as “a₀ (nm)”, taken apart.
struct Heading {
    /// In lower case, with only letters and digits.
    name: String,
    unit: Option<Unit>,
    /// Whether it is spelled as a chemical element, as “B” and “C” are.
    is_element: bool,
}

impl Heading {
    fn read(text: &str) -> Self {
        let lower = text.trim().to_lowercase().replace('₀', "0");
        if lower.replace(' ', "") == "c/a" {
            return Self { name: "c/a".to_owned(), unit: None, is_element: false };
        }
        let words = |text: &str| {
            Vec::from_iter(
                text.split(|c: char| !c.is_alphanumeric() && c != '°')
                    .filter(|word| !word.is_empty())
                    .map(String::from),
            )
        };
        let (name, remark) = lower.split_once(['(', '（', '[', '/', ',']).unwrap_or((&lower, ""));
        let (mut name, remark) = (words(name), words(remark));
        let mut unit = remark.iter().find_map(|word| Unit::named(word));
        if let [_, .., last] = &name[..]
            && let Some(own) = Unit::named(last)
                .filter(|_| !["parent", "austenite", "martensite"].contains(&&*name[0]))
        {
            unit = Some(own);
            name.pop();
        }
        let is_austenite =
            remark.iter().any(|word| ["b2", "austenite", "parent"].contains(&word.as_str()));
        let name = name.concat().trim_end_matches('°').to_owned()
            + if is_austenite && name == ["a"] { "0" } else { "" };
        Self { name, unit, is_element: ["B", "C"].contains(&text.trim()) }
    }
}

/// The unit that the heading of a temperature or a heat names, if it is not the usual one.
fn unit_of_measurement(role: Role, heading: &str) -> &'static str {
    let lower = heading.to_lowercase();
    let has = |parts: &[&str]| parts.iter().any(|part| lower.replace(' ', "").contains(part));
    let has_word = |words: &[&str]| {
        lower.split(|c: char| !c.is_alphabetic()).any(|word| words.contains(&word))
    };
    match role {
        Role::Ms | Role::Mf | Role::As | Role::Af if has_word(&["k", "kelvin"]) => "K",
        Role::Ms | Role::Mf | Role::As | Role::Af if has(&["°f", "(f)"]) => "°F",
        Role::Heat if has(&["mol"]) => "per mole",
        Role::Heat if has(&["cal/"]) => "cal",
        Role::Heat if has(&["j/g", "kj/kg", "jg-1", "j_g"]) => "J/g",
        Role::Heat if has(&["j/kg"]) => "J/kg",
        Role::Density if has(&["kg/m"]) => "kg/m³",
        _ => "",
    }
}

/// The column of each role that a sheet has, and the unit in its heading.
pub(super) struct Columns {
    roles: Vec<(Role, usize, Option<Unit>)>,
    header: Vec<String>,
    /// A sentence on each column that was chosen among several.
    pub doubts: Vec<String>,
}

impl Columns {
    /// An error is the end of a sentence about the file.
    pub fn find(header: &[String], names: &ColumnNames) -> Result<Self, String> {
        let headings = Vec::from_iter(header.iter().map(|text| Heading::read(text)));
        let mut found = Self { roles: Vec::new(), header: header.to_vec(), doubts: Vec::new() };
        for (role, wanted) in &names.0 {
            let position =
                |is_it: &dyn Fn(&str) -> bool| header.iter().position(|text| is_it(text.trim()));
            let index = position(&|text| text == wanted)
                .or(position(&|text| text.to_lowercase() == wanted.to_lowercase()));
            let index = index.ok_or_else(|| format!("has no column “{wanted}”"))?;
            found.roles.push((*role, index, headings[index].unit));
        }
        for &role in Role::ALL {
            let is_free = |index: &usize| {
                found.get(role).is_none() && found.roles.iter().all(|known| known.1 != *index)
            };
            let called = |name: &str| {
                Vec::from_iter(
                    (0..header.len()).filter(is_free).filter(|&index| headings[index].name == name),
                )
            };
            let mut fitting = role
                .label()
                .split(' ')
                .map(called)
                .find(|fitting| !fitting.is_empty())
                .unwrap_or_default();
            // A column of boron or carbon is no edge, unless the sheet writes a in capitals too.
            let has_capitals =
                found.get(Role::A).is_some_and(|(index, _)| header[index].trim() == "A");
            fitting.retain(|&index| has_capitals || !headings[index].is_element);
            // A heat per volume needs no density.
            let is_per_mass = |&index: &usize| unit_of_measurement(role, &header[index]) == "J/g";
            if !fitting.iter().all(is_per_mass) {
                fitting.retain(|index| !is_per_mass(index));
            }
            if let [first, second, ..] = fitting[..] {
                let [first, second] = [first, second]
                    .map(|index| format!("“{}” (column {})", header[index], index + 1));
                let both = format!("has both {first} and {second} for {}", role.word());
                match role {
                    Role::Name | Role::Reference => {}
                    Role::Hysteresis => {
                        found.doubts.push(format!("The table {both}, and a chart uses the first."))
                    }
                    Role::Ms | Role::Mf | Role::As | Role::Af | Role::Heat | Role::Density => {
                        found.doubts.push(format!("The table {both}, and the first is used."))
                    }
                    _ => return Err(format!("{both}; rename one")),
                }
            }
            found.roles.extend(fitting.first().map(|&index| (role, index, headings[index].unit)));
        }
        match (found.get(Role::Parent), found.get(Role::A).or(found.get(Role::Cell))) {
            (None, _) => Err("has no column for the austenite's edge, such as “a0”".to_owned()),
            (_, None) => Err("has no column for the martensite's edge “a”".to_owned()),
            _ => Ok(found),
        }
    }

    /// The unit that a bare number in this role's column has, if it is not the usual one.
    pub fn unit_of_measurement(&self, role: Role) -> &'static str {
        self.get(role).map_or("", |(index, _)| unit_of_measurement(role, &self.header[index]))
    }

    pub fn get(&self, role: Role) -> Option<(usize, Option<Unit>)> {
        self.roles.iter().find(|known| known.0 == role).map(|known| (known.1, known.2))
    }
}
