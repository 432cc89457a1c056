# The everyday commands, over CMake. docs/install.md describes them.
PREFIX ?= /usr/local
CMAKE_FLAGS ?=

JOBS := $(shell getconf _NPROCESSORS_ONLN)
VENV := build/venv/ready
CONFIGURE = CMAKE_GENERATOR=Ninja cmake -S . -B build --log-level=WARNING $(CMAKE_FLAGS)

# The virtual environment compiles a module on its first import, and must be able to keep it.
unexport PYTHONDONTWRITEBYTECODE

.PHONY: all demo test install web test-web lint format venv clean
.NOTPARALLEL:

all:
	@scripts/need --check build
	$(CONFIGURE)
	cmake --build build --parallel $(JOBS) --target teavis_product

demo:
	@scripts/need build fonts
	@$(MAKE) --no-print-directory all
	build/teavis region examples/maps/gallery.geojson --at 22.6,15.4 --at 6,6
	build/teavis region examples/maps/gallery.geojson --at 22.6,15.4 -o build/demo.png
	@echo "The picture is build/demo.png"

test:
	@scripts/need build fonts test python
	@$(MAKE) --no-print-directory venv
	$(CONFIGURE) -DTEAVIS_TESTS=ON -DTEAVIS_PYTHON_LIBRARY=ON \
	    "-DTEAVIS_PYTHON=$(CURDIR)/build/venv/bin/python"
	cmake --build build --parallel $(JOBS)
	cd build && ctest --parallel $(JOBS) --output-on-failure --no-tests=error

install: all
	cmake --install build --prefix "$(PREFIX)"

web:
	@scripts/need node wasm
	@$(MAKE) --no-print-directory web/node_modules/.package-lock.json
	npm --prefix web run build
	@echo "The page is web/dist/index.html"

test-web:
	@scripts/need build browser
	@$(MAKE) --no-print-directory all web
	TEAVIS="$(CURDIR)/build/teavis" npm --prefix web test

lint:
	@scripts/need build test python gdal lint node wasm
	@$(MAKE) --no-print-directory venv web/node_modules/.package-lock.json
	scripts/lint

format: venv
	git ls-files -z '*.[ch]' '*.[ch]pp' | xargs -0 clang-format -i
	build/venv/bin/ruff format

venv: $(VENV)

$(VENV): scripts/requirements.txt
	@scripts/need python
	python3 -m venv build/venv
	build/venv/bin/python -m pip install -q --disable-pip-version-check --no-compile -r $<
	@touch $@

web/node_modules/.package-lock.json: web/package-lock.json
	npm --prefix web ci --no-audit --no-fund

clean:
	rm -rf build web/dist web/node_modules
