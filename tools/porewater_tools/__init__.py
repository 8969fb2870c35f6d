"""The generator, the laboratory fits and the field analyses of Porewater."""
