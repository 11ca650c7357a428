//! Random well-typed models. This file writes the paragraphs; `formulas` and `relations` fill them, `modules`
//! opens more, `commands` asks the questions, and `data` adds a partial instance.

mod commands;
mod data;
mod formulas;
mod modules;
mod relations;

use fastrand::Rng;

use crate::tree::{Bound, Definition, Field, Model, Place, Sig, Size, Term, Word, has_alias};

pub(crate) const COMMANDS_PER_MODEL: usize = 10;
const MULTIPLICITIES: [Word; 5] = ["set", "set", "one", "lone", "some"];

/// The model of this seed.
pub(crate) fn model(seed: u64) -> Model {
    let mut generator = Generator { random: Rng::with_seed(seed), ..Generator::default() };
    generator.model.seed = seed;
    generator.has_time = generator.chance(30);
    generator.has_set_quantifiers = generator.chance(30);
    generator.model.has_strings = generator.chance(15);
    generator.add_sigs();
    if generator.chance(25) {
        generator.open_module();
    }
    // The module's fields take the place of some, to keep brute force feasible.
    for _ in generator.fields.len()..generator.random.usize(1..=3) {
        generator.add_field();
    }
    generator.choose_scope();
    if generator.chance(45) {
        generator.add_data();
    }
    generator.choose_arithmetic();
    generator.add_definitions();
    generator.add_facts();
    generator.may_use_time = generator.model.scope.steps.is_some();
    for _ in 0..COMMANDS_PER_MODEL {
        generator.add_command();
    }
    generator.spell_fields_of_modules();
    generator.model
}

/// The type of a column.
#[derive(Clone, Copy, PartialEq)]
enum Column {
    Int,
    String,
    /// The atoms of this top-level sig.
    Sig(usize),
}

/// A name that stands for a relation.
#[derive(Clone)]
struct Named {
    name: String,
    columns: Vec<Column>,
}

/// A definition that may be called. A pred has no result.
#[derive(Clone)]
struct Callable {
    name: String,
    parameter: Column,
    result: Option<Column>,
}

#[derive(Default)]
struct Generator {
    random: Rng,
    model: Model,
    is_module: bool,
    has_time: bool,
    has_set_quantifiers: bool,
    may_use_time: bool,
    fields: Vec<Named>,
    variables: Vec<Named>,
    callables: Vec<Callable>,
    names_made: usize,
}

impl Generator {
    fn add_sigs(&mut self) {
        for _ in 0..self.random.usize(1..=2) {
            self.add_sig(Place::Top);
        }
        for _ in 0..self.random.usize(0..=3) {
            let parent = self.random.usize(..self.model.sigs.len());
            let is_subset = matches!(self.model.sigs[parent].place, Place::In(_)) || self.chance(25);
            self.add_sig(if is_subset { Place::In(parent) } else { Place::Extends(parent) });
        }
        let ordered = self.random.usize(..self.model.sigs.len());
        let is_static = self.model.lineage(ordered).all(|sig| !self.model.sigs[sig].is_var);
        if is_static && !matches!(self.model.sigs[ordered].place, Place::In(_)) {
            self.model.sigs[ordered].is_ordered = self.chance(35);
        }
        if self.chance(12) {
            let place = Place::Extends(self.model.sigs.len());
            self.model.sigs.push(Sig { name: "Colour".into(), is_enum: true, is_abstract: true, ..Sig::default() });
            let values =
                ["Red", "Blue"].map(|name| Sig { name: name.into(), place, multiplicity: "one", ..Sig::default() });
            self.model.sigs.extend(values);
        }
    }

    fn add_sig(&mut self, place: Place) {
        let is_var = match place {
            Place::Top => self.chance(25),
            Place::Extends(parent) => self.model.sigs[parent].is_var != self.chance(15),
            Place::In(_) => self.chance(70),
        };
        let sig = Sig {
            name: char::from(b'A' + self.model.sigs.len() as u8).into(),
            place,
            multiplicity: if self.chance(30) { self.pick(&["one", "lone", "some"]) } else { "" },
            is_abstract: !matches!(place, Place::In(_)) && self.chance(30),
            is_var: is_var && self.has_time,
            ..Sig::default()
        };
        self.model.sigs.push(sig);
    }

    fn add_field(&mut self) {
        let owner = self.declared_sig();
        let from = self.column();
        let to = self.column();
        let kind = self.random.usize(..11);
        let is_mixed = kind == 3 && !self.is_module && matches!(to, Column::Sig(_));
        let (bound, columns) = match kind {
            0 => (Bound::Sequence(self.sig_of(to)), vec![Column::Int, to]),
            1 => (
                Bound::Arrow(self.sig_of(from), self.multiplicity(), self.multiplicity(), self.sig_of(to)),
                vec![from, to],
            ),
            2 => (Bound::Set(self.multiplicity(), Term::infix(self.sig_of(to), "-", Term::name("this"))), vec![to]),
            _ if is_mixed => {
                (Bound::Set(self.multiplicity(), Term::infix(self.sig_of(to), "+", Term::name("Int"))), vec![to])
            }
            _ => (Bound::Set(self.multiplicity(), self.sig_of(to)), vec![to]),
        };
        let name = self.fresh("f");
        let columns = [vec![Column::Sig(self.model.top(owner))], columns].concat();
        if is_mixed {
            // Formulas use it as a field of either type.
            self.fields.push(Named { name: name.clone(), columns: vec![columns[0], Column::Int] });
        }
        self.fields.push(Named { name: name.clone(), columns });
        let is_var = self.has_time && self.chance(60);
        let disjoint = self.chance(10);
        self.model.fields.push(Field { name, owner, is_var, disjoint, bound });
    }

