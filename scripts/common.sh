# What the scripts beside this file share: the Debian packages of each job, and the release build. Everything here
# writes to standard error only, and nothing when there is nothing to do.
# shellcheck shell=bash disable=SC2034  # The lists are used by the scripts that source this file.

root=$(dirname "$(dirname "$(readlink -f "${BASH_SOURCE[0]}")")")

build_packages=(g++ cmake ninja-build libcli11-dev libfmt-dev libhwy-dev libpugixml-dev libspdlog-dev libutfcpp-dev
  libxxhash-dev nlohmann-json3-dev tao-pegtl-dev)
[[ $(uname -m) != x86_64 ]] || build_packages+=(libxbyak-dev)
test_packages=(libgtest-dev libgmock-dev librapidcheck-dev python3 chromium time)
lint_packages=(git clang clang-format clang-tidy libbenchmark-dev flake8 mypy eslint shellcheck)

# Installs those of the given packages that are missing. Without apt, CMake names what it cannot find.
install_missing() {
  command -v apt-get >/dev/null || return 0
  local installed package missing=() as_root=()
  installed=$(dpkg-query --show --showformat '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null || true)
  for package in "$@"; do
    grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
  done
  ((${#missing[@]})) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing and there is no sudo. As root, run: apt-get install ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq >&2 </dev/null
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "${missing[@]}" \
    >&2 </dev/null
}

is_configured() { [[ -f $root/build/build.ninja || -f $root/build/Makefile ]]; }

# Configures build/ with the given CMake options. An existing folder keeps its generator and its other settings.
configure() {
  if is_configured; then
    cmake -S "$root" -B "$root/build" "$@" >&2
  else
    cmake -S "$root" --preset release "$@" >&2
  fi
}

# Builds the given targets in build/.
build() {
  cmake --build "$root/build" --parallel "$(nproc)" --target "$@" </dev/null |
    sed -uE '/^ninja: no work to do|Re-checking globbed directories|Built target /d' >&2
}
