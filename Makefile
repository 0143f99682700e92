# One target folder for every command and every checkout, since a cold build is long.
export CARGO_TARGET_DIR ?= $(HOME)/.cache/lurelight-target
export PATH := $(CARGO_TARGET_DIR)/tools/bin:$(PATH):$(HOME)/.cargo/bin
XVFB := xvfb-run --auto-servernum --server-args="-screen 0 1280x720x24"

VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
PAPERS := README.md CHANGELOG.md LICENSE assets/fonts/OFL.txt $(wildcard patches/*/*-licence.txt)

.PHONY: play dev rule test soak web dist archive zip lint playtest pictures

## Start the game. ARGS are its arguments: make play ARGS="play lure_grove"
play:
	@.ci/install desktop
	cargo run --locked -- $(ARGS)

## Start the game for working on it: assets reload when saved, and backtraces have our line numbers.
dev:
	@.ci/install desktop
	LURELIGHT_WATCH=assets RUST_BACKTRACE=1 cargo run --locked --features dev \
		--config 'profile.dev.package.lurelight.debug="line-tables-only"' -- $(ARGS)

## Run the tests of one rule, and build no client for them: make rule TEST=worm::
rule:
	@.ci/install desktop
	@tools/rule "$(TEST)"

## Run the tests.
test:
	@.ci/install desktop
	cargo test --locked

## Play each scenario at random for an hour of its time, and try many edits of its saves.
soak:
	@.ci/install desktop
	SOAK_MINUTES=60 cargo test --locked --lib soak -- --nocapture
	SOAK_MINUTES=60 cargo test --locked --lib no_edit_of_a_save

## Build the page, and serve it at http://127.0.0.1:8080
web:
	@.ci/install web
	trunk serve

## Build the page into dist/, as static files.
dist:
	@.ci/install web
	trunk build --cargo-profile web-small

## Pack the game for this kind of desktop into release/.
archive: NAME = lurelight-$(VERSION)-$(shell rustc --print host-tuple)
archive:
	@.ci/install desktop
	cargo build --locked --release
	rm -rf release/$(NAME) && mkdir -p release/$(NAME)
	cp $(CARGO_TARGET_DIR)/release/lurelight $(PAPERS) release/$(NAME)
	tar -czf release/$(NAME).tar.gz -C release $(NAME)

## Pack the page into release/, for any static web host.
zip: NAME = lurelight-$(VERSION)-web
zip: dist
	@.ci/install zip
	rm -rf release/$(NAME) release/$(NAME).zip && mkdir -p release/$(NAME)
	cp -r dist/* $(PAPERS) release/$(NAME)
	cd release/$(NAME) && zip -qr9 ../$(NAME).zip .

## Check formatting, lints, and the build without a client.
lint:
	@.ci/install desktop checks workflows
	cargo fmt --check
	cargo clippy --locked --all-targets --features dev -- -D warnings
	cargo clippy --locked --all-targets --no-default-features -- -D warnings
	shellcheck .ci/run .ci/install tools/pictures tools/rule
	actionlint
	npm run --silent lint

## Play with real keys and clicks, in a window under Xvfb, in Chromium, and in both together.
playtest: dist
	@.ci/install desktop checks
	cargo build --locked
	$(XVFB) node tests/play/play.js window $(ARGS)
	node tests/play/play.js browser $(ARGS)
	$(XVFB) node tests/play/together.js

## Take the encounters' cards and the pictures in the docs again. It needs ImageMagick.
pictures:
	@.ci/install desktop checks
	cargo build --locked
	tools/pictures $(ARGS)
