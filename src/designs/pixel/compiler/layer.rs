//! What a show is made of.

use super::Environment;
use crate::designs::ControlValues;
use crate::designs::pixel::isa::Blend;
use crate::designs::pixel::layout::segment::Segment;
use crate::support::diagnostic::Source;

/// One effect of a show.
#[derive(Clone, Debug)]
pub struct Layer {
    pub source: Source,
    /// Each control that has a value, by its name or the part of that after its kind.
    pub controls: ControlValues,
    /// One of [`palettes`](super::palettes), in place of any that the effect sets.
    pub palette: Option<&'static str>,
    /// More built-ins, in the library's own dialect.
    pub extension: String,
    /// Without one, it has all the LEDs, with their map.
    pub segment: Option<Segment>,
    pub blend: Blend,
    /// From 0 to 1.
    pub opacity: f64,
    /// Its extension calls `$cover` for each LED, to let some of what is below through.
    pub has_transparency: bool,
}

impl Layer {
    /// An effect that covers all the LEDs.
    pub fn of(source: Source) -> Layer {
        Layer {
            source,
            controls: Vec::new(),
            palette: None,
            extension: String::new(),
            segment: None,
            blend: Blend::Normal,
            opacity: 1.0,
            has_transparency: false,
        }
    }

    /// Its light depends on what is below it.
    pub fn blends(&self) -> bool {
        self.blend != Blend::Normal || self.opacity < 1.0 || self.has_transparency
    }

    /// Of the map that its effect sees.
    pub fn dimensions(&self, environment: &Environment) -> usize {
        match self.segment {
            None => environment.dimensions,
            Some(Segment::Run(_)) => 0,
            Some(Segment::Rectangle(_)) => 2,
        }
    }
}

/// A show's LEDs by what its layers do to them. Each stretch is its first LED and its last.
pub struct Stretches {
    pub painted: Vec<[usize; 2]>,
    pub unpainted: Vec<[usize; 2]>,
    /// Their lowest layer blends, and needs black to blend with.
    pub bare: Vec<[usize; 2]>,
}

impl Stretches {
    pub fn of(layers: &[Layer], leds: usize) -> Stretches {
        let mut lowest: Vec<Option<&Layer>> = vec![None; leds];
        for layer in layers.iter().rev() {
            let covered = layer.segment.as_ref().map_or_else(|| (0..leds).collect(), Segment::covered);
            covered.into_iter().for_each(|led| lowest[led] = Some(layer));
        }
        let stretches = |belongs: fn(Option<&Layer>) -> bool| -> Vec<[usize; 2]> {
            let members: Vec<usize> = (0..leds).filter(|&led| belongs(lowest[led])).collect();
            members.chunk_by(|led, next| led + 1 == *next).map(|run| [run[0], run[run.len() - 1]]).collect()
        };
        Stretches {
            painted: stretches(|layer| layer.is_some()),
            unpainted: stretches(|layer| layer.is_none()),
            bare: stretches(|layer| layer.is_some_and(Layer::blends)),
        }
    }
}
