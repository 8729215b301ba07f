# shellcheck shell=bash
# The set-up that the other scripts share. Each `need_` function uses what is already installed at the
# right version, and otherwise installs it: Rust tools into .tools, npm packages into node_modules.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

WASM=wasm32-unknown-unknown
TRUNK_VERSION=0.21.14
RUFF_VERSION=0.17.8
export PATH="$PWD/.tools/bin:$PWD/node_modules/.bin:$PATH:${CARGO_HOME:-$HOME/.cargo}/bin"

say() { printf '\n==> %s\n' "$*" >&2; }
die() { printf 'error: %s\n' "$*" >&2 && exit 1; }
have() { command -v "$1" >/dev/null; }

# Usage: system_packages "what they are" package...
system_packages() {
  local what=$1 sudo=()
  shift
  have apt-get || die "please install $what, then run this again"
  [[ $EUID == 0 ]] || sudo=(sudo)
  say "Installing $what with apt"
  "${sudo[@]}" apt-get update -qq
  "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@"
}

rust_is_recent() {
  local wanted found
  wanted=$(sed -n 's/^rust-version = "\(.*\)"/\1/p' Cargo.toml)
  found=$(rustc -V 2>/dev/null | cut -d' ' -f2)
  [[ -n $found && $(printf '%s\n' "$wanted" "$found" | sort -V | head -n 1) == "$wanted" ]]
}

rust_builds_wasm() {
  rust_is_recent && compgen -G "$(rustc --print target-libdir --target $WASM)/libstd-*.rlib" >/dev/null
}

need_rust() {
  have cc || system_packages "a C compiler and linker" build-essential
  rust_builds_wasm && return
  have rustup || die "please install Rust from https://rustup.rs, then run this again"
  if ! RUSTUP_TOOLCHAIN=debian-wasm rust_builds_wasm; then
    say "Adding Rust's WebAssembly target"
    if ! rust_is_recent && rustup toolchain install --no-self-update stable; then
      export RUSTUP_TOOLCHAIN=stable
    fi
    rustup target add $WASM && rust_builds_wasm && return
    have apt-get || die "rustup could not add the target $WASM"
    say "rustup has no download server: building the target from Debian's packages (about 2 minutes)"
    scripts/debian-wasm-target.sh
  fi
  export RUSTUP_TOOLCHAIN=debian-wasm
}

# Usage: cargo_tool program crate version [flag of cargo install]...
cargo_tool() {
  local program=$1 crate=$2 version=$3
  shift 3
  [[ $("$program" --version 2>/dev/null) == *" $version" ]] && return
  if have cargo-binstall; then
    say "Fetching $crate $version"
    cargo binstall --no-confirm --disable-strategies compile --root .tools "$crate@$version" && return
  fi
  say "Compiling $crate $version, once only"
  # The tools run for seconds and compile for minutes, so these are the settings that compile soonest.
  CARGO_PROFILE_DEV_DEBUG=false CARGO_PROFILE_DEV_DEBUG_ASSERTIONS=false CARGO_PROFILE_DEV_OVERFLOW_CHECKS=false \
    CARGO_PROFILE_DEV_PANIC=abort CARGO_PROFILE_DEV_CODEGEN_UNITS=4 CARGO_PROFILE_DEV_INCREMENTAL=false \
    cargo install --debug --force --no-default-features --root .tools "$@" "$crate@$version"
  hash -r
}

need_node_modules() {
  have npm || system_packages "Node.js and npm" nodejs npm
  node -e 'process.exit(Number(parseInt(process.versions.node) < 20))' ||
    die "please install Node.js 20 or later (this is $(node --version)), then run this again"
  cmp -s package-lock.json node_modules/.installed-lock && return
  say "Installing the npm packages"
  npm ci --no-audit --no-fund
  cp package-lock.json node_modules/.installed-lock
}

# Trunk would download wasm-bindgen and wasm-opt itself, which a closed network refuses.
need_site_tools() {
  need_rust
  need_node_modules
  local bindgen
  bindgen=$(sed -n '/^name = "wasm-bindgen"$/{n;s/version = "\(.*\)"/\1/p;}' Cargo.lock)
  cargo_tool wasm-bindgen wasm-bindgen-cli "$bindgen" --bin wasm-bindgen --bin wasm-bindgen-test-runner
  cargo_tool trunk trunk $TRUNK_VERSION --locked
}

need_browsers() {
  node tests/browser/support/browsers.js chromium >/dev/null || system_packages Chromium chromium fonts-liberation
  node tests/browser/support/browsers.js firefox >/dev/null || system_packages Firefox firefox-esr
  # Safari's engine has a test driver only on Linux.
  if [[ $OSTYPE == linux* ]]; then
    have WebKitWebDriver || system_packages "WebKitGTK and its WebDriver" webkit2gtk-driver
    have Xvfb || system_packages "Xvfb, a screen for WebKit" xvfb
  fi
  have pdftotext || system_packages "Poppler, to read printed pages" poppler-utils
}

need_linters() {
  (cargo clippy --version && cargo fmt --version) &>/dev/null || rustup component add clippy rustfmt
  have shellcheck || system_packages ShellCheck shellcheck
  [[ $(ruff --version 2>/dev/null) == "ruff $RUFF_VERSION" ]] && return
  python3 -c 'import ensurepip' 2>/dev/null || system_packages "Python 3, with venv" python3-venv
  say "Installing Ruff"
  python3 -m venv .tools/python
  .tools/python/bin/pip install --quiet "ruff==$RUFF_VERSION"
  mkdir -p .tools/bin
  ln -sf ../python/bin/ruff .tools/bin/ruff
  hash -r
}

build_site() {
  need_rust
  say "Building the site into dist/ (the first build takes about 12 minutes on two cores)"
  # Much of the page's build can use only one core, so the tools are installed beside it. The settings are those
  # of index.html, so Trunk finds this work done. A pipe runs both sides at once and, unlike `&`, obeys Ctrl+C.
  CARGO_TERM_PROGRESS_WHEN=never need_site_tools >&2 |
    cargo build --locked --target $WASM --profile page --no-default-features --features page,files --bin page --bin files
  trunk build --release --locked
}

build_site_quickly() {
  need_site_tools
  say "Building the site into dist/, for development only"
  trunk build --locked
}
