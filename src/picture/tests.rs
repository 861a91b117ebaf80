//! Picture files, sound and damaged.

use super::load::PictureFile;
use crate::tests::support::*;
use image::{DynamicImage, ImageFormat, Rgba, RgbaImage};
use proptest::prelude::*;

pub fn file(image: impl Into<DynamicImage>, format: ImageFormat) -> PictureFile {
    let mut bytes = std::io::Cursor::new(Vec::new());
    image.into().write_to(&mut bytes, format).unwrap();
    PictureFile { name: "a.png".into(), bytes: bytes.into_inner() }
}

/// 16 wide and 32 high: white at the top left, mid grey at the top right, and black below.
pub fn sample() -> DynamicImage {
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
