//! Finds the items that a path stands for, through modules and imports.

use super::items::{Id, ItemTree, Kind, ROOT};

/// The most imports to follow in a row. Globs can form cycles.
const MAX_HOPS: u32 = 6;

/// Whether a path starts in the standard library.
pub fn is_standard(path: &[&str]) -> bool {
    matches!(path[0], "core" | "alloc" | "std")
}

/// Whether a path starts in this crate, whatever is in scope.
pub fn is_local(path: &[&str]) -> bool {
    matches!(path[0], "crate" | "super" | "self")
}

/// Returns what `path` names in `module`, and the imports that lead from its last segment to that.
///
/// An import from a module that is absent leads nowhere.
pub fn resolve(tree: &ItemTree, module: Id, path: &[&str]) -> Vec<Id> {
    follow(tree, module, path, MAX_HOPS)
}

fn follow(tree: &ItemTree, module: Id, path: &[&str], hops: u32) -> Vec<Id> {
    path.iter().fold(vec![module], |scopes, name| {
        modules(tree, scopes).flat_map(|scope| look_up(tree, scope, name, hops)).collect()
    })
}

fn modules(tree: &ItemTree, ids: Vec<Id>) -> impl Iterator<Item = Id> {
    ids.into_iter().filter(|&id| tree.items[id].kind == Kind::Module)
}

fn look_up(tree: &ItemTree, module: Id, name: &str, hops: u32) -> Vec<Id> {
    match name {
        _ if hops == 0 => return Vec::new(),
        "crate" => return vec![ROOT],
        "super" => return vec![tree.module(module)],
        "self" => return vec![module],
        _ => {}
    }
    let source = |import: Id| follow(tree, module, &tree.items[import].path, hops - 1);
    let mut found = children_named(tree, module, name);
    if found.is_empty() {
        for glob in children_named(tree, module, "*").into_iter().filter(|&glob| is_local(&tree.items[glob].path)) {
            found.extend(modules(tree, source(glob)).flat_map(|scope| look_up(tree, scope, name, hops - 1)));
        }
        return found;
    }
    let imports = found.iter().filter(|&&id| tree.items[id].kind == Kind::Import);
    let imported: Vec<_> = imports.flat_map(|&import| source(import)).collect();
    [found, imported].concat()
}

fn children_named(tree: &ItemTree, parent: Id, name: &str) -> Vec<Id> {
    let mut found = Vec::new();
    for &id in &tree.items[parent].children {
        match &tree.items[id] {
            item if item.kind == Kind::Group => found.extend(children_named(tree, id, name)),
            item if item.name == name => found.push(id),
            _ => {}
        }
    }
    found
}
