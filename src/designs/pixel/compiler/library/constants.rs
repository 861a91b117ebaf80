//! What the library needs to know of the project and of each layer, as text in its own language.

use crate::designs::pixel::compiler::coverage::Coverage;
use crate::designs::pixel::compiler::ir::FUNCTION_TAG;
use crate::designs::pixel::compiler::runtime::{DAY_SECONDS, Moment, Runtime};
use crate::designs::pixel::compiler::{Environment, Layer, is_plain, old_picture_address};
use crate::designs::pixel::isa::{ARRAY_MARK, Blend, ONE, paint, runtime_words};
use crate::designs::pixel::layout::map::Map;
use crate::designs::pixel::layout::segment::{Rectangle, Run, Segment, pixel_count};
use crate::led::palette::Palette;
use crate::led::white::{BLUE_CURVE, GREEN_CURVE, KELVINS, NEUTRAL_KELVIN};
use std::fmt::Display;

/// The clock's low word counts up to 2 to this many milliseconds.
const CLOCK_BITS: u32 = 30;
/// A corner of a cell of noise has one of this many gradients.
const NOISE_GRADIENTS: u32 = 64;

/// The number whose 32 bits are these.
pub fn raw(bits: u64) -> f64 {
    bits as f64 / f64::from(ONE)
}

pub(super) fn list<T: Display>(values: impl IntoIterator<Item = T>) -> String {
    format!("[{}]", values.into_iter().map(|value| value.to_string()).collect::<Vec<String>>().join(","))
}

pub(super) fn declared(constants: &[(&str, &dyn Display)]) -> String {
    constants.iter().map(|(name, value)| format!("var ${name} = {value}\n")).collect()
}

/// What the painter's mode port takes, less the opacity, which is simply added.
fn mode(is_composite: bool, blend: Option<Blend>) -> f64 {
    let blending = blend.map_or(0, |blend| paint::BLENDS.put(true) | paint::BLEND.put(blend as u8));
    raw((paint::IS_COMPOSITE.put(is_composite) | blending).into())
}

/// The powers of two, and the gradients of noise: sixteen slopes along x, each with all four ways to rise or fall
/// along y and z, in an order with no pattern. The painter's modes, and the colours of temperatures.
pub fn fixed() -> String {
    let mut corners: Vec<u32> = (0..NOISE_GRADIENTS).collect();
    corners.sort_by_key(|corner| (corner + 1).pow(3).wrapping_mul(0x9E37_79B9));
    let falls = |bit: u32| list(corners.iter().map(|corner| -raw((corner >> bit & 1).into())));
    declared(&[
        ("POWERS", &list((0..31).map(|bit| raw(1 << bit)))),
        ("SLOPES", &list(corners.iter().map(|corner| (f64::from(corner >> 2) - 7.5) / 5.0))),
        ("FALLS_Y", &falls(0)),
        ("FALLS_Z", &falls(1)),
        ("PLAIN_MODE", &mode(false, None)),
        ("KEEPING_MODE", &mode(false, Some(Blend::Add))),
        ("COMPOSITE_MODE", &(mode(true, None) + 1.0)),
        ("METERING_MODE", &(mode(true, Some(Blend::Add)) + 1.0)),
        ("MIXING_MODE", &mode(true, Some(Blend::Normal))),
        ("OPACITY_MASK", &raw(paint::OPACITY.put(u32::MAX).into())),
        ("KEEPS_COLOR", &raw(paint::KEEPS_COLOR.put(true).into())),
        ("INTERLUDE", &(Moment::Interlude as u8)),
        ("FRAME", &(Moment::Frame as u8)),
        ("NEUTRAL_KELVIN", &NEUTRAL_KELVIN),
        ("LEAST_KELVIN", KELVINS.start()),
        ("MOST_KELVIN", KELVINS.end()),
        ("GREEN_CURVE", &list(GREEN_CURVE.map(|term| term * 256.0))),
        ("BLUE_CURVE", &list(BLUE_CURVE.map(|term| term * 256.0))),
        ("DAY", &raw(DAY_SECONDS as u64)),
    ])
}

