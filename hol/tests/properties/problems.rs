//! Random problems that are small enough for brute force.

use std::collections::BTreeMap;
use std::fmt;

use kodkod_core::{Atom, Bounds, Decl, Expr, Formula, IntExpr, Problem, Relation, Steps, TupleSet, Universe, Variable};

use crate::brute_force::{Trace, all_traces};
use crate::terms::Terms;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Flavour {
    Relational,
    Integer,
    /// A function into 32 integers, in a universe whose products and closures stay unexpanded.
    Wide,
    /// Counts of a set whose members exclude each other in pairs.
    Counting,
    Temporal,
    HigherOrder,
    /// "No other valid set is better."
    Optimising,
    HigherOrderTemporal,
    /// For each of many inputs there is an output, which a part of the condition may determine.
    Synthesis,
}

/// A relation, and every value that could meet the constraints.
pub(crate) struct Unknown {
    pub(crate) relation: Relation,
    pub(crate) values: Vec<TupleSet>,
}

pub(crate) struct Case {
    pub(crate) flavour: Flavour,
    pub(crate) seed: u64,
    pub(crate) problem: Problem,
    pub(crate) unknowns: Vec<Unknown>,
    /// Atoms that no bound tells apart.
    pub(crate) interchangeable: Vec<Atom>,
    pub(crate) expected: BTreeMap<Trace, usize>,
}

impl fmt::Display for Case {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} seed {}: {:?}", self.flavour, self.seed, self.problem.constraints)
    }
}

impl Case {
    pub(crate) fn new(flavour: Flavour, seed: u64) -> Case {
        let mut terms = Terms::new(seed);
        let (atoms, bitwidth) = match flavour {
            Flavour::Relational => (3, 0),
            Flavour::Integer => (2, terms.random.u32(1..=3)),
            Flavour::Wide => (2, 5),
            Flavour::Counting => (9, terms.random.u32(3..=6)),
            Flavour::Temporal | Flavour::HigherOrderTemporal => (2, 2),
            Flavour::HigherOrder => (terms.random.usize(2..=3), 3),
            Flavour::Synthesis => (3, 0),
            Flavour::Optimising => (4, terms.random.u32(3..=5)),
        };
        let mut universe = Universe::new();
        let atoms: Vec<Atom> = (0..atoms).map(|index| universe.add(format!("a{index}"))).collect();
        let half = if matches!(flavour, Flavour::Integer | Flavour::Wide) { 1 << (bitwidth - 1) } else { 0 };
        let has_gaps = terms.random.u8(..4) == 0;
        let ints: Vec<Atom> =
            (-half..half).filter(|value| !has_gaps || value % 5 != 1).map(|value| universe.add_int(value)).collect();
        let mut problem = Problem::new(Bounds::new(universe));
        problem.bitwidth = bitwidth;
        let mut case =
            Case { flavour, seed, problem, unknowns: Vec::new(), interchangeable: atoms, expected: BTreeMap::new() };
        case.fill(&mut terms, &TupleSet::from_atoms(ints));
        case.expected = all_traces(&case, &case.problem);
        case
    }

    fn fill(&mut self, terms: &mut Terms, ints: &TupleSet) {
        let atoms = TupleSet::from_atoms(self.interchangeable.clone());
        let all = self.constant(terms, "A", atoms.clone());
        terms.counts = self.flavour != Flavour::Relational;
        terms.has_ints = !ints.is_empty();
        terms.subsets_of =
            matches!(self.flavour, Flavour::HigherOrder | Flavour::HigherOrderTemporal).then(|| all.clone());
        match self.flavour {
            Flavour::Relational | Flavour::HigherOrder => self.add_relational(terms, &atoms, &all),
            Flavour::Integer | Flavour::Wide => self.add_integer(terms, &atoms, &all, ints),
            Flavour::Synthesis => return self.add_synthesis(terms, &atoms, &all),
            Flavour::Counting | Flavour::Optimising => return self.add_graph_problem(terms, &atoms, &all),
            Flavour::Temporal | Flavour::HigherOrderTemporal => {
                terms.is_temporal = true;
                self.problem.steps = Steps::between(terms.random.usize(1..=2), 3);
                self.add_subsets(terms, Relation::varying("v", 1), &atoms);
                if terms.random.bool() {
                    self.add_subsets(terms, Relation::new("s", 1), &atoms);
                }
            }
        }
        for depth in [2, 4] {
            let constraint = terms.constraint(depth);
            self.problem.constraints.push(constraint);
        }
    }

