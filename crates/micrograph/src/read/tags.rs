//! The tags of a TIFF or BigTIFF file, as raw bytes. Makers put text of any encoding in them.

use std::collections::HashSet;
use std::ops::Range;

use super::bytes::{self, ByteOrder, Number, Reader};
use super::decoded::ReadError;

pub(super) const WIDTH: u16 = 256;
pub(super) const HEIGHT: u16 = 257;
pub(super) const DESCRIPTION: u16 = 270;
/// The resolutions across and down.
pub(super) const RESOLUTIONS: [u16; 2] = [282, 283];
pub(super) const RESOLUTION_UNIT: u16 = 296;
/// A value of `RESOLUTION_UNIT`.
pub(super) const PER_CENTIMETRE: u64 = 3;

// The private tags of microscopes' makers.
pub(super) const OLYMPUS_SIS: u16 = 33_560;
pub(super) const ZEISS_SEM: u16 = 34_118;
pub(super) const FEI_SFEG: u16 = 34_680;
pub(super) const FEI_HELIOS: u16 = 34_682;
pub(super) const FEI_TITAN: u16 = 34_683;
pub(super) const TVIPS: u16 = 37_706;
pub(super) const TESCAN: u16 = 50_431;
pub(super) const GATAN_X_UNIT: u16 = 65_003;
pub(super) const GATAN_Y_UNIT: u16 = 65_004;
pub(super) const GATAN_X_SCALE: u16 = 65_009;
pub(super) const GATAN_Y_SCALE: u16 = 65_010;

/// The most pages that are read. A longer stack keeps its first ones.
const MAX_PAGES: usize = 10_000;
const MAX_TAGS: u64 = 1000;

#[derive(Clone, Copy)]
struct Layout {
    order: ByteOrder,
    /// The bytes of an offset: 4, or 8 in a BigTIFF.
    word: u64,
}

/// One page's tags.
pub(super) struct Directory {
    layout: Layout,
    offset: u64,
    entries: Vec<Entry>,
}

struct Entry {
    tag: u16,
    kind: u16,
    /// Where the entry itself is in the file, and where its value is.
    position: usize,
    value: Range<usize>,
}

/// A directory with the file that it points into.
#[derive(Clone, Copy)]
pub(super) struct Tags<'a> {
    directory: &'a Directory,
    pub file: &'a [u8],
}

/// The pages before any damage, of which there is at least one, and why the list ends early if it does.
pub(super) fn directories(bytes: &[u8]) -> Result<(Vec<Directory>, Option<ReadError>), ReadError> {
    let order = if bytes.starts_with(b"II") { ByteOrder::Little } else { ByteOrder::Big };
    let mut reader = Reader { bytes, position: 2, order };
    let is_big_tiff = reader.unsigned(2)? == 43;
    let word = if is_big_tiff { 8 } else { 4 };
    reader.position = word;
    let mut pages = Vec::new();
    let early_end = follow_links(reader, Layout { order, word }, &mut pages).err();
    if pages.is_empty() {
        return Err(early_end.unwrap_or_else(|| ReadError::damaged("it has no page")));
    }
    Ok((pages, early_end))
}

/// Adds pages until the last one or the first error. Each page ends in the offset of the next.
fn follow_links(
    mut reader: Reader<'_>,
    layout: Layout,
    pages: &mut Vec<Directory>,
) -> Result<(), ReadError> {
    let mut next = reader.unsigned(layout.word)?;
    let mut seen = HashSet::new();
    while next != 0 {
        if !seen.insert(next) {
            return Err(ReadError::damaged("its pages link to each other in a circle"));
        }
        if pages.len() == MAX_PAGES {
            return Err(ReadError::Unsupported(format!("more than {MAX_PAGES} pages")));
        }
        reader.position = next;
        let page = Directory::read(&mut reader, layout)?;
        // The `tiff` crate cannot decode a page whose link is cut off, so such a page does not count.
        next = reader.unsigned(layout.word)?;
        pages.push(page);
    }
    Ok(())
}

