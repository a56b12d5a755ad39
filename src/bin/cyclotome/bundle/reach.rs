//! Decides which items the contest file needs: the items that it exports, and every item that needed code names.
//!
//! Paths are resolved. Types are not inferred, so naming a method or a variant keeps every method or variant of that
//! name.

use super::items::{Id, Item, ItemTree, Kind, ROOT};
use super::resolve::{is_local, is_standard, resolve};
use super::tokens::{Token, after_generics, is_capitalized, is_member, is_name, keyword, path_to, seek, texts};
use std::collections::HashSet;

/// The driver computes on `u32` alone, so an `impl` for this type, or for `Avx2` of it, is never needed.
const UNUSED_WORD: &str = "u64";
/// What the library imports from `alloc`, and a program with `std` has anyway.
const PRELUDE: [&str; 5] = ["Box", "String", "Vec", "format", "vec"];

/// Returns for each item whether the items at the `exported` paths need it.
pub fn needed(tree: &ItemTree, exported: &[&'static str]) -> Vec<bool> {
    let kept = vec![false; tree.items.len()];
    let mut search = Reach { tree, kept, members: HashSet::new(), expanded: HashSet::new() };
    for path in exported {
        let mut names: Vec<_> = path.split("::").collect();
        if names.iter().rev().nth(1).is_some_and(|owner| is_capitalized(owner)) {
            search.members.extend(names.pop());
        }
        let found = resolve(tree, ROOT, &names);
        assert!(!found.is_empty(), "the sources of the contest file have no {path}");
        found.into_iter().for_each(|id| search.keep(id));
    }
    loop {
        let implied: Vec<_> = (0..tree.items.len()).filter(|&id| !search.kept[id] && search.is_implied(id)).collect();
        if implied.is_empty() {
            return search.kept;
        }
        implied.into_iter().for_each(|id| search.keep(id));
    }
}

struct Reach<'a> {
    tree: &'a ItemTree,
    kept: Vec<bool>,
    /// The methods, associated items and variants that kept code names.
    members: HashSet<&'static str>,
    /// Each macro, with each module in which its body has been read.
    expanded: HashSet<(Id, Id)>,
}

