"""Population weights."""

POPULATION_SLOPE = (-1600, -800, -500, -250, 0, 0, 2048, 1024)
