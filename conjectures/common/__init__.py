"""What several conjectures on one model share. It too uses only the public API."""
