//! Picture files as scenes.

use crate::designs::panel::scene::{Kind, Scene};
use crate::picture::tests::file;
use image::{ImageFormat, Rgba, RgbaImage};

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
