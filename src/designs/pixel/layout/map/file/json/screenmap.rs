//! FastLED's screenmap: strips, each with a list of x and one of y.

use super::{Contents, Coordinates, Json, not_a_point};
use crate::support::diagnostic::{Diagnostic, Span};
use jsonc_parser::ast::{Object, Value};

/// FastLED lists them under "segments", or in its first version names them under "map". Those of one pin follow one another.
pub fn strips<'a>(file: &'a Object<'a>) -> Option<Vec<&'a Object<'a>>> {
    let mut strips: Vec<&Object> = match file.get_array("segments") {
        Some(listed) => listed.elements.iter().map(Value::as_object).collect::<Option<_>>()?,
        None => {
            file.get_object("map")?.properties.iter().map(|named| named.value.as_object()).collect::<Option<_>>()?
        }
    };
    let pin = |strip: &Object<'a>| {
        let name = strip.get_string("pin").map(|name| name.value.to_string());
        name.or_else(|| strip.get_number("pin").map(|number| number.value.to_owned()))
    };
    let pins: Vec<Option<String>> = strips.iter().map(|strip| pin(strip)).collect();
    strips.sort_by_cached_key(|strip| pins.iter().position(|first| *first == pin(strip)));
    Some(strips)
}

impl Json {
    pub(super) fn screenmap(&self, strips: &[&Object], warnings: &mut Vec<Diagnostic>) -> Result<Contents, Diagnostic> {
        let (mut coordinates, mut first_shape) = (Coordinates::default(), None);
        for strip in strips {
            let (start, mut axes) = (self.span(*strip).start, self.axes(strip)?);
            // The points of an electroluminescent panel or wire are the outline of one light.
            if strip.get_string("type").is_some_and(|kind| kind.value.starts_with("el_")) {
                axes.iter_mut().for_each(|axis| *axis = vec![axis.iter().sum::<f64>() / axis.len() as f64]);
                first_shape.get_or_insert(start..start);
            }
            let point = |led: usize| -> Vec<f64> { axes.iter().map(|axis| axis[led]).collect() };
            if !(0..axes[0].len()).all(|led| coordinates.push(&point(led))) {
                return Err(not_a_point().at(start..start));
            }
        }
        warnings.extend(first_shape.map(|span| {
            let warning = Diagnostic::warning("each electroluminescent shape is taken as one LED, at its centre");
            warning.at(span).help("remove its \"type\" if its points are LEDs")
        }));
        Ok(Contents::Points(coordinates))
    }

    /// A strip's lists of x, y and perhaps z.
    fn axes(&self, strip: &Object) -> Result<Vec<Vec<f64>>, Diagnostic> {
        let number = |(number, span): (Option<f64>, Span)| number.ok_or_else(|| not_a_point().at(span));
        let lists = ["x", "y", "z"].into_iter().map_while(|name| strip.get_array(name));
        let axes: Vec<Vec<f64>> =
            lists.map(|list| self.numbers(list).into_iter().map(number).collect()).collect::<Result<_, _>>()?;
        if axes.len() < 2 || axes.iter().any(|axis| axis.len() != axes[0].len()) {
            let start = self.span(strip).start;
            return Err(Diagnostic::error("this strip does not have an x and a y for each LED")
                .at(start..start)
                .help("give it two lists of one length, as in {\"x\": [0, 10], \"y\": [0, 0]}"));
        }
        Ok(axes)
    }
}
