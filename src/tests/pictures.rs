//! Picture files of every kind, and text.

use super::support::*;
use crate::color::Rgb;
use crate::picture::load::PictureFile;
use crate::picture::scene::{Kind, Scene};
use crate::picture::{animation, columns};
use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};
use proptest::prelude::*;

fn file(image: impl Into<DynamicImage>, format: ImageFormat) -> PictureFile {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    PictureFile { name: "a.png".into(), bytes: bytes.into_inner() }
}

/// 16 wide and 32 high: white at the top left, mid grey at the top right, and black below.
fn sample() -> DynamicImage {
    RgbaImage::from_fn(16, 32, |x, y| {
        if y >= 16 {
            Rgba([0, 0, 0, 255])
        } else if x < 8 {
            Rgba([255; 4])
        } else {
            Rgba([128, 128, 128, 255])
        }
    })
    .into()
}

/// Each quarter's red: the left column from the handle up, then the right.
fn quarters(file: &PictureFile, leds: usize) -> [u8; 4] {
    let columns = columns::of_picture(file, leds, 255).unwrap();
    let width = columns.len() / leds;
    [(1, 1), (1, 3), (3, 1), (3, 3)].map(|(x, y)| columns[width * x / 4 * leds + leds * y / 4].0[0])
}

#[test]
fn every_kind_of_file_gives_the_same_gamma_corrected_columns() {
    let image = sample();
    let files = [
        file(image.to_rgb8(), ImageFormat::Png),
        file(image.to_luma8(), ImageFormat::Png),
        file(image.to_rgba16(), ImageFormat::Png),
        file(image.to_luma_alpha16(), ImageFormat::Png),
        file(image.to_rgb8(), ImageFormat::Bmp),
        file(image.to_luma8(), ImageFormat::Bmp),
        file(image.to_rgba8(), ImageFormat::Gif),
        file(image.to_rgb8(), ImageFormat::Jpeg),
        file(image.resize(800, 1600, image::imageops::FilterType::Nearest), ImageFormat::Png),
    ];
    for (file, leds) in files.iter().flat_map(|file| [(file, 32), (file, 72), (file, 16)]) {
        let reds = quarters(file, leds);
        assert!(reds.iter().zip([0, 255, 0, 56]).all(|(red, wanted)| red.abs_diff(wanted) <= 3), "{reds:?}");
    }
}

#[test]
fn transparency_is_over_black() {
    let veiled = RgbaImage::from_fn(2, 2, |x, y| Rgba([255, 255, 255, [0, 255, 128, 64][(2 * y + x) as usize]]));
    assert_eq!(quarters(&file(veiled, ImageFormat::Png), 2), [127, 0, 64, 255]);
}

#[test]
fn exif_rotation_is_obeyed() {
    let mut jpeg = file(sample().rotate270().to_rgb8(), ImageFormat::Jpeg);
    // One entry: orientation 6, to be turned a quarter clockwise.
    let exif = b"\xFF\xE1\x00\x22Exif\0\0MM\0\x2A\0\0\0\x08\0\x01\x01\x12\0\x03\0\0\0\x01\0\x06\0\0\0\0\0\0";
    jpeg.bytes.splice(2..2, *exif);
    assert!(quarters(&jpeg, 32).iter().zip([0, 255, 0, 56]).all(|(red, wanted)| red.abs_diff(wanted) <= 3));
}

#[test]
fn text_stands_upright_and_reads_from_left_to_right() {
    let leds = columns::of_text("L", Some([1.0, 0.0, 0.0]), 8, 200).unwrap();
    let drawn: Vec<String> = (0..8)
        .rev()
        .map(|led| leds.chunks(8).map(|column| if column[led] == Rgb([200, 0, 0]) { '#' } else { '.' }).collect())
        .collect();
    assert_eq!([&drawn[0], &drawn[6], &drawn[7]], ["..#......", "..#####..", "........."]);
    let glyphs: std::collections::HashSet<Vec<u8>> =
        (' '..='~').map(|letter| crate::font::columns(&letter.to_string()).unwrap()).collect();
    assert_eq!(glyphs.len(), 95);
}

