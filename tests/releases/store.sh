#!/bin/sh
# Stores what a release writes, for test_releases.py. Run it in a new folder here, named for the
# version, with that release's seisport and python first on the PATH.
set -e
python ../../../tools/public_interface.py > interface.json
cp ../pairs.py ../twice.f .
seisport record --pairs pairs.py
seisport verify --pairs pairs.py --json verify.json
rm pairs.py twice.f
printf 'top,impedance\n0,5000\n0.1,7000\n0.2,6000\n' > earth.csv
for suffix in sgy su npy txt; do
    seisport synth earth.csv "trace.$suffix" --wavelet 5,10,60,80 --dt 0.004 --length 0.3
done
seisport invert trace.sgy impedance.sgy --wavelet 5,10,60,80 --guess earth.csv --model-out model.csv
rm earth.csv impedance.sgy
