name: Release

on:
  push:
    tags: ["v[0-9]*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  page:
    uses: ./.github/workflows/build-page.yml

  binary:
    needs: page
    strategy:
      matrix:
        include:
          - { os: ubuntu-24.04, target: x86_64-unknown-linux-musl }
          - { os: macos-latest, target: aarch64-apple-darwin }
          - { os: windows-latest, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.os }}
    timeout-minutes: 45
    env:
      RUSTUP_TOOLCHAIN: "1.95"
      TARGET: ${{ matrix.target }}
      PIPPIN: target/${{ matrix.target }}/release/pippin
      # Otherwise Windows users must install the Visual C++ runtime.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - name: Keep symbolic links and line endings on Windows
        if: runner.os == 'Windows'
        run: |
          git config --global core.symlinks true
          git config --global core.autocrlf false
      - uses: actions/checkout@v6
        with:
          persist-credentials: false
      - name: Put the page where its own build leaves it
        uses: actions/download-artifact@v8
        with:
          name: page
          path: web/dist
      - run: rustup toolchain install "$RUSTUP_TOOLCHAIN" --profile minimal --target "$TARGET"
      - run: cargo build --release --locked -p pippin-cli --target "$TARGET"
      - name: Check that it runs, and has the tag's version
        run: |
          "$PIPPIN" run examples/gcd.js --set W=48 --set X=18 | grep 'W = 6'
          diff <("$PIPPIN" --version) <(echo "pippin ${GITHUB_REF_NAME#v}")
      - name: Check that it is static, and marks an answer from a Gradescope bundle
        if: runner.os == 'Linux'
        run: |
          file "$PIPPIN" | grep -E 'x86-64.*(static-pie|statically) linked'
          "$PIPPIN" check examples/homework/gcd --bundle b.zip
          export AUTOGRADER=$RUNNER_TEMP/autograder
          mkdir -p "$AUTOGRADER"/{submission,results}
          unzip -q b.zip -d "$AUTOGRADER/source"
          cp examples/homework/gcd/answers/correct-by-hand.pip "$AUTOGRADER/submission"
          "$AUTOGRADER/source/setup.sh"
          "$AUTOGRADER/source/run_autograder"
          jq --exit-status '.score > 0' "$AUTOGRADER/results/results.json"
      - name: Pack it with the licence
        run: |
          mkdir archives
          if [ "$RUNNER_OS" = Windows ]; then
            7z a "archives/pippin-$TARGET.zip" LICENSE "./$PIPPIN.exe"
          else
            tar czf "archives/pippin-$TARGET.tar.gz" LICENSE -C "$(dirname "$PIPPIN")" pippin
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.target }}
          path: archives
          if-no-files-found: error

  release:
    needs: binary
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    env:
      GH_TOKEN: ${{ github.token }}
      GH_REPO: ${{ github.repository }}
    steps:
      - uses: actions/download-artifact@v8
        with:
          path: files
          merge-multiple: true
      - name: Attach the files
        run: |
          mv files/index.html files/pippin.html
          # A release made on GitHub's site exists before its tag does.
          if gh release view "$GITHUB_REF_NAME"; then
            gh release upload "$GITHUB_REF_NAME" files/* --clobber
          else
            gh release create "$GITHUB_REF_NAME" files/* --verify-tag --generate-notes
          fi