#[test]
fn unreadable_and_oversized_pictures_get_clear_errors() {
    let folder = tempfile::tempdir().unwrap();
    let save = |name: &str, bytes: &[u8]| std::fs::write(folder.path().join(name), bytes).unwrap();
    let png = file(sample(), ImageFormat::Png).bytes;
    let mut huge = file(sample().to_rgb8(), ImageFormat::Bmp).bytes;
    huge[18..26].copy_from_slice(&[0, 0x40, 0, 0, 0, 0x40, 0, 0]);
    save("words.png", b"hello");
    save("cut.png", &png[..60]);
    save("huge.bmp", &huge);
    save("small.png", &png);
    save("long.png", &file(RgbaImage::new(1000, 1), ImageFormat::Png).bytes);
    save("wide.png", &file(RgbaImage::new(150, 1), ImageFormat::Png).bytes);
    save("veil.png", &file(RgbaImage::from_pixel(32, 32, Rgba([9, 9, 9, 128])), ImageFormat::Png).bytes);
    let faults = [
        ("wand", "images = ['words.png']", "cannot read the picture"),
        ("wand", "images = ['cut.png']", "cannot read the picture"),
        ("wand", "images = ['huge.bmp']", "16384 × 16384 pixels"),
        ("wand", "images = ['long.png']", "72000 columns wide"),
        ("wand", "images = ['wide.png', 'wide.png']", "picture 2 does not fit the flash"),
        ("wand", "text = 'Grüße'", "font has no 'ü'"),
        ("panel", "images = ['small.png']", "16 × 32 pixels, and the panel is 32 × 32"),
        ("panel", "images = ['veil.png']", "1024 grains"),
    ];
    for (design, line, cause) in faults {
        let error = project_in(folder.path(), &format!("design = '{design}'\n{line}")).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn a_panels_pixels_are_marked_by_their_opacity() {
    let marks = [[255, 128, 0, 255], [255, 128, 0, 128], [255, 128, 0, 0], [0, 0, 0, 255]];
    let image = file(RgbaImage::from_fn(32, 32, |x, _| Rgba(marks[x as usize % 4])), ImageFormat::Png);
    let orange = [1023, 225, 0];
    assert_eq!(
        Scene::read(&image, 32, 1023).unwrap().pixels[..4],
        [(Kind::Fixed, orange), (Kind::Grain, orange), (Kind::Empty, [0; 3]), (Kind::Empty, [0; 3])]
    );
    assert_eq!(Scene::read(&image, 32, 100).unwrap().pixels[0].1, [100, 22, 0]);
}

#[test]
fn an_animation_keeps_its_times_and_follows_the_wiring() {
    let still = |lit: u32| {
        (image::RgbImage::from_fn(2, 4, |x, y| image::Rgb([if 2 * y + x == lit { 255 } else { 0 }; 3])), lit as u16)
    };
    let gif = PictureFile {
        name: "a.gif".into(),
        bytes: crate::preview::files::encode_gif([still(2), still(5), still(0)].into_iter()).unwrap(),
    };
    let frames =
        animation::of_picture(&gif, &crate::layout::Grid { strings: 2, leds: 4, width: 2, serpentine: true }, 255)
            .unwrap();
    let lit: Vec<(u64, Option<usize>)> =
        frames.iter().map(|(stays_us, leds)| (*stays_us, leds.iter().position(|led| led.0[0] == 255))).collect();
    assert_eq!(lit, [(20_000, Some(3)), (50_000, Some(5)), (100_000, Some(0))]);
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn no_bytes_upset_the_picture_readers(kind in 0..5_usize, damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..6), junk in prop::collection::vec(any::<u8>(), 1..99)) {
        let formats = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::Gif];
        let mut bytes = formats.get(kind).map_or(junk, |&format| file(sample().thumbnail(4, 8).to_rgb8(), format).bytes);
        damage.into_iter().for_each(|(index, byte)| *index.get_mut(&mut bytes) = byte);
        let file = PictureFile { name: "a.png".into(), bytes };
        for outcome in [file.still().map(drop), file.frames(drop).map(drop)] {
            prop_assert!(outcome.is_ok() || outcome.unwrap_err().to_string().contains("a.png"));
        }
    }
}
