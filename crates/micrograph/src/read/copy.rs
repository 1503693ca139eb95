//! The copy of a picture that an exported figure carries: a 16-bit PNG, with the rest as TOML in it.

use std::io::Cursor;

use base::picture::{Hues, Picture, Raster};
use base64::prelude::{BASE64_STANDARD, Engine};
use image::{GrayAlphaImage, ImageFormat};
use serde::{Deserialize, Serialize};

use super::Scale;
use super::decoded::{ReadError, checked_size};
use crate::{Micrograph, PictureId};

/// A larger picture is halved until it has no more pixels than this.
const MAX_PIXELS: usize = 9_000_000;

const KEYWORD: &str = "needles-micrograph";
/// The hues of a colour picture are a PNG of two channels, in Base64.
const HUES_KEYWORD: &str = "needles-hues";

/// What the copy holds besides its pixels. Stored figures depend on these names.
#[derive(Serialize, Deserialize)]
struct Facts {
    size: [usize; 2],
    specimen_rows: usize,
    halvings: usize,
    zero: f64,
    pixel_size: Option<f64>,
    scale_source: String,
    is_simulated: bool,
    hue_step: Option<f64>,
    id: Option<PictureId>,
}

#[derive(Debug, thiserror::Error)]
pub enum CopyError {
    #[error(transparent)]
    Facts(#[from] toml::ser::Error),
    #[error(transparent)]
    Png(#[from] png::EncodingError),
    #[error(transparent)]
    Hues(#[from] image::ImageError),
}

pub fn write(micrograph: &Micrograph) -> Result<Vec<u8>, CopyError> {
    let Micrograph { picture, scale, is_simulated, .. } = micrograph;
    let excess = (picture.width * picture.height).div_ceil(MAX_PIXELS) as f64;
    let halvings = picture.halvings_for(excess.sqrt().log2().ceil().exp2());
    let raster = picture.raster(halvings);
    let facts = Facts {
        size: [picture.width, picture.height],
        specimen_rows: picture.specimen_rows,
        halvings,
        zero: raster.zero,
        pixel_size: scale.pixel_size,
        scale_source: scale.source.clone(),
        is_simulated: *is_simulated,
        hue_step: raster.hues.as_ref().map(|hues| hues.step),
        id: micrograph.id,
    };
    let mut bytes = Vec::new();
    let [width, height] = [raster.width, raster.height].map(|side| side as u32);
    let mut encoder = png::Encoder::new(&mut bytes, width, height);
    encoder.set_depth(png::BitDepth::Sixteen);
    // In a noisy picture, the differences between neighbours pack worse than the greys themselves.
    encoder.set_deflate_compression(png::DeflateCompression::Level(3));
    encoder.set_filter(png::Filter::NoFilter);
    encoder.add_itxt_chunk(KEYWORD.to_owned(), toml::to_string(&facts)?)?;
    if let Some(hues) = &raster.hues {
        let mut packed = Cursor::new(Vec::new());
        let colours = image::ColorType::La8;
        let format = ImageFormat::Png;
        image::write_buffer_with_format(&mut packed, &hues.bytes, width, height, colours, format)?;
        encoder
            .add_itxt_chunk(HUES_KEYWORD.to_owned(), BASE64_STANDARD.encode(packed.into_inner()))?;
    }
    let mut writer = encoder.write_header()?;
    let data: Vec<_> = raster.greys.iter().flat_map(|grey| grey.to_be_bytes()).collect();
    writer.write_image_data(&data)?;
    writer.finish()?;
    Ok(bytes)
}

pub fn read(bytes: &[u8]) -> Result<Micrograph, ReadError> {
    let mut reader =
        png::Decoder::new(Cursor::new(bytes)).read_info().map_err(ReadError::damaged)?;
    let info = reader.info();
    let senseless = || ReadError::damaged("its copy of the picture makes no sense");
    let chunk =
        info.utf8_text.iter().find(|chunk| chunk.keyword == KEYWORD).ok_or_else(senseless)?;
    let text = chunk.get_text().map_err(ReadError::damaged)?;
    let facts: Facts = toml::from_str(&text).map_err(|error| {
        ReadError::damaged(format!("its copy of the picture makes no sense: {}", error.message()))
    })?;
    let (width, height) = checked_size(info.width.into(), info.height.into())?;
    checked_size(facts.size[0] as u64, facts.size[1] as u64)?;
    let is_consistent = facts.halvings < 16
        && facts.size.map(|side| side >> facts.halvings) == [width, height]
        && facts.zero.is_finite()
        && reader.output_buffer_size() == Some(2 * width * height);
    if !is_consistent {
        return Err(senseless());
    }
    let mut hues = None;
    if let Some(step) = facts.hue_step {
        let image = unpacked_hues(info).ok_or_else(senseless)?;
        if image.dimensions() != info.size() || !step.is_finite() {
            return Err(senseless());
        }
        hues = Some(Hues { bytes: image.into_raw(), step });
    }
    let mut data = vec![0; 2 * width * height];
    reader.next_frame(&mut data).map_err(ReadError::damaged)?;
    let greys = data.as_chunks().0.iter().copied().map(u16::from_be_bytes).collect();
    let raster = Raster { width, height, greys, zero: facts.zero, hues };
    Ok(Micrograph {
        picture: Picture::reduced(raster, facts.halvings, facts.size, facts.specimen_rows).into(),
        scale: Scale { pixel_size: facts.pixel_size, source: facts.scale_source },
        pages: 1,
        lost_pages: None,
        is_simulated: facts.is_simulated,
        id: facts.id,
    })
}

/// The hues that the copy carries. `None` if they are missing or damaged.
fn unpacked_hues(info: &png::Info<'_>) -> Option<GrayAlphaImage> {
    let chunk = info.utf8_text.iter().find(|chunk| chunk.keyword == HUES_KEYWORD)?;
    let packed = BASE64_STANDARD.decode(chunk.get_text().ok()?).ok()?;
    Some(image::load_from_memory_with_format(&packed, ImageFormat::Png).ok()?.into_luma_alpha8())
}
