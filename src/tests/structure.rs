//! The rules of docs/architecture.md, on who may import what.

use std::collections::{BTreeMap, BTreeSet};
use std::path::Path;

/// Each may use only those before it.
const LAYERS: [&str; 18] = [
    "support",
    "led",
    "picture",
    "board",
    "blocks",
    "toolchain",
    "settings",
    "sim",
    "preview",
    "designs",
    "device",
    "project",
    "api",
    "http",
    "studio",
    "serve",
    "cli",
    "fuzzing",
];

/// Each module that is not a test, with the paths that its code names, all from the crate's root.
fn modules() -> BTreeMap<Vec<String>, Vec<Vec<String>>> {
    fn walk(folder: &Path, path: &[String], found: &mut BTreeMap<Vec<String>, Vec<Vec<String>>>) {
        for entry in folder.read_dir().unwrap().map(|entry| entry.unwrap().path()) {
            let stem = entry.file_stem().unwrap().to_str().unwrap().to_owned();
            let module = if stem == "mod" { path.to_vec() } else { [path, std::slice::from_ref(&stem)].concat() };
            if ["tests", "lib", "main"].contains(&stem.as_str()) {
            } else if entry.is_dir() {
                walk(&entry, &module, found);
            } else if entry.extension().is_some_and(|ending| ending == "rs") {
                found.insert(module.clone(), named_paths(&std::fs::read_to_string(entry).unwrap(), &module));
            }
        }
    }
    let mut found = BTreeMap::new();
    walk(&Path::new(env!("CARGO_MANIFEST_DIR")).join("src"), &[], &mut found);
    found
}

fn named_paths(text: &str, module: &[String]) -> Vec<Vec<String>> {
    let code =
        text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines().filter(|line| !line.trim().starts_with("//"));
    let mut paths = Vec::new();
    for line in code {
        let (before, group) = line.split_once("::{").filter(|_| line.contains("use ")).unwrap_or((line, ""));
        let split = |text: &'_ str| -> Vec<String> {
            text.split(|letter: char| !letter.is_alphanumeric() && !"_:".contains(letter)).map(String::from).collect()
        };
        for path in
            split(before).iter().flat_map(|start| split(group).into_iter().map(move |end| format!("{start}::{end}")))
        {
            let parts: Vec<String> = path.split("::").map(String::from).collect();
            match parts.iter().take_while(|part| *part == "super").count() {
                0 if parts[0] == "crate" && !parts[1].is_empty() => paths.push(parts[1..].to_vec()),
                0 => {}
                up => paths.push([&module[..module.len() - up], &parts[up..]].concat()),
            }
        }
    }
    paths
}

#[test]
fn each_layer_uses_only_those_before_it() {
    let rank =
        |path: &[String]| LAYERS.iter().position(|layer| *layer == path[0]).unwrap_or_else(|| panic!("{path:?}"));
    for (module, paths) in modules() {
        paths.iter().for_each(|path| assert!(rank(path) <= rank(&module), "{module:?} uses {path:?}"));
    }
}

#[test]
fn only_the_list_names_a_design_and_no_logic_uses_a_model() {
    let (modules, mut inside) = (modules(), 0);
    let is_design = |path: &[String]| path.len() > 1 && modules.contains_key(&[&path[..2], &["logic".into()]].concat());
    for (module, path) in modules.iter().flat_map(|(module, paths)| paths.iter().map(move |path| (module, path))) {
        if is_design(path) {
            assert!(module.starts_with(&path[..2]), "{module:?} uses {path:?}");
            let parts = [&module[..], path].map(|path| path.get(2).map_or("", String::as_str));
            assert!(parts != ["logic", "model"] && parts != ["model", "logic"], "{module:?} uses {path:?}");
            inside += 1;
        }
    }
    assert!(inside > 100, "the imports are not being found");
}

#[test]
fn each_part_of_pixel_uses_only_those_before_it() {
    const PARTS: [&str; 10] =
        ["isa", "layout", "compiler", "show", "protocol", "control", "settings", "logic", "model", "host"];
    let rank = |path: &[String]| match path {
        [designs, pixel, part, ..] if designs == "designs" && pixel == "pixel" && !part.is_empty() => {
            Some(PARTS.iter().position(|known| known == part).unwrap_or_else(|| panic!("{path:?}")))
        }
        _ => None,
    };
    for (module, paths) in modules() {
        let Some(own) = rank(&module) else { continue };
        paths.iter().for_each(|path| assert!(rank(path) <= Some(own), "{module:?} uses {path:?}"));
    }
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join("src/designs/pixel").read_dir().unwrap();
    assert!(entries.filter(|entry| entry.as_ref().unwrap().path().is_file()).count() <= 6);
}

#[test]
fn no_modules_import_one_another_in_a_circle() {
    let modules = modules();
    let owner = |path: &Vec<String>| (1..=path.len()).rev().find_map(|length| modules.get_key_value(&path[..length]));
    // A module and its own parts may use each other.
    let imports = |module: &Vec<String>| -> Vec<&Vec<String>> {
        let used = modules[module].iter().filter_map(owner).map(|(used, _)| used);
        used.filter(|used| !used.starts_with(module) && !module.starts_with(used)).collect()
    };
    for start in modules.keys() {
        let (mut seen, mut next) = (BTreeSet::new(), imports(start));
        while let Some(module) = next.pop() {
            assert_ne!(module, start, "it imports itself, by way of some of {seen:?}");
            if seen.insert(module) {
                next.extend(imports(module));
            }
        }
    }
}
