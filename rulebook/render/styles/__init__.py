"""House styles: how edits look as fixed formatting. Each is a TOML file."""
