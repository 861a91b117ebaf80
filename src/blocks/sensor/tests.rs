//! The accelerometer's blocks, against a model that refuses to be read before it is set up.

use super::axis::{Axis, AxisSelector};
use super::lis3dh::{Acceleration, Lis3dh, SensorRange};
use crate::sim::parts::lis3dh::Lis3dhModel;
use crate::sim::parts::spi::SpiTarget;
use crate::sim::pin_map::PinMap;
use crate::sim::rtl::settle;
use crate::tests::support::*;
use rust_hdl::prelude::*;

fn signed(reading: Bits<12>) -> i16 {
    (reading.to_u16() << 4).cast_signed() >> 4
}

/// What the block gives after 15 ms, if it finds a sensor.
fn reading(range: SensorRange, spi_hz: u32, plugged_in: bool) -> Option<[i16; 3]> {
    let mut sensor = SpiTarget::new(Lis3dhModel::new(Box::new(|_| [0.6, -1.2, 0.012])), &PinMap::default());
    let mut bench = on_bench!(Lis3dh::new(mhz(4.0), range, spi_hz).unwrap(), mhz(4.0));
    let ran = bench.run(us(15_000), |block, now| {
        block.tick.next = now.as_nanos().is_multiple_of(10_000);
        answer(&mut sensor, now, &mut block.wires);
        block.wires.miso.next |= !plugged_in;
        Ok(())
    });
    ran.unwrap();
    let Acceleration { x, y, z } = bench.design().acceleration.val();
    bench.design().present.val().then(|| [x, y, z].map(signed))
}

#[test]
fn all_three_axes_are_read_in_either_range_and_on_a_slow_clock() {
    assert_eq!(reading(SensorRange::TwoG, 2_000_000, true), Some([600, -1200, 12]));
    assert_eq!(reading(SensorRange::SixteenG, 100_000, true), Some([50, -100, 1]));
    assert_eq!(reading(SensorRange::TwoG, 2_000_000, false), None);
    assert!(Lis3dh::new(mhz(48.0), SensorRange::TwoG, 12_000_000).is_err());
}

#[test]
fn each_axis_is_picked_and_flipped() {
    let readings = Axis::NAMED.map(|(_, axis)| {
        let mut selector = AxisSelector::new(axis);
        selector.acceleration.next = Acceleration { x: 1.into(), y: 20.into(), z: 300.into() };
        assert!(settle(&mut selector));
        signed(selector.reading.val())
    });
    assert_eq!(readings, [1, 20, 300, -2, -21, -301]);
}
