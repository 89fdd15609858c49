#!/usr/bin/env bash
# Builds femgraph on Debian, after installing any packages that are missing.
set -euo pipefail
usage="Usage: ./build.sh [COMMAND]
  (none)        build build/bin/femgraph and build/lib/libfemgraph_gmsh.so
  demo          build, then renumber a sample part and form its null basis
  mpi [test]    build, with the module for solve --engine petsc; then run its tests
  test [ARGS]   build, then run the tests; ARGS go to ctest
  sanitize      run the tests under AddressSanitizer and UndefinedBehaviorSanitizer
  fuzz [SECONDS]  fuzz each parser: a short seeded run, or for so many seconds
  lint          run the formatters and linters
  bench [ARGS]  run the benchmark; see bench --help
  package       make a .deb in build/"

root=$(cd "$(dirname "$0")" && pwd)
jobs=$(nproc)

build_packages=(gcc g++ cmake ninja-build gmsh libgmsh-dev libgmsh-private-headers-dev libeigen3-dev
  libsuitesparse-dev libmetis-dev libopenblas-dev liblapacke-dev libarpack2-dev zlib1g-dev
  libexpat1-dev)
test_packages=(libcmocka-dev libigraph-dev python3-gmsh python3-meshio python3-pytest
  python3-scipy xvfb xauth xdotool libgl1-mesa-dri locales pkg-config dpkg-dev file git python3-pip zsh)
lint_packages=(clang-format clang-tidy libomp-dev flake8 mypy shellcheck git)
fuzz_packages=(clang libclang-rt-dev libomp-dev)
mpi_packages=(libpetsc-real-dev openmpi-bin pkg-config)
bench_packages=(libboost-graph-dev metis)

install_missing() {
  local name missing=() as_root=()
  command -v dpkg-query > /dev/null || return 0
  for name in "$@"; do
    [[ $(dpkg-query -W -f '${db:Status-Status}' "$name" 2> /dev/null) == installed ]] ||
      missing+=("$name")
  done
  ((${#missing[@]} > 0)) || return 0
  ((EUID == 0)) || as_root=(sudo)
  echo "Installing ${missing[*]}" >&2
  # An unrelated source that cannot be reached must not stop the installation.
  "${as_root[@]}" apt-get update -qq >&2 || true
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -y -qq \
    --no-install-recommends "${missing[@]}" > /dev/null
}

# Debian 13 has no CalculiX, and the tests that compare with it are then skipped.
install_for_tests() {
  install_missing "${build_packages[@]}" "${test_packages[@]}" "$@"
  install_missing calculix-ccx || echo "Going on without CalculiX" >&2
}

# configure FOLDER [CMAKE FLAGS]. Warnings are errors where CI is set.
configure() {
  cmake -S "$root" -B "$root/$1" -G Ninja --log-level=WARNING -DFEMGRAPH_WERROR="${CI:-OFF}" \
    "${@:2}" >&2
}

build() {
  configure "$@"
  cmake --build "$root/$1" -j "$jobs" >&2
}

build_product() {
  install_missing "${build_packages[@]}" "$@"
  build build -DFEMGRAPH_TESTS=OFF
}

run_tests() {
  ctest --test-dir "$root/$1" -j "$jobs" --output-on-failure --no-tests=error "${@:2}"
}

show() {
  local word
  printf '\n$ femgraph'
  for word in "$@"; do
    if [[ $word == *" "* ]]; then printf ' "%s"' "$word"; else printf ' %s' "$word"; fi
  done
  echo
  "$root/build/bin/femgraph" "$@"
}

demo() {
  cd "$root"
  mkdir -p build/demo
  show renumber samples/flange.geo --set h=4 -o build/demo/flange.msh
  show nullbasis build/demo/flange.msh --supports "bolts: x y z" --matrices build/demo/basis
  echo -e "\nThe mesh and the matrices are in build/demo/. For the same in Gmsh's window:"
  echo "  build/bin/femgraph gmsh build/demo/flange.msh"
}

# The project's files with these extensions.
sources() {
  local extension
  for extension in "$@"; do
    find core plugin gmsh_scripts samples tests -name "*.$extension" -print0
  done
}

lint() {
  cd "$root"
  configure build-lint -DFEMGRAPH_TESTS=ON -DFEMGRAPH_PETSC=ON
  sources c h cpp hpp | xargs -0 clang-format --dry-run --Werror
  /usr/bin/python3 -m flake8 cmake gmsh_scripts samples tests
  /usr/bin/python3 -m mypy --cache-dir build-lint/mypy
  sources sh | xargs -0 shellcheck build.sh .ci/run
  # The fuzzers and the sample are not in this build, and take their flags from here.
  sources cpp c | xargs -0 -n 4 -P "$jobs" clang-tidy --quiet -p build-lint \
    --extra-arg=-I"$root"/{core,core/include,plugin} --extra-arg=-DEXTENSION='"msh"' 2>&1 |
    { grep -v 'warnings\? generated' || true; }
}

case "${1:-build}" in
build) build_product ;;
demo)
  build_product
  demo
  ;;
mpi)
  install_missing "${build_packages[@]}" "${mpi_packages[@]}"
  if [[ ${2:-} == test ]]; then
    install_for_tests
    build build -DFEMGRAPH_PETSC=ON -DFEMGRAPH_TESTS=ON
    run_tests build -R cli.petsc
  else
    build build -DFEMGRAPH_PETSC=ON -DFEMGRAPH_TESTS=OFF
  fi
  ;;
test)
  install_for_tests
  build build -DFEMGRAPH_TESTS=ON
  run_tests build "${@:2}"
  ;;
sanitize)
  install_for_tests
  build build-sanitize -DFEMGRAPH_SANITIZE=ON -DFEMGRAPH_TESTS=ON
  run_tests build-sanitize "${@:2}"
  ;;
fuzz)
  install_missing "${build_packages[@]}" "${fuzz_packages[@]}"
  CC=clang configure build-fuzz -DFEMGRAPH_FUZZ=ON -DFEMGRAPH_SANITIZE=ON -DFEMGRAPH_PLUGIN=OFF \
    -DFEMGRAPH_TESTS=OFF -DFEMGRAPH_FUZZ_SECONDS="${2:-0}"
  cmake --build "$root/build-fuzz" -j "$jobs" --target fuzzers >&2
  run_tests build-fuzz
  ;;
lint)
  install_for_tests "${bench_packages[@]}" "${mpi_packages[@]}" "${lint_packages[@]}"
  lint
  ;;
bench)
  install_for_tests "${bench_packages[@]}"
  configure build -DFEMGRAPH_TESTS=ON
  cmake --build "$root/build" -j "$jobs" --target femgraph_program >&2
  /usr/bin/python3 -B "$root/tests/benchmark/run.py" "${@:2}"
  ;;
package)
  build_product dpkg-dev file
  (cd "$root/build" && cpack -G DEB)
  ;;
-h | --help) echo "$usage" ;;
*)
  echo "$usage" >&2
  exit 2
  ;;
esac
