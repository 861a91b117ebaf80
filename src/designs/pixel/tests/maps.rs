//! Map files as people save them, and `map_up`.

use super::support::*;
use crate::designs::Uploader;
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
fn an_led_that_a_scan_missed_keeps_its_number() {
    let scan = "index,x,y,z,xn,yn,zn,error\n0,0,0,0,0,0,1,0.2\n1,1,0,0,0,0,1,0.2\n3,3,0,0,0,0,1,0.3\n4,3,2,1,0,0,1,0.1";
    let clean = "[[0, 0, 0], [1, 0, 0], [1, 0, 0], [3, 0, 0], [3, 2, 1]]";
    warns(scan, "leds = 5", clean, "leaves out 1 of the 5 LEDs, the first being number 2");
    reads_as(scan, "leds = 5; unmapped = 'lit'", clean);
    refused(scan, "leds = 4", "which is at least 5");
    let flat = "index,u,v\n1,0.25,0.25\n2,0.75,0.5";
    warns(flat, "", "[[1, 1], [1, 1], [3, 2], [3, 2]]", "leaves out 2 of the 4 LEDs, the first being number 0");
    warns(flat, "leds = 2", "[[1, 1], [3, 2]]", "set `leds` to at least 3");
    warns("index,x,y\n2,0,0\n3,1,0", "", "[[0, 0], [0, 0], [0, 0], [1, 0]]", "leaves out 2 of the 4 LEDs");
    warns("index,x,y\n2,0,0\n3,1,0", "leds = 2", "[[0, 0], [1, 0]]", "the indexes begin at 2");
    for unseen in [
        "led,x,y\n1,0,0\n2,1,0\n3,,\n4,0,1",
        "led,x,y\n1,0,0\n2,1,0\n3,NaN,NaN\n4,0,1",
        "led,x,y\nD1,0,0\nD2,1,0\nD4,0,1",
    ] {
        warns(unseen, "", "[[0, 0], [1, 0], [1, 0], [0, 1]]", "the first being number 3");
    }
    warns("led,x,y\n1,0,0\n2,1,0\n4,0,1", "", "[[0, 0], [1, 0], [1, 0], [0, 1]]", "the first being number 3");
    refused("led,x,y\n1,0,0\n2,1,0\n4,0,1", "leds = 3", "which is at least 4");
}

#[test]
fn labels_and_names_give_only_the_order() {
    reads_as("id,x,y\n20,1,0\n10,0,0\n30,1,1\n40,0,1", "", SQUARE);
    reads_as("index,x,y,u,v\n1,0,0,9,9\n2,1,0,9,9\n3,1,1,9,9\n4,0,1,9,9", "", SQUARE);
    reads_as("name,x,y,part\na,0,0,C1\nb,1,0,C10\nc,1,1,C2\nd,0,1,C3", "", SQUARE);
    warns(
        "name,x,y\ns1-1,0,0\ns1-10,1,0\ns1-2,1,1\ns2-1,0,1",
        "",
        SQUARE,
        "line 4: this LED's name has a lower number",
    );
    warns("id,x,y\n101,0,0\n102,1,0\n104,1,1\n105,0,1", "", SQUARE, "taken to give only the order");
    reads_as("led,x,y\nD1,0,0\nD10,0,1\nD2,1,0\nD3,1,1", "", SQUARE);
    reads_as("Ref,Val,x,y\nLED1,WS2812,0,0\nLED10,WS2812,1,1\nLED11,WS2812,0,1\nLED2,WS2812,1,0", "", SQUARE);
    warns("led,x,y\nD1,0,0\nD4,1,0\nD2,1,1\nD3,0,1", "", SQUARE, "line 4: this LED's name has a lower number");
}

