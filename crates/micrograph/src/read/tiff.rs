//! The pixels of a TIFF file.
//!
//! The `tiff` crate undoes the compression. It refuses palettes, some white-is-zero pictures and
//! depths such as 12 bits, so it is told that those are plain greys or bytes, and the rest is done here.

use std::io::Cursor;

use base::picture::{Raster, luma};
use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::{ColorType, TiffError};

use super::bytes::{ByteOrder, Number};
use super::decoded::{Decoded, LostPages, ReadError, check_memory, checked_size};
use super::tags::{Directory, HEIGHT, Tags, WIDTH, directories};
use super::{makers, palette, scale};

const SUBFILE_TYPE: u16 = 254;
const BITS: u16 = 258;
const COMPRESSION: u16 = 259;
const PHOTOMETRIC: u16 = 262;
const FILL_ORDER: u16 = 266;
/// For strips and for tiles, the tags of their offsets and of their lengths.
const STRIPS: [u16; 2] = [273, 279];
const TILES: [u16; 2] = [324, 325];
const ORIENTATION: u16 = 274;
const SAMPLES: u16 = 277;
const PLANAR: u16 = 284;
const PREDICTOR: u16 = 317;
const PALETTE: u16 = 320;
const TILE_WIDTH: u16 = 322;
const TILE_HEIGHT: u16 = 323;
const SAMPLE_FORMAT: u16 = 339;

// Values of `COMPRESSION`, `FILL_ORDER` and `PLANAR`.
const UNCOMPRESSED: u64 = 1;
const OLD_JPEG: u64 = 6;
const JPEG: u64 = 7;
const LOWEST_BIT_FIRST: u64 = 2;
const SEPARATE_PLANES: u64 = 2;

// Values of `PHOTOMETRIC`.
const WHITE_IS_ZERO: u64 = 0;
const BLACK_IS_ZERO: u64 = 1;
const BY_PALETTE: u64 = 3;

/// The formats of samples that are whole numbers.
const UNSIGNED: u64 = 1;
const SIGNED: u64 = 2;

/// The most bytes in a pixel: four samples of 64 bits.
const MAX_PIXEL_DEPTH: usize = 32;

pub(super) fn decode(mut bytes: Vec<u8>, page: usize) -> Result<Decoded, ReadError> {
    let (all, mut early_end) = directories(&bytes)?;
    let is_thumbnail =
        |page: &Directory| page.tags(&bytes).whole(SUBFILE_TYPE).is_some_and(|kind| kind & 1 == 1);
    let keeps_all = all.iter().all(is_thumbnail);
    let shown: Vec<_> = (0..all.len()).filter(|&at| keeps_all || !is_thumbnail(&all[at])).collect();
    let run = if all.len() == 1 { Run::of(all[0].tags(&bytes)) } else { None };
    let pages = run.as_ref().map_or(shown.len(), |run| run.present);
    if run.as_ref().is_some_and(|run| run.present < run.stated) {
        early_end = Some(ReadError::cut_off());
    } else if run.is_some() {
        // Every picture is there, whatever became of the other pages' tags.
        early_end = None;
    }
    let lost_pages = early_end.map(|reason| match pages {
        1 => LostPages::AfterFirst(reason.into()),
        _ => LostPages::After(reason.into(), pages),
    });
    if !(1..=pages).contains(&page) {
        return Err(lost_pages.map_or(ReadError::NoPage { page, pages }, ReadError::PageIsLost));
    }
    let index = match &run {
        Some(run) => {
            run.bring_forward(&mut bytes, page);
            0
        }
        None => shown[page - 1],
    };
    let mut stated = makers::of_page(&all, index, &bytes);
    let orientation = all[index].tags(&bytes).whole(ORIENTATION).unwrap_or(1);
    if (3..=8).contains(&orientation)
        && let Some(stated) = &mut stated
    {
        // The data bar is no longer at the bottom.
        stated.specimen_rows = None;
    }
    let raster = turned(decode_pixels(bytes, &all[index])?, orientation);
    Ok(Decoded { raster, stated, pages, lost_pages })
}

/// An ImageJ stack with tags for its first picture only. The others follow that one, uncompressed.
struct Run {
    start: usize,
    /// The bytes of one picture.
    length: usize,
    /// How many pictures the description names, and how many the file has room for.
    stated: usize,
    present: usize,
}

impl Run {
    fn of(tags: Tags<'_>) -> Option<Self> {
        let stated = scale::number(&makers::imagej_description(tags)?, "images")? as usize;
        let (width, height) = tags.size()?;
        let start = tags.whole(STRIPS[0])?;
        let bits = tags.whole(BITS)?.checked_mul(tags.whole(SAMPLES).unwrap_or(1))?;
        let length = width.checked_mul(bits)?.div_ceil(8).checked_mul(height)?;
        let room = (tags.file.len() as u64).checked_sub(start)?.checked_div(length)? as usize;
        let present = room.min(stated);
        (present > 0 && stated > 1 && is_uncompressed(tags)).then_some(Self {
            start: start as usize,
            length: length as usize,
            stated,
            present,
        })
    }

