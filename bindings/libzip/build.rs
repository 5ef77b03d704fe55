//! Compiles the two things that stable Rust cannot define: a variadic function and a weak symbol.

fn main() {
    let sources = ["src/variadic.c", "src/release.c"];
    for path in sources.into_iter().chain(["include"]) {
        println!("cargo::rerun-if-changed={path}");
    }
    cc::Build::new().files(sources).include("include").warnings(true).compile("c_parts");
}
