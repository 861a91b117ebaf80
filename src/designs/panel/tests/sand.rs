//! The sand: the model's properties, and the blocks against the model.

use crate::designs::panel::logic::frame::Frame;
use crate::designs::panel::logic::{Position, sand};
use crate::designs::panel::model::sand::{ONE_G, Sand};
use crate::designs::panel::scene::{HEIGHT, Kind, Scene};
use crate::tests::support::*;
use proptest::{prop_assert, proptest};
use rand::Rng;
use rust_hdl::prelude::*;

/// Walls and grains scattered at random, each grain of a colour of its own.
pub fn scattered(seed: u64, width: usize, walls: usize, grains: usize) -> Scene {
    let mut pixels = vec![(Kind::Empty, [0; 3]); width * HEIGHT];
    for (count, index) in
        rand::seq::index::sample(&mut random(seed), pixels.len(), walls + grains).into_iter().enumerate()
    {
        pixels[index] = (
            if count < grains { Kind::Grain } else { Kind::Fixed },
            [count as u16, 1023 - count as u16, (count * 37 % 1024) as u16],
        );
    }
    Scene { width, pixels }
}

proptest! {
    #![proptest_config(cases(12))]

    #[test]
    fn no_grain_is_lost_doubled_or_inside_a_wall(seed: u64, is_wide: bool, walls in 0..300_usize, grains in 1..=512_usize) {
        let scene = scattered(seed, if is_wide { 64 } else { 32 }, walls, grains);
        let (mut sand, mut random, mut pull) = (Sand::new(scene.clone()), random(seed), [0; 2]);
        let colors: Vec<[u16; 3]> = sand.grains.iter().map(|grain| scene.pixels[sand.pixel_of(grain.place)].1).collect();
        for step in 0..2000 {
            if step % 40 == 0 {
                pull = [(); 2].map(|()| random.gen_range(-2 * ONE_G..=2 * ONE_G));
            }
            let before = sand.grains.clone();
            sand.step(pull);
            for ((grain, was), color) in sand.grains.iter().zip(before).zip(&colors) {
                // Colours are unique, so this also shows that no two grains share a pixel.
                assert_eq!(sand.scene.pixels[sand.pixel_of(grain.place)], (Kind::Grain, *color));
                assert!((0..2).all(|axis| (grain.place[axis] - was.place[axis]).abs() <= 256));
            }
            assert!(scene.pixels.iter().zip(&sand.scene.pixels).all(|(first, now)| first.0 != Kind::Fixed || first == now));
            assert_eq!(sand.scene.pixels.iter().filter(|pixel| pixel.0 == Kind::Grain).count(), grains);
        }
    }

    #[test]
    fn under_a_steady_tilt_the_grains_settle_on_the_low_side(seed: u64, axis in 0..2_usize, toward_end: bool) {
        let mut sand = Sand::new(scattered(seed, 32, 0, 256));
        let mut pull = [0; 2];
        pull[axis] = if toward_end { ONE_G } else { -ONE_G };
        (0..1500).for_each(|_| sand.step(pull));
        // They fill eight lines when packed tight.
        let height = |place: i32| if toward_end { 31 - place / 256 } else { place / 256 };
        prop_assert!(sand.grains.iter().all(|grain| height(grain.place[axis]) < 10));
    }
}

/// The sand and its frame, with a way in from outside.
#[derive(LogicBlock)]
struct SandBench {
    pub clock: Signal<In, Clock>,
    pub position: Signal<In, Position>,
    pub write: Signal<In, Bit>,
    pub write_data: Signal<In, Bits<31>>,
    sand: sand::Sand,
    frame: Frame,
}

impl Logic for SandBench {
    fn update(&mut self) {
        (self.sand.clock.next, self.frame.clock.next) = (self.clock.val(), self.clock.val());
        (self.sand.frame.read_data.next, self.sand.add_at.next) =
            (self.frame.port.read_data.val(), self.position.val());
        let (port, sand) = (&mut self.frame.port, &self.sand.frame);
        (port.address.next, port.write.next, port.write_data.next) = if self.sand.busy.val() {
            (sand.address.val(), sand.write.val(), sand.write_data.val())
        } else {
            (self.position.val(), self.write.val(), self.write_data.val())
        };
    }
}

impl SandBench {
    fn cycle(&mut self) {
        for level in [false, true] {
            self.clock.next = level.into();
            assert!(simulate(self, 100));
        }
    }

    fn visit(&mut self, index: usize, width: usize, write: bool) -> u32 {
        self.position.next = Position { x: (index % width).to_bits(), y: (index / width).to_bits() };
        self.write.next = write;
        self.cycle();
        self.frame.port.read_data.val().to_u32()
    }
}

fn word(&(kind, [red, green, blue]): &(Kind, [u16; 3])) -> u32 {
    u32::from(kind != Kind::Empty) << 30 | u32::from(red) << 20 | u32::from(green) << 10 | u32::from(blue)
}

#[test]
fn the_blocks_match_the_model_step_for_step() {
    for (width, walls, grains, steps) in [(32, 150, 512, 25), (64, 60, 24, 400)] {
        let mut model = Sand::new(scattered(1, width, walls, grains));
        let mut bench = SandBench {
            clock: Signal::default(),
            position: Signal::default(),
            write: Signal::default(),
            write_data: Signal::default(),
            sand: sand::Sand::new(width),
            frame: Frame::default(),
        };
        bench.sand.clear.next = true;
        bench.cycle();
        bench.sand.clear.next = false;
        for (index, pixel) in model.scene.pixels.iter().enumerate() {
            (bench.write_data.next, bench.sand.add.next) = (u64::from(word(pixel)).into(), pixel.0 == Kind::Grain);
            bench.visit(index, width, true);
        }
        (bench.sand.add.next, bench.write.next) = (false, false);
        let (mut random, mut pull) = (random(2), [0; 2]);
        for step in 0..steps {
            if step % (steps / 8) == 0 {
                pull = [(); 2].map(|()| random.gen_range(-2 * ONE_G..=2 * ONE_G));
            }
            let before = model.grains.clone();
            model.step(pull);
            [bench.sand.pull_x.next, bench.sand.pull_y.next] = pull.map(|pull| (pull as u64 & 127).into());
            bench.sand.start.next = true;
            bench.cycle();
            bench.sand.start.next = false;
            while bench.sand.busy.val() {
                bench.cycle();
            }
            for index in before.iter().chain(&model.grains).map(|grain| model.pixel_of(grain.place)) {
                assert_eq!(
                    bench.visit(index, width, false),
                    word(&model.scene.pixels[index]),
                    "pixel {index} in step {step}"
                );
            }
        }
    }
}
