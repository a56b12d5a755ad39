//! Parses source into a tree of the pieces that can be kept or dropped one by one.

use super::backport::backport;
use super::strip::strip;
use super::tokens::{Token, element_end, is_capitalized, is_name, keyword, lex, seek, seek_past, step, text_at, texts};

/// The place of an item in its tree.
pub type Id = usize;
pub const ROOT: Id = 0;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Module,
    Trait,
    /// A function, type or constant of a module.
    Definition,
    Macro,
    /// One name or glob of a `use`.
    Import,
    Impl,
    /// A function, type or constant of a trait or an `impl`.
    Member,
    Variant,
    /// A match arm for the one variant whose name it bears.
    Arm,
    /// The code of a function between its `Arm`s, or a macro call whose input is not items.
    Code,
    /// A `use`, braces within one, or a macro call around items.
    Group,
}

/// A piece of source. Its text is `head`, then its children, then `tail`.
pub struct Item {
    pub kind: Kind,
    pub name: &'static str,
    pub parent: Id,
    pub head: Vec<Token>,
    pub children: Vec<Id>,
    pub tail: Vec<Token>,
    /// The whole path of an import.
    pub path: Vec<&'static str>,
}

pub struct ItemTree {
    pub items: Vec<Item>,
    /// Gives the source of a module by its path.
    sources: fn(&str) -> Option<&'static str>,
}

impl ItemTree {
    pub fn parse(sources: fn(&str) -> Option<&'static str>) -> Self {
        let mut tree = Self { items: Vec::new(), sources };
        tree.add(ROOT, Kind::Module, "", &[], &[]);
        tree.parse_items(ROOT, &prepare(sources("").expect("the root has a source")));
        tree
    }

    /// The nearest item around `id` that is not a `Group`.
    pub fn owner(&self, id: Id) -> Id {
        let parent = self.items[id].parent;
        if self.items[parent].kind == Kind::Group { self.owner(parent) } else { parent }
    }

    /// The nearest module around `id`.
    pub fn module(&self, id: Id) -> Id {
        let parent = self.items[id].parent;
        if self.items[parent].kind == Kind::Module { parent } else { self.module(parent) }
    }

