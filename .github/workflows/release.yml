# On a tag such as v0.4.0, this builds the program for Linux, macOS and Windows, attaches the files to
# a release, and publishes the HTML file as the repository's page.
#
# This workflow has never been run. It has only been checked with actionlint.
#
# Before the first tag, change two of the repository's settings. Under Pages, choose GitHub Actions as
# the source. Under Environments, let the tags v* deploy to github-pages.
name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  linux:
    runs-on: ubuntu-latest
    # A program runs only with a C library as new as the one it was built with, so build with an old one.
    container: debian:12
    steps:
      - uses: actions/checkout@v7
      - name: Check that the tag names the version
        run: grep --line-regexp --fixed-strings "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: scripts/release
      - uses: actions/upload-artifact@v7
        with:
          name: linux
          path: target/dist
          if-no-files-found: error

  desktop:
    # The list of third-party licences comes from the Linux job, and covers every system.
    needs: linux
    strategy:
      matrix:
        include:
          - { runner: macos-latest, system: macos-aarch64, target: aarch64-apple-darwin }
          - { runner: windows-latest, system: windows-x86_64, target: x86_64-pc-windows-msvc }
    runs-on: ${{ matrix.runner }}
    env:
      SYSTEM: ${{ matrix.system }}
      TRIPLE: ${{ matrix.target }}
      CARGO_PROFILE_RELEASE_STRIP: symbols
      # Without this, Windows users would have to install the Visual C++ runtime first.
      CARGO_TARGET_X86_64_PC_WINDOWS_MSVC_RUSTFLAGS: -C target-feature=+crt-static
    steps:
      - name: Keep the line endings of the embedded files
        run: git config --global core.autocrlf false
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: linux
          path: target/linux
      - name: Build
        run: |
          rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          rustup toolchain install "$rust" --profile minimal --target "$TRIPLE" --no-self-update
          cargo "+$rust" build --release --locked --target "$TRIPLE"
      - name: Solve a needle
        run: |
          "target/$TRIPLE/release/needles" solve --json >target/needle.json
          grep '"status": "converged"' target/needle.json
      - name: Pack
        run: |
          name=needles-${GITHUB_REF_NAME#v}-$SYSTEM
          mkdir target/dist "$name"
          cp -R LICENSE README.md CHANGELOG.md CITATION.cff docs target/linux/THIRD-PARTY-LICENCES.txt "$name"
          if [[ $RUNNER_OS == Windows ]]; then
            cp "target/$TRIPLE/release/needles.exe" "$name"
            7z a "target/dist/$name.zip" "$name"
          else
            cp "target/$TRIPLE/release/needles" "$name"
            tar -czf "target/dist/$name.tar.gz" "$name"
          fi
      - uses: actions/upload-artifact@v7
        with:
          name: ${{ matrix.system }}
          path: target/dist
          if-no-files-found: error

  release:
    needs: [linux, desktop]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - name: Add the other systems' checksums
        working-directory: dist
        run: |
          sha256sum --check SHA256SUMS
          sha256sum needles-*-macos-* needles-*-windows-* >>SHA256SUMS
      - name: Publish the release, with its section of the changelog
        env:
          GH_TOKEN: ${{ github.token }}
        run: |
          awk -v version="${GITHUB_REF_NAME#v}" '/^## / { ours = $2 == version; next } ours' CHANGELOG.md >notes.md
          gh release create "$GITHUB_REF_NAME" --verify-tag --title "needles ${GITHUB_REF_NAME#v}" --notes-file notes.md dist/*

  page:
    needs: release
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    environment:
      name: github-pages
      url: ${{ steps.deploy.outputs.page_url }}
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: linux
          path: dist
      - name: Put the page beside its licences
        run: |
          mkdir page
          cp dist/needles-*.html page/index.html
          cp LICENSE dist/THIRD-PARTY-LICENCES.txt page
      - uses: actions/upload-pages-artifact@v5
        with:
          path: page
      - id: deploy
        uses: actions/deploy-pages@v5
