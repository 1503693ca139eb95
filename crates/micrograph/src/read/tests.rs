mod awkward;

use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;

use image::{GrayImage, ImageEncoder, ImageFormat};
use proptest::prelude::*;
use test_support::{assert_close, seeded};

use super::bytes::ByteOrder;
use super::decoded::ReadError;
use super::{Files, Micrograph, copy, decode, read};
use crate::simulate::Simulation;

struct Disk;

impl Files for Disk {
    fn open(&self, path: &Path) -> io::Result<(Box<dyn Read>, u64)> {
        Ok((Box::new(File::open(path)?), path.metadata()?.len()))
    }

    fn is_regular(&self, path: &Path) -> bool {
        path.is_file()
    }
}

/// A tag's number, its type, and the bytes or numbers of its value.
type Tag = (u16, u16, Vec<u64>);

fn word(order: ByteOrder, number: u64, size: usize) -> Vec<u8> {
    let mut bytes = vec![0; size];
    order.write(number, &mut bytes);
    bytes
}

fn short(tag: u16, value: u64) -> Tag {
    (tag, 3, vec![value])
}

fn text(tag: u16, text: impl AsRef<[u8]>) -> Tag {
    (tag, 2, text.as_ref().iter().map(|&byte| byte.into()).chain([0]).collect())
}

/// An uncompressed TIFF, each of whose pages has its pixels and the tags that differ from 3 × 2 grey bytes.
fn tiff(order: ByteOrder, pages: &[(Vec<u8>, Vec<Tag>)]) -> Vec<u8> {
    let mark = if order == ByteOrder::Little { b"II" } else { b"MM" };
    let mut file = [mark.to_vec(), word(order, 42, 2), vec![0; 4]].concat();
    let mut link = 4;
    for (pixels, own) in pages {
        let usual = [(256, 3), (257, 2), (258, 8), (259, 1), (262, 1), (278, 60_000)]
            .map(|(tag, value)| short(tag, value));
        let strip = [(273, 4, vec![file.len() as u64]), (279, 4, vec![pixels.len() as u64])];
        let mut tags = [own, &usual[..], &strip].concat();
        tags.sort_by_key(|&(number, ..)| number);
        tags.dedup_by_key(|&mut (number, ..)| number);
        file.extend(pixels);
        let mut directory = word(order, tags.len() as u64, 2);
        for (tag, kind, values) in tags {
            let size = [0, 1, 1, 2, 4, 4, 0, 1, 0, 0, 0, 0, 8][usize::from(kind)];
            let mut value: Vec<_> =
                values.iter().flat_map(|&value| word(order, value, size)).collect();
            if value.len() > 4 {
                let offset = word(order, file.len() as u64, 4);
                file.extend(std::mem::replace(&mut value, offset));
            }
            value.resize(4, 0);
            let count = values.len() as u64 / if kind == 5 { 2 } else { 1 };
            let head = [
                word(order, tag.into(), 2),
                word(order, kind.into(), 2),
                word(order, count, 4),
                value,
            ];
            directory.extend(head.concat());
        }
        order.write(file.len() as u64, &mut file[link..link + 4]);
        file.extend(directory);
        link = file.len();
        file.extend([0; 4]);
    }
    file
}

