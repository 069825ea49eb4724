#!/usr/bin/env bash
set -euo pipefail
mkdir keys && cd keys
openssl genpkey -quiet -algorithm RSA -out rsa.pem
openssl pkey -in rsa.pem -pubout -out rsa-public.pem
