#!/usr/bin/env bash
set -euo pipefail
mkdir keys && cd keys
openssl genpkey -quiet -algorithm RSA -out rsa.pem
openssl pkey -in rsa.pem -pubout -out rsa-public.pem
openssl genpkey -algorithm DH -pkeyopt group:ffdhe2048 -out dh.pem
openssl genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -out ec.pem
openssl genpkey -algorithm X25519 -out x25519.pem
