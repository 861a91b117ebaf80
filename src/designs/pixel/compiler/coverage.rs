//! Which layers lie on which LEDs.

use super::{Environment, Layer};
use crate::designs::pixel::layout::segment::Segment;

pub struct Coverage<'a> {
    layers: &'a [Layer],
    /// For each layer, its LEDs.
    covered: Vec<Vec<usize>>,
    /// For each LED: its lowest layer, and its highest that lets nothing through.
    lowest: Vec<Option<usize>>,
    highest_opaque: Vec<Option<usize>>,
}

/// A show's LEDs by what its layers do to them. Each stretch is its first LED and its last.
pub struct Stretches {
    pub painted: Vec<[usize; 2]>,
    pub unpainted: Vec<[usize; 2]>,
    /// Their lowest layer blends with others elsewhere, and here needs black to blend with.
    pub bare: Vec<[usize; 2]>,
}

impl<'a> Coverage<'a> {
    pub fn of(layers: &'a [Layer], environment: &Environment) -> Self {
        let leds = environment.leds;
        let leds_of = |layer: &Layer| layer.segment.as_ref().map_or_else(|| (0..leds).collect(), Segment::covered);
        let covered: Vec<Vec<usize>> = layers.iter().map(leds_of).collect();
        let (mut lowest, mut highest_opaque) = (vec![None; leds], vec![None; leds]);
        for (number, layer) in layers.iter().enumerate() {
            for &led in &covered[number] {
                lowest[led].get_or_insert(number);
                if !layer.blends() {
                    highest_opaque[led] = Some(number);
                }
            }
        }
        environment.dark_leds.iter().for_each(|&led| lowest[led] = None);
        Coverage { layers, covered, lowest, highest_opaque }
    }

    /// No lower layer has any of its LEDs.
    pub fn is_on_black(&self, layer: usize) -> bool {
        self.covered[layer].iter().all(|&led| self.lowest[led].is_none_or(|lowest| lowest == layer))
    }

    /// If higher layers hide all of it, one of those.
    pub fn hidden_by(&self, layer: usize) -> Option<usize> {
        let hiding = self.covered[layer].iter().map(|&led| self.highest_opaque[led].filter(|&higher| higher > layer));
        hiding.min().flatten()
    }

    pub fn stretches(&self) -> Stretches {
        let needs_black: Vec<bool> =
            (0..self.layers.len()).map(|layer| self.layers[layer].blends() && !self.is_on_black(layer)).collect();
        let stretches = |belongs: &dyn Fn(Option<usize>) -> bool| -> Vec<[usize; 2]> {
            let members: Vec<usize> = (0..self.lowest.len()).filter(|&led| belongs(self.lowest[led])).collect();
            members.chunk_by(|led, next| led + 1 == *next).map(|run| [run[0], run[run.len() - 1]]).collect()
        };
        Stretches {
            painted: stretches(&|lowest| lowest.is_some()),
            unpainted: stretches(&|lowest| lowest.is_none()),
            bare: stretches(&|lowest| lowest.is_some_and(|layer| needs_black[layer])),
        }
    }
}
