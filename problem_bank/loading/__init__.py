"""From TOML text to a template, or to an error that names the file, the place and the cause."""
