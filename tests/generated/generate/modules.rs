//! A random module with a parameter, and the copies of it that opening it adds to the model.

use std::collections::HashMap;

use super::{Callable, Column, Generator, Named};
use crate::tree::{Definition, Field, Model, Open, Place, Sig, Term, has_alias};

/// The places of the module's two sigs.
const PARAMETER: usize = 0;
const OWN: usize = 1;

impl Generator {
    /// Opens a module once or twice. The second argument may be the sig that the first open brought.
    pub(super) fn open_module(&mut self) {
        let module = self.module();
        for alias in ["m1", "m2"].into_iter().take(self.random.usize(1..=2)) {
            let is_free = |sig: &usize| {
                let Sig { place, is_var, is_enum, .. } = self.model.sigs[*sig];
                place == Place::Top && !is_var && !is_enum && self.model.opens.iter().all(|open| open.argument != *sig)
            };
            let free: Vec<usize> = (0..self.model.sigs.len()).filter(is_free).collect();
            if let Some(argument) = self.random.choice(free) {
                self.instantiate(&module, alias, argument);
            }
        }
        self.model.module = Some(Box::new(module.model));
    }

    fn module(&mut self) -> Generator {
        // Its names differ from those of the root.
        let mut module = Generator { random: self.random.fork(), is_module: true, names_made: 1000, ..Self::default() };
        module.model.sigs.push(Sig { name: "T".into(), is_exact: self.chance(20), ..Sig::default() });
        module.add_sig(self.pick(&[Place::Top, Place::Top, Place::Extends(PARAMETER), Place::In(PARAMETER)]));
        module.model.sigs[OWN].name = "Own".into();
        module.add_field();
        module.add_definitions();
        module.add_facts();
        module
    }

    fn instantiate(&mut self, module: &Generator, alias: &str, argument: usize) {
        let template = &module.model;
        let own = self.model.sigs.len();
        let argument_name = self.model.sigs[argument].name.clone();
        let qualified = |name: &str| format!("{alias}/{name}");
        let rename = |name: &str| {
            let (at, plain) = name.split_at(usize::from(name.starts_with('@')));
            let fields = template.fields.iter().map(|field| &field.name);
            let mut declared = fields.chain(template.definitions.iter().map(|definition| &definition.name));
            Term::Name(match plain {
                _ if plain == template.sigs[PARAMETER].name => argument_name.clone(),
                _ if plain == template.sigs[OWN].name || declared.any(|it| it == plain) => {
                    at.to_owned() + &qualified(plain)
                }
                _ => name.to_owned(),
            })
        };
        let copy = |term: &Term| term.substituted(&rename);
        let column = |column: Column| match column {
            Column::Sig(sig) => Column::Sig(if sig == PARAMETER { argument } else { own }),
            built_in => built_in,
        };

        let sig = &template.sigs[OWN];
        let place = match sig.place {
            Place::Top => Place::Top,
            Place::Extends(_) => Place::Extends(argument),
            Place::In(_) => Place::In(argument),
        };
        self.model.sigs.push(Sig {
            name: qualified(&sig.name),
            place,
            fact: sig.fact.as_ref().map(copy),
            ..sig.clone()
        });
        self.model.sigs[argument].is_exact |= template.sigs[PARAMETER].is_exact;
        for (field, named) in template.fields.iter().zip(&module.fields) {
            let name = qualified(&field.name);
            self.fields
                .push(Named { name: name.clone(), columns: named.columns.iter().copied().map(column).collect() });
            self.model.fields.push(Field { name, owner: own, bound: field.bound.substituted(&rename), ..*field });
        }
        for (definition, callable) in template.definitions.iter().zip(&module.callables) {
            let name = qualified(&definition.name);
            let parameter = definition.parameter.clone();
            let result = callable.result.map(column);
            self.callables.push(Callable { name: name.clone(), parameter: column(callable.parameter), result });
            self.model.definitions.push(Definition {
                name,
                parameter,
                header: String::new(),
                body: copy(&definition.body),
            });
        }
        self.model.opens.push(Open { alias: alias.into(), argument, facts: template.facts.iter().map(copy).collect() });
    }

    /// Alloy takes no alias before a field, so the root says `m1/Own <: f` for `m1/f`.
    pub(super) fn spell_fields_of_modules(&mut self) {
        let Model { sigs, fields, definitions, facts, commands, .. } = &mut self.model;
        let imported = fields.iter().filter(|field| has_alias(&field.name));
        let owners: HashMap<&str, String> =
            imported.map(|field| (&*field.name, sigs[field.owner].name.clone())).collect();
        let spell = |name: &str| match owners.get(name.trim_start_matches('@')) {
            Some(owner) => Term::Overloaded { field: name.into(), owner: owner.clone() },
            None => Term::name(name),
        };
        let own_sigs = sigs.iter_mut().filter(|sig| !has_alias(&sig.name));
        let terms = (own_sigs.filter_map(|sig| sig.fact.as_mut()).chain(facts))
            .chain(definitions.iter_mut().map(|definition| &mut definition.body))
            .chain(commands.iter_mut().map(|command| &mut command.body));
        for term in terms {
            *term = term.substituted(&spell);
        }
    }
}
