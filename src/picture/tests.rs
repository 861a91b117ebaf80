//! Picture files, sound and damaged.

use super::font::Font;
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
        ("wand", "text = '光'", "font has no '光'"),
        ("wand", "text = 'a'\nfont = 'small.png'", "is not a font"),
        ("panel", "images = ['small.png']", "16 × 32 pixels, and the panel is 32 × 32"),
        ("panel", "images = ['veil.png']", "1024 grains"),
    ];
    for (design, line, cause) in faults {
        let error = project_in(folder.path(), &format!("design = '{design}'\n{line}")).unwrap_err().to_string();
        assert!(error.contains(cause), "{error}");
    }
}

#[test]
fn the_built_in_font_has_three_alphabets_and_what_phones_type() {
    let draw = |text: &str, height: usize| Font::BuiltIn.draw(text, height).unwrap();
    for (letters, height) in
        ["abeëéèøßłčğşőGQ", "αβγδωάΩΣ", "бгджюяёїЖЯ"].into_iter().flat_map(|set| [(set, 16), (set, 72)])
    {
        let glyphs: std::collections::HashSet<_> =
            letters.chars().map(|letter| draw(&letter.to_string(), height)).collect();
        assert_eq!(glyphs.len(), letters.chars().count());
    }
    assert_eq!(draw("“Zoe\u{308}’s” – hi…", 8), draw("\"Zoë's\" - hi...", 8));
}

#[test]
fn art_that_was_enlarged_by_a_whole_number_stays_sharp() {
    let art = |size: u32| {
        RgbaImage::from_fn(4 * size, 3 * size, |x, y| Rgba([255 * ((x / size + y / size) % 2) as u8, 0, 0, 255]))
    };
    for (size, times) in [(2, 1), (3, 2), (40, 1)] {
        let light = super::light::scaled(&art(size), 4 * times, 3 * times);
        assert!(light.pixels().zip(art(times).pixels()).all(|(light, pixel)| light[0] * 255.0 == f32::from(pixel[0])));
    }
}

#[test]
fn an_apng_plays_and_a_webp_is_read() {
    let mut bytes = Vec::new();
    let mut encoder = png::Encoder::new(&mut bytes, 1, 1);
    encoder.set_animated(2, 0).and_then(|()| encoder.set_frame_delay(3, 100)).unwrap();
    let mut writer = encoder.write_header().unwrap();
    [[9], [200]].iter().try_for_each(|grey| writer.write_image_data(grey)).and_then(|()| writer.finish()).unwrap();
    let apng = PictureFile { name: "a.png".into(), bytes };
    assert_eq!(apng.frames(|frame| frame.get_pixel(0, 0)[0]).unwrap(), [(30_000, 9), (30_000, 200)]);
    let webp = file(sample(), ImageFormat::WebP);
    assert_eq!(webp.still().unwrap(), sample().to_rgba8());
    assert!(apng.warning_if_animated().is_some() && webp.warning_if_animated().is_none());
}

proptest! {
    #![proptest_config(cases(400))]

    #[test]
    fn no_bytes_upset_the_picture_readers(kind in 0..6_usize, damage in prop::collection::vec((any::<prop::sample::Index>(), any::<u8>()), 1..6), junk in prop::collection::vec(any::<u8>(), 1..99)) {
        let formats = [ImageFormat::Png, ImageFormat::Jpeg, ImageFormat::Bmp, ImageFormat::Gif, ImageFormat::WebP];
        let mut bytes = formats.get(kind).map_or(junk, |&format| file(sample().thumbnail(4, 8).to_rgb8(), format).bytes);
        damage.into_iter().for_each(|(index, byte)| *index.get_mut(&mut bytes) = byte);
        let file = PictureFile { name: "a.png".into(), bytes };
        for outcome in [file.still().map(drop), file.frames(drop).map(drop)] {
            prop_assert!(outcome.is_ok() || outcome.unwrap_err().to_string().contains("a.png"));
        }
    }
}
