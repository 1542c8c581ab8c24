//! What the compiler says about a grammar. `TRYBUILD=overwrite` writes the messages anew.

#[test]
fn each_message_is_as_recorded() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}

/// The crate has its own manifest, so it also shows that the generated code needs nothing else.
#[test]
fn a_no_std_crate_of_edition_2021_can_use_the_macro() {
    let root = std::path::Path::new(env!("CARGO_TARGET_TMPDIR")).join("no_std");
    let (grammar, source) = (env!("CARGO_MANIFEST_DIR"), include_str!("no_std/lib.rs"));
    let manifest = format!(
        "package = {{ name = 'bare', edition = '2021' }}\nlib.path = 'lib.rs'\n\
         dependencies.parser = {{ package = 'grammar', path = {grammar:?} }}\n[workspace]"
    );
    std::fs::create_dir_all(&root).unwrap();
    std::fs::write(root.join("Cargo.toml"), manifest).unwrap();
    std::fs::write(root.join("lib.rs"), source).unwrap();
    let mut cargo = std::process::Command::new(env!("CARGO"));
    let output = cargo
        .args(["check", "--offline", "--target-dir=target"])
        .current_dir(&root)
        .output()
        .unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
}
