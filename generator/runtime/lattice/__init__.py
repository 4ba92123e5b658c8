"""Word lattices: their files, and the search for the best sentence."""
