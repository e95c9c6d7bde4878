name: CI

on: [push, pull_request]

permissions:
  contents: read

env:
  # The `rust-version` of Cargo.toml. A newer Clippy would bring new warnings.
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  test:
    runs-on: ubuntu-24.04
    timeout-minutes: 60
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --component clippy,rustfmt
      - run: .ci/run
        env:
          # The reference data is not in the repository.
          NO_REFERENCE_DATA: 1
      - run: .ci/portability
