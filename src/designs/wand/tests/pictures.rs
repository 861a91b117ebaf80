//! Picture files of every kind, and text, as columns.

use crate::designs::wand::pictures;
use crate::led::color::Rgb;
use crate::picture::font::Font;
use crate::picture::load::PictureFile;
use crate::picture::tests::{file, sample};
use image::{ImageFormat, Rgba, RgbaImage};

/// Each quarter's red: the left column from the handle up, then the right.
fn quarters(file: &PictureFile, leds: usize) -> [u8; 4] {
    let columns = pictures::of_picture(file, leds, 255).unwrap();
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
    let leds = pictures::of_text("L", &Font::BuiltIn, Some([1.0, 0.0, 0.0]), 8, 200).unwrap();
    let drawn: Vec<String> = (0..8)
        .rev()
        .map(|led| leds.chunks(8).map(|column| if column[led] == Rgb([200, 0, 0]) { '#' } else { '.' }).collect())
        .collect();
    assert_eq!([&drawn[1], &drawn[6], &drawn[7]], ["..#.....", "..####..", "........"]);
}