    fn add_relational(&mut self, terms: &mut Terms, atoms: &TupleSet, all: &Expr) {
        let pairs = atoms.product(atoms);
        let shape = terms.random.u8(..6);
        if shape < 3 && self.flavour == Flavour::Relational {
            let edges = self.add_subsets(terms, Relation::new("r", 2), &pairs);
            let atom = Variable::new("x", 1);
            let members = terms.expr(1, 1);
            let is_off_cycles = atom.expr().subset_of(&atom.expr().join(&edges.closure())).not();
            let acyclic = [Formula::acyclic(&edges), Formula::for_all([Decl::one(&atom, &members)], &is_off_cycles)];
            self.problem.constraints.extend(acyclic.get(usize::from(shape)).cloned());
            return;
        }
        let set = self.add_subsets(terms, Relation::new("s", 1), atoms);
        let next = self.add_function(terms, atoms, atoms, if shape == 3 { &set } else { all });
        if shape == 4 {
            let first = self.add_subsets(terms, Relation::new("first", 1), atoms);
            self.unknowns.last_mut().unwrap().values.retain(|value| value.len() == 1);
            self.problem.constraints.push(Formula::total_order(
                &next,
                if terms.random.bool() { &set } else { all },
                &first,
            ));
        }
    }

    fn add_integer(&mut self, terms: &mut Terms, atoms: &TupleSet, all: &Expr, ints: &TupleSet) {
        if self.flavour == Flavour::Wide {
            let steps = ints.atoms().windows(2).filter(|_| terms.random.u8(..20) > 0).map(|pair| [pair[1], pair[0]]);
            let steps = TupleSet::from_tuples(2, steps.collect::<Vec<_>>()).unwrap();
            self.constant(terms, "step", steps);
        } else {
            let few = ints.filter(|_| terms.random.usize(..ints.len()) < 2);
            self.add_subsets(terms, Relation::new("n", 1), &few);
        }
        self.add_function(terms, atoms, ints, all);
    }

    fn add_synthesis(&mut self, terms: &mut Terms, atoms: &TupleSet, all: &Expr) {
        terms.counts = false;
        self.add_function(terms, atoms, atoms, all);
        let input = Variable::new("input", 2);
        let output = Variable::new("output", 1);
        terms.leaves.extend([input.expr(), input.expr(), input.expr()]);
        let definition = terms.expr(1, 2);
        terms.leaves.extend([output.expr(), output.expr(), output.expr()]);
        let relate = if terms.random.bool() { Expr::equals } else { Expr::subset_of };
        let has_output =
            Formula::exists_when([Decl::set(&output, all)], &relate(&definition, &output.expr()), &terms.formula(1));
        let is_input = Formula::function(&input.expr(), all, all);
        let inputs = Decl::set(
            &input,
            &all.product(all).difference(&Expr::iden()).union(&all.product(all).intersection(&terms.leaves[1])),
        );
        self.problem.constraints.push(Formula::for_all_when([inputs], &is_input, &has_output));
    }