/// A DM file with a thumbnail, and then a stack of pictures of 3 × 2 16-bit greys.
fn gatan(version: u64, greys: &[u16], scale: f32, unit: &str) -> Vec<u8> {
    let size = if version == 4 { 8 } else { 4 };
    let big = |number: u64| word(ByteOrder::Big, number, size);
    let entry = |kind: u8, name: &str, body: Vec<u8>| {
        let length = if version == 4 { big(body.len() as u64) } else { Vec::new() };
        [vec![kind], word(ByteOrder::Big, name.len() as u64, 2), name.into(), length, body].concat()
    };
    let list =
        |entries: Vec<Vec<u8>>| [vec![0, 0], big(entries.len() as u64), entries.concat()].concat();
    let group = |name: &str, entries| entry(20, name, list(entries));
    let data = |name: &str, kind: &[u64], bytes: Vec<u8>| {
        let kind = [kind.len() as u64].into_iter().chain(kind.iter().copied()).flat_map(big);
        entry(21, name, [b"%%%%".to_vec(), kind.collect(), bytes].concat())
    };
    let whole =
        |name: &str, number: usize| data(name, &[5], word(ByteOrder::Little, number as u64, 4));
    let array = |name: &str, units: &[u16]| {
        let bytes = units.iter().flat_map(|unit| unit.to_le_bytes()).collect();
        data(name, &[20, 4, units.len() as u64], bytes)
    };
    let units = array("Units", &unit.encode_utf16().collect::<Vec<_>>());
    let axis = group("", vec![data("Scale", &[6], scale.to_le_bytes().into()), units]);
    let picture = |greys: &[u16], sides: &[usize]| {
        let calibrations = group("Calibrations", vec![group("Dimension", vec![axis.clone(); 2])]);
        let sides = group("Dimensions", sides.iter().map(|&side| whole("", side)).collect());
        let parts = vec![calibrations, array("Data", greys), whole("DataType", 10), sides];
        group("", vec![group("ImageData", parts)])
    };
    let root = list(vec![
        data("Bounds", &[15, 0, 2, 0, 2, 0, 7], vec![0; 10]),
        group("ImageList", vec![picture(&[9], &[1, 1]), picture(greys, &[3, 2, greys.len() / 6])]),
        group("Thumbnails", vec![group("", vec![whole("ImageIndex", 0)])]),
    ]);
    [word(ByteOrder::Big, version, 4), big(root.len() as u64), word(ByteOrder::Big, 1, 4), root]
        .concat()
}

/// The greys, from 0 for the darkest to 1 for the lightest, are those of `expected`.
#[track_caller]
fn assert_shows(micrograph: &Micrograph, expected: impl IntoIterator<Item: Into<f64>>) {
    let spread = |values: Vec<f64>| -> Vec<f64> {
        let low = values.iter().copied().fold(f64::MAX, f64::min);
        let high = values.iter().copied().fold(f64::MIN, f64::max);
        values.iter().map(|value| (value - low) / (high - low).max(1e-30)).collect()
    };
    let found =
        spread(micrograph.picture.raster(0).greys.iter().map(|&grey| grey.into()).collect());
    let expected = spread(expected.into_iter().map(Into::into).collect());
    assert_eq!(found.len(), expected.len());
    assert!(
        found.iter().zip(&expected).all(|(a, b)| (a - b).abs() < 3e-4),
        "{found:?} for {expected:?}"
    );
}

fn orders() -> impl Strategy<Value = ByteOrder> {
    prop::sample::select(vec![ByteOrder::Little, ByteOrder::Big])
}

