name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  # Logic is the same for every computer, so it is routed and verified only here.
  route:
    runs-on: ubuntu-latest
    container: rust:1.95-bookworm
    timeout-minutes: 120
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-node@v4
        with:
          node-version: 22
      - run: make packages program
      - run: scripts/ready-logic target/ready
      - uses: actions/upload-artifact@v4
        with:
          name: ready
          path: target/ready

  pack:
    needs: route
    strategy:
      matrix:
        # The glibc of Ubuntu 22.04 is old enough for Raspberry Pi OS 12.
        os: [ubuntu-22.04, ubuntu-22.04-arm, macos-latest, windows-latest]
    runs-on: ${{ matrix.os }}
    timeout-minutes: 30
    defaults:
      run:
        shell: bash
    steps:
      - uses: actions/checkout@v4
      - run: rustup toolchain install 1.95 --profile minimal && rustup default 1.95
      - uses: actions/download-artifact@v4
        with:
          name: ready
          path: target/ready
      # Windows would otherwise ask its users for the Visual C++ runtime.
      - run: cargo build --release --locked
        env:
          CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
      - run: scripts/dist target/ready
      - uses: actions/upload-artifact@v4
        with:
          name: archive-${{ matrix.os }}
          path: target/dist

  publish:
    needs: pack
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: archive-*
          merge-multiple: true
      - run: sha256sum --check -- *.sha256
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --draft --generate-notes -- *
        env:
          GH_TOKEN: ${{ github.token }}
