"""The models of a file: an integer program, or a list of points."""