fn sample_files() -> Vec<Vec<u8>> {
    let scan = text(34_682, "[Scan]\nPixelWidth=1e-9");
    let tags = vec![text(270, "ImageJ=1\nunit=nm"), (282, 5, vec![2, 1]), scan];
    let palette = vec![short(258, 4), short(262, 3), (320, 3, vec![7; 48])];
    vec![
        tiff(ByteOrder::Big, &[(vec![1; 6], tags), (vec![2; 4], palette)]),
        tiff(ByteOrder::Little, &[(vec![1; 10], vec![short(258, 12)])]),
        gatan(3, &[5; 6], 1.0, "nm"),
        gatan(4, &[5; 12], 1.0, "nm"),
    ]
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn a_tiff_of_any_depth_and_byte_order_keeps_its_greys(
        bits in 1..=32_u64, order in orders(), values in prop::array::uniform6(any::<u32>()), is_negative: bool,
    ) {
        let values = values.map(|value| u64::from(value) >> (32 - bits));
        let row = |row: &[u64]| match bits % 8 {
            0 => row.iter().flat_map(|&value| word(order, value, bits as usize / 8)).collect(),
            _ => {
                let packed = row.iter().fold(0, |packed, &value| packed << bits | u128::from(value));
                (packed << (128 - 3 * bits)).to_be_bytes()[..(3 * bits).div_ceil(8) as usize].to_vec()
            }
        };
        let tags = vec![short(258, bits), short(262, u64::from(!is_negative))];
        let file = tiff(order, &[(values.chunks(3).flat_map(row).collect(), tags)]);
        let sign = if is_negative { -1.0 } else { 1.0 };
        assert_shows(&decode(file, 1, &[]).unwrap(), values.map(|value| sign * value as f64));
    }

    #[test]
    fn a_gatan_file_gives_each_slice_and_its_scale(
        version in 3..=4_u64, greys in prop::array::uniform12(any::<u16>()), scale in 0.001..1000_f32, page in 1..=2_usize,
    ) {
        let read = decode(gatan(version, &greys, scale, "µm"), page, &[]).unwrap();
        assert_shows(&read, greys[6 * (page - 1)..][..6].to_vec());
        assert_close(read.scale.pixel_size.unwrap(), 1e3 * f64::from(scale), 1e-9);
        prop_assert_eq!((read.picture.width, read.pages), (3, 2));
    }

    /// These are called bare, since `decode` would catch their panic.
    #[test]
    fn damage_never_panics_our_own_readers(file in prop::sample::select(sample_files()), changes: Vec<(prop::sample::Index, u8)>) {
        let mut file = file;
        for (place, byte) in changes.into_iter().take(3) {
            *place.get_mut(&mut file) = byte;
        }
        let (pages, _) = super::tags::directories(&file).unwrap_or_default();
        for index in 0..pages.len() {
            let size = super::makers::of_page(&pages, index, &file).and_then(|stated| stated.scale.pixel_size);
            prop_assert!(size.is_none_or(|size| size.is_finite() && size > 0.0));
        }
        if let Ok(read) = super::gatan::decode(&file, 1) {
            prop_assert_eq!(read.raster.greys.len(), read.raster.width * read.raster.height);
        }
    }
}

#[test]
fn floats_palettes_colours_and_pages_read_as_they_look() {
    let floats = [-1e-3, 2e-3, f32::NAN, 0.0, 5e-4, -1e-3];
    let colours = [[255, 0, 0], [0, 255, 0], [0, 0, 255], [0; 3], [255; 3], [255; 3]];
    let planes: Vec<_> = (0..3).flat_map(|channel| colours.map(|colour| colour[channel])).collect();
    let rgb = [(258, 3, vec![8; 3]), short(262, 2), short(277, 3)];
    let palette = (0..768).map(|entry| (255 - entry % 256) * 257).collect();
    let pages = [
        (vec![0], vec![(254, 4, vec![1]), short(256, 1), short(257, 1)]),
        (
            floats.iter().flat_map(|value| value.to_be_bytes()).collect(),
            vec![short(258, 32), short(339, 3)],
        ),
        (vec![0, 1, 2, 3, 4, 255], vec![short(262, 3), (320, 3, palette)]),
        (colours.concat(), rgb.to_vec()),
        (vec![0, 255, 128, 127, 1, 2], vec![short(339, 2)]),
    ];
    let expected = [
        [-1.0, 2.0, -1.0, 0.0, 0.5, -1.0],
        [255.0, 254.0, 253.0, 252.0, 251.0, 0.0],
        [0.299, 0.587, 0.114, 0.0, 1.0, 1.0],
        [0.0, -1.0, -128.0, 127.0, 1.0, 2.0],
    ];
    let file = tiff(ByteOrder::Big, &pages);
    for (page, expected) in (1..).zip(expected) {
        assert_shows(&decode(file.clone(), page, &[]).unwrap(), expected);
    }
    assert_eq!(decode(file, 5, &[]).unwrap_err().to_string(), "has no page 5, only 4");

    let strips = [(273, 4, vec![8, 14, 20]), (279, 4, vec![6; 3]), short(284, 2)];
    let planar = tiff(ByteOrder::Little, &[(planes, [rgb, strips].concat())]);
    assert_shows(&decode(planar, 1, &[]).unwrap(), expected[2]);
}