impl Reach<'_> {
    fn keep(&mut self, id: Id) {
        let (item, module) = (&self.tree.items[id], self.tree.module(id));
        if self.kept[id] || (item.kind == Kind::Import && self.is_useless(id)) {
            return;
        }
        self.kept[id] = true;
        self.keep(item.parent);
        match item.kind {
            Kind::Import => (1..=item.path.len()).for_each(|len| self.keep_path(module, &item.path[..len])),
            Kind::Module | Kind::Macro => {}
            // The names in the prefix of a `use` are kept with each import.
            Kind::Group if item.head.iter().all(|token| token.text != "!") => {}
            _ => self.keep_named(module, &item.head),
        }
    }

    fn keep_path(&mut self, module: Id, path: &[&str]) {
        resolve(self.tree, module, path).into_iter().for_each(|id| self.keep(id));
    }

    /// Keeps all that `code` names, where it stands in `module`.
    fn keep_named(&mut self, module: Id, code: &[Token]) {
        for index in (0..code.len()).filter(|&index| is_name(code[index].text)) {
            let [before, name, after] = texts(code, index.wrapping_sub(1));
            if after == "!" {
                self.keep_macro(module, name);
            }
            // The second case is a bound such as `Lanes<Word = u32>`.
            if is_member(code, index) || (is_capitalized(name) && after == "=") {
                self.members.insert(name);
            } else if !matches!(before, "." | "fn") && after != ":" {
                self.keep_path(module, &path_to(code, index));
            }
        }
    }

    /// A macro is in scope without an import, and the names in its body mean what they do where it is called.
    fn keep_macro(&mut self, caller: Id, name: &str) {
        for (id, item) in self.tree.items.iter().enumerate() {
            if item.kind == Kind::Macro && item.name == name && self.expanded.insert((id, caller)) {
                self.keep(id);
                self.keep_named(caller, &item.head);
            }
        }
    }

    /// Whether an item that no path names is needed all the same, such as an `impl` for a kept type.
    fn is_implied(&self, id: Id) -> bool {
        let (item, owner) = (&self.tree.items[id], self.tree.owner(id));
        let (named, owner_kind) = (self.members.contains(item.name), self.tree.items[owner].kind);
        match item.kind {
            Kind::Impl => trait_end(item).is_some() && self.applies(id),
            Kind::Member if owner_kind == Kind::Impl && !self.kept[owner] => named && self.applies(owner),
            _ if !self.kept[owner] => false,
            Kind::Member => named || (owner_kind == Kind::Impl && self.is_of_standard_trait(owner)),
            Kind::Variant => named,
            Kind::Arm => {
                named || !self.tree.items.iter().any(|other| other.kind == Kind::Variant && other.name == item.name)
            }
            Kind::Code => owner_kind != Kind::Module,
            Kind::Import => self.acts_unnamed(id),
            _ => false,
        }
    }

    /// Whether the trait and the types of an `impl` are all in the file.
    fn applies(&self, id: Id) -> bool {
        let (item, module) = (&self.tree.items[id], self.tree.module(id));
        let (start, end) = (after_impl_generics(item), seek(&item.head, 0, &["where", "{"]));
        let is_present = |path: Vec<&str>| match resolve(self.tree, module, &path).last() {
            Some(&last) if self.tree.items[last].kind == Kind::Import => is_standard(&self.tree.items[last].path),
            Some(&last) => self.kept[last],
            None => !is_local(&path),
        };
        item.head[trait_end(item).unwrap_or(start)..end].iter().all(|token| token.text != UNUSED_WORD)
            && (start..end).filter(|&i| is_capitalized(item.head[i].text)).all(|i| is_present(path_to(&item.head, i)))
    }

    /// The compiler calls the methods of traits such as `Display` and `Drop` without their being named.
    fn is_of_standard_trait(&self, id: Id) -> bool {
        let item = &self.tree.items[id];
        let path = path_to(&item.head, seek(&item.head, after_impl_generics(item), &["<", "for", "{"]) - 1);
        let found = resolve(self.tree, self.tree.module(id), &path);
        trait_end(item).is_some() && found.iter().all(|&id| self.tree.items[id].kind != Kind::Trait)
    }

    /// What an import leads to in the end, if that is in the tree.
    fn source(&self, import: Id) -> Option<Id> {
        let found = resolve(self.tree, self.tree.module(import), &self.tree.items[import].path);
        found.into_iter().find(|&id| self.tree.items[id].kind != Kind::Import)
    }

    /// Whether an import can be dropped: its target is absent from the contest file, or is in the prelude.
    fn is_useless(&self, import: Id) -> bool {
        let item = &self.tree.items[import];
        if is_standard(&item.path) { PRELUDE.contains(&item.name) } else { self.source(import).is_none() }
    }

    /// Whether an import may matter though no code names it: it is a glob, or brings the methods of a trait.
    fn acts_unnamed(&self, import: Id) -> bool {
        let item = &self.tree.items[import];
        match self.source(import) {
            Some(source) if item.name == "*" => self.kept[source],
            Some(source) => {
                let Item { kind, children, .. } = &self.tree.items[source];
                *kind == Kind::Trait && children.iter().any(|&id| self.members.contains(self.tree.items[id].name))
            }
            None => !self.is_useless(import) && (matches!(item.name, "*" | "_") || is_capitalized(item.name)),
        }
    }
}

/// Where the trait, or else the type, starts in the head of an `impl`.
fn after_impl_generics(item: &Item) -> usize {
    after_generics(&item.head, keyword(&item.head, 0) + 1)
}

/// Where `for` is in the head of an `impl`, if that is of a trait.
fn trait_end(item: &Item) -> Option<usize> {
    item.head.iter().position(|token| token.text == "for")
}