    fn choose_scope(&mut self) {
        // Brute force needs small scopes, and some encodings are only chosen for large ones.
        let most = self.pick(&[2, 2, 2, 2, 2, 4, if self.has_set_quantifiers { 3 } else { 7 }]);
        let has_overall = self.chance(80);
        self.model.scope.overall =
            has_overall.then(|| self.random.usize(most / 2..=most + usize::from(!self.has_time)));
        for index in 0..self.model.sigs.len() {
            let is_wanted = self.chance(25);
            let mut size = Size { atoms: self.random.usize(0..=most), exact: self.chance(40) };
            let sig = &self.model.sigs[index];
            let is_top = sig.place == Place::Top;
            let takes_scope = !sig.is_enum && (is_top || !sig.is_var && matches!(sig.place, Place::Extends(_)));
            size.exact &= !sig.is_var;
            size.atoms = match sig.multiplicity {
                "one" | "lone" => 1,
                _ => size.atoms.max(usize::from(is_top || sig.multiplicity == "some")),
            };
            if takes_scope && (is_wanted || is_top && !has_overall) {
                self.model.scope.sigs.push((index, size));
            }
        }
        self.model.scope.bitwidth =
            self.pick(&[None, Some(2), Some(2), Some(3), Some(3), Some(if most > 2 { 5 } else { 2 })]);
        let longest = if self.model.scope.bitwidth == Some(2) { 1 } else { 3 };
        self.model.scope.sequence = self.chance(30).then(|| self.random.usize(1..=longest));
        if self.model.sigs.iter().any(|sig| sig.is_var) || self.model.fields.iter().any(|field| field.is_var) {
            self.model.scope.steps = Some(self.pick(&[(1, 2), (1, 2), (2, 2), (1, 3), (2, 3), (1, 5)]));
        }
    }

    fn choose_arithmetic(&mut self) {
        self.model.arithmetic.is_exact = self.model.are_integers_exact_by_default() || self.chance(25);
        self.model.arithmetic.no_overflow = self.chance(if self.model.arithmetic.is_exact { 10 } else { 25 });
    }

    fn add_definitions(&mut self) {
        for _ in 0..self.random.usize(0..=3) {
            let name = self.fresh("d");
            let parameter = self.fresh("x");
            let column = self.column();
            let result = self.chance(50).then(|| self.column());
            let body = self.with(vec![Named { name: parameter.clone(), columns: vec![column] }], |this| match result {
                Some(result) => this.relation(&[result], 2),
                None => this.formula(1),
            });
            let declared = format!("{name}[{parameter}: {}]", self.whole(column));
            let header = match result {
                _ if self.chance(30) => format!("let {name}[{parameter}]"),
                Some(result) => format!("fun {declared}: set {}", self.whole(result)),
                None => format!("pred {declared}"),
            };
            self.callables.push(Callable { name: name.clone(), parameter: column, result });
            self.model.definitions.push(Definition { name, parameter, header, body });
        }
    }

    fn add_facts(&mut self) {
        if self.chance(20) {
            let fact = self.formula(1);
            self.model.facts.push(fact);
        }
        if self.chance(30) {
            let sig = self.declared_sig();
            let mut implicit = vec![Named { name: "this".into(), columns: vec![Column::Sig(self.model.top(sig))] }];
            let plain = self.fields.clone();
            for field in &mut self.fields {
                if self.model.fields_within(sig).any(|own| own.name == field.name) {
                    implicit.push(Named { name: field.name.clone(), columns: field.columns[1..].to_vec() });
                }
                field.name.insert(0, '@');
            }
            self.model.sigs[sig].fact = Some(self.with(implicit, |this| this.formula(1)));
            self.fields = plain;
        }
    }

    /// A sig that has a paragraph in this file, which a parameter, the enum, its values and the sigs of modules lack.
    fn declared_sig(&mut self) -> usize {
        let end = self.model.sigs.iter().take_while(|sig| !sig.is_enum && !has_alias(&sig.name)).count();
        self.random.usize(usize::from(self.is_module)..end)
    }

    fn column(&mut self) -> Column {
        let sig = self.random.usize(..self.model.sigs.len());
        match self.random.usize(..100) {
            0..12 => Column::Int,
            12..35 if self.model.has_strings => Column::String,
            _ => Column::Sig(self.model.top(sig)),
        }
    }

    fn multiplicity(&mut self) -> Word {
        self.pick(&MULTIPLICITIES)
    }

    fn with(&mut self, variables: Vec<Named>, build: impl FnOnce(&mut Self) -> Term) -> Term {
        let outer = self.variables.len();
        self.variables.extend(variables);
        let term = build(self);
        self.variables.truncate(outer);
        term
    }

    fn fresh(&mut self, stem: &str) -> String {
        self.names_made += 1;
        format!("{stem}{}", self.names_made)
    }

    fn chance(&mut self, percent: u8) -> bool {
        self.random.u8(..100) < percent
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())].clone()
    }
}
