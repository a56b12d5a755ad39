//! Merges the private imports of a module into trees, as in `use super::{a::{B, C}, super::D};`.

use super::items::{Id, ItemTree, Kind};
use super::tokens::{Token, text_at};

/// The segments of a path, of which the last may be `*`, and the name under which the path is imported.
pub type Import = (Vec<&'static str>, &'static str);

/// Whether an item is a `use` without `pub` or an attribute, and so can be merged with others.
pub fn is_private_use(tree: &ItemTree, id: Id) -> bool {
    tree.items[id].kind == Kind::Group && text_at(&tree.items[id].head, 0) == "use"
}

/// The kept imports within a `use`.
pub fn kept_imports(tree: &ItemTree, kept: &[bool], id: Id) -> Vec<Import> {
    let item = &tree.items[id];
    match item.kind {
        _ if !kept[id] => Vec::new(),
        Kind::Import if item.name == "*" => vec![([&item.path[..], &["*"]].concat(), "*")],
        Kind::Import => vec![(item.path.clone(), item.name)],
        _ => item.children.iter().flat_map(|&child| kept_imports(tree, kept, child)).collect(),
    }
}

/// Writes `imports` for the module at the path `module`, with one `use` for each first segment.
pub fn merge(imports: Vec<Import>, module: &[&str]) -> Vec<Token> {
    let mut imports: Vec<Import> = imports.into_iter().map(|(path, name)| (relative(path, module), name)).collect();
    imports.sort_unstable();
    let statement = |group| [vec!["use"], branch(group, 0), vec![";"]].concat();
    imports.chunk_by(|a, b| a.0[0] == b.0[0]).flat_map(statement).map(Token::new).collect()
}

/// Rewrites a path from `crate` as the shortest path from `module`, and a path from `core` or `alloc` as from `std`.
fn relative(path: Vec<&'static str>, module: &[&str]) -> Vec<&'static str> {
    match path[..] {
        ["core" | "alloc", ref rest @ ..] => [&["std"], rest].concat(),
        ["crate", ref rest @ ..] => {
            let shared = rest[..rest.len() - 1].iter().zip(module).take_while(|(a, b)| a == b).count();
            let start = if shared == module.len() { vec!["self"] } else { vec!["super"; module.len() - shared] };
            [&start, &rest[shared..]].concat()
        }
        _ => path,
    }
}

/// Writes sorted `imports`, whose paths agree up to and including segment `depth`, from that segment on.
fn branch(imports: &[Import], depth: usize) -> Vec<&'static str> {
    let renamed = |segment, (path, name): &Import| match path[depth] == *name {
        true => vec![segment],
        false => vec![segment, "as", name],
    };
    let segment = imports[0].0[depth];
    if let [import] = imports
        && import.0.len() == depth + 1
    {
        return renamed(segment, import);
    }
    let groups = imports.chunk_by(|a, b| a.0.get(depth + 1).is_some_and(|next| b.0.get(depth + 1) == Some(next)));
    let write = |group: &[Import]| match group[0].0.len() == depth + 1 {
        true => renamed("self", &group[0]),
        false => branch(group, depth + 1),
    };
    match &groups.map(write).collect::<Vec<_>>()[..] {
        [only] => [&[segment, "::"], &only[..]].concat(),
        several => [vec![segment, "::", "{"], several.join(&","), vec!["}"]].concat(),
    }
}