pub fn of_show(environment: &Environment, layers: &[Layer]) -> String {
    let (coverage, full_weight) = (Coverage::of(layers, environment), f64::from(paint::FULL_WEIGHT));
    let Environment { leds, cycles_per_ms, start_ms, sequencing, .. } = *environment;
    let [red, green, blue] = environment.white_balance.map(|share| full_weight / f64::from(share.max(1)));
    let old_picture =
        |length: usize| raw((length << 16 | old_picture_address(environment)) as u64 | u64::from(ARRAY_MARK));
    // A composite is metered before the white balance.
    let mean_balance = environment.white_balance.map(f64::from).iter().sum::<f64>() / (3.0 * full_weight);
    let mut stretches = coverage.stretches();
    if stretches.painted.is_empty() {
        // The last pass needs an edge to wait for, and never comes to this one.
        stretches.painted.push([leds; 2]);
    }
    let is_one_plain_layer =
        matches!(layers, [layer] if is_plain(&layer.segment, layer.blend, layer.opacity) && !layer.has_transparency);
    declared(&[
        ("LEDS", &leds),
        ("MAP_DIMENSIONS", &environment.dimensions),
        ("MAP_ADDRESS", &raw(environment.map_address as u64)),
        ("FIRST_DELTA", &(1000.0 / f64::from(environment.fps))),
        ("CYCLES_PER_MS", &raw(cycles_per_ms.into())),
        ("msLow", &raw(start_ms % (1 << CLOCK_BITS))),
        ("msHigh", &raw(start_ms >> CLOCK_BITS)),
        ("NEEDS_COMPOSITE", &(!is_one_plain_layer || !environment.dark_leds.is_empty())),
        ("PAINTED", &list(stretches.painted.as_flattened())),
        ("UNPAINTED", &list(stretches.unpainted.as_flattened())),
        ("BARE", &list(stretches.bare.as_flattened())),
        ("DISSOLVES", &sequencing.dissolves),
        // Its guard follows the LEDs.
        ("OLD_PICTURE", &old_picture(leds + 1)),
        // `$heap` is an array of one word.
        ("HIGHEST_HEAP", &old_picture(1)),
        ("BRIGHTNESS", &(f64::from(environment.brightness) / full_weight)),
        ("BUDGET", &raw((environment.budget as f64 / mean_balance.max(1.0 / full_weight)) as u64)),
        ("RED_FACTOR", &red),
        ("GREEN_FACTOR", &green),
        ("BLUE_FACTOR", &blue),
        ("SENDS_WORDS", &environment.sends_words),
        ("SHUFFLES", &sequencing.shuffles),
        (
            "RUNTIME_START",
            &raw((runtime_words(environment.inputs.microphone.is_some()).start << 16) as u64 | FUNCTION_TAG as u64),
        ),
        ("IS_LEAN", &(environment.runtime == Runtime::Lean)),
        ("IS_RESIDENT", &(environment.runtime == Runtime::Resident)),
        ("IS_ADJUSTABLE", &environment.show_hash.is_some()),
        ("HAS_LAYERS", &!layers.is_empty()),
        ("HAS_MICROPHONE", &environment.inputs.microphone.is_some()),
        ("SENDING_MS", &(environment.sending_cycles as f64 / f64::from(cycles_per_ms.max(1)))),
    ])
}

/// Its `$PLAYLIST` is filled in after compiling.
pub fn of_chooser(show_count: usize, first_show: usize) -> String {
    declared(&[("PLAYLIST", &list(vec![0; show_count + 1])), ("FIRST_SHOW", &first_show)])
}

/// What `layer.js` says of `$LEGS`. One leg serves a row that is wired straight, or down and up its columns.
fn legs(leds: &[usize]) -> Vec<isize> {
    let step = |index: usize| leds.get(index + 1).map_or(0, |&next| next as isize - leds[index] as isize);
    let (mut legs, mut start) = (Vec::new(), 0);
    while start < leds.len() {
        let steps = [step(start), step(start + 1)];
        let is_on_leg = |&index: &usize| step(index - 1) == steps[(index - 1 - start) % 2];
        let end = start + 1 + (start + 1..leds.len()).take_while(is_on_leg).count();
        legs.extend([end as isize, leds[start] as isize, steps[0], steps[0] + steps[1]]);
        start = end;
    }
    legs
}

