//! Works out which items of the runtime a file uses.
//!
//! It goes by names alone: a name that is mentioned reaches every item of that name, but for those
//! that another *part*, a module of the root, keeps to itself. That may keep
//! an item too many, but never one too few, and it needs no knowledge of types.

use std::collections::HashSet;

use proc_macro2::{TokenStream, TokenTree};
use quote::ToTokens;
use syn::{ImplItem, Item, TraitItem, UseTree, Visibility};

use crate::file::text::walk;

type Names = HashSet<String>;

/// What is mentioned by the code that is kept. A macro's name ends in `!`, and that of a method
/// or of an associated constant starts with `.`.
pub(super) struct Reach {
    reached: Names,
    /// The names of the runtime's items, but for its modules.
    defined: Names,
    /// The names that only their own part can see, each after that of the part.
    private: Names,
    /// Once all the first names are reached, so are the second.
    rules: Vec<(Vec<String>, Names)>,
}

impl Reach {
    pub(super) fn new(runtime: &[Item], user: TokenStream) -> Self {
        let modules = modules(runtime, "", 0);
        let all = || modules.iter().flat_map(|module| module.items);
        let (defined, traits) =
            (all().filter_map(name).collect(), Vec::from_iter(all().filter_map(methods)));
        let visible = |is_wanted: bool| -> Names {
            let items = modules
                .iter()
                .flat_map(|module| module.items.iter().map(move |item| (module, item)));
            let items = items.filter(|(module, item)| module.shows(item) == is_wanted);
            items.filter_map(|(module, item)| Some(in_part(&module.part, &name(item)?))).collect()
        };
        let private = &visible(false) - &visible(true);
        let mut reach = Self { reached: names(&user), defined, private, rules: Vec::new() };
        modules.iter().for_each(|module| reach.add_module(module, &traits));
        loop {
            let (mut rules, count) = (std::mem::take(&mut reach.rules), reach.reached.len());
            rules.retain_mut(|(needs, gives)| {
                let fires = reach.has_all(needs);
                if fires {
                    reach.reached.extend(gives.drain());
                }
                !fires
            });
            reach.rules = rules;
            if reach.reached.len() == count {
                return reach;
            }
        }
    }

    fn add_module(&mut self, Module { items, part, .. }: &Module<'_>, traits: &[(String, Names)]) {
        let first_rule = self.rules.len();
        let mut in_scope: Names = items.iter().filter_map(name).collect();
        for item in *items {
            match item {
                Item::Mod(_) => {}
                Item::Use(import) => {
                    for (path, alias) in leaves(&import.tree) {
                        in_scope.extend(path.last().cloned());
                        // A glob may bring an exported trait into the user's scope.
                        let is_public = matches!(import.vis, Visibility::Public(_));
                        let exported =
                            traits.iter().filter(|t| is_public && path.last() == Some(&t.0));
                        for (name, methods) in exported {
                            let rule =
                                |method: &String| (vec![method.clone()], [name.clone()].into());
                            self.rules.extend(methods.iter().map(rule));
                        }
                        self.add_import(path, alias);
                    }
                }
                Item::Impl(block) if block.trait_.is_none() => {
                    let header = syn::ItemImpl { items: Vec::new(), ..block.clone() };
                    for member in &block.items {
                        let needs = self.member_needs(part, item, member);
                        self.rules.push((needs, &names(member) | &names(&header)));
                    }
                }
                _ => self.rules.push((self.needs(part, item), names(item))),
            }
        }
        // A call of a method does not name its trait.
        let has_glob = in_scope.contains("*");
        for (name, methods) in traits.iter().filter(|(name, _)| has_glob || in_scope.contains(name))
        {
            for (_, gives) in &mut self.rules[first_rule..] {
                gives.extend((!gives.is_disjoint(methods)).then(|| name.clone()));
            }
        }
        for (_, gives) in &mut self.rules[first_rule..] {
            let own = gives.iter().map(|name| in_part(part, name));
            gives.extend(Vec::from_iter(own.filter(|name| self.private.contains(name))));
        }
    }

    /// An import leads from the name that it binds to the item, and to an enum that it lies in.
    fn add_import(&mut self, path: Vec<String>, alias: Option<String>) {
        let Some(last) = path.last() else { return };
        let needs = Vec::from_iter((last != "*").then(|| alias.clone().unwrap_or(last.clone())));
        let of_macro = alias.is_some().then(|| format!("{last}!"));
        let is_wanted = |name: &&String| {
            if *name == last { alias.is_some() } else { name.starts_with(char::is_uppercase) }
        };
        self.rules.push((needs, path.iter().filter(is_wanted).cloned().chain(of_macro).collect()));
    }

    /// What a name stands for within a part.
    fn key(&self, part: &str, name: String) -> String {
        Some(in_part(part, &name)).filter(|own| self.private.contains(own)).unwrap_or(name)
    }

    /// The names that must be reached for an item to be kept.
    fn needs(&self, part: &str, item: &Item) -> Vec<String> {
        let Item::Impl(block) = item else {
            return Vec::from_iter(name(item).map(|name| self.key(part, name)));
        };
        let of_trait = block.trait_.as_ref().map(|(_, path, _)| names(path)).unwrap_or_default();
        let is_type = |name: &String| name.starts_with(char::is_uppercase);
        let header = &of_trait | &names(&block.self_ty);
        let types = header.into_iter().filter(|name| is_type(name) && self.defined.contains(name));
        types.map(|name| self.key(part, name)).collect()
    }

