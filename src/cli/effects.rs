//! `effects`.

use super::console;
use crate::designs::FAMILIES;
use anyhow::Result;

/// A line for each built-in effect, which begins with its name; and then the palettes.
pub fn list() -> Result<()> {
    for family in FAMILIES {
        let Some(playlists) = family.playlists() else { continue };
        for effect in family.built_ins() {
            let mut controls: Vec<String> =
                playlists.controls(effect.text).into_iter().map(|control| control.name).collect();
            if playlists.takes_palette(effect.text) {
                controls.push("and a palette".to_owned());
            }
            console::result(&format!("{:14}{} [{}]", effect.name, effect.summary(), controls.join(", ")))?;
        }
        let palettes: String =
            playlists.palettes().iter().map(|(name, words, _)| format!("\n  {name:12}{words}")).collect();
        console::note(&format!(
            "\nThe controls are in brackets. `glowgate preview NAME` plays an effect, and `glowgate new {} --effect NAME` \
             copies it.\n\nA [[show]]'s `palette` is a list of colours, such as [\"orange\", \"purple\"], or one of these:{palettes}",
            family.name()
        ));
    }
    Ok(())
}
