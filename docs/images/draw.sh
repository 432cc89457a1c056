#!/bin/sh
# Redraws the manual's pictures from the example maps. Run `make` and `make web` first; it also
# needs pngquant and Chromium. The pictures of queries.md come from the commands printed there.
set -eu
images=$(cd "$(dirname "$0")" && pwd)
root=$images/../..
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

teavis() { "${TEAVIS:-$root/build/teavis}" "$@" --size "$size" --quiet >/dev/null; }

cp "$root"/examples/maps/* "$work"
cd "$work"
size=900
sed -n '/^teavis .* -o [a-z-]*\.png$/p' "$root/docs/queries.md" >commands
# shellcheck disable=SC1091
. ./commands

size=1400
teavis region gallery.geojson --at 22.6,15.4 -o region.png
teavis field gallery.geojson --step 0.05 -o heatmap.png
node "$root/web/screenshot.js" playground.png

for picture in *.png; do
    pngquant --force --strip --nofs --output "$images/$picture" "$picture"
done