/// The numbers of a TIFF type, and how many of them make one value.
fn numbers_of(kind: u16) -> (Number, u64) {
    match kind {
        3 => (Number::Unsigned(2), 1),
        4 | 13 => (Number::Unsigned(4), 1),
        5 => (Number::Unsigned(4), 2),
        8 => (Number::Signed(2), 1),
        9 => (Number::Signed(4), 1),
        10 => (Number::Signed(4), 2),
        11 => (Number::Float(4), 1),
        12 => (Number::Float(8), 1),
        16..=18 => (Number::Unsigned(8), 1),
        _ => (Number::Unsigned(1), 1),
    }
}

impl Directory {
    fn read(reader: &mut Reader<'_>, layout: Layout) -> Result<Self, ReadError> {
        let offset = reader.position;
        let word = layout.word;
        let count = reader.unsigned(if word == 8 { 8 } else { 2 })?;
        if count > MAX_TAGS {
            return Err(ReadError::damaged("its list of tags makes no sense"));
        }
        let mut entries = Vec::new();
        for _ in 0..count {
            let position = reader.position as usize;
            let tag = reader.unsigned(2)? as u16;
            let kind = reader.unsigned(2)? as u16;
            let (number, parts) = numbers_of(kind);
            let size = reader.unsigned(word)?.saturating_mul(parts * number.size() as u64);
            let inline = reader.position;
            let pointed = reader.unsigned(word)?;
            let start = if size > word { pointed } else { inline };
            // A value beyond the file's end is left out. If it is needed, its lack is reported.
            if start.saturating_add(size) <= reader.bytes.len() as u64 {
                let value = start as usize..(start + size) as usize;
                entries.push(Entry { tag, kind, position, value });
            } else {
                log::debug!("the value of TIFF tag {tag} lies beyond the file's end");
            }
        }
        Ok(Self { layout, offset, entries })
    }

    pub fn tags<'a>(&'a self, file: &'a [u8]) -> Tags<'a> {
        Tags { directory: self, file }
    }

    pub fn order(&self) -> ByteOrder {
        self.layout.order
    }

    fn entry(&self, tag: u16) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.tag == tag)
    }

    /// Makes this the first page of the file's bytes in memory.
    pub fn put_first(&self, bytes: &mut [u8]) {
        let word = self.layout.word as usize;
        self.order().write(self.offset, &mut bytes[word..2 * word]);
    }

    /// Gives a tag that the page has one new number, in the same bytes.
    pub fn overwrite(&self, bytes: &mut [u8], tag: u16, value: u64) {
        let Some(entry) = self.entry(tag) else { return };
        let word = self.layout.word as usize;
        let order = self.order();
        const SHORT: u64 = 3;
        const LONG: u64 = 4;
        let (kind, size) = if value > u16::MAX.into() { (LONG, 4) } else { (SHORT, 2) };
        let entry = &mut bytes[entry.position + 2..][..2 + 2 * word];
        entry.fill(0);
        order.write(kind, &mut entry[..2]);
        order.write(1, &mut entry[2..][..word]);
        order.write(value, &mut entry[2 + word..][..size]);
    }
}

impl<'a> Tags<'a> {
    pub fn text(self, tag: u16) -> Option<String> {
        Some(bytes::text(&self.file[self.directory.entry(tag)?.value.clone()]))
    }

    /// The numbers of a tag, and none if it is missing.
    pub fn numbers(self, tag: u16) -> impl Iterator<Item = f64> + 'a {
        self.directory.entry(tag).into_iter().flat_map(move |entry| {
            let bytes = &self.file[entry.value.clone()];
            let (number, parts) = numbers_of(entry.kind);
            let at = move |index| number.at(bytes, index, self.directory.order());
            let count = bytes.len() / number.size() / parts as usize;
            (0..count).map(
                move |index| if parts == 2 { at(2 * index) / at(2 * index + 1) } else { at(index) },
            )
        })
    }

    pub fn number(self, tag: u16) -> Option<f64> {
        self.numbers(tag).next()
    }

    pub fn whole(self, tag: u16) -> Option<u64> {
        self.number(tag).map(|number| number as u64)
    }

    /// Where a maker's structure starts: in the tag's own bytes, or at the offset that is its one number.
    pub fn target(self, tag: u16) -> Option<u64> {
        let value = &self.directory.entry(tag)?.value;
        if value.len() > 8 { Some(value.start as u64) } else { self.whole(tag) }
    }

    pub fn size(self) -> Option<(u64, u64)> {
        self.whole(WIDTH).zip(self.whole(HEIGHT))
    }
}
