# shellcheck shell=bash
# Sourced by tools/quickstart and .ci/run.

# shellcheck disable=SC2034  # used by those scripts
build_packages=(g++ meson ninja-build pkgconf libgmp-dev libmpfr-dev libmpfi-dev libcli11-dev)
# shellcheck disable=SC2034
test_packages=(libboost-test-dev pari-gp python3-gmpy2)

# install_packages NAME...: on Debian and Ubuntu installs those that are missing, and elsewhere
# lists them all.
install_packages() {
  if ! command -v apt-get >/dev/null || ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian or Ubuntu. The build needs your system's equivalents of: $*"
    return
  fi
  local name missing=() as_root=()
  for name in "$@"; do
    dpkg-query --show --showformat '${db:Status-Status}\n' "$name" 2>/dev/null |
      grep -qx installed || missing+=("$name")
  done
  ((${#missing[@]} > 0)) || return 0
  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing missing packages: ${missing[*]}"
  # One unreachable source fails the update, yet the others may have everything.
  "${as_root[@]}" apt-get update -qq || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get install -qq --yes --no-install-recommends "${missing[@]}"
}
