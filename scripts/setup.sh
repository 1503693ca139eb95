# shellcheck shell=bash
# Sourced by the other scripts. Installs whatever is missing to build and run on Debian, and
# leaves the shell in the project's root with cargo on its path.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

# On Linux, this lets the compiler's allocator use large pages, which makes a build a little quicker.
[[ $(uname -s) != Linux ]] || export MALLOC_CONF=${MALLOC_CONF:-thp:always,metadata_thp:always}

# Installs those of the given Debian packages that are missing. Other systems bring their own.
need_packages() {
  command -v dpkg-query >/dev/null || return 0
  local package missing=() as_root=()
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *" ok installed"* ]] || missing+=("$package")
  done
  ((${#missing[@]})) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  "${as_root[@]}" apt-get update -qq
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}"
}

has_rust() {
  local installed
  installed=$(rustc --version 2>/dev/null | cut -d ' ' -f 2) || return 1
  printf '%s\n' "$1" "$installed" | sort --version-sort --check=quiet
}

# Debian's own compiler is too old, so a missing one comes from rustup.
need_rust() {
  local wanted
  wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  has_rust "$wanted" && return
  export PATH="${CARGO_HOME:-$HOME/.cargo}/bin:$PATH"
  has_rust "$wanted" && return
  if ! command -v rustup >/dev/null; then
    need_packages ca-certificates curl
    curl --proto '=https' --tlsv1.2 -sSf https://sh.rustup.rs | sh -s -- -y --default-toolchain "$wanted"
  fi
  rustup toolchain install "$wanted"
  export RUSTUP_TOOLCHAIN=$wanted
}

# Succeeds if the compiler has the standard library for the given target, or rustup can add it.
has_target() {
  [[ -d $(rustc --print sysroot)/lib/rustlib/$1 ]] || rustup target add "$1" 2>/dev/null
}

# Runs a command of Debian's cargo, which builds the target's standard library from its source.
debian_cargo() {
  echo "rustup cannot add the target, so Debian's compiler builds its standard library." >&2
  need_packages rustc-web cargo-web rust-web-src rust-web-clippy
  PATH=/usr/bin:$PATH RUSTC_BOOTSTRAP=1 cargo "$1" -Zbuild-std=std,panic_abort "${@:2}"
}

need_packages gcc libc6-dev libgl1 libglx-mesa0 libgl1-mesa-dri libx11-6 libx11-xcb1 libxcursor1 \
  libxi6 libxkbcommon0 libxkbcommon-x11-0
need_rust
