//! The bundled `util` modules. Each file in `tests/models/bundled` states what one of them means, as commands.

use alloy_star::{CommandKind, Model, Options};

#[test]
fn every_run_has_an_instance_and_every_check_holds() {
    let files: Vec<_> = std::fs::read_dir("tests/models/bundled").unwrap().flatten().collect();
    assert!(!files.is_empty());
    for file in files {
        for command in Model::load(file.path()).unwrap().commands() {
            let found = command.solve(&Options::default()).unwrap();
            assert_eq!(found.is_some(), command.kind() == CommandKind::Run, "{file:?}: {command}: {found:?}");
        }
    }
}
