//! The projects in the manual.

use super::support::*;
use crate::designs::Language;
use crate::designs::pixel::settings::Pixel;
use std::path::Path;

#[test]
fn each_recipe_file_is_on_its_page_loads_with_no_warning_and_lights_leds() {
    let page = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/recipes.md"));
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("patterns/recipes");
    for name in ["house", "tree", "sign", "music"] {
        let text = std::fs::read_to_string(folder.join(format!("{name}.toml"))).unwrap();
        assert!(page.contains(text.as_str()), "docs/recipes.md differs from {name}.toml");
        let hardware = project_in(&folder, &text).unwrap_or_else(|error| panic!("{name}: {error}")).hardware;
        let reports = design::<Pixel>(&hardware).check_layered().into_iter().flat_map(|(reports, _)| reports);
        assert_eq!(reports.map(|report| report.to_string()).collect::<String>(), "", "{name}");
        assert!(hardware.design.peak_ma() > 100, "{name}");
    }
}

#[test]
fn each_recipe_loads_with_no_warning_and_lights_leds() {
    let page = include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/docs/shows.md"));
    let blocks = page.split("```toml\n").skip(1).filter_map(|rest| rest.split("```").next());
    let recipes: Vec<&str> = blocks.filter_map(|block| block.strip_prefix("design = \"pixel\"")).collect();
    let point = |led: u8| {
        let (angle, height) = (f64::from(led) * 0.4, f64::from(led) / 200.0);
        format!("{:.3},{:.3},{height}\n", angle.cos() * (1.0 - height), angle.sin() * (1.0 - height))
    };
    let tree = "x,y,z\n".to_owned() + &(0..200).map(point).collect::<String>();
    assert!(recipes.len() >= 9);
    for recipe in recipes {
        let hardware = project_with(recipe, &[("tree.csv", tree.as_bytes())]).unwrap_or_else(|error| panic!("{error}"));
        let reports = design::<Pixel>(&hardware).check_layered().into_iter().flat_map(|(reports, _)| reports);
        assert_eq!(reports.map(|report| report.to_string()).collect::<String>(), "");
        assert!(hardware.design.peak_ma() > 100, "{recipe}");
    }
}
