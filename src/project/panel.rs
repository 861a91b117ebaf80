//! The settings and the pictures of `panel`.

use super::common::axis;
use super::settings::Settings;
use crate::axis::Axis;
use crate::designs::panel::Panel;
use crate::picture::load::PictureFile;
use crate::picture::scene::Scene;
use anyhow::Result;

/// Everything but the pictures.
pub fn read(settings: &mut Settings) -> Panel {
    let mut panel = Panel {
        width: settings.integer("width", 0..=usize::MAX, 32),
        brightness: settings.integer("brightness", 1..=u8::MAX, u8::MAX),
        fm6126a: settings.switch("fm6126a").unwrap_or(false),
        hosted: settings.choice("mode", &[("sand", false), ("host", true)]).unwrap_or(false),
        right_axis: axis(settings, "right_axis", Axis::X),
        up_axis: axis(settings, "up_axis", Axis::Y),
        scenes: Vec::new(),
    };
    if ![32, 64].contains(&panel.width) {
        settings.refuse("width", format!("a panel cannot be {} pixels wide", panel.width), "give 32 or 64");
        panel.width = 32;
    }
    if panel.hosted && panel.width != 32 {
        settings.refuse("width", "the host's rows are 32 pixels wide", "use `width = 32`, or `mode = \"sand\"`");
    }
    if panel.right_axis.index == panel.up_axis.index {
        let key = if settings.entry("up_axis").is_some() { "up_axis" } else { "right_axis" };
        settings.refuse(key, "`right_axis` and `up_axis` are the same axis", "to swap x and y, set both");
    }
    panel
}

pub fn read_scenes(settings: &mut Settings, panel: &mut Panel) -> Result<()> {
    for path in settings.files("images") {
        panel.scenes.push(Scene::read(&PictureFile::read(&path)?, panel.width, panel.level())?);
    }
    if panel.scenes.is_empty() {
        panel.scenes = Scene::built_in(panel.width, panel.level())?;
    }
    Ok(())
}
