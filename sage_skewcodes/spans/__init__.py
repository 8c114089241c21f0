"""The spaces of words, and their submodules: echelon forms, duals and canonical generators."""
