//! Making a failing model small: take any one step that keeps the fault, until none does.

mod terms;

use crate::check::Fault;
use crate::tree::{Bound, Model, Place, Session, has_alias};

/// `fault_of` runs the checks. A step that leaves a name undefined gives a fault of another kind, and so is not taken.
pub(crate) fn shrink(mut model: Model, mut fault: Fault, fault_of: impl Fn(&Model) -> Option<Fault>) -> (Model, Fault) {
    if let Some(command) = fault.command {
        model.commands = vec![model.commands.swap_remove(command)];
    }
    loop {
        let mut has_shrunk = false;
        let mut place = 0;
        let mut steps = smaller_models(&model);
        while let Some(smaller) = steps.get(place) {
            match fault_of(smaller).filter(|found| found.kind == fault.kind) {
                Some(found) => {
                    model = steps.swap_remove(place);
                    steps = smaller_models(&model);
                    fault = found;
                    has_shrunk = true;
                }
                None => place += 1,
            }
        }
        if !has_shrunk {
            return (model, fault);
        }
    }
}

/// Collects copies of a model, each with one edit.
struct Steps<'m> {
    model: &'m Model,
    smaller: Vec<Model>,
}

fn smaller_models(model: &Model) -> Vec<Model> {
    let mut steps = Steps { model, smaller: Vec::new() };
    steps.in_commands();
    steps.in_paragraphs();
    steps.in_data();
    steps.in_fields();
    steps.in_sigs();
    steps.in_scope();
    steps.smaller
}

impl Steps<'_> {
    fn add_if(&mut self, applies: bool, edit: impl FnOnce(&mut Model)) {
        if applies {
            let mut smaller = self.model.clone();
            edit(&mut smaller);
            smaller.forget_unused_data();
            self.smaller.push(smaller);
        }
    }

    fn add(&mut self, edit: impl FnOnce(&mut Model)) {
        self.add_if(true, edit);
    }

    fn in_commands(&mut self) {
        let model = self.model;
        for (index, command) in model.commands.iter().enumerate() {
            self.add_if(model.commands.len() > 1, |it| drop(it.commands.remove(index)));
            for body in terms::smaller_formulas(&command.body) {
                self.add(|it| it.commands[index].body = body);
            }
            self.add_if(command.is_check, |it| {
                it.commands[index].is_check = false;
                it.commands[index].body = terms::truth();
            });
            self.add_if(command.objective.is_some(), |it| it.commands[index].objective = None);
            for objective in command.objective.iter().flat_map(terms::smaller_terms) {
                self.add(|it| it.commands[index].objective = Some(objective));
            }
            let Session { changes, is_minimal, keeps_symmetry, uses_prompt } = &command.session;
            for change in 0..changes.len() {
                self.add(|it| _ = it.commands[index].session.changes.remove(change));
            }
            self.add_if(*is_minimal, |it| it.commands[index].session.is_minimal = false);
            self.add_if(*keeps_symmetry, |it| it.commands[index].session.keeps_symmetry = false);
            self.add_if(*uses_prompt, |it| it.commands[index].session.uses_prompt = false);
        }
        self.add_if(model.arithmetic.no_overflow, |it| it.arithmetic.no_overflow = false);
        self.add_if(model.needs_exact_flag(), |it| it.arithmetic.is_exact = false);
    }

    fn in_paragraphs(&mut self) {
        let model = self.model;
        for (index, fact) in model.facts.iter().enumerate() {
            self.add(|it| drop(it.facts.remove(index)));
            for fact in terms::smaller_terms(fact) {
                self.add(|it| it.facts[index] = fact);
            }
        }
        for (index, definition) in model.definitions.iter().enumerate().filter(|(_, it)| !has_alias(&it.name)) {
            self.add(|it| drop(it.definitions.remove(index)));
            for body in terms::smaller_terms(&definition.body) {
                self.add(|it| it.definitions[index].body = body);
            }
        }
        self.add_if(model.module.is_some(), Model::remove_module);
        let quotes_a_string = model.files().iter().any(|(_, text)| text.contains("String"));
        self.add_if(model.has_strings && !quotes_a_string && model.to_string().matches('"').count() == 4, |it| {
            it.has_strings = false;
        });
    }

    fn in_data(&mut self) {
        let data = &self.model.data;
        self.add_if(data.lasso.is_some(), |it| {
            it.data.lasso = None;
            it.data.tables.retain(|table| table.state == 0);
        });
        for (index, table) in data.tables.iter().enumerate() {
            self.add(|it| drop(it.data.tables.remove(index)));
            for row in 0..table.rows.len() {
                self.add(|it| drop(it.data.tables[index].rows.remove(row)));
            }
        }
    }

    fn in_fields(&mut self) {
        for (index, field) in self.model.fields.iter().enumerate().filter(|(_, field)| !has_alias(&field.name)) {
            self.add(|it| drop(it.fields.remove(index)));
            self.add_if(field.disjoint, |it| it.fields[index].disjoint = false);
            if let Bound::Set(multiplicity, set) = &field.bound {
                self.add_if(*multiplicity != "set", |it| it.fields[index].bound = Bound::Set("set", set.clone()));
            }
        }
    }

    fn in_sigs(&mut self) {
        let model = self.model;
        for (index, sig) in model.sigs.iter().enumerate().filter(|(_, sig)| !has_alias(&sig.name)) {
            if model.sigs[model.top(index)].is_enum && !matches!(sig.place, Place::In(_)) {
                self.add_if(sig.is_enum && !model.is_needed(index), |it| it.remove_family(index));
                continue;
            }
            self.add_if(!model.is_needed(index), |it| it.remove_family(index));
            self.add_if(sig.fact.is_some(), |it| it.sigs[index].fact = None);
            for fact in sig.fact.iter().flat_map(terms::smaller_terms) {
                self.add(|it| it.sigs[index].fact = Some(fact));
            }
            self.add_if(sig.is_abstract, |it| it.sigs[index].is_abstract = false);
            self.add_if(sig.is_ordered, |it| it.sigs[index].is_ordered = false);
            self.add_if(!sig.multiplicity.is_empty(), |it| it.sigs[index].multiplicity = "");
        }
    }

    fn in_scope(&mut self) {
        let scope = &self.model.scope;
        for (index, (_, size)) in scope.sigs.iter().enumerate() {
            self.add(|it| _ = it.scope.sigs.remove(index));
            self.add_if(size.exact, |it| it.scope.sigs[index].1.exact = false);
            self.add_if(size.atoms > 1, |it| it.scope.sigs[index].1.atoms -= 1);
        }
        if let Some(overall @ 2..) = scope.overall {
            self.add(|it| it.scope.overall = Some(overall - 1));
        }
        if let Some((least, most)) = scope.steps {
            self.add_if(least > 1, |it| it.scope.steps = Some((least - 1, most)));
            self.add_if(most > least, |it| it.scope.steps = Some((least, most - 1)));
        }
        self.add_if(scope.sequence.is_some(), |it| it.scope.sequence = None);
    }
}

