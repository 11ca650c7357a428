//! Alloy's instance XML, which the Analyzer's visualizer, Sterling and many scripts read.

mod atoms;

use std::fmt::{self, Display, Formatter};
use std::path::{self, Path};

use alloy_front::{Field, Sig, SigId, SigMultiplicity};
use rustc_hash::{FxHashMap, FxHashSet};

use super::markup::Escaped;
use crate::instance::{Atom, Instance, State, Tuples};
use crate::model::Model;
use atoms::Atoms;

impl Instance {
    /// The instance in Alloy's XML format, with one `<instance>` element for each state.
    pub fn to_xml(&self) -> String {
        Document::new(self).to_string()
    }
}

/// The built-in sigs that a reader expects, with the IDs that Alloy gives them. The model's own follow.
const BUILTINS: [&str; 4] = ["seq/Int", "Int", "univ", "String"];
const INT: usize = 1;
const UNIV: usize = 2;
const STRING: usize = 3;

struct Document<'a> {
    instance: &'a Instance,
    model: &'a Model,
    atoms: Atoms<'a>,
    /// The model's own file.
    filename: String,
}

impl Display for Document<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        writeln!(f, r#"<alloy builddate="alloy-star {}">"#, env!("CARGO_PKG_VERSION"))?;
        for state in self.instance.states() {
            self.open_instance(f)?;
            self.builtins(f)?;
            self.sigs_and_fields(f, state)?;
            self.skolems(f, state)?;
            writeln!(f, "\n</instance>")?;
        }
        for source in self.model.checked().sources().filter(|source| !source.is_bundled()) {
            let filename = canonical(source.path());
            writeln!(f, "\n<source filename=\"{}\" content=\"{}\"/>", Escaped(&filename), Escaped(source.text()))?;
        }
        writeln!(f, "\n</alloy>")
    }
}

