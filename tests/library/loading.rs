//! Models from text, memory and disk.

use alloy_star::{CommandKind, Dialect, Error, Loader, Model};

#[test]
fn commands_describe_themselves() {
    let model = Model::parse("sig A {}\nrun {}\ncheck safe { some A } for 2 expect 1").unwrap();
    let safe = model.command("safe").unwrap();
    assert_eq!((safe.index(), safe.kind(), safe.expect()), (1, CommandKind::Check, Some(true)));
    assert_eq!(safe.location().start().line, 3);
    assert!(matches!(model.command("unsafe"), Err(Error::UnknownCommand(name)) if name == "unsafe"));
}

#[test]
fn a_fault_comes_with_its_place() {
    let error = Model::parse("sig A {}\nfact { some B }").unwrap_err();
    assert!(error.to_string().starts_with("model.als:2:13: "), "{error}");
    let Error::Invalid(diagnostics) = error else { panic!("{error:?}") };
    assert_eq!(diagnostics[0].location().unwrap().text(), "B");
}

#[test]
fn memory_hides_the_disk() {
    let folder = tempfile::tempdir().unwrap();
    let main = folder.path().join("main.als");
    let part = folder.path().join("part.als");
    std::fs::write(&main, "open part").unwrap();
    std::fs::write(&part, "sig OnDisk {}").unwrap();
    let has = |model: &Model, name: &str| model.sigs().iter().any(|sig| sig.name == name);
    assert!(has(&Model::load(&main).unwrap(), "part/OnDisk"));
    let loader = Loader::new().file(folder.path().join("x/../part.als"), "sig InMemory {}");
    assert!(has(&loader.load(&main).unwrap(), "part/InMemory"));
    assert!(loader.memory_only().load(&main).is_err());
}

#[test]
fn text_cannot_open_files() {
    let opens_a_file = "open examples/models/file_system";
    assert!(Loader::new().file("m.als", opens_a_file).load("m.als").is_ok());
    assert!(Model::parse(opens_a_file).is_err());
}

#[test]
fn a_dialect_can_be_forced() {
    let loader = Loader::new().file("m.als", "sig A {}");
    assert_eq!(loader.load("m.als").unwrap().dialect(), Dialect::Alloy6);
    assert_eq!(loader.dialect(Dialect::Alloy4).load("m.als").unwrap().dialect(), Dialect::Alloy4);
}
