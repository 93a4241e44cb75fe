//! Each top-level module of the compiler and of the runtime uses only those that `lib.rs` declares before it.

use std::fs;
use std::path::{Path, PathBuf};

use proc_macro2::{TokenStream, TokenTree};

const MOST_LAYERS: usize = 12;

fn layers(source: &Path) -> Vec<String> {
    let root = syn::parse_file(&fs::read_to_string(source.join("lib.rs")).unwrap()).unwrap();
    let in_own_file = root.items.into_iter().filter_map(|item| match item {
        syn::Item::Mod(module) if module.content.is_none() => Some(module.ident.to_string()),
        _ => None,
    });
    in_own_file.collect()
}

/// The files of a module, each with the number of modules between it and the crate's root.
fn files(module: &Path, depth: usize) -> Vec<(PathBuf, usize)> {
    let mut found = vec![(module.with_extension("rs"), depth)];
    for entry in module.read_dir().into_iter().flatten() {
        let path = entry.unwrap().path();
        if path.extension().is_some_and(|extension| extension == "rs") {
            found.extend(files(&path.with_extension(""), depth + 1));
        }
    }
    found
}

/// The first name of each path that starts at the crate's root, by `crate` or by enough `super`s.
fn names_at_root(tokens: TokenStream, depth: usize) -> Vec<String> {
    let trees: Vec<_> = tokens.into_iter().collect();
    let texts: Vec<_> = trees
        .iter()
        .map(|tree| if let TokenTree::Group(_) = tree { String::new() } else { tree.to_string() })
        .collect();
    let mut names = Vec::new();
    for (index, tree) in trees.iter().enumerate() {
        let before = |count| index.checked_sub(count).map_or("", |it| texts[it].as_str());
        let follows =
            |step: usize, word| [0, 1, 2].map(|it| before(3 * step - it)) == [word, ":", ":"];
        // A macro's `$crate` paths are for its users.
        let is_at_root = follows(1, "crate") && before(4) != "$"
            || (1..=depth).all(|step| follows(step, "super"));
        match tree {
            TokenTree::Group(group) if is_at_root => {
                let imports = group.stream().to_string();
                let first = |import: &str| import.split(':').next().unwrap().trim().to_owned();
                names.extend(imports.split(',').map(first).filter(|name| !name.is_empty()));
            }
            TokenTree::Group(group) => {
                let inner = depth + usize::from(before(2) == "mod");
                names.extend(names_at_root(group.stream(), inner));
            }
            TokenTree::Ident(name) if is_at_root => names.push(name.to_string()),
            _ => {}
        }
    }
    names
}

#[test]
fn each_layer_uses_only_earlier_ones() {
    for source in ["../rml-codegen/src", "../rml-runtime/src"].map(Path::new) {
        let layers = layers(source);
        assert!((2..=MOST_LAYERS).contains(&layers.len()), "{layers:?}");
        for (position, layer) in layers.iter().enumerate() {
            for (file, depth) in files(&source.join(layer), 1) {
                let tokens = fs::read_to_string(&file).unwrap().parse().unwrap();
                for name in names_at_root(tokens, depth) {
                    let is_earlier = layers[..=position].contains(&name);
                    assert!(is_earlier, "{} uses `crate::{name}`", file.display());
                }
            }
        }
    }
}

#[test]
fn every_way_to_reach_the_root_is_seen() {
    let source = "use crate::a::X; use crate::{b, c::Y}; use super::sibling; use super::super::d;
        fn f() { crate::e::f(); $crate::public(); } mod tests { use super::super::sibling; }";
    assert_eq!(names_at_root(source.parse().unwrap(), 2), ["a", "b", "c", "d", "e"]);
}