    /// The path from the root to `module`.
    pub fn path(&self, module: Id) -> Vec<&'static str> {
        match module {
            ROOT => Vec::new(),
            _ => [self.path(self.module(module)), vec![self.items[module].name]].concat(),
        }
    }

    fn add(&mut self, parent: Id, kind: Kind, name: &'static str, head: &[Token], tail: &[Token]) -> Id {
        let (id, head, tail) = (self.items.len(), head.to_vec(), tail.to_vec());
        self.items.push(Item { kind, name, parent, head, children: Vec::new(), tail, path: Vec::new() });
        if id != ROOT {
            self.items[parent].children.push(id);
        }
        id
    }

    /// Adds an item that ends in braces. Returns it and what they hold.
    fn add_block<'a>(&mut self, parent: Id, kind: Kind, name: &'static str, tokens: &'a [Token]) -> (Id, &'a [Token]) {
        let (first, close) = (seek(tokens, 0, &["{"]) + 1, tokens.len() - 1);
        (self.add(parent, kind, name, &tokens[..first], &tokens[close..]), &tokens[first..close])
    }

    fn parse_items(&mut self, parent: Id, mut tokens: &[Token]) {
        while !tokens.is_empty() {
            let item;
            (item, tokens) = tokens.split_at(element_end(tokens, 0));
            self.parse_item(parent, item);
        }
    }

    fn parse_item(&mut self, parent: Id, tokens: &[Token]) {
        let owner = if self.items[parent].kind == Kind::Group { self.owner(parent) } else { parent };
        let named = if self.items[owner].kind == Kind::Module { Kind::Definition } else { Kind::Member };
        let (start, last) = (keyword(tokens, 0), tokens.len() - 1);
        let (kind, name) = match texts(tokens, start) {
            ["mod", name, ";"] => return self.parse_file(parent, name, &tokens[..last]),
            ["fn", ..] => return self.parse_function(parent, named, tokens, start + 1),
            ["use", ..] => {
                let id = self.add(parent, Kind::Group, "", &tokens[..=start], &tokens[last..]);
                return self.parse_import(id, &[], &tokens[start + 1..last]);
            }
            ["mod", name, _] => (Kind::Module, name),
            ["trait", name, _] => (Kind::Trait, name),
            ["impl", ..] => (Kind::Impl, ""),
            // A generic enum stays whole, since it has to use each of its parameters.
            ["enum", name, "{"] => return self.parse_enum(parent, name, tokens),
            ["macro_rules", "!", name] => (Kind::Macro, name),
            [_, "!", "{"] if matches!(text_at(tokens, keyword(tokens, start + 3)), "fn" | "static") => {
                (Kind::Group, "")
            }
            [_, "!", _] => (Kind::Code, ""),
            [_, "mut", name] | [_, name, _] => (named, name),
        };
        if let Kind::Module | Kind::Trait | Kind::Impl | Kind::Group = kind {
            let (id, body) = self.add_block(parent, kind, name, tokens);
            self.parse_items(id, body);
        } else {
            self.add(parent, kind, name, tokens, &[]);
        }
    }

    /// Puts the source of a module in place of its declaration, if there is one.
    fn parse_file(&mut self, parent: Id, name: &'static str, declaration: &[Token]) {
        if let Some(source) = (self.sources)(&[self.path(parent), vec![name]].concat().join("::")) {
            let head = [declaration, &[Token::new("{")]].concat();
            let id = self.add(parent, Kind::Module, name, &head, &[Token::new("}")]);
            self.parse_items(id, &prepare(source));
        }
    }

    /// Parses a part of a `use`, with the comma after it. `prefix` is the path outside its braces.
    fn parse_import(&mut self, parent: Id, prefix: &[&'static str], tokens: &[Token]) {
        let end = seek(tokens, 0, &["{", "as", ","]);
        let segments = tokens[..end].iter().map(|token| token.text).filter(|&text| is_name(text));
        let mut path: Vec<_> = prefix.iter().copied().chain(segments).collect();
        if path.len() > 1 && path.last() == Some(&"self") {
            path.pop();
        }
        let name = match texts(tokens, end.wrapping_sub(1)) {
            [_, "{", _] => {
                let close = step(tokens, end) - 1;
                let id = self.add(parent, Kind::Group, "", &tokens[..=end], &tokens[close..]);
                return split_at_commas(&tokens[end + 1..close]).for_each(|part| self.parse_import(id, &path, part));
            }
            [_, "as", alias] => alias,
            ["*", ..] => "*",
            _ => path[path.len() - 1],
        };
        let id = self.add(parent, Kind::Import, name, tokens, &[]);
        self.items[id].path = path;
    }

    fn parse_enum(&mut self, parent: Id, name: &'static str, tokens: &[Token]) {
        let (id, body) = self.add_block(parent, Kind::Definition, name, tokens);
        for variant in split_at_commas(body) {
            self.add(id, Kind::Variant, variant[keyword(variant, 0)].text, variant, &[]);
        }
    }

    fn parse_function(&mut self, parent: Id, kind: Kind, tokens: &[Token], name: usize) {
        let id = self.add(parent, kind, tokens[name].text, &tokens[..=name], &[]);
        self.items[id].head[name].defines_method = kind == Kind::Member;
        let (mut done, mut next) = (name + 1, name + 1);
        while next < tokens.len() {
            if let Some(variant) = variant_of_arm(tokens, next) {
                self.add(id, Kind::Code, "", &tokens[done..next], &[]);
                done = element_end(tokens, next);
                self.add(id, Kind::Arm, variant, &tokens[next..done], &[]);
            } else if let ["use", "crate" | "super"] = texts(tokens, next) {
                // Paths are resolved in modules, so the import moves out of the function.
                self.add(id, Kind::Code, "", &tokens[done..next], &[]);
                done = element_end(tokens, next);
                self.parse_item(self.module(id), &tokens[next..done]);
            }
            next = done.max(next + 1);
        }
        self.add(id, Kind::Code, "", &tokens[done..], &[]);
    }
}

fn prepare(source: &'static str) -> Vec<Token> {
    backport(&strip(&lex(source)))
}

/// Returns the variant if an arm such as `Type::Variant { .. } =>` is at `start`.
fn variant_of_arm(tokens: &[Token], start: usize) -> Option<&'static str> {
    let ["{" | "," | "}", owner, "::", variant, next] = texts(tokens, start - 1) else { return None };
    let end = if let "(" | "{" = next { step(tokens, start + 3) } else { start + 3 };
    (is_capitalized(owner) && matches!(text_at(tokens, end), "=>" | "if")).then_some(variant)
}

/// The parts of a list, each with its comma.
fn split_at_commas(mut tokens: &[Token]) -> impl Iterator<Item = &[Token]> {
    std::iter::from_fn(move || tokens.split_off(..seek_past(tokens, 0, &[","])).filter(|part| !part.is_empty()))
}
