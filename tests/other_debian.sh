#!/usr/bin/env bash
# Runs the README's two commands on a git clone in a bare Debian root, which it makes from this
# machine's own mirror. As root: tests/other_debian.sh trixie|bookworm [FOLDER]
# A FOLDER that is given is kept, and used again by the next run.
set -euo pipefail
suite=${1:?Usage: tests/other_debian.sh trixie|bookworm [FOLDER]}
project=$(cd "$(dirname "$0")/.." && pwd)
root=${2:-}
if [[ -z $root ]]; then
  root=$(mktemp -d)
  trap 'rm -rf --one-file-system "$root"' EXIT
fi

if [[ ! -x $root/usr/bin/apt-get ]]; then
  command -v debootstrap > /dev/null || apt-get install -y debootstrap
  # shellcheck disable=SC2016 # apt expands it
  mirror=$(apt-get indextargets --format '$(REPO_URI)' 'Label: Debian' | sed -n 1p)
  debootstrap --variant=minbase "$suite" "$root" "${mirror:?run apt-get update first}"
fi
cp /etc/resolv.conf /etc/hosts "$root/etc/"
apt-config dump | { grep -E '^Acquire::(Check|https?::Proxy)' || true; } \
  > "$root/etc/apt/apt.conf.d/90host"
rm -rf "$root/femgraph"
git clone --quiet "$project" "$root/femgraph"

# In a mount namespace of its own, so that these mounts go away with it.
unshare --mount chroot "$root" /usr/bin/env -i HOME=/root PATH=/usr/sbin:/usr/bin CI=true \
  ${OPENBLAS_CORETYPE:+"OPENBLAS_CORETYPE=$OPENBLAS_CORETYPE"} \
  bash -ec 'mount -t proc proc /proc; mount -t devpts devpts /dev/pts
    cd /femgraph; ./build.sh demo; ./build.sh test'
