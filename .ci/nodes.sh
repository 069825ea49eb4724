#!/usr/bin/env bash
# Installs other versions of Node from conda-forge: the oldest that the patch claims of each line, a current one, and
# the newest 22 that it declines. The project itself runs on the machine's Node.
set -euo pipefail
cd "$(dirname "$0")/runtimes"
for version in 22.22.2 22.22.3 24.11.1 25.2.1 26.10.0; do
  [[ -x nodes/$version/bin/node ]] && continue
  command -v micromamba >/dev/null || { echo "Install micromamba, or put Node $version in $PWD/nodes/$version." >&2 && exit 1; }
  micromamba create -y -q -p "$PWD/nodes/$version" --override-channels -c conda-forge "nodejs=$version" >/dev/null
done
