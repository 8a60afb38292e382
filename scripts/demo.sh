#!/bin/sh
# Runs the README's pipe on sample files, in a temporary folder that it then removes.
set -eu
PATH=$(cd "$(dirname "$0")/.." && pwd)/node_modules/.bin:$PATH
top=$(mktemp -d)
trap 'rm -rf "$top"' EXIT
# Keeps the demo's runs out of your own history.
export XDG_STATE_HOME="$top/state"
mkdir "$top/samples"
cd "$top/samples"

show() {
  printf '\n$ %s\n' "$1"
  eval "$1"
}

show "seq 1 4 > notes.txt; seq 5 8 > 'two words.txt'; seq 9 12 > 'café \$(date).txt'"
show "find . -type f -print0 | nsplit -l 2 --into parts | nrename --to '{stem}.part' | nprefix-random | njoin -o all --format lines"
show 'ls -1 parts'
printf '\nall holds %d lines, in shuffled pairs: %s\n' "$(($(wc -l < all)))" "$(paste -s -d ' ' all)"
