#!/usr/bin/env bash
# Installs the packages of the named folders of .ci/, side by side.
set -euo pipefail
cd "$(dirname "$0")"
for folder; do npm install --prefix "$folder" --no-package-lock --no-audit --no-fund --silent & done
for _ in "$@"; do wait -n; done
