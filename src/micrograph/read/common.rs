//! PNG, JPEG and BMP.

use std::io::Cursor;

use image::metadata::Orientation;
use image::{DynamicImage, ImageDecoder, ImageError, ImageFormat, ImageReader};

use super::decoded::{Decoded, ReadError, checked_size, luma};
use crate::micrograph::picture::Raster;

/// Their own resolutions are those of a printer, so they have no scale.
pub(super) fn decode(bytes: &[u8], format: ImageFormat) -> Result<Decoded, ReadError> {
    if format == ImageFormat::Jpeg && !has_jpeg_end(bytes) {
        return Err(ReadError::damaged("it ends too early"));
    }
    let mut reader = ImageReader::with_format(Cursor::new(bytes), format);
    reader.no_limits();
    let mut decoder = reader.into_decoder()?;
    let (width, height) = decoder.dimensions();
    checked_size(width.into(), height.into())?;
    // A damaged note on the rotation is no reason to refuse the pixels.
    let orientation = decoder.orientation().unwrap_or(Orientation::NoTransforms);
    let mut image = DynamicImage::from_decoder(decoder)?;
    image.apply_orientation(orientation);
    let (width, height) = (image.width() as usize, image.height() as usize);
    let channels = usize::from(image.color().channel_count());
    let raster = match image.as_flat_samples_u16() {
        Some(deep) => {
            Raster::quantised(width, height, |at| grey(&deep.samples[at * channels..][..channels]))
        }
        None => Raster::quantised(width, height, |at| {
            grey(&image.as_bytes()[at * channels..][..channels])
        }),
    };
    Ok(Decoded { raster, stated: None, pages: 1 })
}

fn grey<T: Copy + Into<f64>>(pixel: &[T]) -> f64 {
    pixel.first_chunk().map_or(pixel[0].into(), |colour: &[T; 3]| luma(colour.map(Into::into)))
}

/// The decoder would fill the rest of a cut-off JPEG with grey, and say nothing.
fn has_jpeg_end(bytes: &[u8]) -> bool {
    const START_OF_SCAN: u8 = 0xda;
    let mut rest = &bytes[2..];
    // The segments before the scan are stepped over, since they may hold a whole thumbnail.
    loop {
        rest = match rest {
            [] => return false,
            [0xff, START_OF_SCAN, scan @ ..] => {
                return scan.array_windows().any(|pair| *pair == [0xff, 0xd9]);
            }
            [0xff, 0xc0..=0xfe, high, low, ..] => {
                rest.get(2 + usize::from(u16::from_be_bytes([*high, *low]))..).unwrap_or_default()
            }
            [_, after @ ..] => after,
        };
    }
}

impl From<ImageError> for ReadError {
    fn from(error: ImageError) -> Self {
        match error {
            ImageError::Unsupported(what) => Self::Unsupported(what.to_string()),
            other => Self::damaged(other),
        }
    }
}