    /// A type brings all its public methods, since they are there for whoever uses the file.
    fn member_needs(&self, part: &str, block: &Item, member: &ImplItem) -> Vec<String> {
        let is_inherent = matches!(block, Item::Impl(block) if block.trait_.is_none());
        let private = match member {
            ImplItem::Fn(f) if is_inherent && !matches!(f.vis, Visibility::Public(_)) => {
                Some(format!(".{}", f.sig.ident))
            }
            _ => None,
        };
        self.needs(part, block).into_iter().chain(private).collect()
    }

    fn has_all(&self, names: &[String]) -> bool {
        names.iter().all(|name| self.reached.contains(name))
    }

    pub(super) fn has(&self, part: &str, name: &str) -> bool {
        self.reached.contains(&self.key(part, name.to_owned()))
    }

    pub(super) fn defines(&self, name: &str) -> bool {
        self.defined.contains(name)
    }

    pub(super) fn keeps(&self, part: &str, item: &Item) -> bool {
        self.has_all(&self.needs(part, item))
    }

    pub(super) fn keeps_member(&self, part: &str, block: &Item, member: &ImplItem) -> bool {
        self.has_all(&self.member_needs(part, block, member))
    }
}

struct Module<'a> {
    items: &'a [Item],
    part: String,
    depth: usize,
}

impl Module<'_> {
    /// Whether another part may be able to name one of the items.
    fn shows(&self, item: &Item) -> bool {
        let visibility = match item {
            Item::Const(item) => &item.vis,
            Item::Enum(item) => &item.vis,
            Item::Fn(item) => &item.vis,
            Item::Struct(item) => &item.vis,
            Item::Type(item) => &item.vis,
            _ => return true,
        };
        match visibility {
            Visibility::Inherited => self.depth == 0,
            Visibility::Restricted(to) if to.path.is_ident("super") => self.depth < 2,
            _ => true,
        }
    }
}

fn modules<'a>(items: &'a [Item], part: &str, depth: usize) -> Vec<Module<'a>> {
    let inner = items.iter().flat_map(|item| match item {
        Item::Mod(syn::ItemMod { ident, content: Some((_, items)), .. }) => {
            modules(items, &if depth == 0 { ident.to_string() } else { part.to_owned() }, depth + 1)
        }
        _ => Vec::new(),
    });
    inner.chain([Module { items, part: part.to_owned(), depth }]).collect()
}

fn in_part(part: &str, name: &str) -> String {
    format!("{part} {name}")
}

fn name(item: &Item) -> Option<String> {
    let name = match item {
        Item::Const(item) => &item.ident,
        Item::Enum(item) => &item.ident,
        Item::Fn(item) => &item.sig.ident,
        Item::Macro(item) => return item.ident.as_ref().map(|name| format!("{name}!")),
        Item::Static(item) => &item.ident,
        Item::Struct(item) => &item.ident,
        Item::Trait(item) => &item.ident,
        Item::Type(item) => &item.ident,
        Item::Union(item) => &item.ident,
        _ => return None,
    };
    Some(name.to_string())
}

/// A trait's name, and those of its members.
fn methods(item: &Item) -> Option<(String, Names)> {
    let Item::Trait(item) = item else { return None };
    let name = |member: &TraitItem| match member {
        TraitItem::Fn(member) => Some(format!(".{}", member.sig.ident)),
        TraitItem::Const(member) => Some(format!(".{}", member.ident)),
        _ => None,
    };
    Some((item.ident.to_string(), item.items.iter().filter_map(name).collect()))
}

/// The names that some code mentions.
fn names(code: &impl ToTokens) -> Names {
    let mut names = Names::new();
    walk(code.to_token_stream(), |cursor, _| {
        if let Some(TokenTree::Ident(name)) = cursor.token(0) {
            let is_method = cursor.has(-1, &["."]) && !cursor.has(-2, &["."]);
            let is_declared = cursor.has(-1, &["fn"]) || name == "_";
            names.extend(cursor.has(1, &["!"]).then(|| format!("{name}!")));
            names.extend((is_method || cursor.has(-2, &[":", ":"])).then(|| format!(".{name}")));
            names.extend((!is_method && !is_declared).then(|| name.to_string()));
        }
        true
    });
    names
}

/// Each path that a `use` imports, and its other name if it has one. A glob ends in `*`.
pub(super) fn leaves(tree: &UseTree) -> Vec<(Vec<String>, Option<String>)> {
    let leaf = |name: &syn::Ident| Vec::from_iter((name != "self").then(|| name.to_string()));
    match tree {
        UseTree::Name(tree) => vec![(leaf(&tree.ident), None)],
        UseTree::Rename(tree) => vec![(leaf(&tree.ident), Some(tree.rename.to_string()))],
        UseTree::Glob(_) => vec![(vec!["*".to_owned()], None)],
        UseTree::Group(group) => group.items.iter().flat_map(leaves).collect(),
        UseTree::Path(tree) => {
            let mut leaves = leaves(&tree.tree);
            leaves.iter_mut().for_each(|(path, _)| path.insert(0, tree.ident.to_string()));
            leaves
        }
    }
}
