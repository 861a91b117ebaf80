//! Map files as people save them, and `map_up`.

use super::support::*;
use crate::designs::pixel::layout::map::Map;
use crate::designs::pixel::settings::Pixel;
use proptest::prelude::*;

const SQUARE: &str = "[[0, 0], [1, 0], [1, 1], [0, 1]]";
/// A T that is upside down, wired from its top, and then from right to left.
const TEE: &str = "[[1, 0], [2, 1], [1, 1], [0, 1]]";

fn sample(name: &str) -> String {
    std::fs::read_to_string(format!("{}/tests/files/{name}", env!("CARGO_MANIFEST_DIR"))).unwrap()
}

/// The map and the warnings of a project of four LEDs, or its error. `settings` are separated by `;`.
fn load(file: &[u8], settings: &str) -> Result<(Map, String), String> {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("a.map"), file).unwrap();
    let leds = if settings.contains("leds") { "" } else { "leds = 4" };
    let toml = format!("design = 'pixel'; map = 'a.map'; {leds}; {settings}").replace(';', "\n");
    let source = crate::support::diagnostic::Source { name: "test.toml".into(), text: toml };
    let mut settings = crate::settings::Settings::parse(source, folder.path()).unwrap();
    let project = crate::project::Project::without_content(&mut settings).map_err(|error| error.to_string())?;
    Ok((design::<Pixel>(&project.hardware).lights.map.clone(), settings.report.to_string()))
}

/// Asserts that a file gives the same map as `clean`, and gives its warnings.
#[track_caller]
fn warnings_of(file: &str, settings: &str, clean: &str) -> String {
    let (map, warnings) = load(file.as_bytes(), settings).unwrap_or_else(|error| panic!("{file}: {error}"));
    let leds = clean.matches('[').count() - 1;
    let (wanted, _) = load(clean.as_bytes(), &format!("leds = {leds}")).unwrap();
    assert_eq!((map.dimensions, map.bytes()), (wanted.dimensions, wanted.bytes()), "{file}");
    assert_eq!(map.layout.places, wanted.layout.places, "{file}");
    warnings
}

#[track_caller]
fn reads_as(file: &str, settings: &str, clean: &str) {
    assert_eq!(warnings_of(file, settings, clean), "", "{file}");
}

#[track_caller]
fn warns(file: &str, settings: &str, clean: &str, doubt: &str) {
    let warnings = warnings_of(file, settings, clean);
    assert!(warnings.contains(doubt), "{file}: {warnings}");
}

#[track_caller]
fn refused(file: &str, settings: &str, cause: &str) {
    let error = load(file.as_bytes(), settings).map(drop).expect_err(cause);
    assert!(error.contains(cause), "{error}");
}

#[test]
fn json_may_have_comments_and_loose_commas() {
    assert_eq!(
        load(SQUARE.as_bytes(), "").unwrap().0.bytes(),
        [0, 0, 0, 0, 255, 255, 0, 0, 255, 255, 255, 255, 0, 0, 255, 255]
    );
    for file in [
        &sample("json-commented-out-point.json"),
        &sample("json-comment-first.json"),
        "/* the function of [7, 7] => none */ [[0, 0], [1, 0], /* [5, 5], */ [1, 1], [0, 1]];",
        "# shelf\n[[0, 0], [1, 0], # [5, 5],\n[1, 1] [0, 1], []]",
        "[[0, 0],, [1, 0]; [1, 1], [0, 1]];\n// done\n\0",
        "[[0; 0]; [1; 0]; [1; 1]; [0; 1]]",
        "[0, 0],\n[1, 0],\n[1, 1],\n[0, 1]",
        "[[[0, 0], [1, 0]], [[1, 1], [0, 1]]]",
        "[[\"0\", 0.], [+.5, 00], [5e-1, 010], [0, 10]]",
        "{\"map\": [[0, 0], [1, 0], [1, 1], [0, 1]]}",
    ] {
        let clean = if file.contains("5e-1") { "[[0, 0], [0.5, 0], [0.5, 10], [0, 10]]" } else { SQUARE };
        reads_as(file, "", clean);
    }
}

#[test]
fn json_that_is_cut_short_or_no_map_is_refused() {
    for length in 1..SQUARE.len() {
        refused(&SQUARE[..length], "", "a.map:1:");
    }
    refused("[[0, 0], [1, 0],\n[1, 1], [0, 1]\n", "", "closing bracket");
    refused("[[0, 0], [1, 0],\n[1, 1-2], [0, 1]]", "", "a.map:2:1");
    refused("[[0, 0], [1, 0], [1, 1, 1], [0, 1]]", "", "not a point");
    refused("[[0, 0], [1, 0], [1, NaN], [0, 1]]", "", "not a point");
    refused("function (pixelCount) {\n  return [[0, 0]]\n}", "", "this is a program");
    refused(&sample("backup.pbb"), "", "backup of a whole Pixelblaze");
    refused(&"[".repeat(100_000), "", "nesting");
    refused(&" ".repeat(1_000_001), "", "larger than 1 MB");
}

