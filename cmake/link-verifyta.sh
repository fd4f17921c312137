#!/bin/sh
# link-verifyta.sh BINDIR FOLDER: gives BINDIR/lazyta the second name verifyta, unless that would replace or hide another
# program, and says which it did. FOLDER holds a verifyta that is always lazyta.
set -eu
link=$1/verifyta
echo "lazyta: clients that were written for UPPAAL 4.x need $2/verifyta-4.1/verifyta."

IFS=:
for folder in "$1" $PATH /usr/local/bin; do
  other=${folder:-.}/verifyta
  if { [ -e "$other" ] || [ -L "$other" ]; } && [ "$(basename "$(readlink -m "$other")")" != lazyta ]; then
    echo "lazyta: $other is another program, so lazyta does not take that name."
    echo "lazyta: to use lazyta in its place, put $2 first in PATH."
    exit 0
  fi
done

ln -sfn lazyta "$link"
echo "lazyta: $link now runs lazyta."
echo "lazyta: if UPPAAL's own verifyta comes later in some user's PATH, remove that link."