#[test]
fn fastleds_screenmaps_are_read() {
    let strip = |pin: u8, x: &str, y: &str| format!(r#"{{"pin": {pin}, "x": [{x}], "y": [{y}], "diameter": 0.5}}"#);
    let strips = [strip(1, "0", "0"), strip(2, "1, 0", "1, 1"), strip(1, "1", "0")];
    reads_as(&format!(r#"{{"version": 2, "segments": [{}]}}"#, strips.join(",")), "", SQUARE);
    reads_as(&format!(r#"{{"map": {{"b": {}, "a": {}}}}}"#, strip(1, "0, 1", "0, 0"), strips[1]), "", SQUARE);
    let shape = r#"{"type": "el_panel", "x": [-1, 1], "y": [0, 2]}"#;
    warns(&format!(r#"{{"segments": [{}, {shape}]}}"#, strip(1, "0, 1, 1", "0, 0, 1")), "", SQUARE, "at its centre");
    refused(&format!(r#"{{"segments": [{}]}}"#, strip(1, "0, 1", "0")), "", "an x and a y for each LED");
}

#[test]
#[ignore = "needs Node.js"]
fn the_advice_for_a_function_works_as_it_is_typed() {
    let function =
        "// two rows\nfunction (count) {\n  return [[0, 0], [1, 0], [1, 1], [0, 1], [9, 9]].slice(0, count)\n}";
    let advice = load(function.as_bytes(), "").map(drop).unwrap_err();
    let typed: Vec<&str> = advice[advice.find("console").unwrap()..].split('`').skip(1).step_by(2).collect();
    let script = format!("copy = console.log\n{}{function}\n{}", typed[0], typed[1]);
    let copied = std::process::Command::new("node").args(["-e", &script]).output().unwrap().stdout;
    reads_as(&String::from_utf8(copied).unwrap(), "", SQUARE);
}

/// The reds of the first picture, where `a.js` counts its `index` from 1 and `a.csv` is the map.
fn reds(map: &str, settings: &str) -> Vec<u8> {
    let effect = "export function render(index) { rgb((index + 1) / 255, 0, 0) }";
    let files = [("a.js", effect.as_bytes()), ("a.map", map.as_bytes())];
    let hardware = project_with(&format!("map = 'a.map'; dither = false; {settings}"), &files).unwrap();
    modelled(&hardware, &lasting(50 * MS)).remove(0).1.iter().map(|led| led.0[0]).collect()
}

#[test]
fn a_ledmap_with_no_width_orders_a_strip_as_wled_does() {
    let show = "show = { effect = 'a.js' }";
    assert_eq!(reds(r#"{"map": [3, 2, 1, 0]}"#, &format!("leds = 6; {show}")), [4, 3, 2, 1, 5, 6]);
    let with_gap = r#"{"map": [1, 0, -1, -1, 3]}"#;
    assert_eq!(reds(with_gap, &format!("leds = 4; {show}")), [2, 1, 0, 5]);
    assert_eq!(reds(with_gap, &format!("leds = 4; unmapped = 'lit'; {show}")), [2, 1, 1, 5]);
}

#[test]
fn any_order_of_many_leds_is_exact_and_adds_little_to_an_upload() {
    let mut cells: Vec<usize> = (0..1000).collect();
    rand::seq::SliceRandom::shuffle(&mut cells[..], &mut random(1));
    let map = format!("{{\"map\": {cells:?}}}");
    let effect = showing("", "index").source.text;
    let files = [("a.js", effect.as_bytes()), ("a.map", map.as_bytes())];
    let hardware = project_with("leds = 1000; map = 'a.map'; show = { effect = 'a.js' }", &files).unwrap();
    let indexes = measured(&hardware, &lasting(100 * MS)).remove(0).1;
    assert!(cells.iter().enumerate().all(|(place, &led)| indexes[led] == place as f64));
    assert!(design::<Pixel>(&hardware).upload("aurora".as_ref(), &Vec::new()).is_ok());
}

#[test]
fn what_a_map_leaves_out_can_stay_dark() {
    let (hidden, show) = (r#"{"width": 2, "map": [0, 1, 4, 3]}"#, "unmapped = 'dark'; show = { effect = 'a.js' }");
    assert_eq!(reds(hidden, &format!("leds = 6; {show}")), [1, 2, 0, 4, 5, 0]);
    assert_eq!(reds("[1, 0, -1, 1]", &format!("leds = 3; width = 2; {show}")), [1, 0, 3]);
    let only_dark = "segments.s = { start = 2, leds = 1 }; show = { effect = 'a.js', segment = 's' }";
    assert_eq!(reds(hidden, &format!("leds = 5; unmapped = 'dark'; {only_dark}")), [0; 5]);
}

#[test]
fn a_grid_map_has_rectangles_as_it_is_seen() {
    let tee = sample("wled-ledmap.json");
    let within = |keys: &str, up: &str| {
        let show = "show = { effect = 'a.js', segment = 's' }";
        reds(&tee, &format!("leds = 4; map_up = '{up}'; segments.s = {{ {keys} }}; {show}"))
    };
    assert_eq!(within("y = 1", "-y"), [0, 3, 2, 1]);
    assert_eq!(within("x = 1", "-y"), [1, 4, 3, 0]);
    assert_eq!(within("y = 1", "y"), [2, 0, 0, 0]);
    assert_eq!(within("x = 1", "x"), [0, 1, 2, 3]);
    refused(&tee, "segments.s = { width = 1, height = 1 }; show = { text = 'a' }", "no LED within `s`");
}

#[test]
fn a_picture_fills_a_rectangle_that_has_holes() {
    let mut png = std::io::Cursor::new(Vec::new());
    let picture = image::RgbImage::from_fn(3, 2, |x, y| image::Rgb([255 * (x % 2) as u8, 255 * y as u8, 255]));
    picture.write_to(&mut png, image::ImageFormat::Png).unwrap();
    let files = [("a.png", &png.get_ref()[..]), ("a.map", br#"{"width": 3, "map": [-1, 0, 1, 3, 2, -1]}"#)];
    let settings = "leds = 4; map = 'a.map'; segments.s = { x = 0 }; show = { image = 'a.png', segment = 's' }";
    let shown = modelled(&project_with(settings, &files).unwrap(), &lasting(50 * MS)).remove(0).1;
    let wanted = [[255, 0, 255], [0, 0, 255], [255, 255, 255], [0, 255, 255]];
    assert_eq!(shown.iter().map(|led| led.0).collect::<Vec<[u8; 3]>>(), wanted);
}

#[test]
fn wleds_maps_are_read() {
    let (ledmap, gaps) = (sample("wled-ledmap.json"), sample("wled-2d-gaps.json"));
    reads_as(&ledmap, "", TEE);
    reads_as(&ledmap, "width = 3", TEE);
    reads_as("{\"map\": [-1, 0, -1, 3, 2, 1]}", "width = 3", TEE);
    reads_as("{\"n\": \"#1\", \"height\": 2, \"map\": [-1, 0, -1, 3, 2, 1]}", "", TEE);
    reads_as("{\"map\": [0, 2, 1, 3]}", "", "[[0, 0], [2, 0], [1, 0], [3, 0]]");
    warns("{\"width\": 2, \"map\": [0, 1, 3]}", "", "[[0, 0], [1, 0], [1, 0], [0, 1]]", "number 2");
    refused(&ledmap, "width = 2", "3 wide");
    refused(&ledmap, "serpentine = true", "`serpentine` is for a matrix");
    warns(&ledmap, "leds = 6", "[[1, 0], [2, 1], [1, 1], [0, 1], [0, 1], [0, 1]]", "leaves out 2 of the 6 LEDs");
    refused(&ledmap, "leds = 3", "which is at least 4");
    refused("{\"width\": 2, \"map\": [-1, -1]}", "", "places no LED");
    refused("{\"map\": [0, 1, 2, 1e300]}", "", "and there are 4");
    refused("{\"map\": [0, 1, 2, 2.5]}", "", "not the number of an LED");

    reads_as(&gaps, "width = 3; serpentine = true", TEE);
    reads_as("[-1, 1, -1, 1, 1, 1]", "width = 3", "[[1, 0], [0, 1], [1, 1], [2, 1]]");
    warns(&gaps, "leds = 6; width = 3", "[[0, 0], [1, 0], [2, 0], [0, 1], [1, 1], [2, 1]]", "`unmapped = \"dark\"`");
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
    reads_as("<!DOCTYPE html><xrgb><model CustomModel=',1,;4,3,2'/></xrgb>", "", TEE);
    refused("<!DOCTYPE a [<!ENTITY b '1,2;3,4'>]><a CustomModel='&b;'/>", "", "not valid XML");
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
