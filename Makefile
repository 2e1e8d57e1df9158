# `make run`, `make test` and `make install` each install what they lack.
PYTHON ?= python3
BIN := .venv/bin
SAY := $(BIN)/python -c "import sys, crainic._core.translation as t; print(t.tr(sys.argv[1]))"

RUN_PACKAGES := libportaudio2 dbus
TEST_PACKAGES := $(RUN_PACKAGES) pulseaudio pulseaudio-utils libasound2-plugins libglib2.0-bin systemd \
	speech-dispatcher speech-dispatcher-audio-plugins speech-dispatcher-espeak-ng gammu gammu-smsd isync \
	pipewire pipewire-pulse wireplumber \
	orca at-spi2-core xvfb xdotool xclip libxcb-xkb1 mousepad xfce4-terminal fonts-dejavu-core \
	dconf-cli dconf-service dconf-gsettings-backend gsettings-desktop-schemas gnome-settings-daemon-common \
	mate-control-center-common mate-settings-daemon-common xfconf libkf5config-bin gettext \
	libespeak-ng1 dovecot-imapd gnome-keyring dunst libnotify-bin iproute2 kdeconnect openssl

PIPER_MODEL := en/en_US/ljspeech/medium/en_US-ljspeech-medium.onnx
MODELS := build/share/crainic/models

KERNELS := hatch_build.py $(wildcard $(addprefix engine/crainic/_kernels/*.,pyx pxi c h))

.PHONY: run test install translations compiler

run: install
	@$(BIN)/python -m crainicd._demo

test: .venv/test-tools build/piper/$(PIPER_MODEL) $(MODELS)/translation-ro $(MODELS)/transcription
	@scripts/install-packages $(TEST_PACKAGES)
	@scripts/unpack-package pipewire-alsa
	$(BIN)/ruff check .
	$(BIN)/ruff format --check .
	$(BIN)/lint-imports
	$(BIN)/mypy
	$(BIN)/pytest --numprocesses 3 --dist loadfile

install: .venv/crainic
	@scripts/install-packages $(RUN_PACKAGES)
	@$(BIN)/python -m compileall -q engine daemon models
	@$(SAY) "Preparing the voice. The first time, this takes a few seconds."
	@$(BIN)/python -c "import crainic; crainic.Synthesizer()"
	@$(SAY) "crainic is installed as .venv/bin/crainic."

# Without one, crainic still runs, on the kernels' numpy twins.
compiler: | $(BIN)/pip
	@command -v cc >/dev/null || scripts/install-packages gcc libc6-dev || true
	@test -f "$$($(BIN)/python -c "import sysconfig; print(sysconfig.get_path('include'))")/Python.h" \
		|| scripts/install-packages python3-dev || true

translations:
	for po in engine/crainic/_core/locale/*/LC_MESSAGES/*.po; do msgfmt --output-file $${po%.po}.mo $$po; done

.venv/crainic: pyproject.toml $(KERNELS) | $(BIN)/pip compiler
	$(BIN)/pip install --quiet --disable-pip-version-check --editable .
	@touch $@

.venv/test-tools: pyproject.toml $(KERNELS) | $(BIN)/pip compiler
	$(BIN)/pip install --quiet --disable-pip-version-check --editable '.[test]'
	@touch $@ .venv/crainic

build/piper/$(PIPER_MODEL): | .venv/test-tools
	$(BIN)/hf download --quiet --local-dir build/piper rhasspy/piper-voices $(PIPER_MODEL).json $(PIPER_MODEL)

$(MODELS)/translation-ro: | .venv/test-tools
	XDG_DATA_HOME=$(CURDIR)/build/share $(BIN)/crainic download translation

$(MODELS)/transcription: | .venv/test-tools
	XDG_DATA_HOME=$(CURDIR)/build/share $(BIN)/crainic download transcription

$(BIN)/pip:
	@$(PYTHON) -c "import sys; sys.exit(sys.version_info < (3, 11) and 'crainic needs Python 3.11 or later')"
	@$(PYTHON) -c "import ensurepip" 2>/dev/null || scripts/install-packages python3-venv
	$(PYTHON) -m venv .venv
