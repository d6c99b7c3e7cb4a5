//! Cuts out of the runtime's text the items and imports that are not reached.

use std::collections::HashSet;
use std::ops::Range;

use syn::spanned::Spanned;
use syn::{AttrStyle, Item, ItemImpl, ItemMacro, ItemMod, ItemUse, UseTree, Visibility};

use super::reach::{Reach, leaves};
use crate::file::text::{Edits, tokens};

/// The part of `runtime` that the code in `user` needs.
pub(super) fn prune(runtime: &str, user: &str) -> String {
    let Ok(file) = syn::parse_str::<syn::File>(runtime) else { return runtime.to_owned() };
    let reach = Reach::new(&file.items, tokens(user));
    let mut pruner = Pruner {
        text: runtime,
        reach,
        part: String::new(),
        imported: HashSet::new(),
        edits: Edits::default(),
    };
    // A module that is imported must stay, even if nothing is left in it.
    loop {
        let count = pruner.imported.len();
        pruner.edits = Edits::default();
        pruner.items(&file.items, 0);
        if pruner.imported.len() == count {
            return pruner.edits.apply_to_all(runtime);
        }
    }
}

struct Pruner<'a> {
    text: &'a str,
    reach: Reach,
    /// The module of the root that is being pruned.
    part: String,
    /// What the paths of the imports that stay end in.
    imported: HashSet<String>,
    edits: Edits,
}

fn range(code: &impl Spanned) -> Range<usize> {
    code.span().byte_range()
}

fn is_standard(path: &[String]) -> bool {
    ["core", "alloc", "std"].contains(&&*path[0])
}

impl Pruner<'_> {
    /// Prunes the items that follow the offset `at`, and tells whether any is worth a module.
    /// An item takes with it the comments before it.
    fn items(&mut self, items: &[Item], mut at: usize) -> bool {
        let (mut is_needed, mut imports) = (false, Vec::new());
        for item in items {
            let place = at..range(item).end;
            at = place.end;
            let stays = match item {
                Item::Use(import) => {
                    is_needed |= self.is_reexport(import);
                    imports.push((import, place));
                    continue;
                }
                Item::ExternCrate(item) => item.ident == "alloc",
                Item::Mod(module) => self.module(module),
                _ if !self.reach.keeps(&self.part, item) => false,
                Item::Impl(block) => self.members(item, block),
                Item::Macro(definition) => self.unexport(definition),
                _ => true,
            };
            is_needed |= stays;
            if !stays {
                self.edits.replace(place, "");
            }
        }
        for (import, place) in imports {
            if !(is_needed && self.import(import)) {
                self.edits.replace(place, "");
            }
        }
        is_needed
    }

    fn module(&mut self, module: &ItemMod) -> bool {
        let Some((braces, items)) = &module.content else { return false };
        let inner = module.attrs.iter().rfind(|a| matches!(a.style, AttrStyle::Inner(_)));
        let at = inner.map_or(braces.span.open().byte_range(), range).end;
        let outer = self.part.clone();
        if outer.is_empty() {
            self.part = module.ident.to_string();
        }
        let is_needed = self.items(items, at);
        self.part = outer;
        is_needed || self.imported.contains(&module.ident.to_string())
    }

    fn members(&mut self, item: &Item, block: &ItemImpl) -> bool {
        let (mut at, mut stays) = (block.brace_token.span.open().byte_range().end, false);
        for member in &block.items {
            let place = at..range(member).end;
            at = place.end;
            match self.reach.keeps_member(&self.part, item, member) {
                true => stays = true,
                false => self.edits.replace(place, ""),
            }
        }
        stays || block.trait_.is_some()
    }

    /// An exported macro would land in the root of the user's crate.
    fn unexport(&mut self, definition: &ItemMacro) -> bool {
        let export = definition.attrs.iter().find(|a| a.path().is_ident("macro_export"));
        if let (Some(export), Some(name)) = (export, &definition.ident) {
            let end = range(definition).end;
            self.edits.remove(self.text, range(export));
            self.edits.replace(end..end, format!("\npub(crate) use {name};"));
        }
        true
    }

    fn keeps_leaf(&self, path: &[String]) -> bool {
        let last = &path[path.len() - 1];
        is_standard(path)
            || (path[0] != "lexgen_macro" && (last == "*" || self.reach.has(&self.part, last)))
    }

    fn is_reexport(&self, import: &ItemUse) -> bool {
        let is_used = |(path, _): &(Vec<String>, _)| self.keeps_leaf(path) && !is_standard(path);
        !matches!(import.vis, Visibility::Inherited) && leaves(&import.tree).iter().any(is_used)
    }

    /// Takes out what is not reached, and tells whether anything is left.
    fn import(&mut self, import: &ItemUse) -> bool {
        let leaves = leaves(&import.tree);
        let stays: Vec<bool> = leaves.iter().map(|(path, _)| self.keeps_leaf(path)).collect();
        let Some(tree) = filtered(&import.tree, &mut stays.iter().copied()) else { return false };
        let mut new = ItemUse { tree, ..import.clone() };
        let mut is_changed = stays.contains(&false);
        for ((path, _), _) in
            leaves.iter().zip(&stays).filter(|(leaf, s)| **s && !is_standard(&leaf.0))
        {
            let Some(last) = path.iter().rfind(|name| *name != "*") else { continue };
            if self.reach.defines(&format!("{last}!")) && !self.reach.defines(last) {
                (new.vis, is_changed) = (syn::parse_quote!(pub(crate)), true);
            } else if !self.reach.defines(last) {
                self.imported.insert(last.clone());
            }
        }
        if is_changed {
            let file = syn::File { shebang: None, attrs: Vec::new(), items: vec![new.into()] };
            let text = prettyplease::unparse(&file);
            self.edits.replace_indented(self.text, range(import), text.trim_end());
        }
        true
    }
}

/// The tree with those of its leaves that stay.
fn filtered(tree: &UseTree, stays: &mut impl Iterator<Item = bool>) -> Option<UseTree> {
    match tree {
        UseTree::Path(path) => {
            let tree = Box::new(filtered(&path.tree, stays)?);
            Some(UseTree::Path(syn::UsePath { tree, ..path.clone() }))
        }
        UseTree::Group(group) => {
            let items = group.items.iter().filter_map(|tree| filtered(tree, stays)).collect();
            let group = syn::UseGroup { items, ..group.clone() };
            (!group.items.is_empty()).then_some(UseTree::Group(group))
        }
        leaf => (stays.next() == Some(true)).then(|| leaf.clone()),
    }
}
