//! Gatan's DM3 and DM4 files: a tree of named tags, one of which holds the pixels.

use base::picture::Raster;

use super::bytes::{self, ByteOrder, Number, Reader};
use super::decoded::{Decoded, ReadError, Stated, checked_size};
use super::scale;

/// The deepest tree of tags that is read. Real trees are about ten deep.
const MAX_DEPTH: usize = 64;

/// The kinds of tag.
const GROUP: u64 = 20;
const DATA: u64 = 21;

/// The types of data that are not one number.
const STRUCT: u64 = 15;
const STRING: u64 = 18;
const ARRAY: u64 = 20;

/// The type of the items of a string.
const CHARACTER: u64 = 9;

enum Node<'a> {
    Group(Vec<(&'a [u8], Node<'a>)>),
    /// Bytes, with the type of their numbers if they are all of one.
    Data(&'a [u8], Option<Number>),
}

/// Reads the tree of tags. Its own numbers are big-endian words of 4 bytes in DM3, and of 8 in DM4.
struct Parser<'a> {
    reader: Reader<'a>,
    word: u64,
}

pub(super) fn decode(bytes: &[u8], page: usize) -> Result<Decoded, ReadError> {
    let mut reader = Reader { bytes, position: 0, order: ByteOrder::Big };
    let word = if reader.unsigned(4)? == 4 { 8 } else { 4 };
    reader.take(word)?;
    let order = if reader.unsigned(4)? == 1 { ByteOrder::Little } else { ByteOrder::Big };
    let root = Parser { reader, word }.read_group(0)?;

    let thumbnails =
        root.children("Thumbnails").filter_map(|entry| entry.find("ImageIndex")?.number(order));
    let thumbnails: Vec<_> = thumbnails.map(|index| index as usize).take(MAX_DEPTH).collect();
    let entries =
        root.children("ImageList").enumerate().filter(|(index, _)| !thumbnails.contains(index));
    let stacks: Vec<_> =
        entries.filter_map(|(_, entry)| Stack::of(entry.find("ImageData")?, order)).collect();
    let pages = stacks.iter().fold(0, |pages: usize, stack| pages.saturating_add(stack.slices));
    if pages == 0 {
        return Err(ReadError::Unsupported(
            "a spectrum or other data that is not a picture".to_owned(),
        ));
    }
    let mut slice = page.wrapping_sub(1);
    for stack in stacks {
        if slice < stack.slices {
            let raster = stack.raster(slice)?;
            let stated = stack.scale();
            return Ok(Decoded { raster, stated, pages, lost_pages: None });
        }
        slice -= stack.slices;
    }
    Err(ReadError::NoPage { page, pages })
}

/// One entry of the list of pictures.
struct Stack<'a> {
    node: &'a Node<'a>,
    order: ByteOrder,
    size: [u64; 2],
    slices: usize,
}

impl<'a> Stack<'a> {
    fn of(node: &'a Node<'a>, order: ByteOrder) -> Option<Self> {
        let mut sides = node.children("Dimensions").filter_map(|side| side.number(order));
        let size = [sides.next()? as u64, sides.next()? as u64];
        Some(Self { node, order, size, slices: sides.product::<f64>() as usize })
    }

    fn raster(&self, slice: usize) -> Result<Raster, ReadError> {
        const UNSIGNED_BYTE: u32 = 6;
        const SIGNED_BYTE: u32 = 9;
        const COLOUR: [u32; 2] = [8, 23];
        const COMPLEX: [u32; 5] = [3, 5, 13, 27, 28];
        let (width, height) = checked_size(self.size[0], self.size[1])?;
        let kind = self.node.find("DataType").and_then(|kind| kind.number(self.order));
        let kind = kind.map_or(0, |kind| kind as u32);
        if COMPLEX.contains(&kind) {
            return Err(ReadError::Unsupported("complex numbers".to_owned()));
        }
        let missing = || ReadError::damaged("its pixels are missing");
        let Some(&Node::Data(data, stored_as)) = self.node.find("Data") else {
            return Err(missing());
        };
        let number = match kind {
            // Bytes are stored as one type, whether they have a sign or not.
            UNSIGNED_BYTE => Number::Unsigned(1),
            SIGNED_BYTE => Number::Signed(1),
            _ if COLOUR.contains(&kind) => Number::Unsigned(4),
            _ => stored_as.ok_or_else(missing)?,
        };
        let size = (width * height * number.size()) as u64;
        let data =
            Reader { bytes: data, position: size.saturating_mul(slice as u64), order: self.order }
                .take(size)?;
        let value = |at| number.at(data, at, self.order);
        if COLOUR.contains(&kind) {
            let colour = |at| [16, 8, 0].map(|shift| f64::from((value(at) as u32 >> shift) as u8));
            Ok(Raster::coloured(width, height, colour))
        } else {
            Ok(Raster::quantised(width, height, value))
        }
    }

