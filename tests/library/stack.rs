//! Nothing that the library offers needs much of its caller's stack.

use alloy_star::{Data, Error, Expr, HtmlPage, Loader, Model, Options, Theme};

/// The depth of the models here, which is just within the limit on nesting.
const DEPTH: usize = 990;

fn on_a_small_stack(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(64 << 10).spawn(work).unwrap().join().unwrap();
}

fn nested(before: &str, middle: &str, after: &str) -> String {
    format!("{}{middle}{}", before.repeat(DEPTH), after.repeat(DEPTH))
}

#[test]
fn deep_expressions() {
    on_a_small_stack(|| {
        let deep = format!("some {}", nested("~", "f", ""));
        let text = format!("sig A {{ f: A }}  let m {{ {deep} }}  pred p {{ {deep} }}  run show {{ p and m }} for 1");
        let loader = Loader::new().file("m.als", text.as_str());
        assert!(!loader.analyse("m.als").symbols.is_empty() && !loader.dependencies("m.als").is_empty());
        let model = Model::parse(&text).unwrap();
        let options = Options::default();
        let command = model.parse_command(&format!("run {{ {deep} }}")).unwrap().with_constraint(&deep).unwrap();
        let mut search = command.search(&options);
        let instance = search.next().unwrap().unwrap();
        search.require(&deep).unwrap();
        assert_eq!(instance.evaluate(&deep).unwrap(), true.into());
        assert!(command.to_dimacs(&options).unwrap().contains("p cnf"));
        assert!(command.with_constraint("no A").unwrap().core(&options).unwrap().is_some());
        assert!(format!("{model:?} {search:?} {instance:?}").contains("A$0"));
    });
}

#[test]
fn a_deep_hierarchy_and_a_long_chain_in_every_format() {
    on_a_small_stack(|| {
        let sigs: String = (1..DEPTH).map(|level| format!("sig S{level} extends S{} {{}}\n", level - 1)).collect();
        let deep = crate::command(&format!("sig S0 {{ f: S0 }}\n{sigs} run {{ some S{} }} for 1", DEPTH - 1));
        let links = Data::new().exactly("f", (1..DEPTH).map(|link| (link - 1, link)));
        for command in [deep, crate::command("sig S0 { f: lone S0 }").with_data(&links).unwrap()] {
            let instance = command.solve(&Options::default()).unwrap().unwrap();
            let theme = Theme::default();
            let mut page = HtmlPage::new("");
            page.add(&command, "", std::slice::from_ref(&instance), &theme);
            let json = serde_json::to_string(&instance).unwrap();
            let xml = instance.to_xml();
            assert!(Data::parse(&json).is_ok() && Data::parse(&xml).is_ok());
            for text in [instance.to_string(), instance.to_dot(&theme), instance.to_svg(&theme), page.to_string()] {
                assert!(text.contains("989"));
            }
        }
    });
}

#[test]
fn deep_files() {
    on_a_small_stack(|| {
        assert!(Data::parse(&format!(r#"{{"sigs":{{"A":{}}}}}"#, nested("[", "", "]"))).is_err());
        assert!(serde_json::from_str::<Data>(&nested("[", "", "]")).is_err());
        assert!(Data::parse(&nested("<a>", "", "</a>")).is_err());
        assert!(Theme::parse(&nested("<a>", "", "</a>")).is_err());
    });
}

#[test]
fn a_built_term_of_any_depth() {
    on_a_small_stack(|| {
        let deep = (0..100_000).fold(Expr::iden(), |term, _| term.transpose()).some();
        let command = crate::command("sig A {}").with_formula(move |_| Ok(deep.clone()));
        assert!(matches!(command.solve(&Options::default()), Err(Error::Limit(_))));
    });
}
