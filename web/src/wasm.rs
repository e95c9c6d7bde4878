//! The engine as a browser's worker calls it.

use std::sync::LazyLock;

use wasm_bindgen::prelude::*;

use crate::Engine;

static ENGINE: LazyLock<Engine> = LazyLock::new(Engine::default);

/// Answers a request to the route of this name, as JSON.
#[wasm_bindgen]
pub fn call(route: &str, request: &[u8]) -> Result<String, JsError> {
    Ok(ENGINE.call(route.parse()?, request, &())?)
}