    /// Copies a page's pixels to where the tags point.
    fn bring_forward(&self, bytes: &mut [u8], page: usize) {
        let from = self.start + (page - 1) * self.length;
        bytes.copy_within(from..from + self.length, self.start);
    }
}

fn is_uncompressed(tags: Tags<'_>) -> bool {
    tags.whole(COMPRESSION).unwrap_or(UNCOMPRESSED) == UNCOMPRESSED
}

/// The raster as it is meant to be seen. Orientations 2 to 8 are the square's mirrorings and turns,
/// numbered as in EXIF.
fn turned(raster: Raster, orientation: u64) -> Raster {
    if !(2..=8).contains(&orientation) {
        return raster;
    }
    let columns = raster.width;
    let rows = raster.height;
    let is_swapped = orientation >= 5;
    let (width, height) = if is_swapped { (rows, columns) } else { (columns, rows) };
    let origin = |at: usize| {
        let (x, y) = if is_swapped { (at / width, at % width) } else { (at % width, at / width) };
        let x = if matches!(orientation, 2 | 3 | 7 | 8) { columns - 1 - x } else { x };
        let y = if matches!(orientation, 3 | 4 | 6 | 7) { rows - 1 - y } else { y };
        y * columns + x
    };
    raster.rearranged([width, height], origin)
}

/// Reverses each byte of a page that stores the lowest bit first. That order applies after any
/// compression but JPEG.
fn restore_bit_order(bytes: &mut [u8], directory: &Directory) {
    let tags = directory.tags(bytes);
    if tags.whole(FILL_ORDER) != Some(LOWEST_BIT_FIRST)
        || matches!(tags.whole(COMPRESSION), Some(OLD_JPEG | JPEG))
    {
        return;
    }
    let mut chunks = Vec::new();
    for [starts, sizes] in [STRIPS, TILES] {
        for (start, size) in tags.numbers(starts).zip(tags.numbers(sizes)) {
            chunks.push((start as usize, (start + size) as usize));
        }
    }
    // Chunks may share their bytes, which must be reversed only once.
    chunks.sort_unstable();
    let mut done = 0;
    for (start, end) in chunks {
        let fresh = bytes.get_mut(start.max(done)..end).unwrap_or_default();
        for byte in fresh {
            *byte = byte.reverse_bits();
        }
        done = done.max(end);
    }
}

fn decode_pixels(mut bytes: Vec<u8>, directory: &Directory) -> Result<Raster, ReadError> {
    let tags = directory.tags(&bytes);
    let (width, height) = tags.size().ok_or_else(|| ReadError::damaged("it states no size"))?;
    let (width, height) = checked_size(width, height)?;
    let [bits, samples, predictor, format] =
        [BITS, SAMPLES, PREDICTOR, SAMPLE_FORMAT].map(|tag| tags.whole(tag).unwrap_or(1));
    let photometric = tags.whole(PHOTOMETRIC);
    let tile_width = tags.whole(TILE_WIDTH).unwrap_or(0);
    let palette: Vec<_> = tags.numbers(PALETTE).take(3 << 16).collect();
    if !(1..=64).contains(&bits) {
        return Err(ReadError::Unsupported(format!("samples of {bits} bits")));
    }
    let unfilled = || ReadError::damaged("its pixels do not fill its stated size");
    let row_bytes = |pixels: u64| pixels.saturating_mul(bits).div_ceil(8);

    // The crate panics on the last row of tiles in all planes but the first, unless that row is full.
    let tile_height = tags
        .whole(TILE_HEIGHT)
        .filter(|&rows| rows > 0 && tags.whole(PLANAR) == Some(SEPARATE_PLANES));
    let stored_rows =
        tile_height.map_or(height as u64, |rows| (height as u64).next_multiple_of(rows));
    let (_, stored_rows) = checked_size(width as u64, stored_rows)?;
    let decoded_bytes =
        row_bytes(width as u64).saturating_mul(samples).saturating_mul(stored_rows as u64);
    if is_uncompressed(tags) && decoded_bytes / 2 > bytes.len() as u64 {
        return Err(unfilled());
    }
    check_memory(width * height, decoded_bytes)?;

    restore_bit_order(&mut bytes, directory);
    if stored_rows != height {
        directory.overwrite(&mut bytes, HEIGHT, stored_rows as u64);
    }
    directory.put_first(&mut bytes);
    if matches!(photometric, Some(WHITE_IS_ZERO | BY_PALETTE)) {
        directory.overwrite(&mut bytes, PHOTOMETRIC, BLACK_IS_ZERO);
    }
    let is_packed = !matches!(bits, 8 | 16 | 32 | 64);
    if is_packed && (samples != 1 || predictor != 1 || format > SIGNED || bits > 32) {
        return Err(ReadError::Unsupported(format!(
            "colours, floats or a predictor with {bits} bits"
        )));
    }
    if is_packed && bits > 8 {
        directory.overwrite(&mut bytes, WIDTH, row_bytes(width as u64));
        directory.overwrite(&mut bytes, TILE_WIDTH, row_bytes(tile_width));
        directory.overwrite(&mut bytes, BITS, 8);
    }
    let samples = Samples::decompress(&bytes, width * stored_rows)?;
    drop(bytes);
    let channels = usize::from(samples.colour.num_samples());
    let row_length = if is_packed {
        row_bytes(width as u64) as usize
    } else {
        width * channels * samples.number.size()
    };
    // If a tag is given twice, the crate may have taken the other value.
    if samples.bytes.len() < row_length * height {
        return Err(unfilled());
    }

    let value = |at: usize| {
        if is_packed {
            let row = &samples.bytes[at / width * row_length..];
            unpack(row, at % width, bits as usize, format, directory.order())
        } else {
            samples.grey(at)
        }
    };
    let white = if format == UNSIGNED { 2_f64.powi(bits as i32) - 1.0 } else { 0.0 };
    let colours = palette.len() / 3;
    Ok(match photometric {
        Some(WHITE_IS_ZERO) => Raster::quantised(width, height, |at| white - value(at)),
        Some(BY_PALETTE) if colours == 0 => {
            return Err(ReadError::damaged("its palette is missing"));
        }
        Some(BY_PALETTE) => {
            let colour =
                |index| [0, 1, 2].map(|channel| palette[channel * colours + index] / 65_535.0);
            let colours: Vec<_> = (0..colours).map(colour).collect();
            palette::raster([width, height], &colours, 65_535.0, |at| value(at) as usize)
        }
        _ if matches!(samples.colour, ColorType::RGB(_) | ColorType::RGBA(_)) => {
            Raster::coloured(width, height, |at| {
                [0, 1, 2].map(|channel| samples.sample(at, channel))
            })
        }
        _ => Raster::quantised(width, height, value),
    })
}

