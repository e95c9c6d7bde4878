# Leaves index.html as the artifact `page`, for pages.yml and release.yml.
name: Build the page

on: workflow_call

permissions:
  contents: read

env:
  RUSTUP_TOOLCHAIN: "1.95"

jobs:
  build:
    runs-on: ubuntu-24.04
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - uses: actions/setup-node@v6
        with:
          node-version: 22
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target wasm32-unknown-unknown
      - run: npm --prefix web ci && npm --prefix web run build
      - uses: actions/upload-artifact@v7
        with:
          name: page
          path: web/dist/index.html
          if-no-files-found: error
