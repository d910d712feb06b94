#!/usr/bin/env bash
# Builds for each platform an archive with the binary, the manual and the examples, and a Python wheel
# with the binary. Both carry the licences of what is linked in. The wheels need hatchling in $PYTHON,
# which is python3 by default.
#
#   scripts/release.sh [FOLDER [OS/ARCH...]]
set -euo pipefail
mkdir -p "${1:-dist}"
out=$(cd "${1:-dist}" && pwd)
targets=${*:2}
cd "$(dirname "$0")/.."
version=$(sed -n 's/.*version = "extform", "\(.*\)"$/\1/p' cli/app.go | grep .)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python=${PYTHON:-python3}
if ! "$python" -c 'import hatchling' 2>/dev/null; then
  echo "$0: $python has no hatchling, so no wheels are built" >&2
  python=
fi

for target in ${targets:-linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64}; do
  name=extform-$version-${target/\//-}
  mkdir "$work/$name"
  GOOS= GOARCH= go run ./dev/licenses "$target" >"$work/$name/THIRD_PARTY_LICENSES"
  export CGO_ENABLED=0 GOOS=${target%/*} GOARCH=${target#*/}
  go build -trimpath -ldflags='-s -w' -o "$work/$name/" .
  cp -R README.md LICENSE docs examples "$work/$name"
  find "$work/$name/examples" \( -name generate -o -name '*.go' \) -prune -exec rm -r {} +
  tar -C "$work" -czf "$out/$name.tar.gz" "$name"
  echo "$out/$name.tar.gz"
  if [ -n "$python" ]; then
    (cd python && "$python" -B -m hatchling build --target wheel --directory "$out")
    chmod a+r "$out"/extform-"$version"-*.whl # Debian's hatchling leaves a wheel private.
  fi
done
