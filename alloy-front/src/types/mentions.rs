//! Which declaration each name in the text means.

use super::findings::Mention;
use super::program::Program;
use crate::ids::ModuleId;
use crate::modules::{Item, Modules, Namespaces};
use crate::source::{Files, Span};
use crate::syntax::ast::{self, Name, Parents, Subject, Target};

/// Finds the declarations of items.
#[derive(Clone, Copy)]
pub(super) struct Locator<'a> {
    pub modules: &'a Modules,
    pub files: &'a Files,
    pub program: &'a Program,
}

impl Locator<'_> {
    /// The mention of an `item` of `module` at `span`, in the module `from`. Built-in and meta items have no declaration.
    pub(super) fn mention(&self, from: ModuleId, span: Span, module: ModuleId, item: Item) -> Option<Mention> {
        let written = self.files.snippet(span);
        let name = written.rsplit(['/', '@', ' ']).next().unwrap_or(written);
        let span = Span::new(span.file, span.range().end - name.len()..span.range().end);
        let may_be_parameter = module == from && matches!(item, Item::Sig(_) | Item::Function(_));
        let mut parameters = module_parameters(self.modules.tree(from));
        let declaration = match parameters.find(|parameter| may_be_parameter && *parameter.text == *name) {
            Some(parameter) => parameter.span,
            None => self.declaration(module, item)?,
        };
        Some(Mention { span, declaration })
    }

    pub(super) fn declaration(&self, module: ModuleId, item: Item) -> Option<Span> {
        let tree = self.modules.tree(module);
        match item {
            Item::Sig(sig) => self.modules.declared(sig).map(|sig| sig.name.span),
            Item::Field(field) => {
                Some(self.program.field(field)).filter(|field| !field.is_meta).map(|field| field.span)
            }
            Item::Function(function) => {
                let (_, definition) = self.modules.function(function);
                Some(definition.name.span)
            }
            Item::Macro(index) => Some(tree.macros[index].name.span),
            Item::Assertion(index) => tree.assertions[index].name.as_ref().map(|name| name.span),
        }
    }

    /// The mentions outside expressions: in opens, after `extends` and `in`, and in commands.
    pub(super) fn mentions_in_headings(&self, names: &Namespaces, from: ModuleId, tree: &ast::File) -> Vec<Mention> {
        let find = |name: &Name, text: &str, wanted: &dyn Fn(Item) -> bool| match names.lookup(from, text, wanted)[..] {
            [(module, item)] => self.mention(from, name.span, module, item),
            _ => None,
        };
        let sig = |name: &Name| find(name, &name.text, &|item| matches!(item, Item::Sig(_)));
        let function = |name: &Name, text: &str| find(name, text, &|item| matches!(item, Item::Function(_)));
        let arguments = tree.opens.iter().flat_map(|open| &open.arguments);
        let mut mentions: Vec<_> =
            arguments.filter_map(|name| sig(name).or_else(|| function(name, &name.text))).collect();
        for declared in &tree.sigs {
            match &declared.parents {
                Parents::None => {}
                Parents::Extends(parent) => mentions.extend(sig(parent)),
                Parents::In(parents) | Parents::Equals(parents) => mentions.extend(parents.iter().filter_map(sig)),
            }
        }
        for command in tree.commands.iter().flatten() {
            if let Target::Named(name) = &command.target {
                let text = format!("this/{}", name.text);
                mentions.extend(match command.kind {
                    ast::CommandKind::Run => function(name, &text),
                    ast::CommandKind::Check => find(name, &text, &|item| matches!(item, Item::Assertion(_))),
                });
            }
            for entry in &command.scope.entries {
                if let Subject::Sig(name) = &entry.subject {
                    mentions.extend(sig(name));
                }
            }
        }
        mentions
    }
}

pub(super) fn module_parameters(tree: &ast::File) -> impl Iterator<Item = &Name> {
    tree.parameters.iter().map(|parameter| &parameter.name).chain(&tree.function_parameters)
}
