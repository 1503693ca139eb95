//! The pixels of a TIFF file.
//!
//! The `tiff` crate undoes the compression. It refuses palettes, some white-is-zero pictures and
//! depths such as 12 bits, so it is told that those are plain greys or bytes, and the rest is done here.

use std::io::Cursor;

use tiff::decoder::{Decoder, DecodingResult, Limits};
use tiff::{ColorType, TiffError};

use super::bytes::{Number, Order};
use super::decoded::{Decoded, ReadError, checked_size, luma, page_of};
use super::scale;
use super::tags::{Directory, Tags, directories};
use crate::micrograph::picture::Raster;

const SUBFILE_TYPE: u16 = 254;
const WIDTH: u16 = 256;
const BITS: u16 = 258;
const PHOTOMETRIC: u16 = 262;
const SAMPLES: u16 = 277;
const PREDICTOR: u16 = 317;
const PALETTE: u16 = 320;
const TILE_WIDTH: u16 = 322;
const SAMPLE_FORMAT: u16 = 339;

const WHITE_IS_ZERO: u64 = 0;
const BLACK_IS_ZERO: u64 = 1;
const BY_PALETTE: u64 = 3;

/// The most bytes in a pixel: four samples of 64 bits.
const DEEPEST_PIXEL: usize = 32;

pub(super) fn decode(bytes: Vec<u8>, page: usize) -> Result<Decoded, ReadError> {
    let mut pages = directories(&bytes)?;
    let is_thumbnail =
        |page: &Directory| Tags(page, &bytes).whole(SUBFILE_TYPE).is_some_and(|kind| kind & 1 == 1);
    if !pages.iter().all(is_thumbnail) {
        pages.retain(|page| !is_thumbnail(page));
    }
    let directory = page_of(&pages, page)?;
    let tags = Tags(directory, &bytes);
    // In a stack, often only the first page has the scale.
    let first = Some(Tags(&pages[0], &bytes)).filter(|first| first.size() == tags.size());
    let stated = scale::of_tiff(tags).or_else(|| scale::of_tiff(first?));
    Ok(Decoded { raster: pixels(bytes, directory)?, stated, pages: pages.len() })
}

fn pixels(mut bytes: Vec<u8>, directory: &Directory) -> Result<Raster, ReadError> {
    let tags = Tags(directory, &bytes);
    let (width, height) = tags.size().ok_or_else(|| ReadError::damaged("it states no size"))?;
    let (width, height) = checked_size(width, height)?;
    let [bits, samples, predictor, format] =
        [BITS, SAMPLES, PREDICTOR, SAMPLE_FORMAT].map(|tag| tags.whole(tag).unwrap_or(1));
    let (photometric, tile_width) = (tags.whole(PHOTOMETRIC), tags.whole(TILE_WIDTH).unwrap_or(0));
    let palette: Vec<_> = tags.numbers(PALETTE).take(3 << 16).collect();
    if !(1..=64).contains(&bits) {
        return Err(ReadError::Unsupported(format!("samples of {bits} bits")));
    }
    let row_bytes = |pixels: u64| pixels.saturating_mul(bits).div_ceil(8);

    directory.put_first(&mut bytes);
    if matches!(photometric, Some(WHITE_IS_ZERO | BY_PALETTE)) {
        directory.overwrite(&mut bytes, PHOTOMETRIC, BLACK_IS_ZERO);
    }
    let is_packed = !matches!(bits, 8 | 16 | 32 | 64);
    if is_packed && (samples != 1 || predictor != 1 || format > 2 || bits > 32) {
        return Err(ReadError::Unsupported(format!(
            "colours, floats or a predictor with {bits} bits"
        )));
    }
    if is_packed && bits > 8 {
        for (tag, value) in
            [(WIDTH, row_bytes(width as u64)), (TILE_WIDTH, row_bytes(tile_width)), (BITS, 8)]
        {
            directory.overwrite(&mut bytes, tag, value);
        }
    }
    let samples = Samples::decompress(&bytes, width * height)?;
    drop(bytes);
    let channels = usize::from(samples.colour.num_samples());
    let row_length = match is_packed {
        true => row_bytes(width as u64) as usize,
        false => width * channels * samples.number.size(),
    };
    // Of a tag that is given twice, the crate may have taken the other.
    if samples.bytes.len() < row_length * height {
        return Err(ReadError::damaged("its pixels do not fill its stated size"));
    }

    let value = |at: usize| match is_packed {
        true => {
            let row = &samples.bytes[at / width * row_bytes(width as u64) as usize..];
            unpack(row, at % width, bits as usize, format == 2, directory.order())
        }
        false => samples.grey(at),
    };
    let white = if format == 1 { 2_f64.powi(bits as i32) - 1.0 } else { 0.0 };
    let colours = palette.len() / 3;
    Ok(match photometric {
        Some(WHITE_IS_ZERO) => Raster::quantised(width, height, |at| white - value(at)),
        Some(BY_PALETTE) if colours == 0 => {
            return Err(ReadError::damaged("its palette is missing"));
        }
        Some(BY_PALETTE) => Raster::quantised(width, height, |at| {
            let index = (value(at) as usize).min(colours - 1);
            luma([0, 1, 2].map(|channel| palette[channel * colours + index]))
        }),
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
            limits.decoding_buffer_size.max(DEEPEST_PIXEL.saturating_mul(pixels));
        limits.intermediate_buffer_size = limits.decoding_buffer_size;
        let mut decoder = Decoder::new(Cursor::new(file))?.with_limits(limits);
        let (colour, mut result) = (decoder.colortype()?, DecodingResult::U8(Vec::new()));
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

    fn grey(&self, pixel: usize) -> f64 {
        const ORDER: Order = if cfg!(target_endian = "big") { Order::Big } else { Order::Little };
        let sample = |channel: usize| {
            self.number.at(&self.bytes, pixel * self.strides[0] + channel * self.strides[1], ORDER)
        };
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
fn unpack(row: &[u8], index: usize, bits: usize, is_signed: bool, order: Order) -> f64 {
    let (start, end) = (index * bits, (index + 1) * bits);
    let order = if bits.is_multiple_of(8) { order } else { Order::Big };
    let raised = order.unsigned(&row[start / 8..end.div_ceil(8)])
        >> (end.next_multiple_of(8) - end)
        << (64 - bits);
    if is_signed { (raised as i64 >> (64 - bits)) as f64 } else { (raised >> (64 - bits)) as f64 }
}

impl From<TiffError> for ReadError {
    fn from(error: TiffError) -> Self {
        match error {
            TiffError::UnsupportedError(what) => Self::Unsupported(what.to_string()),
            TiffError::IoError(error) if error.kind() == std::io::ErrorKind::UnexpectedEof => {
                Self::damaged("it ends too early")
            }
            other => Self::damaged(other),
        }
    }
}
