#!/usr/bin/env bash
# Starts Azurite and some silos on this machine, on loopback, without Docker. Ctrl+C stops them; the jobs are kept for next time.
#
#   deploy/local-cluster.sh [SILOS]     2 by default, sharing the cores
#
#   ESSGRID            the program to run; by default it is built from this checkout
#   ESSGRID_LOCAL_DIR  where the storage and the logs are kept; by default artifacts/local-cluster
#   ESSGRID_LOCAL_PORT the first silo's HTTP port, 8080 by default; the ports after it are used too, three for each silo and three more
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
silos=${1:-2}
folder=${ESSGRID_LOCAL_DIR:-$root/artifacts/local-cluster}
port=${ESSGRID_LOCAL_PORT:-8080}
if [[ ! $silos =~ ^[1-9][0-9]?$ ]]; then
  echo "error: SILOS is '$silos'. Give a number from 1 to 99." >&2
  exit 2
fi

azurite=$root/artifacts/tools/node_modules/azurite/dist/src/azurite.js
if [[ ! -f $azurite ]]; then
  npm install --prefix "$root/artifacts/tools" --no-audit --no-fund --ignore-scripts --legacy-peer-deps --loglevel=error azurite@3.35.0 >&2
fi
if [[ -z ${ESSGRID:-} ]]; then
  dotnet build "$root/src/EssGrid.Cli" --configuration Release >&2
  ESSGRID=$root/artifacts/bin/EssGrid.Cli/release/essgrid
fi

mkdir -p "$folder/storage"
[[ -s $folder/key ]] || (umask 077 && head -c 32 /dev/urandom | base64 >"$folder/key")
key=$(<"$folder/key")
blob=$((port + 3 * silos)) queue=$((port + 3 * silos + 1)) table=$((port + 3 * silos + 2))
export ESSGRID_STORAGE="DefaultEndpointsProtocol=http;AccountName=essgrid;AccountKey=$key"
ESSGRID_STORAGE+=";BlobEndpoint=http://127.0.0.1:$blob/essgrid;TableEndpoint=http://127.0.0.1:$table/essgrid"

# Job control keeps Ctrl+C from reaching the children, so that the silos can leave before their storage does.
set -m
pids=()
stop() {
  trap - EXIT
  for pid in ${pids[@]+"${pids[@]}"}; do kill "$pid" 2>/dev/null || true; done
  for pid in ${pids[@]+"${pids[@]}"} ""; do [[ -z $pid ]] || wait "$pid" || true; done
  kill "$storage" 2>/dev/null || true
  wait
}

AZURITE_ACCOUNTS=essgrid:$key node "$azurite" --location "$folder/storage" --silent --skipApiVersionCheck --disableTelemetry \
  --blobHost 127.0.0.1 --blobPort "$blob" --queueHost 127.0.0.1 --queuePort "$queue" --tableHost 127.0.0.1 --tablePort "$table" \
  </dev/null >"$folder/azurite.log" 2>&1 &
storage=$!
trap stop EXIT
trap 'exit 0' INT TERM HUP

cores=$(getconf _NPROCESSORS_ONLN)
for ((i = 0; i < silos; i++)); do
  : >"$folder/silo-$i.log"
  "$ESSGRID" silo --threads $((cores > silos ? cores / silos : 1)) \
    --http-port $((port + 3 * i)) --silo-port $((port + 3 * i + 1)) --gateway-port $((port + 3 * i + 2)) \
    </dev/null >>"$folder/silo-$i.log" 2>&1 &
  pids+=($!)
done

for ((i = 0; i < silos; i++)); do
  until grep -q "The silo is ready" "$folder/silo-$i.log"; do
    if ! kill -0 "${pids[i]}" 2>/dev/null || ! kill -0 "$storage" 2>/dev/null; then
      tail -n 5 "$folder/azurite.log" "$folder/silo-$i.log" >&2
      exit 1
    fi
    sleep 0.2
  done
done

echo "$silos silos are ready (processes ${pids[*]}), with their logs in $folder. In another terminal:" >&2
echo "export ESSGRID_SERVER=http://localhost:$port"
while kill -0 "$storage" 2>/dev/null; do sleep 0.5; done
