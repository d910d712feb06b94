#!/usr/bin/env bash
# Fails if a program written against the released library would not compile today.
set -euo pipefail
cd "$(dirname "$0")/.."
release=f39092a4b7e4e30354a1439b30525db7ab1e9588 # 1.3.0; in full, so that it can be fetched
packages=(model readers writers extform knapsep coversep tighten verdict proof siting locate)
apidiff_version=v0.0.0-20261211212107-2c960c75c82f

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
old=$work/release
mkdir "$old"

# A shallow clone lacks the release. It is then fetched into a repository of its own,
# which leaves the clone as it is.
history=.
if ! git cat-file -e "$release^{commit}" 2>/dev/null; then
  history=$work/history
  git init --quiet --bare "$history"
  if ! { origin=$(git remote get-url origin) && git -C "$history" fetch --quiet --depth=1 "$origin" "$release"; }; then
    echo "$0: the release ${release:0:7} is neither in this checkout nor at its origin; use a full clone" >&2
    exit 1
  fi
fi
git -C "$history" archive "$release" | tar -x -C "$old"

GOBIN=$work go install "golang.org/x/exp/cmd/apidiff@$apidiff_version"
module=$(go list -m)
status=0
for package in "${packages[@]}"; do
  (cd "$old" && "$work/apidiff" -w "$work/$package.api" "$module/$package")
  changes=$("$work/apidiff" -incompatible "$work/$package.api" "$module/$package") # its status is 0 even with changes
  if [ -n "$changes" ]; then
    printf '%s is not compatible with the release %s:\n%s\n' "$package" "${release:0:7}" "$changes" >&2
    status=1
  fi
done
exit $status
