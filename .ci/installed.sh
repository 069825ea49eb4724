#!/usr/bin/env bash
# Installs the package outside the checkout, from a tarball and from a git URL, and uses it there.
set -euo pipefail
checkout=$(pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

links_work() {
  local page target
  for page in README.md docs/*.md; do
    for target in $(grep -oP '\]\((?!https?:)\K[^)#]+' "$page"); do
      [[ -e "$(dirname "$page")/$target" ]] || { echo "$page links to $target, which the package lacks"; return 1; }
    done
  done
}

# dist/ is fresh, and others are using it, so it is not built again.
npm pack --silent --ignore-scripts --pack-destination "$scratch" >/dev/null
for source in "$scratch"/powsmith-*.tgz "git+file://$checkout"; do
  cd "$(mktemp -d "$scratch/project.XXXX")"
  echo '{ "type": "module" }' >package.json
  npm install --silent "$source"
  npx --no-install powsmith pow '2^255 - 21' --modulus '2^255 - 19' --name invert -o invert.js
  node --input-type=module -e '
    import assert from "node:assert";
    import { findChain } from "powsmith";
    import { invert } from "./invert.js";
    assert.equal((invert(7n) * 7n) % (2n ** 255n - 19n), 1n);
    assert.equal((await findChain(31n)).length, 7);
  '
  (cd node_modules/powsmith && links_work)
  echo "works when installed from ${source##*/}"
done
