//! Each effect in `passes/NAME/` says in its `// check:` lines what that pass makes of it, as the `filecheck` crate reads them.

use super::support::*;
use crate::designs::pixel::compiler::{Environment, compile, pass_named, pass_names};
use crate::designs::pixel::host::listing::listing;
use crate::designs::pixel::layout::map::ScanOrder;
use filecheck::{CheckerBuilder, NO_VARIABLES};
use std::fs;
use std::path::Path;

/// The folder for the back end, whose result is the code.
const LISTING: &str = "listing";

/// 8 × 8 LEDs, wired in rows.
fn matrix() -> Environment {
    let points: Vec<[u16; 2]> =
        (0..64).map(|index| [index % 8, index / 8].map(|place| place * (u16::MAX / 7))).collect();
    Environment { dimensions: 2, scan_order: ScanOrder::of(&points), ..environment(points.len()) }
}

fn after(pass: &str, effect: &str) -> String {
    let compiled = compile(&[layer(effect)], &matrix(), pass_named(pass)).unwrap();
    if pass == LISTING { listing(&compiled) } else { compiled.printed }
}

#[test]
fn each_pass_does_what_its_files_say_and_the_pass_before_it_does_not() {
    let passes = [pass_names(), vec![LISTING]].concat();
    let mut faults = String::new();
    for (place, pass) in passes.iter().enumerate() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/designs/pixel/tests/passes").join(pass);
        for file in fs::read_dir(&folder).unwrap_or_else(|_| panic!("{pass} has no tests")) {
            let (path, mut checks) = (file.unwrap().path(), CheckerBuilder::new());
            let effect = fs::read_to_string(&path).unwrap();
            let checker = checks.text(&effect).unwrap().finish();
            let (holds, explanation) = checker.explain(&after(pass, &effect), NO_VARIABLES).unwrap();
            if !holds {
                faults += &format!("{}:\n{explanation}\n", path.display());
            } else if place > 0 && checker.check(&after(passes[place - 1], &effect), NO_VARIABLES).unwrap() {
                faults += &format!("{}: its checks hold before the pass has run\n", path.display());
            }
        }
    }
    assert!(faults.is_empty(), "{faults}");
}

#[test]
fn a_pass_has_its_other_name_too() {
    let named = ["numbered", "hoisted", "tidied", "scheduled", "gvn", "other"].map(pass_named);
    assert_eq!(named, [Some("dce"), Some("matrix"), Some("peephole"), Some("placement"), Some("gvn"), None]);
}
