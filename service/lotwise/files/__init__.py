"""CSV, TSV and XLSX, in and out. docs/files.md states the rules."""
