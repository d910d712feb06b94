#!/usr/bin/env bash
# Builds release archives, each with the binary, the manual and the examples.
#
#   scripts/release.sh [FOLDER [OS/ARCH...]]
set -euo pipefail
mkdir -p "${1:-dist}"
out=$(cd "${1:-dist}" && pwd)
targets=${*:2}
cd "$(dirname "$0")/.."
version=$(go run . -version | awk '{ print $NF }')
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

for target in ${targets:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}; do
  name=extform-$version-${target/\//-}
  mkdir "$work/$name"
  CGO_ENABLED=0 GOOS=${target%/*} GOARCH=${target#*/} go build -trimpath -ldflags='-s -w' -o "$work/$name/" .
  cp -R README.md LICENSE docs examples "$work/$name"
  find "$work/$name/examples" \( -name generate -o -name '*.go' \) -prune -exec rm -r {} +
  tar -C "$work" -czf "$out/$name.tar.gz" "$name"
  echo "$out/$name.tar.gz"
done
