# shellcheck shell=bash
# Sourced by every script: moves to the repository's root and offers installers.
# Each installer does nothing when its tool is present, and otherwise says what it installs.
set -euo pipefail

ROOT=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd)
cd "$ROOT"

# Tools that are built or downloaded live here, so that checkouts share them.
TOOLS=${QNET_TOOLS:-${XDG_CACHE_HOME:-$HOME/.cache}/qnet}
export PATH="$TOOLS/bin:$PATH"

say() { echo "qnet: $*" >&2; }

die() {
  say "$*"
  exit 1
}

# need_packages PACKAGE...: Debian packages.
need_packages() {
  command -v apt-get >/dev/null || die "please install the equivalent of these Debian packages: $*"
  local package missing=() apt=(env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=600)
  for package in "$@"; do
    [[ $(dpkg-query -W -f '${Status}' "$package" 2>/dev/null) == *" installed" ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0
  say "installing with apt: ${missing[*]}"
  ((EUID == 0)) || apt=(sudo "${apt[@]}")
  "${apt[@]}" update >&2
  "${apt[@]}" install -y --no-install-recommends "${missing[@]}" >&2
}

# need_command COMMAND PACKAGE...: the Debian packages, unless the command is already there.
need_command() {
  command -v "$1" >/dev/null || need_packages "${@:2}"
}

# need_cargo_tool COMMAND CRATE VERSION: a command from crates.io, at exactly that version.
need_cargo_tool() {
  [[ $("$1" --version 2>/dev/null) == *" $3"* ]] && return
  say "installing $2 $3 into $TOOLS"
  cargo install --quiet --debug --force --root "$TOOLS" --version "$3" "$2" >&2
}

# need_python: puts first on PATH a virtual environment that holds scripts/requirements.txt.
need_python() {
  local environment=$TOOLS/python
  if [[ ! -x $environment/bin/pip ]]; then
    need_command python3 python3
    python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
    python3 -m venv "$environment"
  fi
  if ! cmp -s scripts/requirements.txt "$environment/requirements.txt"; then
    say "installing scripts/requirements.txt into $environment"
    "$environment/bin/pip" install --quiet -r scripts/requirements.txt >&2
    cp scripts/requirements.txt "$environment/requirements.txt"
  fi
  export PATH="$environment/bin:$PATH"
}
