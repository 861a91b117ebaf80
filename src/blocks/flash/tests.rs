//! The flash's blocks, against a model that begins asleep.

use super::catalog::{Access, Catalog};
use super::reader::{FlashRead, FlashReader};
use crate::board::UPDUINO;
use crate::picture::directory;
use crate::sim::parts::flash::FlashModel;
use crate::sim::parts::spi::SpiTarget;
use crate::sim::pin_map::PinMap;
use crate::tests::support::*;
use rand::Rng;

fn is_tick(now: std::time::Duration) -> bool {
    now.as_nanos().is_multiple_of(10_000)
}

#[test]
fn each_read_gives_its_own_bytes_however_slowly_they_are_taken() {
    let mut random = random(2);
    let image: Vec<u8> = (0..0x2_0200).map(|_| random.r#gen::<u8>()).collect();
    let reads = [(0x1_FFFE_u64, 300), (5, 1), (0x1_0203, 2)];
    for readiness in [1.0, 0.02] {
        let mut flash = SpiTarget::new(FlashModel::new(image.clone()), &PinMap::default());
        let (mut asked, mut bytes) = (0, Vec::new());
        let ran = on_bench!(FlashReader::new(mhz(24.0))).run(us(1200), |reader, now| {
            answer(&mut flash, now, &mut reader.wires);
            let (address, length) = reads[asked % reads.len()];
            reader.reads.data.next = FlashRead { address: address.into(), last_byte: (length - 1).into() };
            (reader.tick.next, reader.reads.valid.next) = (is_tick(now), asked < reads.len());
            asked += usize::from(reader.reads.valid.next && reader.reads.ready.val());
            reader.bytes.ready.next = random.gen_bool(readiness);
            if reader.bytes.ready.next && reader.bytes.valid.val() {
                bytes.push(reader.bytes.data.val().to_u8());
            }
            Ok(())
        });
        ran.unwrap();
        assert_eq!(bytes, reads.map(|(address, length)| &image[address as usize..][..length as usize]).concat());
    }
}

#[test]
fn the_catalog_steps_through_its_own_pictures_and_no_others() {
    let content =
        directory::pack(*b"TESTING1", &[vec![1, 2, 3, 4, 5, 6], vec![7, 8]], 2, UPDUINO.flash.content()).unwrap();
    let first = ADDRESS + 3 * directory::ENTRY_BYTES;
    let entries = [Some((first, first + 4, 3, vec![1, 2])), Some((first + 6, first + 6, 1, vec![7, 8]))];
    for (signature, access, wanted) in [
        (b"TESTING1", Access::Load(2), vec![&entries[0], &entries[1], &entries[0]]),
        (b"TESTING1", Access::Stream(2), vec![&None, &entries[0], &entries[1], &None]),
        (b"TESTING2", Access::Load(2), vec![&None, &None]),
    ] {
        let mut flash = SpiTarget::new(FlashModel::with_content(&content), &PinMap::default());
        let mut bench = on_bench!(Catalog::new(ADDRESS, *signature, access, mhz(24.0)));
        for wanted in wanted {
            let (mut asked, mut bytes) = (false, Vec::new());
            let ran = bench.run(us(150), |catalog, now| {
                answer(&mut flash, now, &mut catalog.wires);
                (catalog.tick.next, catalog.pressed.next, catalog.bytes.ready.next) = (is_tick(now), false, true);
                (catalog.reads.valid.next, catalog.reads.data.next) = (!asked, catalog.first_line.val());
                asked |= catalog.reads.ready.val();
                if catalog.bytes.valid.val() {
                    bytes.push(catalog.bytes.data.val().to_u8());
                }
                Ok(())
            });
            ran.unwrap();
            let catalog = bench.design();
            let (first, last, lines) = (catalog.first_line.val(), catalog.last_line.val(), catalog.lines.val());
            assert!(catalog.settled.val());
            assert_eq!(&catalog.found.val().then(|| (first.index(), last.index(), lines.index(), bytes)), wanted);
            catalog.pressed.next = true;
            bench.cycle().unwrap();
        }
    }
}
