//! The picture's path and the marks on it, as text.

use std::path::Path;

use base::notation::{ValueError, fold, parse_number};
use micrograph::{Line, MAX_LINES, MAX_TIPS, Mask, PictureId};
use physics::model::Vec2;

use super::Source;
use crate::platform::files;
use crate::subject::Typed;

/// The limit of a typed coordinate, which lies beyond every picture.
const MAX_COORDINATE: f64 = 1e6;

impl Typed for Source {
    fn text(&self) -> String {
        match self {
            Self::None => "none".to_owned(),
            Self::Example => "example".to_owned(),
            Self::File(path) => match path.to_string_lossy() {
                name if matches!(fold(&name).as_str(), "none" | "example") => format!("./{name}"),
                name => name.into_owned(),
            },
        }
    }

    fn allowed(&self) -> String {
        "a path, example, or none".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = match fold(text).as_str() {
            "" | "none" => Self::None,
            "example" => Self::Example,
            // In TOML, a Windows path such as "C:\temp" holds a tab.
            _ if text.contains(char::is_control) && !files::exists(Path::new(text)) => {
                let expected = "a path; between double quotes, write / and not \\";
                return Err(ValueError::new(text, "has a control character", expected));
            }
            _ => Self::File(text.trim().into()),
        };
        Ok(())
    }
}

impl Typed for Option<PictureId> {
    fn text(&self) -> String {
        self.map_or("none".to_owned(), |id| format!("{:08x}-{}", id.checksum, id.page))
    }

    fn allowed(&self) -> String {
        "as the program writes it, or none".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        let read = |(checksum, page): (&str, &str)| {
            Some(PictureId {
                checksum: u32::from_str_radix(checksum, 16).ok()?,
                page: page.parse().ok()?,
            })
        };
        let id = text.trim().split_once('-').and_then(read);
        if id.is_none() && !is_nothing(text) {
            let expected = "a checksum and a page, such as 1f0c93ab-1, or none";
            return Err(ValueError::new(text, "names no picture", expected));
        }
        *self = id;
        Ok(())
    }
}

/// Tips.
impl Typed for Vec<Vec2> {
    fn text(&self) -> String {
        list_text(self.iter().map(|point| [point.x, point.y]))
    }

    fn allowed(&self) -> String {
        "X Y; X Y; …, or none".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        let points = text.split([';', '\n']).filter_map(|point| parse_point(point).transpose());
        let points: Self = points.collect::<Result<_, _>>()?;
        if points.len() > MAX_TIPS {
            return Err(ValueError::too_long(text, MAX_TIPS, "tips"));
        }
        *self = points;
        Ok(())
    }
}

impl Typed for Option<Vec2> {
    fn text(&self) -> String {
        list_text(self.iter().map(|point| [point.x, point.y]))
    }

    fn allowed(&self) -> String {
        "X Y, or none".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        *self = parse_point(text)?;
        Ok(())
    }
}

impl Typed for Vec<Line> {
    fn text(&self) -> String {
        list_text(self.iter().map(|Line([from, to])| [from.x, from.y, to.x, to.y]))
    }

    fn allowed(&self) -> String {
        "X Y X Y; X Y X Y; …, or none".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        let expected = "the two ends in pixels, such as “116 120 112 700”, with ; between lines";
        let lines = parse_list(text, "line", expected)?.into_iter();
        *self = lines.map(|[a, b, c, d]| Line([Vec2::new(a, b), Vec2::new(c, d)])).collect();
        Ok(())
    }
}

impl Typed for Vec<Mask> {
    fn text(&self) -> String {
        list_text(self.iter().map(|Mask { centre, radius }| [centre.x, centre.y, *radius]))
    }

    fn allowed(&self) -> String {
        "X Y RADIUS; X Y RADIUS; …, or none".to_owned()
    }

    fn set(&mut self, text: &str) -> Result<(), ValueError> {
        let expected =
            "a centre and a radius in pixels, such as “200 310 25”, with ; between masks";
        let masks: Vec<[f64; 3]> = parse_list(text, "mask", expected)?;
        if masks.iter().any(|[.., radius]| *radius < 0.0) {
            return Err(ValueError::new(text, "has a negative radius", expected));
        }
        *self = masks
            .into_iter()
            .map(|[x, y, radius]| Mask { centre: Vec2::new(x, y), radius })
            .collect();
        Ok(())
    }
}

fn list_text<const N: usize>(items: impl Iterator<Item = [f64; N]>) -> String {
    let items: Vec<_> =
        items.map(|numbers| numbers.map(|number| number.to_string()).join(" ")).collect();
    if items.is_empty() { "none".to_owned() } else { items.join("; ") }
}

fn is_nothing(text: &str) -> bool {
    matches!(fold(text).as_str(), "" | "none")
}

fn parse_list<const N: usize>(
    text: &str,
    name: &str,
    expected: &str,
) -> Result<Vec<[f64; N]>, ValueError> {
    let items: Vec<_> = text.split([';', '\n']).filter(|item| !is_nothing(item)).collect();
    if items.len() > MAX_LINES {
        return Err(ValueError::too_long(text, MAX_LINES, &format!("{name}s")));
    }
    let refusal = |item: &str| ValueError::new(item.trim(), &format!("is not a {name}"), expected);
    items.into_iter().map(|item| parse_numbers(item).ok_or_else(|| refusal(item))).collect()
}

fn parse_point(text: &str) -> Result<Option<Vec2>, ValueError> {
    let expected = "pixels right and down, such as “103 330”, with ; between points";
    match parse_numbers::<2>(text) {
        None if !is_nothing(text) => Err(ValueError::new(text, "is not a point", expected)),
        point => Ok(point.map(Vec2::from)),
    }
}

/// Reads `N` numbers, as in "1.5 2", "1,5 2", "(1.5, 2)" or "1.5,2". A TOML pair arrives as "1.5 to
/// 2".
fn parse_numbers<const N: usize>(text: &str) -> Option<[f64; N]> {
    let bare = text.replace(['(', ')', '[', ']'], " ").replace(" to ", " ");
    let words = bare.split_whitespace().map(|part| part.trim_matches(','));
    let mut parts: Vec<_> = words.filter(|part| !part.is_empty()).collect();
    // With too few numbers, the commas stand between them and are no decimal marks.
    if parts.len() < N {
        parts = parts.iter().flat_map(|part| part.split(',')).collect();
    }
    let number = |part: &str| parse_number(part).filter(|number| number.abs() < MAX_COORDINATE);
    parts.into_iter().map(number).collect::<Option<Vec<_>>>()?.try_into().ok()
}
