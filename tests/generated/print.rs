//! Models as Alloy text. Every operation is bracketed.

use std::fmt::{Display, Formatter, Result};

use crate::tree::{Bound, Model, Place, Term, Variables};

impl Display for Model {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        writeln!(f, "open util/relation as rel")?;
        for sig in self.sigs.iter().filter(|sig| sig.is_ordered) {
            writeln!(f, "open util/ordering[{0}] as ord{0}", sig.name)?;
        }
        for sig in 0..self.sigs.len() {
            if self.sigs[sig].is_enum {
                writeln!(
                    f,
                    "enum {} {{ {} }}",
                    self.sigs[sig].name,
                    list(self.children(sig).map(|i| &self.sigs[i].name))
                )?;
            } else if !matches!(self.sigs[sig].place, Place::Extends(parent) if self.sigs[parent].is_enum) {
                writeln!(f, "{}", self.sig_text(sig))?;
            }
        }
        for definition in &self.definitions {
            writeln!(f, "{} {{ {} }}", definition.header, definition.body)?;
        }
        for fact in &self.facts {
            writeln!(f, "fact {{ {fact} }}")?;
        }
        let scope = self.scope_text();
        self.commands.iter().try_for_each(|command| {
            writeln!(f, "{} {{ {} }}{scope}", if command.is_check { "check" } else { "run" }, command.body)
        })
    }
}

impl Model {
    fn sig_text(&self, index: usize) -> String {
        let sig = &self.sigs[index];
        let qualifiers =
            format!("{}{}{}", word(sig.is_var, "var "), word(sig.is_abstract, "abstract "), sig.multiplicity);
        let place = match sig.place {
            Place::Top => String::new(),
            Place::Extends(parent) => format!(" extends {}", self.sigs[parent].name),
            Place::In(parent) => format!(" in {}", self.sigs[parent].name),
        };
        let fields = list(self.fields.iter().filter(|field| field.owner == index).map(|field| {
            format!("{}{}: {}{}", word(field.is_var, "var "), field.name, word(field.disjoint, "disj "), field.bound)
        }));
        let fact = sig.fact.as_ref().map(|fact| format!(" {{ {fact} }}")).unwrap_or_default();
        format!("{} sig {}{place} {{ {fields} }}{fact}", qualifiers.trim_end(), sig.name).trim_start().to_owned()
    }

    fn scope_text(&self) -> String {
        let scope = &self.scope;
        let sigs = (scope.sigs.iter())
            .map(|(sig, size)| format!("{}{} {}", word(size.exact, "exactly "), size.atoms, self.sigs[*sig].name));
        let entries = list(
            sigs.chain(scope.bitwidth.map(|bits| format!("{bits} Int")))
                .chain(scope.sequence.map(|length| format!("{length} seq")))
                .chain(scope.steps.map(|(least, most)| format!("{least}..{most} steps"))),
        );
        match (scope.overall, entries.is_empty()) {
            (None, true) => String::new(),
            (None, false) => format!(" for {entries}"),
            (Some(overall), true) => format!(" for {overall}"),
            (Some(overall), false) => format!(" for {overall} but {entries}"),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Term::Name(name) => write!(f, "{name}"),
            Term::Number(number) => write!(f, "({number})"),
            Term::Prefix(operator, operand) => write!(f, "({operator} {operand})"),
            Term::Infix(left, operator, right) => write!(f, "({left} {operator} {right})"),
            Term::Next(operand) => write!(f, "({operand}')"),
            Term::Call(name, arguments) => write!(f, "({name}[{}])", list(arguments)),
            Term::If(parts) => write!(f, "({} => {} else {})", parts[0], parts[1], parts[2]),
            Term::Let(name, value, body) => write!(f, "(let {name} = {value} | {body})"),
            Term::Binder("{}", variables, body) => write!(f, "{{ {variables} | {body} }}"),
            Term::Binder(binder, variables, body) => write!(f, "({binder} {variables} | {body})"),
            Term::Within(relation, bound) => write!(f, "({relation} in {bound})"),
        }
    }
}

impl Display for Variables {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        write!(f, "{}{}: {}", word(self.disjoint, "disj "), list(&self.names), self.bound)
    }
}

impl Display for Bound {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Bound::Set(multiplicity, set) => write!(f, "{multiplicity} {set}"),
            Bound::Arrow(from, sources, targets, to) => write!(f, "{from} {sources} -> {targets} {to}"),
            Bound::Sequence(elements) => write!(f, "seq {elements}"),
        }
    }
}

fn word(is_present: bool, word: &str) -> &str {
    if is_present { word } else { "" }
}

fn list(items: impl IntoIterator<Item: ToString>) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(", ")
}
