//! PNG, JPEG and BMP.

use std::io::Cursor;

use base::picture::Raster;
use image::metadata::Orientation;
use image::{DynamicImage, GrayImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::bytes::{ByteOrder, Reader};
use super::decoded::{Decoded, ReadError, check_memory, checked_size};
use super::{jpeg, palette};

/// Decodes a PNG, a JPEG or a BMP. None gives a scale: their resolution is meant for a printer.
pub(super) fn decode(bytes: &[u8], format: ImageFormat) -> Result<Decoded, ReadError> {
    let is_whole = match format {
        ImageFormat::Jpeg => jpeg::is_whole(bytes),
        ImageFormat::Bmp => is_whole_bmp(bytes)?,
        _ => true,
    };
    if !is_whole {
        return Err(ReadError::cut_off());
    }
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.no_limits();
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    let (columns, rows) = checked_size(width.into(), height.into())?;
    check_memory(columns * rows, decoder.total_bytes())?;
    // A damaged note on the rotation is no reason to refuse the pixels.
    let orientation = decoder.orientation().unwrap_or_else(|error| {
        log::warn!("the picture is shown unturned, since its orientation cannot be read: {error}");
        Orientation::NoTransforms
    });
    let indexed = match format {
        ImageFormat::Png => indexed_png(bytes)?,
        ImageFormat::Bmp => indexed_bmp(bytes)?,
        _ => None,
    };
    let (mut image, colours) = match indexed {
        Some((indices, colours)) => (indices.into(), colours),
        None => (DynamicImage::from_decoder(decoder)?, Vec::new()),
    };
    image.apply_orientation(orientation);
    let (width, height) = (image.width() as usize, image.height() as usize);
    let raster = if !colours.is_empty() {
        palette::raster([width, height], &colours, 255.0, |at| image.as_bytes()[at].into())
    } else if let Some(deep) = image.as_flat_samples_u16() {
        of_samples([width, height], deep.samples)
    } else {
        of_samples([width, height], image.as_bytes())
    };
    Ok(Decoded { raster, stated: None, pages: 1, lost_pages: None })
}

/// The raster of samples in which each pixel has a grey or three colours, and perhaps an opacity.
fn of_samples<T: Copy + Into<f64>>([width, height]: [usize; 2], samples: &[T]) -> Raster {
    let channels = samples.len() / (width * height);
    let sample = |at: usize, channel: usize| samples[at * channels + channel].into();
    match channels {
        ..3 => Raster::quantised(width, height, |at| sample(at, 0)),
        3.. => Raster::coloured(width, height, |at| [0, 1, 2].map(|channel| sample(at, channel))),
    }
}

/// A picture's indices, and the colours that they stand for.
type Indexed = (GrayImage, Vec<[f64; 3]>);

fn shares(colour: [u8; 3]) -> [f64; 3] {
    colour.map(|channel| f64::from(channel) / 255.0)
}

/// The indices and the table of an 8-bit indexed PNG, of which the `image` crate gives only the
/// colours. A table over measured values has 8 bits.
fn indexed_png(bytes: &[u8]) -> Result<Option<Indexed>, ReadError> {
    let limits = png::Limits { bytes: usize::MAX };
    let decoder = png::Decoder::new_with_limits(Cursor::new(bytes), limits);
    let mut reader = decoder.read_info().map_err(ReadError::damaged)?;
    let info = reader.info();
    let table = info.palette.as_deref().unwrap_or_default().as_chunks().0;
    let kind = (info.color_type, info.bit_depth);
    if kind != (png::ColorType::Indexed, png::BitDepth::Eight) || table.is_empty() {
        return Ok(None);
    }
    let colours = table.iter().copied().map(shares).collect();
    let mut indices = GrayImage::new(info.width, info.height);
    reader.next_frame(&mut indices).map_err(ReadError::damaged)?;
    Ok(Some((indices, colours)))
}

/// The place of a number in the header of a BMP, in bytes.
#[derive(Clone, Copy)]
struct BmpField {
    position: u64,
    size: u64,
}

impl BmpField {
    const PIXELS_START: Self = Self { position: 10, size: 4 };
    const HEADER_SIZE: Self = Self { position: 14, size: 4 };
    const WIDTH: Self = Self { position: 18, size: 4 };
    const HEIGHT: Self = Self { position: 22, size: 4 };
    const BITS: Self = Self { position: 28, size: 2 };
    const COMPRESSION: Self = Self { position: 30, size: 4 };
    const COLOURS: Self = Self { position: 46, size: 4 };

    fn read(self, bytes: &[u8]) -> Result<u64, ReadError> {
        Reader { bytes, position: self.position, order: ByteOrder::Little }.unsigned(self.size)
    }
}

/// The least size of a Windows BMP's header. OS/2's is shorter, with its fields in other places.
const BMP_HEADER: u64 = 40;

/// The indices and the table of an 8-bit BMP. The indices come from decoding a copy whose table is
/// the plain run of greys.
fn indexed_bmp(bytes: &[u8]) -> Result<Option<Indexed>, ReadError> {
    let header = BmpField::HEADER_SIZE.read(bytes)?;
    if header < BMP_HEADER || BmpField::BITS.read(bytes)? != 8 {
        return Ok(None);
    }
    let count = match BmpField::COLOURS.read(bytes)? {
        stated @ 1..256 => stated,
        _ => 256,
    };
    let mut copy = bytes.to_vec();
    let mut colours = Vec::new();
    let table_start = BmpField::HEADER_SIZE.position as usize + header as usize;
    let table = copy.get_mut(table_start..).unwrap_or_default().as_chunks_mut().0;
    for (index, [blue, green, red, _]) in (0..count).zip(table) {
        colours.push(shares([*red, *green, *blue]));
        [*red, *green, *blue] = [index as u8; 3];
    }
    Ok(Some((image::load_from_memory_with_format(&copy, ImageFormat::Bmp)?.into_luma8(), colours)))
}

/// Whether an uncompressed BMP is as long as its header says, which is known before memory is taken.
fn is_whole_bmp(bytes: &[u8]) -> Result<bool, ReadError> {
    // The two uncompressed kinds, without and with bit masks.
    const PLAIN: [u64; 2] = [0, 3];
    if BmpField::HEADER_SIZE.read(bytes)? < BMP_HEADER
        || !PLAIN.contains(&BmpField::COMPRESSION.read(bytes)?)
    {
        return Ok(true);
    }
    // A negative height means that the rows run from the top.
    let rows = u64::from((BmpField::HEIGHT.read(bytes)? as i32).unsigned_abs());
    let row = (BmpField::WIDTH.read(bytes)? * BmpField::BITS.read(bytes)?).div_ceil(32) * 4;
    Ok(row.saturating_mul(rows).saturating_add(BmpField::PIXELS_START.read(bytes)?)
        <= bytes.len() as u64)
}

impl From<ImageError> for ReadError {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::Unsupported(what) => Self::Unsupported(what.to_string()),
            other => Self::damaged(other),
        }
    }
}
