# On a tag such as v0.5.0, this builds the program for Linux, macOS and Windows, attaches the files to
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
    # This job also builds for Windows. From Debian 12, its Linux program runs on RHEL 9 too.
    container: debian:12
    steps:
      - uses: actions/checkout@v7
      - name: Check that the tag names the version
        run: grep --line-regexp --fixed-strings "version = \"${GITHUB_REF_NAME#v}\"" Cargo.toml
      - run: scripts/release
      - run: scripts/test-windows
      - uses: actions/upload-artifact@v7
        with:
          name: linux
          path: target/dist
          if-no-files-found: error

  rhel:
    needs: linux
    runs-on: ubuntu-latest
    container: almalinux:9
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: linux
      - name: Solve a needle
        run: |
          tar -xzf needles-*-linux-x86_64.tar.gz --strip-components 1
          ./needles solve --json >needle.json
          grep '"status": "converged"' needle.json

  windows:
    needs: linux
    runs-on: windows-latest
    steps:
      - uses: actions/download-artifact@v8
        with:
          name: linux
      - name: Solve a needle
        run: |
          7z e needles-*-windows-x86_64.zip -r needles.exe
          ./needles.exe solve --json >needle.json
          grep '"status": "converged"' needle.json

  macos:
    # The list of third-party licences comes from the Linux job, and covers every system.
    needs: linux
    runs-on: macos-latest
    env:
      CARGO_PROFILE_RELEASE_STRIP: symbols
      MACOSX_DEPLOYMENT_TARGET: "11.0"
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          name: linux
          path: target/linux
      - name: Build for both kinds of processor
        run: |
          rust=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
          for triple in aarch64-apple-darwin x86_64-apple-darwin; do
            rustup toolchain install "$rust" --profile minimal --target "$triple" --no-self-update
            cargo "+$rust" build --release --locked --target "$triple"
          done
      - name: Make the app
        run: |
          contents=Needles.app/Contents
          mkdir -p $contents/MacOS $contents/Resources needles.iconset
          lipo -create target/*-apple-darwin/release/needles -output $contents/MacOS/needles
          sed "s/@VERSION@/${GITHUB_REF_NAME#v}/" assets/Info.plist >$contents/Info.plist
          brew install librsvg
          for size in 16 32 128 256 512; do
            rsvg-convert --width $size --height $size --output "needles.iconset/icon_${size}x$size.png" assets/icon.svg
          done
          iconutil --convert icns --output $contents/Resources/needles.icns needles.iconset
          codesign --force --sign - Needles.app
      - name: Solve a needle
        run: |
          Needles.app/Contents/MacOS/needles solve --json >target/needle.json
          grep '"status": "converged"' target/needle.json
      - name: Pack
        run: |
          name=needles-${GITHUB_REF_NAME#v}-macos
          mkdir target/dist "$name"
          cp -R Needles.app LICENSE README.md CHANGELOG.md CITATION.cff docs target/linux/THIRD-PARTY-LICENCES.txt "$name"
          ditto -c -k --keepParent "$name" "target/dist/$name.zip"
      - uses: actions/upload-artifact@v7
        with:
          name: macos
          path: target/dist
          if-no-files-found: error

  release:
    needs: [linux, rhel, windows, macos]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v7
      - uses: actions/download-artifact@v8
        with:
          path: dist
          merge-multiple: true
      - name: Add the checksum for macOS
        working-directory: dist
        run: |
          sha256sum --check SHA256SUMS
          sha256sum needles-*-macos.zip >>SHA256SUMS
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
