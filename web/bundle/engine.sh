#!/usr/bin/env bash
# Compiles the engine to WebAssembly, and writes it to generated/ with the JavaScript that calls it.
set -euo pipefail
cd "$(dirname "$0")/../.."
source .ci/wasm-toolchain

# SIMD runs sixteen inputs of a check at once. The deepest programs need a larger stack than the usual 1 MB.
export CARGO_TARGET_WASM32_UNKNOWN_UNKNOWN_RUSTFLAGS="-C target-feature=+simd128 -C link-arg=-zstack-size=16777216"
cargo_for_wasm() {
    cargo rustc --locked -p pippin-web --lib --crate-type cdylib --profile wasm --target wasm32-unknown-unknown
    cp "${CARGO_TARGET_DIR:-target}/wasm32-unknown-unknown/wasm/pippin_web.wasm" web/generated/
}
mkdir -p web/generated
with_wasm cargo_for_wasm
cargo run --quiet --locked -p pippin-web-tool --features bindings --bin bindings -- web/generated/pippin_web.wasm web/generated