    /// Independent sets or covers of a fixed graph, and a count or a weight of them.
    fn add_graph_problem(&mut self, terms: &mut Terms, atoms: &TupleSet, all: &Expr) {
        let density = terms.random.u8(1..5);
        let edges = atoms.product(atoms).filter(|pair| pair[0] < pair[1] && terms.random.u8(..5) < density);
        let edges = self.constant(terms, "edge", edges);
        let heavy = atoms.filter(|_| terms.random.bool());
        let heavy = self.constant(terms, "Heavy", heavy);
        let chosen = self.add_subsets(terms, Relation::new("s", 1), atoms);
        // With this, no two atoms are interchangeable, whatever the graph.
        self.constant(terms, "same", atoms.product(atoms).filter(|pair| pair[0] == pair[1]));
        self.interchangeable.clear();
        let is_cover = terms.random.bool();
        let extra = IntExpr::constant(terms.random.i64(-1..3));
        let valid = |set: &Expr| {
            let apart = if is_cover { all.difference(set) } else { set.clone() };
            apart.product(&apart).intersection(&edges).no()
        };
        let cost = |set: &Expr| set.count().plus(&set.intersection(&heavy).count().times(&extra));
        let cut = |set: &Expr| {
            let across = set.product(&all.difference(set));
            edges.intersection(&across.union(&across.transpose())).count()
        };
        let is_cut = terms.random.u8(..3) == 0;
        let valid = |set: &Expr| if is_cut { set.some() } else { valid(set) };
        let cost = |set: &Expr| if is_cut { cut(set) } else { cost(set) };
        let limit = IntExpr::constant(terms.random.i64(0..if is_cut { 20 } else { 9 }));
        self.problem.constraints.extend([valid(&chosen), terms.compare(&cost(&chosen), &limit)]);
        if self.flavour == Flavour::Optimising {
            let other = Variable::new("other", 1);
            let beats = valid(&other.expr()).and(&terms.compare(&cost(&other.expr()), &cost(&chosen)));
            self.problem.constraints.push(Formula::exists([Decl::set(&other, all)], &beats).not());
        }
    }

    fn constant(&mut self, terms: &mut Terms, name: &str, value: TupleSet) -> Expr {
        let relation = Relation::new(name, value.arity());
        self.problem.bounds.bound_exactly(&relation, value.clone()).unwrap();
        self.add_unknown(terms, relation, vec![value])
    }

    fn add_subsets(&mut self, terms: &mut Terms, relation: Relation, upper: &TupleSet) -> Expr {
        self.problem.bounds.bound(&relation, TupleSet::empty(upper.arity()), upper.clone()).unwrap();
        let subset =
            |members: usize| upper.filter(|tuple| members >> upper.iter().position(|t| t == tuple).unwrap() & 1 == 1);
        self.add_unknown(terms, relation, (0..1 << upper.len()).map(subset).collect())
    }

    /// A partial function that is defined only within `domain`.
    fn add_function(&mut self, terms: &mut Terms, from: &TupleSet, to: &TupleSet, domain: &Expr) -> Expr {
        let relation = Relation::new("f", 2);
        self.problem.bounds.bound(&relation, TupleSet::empty(2), from.product(to)).unwrap();
        let functions = from.atoms().iter().fold(vec![Vec::new()], |functions: Vec<Vec<[Atom; 2]>>, &atom| {
            let extended = functions
                .iter()
                .flat_map(|pairs| to.atoms().iter().map(|&image| [&pairs[..], &[[atom, image]]].concat()));
            extended.chain(functions.clone()).collect()
        });
        let function = self.add_unknown(
            terms,
            relation,
            functions.iter().map(|pairs| TupleSet::from_tuples(2, pairs).unwrap()).collect(),
        );
        let atom = Variable::new("x", 1);
        let row = atom.expr().join(&function);
        let size = if terms.random.u8(..3) == 0 { row.one() } else { row.lone() };
        let confined = function.subset_of(&domain.product(&Expr::univ()));
        self.problem.constraints.extend([confined, Formula::for_all([Decl::one(&atom, domain)], &size)]);
        function
    }

    fn add_unknown(&mut self, terms: &mut Terms, relation: Relation, values: Vec<TupleSet>) -> Expr {
        let expr = relation.expr();
        terms.leaves.extend(std::iter::repeat_n(expr.clone(), if values.len() > 1 { 2 } else { 1 }));
        self.unknowns.push(Unknown { relation, values });
        expr
    }
}