/// A page's samples, in this machine's byte order.
struct Samples {
    bytes: Vec<u8>,
    number: Number,
    colour: ColorType,
    /// How many samples lie from one pixel to the next, and from one channel to the next.
    strides: [usize; 2],
}

impl Samples {
    fn decompress(file: &[u8], pixels: usize) -> Result<Self, ReadError> {
        let mut limits = Limits::default();
        limits.decoding_buffer_size =
            limits.decoding_buffer_size.max(MAX_PIXEL_DEPTH.saturating_mul(pixels));
        limits.intermediate_buffer_size = limits.decoding_buffer_size;
        let mut decoder = Decoder::new(Cursor::new(file))?.with_limits(limits);
        let colour = decoder.colortype()?;
        let mut result = DecodingResult::U8(Vec::new());
        let planes = decoder.read_image_to_buffer(&mut result)?.planes;
        let size = usize::from(colour.bit_depth().div_ceil(8));
        if let DecodingResult::F16(halves) = &result {
            result = DecodingResult::F32(halves.iter().map(|half| half.to_f32()).collect());
        }
        let number = match result {
            DecodingResult::F32(_) => Number::Float(4),
            DecodingResult::F64(_) => Number::Float(8),
            DecodingResult::I8(_)
            | DecodingResult::I16(_)
            | DecodingResult::I32(_)
            | DecodingResult::I64(_) => Number::Signed(size),
            _ => Number::Unsigned(size),
        };
        let bytes = match result {
            DecodingResult::U8(bytes) => bytes,
            mut other => other.as_buffer(0).as_bytes().to_vec(),
        };
        let strides = if planes > 1 { [1, pixels] } else { [colour.num_samples().into(), 1] };
        Ok(Self { bytes, number, colour, strides })
    }

    fn sample(&self, pixel: usize, channel: usize) -> f64 {
        const ORDER: ByteOrder =
            if cfg!(target_endian = "big") { ByteOrder::Big } else { ByteOrder::Little };
        self.number.at(&self.bytes, pixel * self.strides[0] + channel * self.strides[1], ORDER)
    }

    fn grey(&self, pixel: usize) -> f64 {
        let sample = |channel| self.sample(pixel, channel);
        match self.colour {
            ColorType::RGB(_) | ColorType::RGBA(_) => luma([0, 1, 2].map(sample)),
            ColorType::CMYK(bits) | ColorType::CMYKA(bits) => {
                let full = 2_f64.powi(bits.into()) - 1.0;
                (full - luma([0, 1, 2].map(sample))) * (1.0 - sample(3) / full)
            }
            _ => sample(0),
        }
    }
}

/// One sample of a row whose bits run on from the highest. Only whole bytes have a byte order.
fn unpack(row: &[u8], index: usize, bits: usize, format: u64, order: ByteOrder) -> f64 {
    let (start, end) = (index * bits, (index + 1) * bits);
    let order = if bits.is_multiple_of(8) { order } else { ByteOrder::Big };
    let raised = order.unsigned(&row[start / 8..end.div_ceil(8)])
        >> (end.next_multiple_of(8) - end)
        << (64 - bits);
    if format == SIGNED {
        (raised as i64 >> (64 - bits)) as f64
    } else {
        (raised >> (64 - bits)) as f64
    }
}

impl From<TiffError> for ReadError {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::UnsupportedError(what) => Self::Unsupported(what.to_string()),
            TiffError::IoError(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
                Self::cut_off()
            }
            other => Self::damaged(other),
        }
    }
}
