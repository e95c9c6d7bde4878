//! Writes the JavaScript that calls the engine's WebAssembly: `bindings ENGINE.wasm FOLDER`.
//!
//! One lock file holds both this and wasm-bindgen, so their versions always agree.

#![allow(clippy::disallowed_methods, reason = "a build tool reads and writes files")]

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, engine, folder] = &std::env::args().collect::<Vec<_>>()[..] else {
        return Err("give the engine's .wasm file, and the folder to write to".into());
    };
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(engine).out_name("engine").web(true)?.typescript(true);
    Ok(bindgen.omit_default_module_path(true).remove_name_section(true).generate(folder)?)
}
