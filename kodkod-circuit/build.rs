//! Sets `cfg(cadical)` if the feature is on and CaDiCaL can be built for the target.

use std::env;

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::rustc-check-cfg=cfg(cadical)");
    if env::var_os("CARGO_FEATURE_CADICAL").is_some() && target_takes_cadical() {
        println!("cargo::rustc-cfg=cadical");
    }
}

/// The condition under which `Cargo.toml` depends on `cadical-sys`.
fn target_takes_cadical() -> bool {
    let target = |key: &str| env::var(format!("CARGO_CFG_TARGET_{key}")).unwrap_or_default();
    let is_mingw = target("FAMILY") == "windows" && target("ENV") == "gnu";
    // Emscripten is of two families, `unix,wasm`.
    target("FAMILY") == "unix" || is_mingw
}
