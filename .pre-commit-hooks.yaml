# pre-commit installs the Python package of this repository, which holds the binary. Its `rust`
# language cannot install from a workspace.
- id: fixity-check
  name: fixity check
  description: Report errors and warnings in ALICE Pascal, PCC2 script, Sheerpower, Legato and PaleoVu.
  entry: fixity check --force-exclude
  language: python
  files: (?i)\.(pas|inc|p|q|spsrc|spinc|ls|ms|pvq|expr)$
  require_serial: true

- id: fixity-format
  name: fixity format
  description: Set indentation and spacing in ALICE Pascal, PCC2 script, Sheerpower, Legato and PaleoVu.
  entry: fixity format --force-exclude
  language: python
  files: (?i)\.(pas|inc|p|q|spsrc|spinc|ls|ms|pvq)$
  require_serial: true
