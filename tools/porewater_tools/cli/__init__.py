"""The `porewater` command: argument parsing and presentation only."""
