//! The HUB75 driver, judged by the light of each LED.

use super::PanelPixel;
use super::driver::Hub75Driver;
use crate::sim::decode::hub75::Hub75Panel;
use crate::tests::support::*;
use rust_hdl::prelude::*;

fn level(x: usize, y: usize) -> [u16; 3] {
    [x * 37 + y * 411, x * y + 1, 1023 * (x % 2)].map(|level| level as u16 % 1024)
}

#[test]
fn each_size_of_panel_gets_exactly_its_picture_at_the_stated_rate() {
    for (width, height, pulse_ns, unit_cycles, fm6126a, is_registered) in
        [(16, 16, 125, 3, false, false), (64, 64, 130, 4, true, true), (256, 16, 125, 3, true, false)]
    {
        let driver = Hub75Driver::new(width, height, mhz(24.0)).unwrap().with_shortest_pulse(pulse_ns).unwrap();
        let mut bench = on_bench!(if fm6126a { driver.with_fm6126a() } else { driver });
        let (mut panel, mut refreshes, mut asked) = (Hub75Panel::new(width, height, fm6126a), Vec::new(), (0, 0));
        while refreshes.len() < 2 {
            let (now, driver) = (bench.now(), bench.design());
            assert!(now < us(20_000), "it has stopped");
            let place = (driver.picture.x.val().index(), driver.picture.y.val().index());
            let (x, y) = if is_registered { std::mem::replace(&mut asked, place) } else { place };
            [driver.picture.top.next, driver.picture.bottom.next] = [y, y + height / 2].map(|y| {
                let [red, green, blue] = level(x, y).map(|level| level.to_bits());
                PanelPixel { red, green, blue }
            });
            driver.start.next = true;
            let buses = [driver.rgb_top.val().to_u64(), driver.rgb_bottom.val().to_u64(), driver.row.val().to_u64()];
            let lines = [driver.panel_clock.val(), driver.latch.val(), driver.blank.val()].map(u64::from);
            refreshes
                .extend(panel.observe(now.as_nanos() as u64, [buses, lines].concat().try_into().unwrap()).unwrap());
            bench.cycle().unwrap();
        }
        let wanted: Vec<[u16; 3]> = (0..width * height).map(|index| level(index % width, index / width)).collect();
        assert!(
            refreshes.iter().all(|refresh| refresh.levels(f64::from(unit_cycles) * 1e3 / 24.0) == wanted),
            "{width}"
        );
        assert!((1e9 / (refreshes[1].end_ns - refreshes[0].end_ns) as f64 - bench.design().refresh_hz()).abs() < 0.01);
    }
}

#[test]
fn a_size_a_clock_or_a_pulse_that_cannot_work_is_refused() {
    for (width, height, megahertz) in [(0, 32, 24.0), (40, 32, 24.0), (272, 32, 24.0), (32, 20, 24.0), (32, 32, 48.0)] {
        assert!(Hub75Driver::new(width, height, mhz(megahertz)).is_err());
    }
    assert!(Hub75Driver::new(32, 32, mhz(24.0)).unwrap().with_shortest_pulse(1001).is_err());
}