#[test]
fn each_makers_scale_is_read_and_no_trap_gives_one() {
    let dpi = |dots| vec![(282, 5, vec![dots, 1]), (283, 5, vec![dots, 1])];
    let imagej =
        |unit: &[u8]| [dpi(4), vec![text(270, [b"ImageJ=1.5\nunit=", unit].concat())]].concat();
    let double = |tag, value: f64| (tag, 12, vec![value.to_bits()]);
    let gatan_tags =
        |unit: &[u8]| vec![text(65_003, unit), double(65_009, 0.2), double(65_010, 0.2)];
    let fei = |text: &str| vec![self::text(34_682, text)];
    let ome = |sizes: &str| {
        vec![text(270, format!(r#"<OME><Image><Pixels SizeX="3" {sizes}/></Image></OME>"#))]
    };
    let hitachi: Vec<_> = "\u{feff}[SemImageFile]\r\nDataSize=3x1\r\nPixelSize=4.96\r\n"
        .encode_utf16()
        .flat_map(u16::to_le_bytes)
        .collect();
    let cases: [(Vec<Tag>, &[u8], Option<f64>); 20] = [
        (imagej(b"micron"), b"", Some(250.0)),
        (imagej(b"\xb5m"), b"", Some(250.0)),
        (imagej(br"\u00B5m"), b"", Some(250.0)),
        (imagej(b"inch"), b"", None),
        (dpi(72), b"", None),
        ([dpi(1538), vec![short(296, 3)]].concat(), b"", None),
        (gatan_tags(b"\xb5m"), b"", Some(200.0)),
        (gatan_tags(b"1/nm"), b"", None),
        (fei("[Scan]\r\nPixelWidth=3e-009\r\n[Image]\r\nResolutionX=3"), b"", Some(3.0)),
        (
            fei("[Beam]\nBeam=IBeam\n[EBeam]\nHFW=1\n[IBeam]\nHFW=6e-6\n[Image]\nResolutionX=3"),
            b"",
            Some(2000.0),
        ),
        (fei("[Scan]\nPixelWidth=3e-9\n[Image]\nResolutionX=6"), b"", None),
        (vec![text(34_118, "0\r\n0\r\n0\r\n3e-009\r\nPixel Size = 3 nm")], b"", Some(1024.0)),
        (vec![text(50_431, b"\x01\xffPixelSizeX=2.5e-8\nPixelSizeY=2.5e-8")], b"", Some(25.0)),
        (ome(r#"PhysicalSizeX="0.5""#), b"", Some(500.0)),
        (ome(r#"PhysicalSizeX="0.5" PhysicalSizeXUnit="nm""#), b"", Some(0.5)),
        (ome(r#"PhysicalSizeX="0.5" PhysicalSizeY="0.7""#), b"", None),
        (dpi(96), &hitachi, Some(4.96)),
        (Vec::new(), b"DataSize=6x4\nPixelSize=4.96", None),
        (Vec::new(), b"$$SM_MICRON_BAR 80\r\n$$SM_MICRON_MARKER 1um\r\n", Some(12.5)),
        (Vec::new(), b"my own notes", None),
    ];
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("picture.tif");
    for (index, (tags, note, expected)) in cases.into_iter().enumerate() {
        std::fs::write(&path, tiff(ByteOrder::Little, &[(vec![0; 6], tags)])).unwrap();
        std::fs::write(path.with_extension("txt"), note).unwrap();
        let found = read(&Disk, &path, 1).unwrap().scale.pixel_size;
        assert_eq!(found.map(|size| size as f32), expected.map(|size| size as f32), "case {index}");
    }
    assert_eq!(decode(gatan(3, &[0; 6], 0.1, "1/nm"), 1, &[]).unwrap().scale.pixel_size, None);
}

#[test]
fn a_jpeg_is_turned_as_its_camera_says_and_every_cut_off_file_is_refused() {
    let image = GrayImage::from_fn(32, 16, |x, _| [if x < 16 { 20 } else { 220 }].into());
    let mut jpeg = Vec::new();
    let mut encoder = image::codecs::jpeg::JpegEncoder::new(&mut jpeg);
    encoder.set_exif_metadata(tiff(ByteOrder::Big, &[(Vec::new(), vec![short(274, 6)])])).unwrap();
    encoder.encode_image(&image).unwrap();
    let turned = decode(jpeg.clone(), 1, &[]).unwrap();
    let greys = &turned.picture.raster(0).greys;
    assert_eq!((turned.picture.width, turned.picture.height), (16, 32));
    assert!(greys[15] < greys[31 * 16]);

    let encoded = [ImageFormat::Png, ImageFormat::Bmp].map(|format| {
        let mut file = Cursor::new(Vec::new());
        image.write_to(&mut file, format).unwrap();
        assert_shows(&decode(file.get_ref().clone(), 1, &[]).unwrap(), image.to_vec());
        file.into_inner()
    });
    for file in [jpeg].into_iter().chain(encoded).chain(sample_files().into_iter().skip(1)) {
        for length in (8..file.len() - 24).step_by(7) {
            let error = decode(file[..length].to_vec(), 1, &[]).unwrap_err();
            assert!(matches!(error, ReadError::Damaged(_)), "{error} at {length}");
        }
    }
    let vast = tiff(ByteOrder::Big, &[(Vec::new(), vec![short(256, 60_000), short(257, 60_000)])]);
    assert!(matches!(decode(vast, 1, &[]), Err(ReadError::TooLarge(60_000, 60_000))));
}

#[test]
fn a_damaged_stack_opens_with_a_warning() {
    let warning = |read: &Micrograph| read.lost_pages.as_ref().map(ToString::to_string);
    let stack = |pages| tiff(ByteOrder::Little, &vec![(vec![0, 1, 2, 3, 4, 5], Vec::new()); pages]);
    let whole = stack(3);
    assert_eq!(warning(&decode(whole.clone(), 1, &[]).unwrap()), None);

    // Every cut within the third page.
    for length in stack(2).len()..whole.len() {
        let expected =
            "is cut off or damaged: it ends too early. Only its first 2 pages can be read";
        let read = decode(whole[..length].to_vec(), 2, &[]).unwrap();
        assert_shows(&read, 0..6_u8);
        assert_eq!((read.pages, warning(&read).as_deref()), (2, Some(expected)));
        assert_eq!(decode(whole[..length].to_vec(), 3, &[]).unwrap_err().to_string(), expected);
    }

    let mut circle = stack(2);
    let last_link = circle.len() - 4;
    circle.copy_within(4..8, last_link);
    let read = decode(circle, 1, &[]).unwrap();
    assert!(warning(&read).unwrap().contains("in a circle"));

    let read = decode(stack(10_001), 1, &[]).unwrap();
    assert_eq!(read.pages, 10_000);
    assert!(warning(&read).unwrap().contains("more than 10000 pages"));
}

#[test]
fn a_tiff_with_two_widths_is_refused() {
    let mut file = tiff(ByteOrder::Big, &[(vec![0; 6], vec![short(256, 30), short(0x7777, 3)])]);
    let second = file.array_windows().position(|pair| *pair == [0x77; 2]).unwrap();
    file[second..][..2].copy_from_slice(&256_u16.to_be_bytes());
    assert!(decode(file, 1, &[]).unwrap_err().to_string().ends_with("its stated size"));
}

#[test]
fn a_figures_copy_has_the_very_same_greys() {
    let (original, ..) = Simulation { size: [90, 50], ..Simulation::example() }.run();
    let copied = copy::read(&copy::write(&original).unwrap()).unwrap();
    let [a, b] = [&original, &copied].map(|micrograph| micrograph.picture.raster(0));
    assert!(a.greys == b.greys);
    assert_eq!(a.zero, b.zero);
    assert!(copied.is_simulated);
    assert_eq!(copied.scale, original.scale);
}
