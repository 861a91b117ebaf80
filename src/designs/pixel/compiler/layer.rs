//! What a show is made of.

use super::Environment;
use crate::designs::ControlValues;
use crate::designs::pixel::isa::Blend;
use crate::designs::pixel::layout::map::StripOrder;
use crate::designs::pixel::layout::segment::Segment;
use crate::led::palette::Palette;
use crate::support::diagnostic::{Source, Span};
use std::hash::{Hash, Hasher};

/// One effect of a show.
#[derive(Clone, Debug)]
pub struct Layer {
    pub source: Source,
    /// Each control that has a value, by its name or the part of that after its kind.
    pub controls: ControlValues,
    /// In place of any that the effect sets.
    pub palette: Option<Palette>,
    /// More built-ins, in the library's own dialect.
    pub extension: String,
    /// Without one, it has all the LEDs, with their map.
    pub segment: Option<Segment>,
    /// The order in which its `index` counts, if that is not the wire's.
    pub order: Option<StripOrder>,
    pub blend: Blend,
    /// From 0 to 1.
    pub opacity: f64,
    /// Its extension calls `$cover` for each LED, to let some of what is below through.
    pub has_transparency: bool,
    /// It comes with Glowgate. So it plays well without the inputs that it reads, and their absence is worth no warning.
    /// And its controls' defaults only repeat its variables' first values, so they are not called. That leaves the
    /// variables constant, which makes the code quicker and smaller.
    pub is_built_in: bool,
    /// Where a project file names it, and gives its controls.
    pub span: Option<Span>,
    pub controls_span: Option<Span>,
}

/// Whether a layer covers all the LEDs with its own light. Alone, such a layer needs no composite.
pub fn is_plain(segment: &Option<Segment>, blend: Blend, opacity: f64) -> bool {
    segment.is_none() && blend == Blend::Normal && opacity == 1.0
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
            order: None,
            blend: Blend::Normal,
            opacity: 1.0,
            has_transparency: false,
            is_built_in: false,
            span: None,
            controls_span: None,
        }
    }

    /// Hashes all that its code depends on, but for its controls.
    pub fn hash_without_controls(&self, hasher: &mut impl Hasher) {
        // Every field is named, so that a new one cannot be forgotten.
        let Layer {
            source: Source { name, text },
            palette,
            extension,
            segment,
            order,
            blend,
            opacity,
            has_transparency,
            is_built_in,
            controls: _,
            span: _,
            controls_span: _,
        } = self;
        (name, text, extension, segment, order, blend, opacity.to_bits(), has_transparency, is_built_in).hash(hasher);
        palette.hash(hasher);
    }

    /// Its light depends on what is below it.
    pub fn blends(&self) -> bool {
        self.blend != Blend::Normal || self.opacity < 1.0 || self.has_transparency
    }

    /// Those of the render function that suits it best.
    pub fn preferred_dimensions(&self, environment: &Environment) -> usize {
        if self.order.is_some() { 0 } else { self.dimensions(environment) }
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
