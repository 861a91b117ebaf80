//! The values of `upload --control`.

use crate::designs::pixel::settings::Pixel;
use crate::designs::pixel::show::{controls, effects};
use crate::designs::{ControlValues, Controls};
use crate::settings::control::ControlValue;
use crate::support::diagnostic::Report;
use anyhow::Result;
use std::path::Path;

impl Controls for Pixel {
    fn control_values(&self, file: &Path, given: &[(String, ControlValue)]) -> Result<ControlValues> {
        let effect = effects::read(file, &self.overlay)?;
        let mut values = ControlValues::new();
        for (name, value) in given {
            let numbers = controls::numbers(name, value.clone(), || effect.text.clone())
                .map_err(|error| Report { source: effect.clone(), diagnostics: vec![error] })?;
            values.push((name.clone(), numbers));
        }
        Ok(values)
    }
}
