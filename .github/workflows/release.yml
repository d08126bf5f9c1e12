name: Release

on:
  push:
    tags: ["v*"]

permissions:
  contents: read

jobs:
  test:
    runs-on: ubuntu-24.04
    steps:
      - uses: actions/checkout@v5
      - name: The tag names the version
        run: test "$GITHUB_REF_NAME" = "v$(jq -r .version package.json)"
      - run: .ci/run

  # Each on its own platform, since only there can Bun compile ahead of time.
  build:
    strategy:
      matrix:
        include:
          - { platform: linux-x64, runner: ubuntu-24.04 }
          - { platform: linux-arm64, runner: ubuntu-24.04-arm }
          - { platform: linux-x64-musl, runner: ubuntu-24.04 }
          - { platform: linux-arm64-musl, runner: ubuntu-24.04-arm }
          - { platform: darwin-x64, runner: macos-15-intel }
          - { platform: darwin-arm64, runner: macos-15 }
    runs-on: ${{ matrix.runner }}
    env:
      BUILD: scripts/release native && scripts/test test/terminal/start.test.ts test/terminal/pick.test.ts
    steps:
      - uses: actions/checkout@v5
      - if: ${{ !endsWith(matrix.platform, 'musl') }}
        run: sh -c "$BUILD"
      - if: ${{ endsWith(matrix.platform, 'musl') }}
        run: docker run --rm -v "$PWD:/gitsh" -w /gitsh node:22-alpine sh -c "apk add git && $BUILD"
      - uses: actions/upload-artifact@v6
        with:
          name: ${{ matrix.platform }}
          path: dist/release/*-${{ matrix.platform }}.tar.gz
          if-no-files-found: error

  publish:
    needs: [test, build]
    runs-on: ubuntu-24.04
    permissions:
      contents: write
    steps:
      - uses: actions/checkout@v5
      - uses: actions/download-artifact@v7
        with:
          path: dist/release
          merge-multiple: true
      - run: scripts/release none
      - name: Publish the release
        working-directory: dist/release
        env:
          GH_TOKEN: ${{ github.token }}
        run: >-
          gh release create "$GITHUB_REF_NAME" --verify-tag --generate-notes
          ./*.tar.gz SHA256SUMS install.sh Formula/gitsh.rb
      - if: ${{ vars.HOMEBREW_TAP != '' }}
        uses: actions/checkout@v5
        with:
          repository: ${{ vars.HOMEBREW_TAP }}
          token: ${{ secrets.HOMEBREW_TAP_TOKEN }}
          path: tap
      - if: ${{ vars.HOMEBREW_TAP != '' }}
        name: Update the tap
        working-directory: tap
        run: |
          mkdir -p Formula
          cp ../dist/release/Formula/gitsh.rb Formula/
          git add Formula/gitsh.rb
          git -c user.name="$GITHUB_ACTOR" -c user.email="$GITHUB_ACTOR@users.noreply.github.com" \
            commit -m "gitsh ${GITHUB_REF_NAME#v}"
          git push
