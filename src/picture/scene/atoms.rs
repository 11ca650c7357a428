//! The atoms of an instance, each with its title and its look.

use alloy_front::{Sig, SigId, SigMultiplicity};
use rustc_hash::{FxHashMap, FxHashSet};

use super::relations::Relation;
use crate::instance::{Atom, Homes, Instance};
use crate::model::Model;
use crate::picture::style::{Colour, Shape};
use crate::picture::theme::{NodeStyle, Theme};

pub(crate) struct AtomTable<'a> {
    model: &'a Model,
    by_id: Vec<TitledAtom<'a>>,
    ids: FxHashMap<&'a Atom, usize>,
    /// By sig. Integers, strings and atoms of no sig have the look of `Int`, `String` and `univ`.
    looks: Vec<Look>,
}

struct TitledAtom<'a> {
    atom: &'a Atom,
    sig: SigId,
    title: String,
}

/// What the atoms of a sig have in common.
pub(super) struct Look {
    pub(super) style: NodeStyle,
    pub(super) kind: Option<SigId>,
    /// Whether they read better as attributes than as nodes.
    pub(super) is_value: bool,
}

impl<'a> AtomTable<'a> {
    pub(super) fn new(instance: &'a Instance, theme: &Theme, relations: &[Relation<'a>]) -> AtomTable<'a> {
        let model = instance.model();
        let mut atom_table =
            AtomTable { model, by_id: Vec::new(), ids: FxHashMap::default(), looks: looks(model, theme) };
        let homes = Homes::new(instance);
        let states = instance.states();
        let members = states.iter().flat_map(|state| state.sigs().flat_map(|(_, atoms)| atoms));
        let mentioned =
            relations.iter().flat_map(|relation| (0..states.len()).flat_map(|state| relation.tuples(state).flatten()));
        for atom in members.chain(mentioned) {
            atom_table.ids.entry(atom).or_insert_with(|| {
                let sig = model.sig(homes.of(atom));
                let title = title(atom, sig, &atom_table.looks[sig.id.index()].style);
                atom_table.by_id.push(TitledAtom { atom, sig: sig.id, title });
                atom_table.by_id.len() - 1
            });
        }
        atom_table
    }

    /// An id that no atom has.
    pub(super) fn spare_id(&self) -> usize {
        self.by_id.len()
    }

    pub(super) fn id(&self, atom: &Atom) -> usize {
        self.ids[atom]
    }

    pub(super) fn title(&self, id: usize) -> &str {
        &self.by_id[id].title
    }

    pub(super) fn look(&self, id: usize) -> &Look {
        &self.looks[self.by_id[id].sig.index()]
    }

    /// The atoms that a sig or its descendants have in any state.
    pub(super) fn atoms_of(&self, sig: SigId) -> Vec<&'a Atom> {
        let is_member = |entry: &&TitledAtom<'_>| self.model.ancestry(entry.sig).any(|ancestor| ancestor.id == sig);
        self.by_id.iter().filter(is_member).map(|entry| entry.atom).collect()
    }

    /// Whether `util/ordering` is opened on the sig. Only the atoms of one sig are numbered along their order.
    pub(super) fn is_numbered_in_order(&self, sig: SigId) -> bool {
        let orders = self.model.checked().orderings().iter().map(|ordering| self.model.field(ordering.next));
        let mut ordered_sigs = orders.flat_map(|next| next.types.iter().flatten());
        self.model.sig(sig).children.is_empty() && ordered_sigs.any(|&ordered| ordered == sig)
    }
}

fn title(atom: &Atom, sig: &Sig, style: &NodeStyle) -> String {
    // Integers, strings and the atoms of data have names of their own.
    let Some(number) = atom.number_in(sig) else { return atom.to_string() };
    let is_single = matches!(sig.multiplicity, Some(SigMultiplicity::One | SigMultiplicity::Lone));
    match (&style.label, is_single || style.number_atoms == Some(false)) {
        (Some(label), true) => label.clone(),
        (Some(label), false) => format!("{label}{number}"),
        (None, true) => sig.name.clone(),
        (None, false) => atom.to_string(),
    }
}

/// Each hierarchy of sigs gets a shape, and each kind within it a colour. Where the theme gives these a meaning, the
/// sigs that it does not mention get Alloy's yellow and box instead.
fn looks(model: &Model, theme: &Theme) -> Vec<Look> {
    let has_colours = theme.node_styles().any(|style| style.colour.is_some());
    let has_shapes = theme.node_styles().any(|style| style.shape.is_some());
    let products = model.fields().iter().flat_map(|field| &field.types);
    let targets: FxHashSet<_> = products.filter_map(|product| product.last()).collect();
    let mut colours = FxHashMap::default();
    let mut shapes = FxHashMap::default();
    let look = |sig: &Sig| {
        let lineage = || model.ancestry(sig.id).filter(|ancestor| !ancestor.is_builtin);
        let inherited = model.ancestry(sig.id).skip(1).map(|parent| theme.sig(&parent.name));
        let mut style = inherited.fold(theme.sig(&sig.name), |style, parent| style.or(&parent));
        let is_styled = style.colour.is_some() || style.shape.is_some();
        style = style.or(&theme.default_node);
        if !theme.shows_private && lineage().any(|ancestor| ancestor.is_private) {
            style.visible = Some(false);
        }
        let top = lineage().last().filter(|top| !top.is_meta);
        // The `one` sigs of a family look alike, as their names tell them apart.
        let kind = top.map(|top| lineage().find(|ancestor| !is_one(ancestor)).unwrap_or(top).id);
        let is_value = top.is_none_or(|top| !is_styled && targets.contains(&top.id) && is_enumeration(model, top));
        let is_drawn = !is_value && style.visible != Some(false) && sig.subset_of.is_empty();
        let has_own_atoms = !sig.is_abstract || sig.children.is_empty();
        if is_drawn
            && has_own_atoms
            && let Some((top, kind)) = top.zip(kind)
        {
            style.colour.get_or_insert(if has_colours {
                Colour::YELLOW
            } else {
                Colour::nth(turn(&mut colours, kind))
            });
            style.shape.get_or_insert(if has_shapes { Shape::Box } else { Shape::nth(turn(&mut shapes, top.id)) });
        }
        Look { style, kind, is_value }
    };
    model.sigs().iter().map(look).collect()
}

/// How many sigs came before this one's first turn.
fn turn(turns: &mut FxHashMap<SigId, usize>, sig: SigId) -> usize {
    let next = turns.len();
    *turns.entry(sig).or_insert(next)
}

fn is_one(sig: &Sig) -> bool {
    sig.multiplicity == Some(SigMultiplicity::One)
}

/// Whether a sig is an `enum` in all but name, with nothing to say about its atoms.
fn is_enumeration(model: &Model, sig: &Sig) -> bool {
    let is_bare =
        |sig: &Sig| sig.fields.is_empty() && !model.sigs().iter().any(|other| other.subset_of.contains(&sig.id));
    let mut members = sig.children.iter().map(|&child| model.sig(child));
    sig.is_abstract
        && sig.children.len() > 1
        && is_bare(sig)
        && members.all(|member| is_one(member) && member.fields.is_empty())
}
