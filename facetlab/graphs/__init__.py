"""Plain graph theory: bit masks, cuts and flows, separators, covers and isomorphism classes."""