    fn scale(&self) -> Option<Stated> {
        let axes: Vec<_> = self.node.find("Calibrations")?.children("Dimension").collect();
        let [x, y] = [axes.first()?, axes.get(1)?];
        let [unit, other] =
            [x, y].map(|axis| axis.find("Units").map(|units| units.text(self.order)));
        let sizes = [x, y].map(|axis| axis.find("Scale")?.number(self.order));
        Some(scale::stated_apart("Gatan's calibration", sizes, [&unit?, &other?]))
    }
}

impl<'a> Node<'a> {
    fn entries(&self) -> &[(&'a [u8], Self)] {
        if let Self::Group(entries) = self { entries } else { &[] }
    }

    fn find(&self, name: &str) -> Option<&Self> {
        self.entries().iter().find(|(own, _)| *own == name.as_bytes()).map(|(_, node)| node)
    }

    fn children(&self, name: &str) -> impl Iterator<Item = &Self> + use<'_, 'a> {
        self.find(name).into_iter().flat_map(Self::entries).map(|(_, node)| node)
    }

    fn number(&self, order: ByteOrder) -> Option<f64> {
        let Self::Data(data, Some(number)) = self else { return None };
        (data.len() >= number.size()).then(|| number.at(data, 0, order))
    }

    fn text(&self, order: ByteOrder) -> String {
        match self {
            Self::Data(data, Some(Number::Unsigned(2))) => {
                let units: Vec<_> =
                    data.chunks_exact(2).map(|unit| order.unsigned(unit) as u16).collect();
                String::from_utf16_lossy(&units)
            }
            Self::Data(data, _) => bytes::text(data),
            Self::Group(_) => String::new(),
        }
    }
}

impl<'a> Parser<'a> {
    fn read_group(&mut self, depth: usize) -> Result<Node<'a>, ReadError> {
        if depth > MAX_DEPTH {
            return Err(senseless());
        }
        // Whether it is sorted, and whether it is open in the editor.
        self.reader.take(2)?;
        let mut entries = Vec::new();
        for _ in 0..self.reader.unsigned(self.word)? {
            let kind = self.reader.unsigned(1)?;
            let length = self.reader.unsigned(2)?;
            let name = self.reader.take(length)?;
            // DM4 also states the tag's size.
            if self.word == 8 {
                self.reader.take(8)?;
            }
            let node = match kind {
                GROUP => self.read_group(depth + 1)?,
                DATA => self.read_data()?,
                _ => return Err(senseless()),
            };
            entries.push((name, node));
        }
        Ok(Node::Group(entries))
    }

    fn read_data(&mut self) -> Result<Node<'a>, ReadError> {
        if self.reader.take(4)? != b"%%%%" {
            return Err(senseless());
        }
        let count = self.reader.unsigned(self.word)?;
        let kind =
            (0..count).map(|_| self.reader.unsigned(self.word)).collect::<Result<Vec<_>, _>>()?;
        let (item, count) = match &kind[..] {
            [ARRAY, item @ .., count] => (item, *count),
            [STRING, count] => (&[CHARACTER][..], *count),
            item => (item, 1),
        };
        let (size, number) = match item {
            [STRUCT, _, _, fields @ ..] => {
                let sizes =
                    fields.iter().skip(1).step_by(2).map(|&kind| Some(number_of(kind)?.size()));
                (sizes.sum::<Option<usize>>(), None)
            }
            &[kind] => (number_of(kind).map(Number::size), number_of(kind)),
            _ => (None, None),
        };
        let size = size.ok_or_else(senseless)? as u64;
        Ok(Node::Data(self.reader.take(count.saturating_mul(size))?, number))
    }
}

fn number_of(kind: u64) -> Option<Number> {
    Some(match kind {
        2 => Number::Signed(2),
        3 => Number::Signed(4),
        4 => Number::Unsigned(2),
        5 => Number::Unsigned(4),
        6 => Number::Float(4),
        7 => Number::Float(8),
        8..=10 => Number::Unsigned(1),
        11 => Number::Signed(8),
        12 => Number::Unsigned(8),
        _ => return None,
    })
}

fn senseless() -> ReadError {
    ReadError::damaged("its tags make no sense")
}