impl Model {
    /// Whether a field or a module hangs on a sig, or on one below it.
    fn is_needed(&self, sig: usize) -> bool {
        let is_below = |other: usize| self.lineage(other).any(|above| above == sig);
        self.fields.iter().any(|field| is_below(field.owner)) || self.opens.iter().any(|open| is_below(open.argument))
    }

    /// Removes a sig and those below it.
    fn remove_family(&mut self, sig: usize) {
        let family: Vec<usize> =
            (0..self.sigs.len()).filter(|&it| self.lineage(it).any(|above| above == sig)).collect();
        for member in family.into_iter().rev() {
            self.remove_sig(member);
        }
    }

    fn remove_sig(&mut self, sig: usize) {
        let renumber = |index: &mut usize| *index -= usize::from(*index > sig);
        self.sigs.remove(sig);
        self.scope.sigs.retain(|(own, _)| *own != sig);
        for (own, _) in self.scope.sigs.iter_mut() {
            renumber(own);
        }
        for field in self.fields.iter_mut() {
            renumber(&mut field.owner);
        }
        for open in self.opens.iter_mut() {
            renumber(&mut open.argument);
        }
        for other in &mut self.sigs {
            if let Place::Extends(parent) | Place::In(parent) = &mut other.place {
                renumber(parent);
            }
        }
    }

    fn remove_module(&mut self) {
        self.module = None;
        self.opens.clear();
        self.fields.retain(|field| !has_alias(&field.name));
        self.definitions.retain(|definition| !has_alias(&definition.name));
        for sig in self.sigs.iter_mut() {
            sig.is_exact = false;
        }
        while let Some(sig) = self.sigs.iter().rposition(|sig| has_alias(&sig.name)) {
            self.remove_sig(sig);
        }
    }

    fn forget_unused_data(&mut self) {
        let Model { sigs, fields, data, .. } = self;
        let exists = |name: &str| sigs.iter().any(|sig| sig.name == name) || fields.iter().any(|it| it.name == name);
        data.tables.retain(|table| exists(&table.relation));
    }
}

#[test]
fn a_model_shrinks_to_what_its_fault_needs() {
    let fault_of = |model: &Model| {
        let is_faulty = model.sigs.iter().any(|sig| sig.is_ordered) && model.data.cells().next().is_some();
        is_faulty.then(|| Fault { kind: "planted".to_owned(), detail: String::new(), command: Some(0) })
    };
    let model = (0..).map(crate::generate::model).find(|model| fault_of(model).is_some()).unwrap();
    let fault = fault_of(&model).unwrap();
    let (small, _) = shrink(model, fault, fault_of);
    assert_eq!(small.data.tables.iter().map(|table| table.rows.len()).collect::<Vec<_>>(), [1]);
    assert_eq!(small.commands.iter().map(|command| command.body.to_string()).collect::<Vec<_>>(), ["((0) = (0))"]);
}
