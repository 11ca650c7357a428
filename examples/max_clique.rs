//! Finds a largest clique of a DIMACS graph with the engine alone: `kodkod-core` and `hol`, and no Alloy text.
//!
//! `cargo run --release --example max_clique -- GRAPH.clq` takes a file of your own.

use std::error::Error;
use std::time::Instant;

use kodkod_core::{Atom, Bounds, Change, Expr, Problem, Relation, TupleSet, Universe};

const GRAPH: &str = include_str!("data/planted.clq");

fn main() -> Result<(), Box<dyn Error>> {
    let text = match std::env::args().nth(1) {
        Some(path) => std::fs::read_to_string(path)?,
        None => GRAPH.to_owned(),
    };
    let started = Instant::now();
    let clique = max_clique(&text)?;
    println!("{} nodes: {}\nfound in {:.1?}", clique.len(), clique.join(" "), started.elapsed());
    Ok(())
}

fn max_clique(dimacs: &str) -> Result<Vec<String>, Box<dyn Error>> {
    let (universe, edges) = read(dimacs)?;
    let edge = Relation::new("edge", 2);
    let clique = Relation::new("clique", 1);
    let mut bounds = Bounds::new(universe.clone());
    bounds.bound_exactly(&edge, edges)?;
    bounds.bound_by(&clique, &Expr::univ())?;

    let edge = edge.expr();
    let chosen = clique.expr();
    let is_clique = |nodes: &Expr| nodes.all(|node| (nodes - &node).subset_of(&node.join(&edge)));
    let is_beaten = Expr::univ().any_subset(|other| is_clique(&other) & other.count().greater_than(&chosen.count()));
    let mut problem = Problem::new(bounds);
    problem.constraints.push(is_clique(&chosen) & !is_beaten);
    // Enough to count every node, and a sign.
    problem.bitwidth = universe.len().max(1).ilog2() + 2;

    let best = hol::solver(&problem, &hol::Options::default())?.next_instance(&Change::Any)?;
    let nodes = best.ok_or("some clique is the largest")?.evaluate(&chosen, 0)?;
    Ok(nodes.atoms().iter().map(|&node| universe.name(node).to_owned()).collect())
}

/// The nodes, and each edge both ways.
fn read(dimacs: &str) -> Result<(Universe, TupleSet), Box<dyn Error>> {
    let mut universe = Universe::new();
    let mut edges = Vec::new();
    let node = |name: &str| name.parse().map(|number: std::num::NonZeroU32| Atom::new(number.get() - 1));
    for line in dimacs.lines() {
        match line.split_whitespace().collect::<Vec<_>>()[..] {
            ["p", _, nodes, _] => {
                for node in 1..=nodes.parse::<u32>()? {
                    universe.add(node.to_string());
                }
            }
            ["e", from, to] => edges.extend([[node(from)?, node(to)?], [node(to)?, node(from)?]]),
            _ => {}
        }
    }
    Ok((universe, TupleSet::from_tuples(2, edges)?))
}

#[test]
fn the_planted_clique_is_found() {
    assert_eq!(max_clique(GRAPH).unwrap(), ["3", "8", "14", "21", "27", "33", "39"]);
}