/// The coordinates of its columns, and above the point those of its rows.
fn rectangle_axes(rectangle: &Rectangle) -> [Vec<f64>; 2] {
    let places = rectangle.plain_map().flat_places();
    let (first_row, first_column) = (places.iter().take(rectangle.width), places.iter().step_by(rectangle.width));
    [first_row.map(|&[x, _]| raw(x.into())).collect(), first_column.map(|&[_, y]| f64::from(y as i16)).collect()]
}

/// The tables of `painting.js`. With no palette, there is the one colour white.
fn of_palette(chosen: Option<&Palette>) -> String {
    let white = Palette::Colors(vec![[1.0; 3]]);
    let palette = chosen.unwrap_or(&white);
    let stops = palette.stops().into_iter().flat_map(|(place, [red, green, blue])| [place, red, green, blue]);
    let (round, bulbs) = (palette.as_loop(), palette.bulbs());
    declared(&[
        ("CHOSEN_PALETTE", &chosen.map_or("0".to_owned(), |_| list(stops))),
        ("LOOP", &list(round.iter().chain(&round[..1]).flatten())),
        ("LOOP_COUNT", &round.len()),
        ("BULBS", &list(bulbs.as_flattened())),
        ("BULB_COUNT", &bulbs.len()),
        ("PRIMARIES", &list(palette.primaries().as_flattened())),
    ])
}

/// `is_on_black` says that no lower layer has any of its LEDs. Then every blend comes to the layer's own light, or with
/// `multiply` to none, and the painter need not read what is below.
pub fn of_layer(environment: &Environment, layer: &Layer, is_on_black: bool) -> String {
    let opacity = if is_on_black && layer.blend == Blend::Multiply { 0.0 } else { layer.opacity };
    let full_weight = f64::from(paint::FULL_WEIGHT);
    let whole = Run::plain(0, environment.leds);
    let (run, rectangle) = match &layer.segment {
        None => (whole, None),
        Some(Segment::Run(run)) => (*run, None),
        Some(Segment::Rectangle(rectangle)) => (whole, Some(rectangle)),
    };
    let (count, map) =
        (pixel_count(layer.segment.as_ref(), environment.leds), layer.segment.as_ref().map(Segment::map));
    let scan_order = map.as_ref().map_or_else(|| environment.scan_order.clone(), Map::scan_order);
    let leds = rectangle.map_or(&[][..], |rectangle| &rectangle.leds);
    let last_in_run = run.start + if run.reverse { 0 } else { (count - 1) * run.stride() };
    let [columns, rows] = rectangle.map(rectangle_axes).unwrap_or_default();
    let cells = rectangle.filter(|rectangle| rectangle.has_holes()).map_or(&[][..], |rectangle| &rectangle.cells);
    declared(&[
        ("COUNT", &count),
        ("PIXEL_COUNT", &layer.order.map_or(count, |order| order.places)),
        ("IS_REORDERED", &layer.order.is_some()),
        ("FIRST_PLACE", &layer.order.map_or(0, |order| order.first)),
        ("PLACE_SPAN", &layer.order.map_or(0, |order| order.last - order.first)),
        ("DIMENSIONS", &layer.dimensions(environment)),
        ("SLOW_X", &(scan_order.slow_axis == Some(0))),
        ("SLOW_Y", &(scan_order.slow_axis == Some(1))),
        ("COLUMNS", &list(scan_order.columns.iter().map(|&column| raw(column as u64)))),
        ("BLEND_MODE", &mode(true, (layer.blends() && !is_on_black).then_some(layer.blend))),
        ("OPACITY", &((opacity * full_weight).round() / full_weight)),
        ("START", &run.start),
        ("LAST_LED", leds.last().unwrap_or(&last_in_run)),
        ("LENGTH_IN_LEDS", &run.leds),
        ("HALF", &run.half()),
        ("GROUP", &run.group),
        ("STRIDE", &run.stride()),
        ("IS_MIRRORED", &run.mirror),
        ("IS_REVERSED", &run.reverse),
        ("IS_RECTANGLE", &rectangle.is_some()),
        ("RECTANGLE_X", &list(columns)),
        ("RECTANGLE_Y", &list(rows)),
        ("LAST_INDEX", cells.last().unwrap_or(&(count - 1))),
        ("HAS_HOLES", &!cells.is_empty()),
        ("CELLS", &list(cells)),
        ("LEGS", &list(legs(leds))),
    ]) + &of_palette(layer.palette.as_ref())
        + &layer.extension
}