#[test]
fn csv_is_read_as_spreadsheets_save_it() {
    for file in [
        &sample("excel-sep-line.csv"),
        &sample("quoted-comma-in-name.csv"),
        &sample("index-column-out-of-order.csv"),
        "My shelf, 2 m\n\nName\tY (mm)\tpos_x\n\"a\nb\"\t0\t0\nb\t0\t1\n\t\t\nc\t1\t1\nd\t1\t0\n",
        "Shelf\n# 5,5\n  0   0\n1 0\n// 5,5\n1,1\n0;1\n",
        "\"x,y\"\n\"0,0\"\n\"1,0\"\n\"1,1\"\n\"0,1\"",
        "LED #;x;y\n4;−0,5;1 000,5\n1;-0,5;999,5\n2;0,5;999,5\n3;0,5;1.000,5",
        "x,y\n0.5,\"1,000\"\n1.5,\"1,000\"\n1.5,\"1,001\"\n0.5,1001",
        "x;y\n0,125;1,125\n1,125;1,125\n1,125;2,125\n0,125;2,125",
        "```csv\nx,y\n(mm),(mm)\n0,0\n1,0\n1,1\n0,1\n```",
        "x,y,note\n0,0,\"open\n1,0,b\n1,1,c\n0,1,d",
        "led,x,y\na,0,0\nb,1,0\nc,1,1\nd,0,1",
    ] {
        reads_as(file, "", SQUARE);
    }
    reads_as("2,1,0,0\n1,0,0,0\n3,1,1,0\n4,0,1,1", "", "[[0, 0, 0], [1, 0, 0], [1, 1, 0], [0, 1, 1]]");
    refused("x,y\n0,0\n1,(3)\n1,1\n0,1", "", "`(3)` in column 2 is not a number");
    refused(" \n", "", "this map is empty");
    refused("row,column\n0,0\n0,1\n1,1\n1,0", "", "which columns are x and y");
    refused("x,y\n0,0\n\n1,\n1,1\n0,1", "", "a.map:4:1");
}

#[test]
fn a_doubt_in_a_csv_file_is_named_with_its_line() {
    let tall = "[[0, 0], [10, 1200], [10, 600], [0, 1800]]";
    warns(&sample("thousands-comma.csv"), "", tall, "line 3: `1,200` is taken as 1200, but could mean 1.2");
    warns("0;0\n10;1,200\n10;600\n0;1,800", "", "[[0, 0], [10, 1.2], [10, 600], [0, 1.8]]", "could mean 1200");
    warns("0;0\n10;1.200\n10;600,0\n0;1.800", "", tall, "could mean 1.2");
    let deep = "[[0, 0, 0], [1, 10, 0], [2, 10, 10], [3, 0, 10]]";
    warns(&sample("index-x-y-no-heading.csv"), "", deep, "looks like an index");
    warns("index,x,y\n1,0,0\n0,1,0\n1,1,1\n0,0,1", "", SQUARE, "line 4: this row's index is missing or repeated");
}

#[test]
fn wleds_maps_are_read() {
    let (ledmap, gaps) = (sample("wled-ledmap.json"), sample("wled-2d-gaps.json"));
    reads_as(&ledmap, "", TEE);
    reads_as(&ledmap, "width = 3", TEE);
    reads_as("{\"map\": [-1, 0, -1, 3, 2, 1]}", "width = 3", TEE);
    reads_as("{\"n\": \"#1\", \"height\": 2, \"map\": [-1, 0, -1, 3, 2, 1]}", "", TEE);
    warns("{\"map\": [0, 2, 1, 3]}", "", "[[0, 0], [2, 0], [1, 0], [3, 0]]", "taken as one row");
    warns("{\"width\": 2, \"map\": [0, 1, 3]}", "", "[[0, 0], [1, 0], [1, 0], [0, 1]]", "number 2");
    refused(&ledmap, "width = 2", "3 wide");
    refused(&ledmap, "serpentine = true", "`serpentine` is for a matrix");
    refused(&ledmap, "leds = 6", "4 points, and there are 6");
    refused("{\"map\": [0, 1, 2, 1e300]}", "", "and there are 4");
    refused("{\"map\": [0, 1, 2, 2.5]}", "", "not the number of an LED");

    reads_as(&gaps, "width = 3; serpentine = true", TEE);
    reads_as("[-1, 1, -1, 1, 1, 1]", "width = 3", "[[1, 0], [0, 1], [1, 1], [2, 1]]");
    warns(&gaps, "leds = 6; width = 3", "[[0, 0], [1, 0], [2, 0], [0, 1], [1, 1], [2, 1]]", "marked 0");
    refused(&gaps, "", "give the project a `width`");
    refused(&gaps, "leds = 5; width = 3", "set `leds` to 4, or to 6");
    refused(&gaps, "width = 4", "whole rows of 4");
    refused("[0, 0, 1, 0, 2, 2, 0, 1]", "", "only -1, 0 and 1");
}

