//! The page and the examples are built in, so a change to either must build the crate again.

fn main() {
    println!("cargo::rerun-if-changed=page");
    println!("cargo::rerun-if-changed=examples");
}
