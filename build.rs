fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    let setting = |name| std::env::var(name).unwrap_or_default();
    // scripts/split-page.js needs them, to see which code the first answer can do without.
    if setting("CARGO_CFG_TARGET_ARCH") == "wasm32" && setting("PROFILE") == "release" {
        println!("cargo::rustc-link-arg-bin=page=--emit-relocs");
    }
}
