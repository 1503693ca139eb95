//! Files that are easy to misread, and their neighbours.

use std::path::Path;

use base::picture::Raster;

use super::*;

fn sample(name: &str, page: usize) -> Result<Micrograph, ReadError> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../tests/data/awkward");
    read(&Disk, &folder.join(name), page)
}

fn greys(micrograph: &Micrograph) -> &[u16] {
    &micrograph.picture.raster(0).greys
}

fn nanometres(micrograph: &Micrograph) -> Option<f32> {
    micrograph.scale.pixel_size.map(|size| size as f32)
}

fn tagged(tags: Vec<Tag>) -> Micrograph {
    decode(tiff(ByteOrder::Little, &[(vec![0; 6], tags)]), 1, &[]).unwrap()
}

#[test]
fn the_sample_files_give_their_scales_pages_and_greys() {
    for (name, page, expected) in [
        ("two_magnifications.ome.tif", 1, Some(10.0)),
        ("two_magnifications.ome.tif", 2, Some(2.0)),
        ("tifffile_um_per_cm.tif", 1, Some(500.0)),
        ("zeiss_cropped.tif", 1, None),
        ("own_note_unit.png", 1, None),
        ("tescan_bar.tif", 1, Some(25.0)),
        ("imagej_angstrom.tif", 1, Some(0.2)),
        ("thermo_xml.tif", 1, Some(0.2)),
        ("hyperspy_metres.tif", 1, Some(19.9)),
        ("phenom_empty_crop.tif", 1, Some(50.0)),
        ("imagej_one_ifd.tif", 3, Some(250.0)),
    ] {
        assert_eq!(nanometres(&sample(name, page).unwrap()), expected, "{name}");
    }
    assert_eq!(sample("tescan_bar.tif", 1).unwrap().picture.specimen_rows, 40);
    assert_eq!(sample("imagej_one_ifd.tif", 1).unwrap().pages, 3);
    for pair in [["orientation6.tif", "orientation6.png"], ["fillorder_lsb.tif", "grey.png"]] {
        let [a, b] = pair.map(|name| sample(name, 1).unwrap());
        assert_eq!(a.picture.width, b.picture.width, "{pair:?}");
        assert!(greys(&a) == greys(&b), "{pair:?}");
    }
    assert_eq!(greys(&sample("planar_tiled.tif", 1).unwrap()).len(), 64 * 48);
    for name in ["12k.jpg", "30k.bmp"] {
        assert!(matches!(sample(name, 1), Err(ReadError::Damaged(_))), "{name}");
    }
}

