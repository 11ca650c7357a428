//! Finds a path through every town of a map: the program's own graph type goes in, and a list comes out.

use std::time::Instant;

use alloy_star::{Data, Error, Model, Options};

const TOUR: &str = "
    sig Town { road: set Town, onward: lone road }
    pred tour[start: Town] { Town in start.*onward and no onward.start }
    run tour";

struct Map {
    towns: Vec<&'static str>,
    /// Each runs both ways.
    roads: Vec<(&'static str, &'static str)>,
}

impl Map {
    fn hamiltonian_path(&self) -> Result<Option<Vec<String>>, Error> {
        let roads = self.roads.iter().flat_map(|&(a, b)| [(a, b), (b, a)]);
        let data = Data::new().exactly("Town", &self.towns).exactly("road", roads);
        let found = Model::parse(TOUR)?.command("tour")?.with_data(&data)?.solve(&Options::default())?;
        Ok(found.map(|tour| {
            let start = tour.skolem("$tour_start").expect("it is a parameter").atoms().first();
            let onward = tour.field("onward").expect("the model declares it");
            let path = std::iter::successors(start, |&town| onward.follow(town).next()?.first());
            path.map(ToString::to_string).collect()
        }))
    }
}

fn norway() -> Map {
    Map {
        towns: vec!["Bergen", "Bodø", "Oslo", "Stavanger", "Tromsø", "Trondheim"],
        roads: vec![
            ("Oslo", "Bergen"),
            ("Oslo", "Stavanger"),
            ("Oslo", "Trondheim"),
            ("Bergen", "Stavanger"),
            ("Trondheim", "Bodø"),
            ("Bodø", "Tromsø"),
        ],
    }
}

fn main() -> Result<(), Error> {
    let started = Instant::now();
    match norway().hamiltonian_path()? {
        Some(path) => println!("{}", path.join(" → ")),
        None => println!("no path visits each town once"),
    }
    println!("answered in {:.1?}", started.elapsed());
    Ok(())
}

#[test]
fn the_path_follows_roads_through_each_town_once() -> Result<(), Error> {
    let map = norway();
    let mut path = map.hamiltonian_path()?.expect("there is a path");
    let is_road = |a: &str, b: &str| map.roads.iter().any(|&road| road == (a, b) || road == (b, a));
    assert!(path.windows(2).all(|leg| is_road(&leg[0], &leg[1])));
    path.sort();
    assert_eq!(path, map.towns);
    main()
}

#[test]
fn a_star_has_no_path() -> Result<(), Error> {
    let star = Map { towns: vec!["hub", "a", "b", "c"], roads: vec![("hub", "a"), ("hub", "b"), ("hub", "c")] };
    assert_eq!(star.hamiltonian_path()?, None);
    Ok(())
}