impl<'a> Document<'a> {
    fn new(instance: &'a Instance) -> Document<'a> {
        let model = instance.model();
        let filename = model.checked().sources().next().map(|root| canonical(root.path())).unwrap_or_default();
        Document { instance, model, atoms: Atoms::of(instance), filename }
    }

    /// Alloy reads the loop from `looplength`, and Sterling from `backloop`.
    fn open_instance(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let instance = self.instance;
        let length = instance.states().len();
        let back = instance.loop_start();
        let varies =
            self.model.sigs().iter().any(|sig| sig.is_var) || self.model.fields().iter().any(|field| field.is_var);
        let java_int = |steps: usize| if varies || length > 1 { i32::try_from(steps).unwrap_or(i32::MAX) } else { -1 };
        let min = java_int(*instance.steps().start());
        let max = java_int(*instance.steps().end());
        write!(f, "\n<instance bitwidth=\"{}\" maxseq=\"{}\"", self.atoms.bitwidth, instance.max_sequence_length())?;
        write!(f, r#" mintrace="{min}" maxtrace="{max}" command="{}""#, Escaped(&instance.command().to_string()))?;
        write!(f, r#" filename="{}" tracelength="{length}""#, Escaped(&self.filename))?;
        writeln!(f, r#" looplength="{}" backloop="{back}">"#, length - back)
    }

    fn builtins(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let parents = [Some(INT), Some(UNIV), None, Some(UNIV)];
        for (id, (name, parent)) in BUILTINS.iter().zip(parents).enumerate() {
            write!(f, "\n<sig label=\"{name}\" ID=\"{id}\"")?;
            if let Some(parent) = parent {
                write!(f, r#" parentID="{parent}""#)?;
            }
            writeln!(f, r#" builtin="yes">"#)?;
            if id == STRING {
                for atom in &self.atoms.strings {
                    self.member(f, atom)?;
                }
            }
            writeln!(f, "</sig>")?;
        }
        Ok(())
    }

    /// A sig lists only the atoms that none of its children has.
    fn sigs_and_fields(&self, f: &mut Formatter<'_>, state: &State) -> fmt::Result {
        let mut atoms: FxHashMap<_, _> = state.sigs().map(|(sig, atoms)| (sig.id, atoms)).collect();
        let mut values: FxHashMap<_, _> = state.fields().map(|(field, value)| (field.id, value)).collect();
        atoms.extend(state.meta_sigs.iter().map(|(sig, value)| (*sig, value.atoms())));
        values.extend(state.meta_fields.iter().map(|(field, value)| (*field, value)));
        let atoms_of = |sig: &SigId| atoms.get(sig).copied().unwrap_or_default();
        for sig in self.model.sigs().iter().filter(|sig| !sig.is_builtin) {
            self.open_sig(f, sig)?;
            let claimed: FxHashSet<_> = sig.children.iter().flat_map(atoms_of).collect();
            for atom in atoms_of(&sig.id).iter().filter(|atom| !claimed.contains(atom)) {
                self.member(f, atom)?;
            }
            for &parent in &sig.subset_of {
                writeln!(f, r#"   <type ID="{}"/>"#, self.id(parent))?;
            }
            writeln!(f, "</sig>")?;
            for (id, value) in sig.fields.iter().filter_map(|id| values.get_key_value(id)) {
                self.field(f, self.model.field(*id), value)?;
            }
        }
        Ok(())
    }

    fn open_sig(&self, f: &mut Formatter<'_>, sig: &Sig) -> fmt::Result {
        let module = if sig.name.contains('/') { "" } else { "this/" };
        write!(f, "\n<sig label=\"{module}{}\" ID=\"{}\"", Escaped(&sig.name), self.id(sig.id))?;
        if let Some(parent) = sig.parent {
            write!(f, r#" parentID="{}""#, self.id(parent))?;
        }
        let is = |multiplicity| sig.multiplicity == Some(multiplicity);
        let flags = [
            ("abstract", sig.is_abstract),
            ("one", is(SigMultiplicity::One)),
            ("lone", is(SigMultiplicity::Lone)),
            ("some", is(SigMultiplicity::Some)),
            ("private", sig.is_private),
            ("meta", sig.is_meta),
            ("exact", sig.is_exact),
            ("enum", sig.is_enum),
            ("var", sig.is_var),
        ];
        close_with_flags(f, &flags)
    }

    fn field(&self, f: &mut Formatter<'_>, field: &Field, value: &Tuples) -> fmt::Result {
        let id = BUILTINS.len() + self.model.sigs().len() + field.id.index();
        write!(f, "\n<field label=\"{}\" ID=\"{id}\" parentID=\"{}\"", Escaped(&field.name), self.id(field.owner))?;
        close_with_flags(f, &[("private", field.is_private), ("meta", field.is_meta), ("var", field.is_var)])?;
        self.tuples(f, value)?;
        for product in &field.types {
            types(f, product.iter().map(|&sig| self.id(sig)))?;
        }
        // A reader takes the arity from the type, so even a field of the empty type needs one.
        if field.types.is_empty() {
            types(f, (0..value.arity()).map(|column| if column == 0 { self.id(field.owner) } else { UNIV }))?;
        }
        writeln!(f, "</field>")
    }

    fn skolems(&self, f: &mut Formatter<'_>, state: &State) -> fmt::Result {
        let first_id = BUILTINS.len() + self.model.sigs().len() + self.model.fields().len();
        for (id, (name, value)) in (first_id..).zip(state.skolems()) {
            writeln!(f, "\n<skolem label=\"{}\" ID=\"{id}\">", Escaped(name))?;
            self.tuples(f, value)?;
            let type_of = |column: usize| self.common_type(value.iter().map(|tuple| &tuple[column]));
            types(f, (0..value.arity()).map(type_of))?;
            writeln!(f, "</skolem>")?;
        }
        Ok(())
    }

    /// The ID of the top-level sig that has all of `atoms`, or else that of `univ`.
    fn common_type<'b>(&self, atoms: impl Iterator<Item = &'b Atom>) -> usize {
        let top_levels = atoms.map(|atom| self.id(self.model.top_level(self.atoms.homes.of(atom)).id));
        top_levels.reduce(|a, b| if a == b { a } else { UNIV }).unwrap_or(UNIV)
    }

    fn member(&self, f: &mut Formatter<'_>, atom: &Atom) -> fmt::Result {
        f.write_str("  ")?;
        self.atoms.write(f, atom)?;
        writeln!(f)
    }

    fn tuples(&self, f: &mut Formatter<'_>, value: &Tuples) -> fmt::Result {
        value.iter().try_for_each(|tuple| {
            f.write_str("   <tuple>")?;
            for atom in tuple.iter() {
                self.atoms.write(f, atom)?;
            }
            writeln!(f, " </tuple>")
        })
    }

    fn id(&self, sig: SigId) -> usize {
        let sig = self.model.sig(sig);
        if sig.is_builtin {
            BUILTINS.iter().position(|&name| name == sig.name).unwrap_or(UNIV)
        } else {
            BUILTINS.len() + sig.id.index()
        }
    }
}

/// The spelling under which the Analyzer's evaluator looks for a file among the sources.
fn canonical(file: &Path) -> String {
    let path = file.canonicalize().or_else(|_| path::absolute(file));
    without_verbatim_prefix(&path.as_deref().unwrap_or(file).to_string_lossy())
}

/// Windows marks a canonical path with `\\?\`, and one on a network with `\\?\UNC\`. Java writes neither.
fn without_verbatim_prefix(path: &str) -> String {
    match path.strip_prefix(r"\\?\UNC\") {
        Some(shared) => format!(r"\\{shared}"),
        None => path.trim_start_matches(r"\\?\").to_owned(),
    }
}

fn close_with_flags(f: &mut Formatter<'_>, flags: &[(&str, bool)]) -> fmt::Result {
    for (name, _) in flags.iter().filter(|(_, is_set)| *is_set) {
        write!(f, r#" {name}="yes""#)?;
    }
    writeln!(f, ">")
}

fn types(f: &mut Formatter<'_>, ids: impl Iterator<Item = usize>) -> fmt::Result {
    f.write_str("   <types>")?;
    for id in ids {
        write!(f, r#" <type ID="{id}"/>"#)?;
    }
    writeln!(f, " </types>")
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_path_is_spelt_as_java_spells_it() {
        assert_eq!(without_verbatim_prefix(r"\\?\C:\models\m.als"), r"C:\models\m.als");
        assert_eq!(without_verbatim_prefix(r"\\?\UNC\server\share\m.als"), r"\\server\share\m.als");
        assert_eq!(without_verbatim_prefix("/models/m.als"), "/models/m.als");
    }
}