#[test]
fn other_units_and_makers_give_their_scale() {
    let resolution = |[x, y]: [u64; 2]| vec![(282, 5, vec![x, 1]), (283, 5, vec![y, 1])];
    let imagej = |dots, lines: &str| {
        [resolution(dots), vec![text(270, format!("ImageJ=1.5\n{lines}"))]].concat()
    };
    let ome = |[x, y]: [(f64, &str); 2]| {
        let sides = [("X", x), ("Y", y)].map(|(axis, (size, unit))| {
            format!(r#"PhysicalSize{axis}="{size}" PhysicalSize{axis}Unit="{unit}" "#)
        });
        vec![text(270, format!(r#"<OME><Pixels SizeX="3" {}/></OME>"#, sides.concat()))]
    };
    let jeol = |mode: &str| {
        let xml = format!(
            "<TemReporter><EosMode>eosTEM</EosMode><ImageFormingSystem><ModeString>{mode}</ModeString>\
            <SelectorValue>100000</SelectorValue></ImageFormingSystem></TemReporter>"
        );
        [resolution([127; 2]), vec![text(270, xml)]].concat()
    };
    let phenom = r#"<FeiImage><pixelWidth unit="um">0.5</pixelWidth></FeiImage>"#;
    let cases = [
        (imagej([4; 2], r"unit=\u212B"), Some(0.025)),
        (imagej([4; 2], r"unit=\u03bcm"), Some(250.0)),
        (imagej([4; 2], "unit=Nanometers"), Some(0.25)),
        (imagej([20_000; 2], "unit=cm"), Some(500.0)),
        (imagej([118; 2], "unit=cm"), None),
        (imagej([300; 2], "unit=inch"), None),
        (imagej([1000, 1], "unit=um\nyunit=nm"), Some(1.0)),
        (imagej([4; 2], "unit=um\nyunit=nm"), None),
        (imagej([4; 2], "unit=um\nyunit=sec"), None),
        (ome([(2.0, "\u{212b}"), (200.0, "pm")]), Some(0.2)),
        (ome([(1e-4, "cm"), (1.0, "µm")]), Some(1000.0)),
        (ome([(2.0, "nm"), (2.0, "µm")]), None),
        (ome([(2.0, "Mm"); 2]), None),
        (vec![text(34_683, phenom)], Some(500.0)),
        (jeol("MAG"), Some(2.0)),
        (jeol("DIFF"), None),
        ([resolution([5_000_000; 2]), vec![short(296, 3), short(37_706, 8)]].concat(), Some(2.0)),
    ];
    for (index, (tags, expected)) in cases.into_iter().enumerate() {
        assert_eq!(nanometres(&tagged(tags)), expected, "case {index}");
    }
    for tags in [jeol("LOWMAG"), imagej([4; 2], "unit=furlong"), vec![short(33_560, 8)]] {
        assert!(!tagged(tags).scale.source.contains("states none"));
    }
}

#[test]
fn olympus_gives_its_scale_to_the_page_for_display_too() {
    // The structure follows the first page's pixels, which end at byte 14.
    let header = [&b"SIS0"[..], &[0; 54], &[1, 0, 1, 0, 1, 0], &82_u32.to_le_bytes()].concat();
    let record = [&[0; 10][..], &(-9_i16).to_le_bytes(), &[2.5_f64.to_le_bytes(); 2].concat()];
    let first = [vec![0; 6], header, record.concat()].concat();
    let pages = [(first, Vec::new()), (vec![0; 6], vec![(33_560, 4, vec![14])])];
    for page in [1, 2] {
        assert_eq!(
            nanometres(&decode(tiff(ByteOrder::Little, &pages), page, &[]).unwrap()),
            Some(2.5)
        );
    }
}

#[test]
fn notes_are_read_with_any_line_ends_and_quotes() {
    for (name, note, rows) in [
        ("a.txt", "[SemImageFile]\rDataSize=\"3x1\"\rPixelSize=\"12.5\"\r", 1),
        ("a.txt", "$$SM_MICRON_BAR \"80\"\r$$SM_MICRON_MARKER \"1um\"\r", 2),
        ("a-tif.hdr", "[MAIN]\r\nImageStripSize=1\r\nPixelSizeX=12.5e-9\r\n", 1),
    ] {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("a.tif");
        std::fs::write(&path, tiff(ByteOrder::Big, &[(vec![0; 6], Vec::new())])).unwrap();
        std::fs::write(folder.path().join(name), note).unwrap();
        let read = read(&Disk, &path, 1).unwrap();
        assert_eq!((nanometres(&read), read.picture.specimen_rows), (Some(12.5), rows), "{note}");
    }
}

#[test]
fn every_page_and_orientation_of_a_tiff_shows_the_right_pixels() {
    for orientation in 1..=8 {
        let stack = vec![text(270, "ImageJ=1\nimages=2"), short(274, orientation), short(279, 6)];
        let file = tiff(ByteOrder::Big, &[(vec![9, 9, 9, 9, 9, 0, 0, 1, 2, 3, 4, 5], stack)]);
        let mut expected =
            image::DynamicImage::from(GrayImage::from_fn(3, 2, |x, y| [(3 * y + x) as u8].into()));
        let turn = image::metadata::Orientation::from_exif(orientation as u8).unwrap();
        expected.apply_orientation(turn);
        let read = decode(file, 2, &[]).unwrap();
        assert_eq!(read.picture.width, expected.width() as usize);
        assert_shows(&read, expected.into_bytes());
    }
}

#[test]
fn a_colour_table_over_measured_values_is_ignored_in_every_format() {
    let indices: Vec<_> = (0..=255_u8).collect();
    let spectrum = |at: u8| [at.abs_diff(128), at, 255 - at];
    let scrambled = |at: u8| [37, 101, 203].map(|step| at.wrapping_mul(step).wrapping_mul(at));
    for colour in [spectrum, scrambled] {
        let colours: Vec<_> = indices.iter().copied().map(colour).collect();
        let table = (0..768).map(|at| 257 * u64::from(colours[at % 256][at / 256])).collect();
        let tags = vec![short(256, 256), short(257, 1), short(262, 3), (320, 3, table)];
        let mut png = Vec::new();
        let mut bmp = Vec::new();
        let mut encoder = png::Encoder::new(&mut png, 256, 1);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(colours.concat());
        encoder.write_header().unwrap().write_image_data(&indices).unwrap();
        image::codecs::bmp::BmpEncoder::new(&mut bmp)
            .encode_with_palette(&indices, 256, 1, image::ExtendedColorType::L8, Some(&colours))
            .unwrap();
        for file in [tiff(ByteOrder::Big, &[(indices.clone(), tags)]), png, bmp] {
            assert_shows(&decode(file, 1, &[]).unwrap(), 0..=255_u8);
        }
    }
}

#[test]
fn a_mask_of_any_size_leaves_the_other_greys_as_they_are() {
    let value = |at: usize| (at % 100 + at / 100) as f64;
    for (mask, columns) in [(f64::from(u32::MAX), 50..51), (f32::MIN.into(), 20..80)] {
        let is_masked = |at: usize| columns.contains(&(at % 100));
        let masked = Raster::quantised(100, 9, |at| if is_masked(at) { mask } else { value(at) });
        let plain = Raster::quantised(100, 9, value);
        // A single column is filled in from its neighbours.
        let mut kept = (0..900).filter(|&at| !is_masked(at) || columns.len() == 1);
        assert!(kept.all(|at| masked.greys[at] == plain.greys[at]), "{mask}");
    }
}

#[test]
fn a_jpeg_that_was_cut_off_and_then_given_its_end_mark_is_refused() {
    let image =
        image::RgbImage::from_fn(67, 45, |x, y| [x * y, 3 * x, y].map(|part| part as u8).into());
    let mut jpeg = Vec::new();
    image::codecs::jpeg::JpegEncoder::new(&mut jpeg).encode_image(&image).unwrap();
    decode(jpeg.clone(), 1, &[]).unwrap();
    for lost in (8..800).step_by(13) {
        let cut = [&jpeg[..jpeg.len() - lost], &[0xff, 0xd9]].concat();
        assert!(matches!(decode(cut, 1, &[]), Err(ReadError::Damaged(_))), "{lost}");
    }
}
