"""What `facetlab generalise` rediscovers."""
