//! Models as Alloy text. Every operation is bracketed.

use std::fmt::{Display, Formatter, Result};
use std::fs;
use std::path::Path;

use crate::tree::{Bound, Command, Model, Place, STRINGS, Term, Variables, has_alias, without_alias};

impl Display for Model {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        for open in &self.opens {
            writeln!(f, "open {}[{}] as {}", self.module_name(), self.sigs[open.argument].name, open.alias)?;
        }
        write!(f, "{}", self.paragraphs(0))?;
        let scope = self.scope_text(self.scope.bitwidth).map(|scope| format!(" for {scope}")).unwrap_or_default();
        self.commands.iter().try_for_each(|command| {
            writeln!(f, "{} {{ {} }}{scope}", if command.is_check { "check" } else { "run" }, self.goal(command))
        })
    }
}

impl Model {
    /// The path and the text of the root file, and then of the module and the data.
    pub(crate) fn files(&self) -> Vec<(String, String)> {
        let module = self.module.as_ref().map(|module| {
            let name = self.module_name();
            let parameter = &module.sigs[0];
            let header = format!("module {name}[{}{}]", word(parameter.is_exact, "exactly "), parameter.name);
            (format!("{name}.als"), format!("{header}\n{}", module.paragraphs(1)))
        });
        let data = self.data_json().map(|json| (self.data_path(), json));
        [(format!("{}.als", self.seed), self.to_string())].into_iter().chain(module).chain(data).collect()
    }

    pub(crate) fn write_to(&self, folder: &Path) {
        for (name, text) in self.files() {
            let path = folder.join(name);
            fs::create_dir_all(path.parent().unwrap()).and_then(|()| fs::write(path, text)).unwrap();
        }
    }

    /// What `alloy` needs to read the model as the oracle does.
    pub(crate) fn flags(&self) -> Vec<String> {
        let mut flags = Vec::new();
        flags.extend(self.data_json().map(|_| format!("--given={}", self.data_path())));
        flags.extend(self.needs_exact_flag().then(|| "--integers=exact".to_owned()));
        flags.extend(self.arithmetic.no_overflow.then(|| "--no-overflow".to_owned()));
        flags
    }

    fn data_path(&self) -> String {
        format!("{}.json", self.seed)
    }

    fn goal(&self, command: &Command) -> String {
        let Some(objective) = &command.objective else { return command.body.to_string() };
        let is_relation = |name: &str| self.sig_named(name).is_some() || self.fields.iter().any(|it| it.name == name);
        let before = objective.substituted(&|name| Term::Name(format!("{}{name}", word(is_relation(name), "_"))));
        format!("fix {} while {objective} > {before}", command.body)
    }

    fn module_name(&self) -> String {
        format!("lib/part{}", self.seed)
    }

    /// All but the commands, and but the first sigs that stand for `parameters`.
    fn paragraphs(&self, parameters: usize) -> String {
        let mut lines = vec!["open util/relation as rel".to_owned()];
        let ordered = self.sigs.iter().filter(|sig| sig.is_ordered);
        lines.extend(ordered.map(|sig| format!("open util/ordering[{0}] as ord{0}", sig.name)));
        for (index, sig) in self.sigs.iter().enumerate().skip(parameters).filter(|(_, sig)| !has_alias(&sig.name)) {
            if sig.is_enum {
                lines.push(format!(
                    "enum {} {{ {} }}",
                    sig.name,
                    list(self.children(index).map(|i| &self.sigs[i].name))
                ));
            } else if !matches!(sig.place, Place::Extends(parent) if self.sigs[parent].is_enum) {
                lines.push(self.sig_text(index));
            }
        }
        let own = self.definitions.iter().filter(|definition| !has_alias(&definition.name));
        lines.extend(own.map(|definition| format!("{} {{ {} }}", definition.header, definition.body)));
        lines.extend(self.facts.iter().map(|fact| format!("fact {{ {fact} }}")));
        lines.extend(self.has_strings.then(|| format!("fact {{ some {} + {} }}", STRINGS[0], STRINGS[1])));
        lines.join("\n") + "\n"
    }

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

    /// What follows `for`, if anything does.
    pub(crate) fn scope_text(&self, bitwidth: Option<u32>) -> Option<String> {
        let scope = &self.scope;
        let sigs = (scope.sigs.iter())
            .map(|(sig, size)| format!("{}{} {}", word(size.exact, "exactly "), size.atoms, self.sigs[*sig].name));
        let entries = list(
            sigs.chain(bitwidth.map(|bits| format!("{bits} Int")))
                .chain(scope.sequence.map(|length| format!("{length} seq")))
                .chain(scope.steps.map(|(least, most)| format!("{least}..{most} steps"))),
        );
        match (scope.overall, entries.is_empty()) {
            (None, true) => None,
            (None, false) => Some(entries),
            (Some(overall), true) => Some(overall.to_string()),
            (Some(overall), false) => Some(format!("{overall} but {entries}")),
        }
    }
}

impl Display for Term {
    fn fmt(&self, f: &mut Formatter<'_>) -> Result {
        match self {
            Term::Name(name) => write!(f, "{name}"),
            // Without the `let`, a context in which the field cannot matter would make it ambiguous.
            Term::Overloaded { field, owner } => {
                write!(f, "(let own = {owner} <: {}{} | own)", word(field.starts_with('@'), "@"), without_alias(field))
            }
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
