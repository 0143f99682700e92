name: Publish

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

env:
  CARGO_TARGET_DIR: ${{ github.workspace }}/target

defaults:
  run:
    shell: bash

jobs:
  page:
    runs-on: ubuntu-latest
    permissions:
      contents: read
      pages: write
      id-token: write
    environment: github-pages
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: make zip
      - uses: actions/upload-artifact@v4
        with:
          name: archive-web
          path: release/*.zip
      - uses: actions/upload-pages-artifact@v3
        with:
          path: dist
      - uses: actions/deploy-pages@v4

  archive:
    strategy:
      matrix:
        os: [ubuntu-22.04, windows-latest, macos-latest]
    runs-on: ${{ matrix.os }}
    steps:
      - uses: actions/checkout@v4
      - run: rustup update stable
      - run: .ci/install desktop
      - run: cargo build --locked --release
      # As `make archive` does, which needs a Unix shell's paths.
      - name: Pack
        run: |
          name="lurelight-${GITHUB_REF_NAME#v}-$(rustc --print host-tuple)"
          mkdir -p "release/$name"
          cp "target/release/lurelight$SUFFIX" README.md CHANGELOG.md LICENSE assets/fonts/OFL.txt patches/*/*-licence.txt "release/$name"
          tar -czf "release/$name.tar.gz" -C release "$name"
        env:
          SUFFIX: ${{ runner.os == 'Windows' && '.exe' || '' }}
      - uses: actions/upload-artifact@v4
        with:
          name: archive-${{ matrix.os }}
          path: release/*.tar.gz

  release:
    needs: [page, archive]
    runs-on: ubuntu-latest
    permissions:
      contents: write
    steps:
      - uses: actions/download-artifact@v4
        with:
          pattern: archive-*
          merge-multiple: true
      - run: gh release create "$GITHUB_REF_NAME" --repo "$GITHUB_REPOSITORY" --notes "See CHANGELOG.md." ./*
        env:
          GH_TOKEN: ${{ github.token }}
