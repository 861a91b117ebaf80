//! Picture files as frames.

use crate::designs::cube::animation;
use crate::led::layout::Grid;
use crate::picture::load::PictureFile;

#[test]
fn an_animation_keeps_its_times_and_follows_the_wiring() {
    let still = |lit: u32| {
        (image::RgbImage::from_fn(2, 4, |x, y| image::Rgb([if 2 * y + x == lit { 255 } else { 0 }; 3])), lit as u16)
    };
    let gif = PictureFile {
        name: "a.gif".into(),
        bytes: crate::preview::animation::encode(3, |index| still([2, 5, 0][index])).unwrap(),
    };
    let frames =
        animation::of_picture(&gif, &Grid { string_leds: 4, serpentine: true, ..Grid::plain(2, 4) }, 255).unwrap();
    let lit: Vec<(u64, Option<usize>)> =
        frames.iter().map(|(stays_us, leds)| (*stays_us, leds.iter().position(|led| led.0[0] == 255))).collect();
    assert_eq!(lit, [(20_000, Some(3)), (50_000, Some(5)), (100_000, Some(0))]);
}
