#!/usr/bin/env bash
# Tries the README's ways to install on the committed sources, outside the checkout.
set -euo pipefail
repository=$(git rev-parse --show-toplevel)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export npm_config_audit=false npm_config_fund=false npm_config_loglevel=error npm_config_prefer_offline=true
proves() { [ "$("$@" 2>/dev/null | grep -c 'proved for all n >= 2')" = 2 ] || { echo "failed: $*" >&2 && exit 1; }; }

git clone -q "$repository" "$scratch/clone"
cd "$scratch/clone"
proves bash -c "$(grep -m1 '^npm ci && npx' README.md)"

npm pack >/dev/null
npm install -g --prefix "$scratch/global" ./paratrap-*.tgz >/dev/null
mkdir "$scratch/user"
cd "$scratch/user"
cp ../clone/models/burns.ptm .
proves ../global/bin/paratrap prove burns.ptm --report report.html
../global/bin/paratrap fuzz --runs 2 >/dev/null

echo '{ "type": "module" }' >package.json
npm install "git+file://$scratch/clone" >/dev/null
proves node_modules/.bin/paratrap prove burns.ptm
cat >use.ts <<'SOURCE'
import { check, prove, type ProveResult } from "paratrap";
const results: readonly ProveResult[] = (await prove("burns.ptm")).results;
const checked = await check("burns.ptm", { size: 2 });
if (results[1].verdict !== "proved" || checked.results[1].verdict !== "holds") throw new Error("wrong verdicts");
SOURCE
../clone/node_modules/.bin/tsc --strict --module nodenext --target es2023 use.ts
node use.js
echo "installs from the clone, from a tarball and from a git URL"