#[test]
fn xlights_custom_models_are_read() {
    reads_as(&sample("xlights-custom.xmodel"), "", TEE);
    reads_as("<models><model CustomModel='' CustomModelCompressed='4,1,0;3,1,1;2,1,2;1,0,1'/></models>", "", TEE);
    reads_as("<custommodel CustomModel='1,,1;4,3,2'/>", "", TEE);
    let layered = "[[0, 0, 0], [1, 0, 0], [1, 1, 1], [0, 1, 1]]";
    reads_as("<custommodel CustomModel='1,2;,|,;4,3'/>", "", layered);
    reads_as("<custommodel CustomModelCompressed='1,0,0,0;2,0,1,0;3,1,1,1;4,1,0,1'/>", "", layered);
    refused("<treemodel parm1='4'/>", "", "has 0 custom models");
    refused("\n<custommodel\n CustomModel='1,2;x,4'/>", "", "a.map:3:2");
    refused("<custommodel CustomModel='1,2;3,4'>", "", "not valid XML");
    refused(&"<a>".repeat(200_000), "", "not valid XML");
    refused(&format!("<a>{}</a>", " ".repeat(20_000_000)), "", "larger than 20 MB");
}

#[test]
fn the_axis_that_points_up_becomes_minus_y_in_effects_and_previews() {
    let corner = "[[0, 0, 0], [1, 0, 0], [0, 2, 0], [0, 0, 3]]";
    for (up, clean) in [
        ("-y", corner),
        ("y", "[[0, 0, 0], [1, 0, 0], [0, -2, 0], [0, 0, 3]]"),
        ("z", "[[0, 0, 0], [1, 0, 0], [0, 0, 2], [0, -3, 0]]"),
        ("-z", "[[0, 0, 0], [1, 0, 0], [0, 0, -2], [0, 3, 0]]"),
        ("x", "[[0, 0, 0], [0, -1, 0], [2, 0, 0], [0, 0, 3]]"),
        ("-x", "[[0, 0, 0], [0, 1, 0], [-2, 0, 0], [0, 0, 3]]"),
    ] {
        reads_as(corner, &format!("map_up = '{up}'"), clean);
    }
    refused(SQUARE, "map_up = 'z'", "has no z");

    let map = |settings: &str| {
        design::<Pixel>(&hardware("pixel", &format!("show = {{ text = 'a' }}; {settings}"))).lights.map.clone()
    };
    let turned = map("leds = 6; width = 3; map_up = 'x'");
    let wired_so = map("leds = 6; width = 2; wired_by = 'columns'; first_corner = 'bottom-left'");
    assert_eq!((turned.bytes(), turned.resolution), (wired_so.bytes(), wired_so.resolution));
    assert_eq!((turned.layout.places, turned.layout.size), (wired_so.layout.places, wired_so.layout.size));
    let stacked = map("leds = 8; layout = 'cube'; map_up = 'z'");
    assert!(stacked.pixels().iter().map(|&(_, y)| y).eq([1, 1, 1, 1, 0, 0, 0, 0]));
}

proptest! {
    #![proptest_config(cases(1500))]

    #[test]
    fn no_text_upsets_the_readers(
        bytes in token_soup("[|]|[0,1],|{\"map\":|\"width\":|}|,|;|\t| |\n|\"|'|0|1|-1|1,200|.|e9|x|y|index|é|#|//|/*|sep=|<a CustomModel='|<a CustomModelCompressed='|'/>"),
        settings in prop::sample::select(&["leds = 1", "leds = 2", "leds = 2; width = 2"][..]),
    ) {
        match load(&bytes, settings) {
            Ok((map, _)) => prop_assert!([2, 3].contains(&map.dimensions) && !map.bytes().is_empty()),
            Err(error) => prop_assert!(error.contains("a.map") || error.contains("test.toml"), "{error}"),
        }
    }
}
